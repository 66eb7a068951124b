"""Implicit rules: the four binary templates, filtered by headedness (Shih & Young, 3.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from cagc.grammar.declarations import Inventory
from cagc.grammar.feature_rule import FeatureRule
from cagc.grammar.pcfg import Source
from cagc.grammar.symbols import SymbolPattern


@dataclass(frozen=True)
class Templates:
    """The symbols that fill the templates, each with its default features."""

    phrasal: tuple[SymbolPattern, ...] = ()
    lexical: tuple[SymbolPattern, ...] = ()
    bar_differences: tuple[int, ...] = (1,)


def implicit_rules(templates: Templates, inventory: Inventory) -> Iterator[FeatureRule]:
    """NT -> NT NT, NT -> NT PT, NT -> PT NT and NT -> PT PT, wherever a daughter can head the
    mother. Where both can, the right one does."""
    symbols = templates.phrasal + templates.lexical
    for mother in templates.phrasal:
        can_head = [(s, _can_head(s, mother, templates, inventory)) for s in symbols]
        for (left, left_can), (right, right_can) in product(can_head, repeat=2):
            if left_can or right_can:
                yield _headed(mother, [left, right], int(right_can), inventory)


def _can_head(
    daughter: SymbolPattern, mother: SymbolPattern, templates: Templates, inventory: Inventory
) -> bool:
    if daughter.is_tag:
        return False
    lower, upper = inventory.categories[daughter.name], inventory.categories[mother.name]
    shared = mother.values.keys() & daughter.values.keys()
    return (
        lower.family == upper.family
        and upper.bar - lower.bar in templates.bar_differences
        and all(mother.values[feature] & daughter.values[feature] for feature in shared)
    )


def _headed(
    mother: SymbolPattern, daughters: list[SymbolPattern], head: int, inventory: Inventory
) -> FeatureRule:
    """The mother's default features restrict its head, so that they still pass up from it."""
    name, head_values, own_values = daughters[head].name, dict(daughters[head].values), {}
    for feature, values in mother.values.items():
        if feature in inventory.categories[name].features:
            head_values[feature] = head_values.get(feature, values) & values
        else:
            own_values[feature] = values
    mother, daughters[head] = (
        SymbolPattern(mother.name, own_values),
        SymbolPattern(name, head_values),
    )
    source = Source(inventory.write_rule(mother, daughters, head), "implicit")
    return FeatureRule(mother, tuple(daughters), head, source)
