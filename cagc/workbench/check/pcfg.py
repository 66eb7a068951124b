"""Check any PCFG for useless symbols, duplicate rules and unary cycles."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from cagc.grammar.feature_grammar import FeaturePCFG, category_in
from cagc.grammar.pcfg import PCFG
from cagc.grammar.useful_rules import productive_rules, reached_symbols, used_terminals
from cagc.support.errors import Problem
from cagc.workbench.check.feature_grammar import cut_off_categories, written_findings
from cagc.workbench.check.findings import Finding, FindingKind, GrammarCheck, cycles


def check_pcfg(grammar: PCFG, path: str = "") -> GrammarCheck:
    """Check the rules that have a probability above 0. Symbols pruned from all are ignored.

    The expansion of a .fcfg file is checked as it was written too.
    """
    grammar = grammar.keeping(grammar.probabilities > 0)
    names, parents = grammar.symbols, grammar.parents
    defined = set(parents.tolist())
    used = set(grammar.children[grammar.children < len(grammar.nonterminals)].tolist())
    productive = set(parents[productive_rules(grammar, grammar.probabilities > 0)].tolist())
    findings = list(written_findings(grammar.written)) if isinstance(grammar, FeaturePCFG) else []
    findings += (Finding(FindingKind.UNDEFINED, names[s]) for s in sorted(used - defined))
    findings += (Finding(FindingKind.UNPRODUCTIVE, names[s]) for s in sorted(defined - productive))
    findings += _unreachable(grammar)
    findings += _duplicates(grammar)
    is_unary = grammar.lengths == 1
    unary = zip(parents[is_unary].tolist(), grammar.only_children[is_unary].tolist(), strict=True)
    findings += (
        Finding(FindingKind.CYCLE, " -> ".join(names[s] for s in c)) for c in cycles(unary)
    )
    sizes = {
        "rules": len(grammar),
        "nonterminals": len(defined | used),
        "terminals": len(used_terminals(grammar)),
    }
    empty = Problem(f"the start symbol {grammar.start} derives no sentence", path)
    return GrammarCheck(sizes, tuple(findings), None if 0 in productive else empty)


def _unreachable(grammar: PCFG) -> Iterator[Finding]:
    """Yield the parents that the start symbol never leads to.

    A variant is no fault if the written rules that make it are reached through other variants.
    """
    is_reached = reached_symbols(grammar, grammar.probabilities > 0)[grammar.parents]
    is_excused = np.isin(grammar.source_ids, grammar.source_ids[is_reached])
    rules = np.flatnonzero(~(is_reached | (is_excused & (grammar.source_ids >= 0))))
    cut_off = cut_off_categories(grammar.written) if isinstance(grammar, FeaturePCFG) else set()
    for index in rules[np.unique(grammar.parents[rules], return_index=True)[1]]:
        rule = grammar.rule(index)
        if category_in(rule.parent) not in cut_off:
            line = grammar.sources[rule.source].line if rule.source >= 0 else 0
            yield Finding(FindingKind.UNREACHABLE, rule.parent, line=line)


def _duplicates(grammar: PCFG) -> Iterator[Finding]:
    """Yield the rules given more than once. Rules that differ in their heads are different."""
    names, children, offsets = grammar.symbols, grammar.children.tolist(), grammar.offsets.tolist()
    right_sides = (tuple(children[start:end]) for start, end in pairwise(offsets))
    rules = zip(grammar.parents.tolist(), right_sides, grammar.heads.tolist(), strict=True)
    for (parent, daughters, _), times in Counter(rules).items():
        if times > 1:
            text = f"{names[parent]} -> {' '.join(names[child] for child in daughters)}"
            yield Finding(FindingKind.DUPLICATE, text, f"given {times} times")
