"""The CKY inside pass, for any grammar and in any semiring.

    inside[A, i, j] = sum over A -> B C of weight * pair[B, C]
    pair[B, C]      = sum over k of inside[B, i, k] * inside[C, k, j]

The pairs are summed over the split points first, so the rules are applied once per span. A span of
one token starts from the lexical rules instead. Each cell is then closed under the unary rules, and
scaled by a power of two.
"""

import math

from cagc.chart.block import EncodedText, GuideArrays
from cagc.chart.cky.buffers import CkyChart
from cagc.chart.cky.cells import EMPTY, Cells, list_cells, list_splits, load_factors
from cagc.chart.cky.child_pairs import FALSE, TRUE, sum_pairs, touched_tiles, write_row
from cagc.chart.cky.rule_tables import RuleTables
from cagc.chart.cky.unary import close_upward
from cagc.chart.jit import helper, kernel
from cagc.chart.jit.simd import (
    LANES,
    Semiring,
    add_product,
    any_differs,
    exponent_of,
    is_best,
    is_scaled,
    lane,
    load,
    merge_nonzero,
    plus,
    power_of_two,
    reduced,
    store,
    sum_lanes,
    view,
)
from cagc.chart.underflow import OVERFLOW

NO_ROOM = 1
LARGEST_SHIFT = 1000


@kernel
def fill_chart(
    ring: Semiring,
    tables: RuleTables,
    text: EncodedText,
    evidence: GuideArrays,
    sentence: int,
    cells: Cells,
    chart: CkyChart,
) -> int:
    """Run the inside pass alone on one sentence. The result is that of `fill_insides`."""
    return fill_insides(
        ring, view(tables), view(text), view(evidence), sentence, view(cells), view(chart)
    )


@helper
def fill_insides(
    ring: Semiring,
    tables: RuleTables,
    text: EncodedText,
    evidence: GuideArrays,
    sentence: int,
    cells: Cells,
    chart: CkyChart,
) -> int:
    """Fill one sentence's chart with inside values.

    The result is NO_ROOM if the chart has too few entries. Otherwise it is the binary logarithm of
    the least scaled number that a weight was multiplied by, which is not positive, or OVERFLOW.
    """
    length = list_cells(text, evidence, sentence, tables.has_prefixes, cells)
    least = 0
    for end in range(1, length + 1):
        column = cells.columns[end]
        for cell in range(column, cells.columns[end + 1]):
            entry = chart.first_entry[cell]
            if entry + tables.symbols > chart.room:
                return NO_ROOM
            exponent = 0
            is_open = open_cell(ring, tables, evidence, sentence, cells, cell, end)
            if cell == column:
                token = text.tokens[text.offsets[sentence] + end - 1]
                entry = _read_token(ring, tables, chart, token, entry)
            elif is_open or tables.has_prefixes:
                splits = list_splits(cells, cell, end)
                if splits and is_scaled(ring):
                    exponent, lowest = choose_scale(cells, splits)
                    least = min(least, lowest)
                touched = sum_pairs(
                    ring, tables, cells, chart, column, splits, exponent, is_open, TRUE
                )
                if touched < 0:
                    return NO_ROOM
                entry = _apply_rules(ring, tables, chart, touched, is_open, entry)
                is_open &= touched > 0
            if is_open:
                first = 0 if cell == column else tables.first_wide
                entry = close_upward(ring, tables, cells.factors, chart, first, entry)
            chart.first_entry[cell + 1] = entry
            cells.floors[cell] = EMPTY if entry == chart.first_entry[cell] else 0
            cells.exponents[cell] = exponent
            if is_scaled(ring) and cells.floors[cell] != EMPTY:
                least = min(least, _rescale(cells, chart, cell))
            if is_open:
                write_row(ring, tables, chart, cell, column, TRUE)
        for cell in range(column, cells.valid_ends[end]):
            write_row(ring, tables, chart, cell, column, FALSE)
    return least


@helper
def open_cell(
    ring: Semiring,
    tables: RuleTables,
    evidence: GuideArrays,
    sentence: int,
    cells: Cells,
    cell: int,
    end: int,
) -> bool:
    """Load a cell's guide factors, and say whether any of the user's symbols may stand in it."""
    if cell >= cells.valid_ends[end]:
        return False
    load_factors(ring, evidence, sentence, cells, cell, end)
    if cell == cells.columns[end]:
        return True
    for symbol in range(tables.first_wide, tables.nonterminals):
        if cells.factors[tables.classes[symbol]] != ring.zero:
            return True
    return False


