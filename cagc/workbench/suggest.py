"""The implicit rules that training relied on, written so that a core grammar can take them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cagc.grammar.latent import unsplit
from cagc.grammar.notation import WrittenSymbol, parse_rule
from cagc.grammar.pcfg import PCFG, Floats
from cagc.grammar.symbols import Pattern, category_of, features_of
from cagc.workbench.usage import RuleUsage

# A value is written on a daughter that nearly always had it, unless most of its category does.
_NEARLY_ALWAYS = 0.9
_USUAL = 0.6
_LEAST_COUNT = 0.5

Shares = dict[str, dict[str, float]]  # feature -> value -> share


@dataclass(frozen=True)
class Suggestion:
    rule: str
    count: float
    examples: tuple[str, ...]


def suggest_rules(grammar: PCFG, counts: Floats, usage: Sequence[RuleUsage]) -> list[Suggestion]:
    """Most used first. `usage` is that of `rule_usage`, for the same grammar and counts."""
    lengths = np.diff(grammar.offsets)
    uses = np.bincount(grammar.children, np.repeat(counts, lengths), len(grammar.symbols))
    by_category: dict[str, dict[str, float]] = defaultdict(dict)
    for name, count in zip(grammar.nonterminals, uses.tolist(), strict=False):
        by_category[category_of(name)][name] = count
    usual = {category: _shares(symbols) for category, symbols in by_category.items()}
    suggestions = []
    for index, row in enumerate(usage):
        if row.source.kind != "implicit" or row.count < _LEAST_COUNT:
            continue
        mother, (daughters,) = parse_rule(row.source.text)
        seen: list[dict[str, float]] = [defaultdict(float) for _ in daughters]
        for rule in np.flatnonzero(grammar.source_ids == index).tolist():
            for symbols, child in zip(seen, grammar.rule(rule).children, strict=True):
                symbols[child] += counts[rule]
        written = (
            _narrowed(daughter, _shares(symbols), usual.get(daughter.name.text, {}))
            for daughter, symbols in zip(daughters, seen, strict=True)
        )
        text = f"{mother.text} -> {' '.join(written)}"
        suggestions.append(Suggestion(text, row.count, row.examples))
    return sorted(suggestions, key=lambda suggestion: -suggestion.count)


def _shares(symbols: dict[str, float]) -> Shares:
    total = sum(symbols.values()) or 1
    shares: Shares = defaultdict(lambda: defaultdict(float))
    for name, count in symbols.items():
        for feature, value in features_of(unsplit(name)).items():
            shares[feature][value] += count / total
    return shares


def _narrowed(daughter: WrittenSymbol, here: Shares, usual: Shares) -> str:
    telling = {
        feature: frozenset([value])
        for feature, shares in here.items()
        for value, share in shares.items()
        if share >= _NEARLY_ALWAYS and usual[feature][value] < _USUAL
    }
    if not telling:
        return daughter.text
    pattern = Pattern(daughter.name.text, {**daughter.pattern().values, **telling})
    return f"{pattern}{'*' * daughter.is_head}"
