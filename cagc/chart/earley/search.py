"""Earley's algorithm, with a beam on forward probabilities (Stolcke 1995).

An item is a rule whose first child has been found. Its forward probability covers all that the
sentence has said so far. Times the chance that its second child begins with the next token, it
can be compared with any other item that waits there, whatever their spans. Those with less than
the share `beam` of the total are dropped, so time is about linear in the sentence's length.
With a beam of 0 nothing is scaled, and it matters only which forward probabilities are zero.

The edges that survive are listed, each after those below it, for the passes in `edges.py`.
"""

import math

import numpy as np

from cagc.chart.arrays import Ints
from cagc.chart.earley.buffers import (
    CANDIDATES,
    CHILD,
    EDGES,
    END,
    FROM,
    ITEMS,
    LEFT,
    MAKES,
    NEXT,
    NODES,
    NONE,
    PARENT,
    RIGHT,
    RULE,
    SORTED,
    START,
    SYMBOL,
    Index,
    Thicket,
)
from cagc.chart.earley.lookahead import Lookahead
from cagc.chart.earley.rows import accumulate, add_corners, clear
from cagc.chart.jit.decorators import helper, plain_kernel


@plain_kernel
def search(
    rules: Lookahead, tokens: Ints, beam: float, room: int, thicket: Thicket
) -> tuple[int, float]:
    """The root of the derivations that survive, or 0, and the log of their probability.

    It gives up when its four sizes add up to `room`.
    """
    sizes, nodes, insides = thicket.sizes, thicket.nodes, thicket.insides
    sizes[NODES], sizes[EDGES], sizes[ITEMS], sizes[CANDIDATES] = 1, 0, 0, 1
    nodes[NONE, START], insides[NONE], thicket.candidate_forwards[0] = 0, 1.0, 1.0
    thicket.candidates[0, LEFT], thicket.candidates[0, RULE] = NONE, len(rules.parents) - 1
    root, scale, total = 0, 0, rules.firsts[tokens[0], rules.rights[-1]]
    for position in range(len(tokens)):
        if not 1e-200 < total < 1e200:
            return 0, -math.inf
        _file_items(rules, thicket, position, tokens[position], beam * total)
        _predict(rules, thicket, position, beam)
        end = position + 1
        following = tokens[end] if end < len(tokens) else len(rules.firsts)
        exponent = math.floor(math.log2(total)) if beam else 0
        scale += exponent
        token = np.uint32(rules.first_terminal + tokens[position])
        insides[_add_node(thicket, token, np.uint32(position), np.uint32(end))] = 2.0**-exponent
        # The total is not known until the end. What is known of it so far prunes less.
        total, surest = 0.0, 0.0
        for start in range(position, -1, -1):
            while thicket.lowest[start]:
                if sizes[NODES] + sizes[EDGES] + sizes[ITEMS] + sizes[CANDIDATES] >= room:
                    return 0, -math.inf
                node = thicket.lowest[start]
                thicket.lowest[start] = nodes[node, NEXT]
                thicket.growing[start, nodes[node, SYMBOL]] = NONE
                floor = beam * (total if total > surest else surest)
                promise = _complete(rules, thicket, node, following, floor)
                surest = promise if promise > surest else surest
                if end < len(tokens):
                    total += _begin_rules(rules, thicket, node, following, floor)
                elif nodes[node, SYMBOL] == len(rules.classes) - 1:
                    root = int(node)
    if not root:
        return 0, -math.inf
    return root, math.log(insides[root]) + scale * math.log(2.0)


@helper
def _file_items(
    rules: Lookahead, thicket: Thicket, position: int, token: int, floor: float
) -> None:
    """Sort the candidates that are in the beam by the child they wait for.

    Four short loops are quicker than two, in which each store would wait long for its address.
    """
    candidates, forwards, waiting = thicket.candidates, thicket.candidate_forwards, thicket.waiting
    count, first, dropped = thicket.sizes[CANDIDATES], thicket.sizes[ITEMS], len(rules.classes)
    for candidate in range(count):
        child = rules.rights[candidates[candidate, RULE]]
        is_kept = forwards[candidate] * rules.firsts[token, child] > floor
        candidates[candidate, CHILD] = child if is_kept else dropped
    clear(waiting, position)
    for candidate in range(count):
        waiting[position, candidates[candidate, CHILD]] += 1
    accumulate(waiting, position, first)
    for candidate in range(count):
        item = waiting[position, candidates[candidate, CHILD]] - 1
        waiting[position, candidates[candidate, CHILD]] = item
        candidates[item - first, SORTED] = candidate
    items, end = thicket.items, waiting[position, dropped]
    for place in range(first, end):
        source = candidates[place - first, SORTED]
        left, rule = candidates[source, LEFT], candidates[source, RULE]
        items[place, LEFT], items[place, RULE] = left, rule
        items[place, FROM], items[place, MAKES] = thicket.nodes[left, START], rules.parents[rule]
        thicket.forwards[place] = forwards[source]
    thicket.sizes[ITEMS], thicket.sizes[CANDIDATES] = end, 0


