"""Apply the rules of a pass along a row, in one sweep."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

from cagc.bracketer.automaton import Automaton, Edge
from cagc.bracketer.memo import Memo
from cagc.bracketer.patterns import Pattern
from cagc.bracketer.row import Change, Item, Row, Source


class _Plan(NamedTuple):
    """What one way of matching a rule does. Numbers count items from the start of the focus."""

    length: int
    dissolved: list[int]
    phrases: list[tuple[int, int, str]]  # first, last + 1, category; innermost first
    results: list[tuple[int, int, Memo[Item, Item]]]  # first, head, what the head becomes
    changed: list[tuple[int, Change]]
    stays: bool
    source: Source


class _Piece(NamedTuple):
    first: int
    head: int
    change: Change
    is_head: bool


@cache
def _changer(change: Change) -> Memo[Item, Item]:
    return Memo(change.of)


def _plan(path: tuple[Edge, ...]) -> _Plan:
    dissolved, phrases, changed, stays = [], [], [], False
    pieces: list[_Piece] = []
    unclosed: list[tuple[int, Change, bool]] = []
    for offset, edge in enumerate(path):
        for event in edge.events:
            if event:
                unclosed.append((len(pieces), *event))
                continue
            index, change, is_head = unclosed.pop()
            if inside := pieces[index:]:
                head = next((piece for piece in reversed(inside) if piece.is_head), inside[0])
                first = inside[0].first
                phrases.append((first, offset, change.category))
                pieces[index:] = [_Piece(first, head.head, head.change.then(change), is_head)]
        if role := edge.to.role:
            pieces.append(_Piece(offset, offset, role.change or Change(), role.head))
            dissolved += [offset] * role.dissolve
            changed += [(offset, role.change)] if role.change else []
            stays |= role.stay
    results = [(piece.first, piece.head, _changer(piece.change)) for piece in pieces]
    return _Plan(len(path) - 1, dissolved, phrases, results, changed, stays, path[0].to.source)


class Pass:
    """Rules that share a sweep. Where several apply, the first wins, and takes all that it can."""

    def __init__(self, rules: Sequence[tuple[Source, Pattern]], leftward: bool) -> None:
        self.rules = rules
        self.apply = self._sweep_leftward if leftward else self._sweep_rightward
        self._plans = Memo(_plan, 10_000)

    @cached_property
    def _automaton(self) -> Automaton:
        return Automaton(self.rules)

    def _sweep_rightward(self, row: Row) -> None:
        """After a rule has applied, go on after its focus."""
        automaton, items = self._automaton, row.items
        before, fits, firsts = automaton.before, automaton.fits, automaton.firsts
        live = automaton.at_end
        lives = [live]
        lives += [live := before[live] & fits[item] for item in reversed(items)]
        lives.reverse()
        after, fits_left, opens = automaton.after, automaton.fits_left, automaton.at_start
        read = done = lost = 0
        for old in [index for index, live in enumerate(lives) if live & firsts]:
            index = old - lost
            if index < done:
                continue
            for item in items[read:index]:
                opens = after[opens & fits_left[item]]
            read = index
            if found := lives[old] & opens:
                plan = self._match(automaton.entries[found.bit_length()][0], lives, old)
                _carry_out(plan, row, index)
                done = index + len(plan.results)
                lost += plan.length - len(plan.results)

    def _sweep_leftward(self, row: Row) -> None:
        """After a rule has applied, try again at the same place."""
        automaton, items = self._automaton, row.items
        after, fits_left, opens = automaton.after, automaton.fits_left, automaton.at_start
        contexts = [opens]
        contexts += [opens := after[opens & fits_left[item]] for item in items]
        before, fits, entries = automaton.before, automaton.fits, automaton.entries
        live = automaton.at_end
        lives = [live] * len(contexts)
        for index in range(len(items) - 1, -1, -1):
            lives[index] = live = before[live] & fits[items[index]]
            opens = contexts[index]
            while found := live & opens:
                edge, rule_bits = entries[found.bit_length()]
                plan = self._match(edge, lives, index)
                _carry_out(plan, row, index)
                count = len(plan.results)
                if count < plan.length:
                    del lives[index + count : index + plan.length]
                    opens = contexts[index]
                else:  # a rule that joins nothing would otherwise apply here for ever
                    opens &= ~rule_bits
                live = lives[index + count]
                while count:
                    count -= 1
                    lives[index + count] = live = before[live] & fits[items[index + count]]
                if plan.stays:
                    break

    def _match(self, edge: Edge, lives: list[int], index: int) -> _Plan:
        path, position = [edge], edge.to
        while position.role:
            index += 1
            live = lives[index]
            for edge in position.edges:
                position = edge.to
                if position.bit & live:
                    break
            path.append(edge)
        return self._plans[tuple(path)]


def _carry_out(plan: _Plan, row: Row, index: int) -> None:
    length, dissolved, phrases, results, _, _, source = plan
    items, starts, opened = row.items, row.starts, row.opened
    if row.steps is not None:
        _log(plan, row, index)
    for offset in dissolved:
        del opened[starts[index + offset]][-1:]
    for first, last, category in phrases:
        opened[starts[index + first]].append((starts[index + last], category, source))
    end = index
    for first, head, becomes in results:
        items[end] = becomes[items[index + head]]
        starts[end] = starts[index + first]
        end += 1
    del items[end : index + length], starts[end : index + length]


def _log(plan: _Plan, row: Row, index: int) -> None:
    starts = row.starts[index : index + plan.length + 1]
    for offset, change in plan.changed:
        row.log(starts[offset], starts[offset + 1], f"={change}", plan.source)
    for offset in plan.dissolved:
        for end, category, _ in row.opened[starts[offset]][-1:]:
            row.log(starts[offset], end, f"undo {category}", plan.source)
    for first, last, category in plan.phrases:
        row.log(starts[first], starts[last], category, plan.source)
