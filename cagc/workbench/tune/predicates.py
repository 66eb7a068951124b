"""The tests that a rule could make of one item, spelled in the rule notation."""

import re
from collections import Counter, defaultdict
from itertools import chain
from typing import NamedTuple

from cagc.bracketer.item_row import Item
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.patterns.elements import Test, features_tested, tests_in, word_feature
from cagc.bracketer.patterns.notation import PatternReader
from cagc.support.errors import NotationError
from cagc.support.yaml import SYMBOL_NAMES
from cagc.support.yaml.nodes import FORBIDDEN
from cagc.workbench.tune.rule_draft import SearchContext

_WORD = word_feature("")
_QUOTABLE = re.compile(r'[^\s"\]%\\]+|%')
_SPELLINGS = {symbol: name for name, symbol in SYMBOL_NAMES.items()}


class Predicate(NamedTuple):
    """A test of an item's category or group (`name`), of one feature, or of both."""

    name: str = ""
    feature: str = ""
    negated: bool = False

    def __str__(self) -> str:
        name = self.name or "ANY"
        text = f"{name}[{self.feature}]" if self.feature else name
        return f"~{text}" if self.negated else text

    def on(self, name: str) -> str:
        """Spell this test for the category `name`, unless it names a category of its own."""
        return str(self) if self.name else f"{name}[{self.signed_feature}]"

    @property
    def signed_feature(self) -> str:
        """Return the feature, with `~` in front if the test is negated."""
        return f"~{self.feature}" if self.negated else self.feature

    @property
    def is_word(self) -> bool:
        """Say whether the feature is a particular word."""
        return self.feature.startswith(_WORD)

    @property
    def opposite(self) -> "Predicate":
        """Return the negation of this test."""
        return self._replace(negated=not self.negated)

    @property
    def cost(self) -> float:
        """Return a penalty, higher for the kinds of test that offer more to choose from."""
        return 1 + 0.5 * bool(self.feature) + 0.2 * self.negated + 0.3 * self.is_word


def spelled(category: str) -> str:
    """Return a category or feature as the notation spells it, such as `COMMA` for `,`."""
    return _SPELLINGS.get(category, category)


def is_writable(word: str) -> bool:
    """Say whether a rule file can hold the word: it has no kind of space, and YAML allows it."""
    return word.split() == [word] and not FORBIDDEN.search(word)


def word_of(one: Item) -> str:
    """Return the item's word, or its head's word, or '' if it has none."""
    return next((feature[1:] for feature in one.features if feature.startswith(_WORD)), "")


class PredicateFinder:
    """Lists the predicates that hold of an item, in the vocabulary of the current rules.

    `test`, `of` and `group_of` are cached forms of the private methods with those names.
    """

    def __init__(self, context: SearchContext) -> None:
        self._vocabulary = vocabulary = context.vocabulary
        self.test, self.of = Memo(self._test).__getitem__, Memo(self._of).__getitem__
        self.group_of = Memo(self._group_of).__getitem__
        rules = [rule for some in context.rules.values() for rule in some.values()]
        uses = Counter(re.findall(r"[\w$-]+", " ".join(rule.text for rule in rules)))
        named = sorted(vocabulary.groups, key=lambda name: -uses[name])
        # Only a plain choice of items can be joined by `|`.
        self._groups = [(name, test) for name in named if (test := self.test(f"{name}|{name}"))]
        tests = {t for rule in rules for p in context.patterns(rule) for t in tests_in(chain(*p))}
        tests.update(*context.segmenter.distituents.values())
        # A class or mark has a meaning only on the categories on which the rules test it.
        self._tested_on: dict[str, set[str]] = defaultdict(set)
        for option in (option for test in tests for option in test.options):
            for feature in features_tested([Test((option,))]):
                if feature in vocabulary.classes or feature in vocabulary.marks:
                    self._tested_on[feature] |= option.categories

    def _test(self, text: str) -> Test | None:
        """Parse a test, or return None if it is not valid notation."""
        try:
            return PatternReader(text, self._vocabulary).whole(PatternReader.test)
        except NotationError:
            return None

    def _group_of(self, one: Item) -> str:
        """Return the most used group of tags that the item is in, or else its category."""
        for name, test in self._groups:
            if test(one) and all(o.categories <= self._vocabulary.tags for o in test.options):
                return name
        return spelled(one.category)

    def _of(self, key: tuple[Item, bool]) -> list[Predicate]:
        """Return the predicates true of an item; with the flag set, only those on features."""
        one, is_typed = key
        features = [
            f'{feature}"' if feature.startswith(_WORD) else spelled(feature)
            for feature in sorted(one.features - {one.category})
            if one.category in self._tested_on.get(feature, [one.category])
            if not feature.startswith(_WORD) or _QUOTABLE.fullmatch(feature[1:])
            if is_writable(feature)
        ]
        name = "" if is_typed else spelled(one.category)
        predicates = [Predicate(name, feature) for feature in features]
        if not is_typed:
            predicates[:0] = map(
                Predicate, [name, *(group for group, test in self._groups if test(one))]
            )
        return [predicate for predicate in predicates if one.category and self.test(str(predicate))]
