"""A core grammar's rule with features, and the meaning of the features that it leaves unwritten."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from cagc.grammar.declarations import Inventory
from cagc.grammar.pcfg import Source
from cagc.grammar.symbols import SymbolPattern


@dataclass(frozen=True)
class FeatureRule:
    """Holds a rule over categories with features. `head` is the position of its head daughter."""

    mother: SymbolPattern
    daughters: tuple[SymbolPattern, ...]
    head: int
    source: Source

    def with_implied_features(self, inventory: Inventory) -> "FeatureRule":
        """Return the rule with head features and defaults written in, for plain unification.

        A feature not written on the mother takes the head's value, or where the head has no such
        feature the category's default. Whatever is still unwritten may take any value.
        """
        category, head = inventory.categories[self.mother.name], self.daughters[self.head]
        inherited = () if head.is_tag else inventory.categories[head.name].features
        values, variables = dict(self.mother.values), dict(self.mother.variables)
        head_variables = dict(head.variables)
        for feature in category.features:
            if feature in values or feature in variables:
                continue
            if feature in inherited:
                # No written variable holds a space, so this name is free.
                variables[feature] = head_variables.setdefault(feature, f"head {feature}")
            elif feature in category.defaults:
                values[feature] = frozenset([category.defaults[feature]])
        daughters = list(self.daughters)
        daughters[self.head] = replace(head, variables=head_variables)
        mother = SymbolPattern(self.mother.name, values, variables)
        return FeatureRule(mother, tuple(daughters), self.head, self.source)

    def without(self, features: Collection[str]) -> "FeatureRule":
        """Return the rule with these features removed from all its symbols."""
        patterns = (self.mother, *self.daughters)
        if not any(f in p.values or f in p.variables for f in features for p in patterns):
            return self

        def strip(pattern: SymbolPattern) -> SymbolPattern:
            values = {f: v for f, v in pattern.values.items() if f not in features}
            variables = {f: v for f, v in pattern.variables.items() if f not in features}
            return SymbolPattern(pattern.name, values, variables, pattern.is_tag)

        daughters = tuple(map(strip, self.daughters))
        return FeatureRule(strip(self.mother), daughters, self.head, self.source)
