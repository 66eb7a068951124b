"""The state of a sentence being bracketed: a row of words and phrases, and the brackets so far."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from operator import itemgetter
from typing import Any, Literal, NamedTuple


@dataclass(frozen=True, eq=False, slots=True)
class Item:
    """Holds what rules can see of a word or phrase: its category and its features.

    Items compare by identity, for speed, so make them with `item`.
    """

    category: str
    features: frozenset[str]


@lru_cache(maxsize=100_000)
def item(category: str, features: frozenset[str] = frozenset()) -> Item:
    """Return the shared `Item` with this category and these features."""
    return Item(category, features)


START, END = item("START"), item("END")


class ItemChange(NamedTuple):
    """Holds a change to an item: a new category ('' keeps the old), and marks to add and remove."""

    category: str = ""
    add: frozenset[str] = frozenset()
    remove: frozenset[str] = frozenset()

    def of(self, old: Item) -> Item:
        """Return the item that results from applying this change to an item."""
        return item(self.category or old.category, (old.features - self.remove) | self.add)

    def then(self, other: "ItemChange") -> "ItemChange":
        """Return the one change that has the effect of this one followed by `other`."""
        add = (self.add - other.remove) | other.add
        return ItemChange(other.category or self.category, add, self.remove | other.remove)

    def __str__(self) -> str:
        is_tag = self.category in self.add  # then `remove` holds every other tag
        added = [f"+{mark}" for mark in sorted(self.add - {self.category})]
        removed = [] if is_tag else [f"~{mark}" for mark in sorted(self.remove)]
        return "".join([self.category, *added, *removed])


class RuleOrigin(NamedTuple):
    """Names a rule, a distituent or a word class, and says where it is written."""

    name: str
    file: str
    line: int

    @property
    def place(self) -> str:
        """Return the place as `file:line`."""
        return f"{self.file}:{self.line}"


class RuleUse(NamedTuple):
    """Holds one use of a rule, a distituent or a word class, on the tokens `start` to `end - 1`."""

    source: RuleOrigin
    start: int
    end: int


class TraceStep(NamedTuple):
    """Records what one rule did to the tokens `start` to `end - 1`, and what it saw.

    `kind` says whether it made a phrase, undid one, changed an item, blocked later rules or, as a
    distituent, kept two items apart. `items` are those that it acted on, with a neighbour on each
    side, and `starts` are their bounds.
    """

    start: int
    end: int
    kind: Literal["phrase", "undo", "change", "block", "part"]
    change: ItemChange
    source: RuleOrigin
    items: Sequence[Item] = ()
    starts: Sequence[int] = ()

    @property
    def action(self) -> str:
        """Describe the step in a word or two, for display."""
        words = {"undo": f"undo {self.change}", "change": f"={self.change}", "block": "block"}
        return (words | {"part": "keep apart"}).get(self.kind, str(self.change))


# A bracket's end, category and rule. Its start is its index in `ItemRow.opened`.
Opening = tuple[int, str, RuleOrigin]
# A subject's constituents, and the end and category of each bracket that starts with it.
Subject = tuple["ItemRow", list[tuple[int, str]]]
_END = itemgetter(0)


@dataclass(slots=True)
class ItemRow:
    """Holds neighbouring words and phrases as items, and the brackets made over them.

    Item i covers the tokens `starts[i]` to `starts[i + 1] - 1`. `opened[t]` holds the brackets that
    start at token t, innermost first. `steps` is a log, kept only for explaining. Both are shared
    by all the rows of a sentence.

    `muted` is one use of a rule to leave out, to see what would have happened without it. While
    there is a log, `watch` is called before each rewriting by a pass, with the rule, its first
    item, its number of items, and whether it keeps later rules away.
    """

    items: list[Item]
    starts: list[int]
    opened: list[list[Opening]]
    steps: list[TraceStep] | None = None
    muted: RuleUse | None = None
    # What the report's procedures leave for later stages: the insides of clauses and conjuncts,
    # and the subjects.
    inner: list["ItemRow"] = field(default_factory=list)
    subjects: list[Subject] = field(default_factory=list)
    watch: Callable[[RuleOrigin, int, int, bool], None] | None = None

    @classmethod
    def of(cls, tokens: list[Item]) -> "ItemRow":
        """Make a row with one item for each token, and no brackets."""
        return cls(tokens, list(range(len(tokens) + 1)), [[] for _ in tokens])

    def copy(self, opened: list[list[Opening]] | None = None) -> "ItemRow":
        """Return a copy that can be changed separately. It has no log."""
        opened = opened or list(map(list.copy, self.opened))
        inner = [part.copy(opened) for part in self.inner]
        return ItemRow(self.items[:], self.starts[:], opened, None, None, inner, self.subjects[:])

    def part(self, first: int, last: int) -> "ItemRow":
        """Return the items `first` to `last - 1` as a row that shares this one's brackets."""
        return ItemRow(
            self.items[first:last], self.starts[first : last + 1], self.opened, self.steps
        )

    def add(self, start: int, end: int, category: str, source: RuleOrigin) -> None:
        """Add a bracket over the tokens `start` to `end - 1`, unless it is already there."""
        here = self.opened[start]
        index = bisect_right(here, end, key=_END)
        if not index or here[index - 1][:2] != (end, category):
            here.insert(index, (end, category, source))
            self.log(start, end, "phrase", ItemChange(category), source)

    def remove(self, start: int, end: int, category: str, source: RuleOrigin) -> None:
        """Remove the bracket with this span and category."""
        self.opened[start] = [old for old in self.opened[start] if old[:2] != (end, category)]
        self.log(start, end, "undo", ItemChange(category), source)

    def join(
        self, first: int, last: int, head: int, change: ItemChange, source: RuleOrigin
    ) -> None:
        """Make one phrase of the items `first` to `last - 1`."""
        self.add(self.starts[first], self.starts[last], change.category, source)
        self.items[first:last] = [change.of(self.items[head])]
        del self.starts[first + 1 : last]

    def log(self, start: int, end: int, kind: Any, change: ItemChange, source: RuleOrigin) -> None:
        """Record a step with the items round it, if a log is being kept."""
        if self.steps is not None:
            starts = self.starts
            first, last = max(bisect_right(starts, start) - 2, 0), bisect_left(starts, end) + 1
            seen = self.items[first:last], starts[first : last + 1]
            self.steps.append(TraceStep(start, end, kind, change, source, *seen))

    def end_before(self, punctuation: frozenset[str]) -> int:
        """Return the number of items, without the punctuation that ends the row."""
        end = len(self.items)
        while end and self.items[end - 1].category in punctuation:
            end -= 1
        return end