@helper
def _predict(rules: Lookahead, thicket: Thicket, position: int, beam: float) -> None:
    """Expect the corners of the wanted children. Those with most corners come first."""
    expected, waiting = thicket.expected, thicket.waiting
    thicket.lowest[position] = NONE
    clear(expected, position)
    clear(thicket.growing, position)
    for rank in range(len(rules.children)):
        child = rules.children[rank]
        first, end = waiting[position, child], waiting[position, child + 1]
        if first < end and (beam or not expected[position, child]):
            forward = 0.0 if beam else 1.0
            for item in range(first, end if beam else first):
                forward += thicket.forwards[item]
            add_corners(rules, child, forward, expected, position)


@helper
def _complete(rules: Lookahead, thicket: Thicket, node: int, following: int, floor: float) -> float:
    """Make the edges whose last child is this node. Returns the most that one of them promises."""
    nodes, items, surest = thicket.nodes, thicket.items, 0.0
    symbol, start, inside = nodes[node, SYMBOL], nodes[node, START], thicket.insides[node]
    for item in range(thicket.waiting[start, symbol], thicket.waiting[start, symbol + 1]):
        makes = items[item, MAKES]
        promise = thicket.forwards[item] * inside * rules.follows[following, makes]
        if promise > floor:
            surest = promise if promise > surest else surest
            left, rule = items[item, LEFT], items[item, RULE]
            _add_edge(rules, thicket, left, rule, node, makes, items[item, FROM])
    for single in range(rules.single_ranges[symbol], rules.single_ranges[symbol + 1]):
        makes = rules.parents[single]
        promise = thicket.expected[start, makes] * rules.weights[single] * inside
        promise *= rules.follows[following, makes]
        if promise > floor:
            surest = promise if promise > surest else surest
            _add_edge(rules, thicket, NONE, np.uint32(single), node, makes, start)
    return surest


@helper
def _add_edge(
    rules: Lookahead,
    thicket: Thicket,
    left: Index,
    rule: Index,
    right: int,
    symbol: int,
    start: int,
) -> None:
    parent, edges, edge = thicket.growing[start, symbol], thicket.edges, thicket.sizes[EDGES]
    if not parent:
        parent = _add_node(thicket, symbol, start, thicket.nodes[right, END])
    thicket.insides[parent] += rules.weights[rule] * thicket.insides[left] * thicket.insides[right]
    edges[edge, LEFT], edges[edge, RULE] = left, rule
    edges[edge, RIGHT], edges[edge, PARENT] = right, parent
    thicket.sizes[EDGES] = edge + 1


@helper
def _begin_rules(
    rules: Lookahead, thicket: Thicket, node: int, following: int, floor: float
) -> float:
    """List the candidates whose first child is this node. Returns their part of the total."""
    symbol, start = thicket.nodes[node, SYMBOL], thicket.nodes[node, START]
    inside, total, count = thicket.insides[node], 0.0, int(thicket.sizes[CANDIDATES])
    ranges = rules.binary_ranges
    for index in range(ranges[following, symbol], ranges[following, symbol + 1]):
        rule = rules.fitting[index]
        forward = thicket.expected[start, rules.parents[rule]] * rules.weights[rule] * inside
        share = forward * rules.firsts[following, rules.rights[rule]]
        total += share
        if share > floor:
            thicket.candidates[count, LEFT], thicket.candidates[count, RULE] = node, rule
            thicket.candidate_forwards[count] = forward
            count += 1
    thicket.sizes[CANDIDATES] = count
    return total


@helper
def _add_node(thicket: Thicket, symbol: Index, start: Index, end: Index) -> int:
    """Nodes are used in the order of their symbols, so unary children come before parents.

    Each turn of a unary cycle makes new nodes, until they fall out of the beam.
    """
    nodes, node = thicket.nodes, thicket.sizes[NODES]
    thicket.sizes[NODES] += 1
    before, after = NONE, thicket.lowest[start]
    while after and nodes[after, SYMBOL] < symbol:
        before, after = after, nodes[after, NEXT]
    nodes[node, SYMBOL], nodes[node, NEXT] = symbol, after
    nodes[node, START], nodes[node, END] = start, end
    if before:
        nodes[before, NEXT] = node
    else:
        thicket.lowest[start] = node
    thicket.insides[node], thicket.growing[start, symbol] = 0.0, node
    return node
