"""The parts that a pattern is made of."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from cagc.bracketer.row import Item, RowChange


def word_feature(word: str) -> str:
    """The feature of being this very word, kept apart from the names of classes and marks."""
    return f'"{word}'


class Option(NamedTuple):
    """One of these categories, with a feature from each `required` set and none `forbidden`."""

    categories: frozenset[str]
    required: tuple[frozenset[str], ...] = ()
    forbidden: frozenset[str] = frozenset()

    def allows(self, features: frozenset[str]) -> bool:
        return self.forbidden.isdisjoint(features) and not any(
            map(features.isdisjoint, self.required)
        )


class Test(NamedTuple):
    """Matches one item: one that fits an option or, if `negated`, one that fits none."""

    options: tuple[Option, ...] = ()
    negated: bool = False

    def __call__(self, item: Item) -> bool:
        fits = (item.category in o.categories and o.allows(item.features) for o in self.options)
        return any(fits) != self.negated


def features_tested(tests: Iterable[Test]) -> frozenset[str]:
    options = [option for test in tests for option in test.options]
    return frozenset().union(*(f for o in options for f in (o.forbidden, *o.required)))


class Role(NamedTuple):
    """What a rule does with an item that it has matched."""

    head: bool = False
    dissolve: bool = False
    stay: bool = False
    change: RowChange | None = None


@dataclass(frozen=True)
class Choice:
    branches: "tuple[tuple[Element, ...], ...]"


@dataclass(frozen=True)
class Phrase:
    change: RowChange
    parts: "tuple[Element, ...]"
    becomes: RowChange = RowChange()  # for later rules, whatever its bracket says


@dataclass(frozen=True)
class Element:
    """`repeat` is '', '?', '*' or '+'. `size` counts the tests inside.

    `written` is where the body stands in the text that it was read from.
    """

    body: Test | Choice | Phrase
    role: Role
    repeat: str
    size: int
    acts: bool
    can_be_empty: bool
    written: tuple[int, int] = field(default=(0, 0), compare=False)


def tests_in(elements: Iterable[Element]) -> Iterator[Test]:
    for body in (element.body for element in elements):
        if isinstance(body, Test):
            yield body
        else:
            for branch in body.branches if isinstance(body, Choice) else (body.parts,):
                yield from tests_in(branch)


def features_shunned(tests: Iterable[Test]) -> frozenset[str]:
    """Those that can make an item fail one of the tests."""
    sets = (o.required if t.negated else (o.forbidden,) for t in tests for o in t.options)
    return frozenset().union(*chain.from_iterable(sets))


class Pattern(NamedTuple):
    """The focus runs from the first element that acts to the last. The rest is context."""

    left: tuple[Element, ...]
    focus: tuple[Element, ...]
    right: tuple[Element, ...]
