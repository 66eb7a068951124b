"""Indexes a grammar's rules by first child, and finds which tokens begin and follow each symbol.

Those lookahead tables only choose what the beam keeps. They never enter a probability.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cagc.chart.arrays import Floats, Ints, group_starts, ints
from cagc.chart.binarised import Binarised

Indices = NDArray[np.uint32]  # unsigned, so that the kernels test for no negative index
Table = NDArray[np.float32]  # the search spends much of its time reading these from memory

_MOST_TABLE_VALUES = 2**25
_DAMPING = 1 - 1e-9  # keeps the inverse finite where a recursion has no way out
_GENERATIONS, _MOST_NODES = 40, 200  # of the average tree, which may otherwise be infinite
_RARE = 1e-9  # every symbol counts this much, so that all that can follow it is known


class EarleyRules(NamedTuple):
    """A weighted grammar in the form that the Earley kernels read.

    Symbols are those of `Binarised`, then one for every terminal, and last the root. The last rule
    builds the root from an empty first child and the start symbol.
    """

    first_terminal: int
    single_ranges: Indices  # by child: where its rules with no other child start
    binary_ranges: Indices  # by first child: where its rules with a second child start
    parents: Indices  # by rule, like the next three
    rights: Indices
    weights: Floats
    numbers: Ints  # the user's, or -1 for a prefix's own rule
    classes: Ints  # by symbol
    children: Indices  # the nonterminals that are second children, those with most corners first
    corners: Table  # [that child's rank, symbol]: how often the symbol begins it, itself included
    firsts: Table  # [terminal, symbol]: the chance that the symbol begins with the terminal
    follows: Table  # [terminal, symbol]: that the terminal comes next; the last row is the end


def tables_fit(grammar: Binarised) -> bool:
    """Say whether a grammar's Earley tables would be of a reasonable size."""
    symbols = grammar.symbols + grammar.terminals
    return symbols * (grammar.nonterminals + grammar.terminals) <= _MOST_TABLE_VALUES


def earley_rules(grammar: Binarised, classes: Ints, weights: Floats) -> EarleyRules:
    """Build the Earley tables. `classes` go by the nonterminals as `grammar` numbers them."""
    root = grammar.symbols + grammar.terminals
    renamed = np.arange(grammar.symbols)
    beside = np.flatnonzero(grammar.terminal_symbols >= 0)
    renamed[grammar.terminal_symbols[beside]] = grammar.symbols + beside
    single = np.concatenate([grammar.unary_rules, grammar.lexical_rules])
    tokens = grammar.symbols + grammar.lexical_terminals
    numbers = np.concatenate([single, grammar.binary_rules, [-1]])
    parents = np.concatenate([grammar.parents[single], grammar.binary_parents, [root]])
    lefts = np.concatenate([grammar.unary_children, tokens, renamed[grammar.lefts], [root]])
    rights = np.concatenate([[-1] * len(single), renamed[grammar.rights], grammar.numbers[:1]])
    rights = rights.astype(np.int64)

    is_live = np.concatenate([weights[single] > 0, grammar.live_binary(weights > 0), [True]])
    size = root + 1
    keys = np.where(rights >= 0, lefts + size, lefts)  # rules with one child come first
    order = np.flatnonzero(is_live)[np.argsort(keys[is_live], kind="stable")]
    numbers, parents, lefts, rights = numbers[order], parents[order], lefts[order], rights[order]
    weights = np.append(weights, 1.0)[numbers]
    chances = weights / np.bincount(parents, weights, size)[parents]

    rules = _NormalisedRules(grammar, size, parents[:-1], lefts[:-1], rights[:-1], chances[:-1])
    corners = rules.corners()
    firsts = np.zeros((size, grammar.terminals))
    firsts[: grammar.nonterminals] = corners[:, grammar.symbols : root]
    firsts[grammar.symbols : root] = np.eye(grammar.terminals)
    children = np.flatnonzero(np.bincount(rights[rights >= 0])[: grammar.nonterminals])
    corners = corners[:, : grammar.symbols]
    children = children[np.argsort(-np.count_nonzero(corners, axis=1)[children], kind="stable")]
    ranges = group_starts(keys[order], 2 * size)
    return EarleyRules(
        first_terminal=grammar.symbols,
        single_ranges=_indices(ranges[: size + 1]),
        binary_ranges=_indices(ranges[size:]),
        parents=_indices(parents),
        rights=_indices(np.maximum(rights, 0)),
        weights=weights,
        numbers=ints(numbers),
        classes=ints(np.concatenate([classes, np.full(size - len(classes), -1)])),
        children=_indices(children),
        corners=_table(corners[children]),
        firsts=_table(firsts.T),
        follows=_table(rules.follows(firsts).T),
    )


