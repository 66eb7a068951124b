"""Apply the rules of a pass along a row, in one sweep."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from typing import NamedTuple

from cagc.bracketer.memo import Memo
from cagc.bracketer.patterns.automaton import Automaton, Edge
from cagc.bracketer.patterns.elements import Pattern, Phrase
from cagc.bracketer.patterns.lazy_dfa import Machine, Scanner, State, follow
from cagc.bracketer.row import Act, Item, ItemRow, RowChange, RuleOrigin


@dataclass(frozen=True, slots=True)
class _Plan:
    """What one way of matching a rule does. Numbers count items from the start of the focus."""

    length: int
    lost: int  # by how much the row shrinks
    dissolved: list[int]
    phrases: list[tuple[int, int, RowChange]]  # first, last + 1, what it is; innermost first
    # From the right: first, head, last + 1 (0 for a lone item), and what the head becomes.
    results: list[tuple[int, int, int, Callable[[Item], Item]]]
    changed: list[tuple[int, RowChange]]
    stays: bool
    source: RuleOrigin


class _Piece(NamedTuple):
    first: int
    head: int
    change: RowChange
    is_head: bool


@cache
def _changer(change: RowChange) -> Callable[[Item], Item]:
    return Memo(change.of).__getitem__


def _plan(path: Sequence[Edge]) -> _Plan:
    dissolved, phrases, changed, stays = [], [], [], False
    pieces: list[_Piece] = []
    unclosed: list[tuple[int, Phrase, bool]] = []
    for offset, edge in enumerate(path):
        for event in edge.events:
            if event:
                unclosed.append((len(pieces), *event))
                continue
            index, phrase, is_head = unclosed.pop()
            if inside := pieces[index:]:
                head = next((piece for piece in reversed(inside) if piece.is_head), inside[0])
                first = inside[0].first
                phrases.append((first, offset, phrase.change))
                change = head.change.then(phrase.change).then(phrase.becomes)
                pieces[index:] = [_Piece(first, head.head, change, is_head)]
        if role := edge.to.role:
            pieces.append(_Piece(offset, offset, role.change or RowChange(), role.head))
            dissolved += [offset] * role.dissolve
            changed += [(offset, role.change)] if role.change else []
            stays |= role.stay
    length, source = len(path) - 1, path[0].to.source
    ends = [piece.first for piece in pieces[1:]] + [length]
    results = [
        (first, head, end if end > first + 1 else 0, _changer(change))
        for (first, head, change, _), end in zip(pieces, ends, strict=True)
        if change != RowChange()
    ]
    lost = length - len(pieces)
    return _Plan(length, lost, dissolved, phrases, results[::-1], changed, stays, source)


def _extend(match: State, live: State) -> tuple[Edge, State]:
    """A match is its last edge and the match before. It takes the first edge that can finish."""
    return next(edge for edge in match.value[0].to.edges if edge.to.bit & live.value), match


def _plan_if_whole(match: tuple[Edge, State | None]) -> _Plan | None:
    edge, earlier = match
    if edge.to.role:
        return None
    path = [edge]
    while earlier is not None:
        edge, earlier = earlier.value
        path.append(edge)
    return _plan(path[::-1])


class Written(NamedTuple):
    """A rule as its file has it. A template has `rows` to fill its blanks."""

    text: str
    rows: tuple[str, ...] = ()


class Pass:
    """Rules that share a sweep. Where several apply, the first wins, and takes all that it can.

    `lives[i]` is the state after reading back from the end to item i, and a context is the state
    after reading forward to just before an item. `path` is the file and the keys that lead to
    the pass, and `written` has its rules by name.
    """

    def __init__(
        self,
        rules: Sequence[tuple[RuleOrigin, Pattern]],
        leftward: bool,
        path: tuple[str, ...] = (),
        written: dict[str, Written] | None = None,
    ) -> None:
        self.rules, self.leftward, self.path, self.written = rules, leftward, path, written or {}
        self.apply = self._sweep_leftward if leftward else self._sweep_rightward

    def __call__(self, row: ItemRow) -> None:
        self.apply(row)

    def rewrite_at(
        self, row: ItemRow, index: int, barred: Collection[RuleOrigin] = ()
    ) -> _Plan | None:
        """Apply the first rule that can start at this item, other than those barred."""
        forward, backward, entries = self._compiled
        lives = backward.trail(reversed(row.items[index:]))
        if found := lives[-1].summary:
            found &= forward.trail(row.items[:index])[-1].summary
        for source in barred:
            found &= ~self._bits.get(source, 0)
        if not found:
            return None
        return _rewrite(entries[found.bit_length()][0], lives[::-1], 0, row, index)

    def resume(
        self, row: ItemRow, index: int, barred: Sequence[RuleOrigin], plan: _Plan | None
    ) -> None:
        """Finish a sweep that stands at this item, where `plan` may just have been carried out.

        The `barred` rules do not start here, until something has been joined.
        """
        plan = plan or self.rewrite_at(row, index, barred)
        if not self.leftward:
            return self._sweep_rightward(row, index + (plan.length - plan.lost if plan else 1))
        while plan and not plan.stays:
            barred = () if plan.lost else (*barred, plan.source)
            plan = self.rewrite_at(row, index, barred)
        return self._sweep_leftward(row, len(row.items) - index)

    @cached_property
    def _compiled(self) -> tuple[Scanner, Scanner, dict[int, tuple[State, int]]]:
        """Both scanners; by the length of a first bit, its match and its rule's bits."""
        automaton, matches = Automaton(self.rules), Machine(_extend, _plan_if_whole)
        entries = {
            edge.to.bit.bit_length(): (matches.start((edge, None)), rule_bits)
            for edge, rule_bits in automaton.entries
        }
        return automaton.forward, automaton.backward, entries

    @cached_property
    def _bits(self) -> dict[RuleOrigin, int]:
        bits: dict[RuleOrigin, int] = {}
        for match, rule_bits in self._compiled[2].values():
            source = match.value[0].to.source
            bits[source] = bits.get(source, 0) | rule_bits
        return bits

    def _unmuted(self, muted: Act, token: int) -> int:
        """The rules that may start at this token."""
        return ~self._bits.get(muted.source, 0) if muted.start <= token < muted.end else -1

    def _sweep_rightward(self, row: ItemRow, done: int = 0) -> None:
        """After a rule has applied, go on after its focus. The first `done` items are passed."""
        (context, symbol), backward, entries = self._compiled
        items = row.items
        lives = backward.trail(reversed(items))
        lives.reverse()
        read = lost = 0
        for old, live in enumerate(lives):
            if live.summary and old >= done:
                index = old - lost
                context = reduce(follow, map(symbol, items[read:index]), context)
                read = index
                found = live.summary & context.summary
                if found and row.muted:
                    found &= self._unmuted(row.muted, row.starts[index])
                if found:
                    plan = _rewrite(entries[found.bit_length()][0], lives, old, row, index)
                    done = old + plan.length
                    lost += plan.lost

    def _sweep_leftward(self, row: ItemRow, done: int = 0) -> None:
        """After a rule has applied, try again at the same place. The last `done` are passed."""
        forward, (live, symbol), entries = self._compiled
        items = row.items
        contexts = forward.trail(items)
        lives = [live] * len(contexts)
        if done:
            lives[-done - 1 :] = Scanner(live, symbol).trail(reversed(items[-done:]))[::-1]
            live = lives[-done - 1]
        for index in range(len(items) - done - 1, -1, -1):
            lives[index] = live = follow(live, symbol(items[index]))
            if not live.summary:
                continue
            possible = contexts[index].summary
            if row.muted:
                possible &= self._unmuted(row.muted, row.starts[index])
            allowed = possible
            while found := live.summary & allowed:
                match, rule_bits = entries[found.bit_length()]
                plan = _rewrite(match, lives, index, row, index)
                if plan.lost:
                    del lives[index : index + plan.lost]
                    allowed = possible
                else:  # a rule that joins nothing would otherwise apply here for ever
                    allowed &= ~rule_bits
                place = index + plan.length - plan.lost
                live = lives[place]
                while place > index:
                    place -= 1
                    lives[place] = live = follow(live, symbol(items[place]))
                if plan.stays:
                    break


