"""A sentence while it is being bracketed: a row of items, and the brackets made so far."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from operator import itemgetter
from typing import Any, Literal, NamedTuple


@dataclass(frozen=True, eq=False, slots=True)
class Item:
    """All that rules can see of a word or phrase. Made by `item`, so that equal ones are one."""

    category: str
    features: frozenset[str]


@lru_cache(maxsize=100_000)
def item(category: str, features: frozenset[str] = frozenset()) -> Item:
    return Item(category, features)


START, END = item("START"), item("END")


class RowChange(NamedTuple):
    """A new category ('' keeps the old one), and marks to add and to remove."""

    category: str = ""
    add: frozenset[str] = frozenset()
    remove: frozenset[str] = frozenset()

    def of(self, old: Item) -> Item:
        return item(self.category or old.category, (old.features - self.remove) | self.add)

    def then(self, other: "RowChange") -> "RowChange":
        add = (self.add - other.remove) | other.add
        return RowChange(other.category or self.category, add, self.remove | other.remove)

    def __str__(self) -> str:
        is_tag = self.category in self.add  # then `remove` holds every other tag
        added = [f"+{mark}" for mark in sorted(self.add - {self.category})]
        removed = [] if is_tag else [f"~{mark}" for mark in sorted(self.remove)]
        return "".join([self.category, *added, *removed])


class RuleOrigin(NamedTuple):
    """A rule, a distituent or a word class, and where it is written."""

    name: str
    file: str
    line: int

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"


class Act(NamedTuple):
    """One use of a rule, on the tokens `start` to `end - 1`."""

    source: RuleOrigin
    start: int
    end: int


class TraceStep(NamedTuple):
    """What one rule did to the tokens `start` to `end - 1`, and what it saw.

    `items` are those that it acted on, with a neighbour on each side; `starts` are their bounds.
    """

    start: int
    end: int
    kind: Literal["phrase", "undo", "change", "block", "part"]
    change: RowChange
    source: RuleOrigin
    items: Sequence[Item] = ()
    starts: Sequence[int] = ()

    @property
    def action(self) -> str:
        words = {"undo": f"undo {self.change}", "change": f"={self.change}", "block": "block"}
        return (words | {"part": "keep apart"}).get(self.kind, str(self.change))


# The end, category and source of a bracket whose start is known from where it is kept.
Opening = tuple[int, str, RuleOrigin]
# A subject's constituents, and the end and category of each bracket that starts with it.
Subject = tuple["ItemRow", list[tuple[int, str]]]
_END = itemgetter(0)


@dataclass(slots=True)
class ItemRow:
    """Neighbouring items. Item i covers the tokens `starts[i]` to `starts[i + 1] - 1`.

    `opened[t]` holds the brackets that start at token t, innermost first. `steps` is a log, kept
    only for explaining. Both are shared by all the rows of a sentence. `muted` is one use of a
    rule to leave out, to see what would have happened without it. While there is a log, `watch`
    is told before each rewriting by a pass: the rule, its first item, its number of items, and
    whether it keeps later rules away.
    """

    items: list[Item]
    starts: list[int]
    opened: list[list[Opening]]
    steps: list[TraceStep] | None = None
    muted: Act | None = None
    # What the report's procedures leave for later stages: the insides of clauses and conjuncts,
    # and the subjects.
    inner: list["ItemRow"] = field(default_factory=list)
    subjects: list[Subject] = field(default_factory=list)
    watch: Callable[[RuleOrigin, int, int, bool], None] | None = None

    @classmethod
    def of(cls, tokens: list[Item]) -> "ItemRow":
        return cls(tokens, list(range(len(tokens) + 1)), [[] for _ in tokens])

    def copy(self, opened: list[list[Opening]] | None = None) -> "ItemRow":
        """One that can go another way from here, with no log."""
        opened = opened or list(map(list.copy, self.opened))
        inner = [part.copy(opened) for part in self.inner]
        return ItemRow(self.items[:], self.starts[:], opened, None, None, inner, self.subjects[:])

    def part(self, first: int, last: int) -> "ItemRow":
        """The items `first` to `last - 1`, as a row of their own."""
        return ItemRow(
            self.items[first:last], self.starts[first : last + 1], self.opened, self.steps
        )

    def add(self, start: int, end: int, category: str, source: RuleOrigin) -> None:
        """Bracket tokens, unless that has been done. At one start, a longer bracket is outer."""
        here = self.opened[start]
        index = bisect_right(here, end, key=_END)
        if not index or here[index - 1][:2] != (end, category):
            here.insert(index, (end, category, source))
            self.log(start, end, "phrase", RowChange(category), source)

    def remove(self, start: int, end: int, category: str, source: RuleOrigin) -> None:
        self.opened[start] = [old for old in self.opened[start] if old[:2] != (end, category)]
        self.log(start, end, "undo", RowChange(category), source)

    def join(self, first: int, last: int, head: int, change: RowChange, source: RuleOrigin) -> None:
        """Make one phrase of the items `first` to `last - 1`."""
        self.add(self.starts[first], self.starts[last], change.category, source)
        self.items[first:last] = [change.of(self.items[head])]
        del self.starts[first + 1 : last]

    def log(self, start: int, end: int, kind: Any, change: RowChange, source: RuleOrigin) -> None:
        if self.steps is not None:
            starts = self.starts
            first, last = max(bisect_right(starts, start) - 2, 0), bisect_left(starts, end) + 1
            seen = self.items[first:last], starts[first : last + 1]
            self.steps.append(TraceStep(start, end, kind, change, source, *seen))

    def end_before(self, punctuation: frozenset[str]) -> int:
        """The number of items, without the punctuation that ends the row."""
        end = len(self.items)
        while end and self.items[end - 1].category in punctuation:
            end -= 1
        return end
