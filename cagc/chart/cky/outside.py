"""The CKY outside pass, which is the inside pass differentiated (Eisner 2016).

    above[B, C]       = sum over A -> B C of weight * outside[A, i, j]
    outside[B, i, k] += above[B, C] * inside[C, k, j]
    outside[C, k, j] += above[B, C] * inside[B, i, k]
    count[A -> B C]  += weight * outside[A, i, j] * pair[B, C]

An entry's outside is the derivative of the sentence's log probability by its stored inside, so it
needs no scale of its own, and their product is the expected number of such nodes. A rule's expected
count is its weight times the derivative by that weight.
"""

import math
from typing import NamedTuple

from cagc.chart.arrays import Floats
from cagc.chart.block import EncodedText, GuideArrays
from cagc.chart.cky.buffers import CkyChart
from cagc.chart.cky.cells import Cells, list_splits
from cagc.chart.cky.child_pairs import (
    FALSE,
    TRUE,
    row_start,
    split_factor,
    sum_pairs,
    touched_tiles,
    write_row,
)
from cagc.chart.cky.inside import NO_ROOM, fill_insides, open_cell, root_score
from cagc.chart.cky.rule_tables import RuleTables
from cagc.chart.cky.unary import DIVERGENT, close_downward
from cagc.chart.jit import helper, kernel
from cagc.chart.jit.simd import (
    LANES,
    Semiring,
    add_product,
    any_differs,
    is_scaled,
    lane,
    load,
    plus,
    power_of_two,
    splat,
    store,
    sum_lanes,
    times,
    view,
)
from cagc.chart.underflow import UnderflowLimits, is_accurate


class CkyResults(NamedTuple):
    """What `inside_outside` is to compute, and the arrays in which it puts that."""

    wants_counts: bool
    log_probabilities: Floats  # by sentence; NaN where scaled numbers may be wrong
    derivatives: Floats  # shaped like the weights
    posteriors: Floats  # [start, end, class] for one sentence; empty if not wanted


@kernel
def inside_outside(
    ring: Semiring,
    tables: RuleTables,
    limits: UnderflowLimits,
    text: EncodedText,
    evidence: GuideArrays,
    weights: Floats,
    first: int,
    last: int,
    cells: Cells,
    chart: CkyChart,
    results: CkyResults,
) -> int:
    """Run inside-outside on the sentences in `range(first, last)`.

    The result is the first sentence for which the chart had no room, or `last`.
    """
    given, space = (ring, view(tables), view(text), view(evidence)), (view(cells), view(chart))
    for sentence in range(first, last):
        least = fill_insides(*given, sentence, *space)
        if least == NO_ROOM:
            return sentence
        length = text.offsets[sentence + 1] - text.offsets[sentence]
        root, score = root_score(ring, given[1], *space, length)
        if is_scaled(ring) and not is_accurate(limits, least, score, length):
            score = math.nan
        results.log_probabilities[sentence] = score
        if abs(score) < DIVERGENT / 2 and (results.wants_counts or results.posteriors.size):
            weight = weights[sentence] if results.wants_counts else 1.0
            _outside_pass(*given, sentence, *space, view(results), root, weight)
    return last


@helper
def _outside_pass(
    ring: Semiring,
    tables: RuleTables,
    text: EncodedText,
    evidence: GuideArrays,
    sentence: int,
    cells: Cells,
    chart: CkyChart,
    results: CkyResults,
    root: int,
    weight: float,
) -> None:
    """Pass outside values from the root down to the tokens, adding to `results` on the way."""
    length = text.offsets[sentence + 1] - text.offsets[sentence]
    for entry in range(chart.first_entry[cells.columns[length + 1]]):
        chart.outsides[entry] = ring.zero
    inside = chart.insides[root]
    chart.outsides[root] = weight / inside if is_scaled(ring) else math.log(weight) - inside
    for end in range(length, 0, -1):
        column = cells.columns[end]
        for cell in range(column, cells.valid_ends[end]):
            write_row(ring, tables, chart, cell, column, TRUE)
            row = row_start(tables, cell, column)
            for slot in range(0, tables.slot_count if cell == column else tables.wide_slots, LANES):
                store(chart.outside_rows, row + slot, ring.zero)
        for cell in range(cells.columns[end + 1] - 1, column - 1, -1):
            if not _collect_outsides(ring, tables, chart, cell, column):
                continue
            is_open = open_cell(ring, tables, evidence, sentence, cells, cell, end)
            close_downward(ring, tables, cells.factors, chart, cell, results.derivatives)
            if results.posteriors.size:
                _add_posteriors(ring, tables, chart, cell, cells.starts[cell], end, results)
            if cell == column:
                token = text.tokens[text.offsets[sentence] + end - 1]
                _count_token(ring, tables, cells, chart, cell, token, results.derivatives)
            else:
                splits, exponent = list_splits(cells, cell, end), cells.exponents[cell]
                touched = sum_pairs(
                    ring,
                    tables,
                    cells,
                    chart,
                    column,
                    splits,
                    exponent,
                    is_open,
                    results.wants_counts,
                )
                _backpropagate_rules(ring, tables, chart, touched, is_open, results)
                _backpropagate_pairs(ring, tables, cells, chart, column, splits, exponent)
                for index in range(touched):
                    for tile in touched_tiles(tables, chart, index):
                        store(chart.pairs, tile * LANES, ring.zero)
            _clear_gradients(ring, tables, chart, cell)
        for cell in range(column, cells.valid_ends[end]):
            write_row(ring, tables, chart, cell, column, FALSE)


