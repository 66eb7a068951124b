"""The names of expanded symbols, such as `N2[case=nom,plu=sg]`, and patterns over them."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field

from cagc.corpus.readers.trees import TOP


def symbol_name(category: str, features: Iterable[tuple[str, str]]) -> str:
    """Return the name of the symbol for a category with these values of its features."""
    inside = ",".join(f"{feature}={value}" for feature, value in sorted(features))
    return f"{category}[{inside}]" if inside else category


def new_root(taken: Container[str]) -> str:
    """Return a name for a start symbol that is added above a grammar's own."""
    name = TOP
    while name in taken:
        name += "_"
    return name


def _has_features(name: str) -> bool:
    return name.endswith("]") and "=" in name and name.find("[") > 0


def category_of(name: str) -> str:
    """Return a symbol's name without its features."""
    return name.partition("[")[0] if _has_features(name) else name


def features_of(name: str) -> dict[str, str]:
    """Return the value of each feature in a symbol's name."""
    if not _has_features(name):
        return {}
    pairs = (pair.partition("=") for pair in name[:-1].partition("[")[2].split(","))
    return {feature: value for feature, _, value in pairs}


@dataclass(frozen=True)
class SymbolPattern:
    """Holds a symbol of a feature rule: a category with values or variables, or a tag."""

    name: str
    values: Mapping[str, frozenset[str]] = field(default_factory=dict)
    variables: Mapping[str, str] = field(default_factory=dict)
    is_tag: bool = False

    def __hash__(self) -> int:
        return hash((self.name, frozenset(self.values.items()), frozenset(self.variables.items())))

    def matches(self, symbol: str) -> bool:
        """Say whether an expanded symbol fits. A feature that expansion left out fits anything."""
        return category_of(symbol) == self.name and all(
            value in self.values[feature]
            for feature, value in features_of(symbol).items()
            if feature in self.values
        )

    def __str__(self) -> str:
        written = {feature: "|".join(sorted(values)) for feature, values in self.values.items()}
        written |= {feature: f"?{variable}" for feature, variable in self.variables.items()}
        parts = [
            value + feature if value in ("+", "-") else f"{feature}={value}"
            for feature, value in sorted(written.items())
        ]
        return f"{self.name}[{', '.join(parts)}]" if parts else self.name
