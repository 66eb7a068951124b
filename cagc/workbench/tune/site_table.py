"""Lay all the rows that one stage saw end to end, to match patterns and run trials on them.

A set of positions is held as the bits of an integer, so a pattern is matched on every row at once.
A *site* is a position at which the stage's rules were tried, and so where an edit could first make
a difference.
"""

import weakref
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial, reduce
from operator import or_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cagc.bracketer.item_row import END, START, Item, ItemRow, RuleOrigin, item
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.patterns.elements import Alternation, Element, Pattern, Phrase, Test
from cagc.bracketer.rewriting import Pass
from cagc.workbench.tune.rule_draft import RuleDraft
from cagc.workbench.tune.sentence_trace import RowSnapshot, SentenceTrace

Positions = NDArray[np.integer]
Flags = NDArray[np.bool_]

_BETWEEN_ROWS = item("")


class Site(NamedTuple):
    """A position of the table, as a place in one snapshot of one sentence."""

    trace: SentenceTrace
    turn: int  # the snapshot's number within the stage
    snapshot: RowSnapshot
    place: int  # the item's index in the snapshot's row


class SiteTable:
    """The items of every row snapshot of one stage, and what the stage did at each.

    By position: `ids` has the item's number in `items`, `near_error` says whether it is at or
    beside a first error, and `ranks` has the rank of the rule that applied there. That is infinite
    where none did, and NaN where none was tried. `offsets` has the position of each row's first
    item. `bits(test)` gives the positions whose items pass a test.
    """

    def __init__(self, draft: RuleDraft, traces: Sequence[SentenceTrace], stage: int) -> None:
        self.draft, self.stage, self.rules = draft, stage, draft.rules.get(stage, {})
        numbers: dict[Item, int] = defaultdict(lambda: len(numbers))
        ids, near_error, offsets = [numbers[_BETWEEN_ROWS]] * 2, [False] * 2, []
        self.rows = [(r, n, m) for r in traces for n, m in enumerate(r.snapshots[stage])]
        for trace, _, snapshot in self.rows:
            offsets.append(len(ids) + 1)
            ids += map(numbers.__getitem__, (START, *snapshot.row.items, END, _BETWEEN_ROWS))
            near_error += [False, *map(trace.near_errors.__contains__, snapshot.row.starts), False]
        ids.append(0)
        near_error.append(False)
        self.items, self.ids = list(numbers), np.array(ids, np.int32)
        self.offsets, self.near_error = np.array(offsets), np.array(near_error)
        self._numbers = np.array([trace.number for trace, _, _ in self.rows])
        self.ranks = np.full(len(ids), np.nan)
        self.lengths: dict[int, int] = {}  # of each rewriting, by its position
        for offset, (_, _, snapshot) in zip(offsets, self.rows, strict=True):
            if places := snapshot.places:
                first, last = sorted((places[0], places[-1]))
                self.ranks[offset + first : offset + last + 1] = np.inf
            if snapshot.source:
                self.ranks[offset + places[-1]] = self.rules[snapshot.source.name].rank
                self.lengths[offset + places[-1]] = snapshot.length
        self._having: dict[tuple[bool, str], list[int]] = defaultdict(list)
        for number, one in enumerate(self.items):
            self._having[True, one.category].append(number)
            for feature in one.features:
                self._having[False, feature].append(number)
        self.categories = np.unique([one.category for one in self.items], return_inverse=True)[1]
        # These caches hold the table weakly, so that it is freed without the garbage collector.
        table = weakref.proxy(self)
        self.passing = Memo[Test, Flags](lambda test: table._passing(test)).__getitem__
        self.bits = Memo[Test, int](
            lambda test: as_bits(table.passing(test)[table.ids])
        ).__getitem__
        self._missing_starts = Memo[str, Flags](
            lambda name: table._starts_of_missing(name)
        ).__getitem__
        self.everywhere = (1 << len(ids)) - 1

    def _with_any(self, names: frozenset[str], are_categories: bool = False) -> Flags:
        """Flag, by item number, the items that have any of these features or categories."""
        flags = np.zeros(len(self.items), bool)
        flags[[n for name in names for n in self._having.get((are_categories, name), ())]] = True
        return flags

    def _passing(self, test: Test) -> Flags:
        """Flag, by item number, the items that pass the test."""
        flags = np.zeros(len(self.items), bool)
        for categories, required, forbidden in test.options:
            fits = self._with_any(categories, are_categories=True) & ~self._with_any(forbidden)
            flags |= reduce(np.logical_and, map(self._with_any, required), fits)
        flags ^= test.negated
        flags[0] = False
        return flags

    def likely_sites(self, pattern: Pattern) -> Flags:
        """Flag the positions at which the pattern might correct an error."""
        body, labels = pattern.focus[0].body, self.draft.context.bracketer.labels
        if isinstance(body, Phrase) and body.change.category in labels:
            return self._missing_starts(labels[body.change.category])
        return self.near_error

    def _starts_of_missing(self, label: str) -> Flags:
        """Flag the positions at which a missing bracket with this label could start."""
        flags = np.zeros(len(self.ids), bool)
        for offset, (trace, _, snapshot) in zip(self.offsets.tolist(), self.rows, strict=True):
            for token in trace.missing_starts(label):
                place = bisect_left(snapshot.row.starts, token)
                flags[offset + place] |= snapshot.row.starts[place] == token
        return flags

    def open_to(self, rank: float) -> int:
        """Return the positions at which no rule before this rank in the pass has applied."""
        return as_bits(self.ranks >= rank)

    def across(self, elements: Sequence[Element], bits: int, forward: bool) -> int:
        """Return where a match of the elements can end, given its starts; or the reverse."""
        for element in elements if forward else reversed(elements):
            if not bits:
                break
            reached = new = self._once(element.body, bits, forward)
            while new and element.repeat in ("*", "+"):
                more = reached | self._once(element.body, new, forward)
                reached, new = more, more ^ reached
            bits = reached | bits if element.repeat in ("?", "*") else reached
        return bits

    def _once(self, body: Test | Alternation | Phrase, bits: int, forward: bool) -> int:
        """Do as `across` does, for one element without its repetition."""
        if isinstance(body, Test):
            return (bits & self.bits(body)) << 1 if forward else bits >> 1 & self.bits(body)
        return reduce(or_, (self.across(branch, bits, forward) for branch in _branches(body)))

    def matches(self, pattern: Pattern, sites: int) -> int:
        """Return those of the sites at which the pattern matches."""
        sites &= self.across((*pattern.focus, *pattern.right), self.everywhere, False)
        return sites and sites & self.across(pattern.left, self.everywhere, True)

    def near_matches(self, pattern: Pattern, sites: int) -> Iterator["NearMatch"]:
        """Yield each test of a pattern, with the items around which all the rest matches."""
        rest, all_ = (*pattern.focus, *pattern.right), self.everywhere
        if pattern.left:
            for one in self._near_matches(
                pattern.left, all_, sites & self.across(rest, all_, False)
            ):
                yield one._replace(is_left=True)
        yield from self._near_matches(rest, sites & self.across(pattern.left, all_, True), all_)

    def _near_matches(
        self, elements: Sequence[Element], before: int, after: int
    ) -> Iterator["NearMatch"]:
        afters = [after]
        for element in elements[:0:-1]:
            afters.append(self.across([element], afters[-1], False))
        for element, after in zip(elements, reversed(afters), strict=True):
            if not before:
                break
            reached = self.across([element], before, True)
            if element.repeat in ("*", "+"):
                before, after = before | reached, after | self.across([element], after, False)
            if isinstance(element.body, Test):
                yield NearMatch((element,), before & after >> 1)
            elif after:
                for branch in _branches(element.body):
                    for one in self._near_matches(branch, before, after):
                        yield one._replace(path=(element, *one.path))
            before = reached

    def row_of(self, positions: Positions) -> Positions:
        """Return the number of the row that holds each position."""
        return np.searchsorted(self.offsets - 1, positions, "right") - 1

    def site(self, position: int) -> Site:
        """Return the sentence, snapshot and place of a position."""
        row = int(self.offsets.searchsorted(position + 1, "right")) - 1
        return Site(*self.rows[row], position - int(self.offsets[row]))

    def sentence_at(self, positions: Positions) -> Positions:
        """Return the number of the sentence that holds each position."""
        return self._numbers[self.row_of(positions)]

    def sentences(self, positions: Positions) -> list[int]:
        """Return the numbers of the sentences that hold any of the positions, in order."""
        return sorted(set(self.sentence_at(positions).tolist()))

    def trial(self, name: Hashable, act: Callable[[ItemRow, Site], bool], position: int) -> int:
        """Return the points gained if `act` finishes this stage from a site.

        `act` returns False if it cannot apply, which gains 0. The gain is cached under `name`.
        """
        site = trace, turn, snapshot, place = self.site(int(position))
        key = self.stage, turn, place, name
        if key not in trace.effects:
            row, gain = snapshot.row.copy(), 0
            if act(row, site):
                work = trace.work._replace(row=row)
                gain = self.draft.trial(trace.number, work, self.stage + 1) - trace.points
            trace.effects[key] = gain
        return trace.effects[key]

    def gain_if_applied(self, name: str, text: str) -> Callable[[int], int]:
        """Return a function that gives the points gained if this rule goes first at a site."""

        def act(row: ItemRow, site: Site) -> bool:
            if plan := self.draft.context.single_rule_pass((name, text)).rewrite_at(
                row, site.place
            ):
                self._pass.resume(row, site.place, _barred(site), plan)
            return bool(plan)

        return partial(self.trial, (name, text), act)

    def builds_missing(self, name: str, text: str, position: int) -> bool:
        """Say whether the rule would make a missing bracket, or no bracket, at this position.

        This is far cheaper than a trial.
        """
        trace, _, snapshot, place = self.site(position)
        if not (
            plan := self.draft.context.single_rule_pass((name, text)).rewrite_at(
                snapshot.row.copy(), place
            )
        ):
            return False
        edges = [trace.edges[start] for start in snapshot.row.starts[place:]]
        spans = {bracket[:2] for bracket in trace.missing}
        return not plan.phrases or any((edges[a], edges[b]) in spans for a, b, _ in plan.phrases)

    def gain_if_barred(self, source: RuleOrigin) -> Callable[[int], int]:
        """Return a function that gives the points gained if this rule is withheld at a site."""

        def act(row: ItemRow, site: Site) -> bool:
            self._pass.resume(row, site.place, (*_barred(site), source), None)
            return True

        return partial(self.trial, source, act)

    @property
    def _pass(self) -> Pass:
        stage = self.draft.stages[self.stage]
        assert isinstance(stage, Pass)
        return stage


class NearMatch(NamedTuple):
    """One test of a pattern, and the positions (`bits`) where it alone decides the match."""

    path: tuple[Element, ...]  # from the top of the pattern down to the test
    bits: int
    is_left: bool = False  # the test is in the pattern's left context

    @property
    def test(self) -> Test:
        """Return the test at the end of the path."""
        assert isinstance(test := self.path[-1].body, Test)
        return test


def _barred(site: Site) -> tuple[RuleOrigin, ...]:
    """Return the rules that have already had their turn at this site."""
    return site.snapshot.barred if site.place == site.snapshot.places[0] else ()


def _branches(body: Alternation | Phrase) -> Sequence[Sequence[Element]]:
    return body.branches if isinstance(body, Alternation) else (body.parts,)


def as_bits(flags: Flags) -> int:
    """Pack flags into an integer whose bit i is flag i."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def as_positions(bits: int) -> Positions:
    """Return the positions of the bits that are set, in ascending order."""
    data = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    filled = np.flatnonzero(data != 0)
    rows, columns = np.nonzero(np.unpackbits(data[filled, None], axis=1, bitorder="little"))
    return filled[rows] * 8 + columns
