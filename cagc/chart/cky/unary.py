"""Applies the unary rules within one cell, in the inside pass and in the outside pass.

    inside[A] = factor[A] * (total[A] + sum over A -> B of weight * inside[B])

`total` comes from the binary and lexical rules, and `factor` from the guide. Children are numbered
before their parents, so one pass in order solves this, except within a unary cycle. A cycle is
solved exactly, by inverting a matrix.
"""

import math

from cagc.chart.arrays import Floats
from cagc.chart.cky.buffers import CkyChart
from cagc.chart.cky.rule_tables import RuleTables
from cagc.chart.jit import helper
from cagc.chart.jit.simd import (
    LANES,
    Semiring,
    add_product,
    count_leading,
    is_best,
    is_logarithmic,
    load,
    reduced,
    times,
)

DIVERGENT = 1e30  # stands for an infinite logarithm, which would give NaN beside a zero


@helper
def close_upward(
    ring: Semiring, tables: RuleTables, factors: Floats, chart: CkyChart, first: int, entry: int
) -> int:
    """Finish a cell by applying guide factors and unary rules, and return the next free entry.

    The totals of the symbols from `first` on become entries from `entry` on, and are cleared.
    """
    totals, symbol = chart.totals, first
    while symbol < tables.nonterminals:
        skipped = count_leading(load(totals, symbol), ring.zero)
        if skipped == LANES:
            symbol += LANES
            continue
        symbol += skipped
        members, size = tables.cycles[symbol, 0], tables.cycles[symbol, 1]
        if size == 0:
            totals[symbol] = times(ring, totals[symbol], factors[tables.classes[symbol]])
            members, cycle_end = symbol, symbol + 1
        else:
            cycle_end = members + size
            if is_best(ring):
                _relax_cycle(ring, tables, factors, chart, members, cycle_end)
            else:
                _sum_cycle(ring, tables, factors, chart, members, totals, 1, size)
        for child in range(members, cycle_end):
            value = reduced(ring, totals[child])
            totals[child] = ring.zero
            if is_best(ring):
                chart.unary_children[entry] = chart.best_children[child]
                chart.best_children[child] = -1
            if value == ring.zero:
                continue
            chart.symbols[entry] = child
            chart.insides[entry] = value
            entry += 1
            for rule in range(tables.unary_rules[child], tables.unary_rules[child + 1]):
                parent = tables.parents[rule]
                if parent >= cycle_end:
                    weight = tables.weights[rule + tables.skip]
                    total = add_product(ring, totals[parent], weight, value)
                    if is_best(ring) and total > totals[parent]:
                        chart.best_children[parent] = child
                    totals[parent] = total
        symbol = cycle_end
    return entry


@helper
def _relax_cycle(
    ring: Semiring, tables: RuleTables, factors: Floats, chart: CkyChart, first: int, end: int
) -> None:
    """Find the best chains within a cycle (Bellman-Ford), never visiting a symbol twice."""
    totals = chart.totals
    for symbol in range(first, end):
        totals[symbol] += factors[tables.classes[symbol]]
    for _ in range(first, end):
        changed = False
        for child in range(first, end):
            for rule in range(tables.unary_rules[child], tables.unary_rules[child + 1]):
                parent = tables.parents[rule]
                score = totals[child] + tables.weights[rule + tables.skip]
                score += factors[tables.classes[parent]]
                if parent < end and score > totals[parent]:
                    under = child
                    while under >= first and under != parent:
                        under = chart.best_children[under]
                    if under != parent:
                        totals[parent] = score
                        chart.best_children[parent] = child
                        changed = True
        if not changed:
            break


@helper
def _sum_cycle(
    ring: Semiring,
    tables: RuleTables,
    factors: Floats,
    chart: CkyChart,
    first: int,
    values: Floats,
    input_step: int,
    output_step: int,
) -> None:
    """Multiply a cycle's `values` by its closure or, with the steps swapped, by the transpose."""
    size, matrix = tables.cycles[first, 1], tables.cycles[first, 2]
    stale = False
    for member in range(size):
        factor = factors[tables.classes[first + member]]
        stale |= chart.closure_factors[first + member] != factor
        chart.closure_factors[first + member] = factor
        chart.cycle_inputs[member] = values[first + member]
        values[first + member] = ring.zero
    if stale:
        _invert_cycle(ring, tables, chart, first)
    for source in range(size):
        value = chart.cycle_inputs[source]
        if value != ring.zero:
            for target in range(size):
                weight = chart.closures[matrix + source * input_step + target * output_step]
                values[first + target] = add_product(ring, values[first + target], weight, value)


