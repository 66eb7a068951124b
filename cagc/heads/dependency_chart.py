"""This module runs inside-outside and Viterbi over projective dependencies (Eisner 1996).

It takes O(n^3) time, and its values are logarithms. On either side of a head h:

    arcs[h, d]    h, its dependents up to the last one d, and the half of d that faces h
    halves[h, e]  h and one or more whole dependents, which reach to the token e

A tree fits the brackets when some binary tree with these heads crosses none of them. That holds
just when the phrase of each dependent covers every bracket that has it but not its head, and stays
within every bracket that has both. Each edge of the phrase can be tested by itself.
"""

import math
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.jit import helper, kernel
from cagc.heads.rule_set import LEFT, RIGHT
from cagc.heads.step_weights import StepValues


class _DependencyChart(NamedTuple):
    """Holds one sentence's chart, its log weights and the limits that its brackets set."""

    arcs: Floats
    halves: Floats
    logs: StepValues
    must_reach: Ints  # [side, head, dependent]: how far the dependent's phrase must go from it
    may_reach: Ints  # [head, dependent]: how far it may go, away from the head
    terms: Floats  # [token]: scratch space for the terms of one sum


@kernel
def analyse_dependencies(
    weights: StepValues, brackets: Ints, best: bool, uses: StepValues
) -> float:
    """Return the log weight of all trees, or of the `best` one. `brackets` is [bracket, 2].

    Unless `uses` is empty, it receives the expected steps, or those of the best tree.
    """
    length = len(weights.roots)
    chart = _DependencyChart(
        np.empty((length, length)),
        np.empty((length, length)),
        StepValues(np.log(weights.roots), np.log(weights.arcs), np.log(weights.closings)),
        np.zeros((2, length, length), np.int32),
        np.full((length, length), length, np.int32),
        np.empty(length),
    )
    for bracket in range(len(brackets)):
        _constrain(chart, brackets[bracket, 0], brackets[bracket, 1])
    for width in range(1, length):
        for left in range(length - width):
            for head, end in ((left, left + width), (left + width, left)):
                chart.arcs[head, end] = _total(chart.terms[: _arc_terms(chart, head, end)], best)
                chart.halves[head, end] = _total(chart.terms[: _half_terms(chart, head, end)], best)
    total = _total(chart.terms[: _root_terms(chart)], best)
    if len(uses.roots) and total > -np.inf:
        _outside(chart, total, best, uses, np.zeros((length, length)), np.zeros((length, length)))
    return total


@helper
def _constrain(chart: _DependencyChart, start: int, end: int) -> None:
    """Tighten `must_reach` and `may_reach` for one bracket."""
    for head in range(len(chart.terms)):
        must, may = chart.must_reach[:, head], chart.may_reach[head]
        for dependent in range(start, end):
            to_left, to_right = dependent - start, end - 1 - dependent
            if start <= head < end:
                may[dependent] = min(may[dependent], to_left if dependent < head else to_right)
            else:
                must[LEFT, dependent] = max(must[LEFT, dependent], to_left)
                must[RIGHT, dependent] = max(must[RIGHT, dependent], to_right)


@helper
def _direction(head: int, end: int) -> tuple[int, int]:
    """Return the side of `head` on which `end` lies, and a step of one token towards it."""
    return (LEFT, -1) if end < head else (RIGHT, 1)


@helper
def _closed(chart: _DependencyChart, head: int, side: int, end: int) -> float:
    """Return the log weight of one side of a head that reaches `end` and takes no more."""
    if end == head:
        return chart.logs.closings[2 * side, head]
    return chart.logs.closings[2 * side + 1, head] + chart.halves[head, end]