def _rewrite(match: State, lives: list[State], place: int, row: ItemRow, index: int) -> _Plan:
    """Finish the match that starts at `lives[place]`, and carry it out at `row.items[index]`."""
    plan: _Plan | None = None
    while plan is None:
        place += 1
        match = follow(match, lives[place])
        plan = match.summary
    if row.steps is not None:
        _log(plan, row, index)
    items, starts = row.items, row.starts
    for offset in plan.dissolved:
        del row.opened[starts[index + offset]][-1:]
    for first, last, change in plan.phrases:
        row.opened[starts[index + first]].append((starts[index + last], change[0], plan.source))
    for first, head, last, becomes in plan.results:
        items[index + first] = becomes(items[index + head])
        if last:
            del items[index + first + 1 : index + last], starts[index + first + 1 : index + last]
    return plan


def _log(plan: _Plan, row: ItemRow, index: int) -> None:
    if row.watch:
        row.watch(plan.source, index, plan.length, plan.stays)
    starts = row.starts[index : index + plan.length + 1]
    for offset, change in plan.changed:
        row.log(starts[offset], starts[offset + 1], "change", change, plan.source)
    for offset in plan.dissolved:
        for end, category, _ in row.opened[starts[offset]][-1:]:
            row.log(starts[offset], end, "undo", RowChange(category), plan.source)
    for first, last, change in plan.phrases:
        row.log(starts[first], starts[last], "phrase", change, plan.source)
    if plan.stays:
        row.log(starts[0], starts[-1], "block", RowChange(), plan.source)
