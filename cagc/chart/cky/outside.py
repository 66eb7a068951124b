"""The outside pass for any grammar: the inside pass differentiated (Eisner 2016).

An entry's outside is the derivative of the sentence's log probability by its stored inside, so
it needs no scale of its own, and their product is the expected number of such nodes. A rule's
expected count is its weight times the derivative by that weight.
"""

import math
from typing import NamedTuple

from cagc.chart.arrays import Floats
from cagc.chart.block import EncodedText, GuideArrays
from cagc.chart.cky.buffers import Chart
from cagc.chart.cky.cells import Cells, list_splits
from cagc.chart.cky.child_pairs import (
    NO,
    YES,
    row_start,
    split_factor,
    sum_pairs,
    touched_tiles,
    write_row,
)
from cagc.chart.cky.inside import NO_ROOM, fill, open_cell, root_score
from cagc.chart.cky.rule_tables import Tables
from cagc.chart.cky.semirings import (
    Semiring,
    add_product,
    is_scaled,
    plus,
    power_of_two,
    sum_lanes,
    times,
)
from cagc.chart.cky.unary import DIVERGENT, close_downward
from cagc.chart.jit.decorators import helper, kernel
from cagc.chart.jit.simd import LANES, differs, lane, load, spread, store
from cagc.chart.jit.struct_views import view
from cagc.chart.underflow import Safety, is_trusted


class Results(NamedTuple):
    """What a sweep over sentences is to find, and where it puts it."""

    wants_counts: bool
    log_probabilities: Floats  # by sentence; NaN where scaled numbers cannot be trusted
    derivatives: Floats  # shaped like the weights
    posteriors: Floats  # [start, end, class] for a sweep of one sentence; empty if not wanted


@kernel
def sweep(
    ring: Semiring,
    tables: Tables,
    safety: Safety,
    text: EncodedText,
    evidence: GuideArrays,
    weights: Floats,
    first: int,
    last: int,
    cells: Cells,
    chart: Chart,
    results: Results,
) -> int:
    """Run inside-outside on `range(first, last)`. Returns where the chart ran out, or `last`."""
    given, space = (ring, view(tables), view(text), view(evidence)), (view(cells), view(chart))
    for sentence in range(first, last):
        least = fill(*given, sentence, *space)
        if least == NO_ROOM:
            return sentence
        length = text.offsets[sentence + 1] - text.offsets[sentence]
        root, score = root_score(ring, given[1], *space, length)
        if is_scaled(ring) and not is_trusted(safety, least, score, length):
            score = math.nan
        results.log_probabilities[sentence] = score
        if abs(score) < DIVERGENT / 2 and (results.wants_counts or results.posteriors.size):
            weight = weights[sentence] if results.wants_counts else 1.0
            _descend(*given, sentence, *space, view(results), root, weight)
    return last


@helper
def _descend(
    ring: Semiring,
    tables: Tables,
    text: EncodedText,
    evidence: GuideArrays,
    sentence: int,
    cells: Cells,
    chart: Chart,
    results: Results,
    root: int,
    weight: float,
) -> None:
    length = text.offsets[sentence + 1] - text.offsets[sentence]
    for entry in range(chart.first_entry[cells.columns[length + 1]]):
        chart.outsides[entry] = ring.zero
    inside = chart.insides[root]
    chart.outsides[root] = weight / inside if is_scaled(ring) else math.log(weight) - inside
    for end in range(length, 0, -1):
        column = cells.columns[end]
        for cell in range(column, cells.valid_ends[end]):
            write_row(ring, tables, chart, cell, column, YES)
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
                _unapply_rules(ring, tables, chart, touched, is_open, results)
                _share_pairs(ring, tables, cells, chart, column, splits, exponent)
                for index in range(touched):
                    for tile in touched_tiles(tables, chart, index):
                        store(chart.pairs, tile * LANES, ring.zero)
            _clear_gradients(ring, tables, chart, cell)
        for cell in range(column, cells.valid_ends[end]):
            write_row(ring, tables, chart, cell, column, NO)


@helper
def _collect_outsides(ring: Semiring, tables: Tables, chart: Chart, cell: int, column: int) -> bool:
    """Add what a cell got as a right child. Says whether it takes part in any parse."""
    row, is_used = row_start(tables, cell, column), False
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        slot = tables.slots[chart.symbols[entry]]
        if slot >= 0:
            as_right = chart.outside_rows[row + slot]
            chart.outsides[entry] = plus(ring, chart.outsides[entry], as_right)
        is_used |= chart.outsides[entry] != ring.zero
    return is_used


@helper
def _clear_gradients(ring: Semiring, tables: Tables, chart: Chart, cell: int) -> None:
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
    ring: Semiring, tables: Tables, chart: Chart, cell: int, start: int, end: int, results: Results
) -> None:
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        symbol = chart.symbols[entry]
        if symbol < tables.nonterminals and tables.classes[symbol]:
            nodes = times(ring, chart.insides[entry], chart.outsides[entry])
            nodes = nodes if is_scaled(ring) else math.exp(nodes)
            results.posteriors[start, end, tables.classes[symbol] - 1] += nodes


@helper
def _count_token(
    ring: Semiring,
    tables: Tables,
    cells: Cells,
    chart: Chart,
    cell: int,
    token: int,
    derivatives: Floats,
) -> None:
    factor = power_of_two(-cells.exponents[cell]) if is_scaled(ring) else ring.one
    for rule in range(tables.lexical_rules[token], tables.lexical_rules[token + 1]):
        above, place = chart.gradients[tables.parents[rule]], rule + tables.skip
        derivatives[place] = add_product(ring, derivatives[place], above, factor)


@helper
def _unapply_rules(
    ring: Semiring, tables: Tables, chart: Chart, touched: int, is_open: bool, results: Results
) -> None:
    """Count the binary rules, and replace each pair's inside, if it has one, by its outside."""
    derivatives, gradients = results.derivatives, chart.gradients
    for index in range(touched):
        for tile in touched_tiles(tables, chart, index):
            pair = load(chart.pairs, tile * LANES)
            if results.wants_counts and not differs(pair, ring.zero):
                continue
            outside = spread(ring.zero)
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
def _share_pairs(
    ring: Semiring,
    tables: Tables,
    cells: Cells,
    chart: Chart,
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
        for meeting in range(chart.split_ends[split], chart.split_ends[split + 1]):
            entry, strip = chart.lefts[meeting], chart.strips[meeting]
            value = spread(times(ring, chart.insides[entry], factor))
            total = spread(ring.zero)
            for tile in range(tables.strip_tiles[strip], tables.strip_tiles[strip + 1]):
                outside = load(chart.pairs, tile * LANES)
                place = row + tables.tile_slots[tile]
                total = add_product(ring, total, outside, load(chart.inside_rows, place))
                store(rows, place, add_product(ring, load(rows, place), outside, value))
            gained = sum_lanes(ring, total)
            chart.outsides[entry] = add_product(ring, chart.outsides[entry], gained, factor)
