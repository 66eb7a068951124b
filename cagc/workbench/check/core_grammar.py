"""Check a core grammar, and report in terms of its categories and rules as they were written."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from cagc.grammar.core import CoreGrammar
from cagc.grammar.expansion import (
    ExpansionOptions,
    ExpansionPlan,
    expand,
    expansion_problem,
    plan_expansion,
)
from cagc.grammar.feature_rule import FeatureRule
from cagc.grammar.pcfg import Source
from cagc.grammar.symbols import SymbolPattern, category_of, features_of
from cagc.grammar.variants import PackedRules
from cagc.support.errors import CagcError
from cagc.workbench.check.findings import Finding, FindingKind, GrammarCheck, cycles, lone_variables


@dataclass(frozen=True)
class ExpansionSizes:
    """The number of expanded rules: in all, without each feature, and by source rule.

    They are counted before duplicates are dropped, and the costliest come first.
    """

    total: int
    without_feature: tuple[tuple[str, int], ...]  # the total without each feature, if smaller
    by_rule: tuple[tuple[Source, int], ...]


def expansion_sizes(core: CoreGrammar) -> ExpansionSizes:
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
    return ExpansionSizes(plan.size, tuple(sorted(savings, key=lambda row: row[1])), tuple(by_rule))


def check_core(core: CoreGrammar) -> GrammarCheck:
    """Check a core grammar's categories, rules, variables and unary cycles.

    What can be built is decided by the written rules alone, since implicit ones would hide a gap.
    What can be reached is decided with the implicit rules too.
    """
    plan = plan_expansion(core, ExpansionOptions())
    written = plan_expansion(core, ExpansionOptions(implicit=False))
    problem = expansion_problem(core, plan)
    findings = list(_category_findings(core, written, plan))
    findings += _rule_findings(core, written, plan, {finding.subject for finding in findings})
    findings += _lone_variables(core)
    findings += _cycles(plan)
    kinds = Counter(rule.source.kind for rule in plan.rules)
    sizes = {
        "categories": len(core.inventory.categories),
        "features": len(core.inventory.features),
        **{f"{kind} rules": kinds[kind] for kind in ("explicit", "lexical", "implicit")},
    }
    if not problem:
        findings += _duplicates(core, plan)
        grammar = expand(core)
        sizes |= {"expanded symbols": len(grammar.nonterminals), "expanded rules": len(grammar)}
    return GrammarCheck(sizes, tuple(findings), problem)


def introduced_tags(core: CoreGrammar) -> set[str]:
    """Return the tags that are a daughter of some written or implicit rule."""
    daughters = (daughter for rule in core.rules for daughter in rule.daughters)
    return {symbol.name for symbol in (*daughters, *core.templates.lexical) if symbol.is_tag}


def reachable_categories(start: str, rules: Sequence[FeatureRule]) -> set[str]:
    """Return the categories that the rules reach from `start`, ignoring features."""
    reached = {start}
    while new := _daughter_categories(r for r in rules if r.mother.name in reached) - reached:
        reached |= new
    return reached


def _daughter_categories(rules: Iterable[FeatureRule]) -> set[str]:
    return {child.name for rule in rules for child in rule.daughters if not child.is_tag}


def _category_findings(
    core: CoreGrammar, written: ExpansionPlan, plan: ExpansionPlan
) -> Iterator[Finding]:
    """Yield the categories that are undefined, unproductive or unreachable."""
    defined = {rule.mother.name for rule in core.rules}
    used = {core.start.name} | _daughter_categories(core.rules)
    reached = reachable_categories(core.start.name, plan.rules)
    for name, line in core.category_lines.items():
        is_built = bool(plan.variants.fitting(SymbolPattern(name)))
        if name not in defined and (name in used or (name in reached and not is_built)):
            detail = "only implicit ones do" if is_built else "give it a rule or a lexicon entry"
            yield Finding(FindingKind.UNDEFINED, name, detail, line)
        elif name in defined and not written.variants.fitting(SymbolPattern(name)):
            detail = "each written rule for it needs something that cannot be built"
            yield Finding(FindingKind.UNPRODUCTIVE, name, detail, line)
        elif name not in reached:
            detail = "only unreachable rules use it" if name in used else "no rule uses it"
            yield Finding(FindingKind.UNREACHABLE, name, detail, line)


def _rule_findings(
    core: CoreGrammar, written: ExpansionPlan, plan: ExpansionPlan, faulty: set[str]
) -> Iterator[Finding]:
    """Yield the rules with no expansion, unless they use a category already found `faulty`."""
    unifying = {packed.rule for packed in written.variants.packed_rules}
    reached = {packed.rule for packed in plan.packed_rules}
    for index, rule in enumerate(core.rules):
        text, _, line = rule.source
        if any(p.name in faulty and not p.is_tag for p in (rule.mother, *rule.daughters)):
            continue
        if index not in unifying:
            yield Finding(
                FindingKind.NEVER_UNIFIES, text, _unification_failure(rule, written), line
            )
        elif index not in reached and plan.starts:
            detail = f"nothing asks for {rule.mother.name} with the features that this gives it"
            yield Finding(FindingKind.UNREACHABLE, text, detail, line)


def _unification_failure(rule: FeatureRule, plan: ExpansionPlan) -> str:
    """Explain why a rule never unifies."""
    possible: dict[str, list[tuple[str, set[str]]]] = defaultdict(list)
    for daughter in (daughter for daughter in rule.daughters if not daughter.is_tag):
        fitting = [features_of(plan.variants.names[v]) for v in plan.variants.fitting(daughter)]
        if not fitting:
            return f"nothing builds {SymbolPattern(daughter.name, daughter.values)}"
        for feature, variable in daughter.variables.items():
            possible[variable].append((daughter.name, {values[feature] for values in fitting}))
    for variable, uses in possible.items():
        if not set.intersection(*(values for _, values in uses)):
            sides = (f"{'|'.join(sorted(values))} on {name}" for name, values in uses)
            return f"?{variable} is always {', but '.join(sides)}"
    return "its variables have no values that fit all of their places at once"


def _lone_variables(core: CoreGrammar) -> Iterator[Finding]:
    """Yield the rules with a variable that occurs only once, on a daughter.

    That is most often a slip, whereas on a mother it leaves the feature free.
    """
    for rule in core.rules:
        patterns = (rule.mother, *rule.daughters)
        uses = Counter(variable for pattern in patterns for variable in pattern.variables.values())
        lone = [f"?{v}" for d in rule.daughters for v in d.variables.values() if uses[v] == 1]
        if lone:
            yield lone_variables(rule.source, lone)


def _duplicates(core: CoreGrammar, plan: ExpansionPlan) -> Iterator[Finding]:
    """Yield the rules whose every expansion other rules also make; of two equal ones, the later."""
    packed_rules: dict[int, list[PackedRules]] = defaultdict(list)
    for packed in plan.packed_rules:
        packed_rules[packed.rule].append(packed)
    makers: dict[tuple[int, ...], list[int]] = defaultdict(list)
    written = [index for index in range(len(core.rules)) if index in packed_rules]
    for index in written:
        for expansion in _expansions(packed_rules[index]):
            makers[expansion].append(index)
    redundant: dict[int, set[int]] = {}
    for index in reversed(written):
        others = [
            next((other for other in makers[e] if other != index and other not in redundant), -1)
            for e in _expansions(packed_rules[index])
        ]
        if -1 not in others:
            redundant[index] = set(others)
    for index in sorted(redundant):
        lines = sorted({core.rules[other].source.line for other in redundant[index]})
        noun = "lines" if len(lines) > 1 else "line"
        detail = f"adds nothing to {noun} {', '.join(map(str, lines))}"
        text, _, line = core.rules[index].source
        yield Finding(FindingKind.DUPLICATE, text, detail, line)


def _expansions(packed_rules: Sequence[PackedRules]) -> Iterator[tuple[int, ...]]:
    for packed in packed_rules:
        yield from product(packed.mothers, *packed.daughters)


def _cycles(plan: ExpansionPlan) -> Iterator[Finding]:
    """Yield the unary cycles, in terms of categories."""
    rules: dict[tuple[int, ...], int] = {}
    for packed in plan.packed_rules:
        if len(packed.daughters) == 1:
            rules |= dict.fromkeys(_expansions([packed]), packed.rule)
    findings = []
    for cycle in cycles((mother, daughter) for mother, daughter in rules):
        text = " -> ".join(category_of(plan.variants.names[variant]) for variant in cycle)
        line = plan.rules[rules[cycle[0], cycle[1]]].source.line
        findings.append(Finding(FindingKind.CYCLE, text, line=line))
    return iter(dict.fromkeys(findings))
