"""The features, categories and tags that a core grammar declares, and checks against them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from cagc.grammar.feature_notation import CATEGORY_NAME, WrittenSymbol, parse_symbol
from cagc.grammar.symbols import SymbolPattern
from cagc.support.errors import Fault, NotationError, did_you_mean
from cagc.support.yaml import SYMBOL_NAMES

_NAMES_OF_SYMBOLS = {symbol: name for name, symbol in SYMBOL_NAMES.items()}


@dataclass(frozen=True)
class Category:
    """Holds a declared category: its X-bar family and level, its features and their defaults."""

    name: str
    family: str
    bar: int = 0
    features: tuple[str, ...] = ()
    defaults: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Inventory:
    """Holds the names that a core grammar declares, and checks written symbols against them.

    Without a tagset, `tags` are those of the lexicon, and any quoted name is a tag too.
    """

    features: Mapping[str, tuple[str, ...]]
    categories: Mapping[str, Category]
    tags: frozenset[str]
    has_tagset: bool = False

    def pattern(self, text: str) -> SymbolPattern:
        """Parse and check one category with its features, or raise a NotationError."""
        faults: list[Fault] = []
        pattern = self.category(parse_symbol(text), faults)
        if faults:
            raise NotationError(*faults)
        return pattern

    def category(self, symbol: WrittenSymbol, faults: list[Fault]) -> SymbolPattern:
        """Return the pattern of a symbol that must be a category, adding to `faults`."""
        name, offset = symbol.name
        if symbol.quoted or (name in self.tags and name not in self.categories):
            faults.append((offset, f"'{name}' is a tag, and a category is needed here"))
        elif name not in self.categories:
            hint = did_you_mean(name, self.categories) or "; declare it under 'categories'"
            faults.append((offset, f"unknown category '{name}'{hint}"))
        else:
            faults += self._feature_faults(symbol)
        return symbol.pattern()

    def daughter(self, symbol: WrittenSymbol, faults: list[Fault]) -> SymbolPattern:
        """Return the pattern of a symbol that may be a category or a tag, adding to `faults`."""
        name, offset = symbol.name
        if not symbol.quoted and (name in self.categories or symbol.features):
            return self.category(symbol, faults)
        tag = SYMBOL_NAMES.get(name, name)
        if symbol.features:
            faults.append((offset, f"'{name}' is a tag, and tags have no features"))
        elif symbol.quoted or tag in _NAMES_OF_SYMBOLS:
            faults += ((offset, cause) for cause in self.tag_faults(tag))
        elif tag not in self.tags:
            hint = did_you_mean(name, [*self.categories, *self.tags, *SYMBOL_NAMES])
            advice = "" if self.has_tagset else ", or put it in quotes if it is a tag"
            hint = hint or f"; declare it under 'categories'{advice}"
            faults.append((offset, f"unknown category or tag '{name}'{hint}"))
        return SymbolPattern(tag, is_tag=True)

    def knows(self, symbol: WrittenSymbol) -> bool:
        """Say whether the symbol is a declared category, a known tag or a quoted name."""
        name = symbol.name.text
        return symbol.quoted or name in self.categories or name in self.tags or name in SYMBOL_NAMES

    def tag_faults(self, tag: str) -> list[str]:
        """Return the cause of a fault if the tagset lacks this tag, or else an empty list."""
        if tag in self.tags or not self.has_tagset:
            return []
        return [f"unknown tag '{tag}'{did_you_mean(tag, [*self.tags, *SYMBOL_NAMES])}"]

    def value_faults(self, feature: str, value: str) -> list[str]:
        """Return the cause of a fault if the feature lacks this value, or else an empty list."""
        known = self.features.get(feature)
        if known is None or value in known:
            return []
        hint = did_you_mean(value, known) or f"; its values are {', '.join(known)}"
        return [f"'{feature}' has no value '{value}'{hint}"]

    def feature_faults(self, category: Category, feature: str) -> list[str]:
        """Return the cause of a fault if the category lacks this feature, or else an empty list."""
        if feature in category.features:
            return []
        if feature in self.features:
            advice = f"add it to the features of {category.name} under 'categories'"
            return [f"{category.name} has no feature '{feature}'; {advice}"]
        hint = did_you_mean(feature, category.features) or did_you_mean(feature, self.features)
        return [f"unknown feature '{feature}'{hint}"]

    def _feature_faults(self, symbol: WrittenSymbol) -> Iterator[Fault]:
        category, seen = self.categories[symbol.name.text], set()
        for (feature, offset), values, _ in symbol.features:
            if feature in seen:
                yield offset, f"'{feature}' is given twice"
            seen.add(feature)
            yield from ((offset, cause) for cause in self.feature_faults(category, feature))
            for value in values:
                yield from ((value.offset, c) for c in self.value_faults(feature, value.text))

    def default_head(self, mother: SymbolPattern, daughters: Sequence[SymbolPattern]) -> int | None:
        """Return the position of the head in a rule that marks none, or None.

        It is the rightmost daughter of the mother's family, or else an only daughter.
        """
        family = self.categories[mother.name].family
        for position, daughter in reversed(list(enumerate(daughters))):
            if not daughter.is_tag and self.categories[daughter.name].family == family:
                return position
        return 0 if len(daughters) == 1 else None

    def write(self, pattern: SymbolPattern) -> str:
        """Write the pattern as it can stand in a rule of this grammar's YAML."""
        name = pattern.name
        if not pattern.is_tag:
            return str(pattern)
        if name in _NAMES_OF_SYMBOLS:
            name = _NAMES_OF_SYMBOLS[name]
        elif name not in self.tags or not CATEGORY_NAME.fullmatch(name) or name.endswith(":"):
            return _quoted(name)
        return _quoted(name) if name in self.categories else name

    def write_rule(
        self, mother: SymbolPattern, daughters: Sequence[SymbolPattern], head: int
    ) -> str:
        """Write a rule in feature notation, marking its head unless it is the default one."""
        written = [self.write(daughter) for daughter in daughters]
        if head != self.default_head(mother, daughters):
            written[head] += "*"
        return f"{mother} -> {' '.join(written)}"


def _quoted(tag: str) -> str:
    return f'"{tag}"' if "'" in tag else f"'{tag}'"
