"""Expand a core grammar and its implicit rules into a PCFG (Shih & Young, 3.4)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, product
from math import isclose

import numpy as np
from pydantic import Field, model_validator

from cagc.grammar.core import CoreGrammar
from cagc.grammar.feature_rule import FeatureRule
from cagc.grammar.implicit import implicit_rules
from cagc.grammar.pcfg import PCFG, Floats, Ints, Source, Terminal
from cagc.grammar.symbols import SymbolPattern, new_root
from cagc.grammar.variants import PackedRules, Variants
from cagc.support import limits
from cagc.support.errors import CagcError, Problem, did_you_mean
from cagc.support.yaml import Schema


class Priors(Schema):
    """Holds the shares of a parent's initial probability for its explicit and implicit rules."""

    explicit: float = Field(default=0.9, ge=0, le=1)
    implicit: float = Field(default=0.1, ge=0, le=1)

    @model_validator(mode="after")
    def _sum_to_one(self) -> "Priors":
        if not isclose(total := self.explicit + self.implicit, 1, abs_tol=1e-6):
            raise ValueError(
                f"the priors must sum to 1, but explicit {self.explicit:g} "
                f"and implicit {self.implicit:g} make {total:g}"
            )
        return self


class ExpansionOptions(Schema):
    """Says whether to add implicit rules, which features to leave out, and the priors."""

    implicit: bool = True
    without_features: tuple[str, ...] = ()
    priors: Priors = Field(default_factory=Priors)


@dataclass(frozen=True)
class ExpansionPlan:
    """Holds an expansion in packed form, so that its rules can be counted without listing them."""

    rules: tuple[FeatureRule, ...]
    variants: Variants
    starts: list[int]
    packed_rules: list[PackedRules]  # only those that the start symbol reaches

    @property
    def size(self) -> int:
        """Count the expanded rules, before duplicates are dropped."""
        return sum(packed.size for packed in self.packed_rules)

    def sizes(self) -> Counter[int]:
        """Count the expanded rules of each feature rule, by its index in `rules`."""
        sizes: Counter[int] = Counter()
        for packed in self.packed_rules:
            sizes[packed.rule] += packed.size
        return sizes


def plan_expansion(core: CoreGrammar, options: ExpansionOptions) -> ExpansionPlan:
    """Work out which expanded rules the start symbol reaches, without listing them."""
    features = core.inventory.features
    causes = [
        f"there is no feature '{name}' to leave out{did_you_mean(name, features)}"
        for name in options.without_features
        if name not in features
    ]
    if causes:
        raise CagcError(*(Problem(cause, core.path) for cause in causes))
    rules = core.rules
    if options.implicit:
        rules += tuple(implicit_rules(core.templates, core.inventory))
    variants = Variants(rules, core.inventory, options.without_features, core.path)
    starts = variants.fitting(core.start)
    return ExpansionPlan(rules, variants, starts, variants.reachable(starts))


def expansion_problem(core: CoreGrammar, plan: ExpansionPlan) -> Problem | None:
    """Return why the plan cannot become a grammar (no sentence, or too many rules), or None."""
    if not plan.starts:
        cause = f"the start category {core.start} derives no sentence"
        return Problem(cause, core.path, core.start_line)
    if plan.size > limits.GRAMMAR_RULES.value:
        index, size = plan.sizes().most_common(1)[0]
        source = plan.rules[index].source
        cause = limits.GRAMMAR_RULES.cause(f"the expansion, at {plan.size:,} rules,")
        return Problem(f"{cause}. '{source.text}' alone makes {size:,}", core.path, source.line)
    return None


def expand(core: CoreGrammar, options: ExpansionOptions | None = None) -> PCFG:
    """Expand a core grammar into a PCFG, with a symbol for each combination of feature values.

    The PCFG's `sources` lists every written and implicit rule, even those left with no expansion.
    """
    options = options or ExpansionOptions()
    plan = plan_expansion(core, options)
    if problem := expansion_problem(core, plan):
        raise CagcError(problem)
    names, packed_rules = list(plan.variants.names), plan.packed_rules
    sources, heads = [rule.source for rule in plan.rules], [rule.head for rule in plan.rules]
    start = plan.starts[0]
    if names[start] != core.start.name:
        start, name = len(names), new_root(core.inventory.categories)
        names.append(name)
        packed_rules = [PackedRules(len(sources), [start], (plan.starts,)), *packed_rules]
        text = core.inventory.write(SymbolPattern(core.start.name, core.start.values))
        sources.append(Source(f"{name} -> {text}", "explicit", core.start_line))
        heads.append(0)
    return _assemble(start, names, packed_rules, sources, heads, options.priors)


def _distinct_rules(packed_rules: Sequence[PackedRules]) -> dict[int, dict[tuple[int, ...], int]]:
    """Map each mother to its sequences of daughters, and each of those to its source.

    Of equal rules the first is kept, and explicit ones come first.
    """
    rules: dict[int, dict[tuple[int, ...], int]] = {}
    for source, mothers, daughters in packed_rules:
        for mother in mothers:
            of_mother = rules.setdefault(mother, {})
            for children in product(*daughters):
                of_mother.setdefault(children, source)
    return rules


def _assemble(
    start: int,
    names: Sequence[str],
    packed_rules: Sequence[PackedRules],
    sources: Sequence[Source],
    heads: Sequence[int],
    priors: Priors,
) -> PCFG:
    """List the packed rules as a PCFG, with its symbols renumbered in sorted order."""
    rules = _distinct_rules(packed_rules)
    mothers = sorted(rules, key=lambda mother: (mother != start, names[mother]))

    def right_sides() -> Iterator[tuple[int, ...]]:
        return chain.from_iterable(rules[mother] for mother in mothers)

    children = np.fromiter(chain.from_iterable(right_sides()), np.int32)
    used = np.flatnonzero(np.bincount(children)).tolist()
    tags = sorted((s for s in used if isinstance(names[s], Terminal)), key=names.__getitem__)
    numbers = np.zeros(len(names), np.int32)
    numbers[mothers + tags] = np.arange(len(mothers) + len(tags))
    parents = np.repeat(numbers[mothers], [len(rules[mother]) for mother in mothers])
    source_ids = np.fromiter(chain.from_iterable(rules[m].values() for m in mothers), np.int32)
    implicit = np.array([source.kind == "implicit" for source in sources], np.int32)[source_ids]
    return PCFG(
        nonterminals=tuple(names[mother] for mother in mothers),
        terminals=tuple(str(names[tag]) for tag in tags),
        parents=parents,
        offsets=np.cumsum([0, *map(len, right_sides())], dtype=np.int32),
        children=numbers[children],
        probabilities=_prior_probabilities(parents, implicit, priors),
        heads=np.array(heads, np.int32)[source_ids],
        source_ids=source_ids,
        pseudocounts=np.full(len(parents), np.nan),
        sources=tuple(sources),
    )


def _prior_probabilities(parents: Ints, implicit: Ints, priors: Priors) -> Floats:
    """Return each rule's initial probability.

    Among a parent's rules, each kind shares its prior evenly; a parent with one kind only shares 1.
    """
    counts = np.zeros((parents.max() + 1, 2))
    np.add.at(counts, (parents, implicit), 1)
    shares = np.array([priors.explicit, priors.implicit]) / (priors.explicit + priors.implicit)
    return np.where(counts[parents].all(axis=1), shares[implicit], 1) / counts[parents, implicit]
