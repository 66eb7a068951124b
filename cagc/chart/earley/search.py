"""Earley's algorithm, with a beam on forward probabilities (Stolcke 1995).

    forward[A -> B . C, i, k] = expected[i, A] * weight * inside[B, i, k]
    expected[k, D]            = sum over items at k that wait for C of forward * corners[C, D]
    inside[A, i, j]          += weight * inside[B, i, k] * inside[C, k, j], for each A -> B C

An item is a rule whose first child has been found. Its forward probability covers all the tokens so
far. Times the chance that its second child begins with the next token, it can be compared with any
other item that waits there, whatever their spans. Those with less than the share `beam` of the
total are dropped, so time is about linear in the sentence's length. With a beam of 0 nothing is
scaled, and it matters only which forward probabilities are zero.

A token may be any of several weighted terminals. Each is then a node, and the chances that look
ahead are summed over them.

This is the fastest inside algorithm for sparse grammars on text without brackets. The edges that
survive are listed, each after those below it, for `edge_passes`.
"""

import math

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.earley.buffers import (
    CANDIDATES,
    CHILD,
    EDGES,
    END,
    ITEMS,
    LEFT,
    NEXT,
    NODES,
    NONE,
    ORIGIN,
    PARENT,
    RESULT,
    RIGHT,
    RULE,
    SORTED,
    START,
    SYMBOL,
    EarleyChart,
    Index,
)
from cagc.chart.earley.lattice import Lattice
from cagc.chart.earley.rule_tables import EarleyRules, Indices, Table
from cagc.chart.jit import helper, in_python, interpretable_kernel


@interpretable_kernel
def search(
    rules: EarleyRules, lattice: Lattice, beam: float, room: int, chart: EarleyChart
) -> tuple[int, float]:
    """Fill the chart for one sentence. Return the root node, or 0, and its log probability.

    The search gives up when the chart's four sizes add up to `room`.
    """
    sizes, nodes, insides = chart.sizes, chart.nodes, chart.insides
    sizes[NODES], sizes[EDGES], sizes[ITEMS], sizes[CANDIDATES] = 1, 0, 0, 1
    nodes[NONE, START], insides[NONE], chart.candidate_forwards[0] = 0, 1.0, 1.0
    chart.candidates[0, LEFT], chart.candidates[0, RULE] = NONE, len(rules.parents) - 1
    length = len(lattice.starts) - 1
    _look_ahead(rules, lattice, chart, 0)
    root, scale, total = 0, 0, chart.firsts[rules.rights[-1]]
    for position in range(length):
        if not 1e-200 < total < 1e200:
            return 0, -math.inf
        _sort_items(rules, chart, position, beam * total)
        _predict(rules, chart, position, beam)
        end = position + 1
        _look_ahead(rules, lattice, chart, end)
        exponent = math.floor(math.log2(total)) if beam else 0
        scale += exponent
        arc = int(lattice.starts[position])
        # The total is not known until the end. What is known of it so far prunes less.
        total, best_estimate = 0.0, 0.0
        for start in range(position, -1, -1):
            while arc < lattice.starts[end] or chart.lowest[start]:
                if sizes[NODES] + sizes[EDGES] + sizes[ITEMS] + sizes[CANDIDATES] >= room:
                    return 0, -math.inf
                if arc < lattice.starts[end]:  # the terminals come before all that they build
                    terminal = np.uint32(rules.first_terminal + lattice.terminals[arc])
                    node = _new_node(chart, terminal, np.uint32(position), np.uint32(end))
                    insides[node] = lattice.weights[arc] * 2.0**-exponent
                    arc += 1
                else:
                    node = chart.lowest[start]
                    chart.lowest[start] = nodes[node, NEXT]
                    chart.open_nodes[start, nodes[node, SYMBOL]] = NONE
                floor = beam * (total if total > best_estimate else best_estimate)
                estimate = _complete(rules, chart, node, floor)
                best_estimate = estimate if estimate > best_estimate else best_estimate
                if end < length:
                    total += _begin_rules(rules, chart, node, floor)
                elif nodes[node, SYMBOL] == len(rules.classes) - 1:
                    root = int(node)
    if not root:
        return 0, -math.inf
    return root, math.log(insides[root]) + scale * math.log(2.0)