@helper
def _arc_terms(chart: _DependencyChart, head: int, dependent: int) -> int:
    """Write the terms of `arcs[head, dependent]` into `chart.terms`, and return their number.

    They are indexed by how many tokens the head's earlier dependents cover.
    """
    side, step = _direction(head, dependent)
    room = abs(dependent - head) - chart.must_reach[1 - side, head, dependent]
    terms = chart.terms[: max(room, 0)]
    for taken in range(len(terms)):
        edge = head + step * taken
        if taken:
            earlier = chart.halves[head, edge] + chart.logs.arcs[0, dependent, head]
        else:
            earlier = chart.logs.arcs[1, dependent, head]
        terms[taken] = earlier + _closed(chart, dependent, 1 - side, edge + step)
    return len(terms)


@helper
def _half_terms(chart: _DependencyChart, head: int, end: int) -> int:
    """Write the terms of `halves[head, end]` into `chart.terms`, and return their number.

    They are indexed by how far the last dependent is from `end`.
    """
    side, step = _direction(head, end)
    terms = chart.terms[: abs(end - head)]
    for reach in range(len(terms)):
        last = end - step * reach
        if chart.must_reach[side, head, last] <= reach <= chart.may_reach[head, last]:
            terms[reach] = chart.arcs[head, last] + _closed(chart, last, side, end)
        else:
            terms[reach] = -np.inf
    return len(terms)


@helper
def _root_terms(chart: _DependencyChart) -> int:
    """Write the sentence's log weight with each root into `chart.terms`; return their number."""
    terms = chart.terms
    for root in range(len(terms)):
        sides = _closed(chart, root, LEFT, 0) + _closed(chart, root, RIGHT, len(terms) - 1)
        terms[root] = chart.logs.roots[root] + sides
    return len(terms)


@helper
def _total(terms: Floats, best: bool) -> float:
    """Return the log of the terms' summed exponentials or, with `best`, the largest term."""
    largest = -np.inf
    for term in terms:
        largest = max(largest, term)
    if best or largest == -np.inf:
        return largest
    total = 0.0
    for term in terms:
        if term > largest - 40:  # a smaller one would be lost in rounding
            total += math.exp(term - largest)
    return largest + math.log(total)


@helper
def _share_out(terms: Floats, total: float, amount: float, best: bool) -> None:
    """Turn each term into its part of `amount`. With `best`, the first largest gets it all."""
    for index in range(len(terms)):
        if not best:
            terms[index] = amount * math.exp(terms[index] - total)
        elif terms[index] == total:
            terms[index], amount = amount, 0.0
        else:
            terms[index] = 0.0


@helper
def _outside(
    chart: _DependencyChart,
    total: float,
    best: bool,
    uses: StepValues,
    arcs: Floats,
    halves: Floats,
) -> None:
    """Pass posteriors down the chart into `uses`. `arcs` and `halves` collect the items' own."""
    length = len(chart.terms)
    _share_out(chart.terms[: _root_terms(chart)], total, 1.0, best)
    for root, part in enumerate(chart.terms):
        uses.roots[root] = part
        _close(uses, halves, root, LEFT, 0, part)
        _close(uses, halves, root, RIGHT, length - 1, part)
    for width in range(length - 1, 0, -1):
        for left in range(length - width):
            for head, end in ((left, left + width), (left + width, left)):
                side, step = _direction(head, end)
                if halves[head, end] > 0:
                    terms = chart.terms[: _half_terms(chart, head, end)]
                    _share_out(terms, chart.halves[head, end], halves[head, end], best)
                    for reach, part in enumerate(terms):
                        arcs[head, end - step * reach] += part
                        _close(uses, halves, end - step * reach, side, end, part)
                if arcs[head, end] > 0:
                    terms = chart.terms[: _arc_terms(chart, head, end)]
                    _share_out(terms, chart.arcs[head, end], arcs[head, end], best)
                    for taken, part in enumerate(terms):
                        uses.arcs[0 if taken else 1, end, head] += part
                        halves[head, head + step * taken] += part
                        _close(uses, halves, end, 1 - side, head + step * (taken + 1), part)


@helper
def _close(uses: StepValues, halves: Floats, head: int, side: int, end: int, part: float) -> None:
    """Add the posterior `part` to a closing step and to the half that it closes."""
    uses.closings[2 * side + (end != head), head] += part
    halves[head, end] += part
