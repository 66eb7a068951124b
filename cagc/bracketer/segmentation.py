"""Segmentation of basic constituents (section 4.1.1 of Shih & Young)."""

from typing import Literal

from cagc.bracketer.memo import Memo
from cagc.bracketer.notation import Reader
from cagc.bracketer.patterns import Test
from cagc.bracketer.row import Item, Row
from cagc.bracketer.rulefile import Passes, Procedure, RuleFile
from cagc.yamlfile import Schema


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


def procedures(file: RuleFile, classic: bool) -> list[Procedure]:
    entries = file.document.validate(SegmentationFile, file.problems)
    before, after = file.passes("before", entries.before), file.passes("after", entries.after)
    segment = _Segmenter(file, entries, "improved" if classic else "classic")
    return [segment] if classic else [*before, segment, *after]


def _pair(reader: Reader) -> tuple[Test, Test]:
    return reader.test(), reader.test()


class _Segmenter:
    """Takes the longest basic constituent that ends in a key element and holds no distituent.

    Sets of constituents, and of distituents, are bits of an integer, the first being the lowest.
    """

    def __init__(self, file: RuleFile, entries: SegmentationFile, unused: str) -> None:
        self.kinds, self.tests = [], []
        for name, entry in entries.constituents.items():
            at = ("constituents", name)
            phrase = Memo((change := file.phrase(*at, "phrase")).of)
            first, optional, key = (file.test(*at, part) for part in ("first", "optional", "key"))
            if entry.only != unused:
                self.kinds.append((change.category, phrase, file.source(*at)))
                self.tests.append((first if entry.first else None, optional, key))
        pairs = (file.read(_pair, ("distituents", n)) for n in range(len(entries.distituents)))
        self.distituents = [pair for pair in pairs if pair]
        self.profiles = Memo(self._profile)

    def _profile(self, item: Item) -> tuple[int, int, int, int, int, int]:
        """The constituents that the item can start, stand in, need to start and end;
        the distituents that it is the left and the right half of."""
        starts = inside = opens = ends = left = right = 0
        for number, (first, optional, key) in enumerate(self.tests):
            starts |= (first[item] if first is not None else optional[item] or key[item]) << number
            inside |= optional[item] << number
            opens |= (first is not None and first[item]) << number
            ends |= key[item] << number
        for number, (left_half, right_half) in enumerate(self.distituents):
            left |= left_half(item) << number
            right |= right_half(item) << number
        return starts, inside, opens, ends, left, right

    def __call__(self, row: Row) -> None:
        items, starts = row.items, row.starts
        # From the right: the constituents that can start at an item, and go on from it to a key.
        reach = following = 0
        candidates = []
        for starting, inside, opens, ends, left, right in map(
            self.profiles.__getitem__, items[::-1]
        ):
            onward = 0 if left & following else reach
            reach, following = ends | (inside & onward), right
            candidates.append(
                (starting & (reach | opens & onward), inside & onward, opens & onward)
            )
        candidates.reverse()
        new_items, new_starts = [], []
        index, count = 0, len(items)
        while index < count:
            kinds, onward, opening = candidates[index]
            new_starts.append(starts[index])
            if kinds:
                onward |= opening
                while kinds & onward:
                    kinds &= onward
                    index += 1
                    onward = candidates[index][1]
                category, phrase, source = self.kinds[(kinds & -kinds).bit_length() - 1]
                row.opened[new_starts[-1]].append((starts[index + 1], category, source))
                if row.steps is not None:
                    row.log(new_starts[-1], starts[index + 1], category, source)
                new_items.append(phrase[items[index]])
            else:
                new_items.append(items[index])
            index += 1
        row.items, row.starts = new_items, [*new_starts, starts[-1]]
