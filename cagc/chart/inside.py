"""The inside pass for any grammar, in any semiring.

    inside[A, i, j] = sum over A -> B C of weight * pair[B, C]
    pair[B, C]      = sum over k of inside[B, i, k] * inside[C, k, j]

The pairs are summed over the split points first, so the rules are applied once per span.
"""

import math

from cagc.chart.block import Evidence, Text
from cagc.chart.cells import EMPTY, Cells, list_cells, list_splits, load_factors
from cagc.chart.compiling import helper, kernel
from cagc.chart.lanes import LANES, at, beyond, differs, lane, load, spread, store
from cagc.chart.semirings import (
    Semiring,
    add_product,
    either,
    exponent_of,
    is_best,
    is_scaled,
    plus,
    power_of_two,
    reduced,
    sum_lanes,
    times,
)
from cagc.chart.tables import RUNS, Tables
from cagc.chart.trust import OVERFLOW
from cagc.chart.unary import close_upward
from cagc.chart.workspace import Chart

NO_ROOM = 1
LARGEST_SHIFT = 1000


@kernel
def fill_chart(
    ring: Semiring,
    tables: Tables,
    text: Text,
    evidence: Evidence,
    sentence: int,
    cells: Cells,
    chart: Chart,
) -> int:
    """Fill one sentence's chart. Returns NO_ROOM if the chart has too few entries.

    Otherwise returns the binary logarithm of the least scaled number that a weight was
    multiplied by, which is not positive, or OVERFLOW.
    """
    length = list_cells(text, evidence, sentence, tables.has_prefixes, cells)
    least = 0
    for end in range(1, length + 1):
        column = cells.columns[end]
        for cell in range(column, cells.columns[end + 1]):
            entry = chart.first_entry[cell]
            if entry + len(tables.slots) > len(chart.symbols):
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
                    ring, tables, cells, chart, column, splits, exponent, is_open, True
                )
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
                write_row(ring, tables, chart, cell, column, True)
        for cell in range(column, cells.valid_ends[end]):
            write_row(ring, tables, chart, cell, column, False)
    return least


