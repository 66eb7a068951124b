"""Reading derivations off a filled Viterbi chart.

The chart keeps no back pointers for binary rules. The ways to build a node are worked out again
from its children's cells, for just the nodes that a derivation visits.
"""

from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints, group_starts, ints
from cagc.chart.cky.buffers import Chart
from cagc.chart.cky.cells import Cells, list_splits
from cagc.chart.cky.child_pairs import NO, YES
from cagc.chart.cky.rule_tables import Layout, Tables
from cagc.chart.jit.decorators import helper, kernel
from cagc.chart.jit.struct_views import view

# A node is a row (entry, cell, end). A way is a row (rule, left node, right node), where the rule
# is -1 under a prefix and an entry is -1 where there is no such child.
NODE, WAY = 3, 7


class RulesByParent(NamedTuple):
    first: Ints  # by symbol
    rules: Ints  # the user's numbers
    lefts: Ints
    rights: Ints
    log_weights: Floats
    single_rules: Ints  # the user's number for each unary or lexical rule of the tables


class Ways(NamedTuple):
    """The ways to build one node. Their scores leave out the node's own guide factor."""

    rows: Ints
    scores: Floats
    left_entries: Ints  # by symbol; -1 between uses
    right_entries: Ints


def index_by_parent(layout: Layout) -> RulesByParent:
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


def allocate_ways(tables: Tables, index: RulesByParent, longest: int) -> Ways:
    size = longest * int(np.diff(index.first).max()) + len(tables.parents)
    absent = np.full(len(tables.slots), -1, np.int32)
    return Ways(np.empty((size, WAY), np.int32), np.empty(size), absent, absent.copy())


@kernel
def list_ways(
    tables: Tables,
    index: RulesByParent,
    tokens: Ints,
    cells: Cells,
    chart: Chart,
    ways: Ways,
    entry: int,
    cell: int,
    end: int,
) -> tuple[int, int]:
    """`_list_ways`, all of them."""
    given = (view(tables), view(index), tokens, view(cells), view(chart), view(ways))
    return _list_ways(*given, entry, cell, end, YES)


@helper
def _list_ways(
    tables: Tables,
    index: RulesByParent,
    tokens: Ints,
    cells: Cells,
    chart: Chart,
    ways: Ways,
    entry: int,
    cell: int,
    end: int,
    wants_all: bool,
) -> tuple[int, int]:
    """List the ways to build a node. Returns how many there are, and which is the best."""
    symbol, count = chart.symbols[entry], 0
    may_branch = wants_all or chart.unary_children[entry] < 0
    for split in range(list_splits(cells, cell, end) if may_branch else 0):
        left, right = cells.lefts[split], cells.rights[split]
        _index_cell(chart, left, ways.left_entries, YES)
        _index_cell(chart, right, ways.right_entries, YES)
        for rule in range(index.first[symbol], index.first[symbol + 1]):
            first = ways.left_entries[index.lefts[rule]]
            second = ways.right_entries[index.rights[rule]]
            if (first | second) >= 0:
                score = chart.insides[first] + chart.insides[second]
                way = (index.rules[rule], first, left, cells.starts[right], second, right, end)
                count = _add_way(ways, count, score + index.log_weights[rule], *way)
        _index_cell(chart, left, ways.left_entries, NO)
        _index_cell(chart, right, ways.right_entries, NO)
    if cell == cells.columns[end]:
        token = tokens[end - 1]
        for rule in range(tables.lexical_rules[token], tables.lexical_rules[token + 1]):
            if tables.parents[rule] == symbol:
                score = tables.weights[rule + tables.skip]
                count = _add_way(ways, count, score, index.single_rules[rule], -1, 0, 0, -1, 0, 0)
    # The inside pass chose between unary chains, so that none loops. The best way keeps to that.
    candidates, chosen_child = (0, count), chart.unary_children[entry]
    for below in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        child, before = chart.symbols[below], count
        if child < tables.nonterminals:
            for rule in range(tables.unary_rules[child], tables.unary_rules[child + 1]):
                if tables.parents[rule] == symbol:
                    score = chart.insides[below] + tables.weights[rule + tables.skip]
                    own = index.single_rules[rule]
                    count = _add_way(ways, count, score, own, below, cell, end, -1, 0, 0)
        if child == chosen_child:
            candidates = (before, count)
    best = candidates[0]
    for candidate in range(candidates[0], candidates[1]):
        if ways.scores[candidate] > ways.scores[best]:
            best = candidate
    return count, best


@helper
def _index_cell(chart: Chart, cell: int, entries: Ints, present: bool) -> None:
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        entries[chart.symbols[entry]] = entry if present else -1


@helper
def _add_way(ways: Ways, count: int, score: float, *row: int) -> int:
    ways.scores[count] = score
    ways.rows[count, 0] = row[0]
    ways.rows[count, 1], ways.rows[count, 2], ways.rows[count, 3] = row[1], row[2], row[3]
    ways.rows[count, 4], ways.rows[count, 5], ways.rows[count, 6] = row[4], row[5], row[6]
    return count + 1


@kernel
def trace_best(
    tables: Tables,
    index: RulesByParent,
    tokens: Ints,
    cells: Cells,
    chart: Chart,
    ways: Ways,
    stack: Ints,
    found: Ints,
) -> int:
    """Write the best derivation of the node `stack[0]` in pre-order, as rules, starts and ends.

    Returns how many rules it has, which may be more than `found` has room for.
    """
    given = (view(tables), view(index), tokens, view(cells), view(chart), view(ways))
    count, waiting = 0, 1
    while waiting:
        waiting -= 1
        entry, cell, end = stack[waiting, 0], stack[waiting, 1], stack[waiting, 2]
        if tables.nonterminals <= chart.symbols[entry] < tables.first_prefix:
            continue
        _, best = _list_ways(*given, entry, cell, end, NO)
        if ways.rows[best, 0] >= 0:
            if count < found.shape[1]:
                found[0, count], found[1, count] = ways.rows[best, 0], cells.starts[cell]
                found[2, count] = end
            count += 1
        for child in (1 + NODE, 1):
            if ways.rows[best, child] >= 0:
                for field in range(NODE):
                    stack[waiting, field] = ways.rows[best, child + field]
                waiting += 1
    return count
