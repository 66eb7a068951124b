"""Latent subcategories (Matsuzaki et al. 2005; Petrov et al. 2006), held as one more feature.

A split rule keeps its source and head, so a split grammar folds back like any other.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from cagc.grammar.pcfg import PCFG, Floats, Rule, Terminal
from cagc.grammar.symbols import category_of, features_of, symbol_name

_FEATURE = "latent"


def unsplit(symbol: str) -> str:
    """The symbol that this one was split from, in however many rounds."""
    features = features_of(symbol)
    if features.pop(_FEATURE, None) is None:
        return symbol
    return symbol_name(category_of(symbol), features.items())


def split_symbols(grammar: PCFG, counts: Floats, how_many: int, smoothing: float) -> PCFG:
    """An equivalent grammar in which each of the busiest symbols has two identical halves.

    Each half gets `smoothing` pseudocounts, shared out as its rules' probabilities are now, so
    that training moves the halves apart only as far as the corpus bears out.
    """
    halves = {name: _halves(name) for name in _busiest(grammar, counts, how_many)}

    def variants(symbol: str) -> tuple[str, ...]:
        return (symbol,) if isinstance(symbol, Terminal) else halves.get(symbol, (symbol,))

    def copies(rule: Rule) -> Iterator[Rule]:
        daughters = list(product(*map(variants, rule.children)))
        share = rule.probability / len(daughters)
        for parent, children in product(variants(rule.parent), daughters):
            yield Rule(parent, children, share, rule.head, rule.source, smoothing * share)

    rules = (copy for rule in grammar.rules() for copy in copies(rule))
    return _with_terminals(PCFG.from_rules(grammar.start, rules, grammar.sources), grammar)


def _with_terminals(grammar: PCFG, original: PCFG) -> PCFG:
    """Numbered as in `original`, so that encoded sentences serve both."""
    first = len(grammar.nonterminals)
    numbers = [*range(first), *(first + original.terminal_ids[t] for t in grammar.terminals)]
    children = np.array(numbers, np.int32)[grammar.children]
    return replace(grammar, terminals=original.terminals, children=children)


def _halves(symbol: str) -> tuple[str, ...]:
    features = features_of(symbol)
    path = features.get(_FEATURE, "")
    return tuple(
        symbol_name(category_of(symbol), (features | {_FEATURE: path + half}).items())
        for half in "ab"
    )


def _busiest(grammar: PCFG, counts: Floats, how_many: int) -> list[str]:
    """The symbols whose choice of rule costs the corpus most bits, as those have most to gain."""
    costs = -counts * np.log(np.maximum(grammar.probabilities, 1e-300))
    totals = np.bincount(grammar.parents, costs, len(grammar.nonterminals))
    totals[0] = 0  # the start symbol stays one
    order = np.argsort(-totals, kind="stable")[:how_many]
    return [grammar.nonterminals[symbol] for symbol in order if totals[symbol] > 0]