@helper
def _invert_cycle(ring: Semiring, tables: RuleTables, chart: CkyChart, first: int) -> None:
    """Sum over all chains: (I - GU)^-1 G, for unary weights U and factors G (Lehmann 1977)."""
    size, matrix = tables.cycles[first, 1], tables.cycles[first, 2]
    closure, factors = chart.closures, chart.closure_factors
    for index in range(matrix, matrix + size * size):
        closure[index] = ring.zero
    for child in range(size):
        for rule in range(tables.unary_rules[first + child], tables.unary_rules[first + child + 1]):
            parent, weight = tables.parents[rule], tables.weights[rule + tables.skip]
            if parent < first + size:
                index = matrix + (parent - first) * size + child
                closure[index] = add_product(ring, closure[index], factors[parent], weight)
    for pivot in range(size):
        pivot_row = matrix + pivot * size
        loop = closure[pivot_row + pivot]
        if is_logarithmic(ring):
            repeats = -math.log(-math.expm1(loop)) if loop < 0 else DIVERGENT
        else:
            repeats = 1 / (1 - loop) if loop < 1 else math.inf
        closure[pivot_row + pivot] = ring.one
        for index in range(pivot_row, pivot_row + size):
            closure[index] = times(ring, closure[index], repeats)
        for other in range(size):
            row = matrix + other * size
            weight = closure[row + pivot]
            if other != pivot and weight != ring.zero:
                closure[row + pivot] = ring.zero
                for column in range(size):
                    step = closure[pivot_row + column]
                    closure[row + column] = add_product(ring, closure[row + column], weight, step)
    for row in range(size):
        for column in range(size):
            index = matrix + row * size + column
            closure[index] = times(ring, closure[index], factors[first + column])


@helper
def close_downward(
    ring: Semiring,
    tables: RuleTables,
    factors: Floats,
    chart: CkyChart,
    cell: int,
    derivatives: Floats,
) -> None:
    """Add to a cell's outsides what reaches them through unary rules, and count those rules.

    Leaves in `gradients` the outside of each symbol's other rules, guide factor included.
    """
    gradients, bottom = chart.gradients, chart.first_entry[cell]
    closed_from = tables.nonterminals
    for entry in range(chart.first_entry[cell + 1] - 1, bottom - 1, -1):
        symbol = chart.symbols[entry]
        if symbol >= tables.nonterminals:
            gradients[symbol] = chart.outsides[entry]
            continue
        first, size = tables.cycles[symbol, 0], tables.cycles[symbol, 1]
        if size and symbol < closed_from:
            closed_from = first
            _gather_cycle(ring, tables, chart, entry, bottom)
            _sum_cycle(ring, tables, factors, chart, first, gradients, size, 1)
        outside, inside = chart.outsides[entry], chart.insides[entry]
        for rule in range(tables.unary_rules[symbol], tables.unary_rules[symbol + 1]):
            above, place = gradients[tables.parents[rule]], rule + tables.skip
            outside = add_product(ring, outside, above, tables.weights[place])
            derivatives[place] = add_product(ring, derivatives[place], above, inside)
        chart.outsides[entry] = outside
        gradients[symbol] = times(ring, outside, factors[tables.classes[symbol]])


@helper
def _gather_cycle(
    ring: Semiring, tables: RuleTables, chart: CkyChart, last: int, bottom: int
) -> None:
    """Put in `gradients` the outsides that reach a cycle's entries from beyond the cycle."""
    first, size = tables.cycles[chart.symbols[last], 0], tables.cycles[chart.symbols[last], 1]
    for entry in range(last, bottom - 1, -1):
        symbol = chart.symbols[entry]
        if not first <= symbol < first + size:
            break
        outside = chart.outsides[entry]
        for rule in range(tables.unary_rules[symbol], tables.unary_rules[symbol + 1]):
            parent, weight = tables.parents[rule], tables.weights[rule + tables.skip]
            if parent >= first + size:
                outside = add_product(ring, outside, chart.gradients[parent], weight)
        chart.gradients[symbol] = outside