@helper
def _collect_outsides(
    ring: Semiring, tables: RuleTables, chart: CkyChart, cell: int, column: int
) -> bool:
    """Add the outsides that a cell got as a right child. Say whether any parse uses the cell."""
    row, is_used = row_start(tables, cell, column), False
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        slot = tables.slots[chart.symbols[entry]]
        if slot >= 0:
            as_right = chart.outside_rows[row + slot]
            chart.outsides[entry] = plus(ring, chart.outsides[entry], as_right)
        is_used |= chart.outsides[entry] != ring.zero
    return is_used


@helper
def _clear_gradients(ring: Semiring, tables: RuleTables, chart: CkyChart, cell: int) -> None:
    """Set `gradients` back to zero wherever `close_downward` wrote to it for this cell."""
    cleared = -1
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        symbol = chart.symbols[entry]
        chart.gradients[symbol] = ring.zero
        if symbol < tables.nonterminals and tables.cycles[symbol, 1] and symbol >= cleared:
            cleared = tables.cycles[symbol, 0] + tables.cycles[symbol, 1]
            for member in range(tables.cycles[symbol, 0], cleared):  # dead ones got a value too
                chart.gradients[member] = ring.zero


@helper
def _add_posteriors(
    ring: Semiring,
    tables: RuleTables,
    chart: CkyChart,
    cell: int,
    start: int,
    end: int,
    results: CkyResults,
) -> None:
    """Add the expected number of each of a cell's nodes to the posterior of its span and class."""
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        symbol = chart.symbols[entry]
        if symbol < tables.nonterminals and tables.classes[symbol]:
            nodes = times(ring, chart.insides[entry], chart.outsides[entry])
            nodes = nodes if is_scaled(ring) else math.exp(nodes)
            results.posteriors[start, end, tables.classes[symbol] - 1] += nodes


@helper
def _count_token(
    ring: Semiring,
    tables: RuleTables,
    cells: Cells,
    chart: CkyChart,
    cell: int,
    token: int,
    derivatives: Floats,
) -> None:
    """Add to the derivatives of a token's lexical rules."""
    factor = power_of_two(-cells.exponents[cell]) if is_scaled(ring) else ring.one
    for rule in range(tables.lexical_rules[token], tables.lexical_rules[token + 1]):
        above, place = chart.gradients[tables.parents[rule]], rule + tables.skip
        derivatives[place] = add_product(ring, derivatives[place], above, factor)


@helper
def _backpropagate_rules(
    ring: Semiring,
    tables: RuleTables,
    chart: CkyChart,
    touched: int,
    is_open: bool,
    results: CkyResults,
) -> None:
    """Count the binary rules, and replace each pair's inside, if it has one, by its outside."""
    derivatives, gradients = results.derivatives, chart.gradients
    for index in range(touched):
        for tile in touched_tiles(tables, chart, index):
            pair = load(chart.pairs, tile * LANES)
            if results.wants_counts and not any_differs(pair, ring.zero):
                continue
            outside = splat(ring.zero)
            if is_open:
                for rule in range(tables.tile_rules[tile], tables.tile_rules[tile + 1]):
                    above, place = gradients[tables.parents[rule]], rule * LANES
                    outside = add_product(ring, outside, above, load(tables.weights, place))
                    if results.wants_counts:
                        total = add_product(ring, load(derivatives, place), above, pair)
                        store(derivatives, place, total)
            store(chart.pairs, tile * LANES, outside)
            if tables.makes_prefixes[tile]:
                for position in range(LANES):
                    prefix = tables.tile_prefixes[tile * LANES + position]
                    if prefix >= 0:
                        total_outside = plus(ring, lane(outside, position), gradients[prefix])
                        chart.pairs[tile * LANES + position] = total_outside


@helper
def _backpropagate_pairs(
    ring: Semiring,
    tables: RuleTables,
    cells: Cells,
    chart: CkyChart,
    column: int,
    splits: int,
    exponent: int,
) -> None:
    """Pass the pairs' outsides to both children at each split."""
    rows = chart.outside_rows
    for split in range(splits):
        left, right = cells.lefts[split], cells.rights[split]
        factor = split_factor(ring, cells, left, right, exponent)
        row = row_start(tables, right, column)
        for match in range(chart.split_ends[split], chart.split_ends[split + 1]):
            entry, strip = chart.lefts[match], chart.strips[match]
            value = splat(times(ring, chart.insides[entry], factor))
            total = splat(ring.zero)
            for tile in range(tables.strip_tiles[strip], tables.strip_tiles[strip + 1]):
                outside = load(chart.pairs, tile * LANES)
                place = row + tables.tile_slots[tile]
                total = add_product(ring, total, outside, load(chart.inside_rows, place))
                store(rows, place, add_product(ring, load(rows, place), outside, value))
            gained = sum_lanes(ring, total)
            chart.outsides[entry] = add_product(ring, chart.outsides[entry], gained, factor)