@helper
def _look_ahead(rules: EarleyRules, lattice: Lattice, chart: EarleyChart, position: int) -> None:
    """Fill `firsts` and `follows` for the token at a position, or for the sentence's end."""
    if position == len(lattice.starts) - 1:
        _mix_row(chart.follows, False, rules.follows, len(rules.firsts), 1.0)
        return
    first, end = lattice.starts[position], lattice.starts[position + 1]
    for arc in range(first, end):
        terminal, weight = lattice.terminals[arc], lattice.weights[arc]
        _mix_row(chart.firsts, arc > first, rules.firsts, terminal, weight)
        _mix_row(chart.follows, arc > first, rules.follows, terminal, weight)


@helper
def _sort_items(rules: EarleyRules, chart: EarleyChart, position: int, floor: float) -> None:
    """Make items of the candidates within the beam, sorted by the child that they wait for.

    Four short loops are quicker than two, in which each store would wait long for its address.
    """
    candidates, forwards, waiting = chart.candidates, chart.candidate_forwards, chart.waiting
    count, first, dropped = chart.sizes[CANDIDATES], chart.sizes[ITEMS], len(rules.classes)
    for candidate in range(count):
        child = rules.rights[candidates[candidate, RULE]]
        is_kept = forwards[candidate] * chart.firsts[child] > floor
        candidates[candidate, CHILD] = child if is_kept else dropped
    _clear_row(waiting, position)
    for candidate in range(count):
        waiting[position, candidates[candidate, CHILD]] += 1
    _accumulate_row(waiting, position, first)
    for candidate in range(count):
        item = waiting[position, candidates[candidate, CHILD]] - 1
        waiting[position, candidates[candidate, CHILD]] = item
        candidates[item - first, SORTED] = candidate
    items, end = chart.items, waiting[position, dropped]
    for place in range(first, end):
        source = candidates[place - first, SORTED]
        left, rule = candidates[source, LEFT], candidates[source, RULE]
        items[place, LEFT], items[place, RULE] = left, rule
        items[place, ORIGIN], items[place, RESULT] = chart.nodes[left, START], rules.parents[rule]
        chart.forwards[place] = forwards[source]
    chart.sizes[ITEMS], chart.sizes[CANDIDATES] = end, 0


@helper
def _predict(rules: EarleyRules, chart: EarleyChart, position: int, beam: float) -> None:
    """Fill `expected` for a position, from the left corners of the children that items wait for.

    The children with most corners come first.
    """
    expected, waiting = chart.expected, chart.waiting
    chart.lowest[position] = NONE
    _clear_row(expected, position)
    _clear_row(chart.open_nodes, position)
    for rank in range(len(rules.children)):
        child = rules.children[rank]
        first, end = waiting[position, child], waiting[position, child + 1]
        if first < end and (beam or not expected[position, child]):
            forward = 0.0 if beam else 1.0
            for item in range(first, end if beam else first):
                forward += chart.forwards[item]
            _add_corners(rules, rank, forward, expected, position)


@helper
def _complete(rules: EarleyRules, chart: EarleyChart, node: int, floor: float) -> float:
    """Make the edges whose last child is this node, if their estimates are above `floor`.

    An edge's estimate is its forward probability times the chance of the next token after it. The
    result is the greatest of them.
    """
    nodes, items, best_estimate = chart.nodes, chart.items, 0.0
    symbol, start, inside = nodes[node, SYMBOL], nodes[node, START], chart.insides[node]
    for item in range(chart.waiting[start, symbol], chart.waiting[start, symbol + 1]):
        result = items[item, RESULT]
        estimate = chart.forwards[item] * inside * chart.follows[result]
        if estimate > floor:
            best_estimate = estimate if estimate > best_estimate else best_estimate
            left, rule = items[item, LEFT], items[item, RULE]
            _add_edge(rules, chart, left, rule, node, result, items[item, ORIGIN])
    for single in range(rules.single_ranges[symbol], rules.single_ranges[symbol + 1]):
        result = rules.parents[single]
        estimate = chart.expected[start, result] * rules.weights[single] * inside
        estimate *= chart.follows[result]
        if estimate > floor:
            best_estimate = estimate if estimate > best_estimate else best_estimate
            _add_edge(rules, chart, NONE, np.uint32(single), node, result, start)
    return best_estimate


