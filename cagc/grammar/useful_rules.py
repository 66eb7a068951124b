"""Find the rules and terminals of a PCFG that can take part in deriving a sentence."""

import numpy as np
from numpy.typing import NDArray

from cagc.grammar.pcfg import PCFG

Mask = NDArray[np.bool_]


def useful_rules(grammar: PCFG, allowed: Mask) -> Mask:
    """Mark the allowed rules whose daughters all derive tokens and whose parent can be reached."""
    productive = np.arange(len(grammar.symbols)) >= len(grammar.nonterminals)
    complete = np.zeros(len(grammar), np.bool_)
    while True:
        lacking = np.bincount(grammar.owners, ~productive[grammar.children], len(grammar))
        grown = allowed & (lacking == 0)
        if (grown == complete).all():
            return complete & _reached(grammar, complete)[grammar.parents]
        complete = grown
        productive[grammar.parents[complete]] = True


def reachable_terminals(grammar: PCFG) -> frozenset[str]:
    """Return the terminals that the start symbol leads to, by rules of nonzero probability."""
    reached = _reached(grammar, grammar.probabilities > 0)[len(grammar.nonterminals) :]
    return frozenset(grammar.terminals[index] for index in np.flatnonzero(reached))


def used_terminals(grammar: PCFG) -> set[str]:
    """Return the terminals in any rule of nonzero probability, whether it can be reached or not."""
    live = np.repeat(grammar.probabilities > 0, np.diff(grammar.offsets))
    numbers = np.unique(grammar.children[live]) - len(grammar.nonterminals)
    return {grammar.terminals[number] for number in numbers[numbers >= 0]}


def rules_with(grammar: PCFG, terminals: frozenset[str]) -> Mask:
    """Mark the rules that have one of these terminals as a child."""
    marked = [False] * len(grammar.nonterminals) + [t in terminals for t in grammar.terminals]
    return np.bincount(grammar.owners, np.array(marked)[grammar.children], len(grammar)) > 0


def _reached(grammar: PCFG, allowed: Mask) -> Mask:
    """Mark the symbols that the start symbol leads to by the allowed rules."""
    owners = grammar.owners
    reached = np.zeros(len(grammar.symbols), np.bool_)
    reached[0], size = True, 0
    while reached.sum() > size:
        size = reached.sum()
        reached[grammar.children[(allowed & reached[grammar.parents])[owners]]] = True
    return reached
