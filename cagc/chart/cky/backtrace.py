"""Kernels that read derivations off a filled Viterbi chart.

An edge is one way to build a node: a rule with its children. The chart keeps no back pointers for
binary rules, so a node's edges are worked out again from its children's cells, for just the nodes
that a derivation visits.
"""

from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints, group_starts, ints
from cagc.chart.cky.buffers import CkyChart
from cagc.chart.cky.cells import Cells, list_splits
from cagc.chart.cky.child_pairs import FALSE, TRUE
from cagc.chart.cky.rule_tables import RuleLayout, RuleTables
from cagc.chart.jit import helper, kernel
from cagc.chart.jit.simd import view

# A node is a row (entry, cell, end). An edge is a row (rule, left node, right node), where the rule
# is -1 under a prefix and an entry is -1 where there is no such child.
NODE, EDGE = 3, 7


class RulesByParent(NamedTuple):
    """The live binary rules, sorted by parent."""

    first: Ints  # by symbol
    rules: Ints  # the user's numbers
    lefts: Ints
    rights: Ints
    log_weights: Floats
    single_rules: Ints  # the user's number for each unary or lexical rule of the tables


class Hyperedges(NamedTuple):
    """The edges that build one node. Their scores leave out the node's own guide factor."""

    rows: Ints
    scores: Floats
    left_entries: Ints  # by symbol; -1 between uses
    right_entries: Ints


def index_by_parent(layout: RuleLayout) -> RulesByParent:
    """Sort a layout's live binary rules by parent."""
    grammar = layout.grammar
    binary = layout.binary[np.argsort(grammar.binary_parents[layout.binary], kind="stable")]
    rules = grammar.binary_rules[binary]
    return RulesByParent(
        group_starts(grammar.binary_parents[binary], grammar.symbols),
        ints(rules),
        ints(grammar.lefts[binary]),
        ints(grammar.rights[binary]),
        np.log(np.where(rules >= 0, layout.weights[rules], 1.0)),
        layout.single_rules,
    )


def allocate_edges(tables: RuleTables, index: RulesByParent, longest: int) -> Hyperedges:
    """Allocate room for the edges of any node in a sentence of up to `longest` tokens."""
    size = longest * int(np.diff(index.first).max()) + len(tables.parents)
    absent = np.full(len(tables.slots), -1, np.int32)
    return Hyperedges(np.empty((size, EDGE), np.int32), np.empty(size), absent, absent.copy())


@kernel
def list_edges(
    tables: RuleTables,
    index: RulesByParent,
    tokens: Ints,
    cells: Cells,
    chart: CkyChart,
    edges: Hyperedges,
    entry: int,
    cell: int,
    end: int,
) -> tuple[int, int]:
    """Put all of a node's edges in `edges`. Return how many there are, and which is the best."""
    given = (view(tables), view(index), tokens, view(cells), view(chart), view(edges))
    return _list_edges(*given, entry, cell, end, TRUE)


@helper
def _list_edges(
    tables: RuleTables,
    index: RulesByParent,
    tokens: Ints,
    cells: Cells,
    chart: CkyChart,
    edges: Hyperedges,
    entry: int,
    cell: int,
    end: int,
    wants_all: bool,
) -> tuple[int, int]:
    """Do as `list_edges`, but unless `wants_all`, skip binary edges that lost to a unary one."""
    symbol, count = chart.symbols[entry], 0
    may_branch = wants_all or chart.unary_children[entry] < 0
    for split in range(list_splits(cells, cell, end) if may_branch else 0):
        left, right = cells.lefts[split], cells.rights[split]
        _index_cell(chart, left, edges.left_entries, TRUE)
        _index_cell(chart, right, edges.right_entries, TRUE)
        for rule in range(index.first[symbol], index.first[symbol + 1]):
            first = edges.left_entries[index.lefts[rule]]
            second = edges.right_entries[index.rights[rule]]
            if (first | second) >= 0:
                score = chart.insides[first] + chart.insides[second]
                edge = (index.rules[rule], first, left, cells.starts[right], second, right, end)
                count = _add_edge(edges, count, score + index.log_weights[rule], *edge)
        _index_cell(chart, left, edges.left_entries, FALSE)
        _index_cell(chart, right, edges.right_entries, FALSE)
    if cell == cells.columns[end]:
        token = tokens[end - 1]
        for rule in range(tables.lexical_rules[token], tables.lexical_rules[token + 1]):
            if tables.parents[rule] == symbol:
                score = tables.weights[rule + tables.skip]
                count = _add_edge(edges, count, score, index.single_rules[rule], -1, 0, 0, -1, 0, 0)
    # The inside pass chose between unary chains, so that none loops. The best edge keeps to that.
    candidates, chosen_child = (0, count), chart.unary_children[entry]
    for below in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        child, before = chart.symbols[below], count
        if child < tables.nonterminals:
            for rule in range(tables.unary_rules[child], tables.unary_rules[child + 1]):
                if tables.parents[rule] == symbol:
                    score = chart.insides[below] + tables.weights[rule + tables.skip]
                    own = index.single_rules[rule]
                    count = _add_edge(edges, count, score, own, below, cell, end, -1, 0, 0)
        if child == chosen_child:
            candidates = (before, count)
    best = candidates[0]
    for candidate in range(candidates[0], candidates[1]):
        if edges.scores[candidate] > edges.scores[best]:
            best = candidate
    return count, best


@helper
def _index_cell(chart: CkyChart, cell: int, entries: Ints, present: bool) -> None:
    """Record by symbol in `entries` where a cell's entries are, or erase that record."""
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        entries[chart.symbols[entry]] = entry if present else -1


@helper
def _add_edge(edges: Hyperedges, count: int, score: float, *row: int) -> int:
    edges.scores[count] = score
    edges.rows[count, 0] = row[0]
    edges.rows[count, 1], edges.rows[count, 2], edges.rows[count, 3] = row[1], row[2], row[3]
    edges.rows[count, 4], edges.rows[count, 5], edges.rows[count, 6] = row[4], row[5], row[6]
    return count + 1


@kernel
def trace_best(
    tables: RuleTables,
    index: RulesByParent,
    tokens: Ints,
    cells: Cells,
    chart: CkyChart,
    edges: Hyperedges,
    stack: Ints,
    found: Ints,
) -> int:
    """Write the best derivation of the node `stack[0]` into `found`, in pre-order.

    `found` is [3, room]: rules, starts and ends. The result is the number of rules, which may be
    more than there is room for.
    """
    given = (view(tables), view(index), tokens, view(cells), view(chart), view(edges))
    count, waiting = 0, 1
    while waiting:
        waiting -= 1
        entry, cell, end = stack[waiting, 0], stack[waiting, 1], stack[waiting, 2]
        if tables.nonterminals <= chart.symbols[entry] < tables.first_prefix:
            continue
        _, best = _list_edges(*given, entry, cell, end, FALSE)
        if edges.rows[best, 0] >= 0:
            if count < found.shape[1]:
                found[0, count], found[1, count] = edges.rows[best, 0], cells.starts[cell]
                found[2, count] = end
            count += 1
        for child in (1 + NODE, 1):
            if edges.rows[best, child] >= 0:
                for field in range(NODE):
                    stack[waiting, field] = edges.rows[best, child + field]
                waiting += 1
    return count