@helper
def _add_edge(
    rules: EarleyRules,
    chart: EarleyChart,
    left: Index,
    rule: Index,
    right: int,
    symbol: int,
    start: int,
) -> None:
    parent, edges, edge = chart.open_nodes[start, symbol], chart.edges, chart.sizes[EDGES]
    if not parent:
        parent = _add_node(chart, symbol, start, chart.nodes[right, END])
    chart.insides[parent] += rules.weights[rule] * chart.insides[left] * chart.insides[right]
    edges[edge, LEFT], edges[edge, RULE] = left, rule
    edges[edge, RIGHT], edges[edge, PARENT] = right, parent
    chart.sizes[EDGES] = edge + 1


@helper
def _begin_rules(rules: EarleyRules, chart: EarleyChart, node: int, floor: float) -> float:
    """List the candidates whose first child is this node, and return their part of the total."""
    symbol, start = chart.nodes[node, SYMBOL], chart.nodes[node, START]
    inside, total, count = chart.insides[node], 0.0, int(chart.sizes[CANDIDATES])
    for rule in range(rules.binary_ranges[symbol], rules.binary_ranges[symbol + 1]):
        forward = chart.expected[start, rules.parents[rule]] * rules.weights[rule] * inside
        share = forward * chart.firsts[rules.rights[rule]]
        total += share
        if share > floor:
            chart.candidates[count, LEFT], chart.candidates[count, RULE] = node, rule
            chart.candidate_forwards[count] = forward
            count += 1
    chart.sizes[CANDIDATES] = count
    return total


@helper
def _new_node(chart: EarleyChart, symbol: Index, start: Index, end: Index) -> int:
    nodes, node = chart.nodes, chart.sizes[NODES]
    chart.sizes[NODES] += 1
    nodes[node, SYMBOL], nodes[node, START], nodes[node, END] = symbol, start, end
    return node


@helper
def _add_node(chart: EarleyChart, symbol: Index, start: Index, end: Index) -> int:
    """Add a node to its span's list, which is in the order of symbols, and return its number.

    So unary children are used before their parents. Each turn of a unary cycle makes new nodes,
    until they fall out of the beam.
    """
    nodes, node = chart.nodes, _new_node(chart, symbol, start, end)
    before, after = NONE, chart.lowest[start]
    while after and nodes[after, SYMBOL] < symbol:
        before, after = after, nodes[after, NEXT]
    nodes[node, NEXT] = after
    if before:
        nodes[before, NEXT] = node
    else:
        chart.lowest[start] = node
    chart.insides[node], chart.open_nodes[start, symbol] = 0.0, node
    return node


@helper
def _mix_row(mixed: Floats, adds: bool, table: Table, row: int, weight: float) -> None:
    """Put a weighted row of a table into `mixed`, or add it to what is there."""
    for column in range(table.shape[1]):
        mixed[column] = (mixed[column] if adds else 0.0) + weight * table[row, column]


@in_python(_mix_row)
def _mix_row_with_numpy(mixed: Floats, adds: bool, table: Table, row: int, weight: float) -> None:
    own = np.asarray(mixed)[: table.shape[1]]
    own[:] = (own if adds else 0.0) + weight * np.asarray(table)[row].astype(np.float64)


@helper
def _clear_row(table: Floats | Indices, row: int) -> None:
    for column in range(table.shape[1]):
        table[row, column] = 0


@in_python(_clear_row)
def _clear_row_with_numpy(table: Floats | Indices, row: int) -> None:
    np.asarray(table)[row] = 0


@helper
def _accumulate_row(table: Indices, row: int, total: int) -> None:
    """Replace a row by its running sum, from `total` on."""
    for column in range(table.shape[1]):
        total += table[row, column]
        table[row, column] = total


@in_python(_accumulate_row)
def _accumulate_row_with_numpy(table: Indices, row: int, total: int) -> None:
    counts = np.asarray(table)[row]
    counts[:] = total + counts.cumsum()


@helper
def _add_corners(rules: EarleyRules, rank: int, factor: float, table: Floats, row: int) -> None:
    """Add `factor` times the expected count of each of a child's left corners to a row.

    Many counts are zero, but a loop over them all is the quicker, since it is vectorised.
    """
    for symbol in range(rules.corners.shape[1]):
        table[row, symbol] += factor * rules.corners[rank, symbol]


@in_python(_add_corners)
def _add_corners_with_numpy(
    rules: EarleyRules, rank: int, factor: float, table: Floats, row: int
) -> None:
    corners = np.asarray(rules.corners)[rank].astype(np.float64)
    np.asarray(table)[row, : len(corners)] += factor * corners
