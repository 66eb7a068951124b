"""The syntax tree of a rule's pattern: tests, choices, phrases and their repeats."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from cagc.bracketer.item_row import Item, ItemChange


def word_feature(word: str) -> str:
    """Return the feature by which a pattern tests for this exact word.

    It cannot clash with a class or a mark.
    """
    return f'"{word}'


class Option(NamedTuple):
    """Holds one alternative of a test: categories, and conditions on an item's features."""

    categories: frozenset[str]
    required: tuple[frozenset[str], ...] = ()
    forbidden: frozenset[str] = frozenset()

    def allows(self, features: frozenset[str]) -> bool:
        """Say whether the features include one of each `required` set and none `forbidden`."""
        for wanted in self.required:
            if wanted.isdisjoint(features):
                return False
        return self.forbidden.isdisjoint(features)


class Test(NamedTuple):
    """Matches one item: one that fits an option or, if `negated`, one that fits none."""

    options: tuple[Option, ...] = ()
    negated: bool = False

    def __call__(self, item: Item) -> bool:
        for option in self.options:
            if item.category in option.categories and option.allows(item.features):
                return not self.negated
        return self.negated


def features_tested(tests: Iterable[Test]) -> frozenset[str]:
    """Return all the features that these tests require or forbid."""
    options = [option for test in tests for option in test.options]
    return frozenset().union(*(f for o in options for f in (o.forbidden, *o.required)))


class Role(NamedTuple):
    """Says what a rule does with an item that it has matched.

    The item may be the head (`^`), lose its own bracket (`&`), keep later rules from starting at it
    (`!`), or be changed (`=`).
    """

    head: bool = False
    dissolve: bool = False
    stay: bool = False
    change: ItemChange | None = None


PLAIN = Role()  # the role of an item with which a rule does nothing special


@dataclass(frozen=True)
class Alternation:
    """Holds a choice between sequences, `<A B / C>`, of which the first is preferred."""

    branches: "tuple[tuple[Element, ...], ...]"


@dataclass(frozen=True)
class Phrase:
    """Holds a phrase that a rule makes, `(NP A B)`: its category and marks, and its parts."""

    change: ItemChange
    parts: "tuple[Element, ...]"
    becomes: ItemChange = ItemChange()  # for later rules, whatever its bracket says


@dataclass(frozen=True)
class Element:
    """Holds one test, choice or phrase of a pattern, with its role and its repeat.

    `repeat` is '', '?', '*' or '+'. `size` counts the tests inside, and `acts` says whether
    anything inside changes the row. `written` is where the body stands in the text that it was read
    from.
    """

    body: Test | Alternation | Phrase
    role: Role
    repeat: str
    size: int
    acts: bool
    can_be_empty: bool
    written: tuple[int, int] = field(default=(0, 0), compare=False)


def tests_in(elements: Iterable[Element]) -> Iterator[Test]:
    """Yield every test in the elements, at any depth."""
    for body in (element.body for element in elements):
        if isinstance(body, Test):
            yield body
        else:
            for branch in body.branches if isinstance(body, Alternation) else (body.parts,):
                yield from tests_in(branch)


def blocking_features(tests: Iterable[Test]) -> frozenset[str]:
    """Return the features whose presence can make an item fail one of the tests."""
    sets = (o.required if t.negated else (o.forbidden,) for t in tests for o in t.options)
    return frozenset().union(*chain.from_iterable(sets))


class Pattern(NamedTuple):
    """Holds a rule as its left context, its focus and its right context.

    The focus runs from the first element that acts to the last.
    """

    left: tuple[Element, ...]
    focus: tuple[Element, ...]
    right: tuple[Element, ...]
