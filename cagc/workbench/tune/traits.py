"""What a rule can say of an item, spelled in the notation."""

import re
from collections import Counter, defaultdict
from itertools import chain
from typing import NamedTuple

from cagc.bracketer.memo import Memo
from cagc.bracketer.patterns.elements import Test, features_tested, tests_in, word_feature
from cagc.bracketer.patterns.notation import NotationError, Reader
from cagc.bracketer.row import Item
from cagc.support.yaml import SYMBOL_NAMES
from cagc.workbench.tune.draft import Bench

_WORD = word_feature("")
_QUOTABLE = re.compile(r'[^\s"\]%\\]+|%')
_SPELLINGS = {symbol: name for name, symbol in SYMBOL_NAMES.items()}


class Trait(NamedTuple):
    """A category or group, a feature, or both."""

    name: str = ""
    feature: str = ""
    negated: bool = False

    def __str__(self) -> str:
        return "~" * self.negated + (self.name or "ANY") + f"[{self.feature}]" * bool(self.feature)

    def on(self, name: str) -> str:
        """The test for this category with the trait, or for the trait alone if it names its own."""
        return str(self) if self.name else f"{name}[{'~' * self.negated}{self.feature}]"

    @property
    def is_word(self) -> bool:
        return self.feature.startswith(_WORD)

    @property
    def opposite(self) -> "Trait":
        return self._replace(negated=not self.negated)

    @property
    def cost(self) -> float:
        """More for the sorts of trait that there are more of."""
        return 1 + 0.5 * bool(self.feature) + 0.2 * self.negated + 0.3 * self.is_word


def spelled(category: str) -> str:
    return _SPELLINGS.get(category, category)


def word_of(one: Item) -> str:
    return next((feature[1:] for feature in one.features if feature.startswith(_WORD)), "")


class Traits:
    """`test` reads a test, if it can be read. `of` takes an item, and whether its category is
    settled already."""

    def __init__(self, bench: Bench) -> None:
        self._vocabulary = vocabulary = bench.vocabulary
        self.test, self.of = Memo(self._test).__getitem__, Memo(self._of).__getitem__
        self.wider = Memo(self._wider).__getitem__
        rules = [rule for some in bench.rules.values() for rule in some.values()]
        uses = Counter(re.findall(r"[\w$-]+", " ".join(rule.text for rule in rules)))
        named = sorted(vocabulary.groups, key=lambda name: -uses[name])
        # Only a plain choice of items can be joined by `|`.
        self._groups = [(name, test) for name in named if (test := self.test(f"{name}|{name}"))]
        tests = {t for rule in rules for p in bench.patterns(rule) for t in tests_in(chain(*p))}
        tests.update(*bench.segmenter.distituents.values())
        # The categories of which the rules ask each class or mark. It means nothing on others.
        self._bearers: dict[str, set[str]] = defaultdict(set)
        for option in (option for test in tests for option in test.options):
            for feature in features_tested([Test((option,))]):
                if feature in vocabulary.classes or feature in vocabulary.marks:
                    self._bearers[feature] |= option.categories

    def _test(self, text: str) -> Test | None:
        try:
            return Reader(text, self._vocabulary).whole(Reader.test)
        except NotationError:
            return None

    def _wider(self, one: Item) -> str:
        """The most used group of tags that a word is in, or else its category."""
        for name, test in self._groups:
            if test(one) and all(o.categories <= self._vocabulary.tags for o in test.options):
                return name
        return spelled(one.category)

    def _of(self, key: tuple[Item, bool]) -> list[Trait]:
        one, is_typed = key
        features = [
            f'{feature}"' if feature.startswith(_WORD) else spelled(feature)
            for feature in sorted(one.features - {one.category})
            if one.category in self._bearers.get(feature, [one.category])
            if not feature.startswith(_WORD) or _QUOTABLE.fullmatch(feature[1:])
        ]
        name = "" if is_typed else spelled(one.category)
        traits = [Trait(name, feature) for feature in features]
        if not is_typed:
            traits[:0] = map(Trait, [name, *(group for group, test in self._groups if test(one))])
        return [trait for trait in traits if one.category and self.test(str(trait))]