@helper
def open_cell(
    ring: Semiring,
    tables: Tables,
    evidence: Evidence,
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
def row_start(tables: Tables, cell: int, column: int) -> int:
    """A column's first row has every slot. The others have those of wide symbols only."""
    return 0 if cell == column else tables.slot_count + (cell - column - 1) * tables.wide_slots


@helper
def write_row(
    ring: Semiring, tables: Tables, chart: Chart, cell: int, column: int, present: bool
) -> None:
    """Copy a cell's entries to its dense row, or take them out again."""
    row = row_start(tables, cell, column)
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        slot = at(tables.slots, at(chart.symbols, entry))
        if slot >= 0:
            chart.inside_rows[row + slot] = at(chart.insides, entry) if present else ring.zero


@helper
def _read_token(ring: Semiring, tables: Tables, chart: Chart, token: int, entry: int) -> int:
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
    """The exponent of the largest split, and that of the least product relative to it."""
    highest, lowest = OVERFLOW, -OVERFLOW
    for split in range(splits):
        left, right = at(cells.lefts, split), at(cells.rights, split)
        exponent = at(cells.exponents, left) + at(cells.exponents, right)
        highest = max(highest, exponent)
        lowest = min(lowest, exponent + at(cells.floors, left) + at(cells.floors, right))
    return highest, lowest - highest


@helper
def split_factor(ring: Semiring, cells: Cells, left: int, right: int, exponent: int) -> float:
    if is_scaled(ring):
        return power_of_two(at(cells.exponents, left) + at(cells.exponents, right) - exponent)
    return ring.one


@helper
def usable_runs(is_open: bool, right_is_narrow: bool) -> tuple[int, int]:
    """The runs of tiles that a split can use: the first, and one past the last."""
    return (2 if not is_open else 0 if right_is_narrow else 1), (4 if right_is_narrow else 3)


@helper
def sum_pairs(
    ring: Semiring,
    tables: Tables,
    cells: Cells,
    chart: Chart,
    column: int,
    splits: int,
    exponent: int,
    is_open: bool,
    wants_sums: bool,
) -> int:
    """Sum the listed splits into `pairs`, if wanted. Returns how many left children it touched."""
    pairs, rows, touched = chart.pairs, chart.inside_rows, 0
    for split in range(splits - 1, -1, -1):  # a narrow right child first: it has the most tiles
        left, right = cells.lefts[split], cells.rights[split]
        factor = split_factor(ring, cells, left, right, exponent)
        row = row_start(tables, right, column)
        first_run, end_run = usable_runs(is_open, right == column)
        for entry in range(chart.first_entry[left], chart.first_entry[left + 1]):
            symbol = at(chart.symbols, entry)
            first = at(tables.runs, symbol * RUNS + first_run)
            end = at(tables.runs, symbol * RUNS + end_run)
            if first == end:
                continue
            if not at(chart.is_touched, symbol):
                chart.is_touched[symbol] = 1
                chart.touched[touched, 0] = symbol
                chart.touched[touched, 1] = first
                chart.touched[touched, 2] = end
                touched += 1
            if not wants_sums:
                continue
            value = spread(times(ring, at(chart.insides, entry), factor))
            for tile in range(first, end):
                partners = load(rows, row + at(tables.tile_slots, tile))
                total = add_product(ring, load(pairs, tile * LANES), value, partners)
                store(pairs, tile * LANES, total)
    for index in range(touched):
        chart.is_touched[chart.touched[index, 0]] = 0
    return touched


@helper
def _apply_rules(
    ring: Semiring, tables: Tables, chart: Chart, touched: int, is_open: bool, entry: int
) -> int:
    """Empty `pairs` into `totals`, and into entries for the prefixes that they make."""
    sums = chart.parent_lanes
    for index in range(touched):
        first_prefixing = tables.runs[chart.touched[index, 0] * RUNS + 2]
        for tile in range(chart.touched[index, 1], chart.touched[index, 2]):
            pair = load(chart.pairs, tile * LANES)
            if not differs(pair, ring.zero):
                continue
            store(chart.pairs, tile * LANES, ring.zero)
            pair = reduced(ring, pair)
            if is_open:
                for rule in range(at(tables.tile_rules, tile), at(tables.tile_rules, tile + 1)):
                    place = at(tables.parents, rule) * LANES
                    weights = load(tables.weights, rule * LANES)
                    store(sums, place, add_product(ring, load(sums, place), weights, pair))
            if tile >= first_prefixing:
                for position in range(LANES):
                    prefix = at(tables.tile_prefixes, tile * LANES + position)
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
                any_sum = either(ring, any_sum, load(sums, other))
            if differs(any_sum, ring.zero):
                for other in range(LANES):
                    total = sum_lanes(ring, load(sums, place + other * LANES))
                    beyond(chart.totals, first)[other] = total
                    store(sums, place + other * LANES, ring.zero)
    return entry


@helper
def _rescale(cells: Cells, chart: Chart, cell: int) -> int:
    """Bring a cell's largest value near 1. Returns its least exponent before that, or OVERFLOW."""
    highest, lowest = -LARGEST_SHIFT, LARGEST_SHIFT
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        exponent = exponent_of(at(chart.insides, entry))
        highest, lowest = max(highest, exponent), min(lowest, exponent)
    factor = power_of_two(-highest)
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        chart.insides[entry] *= factor
    cells.exponents[cell] += highest
    cells.floors[cell] = lowest - highest
    return OVERFLOW if highest > LARGEST_SHIFT else min(lowest, lowest - highest)


@helper
def root_score(ring: Semiring, tables: Tables, cells: Cells, chart: Chart, length: int) -> tuple:
    """The start symbol's entry over a whole sentence, or -1, and its value as a logarithm."""
    if length:
        root = cells.columns[length + 1] - 1
        for entry in range(chart.first_entry[root], chart.first_entry[root + 1]):
            if chart.symbols[entry] == tables.start:
                score = chart.insides[entry]
                if is_scaled(ring):
                    score = math.log(score) + cells.exponents[root] * math.log(2.0)
                return entry, score
    return -1, -math.inf
