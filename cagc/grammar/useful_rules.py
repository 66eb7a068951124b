"""Find the rules and terminals of a PCFG that can take part in deriving a sentence."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from cagc.grammar.pcfg import PCFG

Mask = NDArray[np.bool_]
Symbol = TypeVar("Symbol")


def useful_rules(grammar: PCFG, allowed: Mask) -> Mask:
    """Mark the allowed rules whose daughters all derive tokens and whose parent can be reached."""
    productive = productive_rules(grammar, allowed)
    return productive & reached_symbols(grammar, productive)[grammar.parents]


def productive_rules(grammar: PCFG, allowed: Mask) -> Mask:
    """Mark the allowed rules whose daughters all derive tokens."""
    productive = np.arange(len(grammar.symbols)) >= len(grammar.nonterminals)
    complete, owners = np.zeros(len(grammar), np.bool_), grammar.owners
    while True:
        lacking = np.bincount(owners, ~productive[grammar.children], len(grammar))
        grown = allowed & (lacking == 0)
        if (grown == complete).all():
            return complete
        complete = grown
        productive[grammar.parents[complete]] = True


def reachable_terminals(grammar: PCFG) -> frozenset[str]:
    """Return the terminals that the start symbol leads to, by rules of nonzero probability."""
    reached = reached_symbols(grammar, grammar.probabilities > 0)[len(grammar.nonterminals) :]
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


def reached_symbols(grammar: PCFG, allowed: Mask) -> Mask:
    """Mark the symbols that the start symbol leads to by the allowed rules."""
    owners = grammar.owners
    reached = np.zeros(len(grammar.symbols), np.bool_)
    reached[0], size = True, 0
    while reached.sum() > size:
        size = reached.sum()
        reached[grammar.children[(allowed & reached[grammar.parents])[owners]]] = True
    return reached


def reached_from(
    starts: Iterable[Symbol], daughters: Mapping[Symbol, Iterable[Symbol]]
) -> set[Symbol]:
    """Return the `starts`, and every symbol that they lead to by way of each one's `daughters`."""
    found: set[Symbol] = set()
    frontier = set(starts)
    while frontier:
        found |= frontier
        frontier = {child for parent in frontier for child in daughters.get(parent, ())} - found
    return found
