"""Every row that one stage saw, end to end, so that a pattern is matched on all of them at once.

A set of positions is the bits of an integer. A *site* is a position at which the stage's rules
were tried, and so where an edit could first make a difference.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial, reduce
from operator import or_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cagc.bracketer.memo import Memo
from cagc.bracketer.patterns.elements import Choice, Element, Pattern, Phrase, Test
from cagc.bracketer.rewriting import Pass
from cagc.bracketer.row import END, START, Item, ItemRow, RuleOrigin, item
from cagc.workbench.tune.draft import Draft
from cagc.workbench.tune.records import Moment, Record

Positions = NDArray[np.integer]
Flags = NDArray[np.bool_]

_BETWEEN_ROWS = item("")


class Site(NamedTuple):
    record: Record
    turn: int  # which of the stage's moments
    moment: Moment
    place: int  # in the moment's row


class Table:
    """By position: `ids` has the item's number in `items`, and `ranks` that of the rule which
    applied there. That is infinite where none did, and NaN where none was tried."""

    def __init__(self, draft: Draft, records: Sequence[Record], stage: int) -> None:
        self.draft, self.stage, self.rules = draft, stage, draft.rules.get(stage, {})
        numbers: dict[Item, int] = defaultdict(lambda: len(numbers))
        ids, suspect, offsets = [numbers[_BETWEEN_ROWS]] * 2, [False] * 2, []
        self.rows = [(r, n, m) for r in records for n, m in enumerate(r.moments[stage])]
        for record, _, moment in self.rows:
            offsets.append(len(ids) + 1)
            ids += map(numbers.__getitem__, (START, *moment.row.items, END, _BETWEEN_ROWS))
            suspect += [False, *map(record.suspects.__contains__, moment.row.starts), False]
        ids.append(0)
        suspect.append(False)
        self.items, self.ids = list(numbers), np.array(ids, np.int32)
        self.offsets, self.suspect = np.array(offsets), np.array(suspect)
        self._numbers = np.array([record.number for record, _, _ in self.rows])
        self.ranks = np.full(len(ids), np.nan)
        self.lengths: dict[int, int] = {}  # of each rewriting, by its position
        for offset, (_, _, moment) in zip(offsets, self.rows, strict=True):
            if places := moment.places:
                first, last = sorted((places[0], places[-1]))
                self.ranks[offset + first : offset + last + 1] = np.inf
            if moment.source:
                self.ranks[offset + places[-1]] = self.rules[moment.source.name].rank
                self.lengths[offset + places[-1]] = moment.length
        self._having: dict[tuple[bool, str], list[int]] = defaultdict(list)
        for number, one in enumerate(self.items):
            self._having[True, one.category].append(number)
            for feature in one.features:
                self._having[False, feature].append(number)
        self.categories = np.unique([one.category for one in self.items], return_inverse=True)[1]
        self.passing = Memo(self._passing).__getitem__
        self.bits = Memo[Test, int](lambda test: as_bits(self.passing(test)[self.ids])).__getitem__
        self._lacking = Memo(self._starts_of_missing).__getitem__
        self.everywhere = (1 << len(ids)) - 1

    def _with_any(self, names: frozenset[str], are_categories: bool = False) -> Flags:
        flags = np.zeros(len(self.items), bool)
        flags[[n for name in names for n in self._having.get((are_categories, name), ())]] = True
        return flags

    def _passing(self, test: Test) -> Flags:
        """By the item's number."""
        flags = np.zeros(len(self.items), bool)
        for categories, required, forbidden in test.options:
            fits = self._with_any(categories, are_categories=True) & ~self._with_any(forbidden)
            flags |= reduce(np.logical_and, map(self._with_any, required), fits)
        flags ^= test.negated
        flags[0] = False
        return flags

    def suspected(self, pattern: Pattern) -> Flags:
        """The positions at which the pattern might mend something."""
        body, labels = pattern.focus[0].body, self.draft.bench.bracketer.labels
        if isinstance(body, Phrase) and body.change.category in labels:
            return self._lacking(labels[body.change.category])
        return self.suspect

    def _starts_of_missing(self, label: str) -> Flags:
        flags = np.zeros(len(self.ids), bool)
        for offset, (record, _, moment) in zip(self.offsets.tolist(), self.rows, strict=True):
            for token in record.lacking(label):
                place = bisect_left(moment.row.starts, token)
                flags[offset + place] |= moment.row.starts[place] == token
        return flags

    def open_to(self, rank: float) -> int:
        """The sites at which a rule of this rank has its turn."""
        return as_bits(self.ranks >= rank)

    def across(self, elements: Sequence[Element], bits: int, forward: bool) -> int:
        """Where the elements can end if they start at `bits`; or start, if they end there."""
        for element in elements if forward else reversed(elements):
            if not bits:
                break
            reached = new = self._once(element.body, bits, forward)
            while new and element.repeat in ("*", "+"):
                more = reached | self._once(element.body, new, forward)
                reached, new = more, more ^ reached
            bits = reached | bits if element.repeat in ("?", "*") else reached
        return bits

    def _once(self, body: Test | Choice | Phrase, bits: int, forward: bool) -> int:
        if isinstance(body, Test):
            return (bits & self.bits(body)) << 1 if forward else bits >> 1 & self.bits(body)
        return reduce(or_, (self.across(branch, bits, forward) for branch in _branches(body)))

    def matches(self, pattern: Pattern, sites: int) -> int:
        sites &= self.across((*pattern.focus, *pattern.right), self.everywhere, False)
        return sites and sites & self.across(pattern.left, self.everywhere, True)

    def settings(self, pattern: Pattern, sites: int) -> Iterator["Setting"]:
        """For each test of a pattern, the items around which all the rest of it matches."""
        rest, all_ = (*pattern.focus, *pattern.right), self.everywhere
        if pattern.left:
            for one in self._settings(pattern.left, all_, sites & self.across(rest, all_, False)):
                yield one._replace(is_left=True)
        yield from self._settings(rest, sites & self.across(pattern.left, all_, True), all_)

    def _settings(
        self, elements: Sequence[Element], before: int, after: int
    ) -> Iterator["Setting"]:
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
                yield Setting((element,), before & after >> 1)
            elif after:
                for branch in _branches(element.body):
                    for one in self._settings(branch, before, after):
                        yield one._replace(path=(element, *one.path))
            before = reached

    def row_of(self, positions: Positions) -> Positions:
        return np.searchsorted(self.offsets - 1, positions, "right") - 1

    def site(self, position: int) -> Site:
        row = int(self.offsets.searchsorted(position + 1, "right")) - 1
        return Site(*self.rows[row], position - int(self.offsets[row]))

    def sentence_at(self, positions: Positions) -> Positions:
        return self._numbers[self.row_of(positions)]

    def sentences(self, positions: Positions) -> list[int]:
        return sorted(set(self.sentence_at(positions).tolist()))

    def trial(self, name: Hashable, act: Callable[[ItemRow, Site], bool], position: int) -> int:
        """The points gained if `act` finished this stage from a site. It may decline."""
        site = record, turn, moment, place = self.site(int(position))
        key = self.stage, turn, place, name
        if key not in record.effects:
            row, gain = moment.row.copy(), 0
            if act(row, site):
                work = record.work._replace(row=row)
                gain = self.draft.trial(record.number, work, self.stage + 1) - record.points
            record.effects[key] = gain
        return record.effects[key]

    def forcing(self, name: str, text: str) -> Callable[[int], int]:
        """Gives the points gained if this rule applied at a site, before any other."""

        def act(row: ItemRow, site: Site) -> bool:
            if plan := self.draft.bench.alone((name, text)).rewrite_at(row, site.place):
                self._pass.resume(row, site.place, _barred(site), plan)
            return bool(plan)

        return partial(self.trial, (name, text), act)

    def builds_missing(self, name: str, text: str, position: int) -> bool:
        """Whether the rule would make a missing bracket there. This is far cheaper than a trial."""
        record, _, moment, place = self.site(position)
        if not (plan := self.draft.bench.alone((name, text)).rewrite_at(moment.row.copy(), place)):
            return False
        edges = [record.edges[start] for start in moment.row.starts[place:]]
        spans = {bracket[:2] for bracket in record.missing}
        return not plan.phrases or any((edges[a], edges[b]) in spans for a, b, _ in plan.phrases)

    def barring(self, source: RuleOrigin) -> Callable[[int], int]:
        def act(row: ItemRow, site: Site) -> bool:
            self._pass.resume(row, site.place, (*_barred(site), source), None)
            return True

        return partial(self.trial, source, act)

    @property
    def _pass(self) -> Pass:
        stage = self.draft.stages[self.stage]
        assert isinstance(stage, Pass)
        return stage


class Setting(NamedTuple):
    path: tuple[Element, ...]  # down to the test
    bits: int
    is_left: bool = False

    @property
    def test(self) -> Test:
        assert isinstance(test := self.path[-1].body, Test)
        return test


def _barred(site: Site) -> tuple[RuleOrigin, ...]:
    return site.moment.barred if site.place == site.moment.places[0] else ()


def _branches(body: Choice | Phrase) -> Sequence[Sequence[Element]]:
    return body.branches if isinstance(body, Choice) else (body.parts,)


def as_bits(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def as_positions(bits: int) -> Positions:
    data = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    filled = np.flatnonzero(data != 0)
    rows, columns = np.nonzero(np.unpackbits(data[filled, None], axis=1, bitorder="little"))
    return filled[rows] * 8 + columns