@helper
def _read_token(ring: Semiring, tables: RuleTables, chart: CkyChart, token: int, entry: int) -> int:
    """Add a token's lexical rules to `totals`, and return the next free entry.

    The token gets an entry itself if a longer rule names it.
    """
    if token < 0:
        return entry
    for rule in range(tables.lexical_rules[token], tables.lexical_rules[token + 1]):
        parent, weight = tables.parents[rule], tables.weights[rule + tables.skip]
        chart.totals[parent] = plus(ring, chart.totals[parent], weight)
    if tables.terminal_symbols[token] < 0:
        return entry
    chart.symbols[entry] = tables.terminal_symbols[token]
    chart.insides[entry] = ring.one
    return entry + 1


@helper
def choose_scale(cells: Cells, splits: int) -> tuple[int, int]:
    """Return the exponent of the largest split, and that of the least product relative to it."""
    highest, lowest = OVERFLOW, -OVERFLOW
    for split in range(splits):
        left, right = cells.lefts[split], cells.rights[split]
        exponent = cells.exponents[left] + cells.exponents[right]
        highest = max(highest, exponent)
        lowest = min(lowest, exponent + cells.floors[left] + cells.floors[right])
    return highest, lowest - highest


@helper
def _apply_rules(
    ring: Semiring, tables: RuleTables, chart: CkyChart, touched: int, is_open: bool, entry: int
) -> int:
    """Apply the binary rules to `pairs` and clear it. Return the next free entry.

    A nonterminal's sum goes to `totals`, and a prefix gets an entry at once.
    """
    sums = chart.parent_lanes
    for index in range(touched):
        for tile in touched_tiles(tables, chart, index):
            pair = load(chart.pairs, tile * LANES)
            if not any_differs(pair, ring.zero):
                continue
            store(chart.pairs, tile * LANES, ring.zero)
            pair = reduced(ring, pair)
            if is_open:
                for rule in range(tables.tile_rules[tile], tables.tile_rules[tile + 1]):
                    place = tables.parents[rule] * LANES
                    weights = load(tables.weights, rule * LANES)
                    store(sums, place, add_product(ring, load(sums, place), weights, pair))
            if tables.makes_prefixes[tile]:
                for position in range(LANES):
                    prefix = tables.tile_prefixes[tile * LANES + position]
                    if prefix >= 0 and lane(pair, position) != ring.zero:
                        chart.symbols[entry] = prefix
                        chart.insides[entry] = lane(pair, position)
                        if is_best(ring):
                            chart.unary_children[entry] = -1
                        entry += 1
    if is_open and touched:
        for first in range(tables.first_wide, tables.nonterminals, LANES):
            # Few symbols are live, so one test passes over several.
            place, any_sum = first * LANES, load(sums, first * LANES)
            for other in range(place + LANES, place + LANES * LANES, LANES):
                any_sum = merge_nonzero(ring, any_sum, load(sums, other))
            if any_differs(any_sum, ring.zero):
                for other in range(LANES):
                    total = sum_lanes(ring, load(sums, place + other * LANES))
                    chart.totals[first + other] = total
                    store(sums, place + other * LANES, ring.zero)
    return entry


@helper
def _rescale(cells: Cells, chart: CkyChart, cell: int) -> int:
    """Bring a cell's largest value near 1. Return its least exponent before that, or OVERFLOW."""
    highest, lowest = -LARGEST_SHIFT, LARGEST_SHIFT
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        exponent = exponent_of(chart.insides[entry])
        highest, lowest = max(highest, exponent), min(lowest, exponent)
    factor = power_of_two(-highest)
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        chart.insides[entry] *= factor
    cells.exponents[cell] += highest
    cells.floors[cell] = lowest - highest
    return OVERFLOW if highest > LARGEST_SHIFT else min(lowest, lowest - highest)


@helper
def root_score(
    ring: Semiring, tables: RuleTables, cells: Cells, chart: CkyChart, length: int
) -> tuple:
    """Return the start symbol's entry over the whole sentence, or -1, and its log value."""
    if length:
        root = cells.columns[length + 1] - 1
        for entry in range(chart.first_entry[root], chart.first_entry[root + 1]):
            if chart.symbols[entry] == tables.start:
                score = chart.insides[entry]
                if is_scaled(ring):
                    score = math.log(score) + cells.exponents[root] * math.log(2.0)
                return entry, score
    return -1, -math.inf
