"""Apply the rules of a pass to a row of items, in one sweep along it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from itertools import compress, count
from operator import attrgetter
from typing import NamedTuple

from cagc.bracketer.item_row import Item, ItemChange, ItemRow, RuleOrigin, RuleUse
from cagc.bracketer.patterns.automaton import Automaton, Edge
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.patterns.elements import Pattern, Phrase
from cagc.bracketer.patterns.lazy_dfa import DfaState, LazyDfa, Scanner, follow

_NO_CHANGE = ItemChange()
_SUMMARY = attrgetter("summary")


@dataclass(frozen=True, slots=True)
class _RewritePlan:
    """Holds the changes that one match of a rule makes to a row.

    Its numbers count items from the start of the rule's focus.
    """

    length: int
    lost: int  # by how many items the row shrinks
    dissolved: list[int]  # the items that lose their own bracket (`&`)
    phrases: list[tuple[int, int, ItemChange]]  # first, last + 1, what it is; innermost first
    # From the right: first, head, last + 1 (0 for a lone item), and what the head becomes.
    results: list[tuple[int, int, int, Callable[[Item], Item]]]
    changed: list[tuple[int, ItemChange]]  # the items given a new category or marks (`=`)
    stays: bool  # whether later rules are kept from starting here (`!`)
    source: RuleOrigin


class _Piece(NamedTuple):
    """Stands for an item or a new phrase of the focus, while a plan is being made."""

    first: int
    head: int
    change: ItemChange
    is_head: bool


@cache
def _cached_change(change: ItemChange) -> Callable[[Item], Item]:
    """Return a function that applies the change to an item, and remembers its results."""
    return Memo(change.of).__getitem__


def _make_plan(path: Sequence[Edge]) -> _RewritePlan:
    """Work out the changes to make for a match, given as its path through the automaton."""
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
            pieces.append(_Piece(offset, offset, role.change or _NO_CHANGE, role.head))
            if role.dissolve:
                dissolved.append(offset)
            if role.change:
                changed.append((offset, role.change))
            stays |= role.stay
    length, source = len(path) - 1, path[0].to.source
    ends = [piece.first for piece in pieces[1:]] + [length]
    results = [
        (first, head, end if end > first + 1 else 0, _cached_change(change))
        for (first, head, change, _), end in zip(pieces, ends, strict=True)
        if change != _NO_CHANGE
    ]
    lost = length - len(pieces)
    return _RewritePlan(length, lost, dissolved, phrases, results[::-1], changed, stays, source)


def _extend(match: DfaState, live: DfaState) -> tuple[Edge, DfaState]:
    """Extend a partial match by the first edge from which the pattern can be finished.

    A match is held as its last edge and the match before that.
    """
    for edge in match.value[0].to.edges:
        if edge.to.bit & live.value:
            break
    return edge, match


def _plan_if_complete(match: tuple[Edge, DfaState | None]) -> _RewritePlan | None:
    """Return the plan of a match that has left its rule's focus, or else None."""
    edge, earlier = match
    if edge.to.role:
        return None
    path = [edge]
    while earlier is not None:
        edge, earlier = earlier.value
        path.append(edge)
    return _make_plan(path[::-1])


class RuleText(NamedTuple):
    """Holds a rule as its file has it. A template also has `rows` to fill its blanks."""

    text: str
    rows: tuple[str, ...] = ()


