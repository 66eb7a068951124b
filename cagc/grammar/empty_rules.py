"""Rewrite a PCFG without its empty rules, so that each non-empty sentence keeps its probability."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import product
from math import prod

import numpy as np

from cagc.grammar.pcfg import PCFG, Floats, Rule, Terminal
from cagc.grammar.symbols import new_root
from cagc.support.errors import CagcError, Problem
from cagc.support.limits import GRAMMAR_RULES

_PLAIN_ROUNDS = 100
_NEWTON_ROUNDS = 100
_TOLERANCE = 1e-15
_LEAST_SCALE = 1e-12

# One way to rewrite a daughter: what is left of it, and the probability of that.
_Choice = tuple[tuple[str, ...], float]


def without_empty_rules(grammar: PCFG, path: str = "") -> PCFG:
    """Return the grammar with each daughter that can be empty both kept and left out.

    A symbol's new rules are conditional on its not being empty. The start symbol's are not, so
    they sum to 1 less the probability of the empty sentence.
    """
    rules, start = list(grammar.rules()), grammar.start
    empty = _empty_probabilities(rules)
    only_empty = empty.keys() - _leading_to_tokens(rules, empty.keys())
    if start in only_empty or (start not in empty and not grammar.lengths.any()):
        raise CagcError(Problem(f"the start symbol '{start}' derives no words", path))
    scale = {symbol: max(1 - share, _LEAST_SCALE) for symbol, share in empty.items()}
    if start in empty and 0 in grammar.children:
        start = new_root(grammar.nonterminals)
        rules.insert(0, Rule(start, (grammar.start,)))
    scale[start] = 1.0

    def choices(child: str) -> Iterator[_Choice]:
        can_be_empty = not isinstance(child, Terminal) and child in empty
        if not (can_be_empty and child in only_empty):
            yield (child,), scale[child] if can_be_empty else 1.0
        if can_be_empty:
            yield (), empty[child]

    ways = [
        (rule, [list(choices(child)) for child in rule.children])
        for rule in rules
        if rule.children and rule.parent not in only_empty
    ]
    size = sum(prod(map(len, daughters)) for _, daughters in ways)
    GRAMMAR_RULES.check(size, f"the grammar without its empty rules, at {size:,} rules,", path)
    rewritten = (
        rule._replace(
            children=children,
            probability=rule.probability * prod(p for _, p in way) / scale.get(rule.parent, 1.0),
        )
        for rule, daughters in ways
        for way in product(*daughters)
        if (children := tuple(child for left, _ in way for child in left))
    )
    return PCFG.from_rules(start, _added_up(rewritten), grammar.sources)


def _added_up(rules: Iterable[Rule]) -> Iterable[Rule]:
    """Merge the rules that have the same symbols, adding their probabilities."""
    merged: dict[object, Rule] = {}
    for rule in rules:
        earlier = merged.get(rule.key, rule._replace(probability=0.0))
        total = min(earlier.probability + rule.probability, 1.0)  # rounding may pass 1
        merged[rule.key] = earlier._replace(probability=total)
    return merged.values()


def _leading_to_tokens(rules: Sequence[Rule], nullable: Set[str]) -> set[str]:
    """Return the symbols that lead to a terminal, or to some other symbol that is never empty."""
    found: set[str] = set()
    while new := {
        rule.parent
        for rule in rules
        if rule.probability and rule.parent not in found
        if any(isinstance(c, Terminal) or c in found or c not in nullable for c in rule.children)
    }:
        found |= new
    return found


def _empty_probabilities(rules: Sequence[Rule]) -> Mapping[str, float]:
    """Return the probability that each symbol derives nothing, where that is above 0.

    These are the least solution of one polynomial equation a symbol. Plain iteration solves most
    grammars; Newton's method finishes those where it is slow (Etessami & Yannakakis 2009).
    """
    rules = [r for r in rules if r.probability and Terminal not in map(type, r.children)]
    numbers: dict[str, int] = {}
    while new := [
        r.parent for r in rules if r.parent not in numbers and numbers.keys() >= set(r.children)
    ]:
        for name in new:
            numbers.setdefault(name, len(numbers))
    terms = [
        (numbers[rule.parent], rule.probability, [numbers[child] for child in rule.children])
        for rule in rules
        if numbers.keys() >= set(rule.children)
    ]
    values: Floats = np.zeros(len(numbers))
    for done in range(_PLAIN_ROUNDS + _NEWTON_ROUNDS):
        step: Floats = -values
        for parent, probability, children in terms:
            step[parent] += probability * values[children].prod()
        if (np.abs(step) <= _TOLERANCE * values).all():
            break
        if done >= _PLAIN_ROUNDS:
            slopes = np.eye(len(numbers))
            for parent, probability, children in terms:
                for at, child in enumerate(children):
                    slopes[parent, child] -= probability * np.delete(values[children], at).prod()
            step = np.linalg.lstsq(slopes, step)[0].astype(np.float64)
        values = np.minimum(values + step, 1.0)
    return dict(zip(numbers, values.tolist(), strict=True))