class _NormalisedRules(NamedTuple):
    """Rules with one child or two. The chances of each parent's rules add up to 1."""

    grammar: Binarised
    size: int
    parents: np.ndarray
    lefts: np.ndarray
    rights: np.ndarray  # -1 where there is one child
    chances: Floats

    def corners(self) -> Floats:
        """Return by [nonterminal, symbol] the expected count of the symbol on the left edge."""
        count, own = self.grammar.nonterminals, self.parents < self.grammar.nonterminals
        inner = np.full(self.size, -1)
        inner[self.parents[~own]] = self.lefts[~own]
        steps = np.zeros((count, self.size))
        parents, lefts, chances = self.parents[own], self.lefts[own], self.chances[own]
        while len(parents):  # through a prefix to what begins it
            np.add.at(steps, (parents, lefts), chances)
            deeper = inner[lefts] >= 0
            parents, lefts, chances = parents[deeper], inner[lefts[deeper]], chances[deeper]
        closure = _closure(steps[:, :count].T, np.eye(count)).T
        return np.hstack([closure, closure @ steps[:, count:]])

    def follows(self, firsts: Floats) -> Floats:
        """Return by [symbol, terminal] the chance that the terminal comes next, on average."""
        count, start, size = self.grammar.nonterminals, self.grammar.numbers[0], self.size
        binary = self.rights >= 0
        lasts = np.where(binary, self.rights, self.lefts)
        nodes: np.ndarray = np.zeros(size)
        for _ in range(_GENERATIONS):
            nodes = nodes / max(nodes.sum() / _MOST_NODES, 1.0)
            nodes += _RARE
            nodes[start] += 1
            uses = nodes[self.parents] * self.chances
            nodes = np.bincount(lasts, uses, size)
            nodes += np.bincount(self.lefts[binary], uses[binary], size)
        neighbours, columns = np.unique(self.rights[binary], return_inverse=True)
        beside = np.zeros((size, len(neighbours)))
        np.add.at(beside, (self.lefts[binary], columns), uses[binary])
        follows = np.hstack([beside @ firsts[neighbours], np.zeros((size, 1))])
        follows[[start, -1], -1] = 1.0
        # What follows a phrase follows its last child, which is never a prefix.
        nested = lasts < count
        steps = np.zeros((count, self.grammar.symbols))
        np.add.at(steps, (lasts[nested], self.parents[nested]), self.chances[nested])
        follows[:count] += steps[:, count:] @ follows[count : self.grammar.symbols]
        follows[:count] = _closure(steps[:, :count], follows[:count])
        totals = follows.sum(axis=1, keepdims=True)
        return follows / np.where(totals > 0, totals, 1.0)


def _closure(steps: Floats, values: Floats) -> np.ndarray:
    """Multiply `values` by the sum of all powers of a matrix whose columns add up to at most 1.

    Elimination then swaps no rows and nothing cancels, so what should be zero is exactly that.
    """
    return np.linalg.solve(np.eye(len(steps)) - _DAMPING * steps, values)


def _table(values: Floats) -> Table:
    """Round the values to 32 bits, but none to zero, which would rule an analysis out."""
    table = values.astype(np.float32, order="C")
    return np.maximum(table, np.finfo(np.float32).tiny, out=table, where=values > 0)


def _indices(values: ArrayLike) -> Indices:
    return np.array(values, np.uint32)
