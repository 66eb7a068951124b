"""Where the size of a core grammar's expansion comes from."""

from contextlib import suppress
from dataclasses import dataclass

from cagc.grammar.core import CoreGrammar
from cagc.grammar.expansion import ExpansionOptions, plan_expansion
from cagc.grammar.pcfg import Source
from cagc.support.errors import CagcError


@dataclass(frozen=True)
class Costs:
    """Expansions are counted before duplicates are dropped. The costliest come first."""

    total: int
    without_feature: tuple[tuple[str, int], ...]  # only the features whose loss would save some
    by_rule: tuple[tuple[Source, int], ...]


def expansion_costs(core: CoreGrammar) -> Costs:
    plan = plan_expansion(core, ExpansionOptions())
    savings = []
    for feature in core.inventory.features:
        # With a feature's constraints gone, more may unify than the rule limit allows.
        with suppress(CagcError):
            size = plan_expansion(core, ExpansionOptions(without_features=(feature,))).size
            savings += [(feature, size)] if size < plan.size else []
    by_rule = ((plan.rules[index].source, size) for index, size in plan.sizes().most_common())
    return Costs(plan.size, tuple(sorted(savings, key=lambda row: row[1])), tuple(by_rule))
