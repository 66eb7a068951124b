"""AUTO's first stage, which cuts a sentence into basic constituents (Shih & Young, 4.1.1)."""

from bisect import bisect_right
from copy import copy
from itertools import pairwise
from typing import Literal, NamedTuple

from cagc.bracketer.item_row import Item, ItemChange, ItemRow, RuleOrigin, item
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.patterns.elements import Test, features_tested
from cagc.bracketer.patterns.lazy_dfa import DfaState, InputClass, scanner
from cagc.bracketer.patterns.notation import PatternReader
from cagc.bracketer.rule_file import Passes, Procedure, RuleFile
from cagc.support.yaml import Schema

# Marks an item after which distituents are ignored. No mark in a rule file has a space.
_JOINABLE = ItemChange(add=frozenset({" joinable"}))


class ConstituentEntry(Schema):
    """Describes a basic constituent: a `first` element, any `optional` ones, and a `key`."""

    phrase: str
    first: str = ""
    optional: str = ""
    key: str
    only: Literal["classic", "improved"] | None = None


class SegmentationFile(Schema):
    """Describes segmentation.yaml: the constituents, and the passes before and after them."""

    before: Passes = {}
    constituents: dict[str, ConstituentEntry] = {}
    distituents: list[str] = []
    after: Passes = {}


class DistituentsFile(Schema):
    """Describes distituents.yaml: pairs that are never neighbours inside a basic constituent."""

    distituents: list[str] = []


def read_segmentation(file: RuleFile, distituents: RuleFile, classic: bool) -> list[Procedure]:
    """Read the segmentation stage's rules, and return its procedures in running order.

    Distituents may be listed in either file.
    """
    entries = file.document.validate(SegmentationFile, file.problems)
    listed = distituents.document.validate(DistituentsFile, file.problems)
    pairs = {
        **_read_distituents(file, entries.distituents),
        **_read_distituents(distituents, listed.distituents),
    }
    return [
        *file.passes("before", entries.before, not classic),
        Segmenter(file, entries, pairs, "improved" if classic else "classic"),
        *file.passes("after", entries.after, not classic),
    ]


def _read_distituents(file: RuleFile, texts: list[str]) -> dict[RuleOrigin, tuple[Test, Test]]:
    pairs = {}
    for number, text in enumerate(texts):
        if pair := file.read(read_distituent, ("distituents", number)):
            source = file.source("distituents", number, name=" ".join(text.split()))
            pairs[source] = file.others[source] = pair
    return pairs


def read_distituent(reader: PatternReader) -> tuple[Test, Test]:
    """Read a distituent (two neighbours that no basic constituent joins) as a test for each."""
    return reader.test(), reader.test()


def _joinable_at(row: ItemRow, index: int) -> list[Item]:
    """Return the row's items, marked so that no distituent applies after the one at `index`."""
    return [*row.items[:index], _JOINABLE.of(row.items[index]), *row.items[index + 1 :]]


class _BackwardState(NamedTuple):
    """Holds what is known of an item after reading back to it, as bit sets of constituents."""

    starts: int = 0  # can start here and reach a key element
    opens: int = 0  # have their `first` element here, and go on
    goes_on: int = 0  # have an optional element here, and go on
    reach: int = 0  # end here or go on
    right_half: int = 0  # the distituents whose right half this is


def _read_back(state: DfaState, profile: InputClass) -> _BackwardState:
    """Return the state at an item, given the state at the next item and its own profile."""
    following, (starts, inside, opens, ends, left, right) = state.value, profile.value
    onward = 0 if left & following.right_half else following.reach
    reach = ends | (inside & onward)
    return _BackwardState(
        starts & (reach | opens & onward), opens & onward, inside & onward, reach, right
    )


class Segmenter:
    """Cuts a row into basic constituents, from the left.

    It takes the longest constituent that ends in a key element and holds no distituent. Sets of
    constituents, and of distituents, are bits of an integer, the first being the lowest.
    """

    def __init__(
        self,
        file: RuleFile,
        entries: SegmentationFile,
        pairs: dict[RuleOrigin, tuple[Test, Test]],
        unused_mode: str,
    ) -> None:
        self.kinds, self.tests = [], []
        for name, entry in entries.constituents.items():
            at = ("constituents", name)
            phrase = Memo((change := file.phrase(*at, "phrase")).of).__getitem__
            first, optional, key = (
                file.plain_test(*at, part) for part in ("first", "optional", "key")
            )
            if entry.only != unused_mode:
                self.kinds.append((change, phrase, file.source(*at)))
                self.tests.append((first if entry.first else None, optional, key))
                file.others[file.source(*at)] = first, optional, key
        self._compile(pairs)

    def with_distituents(self, pairs: dict[RuleOrigin, tuple[Test, Test]]) -> "Segmenter":
        """Return a segmenter with the same constituents and these distituents."""
        other = copy(self)
        other._compile(pairs)
        return other

    def _compile(self, pairs: dict[RuleOrigin, tuple[Test, Test]]) -> None:
        """Build the scanner that reads a row backwards, for these distituents."""
        self.distituents = pairs
        tests = [test for group in (*self.tests, *pairs.values()) for test in group if test]
        tested, profiles = features_tested(tests) | _JOINABLE.add, Memo(self._profile)

        def profile(whole: Item) -> tuple[int, ...]:
            return profiles[item(whole.category, whole.features & tested)]

        self.profile = Memo(profile).__getitem__
        self.backward = scanner(_BackwardState(), profile, _read_back, lambda state: state[:3])

    def _profile(self, item: Item) -> tuple[int, int, int, int, int, int]:
        """Return six bit sets that say all that segmentation needs to know of an item.

        They are the constituents that it can start, those in which it is optional, those whose
        `first` it is and those whose `key` it is; then the distituents whose left half it is, and
        those whose right half it is.
        """
        starts = inside = opens = ends = left = right = 0
        for number, (first, optional, key) in enumerate(self.tests):
            starts |= (first(item) if first is not None else optional(item) or key(item)) << number
            inside |= optional(item) << number
            opens |= (first is not None and first(item)) << number
            ends |= key(item) << number
        for number, (left_half, right_half) in enumerate(self.distituents.values()):
            left |= left_half(item) << number
            right |= right_half(item) << number
        return starts, inside, opens, ends, 0 if _JOINABLE.add <= item.features else left, right

    def __call__(self, row: ItemRow) -> None:
        seen = row.items
        if row.muted and row.muted.source in self.distituents:
            seen = _joinable_at(row, bisect_right(row.starts, row.muted.start) - 1)
        if row.steps is not None:
            self._log_distituents(row)
        self._segment(row, seen)

    def _log_distituents(self, row: ItemRow) -> None:
        """Log each distituent without which the constituents would be different."""

        def bounds(seen: list[Item]) -> list[int]:
            trial = ItemRow(row.items, row.starts, [[] for _ in row.opened])
            self._segment(trial, seen)
            return trial.starts

        profiles = list(map(self.profile, row.items))
        for index, (left, right) in enumerate(pairwise(profiles)):
            found = left[-2] & right[-1]
            if found and bounds(_joinable_at(row, index)) != bounds(row.items):
                source = list(self.distituents)[(found & -found).bit_length() - 1]
                row.log(row.starts[index], row.starts[index + 2], "part", ItemChange(), source)

    def _segment(self, row: ItemRow, seen: list[Item]) -> None:
        """Join the row's items into constituents, matching against the items `seen`."""
        items, starts, opened = row.items, row.starts, row.opened
        states = self.backward.run(reversed(seen))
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
