"""Generate implicit rules: four binary templates, filtered by headedness (Shih & Young, 3.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from cagc.grammar.declarations import Inventory
from cagc.grammar.feature_rule import FeatureRule
from cagc.grammar.pcfg import Source
from cagc.grammar.symbols import SymbolPattern


@dataclass(frozen=True)
class Templates:
    """Holds the symbols that fill the templates, and the bar levels allowed from head to mother."""

    phrasal: tuple[SymbolPattern, ...] = ()
    lexical: tuple[SymbolPattern, ...] = ()
    bar_differences: tuple[int, ...] = (1,)


def implicit_rules(templates: Templates, inventory: Inventory) -> Iterator[FeatureRule]:
    """Yield each binary rule over the templates' symbols in which a daughter can be the head.

    The mother is phrasal, and each daughter is phrasal or lexical. Where both daughters can be the
    head, the right one is.
    """
    symbols = templates.phrasal + templates.lexical
    for mother in templates.phrasal:
        can_head = [(s, _can_head(s, mother, templates, inventory)) for s in symbols]
        for (left, left_can), (right, right_can) in product(can_head, repeat=2):
            if left_can or right_can:
                yield _headed_rule(mother, [left, right], int(right_can), inventory)


def _can_head(
    daughter: SymbolPattern, mother: SymbolPattern, templates: Templates, inventory: Inventory
) -> bool:
    """Say whether the daughter has the mother's family, a fitting bar level and agreeing values."""
    if daughter.is_tag:
        return False
    lower, upper = inventory.categories[daughter.name], inventory.categories[mother.name]
    shared = mother.values.keys() & daughter.values.keys()
    return (
        lower.family == upper.family
        and upper.bar - lower.bar in templates.bar_differences
        and all(mother.values[feature] & daughter.values[feature] for feature in shared)
    )


def _headed_rule(
    mother: SymbolPattern, daughters: list[SymbolPattern], head: int, inventory: Inventory
) -> FeatureRule:
    """Make an implicit rule with this head.

    The mother's default features become restrictions on the head, so that they still pass up from
    it.
    """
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
