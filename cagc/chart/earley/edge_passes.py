"""Computes counts, posteriors and the best derivation, by passes over an Earley chart's edges."""

import math

from cagc.chart.arrays import Floats, Ints
from cagc.chart.earley.buffers import (
    EDGES,
    END,
    LEFT,
    NODES,
    PARENT,
    RIGHT,
    RULE,
    START,
    SYMBOL,
    EarleyChart,
)
from cagc.chart.earley.rule_tables import EarleyRules
from cagc.chart.jit import interpretable_kernel


@interpretable_kernel
def add_outsides(
    rules: EarleyRules, chart: EarleyChart, outsides: Floats, counts: Floats, posteriors: Floats
) -> None:
    """Pass the root's outside down the edges, and add to `counts` and `posteriors`.

    `counts` go by the tables' rules, and `posteriors` by [start, end, class]. Either may be empty.
    """
    nodes, edges, insides = chart.nodes, chart.edges, chart.insides
    for edge in range(chart.sizes[EDGES] - 1, -1, -1):
        left, rule, right = edges[edge, LEFT], edges[edge, RULE], edges[edge, RIGHT]
        outside = outsides[edges[edge, PARENT]] * rules.weights[rule]
        outsides[left] += outside * insides[right]
        outsides[right] += outside * insides[left]
        if len(counts):
            counts[rule] += outside * insides[left] * insides[right]
    for node in range(1, chart.sizes[NODES] if len(posteriors) else 0):
        start, end, label = nodes[node, START], nodes[node, END], rules.classes[nodes[node, SYMBOL]]
        if outsides[node] and label >= 0:
            posteriors[start, end, label] += insides[node] * outsides[node]


@interpretable_kernel
def trace_best(
    rules: EarleyRules, chart: EarleyChart, root: int, scores: Floats, work: Ints, found: Ints
) -> int:
    """Write the best derivation in pre-order, as rules, starts and ends, and return its size.

    `scores` are zeros by node. `work` is two rows of -1 by node: its best edge, and a stack.
    """
    nodes, edges = chart.nodes, chart.edges
    for edge in range(chart.sizes[EDGES]):
        parent, score = edges[edge, PARENT], math.log(rules.weights[edges[edge, RULE]])
        score += scores[edges[edge, LEFT]] + scores[edges[edge, RIGHT]]
        if work[0, parent] < 0 or score > scores[parent]:
            scores[parent], work[0, parent] = score, edge
    count, depth, work[1, 0] = 0, 1, root
    while depth:
        depth -= 1
        node = work[1, depth]
        best = work[0, node]
        if best >= 0:
            work[1, depth], work[1, depth + 1] = edges[best, RIGHT], edges[best, LEFT]
            depth += 2
            if rules.numbers[edges[best, RULE]] >= 0:
                found[0, count] = rules.numbers[edges[best, RULE]]
                found[1, count], found[2, count] = nodes[node, START], nodes[node, END]
                count += 1
    return count
