"""Segmentation of basic constituents (section 4.1.1 of Shih & Young)."""

from bisect import bisect_right
from copy import copy
from itertools import pairwise
from typing import Literal, NamedTuple

from cagc.bracketer.memo import Memo
from cagc.bracketer.patterns.elements import Test, features_tested
from cagc.bracketer.patterns.lazy_dfa import scanner
from cagc.bracketer.patterns.notation import Reader
from cagc.bracketer.row import Item, ItemRow, RowChange, RuleOrigin, item
from cagc.bracketer.rule_file import Passes, Procedure, RuleFile
from cagc.support.yaml import Schema

# Marks an item that no distituent parts from the next.
_UNPARTED = RowChange(add=frozenset({" unparted"}))


class Constituent(Schema):
    phrase: str
    first: str = ""
    optional: str = ""
    key: str
    only: Literal["classic", "improved"] | None = None


class SegmentationFile(Schema):
    before: Passes = {}
    constituents: dict[str, Constituent] = {}
    distituents: list[str] = []
    after: Passes = {}


class DistituentsFile(Schema):
    distituents: list[str] = []


def procedures(file: RuleFile, classic: bool, distituents: RuleFile) -> list[Procedure]:
    """Distituents may be in either file."""
    entries = file.document.validate(SegmentationFile, file.problems)
    listed = distituents.document.validate(DistituentsFile, file.problems)
    pairs = {**_pairs(file, entries.distituents), **_pairs(distituents, listed.distituents)}
    return [
        *file.passes("before", entries.before, not classic),
        Segmenter(file, entries, pairs, "improved" if classic else "classic"),
        *file.passes("after", entries.after, not classic),
    ]


def _pairs(file: RuleFile, texts: list[str]) -> dict[RuleOrigin, tuple[Test, Test]]:
    pairs = {}
    for number, text in enumerate(texts):
        if pair := file.read(read_pair, ("distituents", number)):
            source = file.source("distituents", number, name=" ".join(text.split()))
            pairs[source] = file.others[source] = pair
    return pairs


def read_pair(reader: Reader) -> tuple[Test, Test]:
    return reader.test(), reader.test()


def _unparted(row: ItemRow, index: int) -> list[Item]:
    return [*row.items[:index], _UNPARTED.of(row.items[index]), *row.items[index + 1 :]]


class _Reading(NamedTuple):
    """What is known of an item from reading back to it, as sets of constituents."""

    starts: int = 0  # can start here and reach a key element
    opens: int = 0  # have their `first` element here, and go on
    goes_on: int = 0  # have an optional element here, and go on
    reach: int = 0  # end here or go on
    right_half: int = 0  # the distituents whose right half this is


def _read_back(following: _Reading, profile: tuple[int, ...]) -> _Reading:
    starts, inside, opens, ends, left, right = profile
    onward = 0 if left & following.right_half else following.reach
    reach = ends | (inside & onward)
    return _Reading(
        starts & (reach | opens & onward), opens & onward, inside & onward, reach, right
    )


class Segmenter:
    """Takes the longest basic constituent that ends in a key element and holds no distituent.

    Sets of constituents, and of distituents, are bits of an integer, the first being the lowest.
    """

    def __init__(
        self,
        file: RuleFile,
        entries: SegmentationFile,
        pairs: dict[RuleOrigin, tuple[Test, Test]],
        unused: str,
    ) -> None:
        self.kinds, self.tests = [], []
        for name, entry in entries.constituents.items():
            at = ("constituents", name)
            phrase = Memo((change := file.phrase(*at, "phrase")).of).__getitem__
            first, optional, key = (
                file.plain_test(*at, part) for part in ("first", "optional", "key")
            )
            if entry.only != unused:
                self.kinds.append((change, phrase, file.source(*at)))
                self.tests.append((first if entry.first else None, optional, key))
                file.others[file.source(*at)] = first, optional, key
        self._compile(pairs)

    def with_distituents(self, pairs: dict[RuleOrigin, tuple[Test, Test]]) -> "Segmenter":
        other = copy(self)
        other._compile(pairs)
        return other

    def _compile(self, pairs: dict[RuleOrigin, tuple[Test, Test]]) -> None:
        self.distituents = pairs
        tests = [test for group in (*self.tests, *pairs.values()) for test in group if test]
        tested, profiles = features_tested(tests) | _UNPARTED.add, Memo(self._profile)

        def profile(whole: Item) -> tuple[int, ...]:
            return profiles[item(whole.category, whole.features & tested)]

        self.profile = Memo(profile).__getitem__
        self.backward = scanner(_Reading(), profile, _read_back, lambda reading: reading[:3])

    def _profile(self, item: Item) -> tuple[int, int, int, int, int, int]:
        """The constituents that the item can start, stand in, need to start and end;
        the distituents that it is the left and the right half of."""
        starts = inside = opens = ends = left = right = 0
        for number, (first, optional, key) in enumerate(self.tests):
            starts |= (first(item) if first is not None else optional(item) or key(item)) << number
            inside |= optional(item) << number
            opens |= (first is not None and first(item)) << number
            ends |= key(item) << number
        for number, (left_half, right_half) in enumerate(self.distituents.values()):
            left |= left_half(item) << number
            right |= right_half(item) << number
        return starts, inside, opens, ends, 0 if _UNPARTED.add <= item.features else left, right

    def __call__(self, row: ItemRow) -> None:
        seen = row.items
        if row.muted and row.muted.source in self.distituents:
            seen = _unparted(row, bisect_right(row.starts, row.muted.start) - 1)
        if row.steps is not None:
            self._log_distituents(row)
        self._segment(row, seen)

    def _log_distituents(self, row: ItemRow) -> None:
        """Only those that decide: without them, the constituents would be others."""

        def bounds(seen: list[Item]) -> list[int]:
            trial = ItemRow(row.items, row.starts, [[] for _ in row.opened])
            self._segment(trial, seen)
            return trial.starts

        profiles = list(map(self.profile, row.items))
        for index, (left, right) in enumerate(pairwise(profiles)):
            found = left[-2] & right[-1]
            if found and bounds(_unparted(row, index)) != bounds(row.items):
                source = list(self.distituents)[(found & -found).bit_length() - 1]
                row.log(row.starts[index], row.starts[index + 2], "part", RowChange(), source)

    def _segment(self, row: ItemRow, seen: list[Item]) -> None:
        items, starts, opened = row.items, row.starts, row.opened
        states = self.backward.trail(reversed(seen))
        states.reverse()
        new_items, new_starts = [], []
        index, count = 0, len(items)
        while index < count:
            kinds, opening, onward = states[index].summary
            start = starts[index]
            new_starts.append(start)
            if kinds:
                onward |= opening
                while kinds & onward:
                    kinds &= onward
                    index += 1
                    onward = states[index].summary[2]
                change, phrase, source = self.kinds[(kinds & -kinds).bit_length() - 1]
                new_items.append(phrase(items[index]))
                index += 1
                opened[start].append((starts[index], change[0], source))
                if row.steps is not None:
                    row.log(start, starts[index], "phrase", change, source)
            else:
                new_items.append(items[index])
                index += 1
        new_starts.append(starts[-1])
        row.items, row.starts = new_items, new_starts
