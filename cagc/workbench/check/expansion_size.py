"""Measure how much each feature and each rule adds to a core grammar's expansion."""

from contextlib import suppress
from dataclasses import dataclass

from cagc.grammar.core import CoreGrammar
from cagc.grammar.expansion import ExpansionOptions, plan_expansion
from cagc.grammar.pcfg import Source
from cagc.support.errors import CagcError


@dataclass(frozen=True)
class Costs:
    """The number of expanded rules: in all, without each feature, and by source rule.

    They are counted before duplicates are dropped, and the costliest come first.
    """

    total: int
    without_feature: tuple[tuple[str, int], ...]  # the total without each feature, if smaller
    by_rule: tuple[tuple[Source, int], ...]


def expansion_costs(core: CoreGrammar) -> Costs:
    """Measure how much each feature and each rule adds to the grammar's expansion."""
    plan = plan_expansion(core, ExpansionOptions())
    savings = []
    for feature in core.inventory.features:
        # With a feature's constraints gone, more may unify than the rule limit allows.
        with suppress(CagcError):
            size = plan_expansion(core, ExpansionOptions(without_features=(feature,))).size
            if size < plan.size:
                savings.append((feature, size))
    by_rule = ((plan.rules[index].source, size) for index, size in plan.sizes().most_common())
    return Costs(plan.size, tuple(sorted(savings, key=lambda row: row[1])), tuple(by_rule))