class Pass:
    """Applies a list of rules in one sweep along a row.

    Where several rules match, the first wins, and takes as many items as it can. `path` is the file
    and the keys that lead to the pass, and `written` has its rules by name.

    In the sweeps, `live_states[i]` is the automaton's state after reading back from the end to item
    i, and a context is its state after reading forward to just before an item.
    """

    def __init__(
        self,
        rules: Sequence[tuple[RuleOrigin, Pattern]],
        leftward: bool,
        path: tuple[str, ...] = (),
        written: dict[str, RuleText] | None = None,
    ) -> None:
        self.rules, self.leftward, self.path, self.written = rules, leftward, path, written or {}
        self.apply = self._sweep_leftward if leftward else self._sweep_rightward

    def __call__(self, row: ItemRow) -> None:
        self.apply(row)

    def rewrite_at(
        self, row: ItemRow, index: int, barred: Collection[RuleOrigin] = ()
    ) -> _RewritePlan | None:
        """Apply the first rule that can start at this item and is not `barred`.

        Return what was done, or None if no rule matches.
        """
        forward, backward, entries = self._compiled
        live_states = backward.run(reversed(row.items[index:]))
        if found := live_states[-1].summary:
            found &= forward.run(row.items[:index])[-1].summary
        for source in barred:
            found &= ~self._bits.get(source, 0)
        if not found:
            return None
        return _rewrite(entries[found.bit_length()][0], live_states[::-1], 0, row, index)

    def resume(
        self, row: ItemRow, index: int, barred: Sequence[RuleOrigin], plan: _RewritePlan | None
    ) -> None:
        """Rewrite the rest of a row from this item, where `plan` may just have been carried out.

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
    def _compiled(self) -> tuple[Scanner, Scanner, dict[int, tuple[DfaState, int]]]:
        """Return the forward scanner, the backward scanner, and the ways into a rule's focus.

        Each way in is keyed by the bit length of its position's bit. It gives the start of a match,
        and the bits of all the first positions of that rule.
        """
        automaton, matches = Automaton(self.rules), LazyDfa(_extend, _plan_if_complete)
        entries = {
            edge.to.bit.bit_length(): (matches.start((edge, None)), rule_bits)
            for edge, rule_bits in automaton.entries
        }
        return automaton.forward, automaton.backward, entries

    @cached_property
    def _bits(self) -> dict[RuleOrigin, int]:
        """Map each rule to the bits of the positions at which its focus can start."""
        bits: dict[RuleOrigin, int] = {}
        for match, rule_bits in self._compiled[2].values():
            source = match.value[0].to.source
            bits[source] = bits.get(source, 0) | rule_bits
        return bits

    def _allowed_rules(self, muted: RuleUse, token: int) -> int:
        """Return a bit mask of the rules that may start at this token: all but a muted one."""
        return ~self._bits.get(muted.source, 0) if muted.start <= token < muted.end else -1

    def _sweep_rightward(self, row: ItemRow, done: int = 0) -> None:
        """Sweep from the left, skipping `done` items. After a rule, go on after its focus."""
        (context, symbol), backward, entries = self._compiled
        items = row.items
        live_states = backward.run(reversed(items))
        live_states.reverse()
        read = lost = 0
        for old in compress(count(), map(_SUMMARY, live_states)):
            if old >= done:
                index = old - lost
                context = reduce(follow, map(symbol, items[read:index]), context)
                read = index
                found = live_states[old].summary & context.summary
                if found and row.muted:
                    found &= self._allowed_rules(row.muted, row.starts[index])
                if found:
                    plan = _rewrite(entries[found.bit_length()][0], live_states, old, row, index)
                    done = old + plan.length
                    lost += plan.lost

    def _sweep_leftward(self, row: ItemRow, done: int = 0) -> None:
        """Sweep from the right, skipping `done` items. After a rule, try the same place again."""
        forward, (live, symbol), entries = self._compiled
        items = row.items
        contexts = forward.run(items)
        live_states = [live] * len(contexts)
        if done:
            live_states[-done - 1 :] = Scanner(live, symbol).run(reversed(items[-done:]))[::-1]
            live = live_states[-done - 1]
        for index in range(len(items) - done - 1, -1, -1):
            live_states[index] = live = follow(live, symbol(items[index]))
            if not live.summary:
                continue
            possible = contexts[index].summary
            if row.muted:
                possible &= self._allowed_rules(row.muted, row.starts[index])
            allowed = possible
            while found := live.summary & allowed:
                match, rule_bits = entries[found.bit_length()]
                plan = _rewrite(match, live_states, index, row, index)
                if plan.lost:
                    del live_states[index : index + plan.lost]
                    allowed = possible
                else:  # a rule that joins nothing would otherwise apply here for ever
                    allowed &= ~rule_bits
                place = index + plan.length - plan.lost
                live = live_states[place]
                while place > index:
                    place -= 1
                    live_states[place] = live = follow(live, symbol(items[place]))
                if plan.stays:
                    break


def _rewrite(
    match: DfaState, live_states: list[DfaState], place: int, row: ItemRow, index: int
) -> _RewritePlan:
    """Finish the match that starts at `live_states[place]`, and apply it at item `index`."""
    plan: _RewritePlan | None = None
    while plan is None:
        place += 1
        match = follow(match, live_states[place])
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


def _log(plan: _RewritePlan, row: ItemRow, index: int) -> None:
    """Add the steps of a plan to the row's log. Call this before the row is changed."""
    if row.watch:
        row.watch(plan.source, index, plan.length, plan.stays)
    starts = row.starts[index : index + plan.length + 1]
    for offset, change in plan.changed:
        row.log(starts[offset], starts[offset + 1], "change", change, plan.source)
    for offset in plan.dissolved:
        for end, category, _ in row.opened[starts[offset]][-1:]:
            row.log(starts[offset], end, "undo", ItemChange(category), plan.source)
    for first, last, change in plan.phrases:
        row.log(starts[first], starts[last], "phrase", change, plan.source)
    if plan.stays:
        row.log(starts[0], starts[-1], "block", _NO_CHANGE, plan.source)
