"""The pairs of children that meet in one cell, summed over its split points.

A meeting is an entry of a left cell with one of its strips, in a band where the right cell has
entries too.
"""

from typing import cast

import numpy as np

from cagc.chart.cky.buffers import Chart
from cagc.chart.cky.cells import Cells
from cagc.chart.cky.rule_tables import WORD, Tables
from cagc.chart.cky.semirings import Semiring, add_product, is_scaled, power_of_two, times
from cagc.chart.jit.decorators import helper
from cagc.chart.jit.simd import LANES, beyond, count_bits, load, spread, store

# numba would compile a helper anew for each of True and False.
YES, NO = cast(bool, np.True_), cast(bool, np.False_)
_LOG_WORD = WORD.bit_length() - 1


@helper
def row_start(tables: Tables, cell: int, column: int) -> int:
    """A column's first row has every slot. The others have those of wide symbols only."""
    return 0 if cell == column else tables.slot_count + (cell - column - 1) * tables.wide_slots


@helper
def write_row(
    ring: Semiring, tables: Tables, chart: Chart, cell: int, column: int, present: bool
) -> None:
    """Copy a cell's entries to its dense row, or take them out again."""
    row, bits = row_start(tables, cell, column), (cell - column) * tables.words
    for word in range(bits, bits + tables.words):
        chart.row_bits[word] = 0
    for entry in range(chart.first_entry[cell], chart.first_entry[cell + 1]):
        slot, band = tables.slots[chart.symbols[entry]], tables.bands[chart.symbols[entry]]
        if slot >= 0:
            chart.inside_rows[row + slot] = chart.insides[entry] if present else ring.zero
            chart.row_bits[bits + (band >> _LOG_WORD)] |= present << (band & WORD - 1)


@helper
def split_factor(ring: Semiring, cells: Cells, left: int, right: int, exponent: int) -> float:
    if is_scaled(ring):
        return power_of_two(cells.exponents[left] + cells.exponents[right] - exponent)
    return ring.one


@helper
def _list_meetings(
    tables: Tables, chart: Chart, left: int, word: int, row_bits: int, is_open: bool, first: int
) -> int:
    """List from `first` on the strips of a left cell in one word's bands, and return their end.

    Neither loop has a branch, since none could be predicted.
    """
    wanted = tables.partner_bits if is_open else tables.prefix_bits
    owners, lefts, count = word * tables.symbols, beyond(chart.lefts, first), 0
    for entry in range(chart.first_entry[left], chart.first_entry[left + 1]):
        bits = wanted[owners + chart.symbols[entry]] & row_bits
        lefts[count], chart.left_bits[count] = entry, bits
        count += bits != 0
    done = 0
    while done < count:  # an entry with more bands joins the queue again
        bits, owner = chart.left_bits[done], owners + chart.symbols[lefts[done]]
        earlier = count_bits(tables.partner_bits[owner] & (bits - 1) & ~bits)
        chart.strips[first + done] = tables.first_strips[owner] + earlier
        bits &= bits - 1
        lefts[count], chart.left_bits[count] = lefts[done], bits
        count += bits != 0
        done += 1
    return first + count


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
    """List the meetings at the listed splits and, if wanted, sum them into `pairs`.

    Returns how many strips they touch, or -1 if there is no room.
    """
    pairs, rows, touched, end = chart.pairs, chart.inside_rows, 0, 0
    for split in range(splits):
        left, right, first = cells.lefts[split], cells.rights[split], end
        if end + tables.strips >= chart.room:
            return -1
        for word in range(tables.words):
            bits = chart.row_bits[(right - column) * tables.words + word]
            if bits:
                end = _list_meetings(tables, chart, left, word, bits, is_open, end)
        chart.split_ends[split + 1] = end
        factor = split_factor(ring, cells, left, right, exponent)
        row = row_start(tables, right, column)
        for meeting in range(first, end):
            strip = chart.strips[meeting]
            chart.touched[touched] = strip
            touched += 1 - chart.is_touched[strip]
            chart.is_touched[strip] = 1
            if wants_sums:
                value = spread(times(ring, chart.insides[chart.lefts[meeting]], factor))
                for tile in range(tables.strip_tiles[strip], tables.strip_tiles[strip + 1]):
                    partners = load(rows, row + tables.tile_slots[tile])
                    total = add_product(ring, load(pairs, tile * LANES), value, partners)
                    store(pairs, tile * LANES, total)
    for index in range(touched):
        chart.is_touched[chart.touched[index]] = 0
    return touched


@helper
def touched_tiles(tables: Tables, chart: Chart, index: int) -> range:
    strip = chart.touched[index]
    return range(tables.strip_tiles[strip], tables.strip_tiles[strip + 1])
