"""Sums the products of left and right children over the split points of one cell.

    pair[B, C] = sum over k of inside[B, i, k] * inside[C, k, j]

Only pairs that some rule can use are visited. A match is an entry of a left cell with one of its
strips, in a band where the right cell has entries too. `rule_tables` defines strips and bands.
"""

from typing import cast

import numpy as np

from cagc.chart.cky.buffers import CkyChart
from cagc.chart.cky.cells import Cells
from cagc.chart.cky.rule_tables import WORD, RuleTables
from cagc.chart.jit import helper
from cagc.chart.jit.simd import (
    LANES,
    Semiring,
    add_product,
    count_bits,
    is_scaled,
    load,
    pointer_to,
    power_of_two,
    splat,
    store,
    times,
)

# numba would compile a helper anew for each of True and False.
TRUE, FALSE = cast(bool, np.True_), cast(bool, np.False_)
_LOG_WORD = WORD.bit_length() - 1


@helper
def row_start(tables: RuleTables, cell: int, column: int) -> int:
    """Return where a cell's dense row starts.

    A column's first row, the token's, has every slot. The others have those of wide symbols only.
    """
    return 0 if cell == column else tables.slot_count + (cell - column - 1) * tables.wide_slots


@helper
def write_row(
    ring: Semiring, tables: RuleTables, chart: CkyChart, cell: int, column: int, present: bool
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
    """Return the factor that brings a product of two cells' values to the scale `exponent`."""
    if is_scaled(ring):
        return power_of_two(cells.exponents[left] + cells.exponents[right] - exponent)
    return ring.one


@helper
def _list_matches(
    tables: RuleTables,
    chart: CkyChart,
    left: int,
    word: int,
    row_bits: int,
    is_open: bool,
    first: int,
) -> int:
    """List a left cell's matches in the bands of one word of bits, and return where they end.

    They go into `chart.lefts` and `chart.strips`, from `first` on. Neither loop has a branch, since
    none could be predicted.
    """
    wanted = tables.partner_bits if is_open else tables.prefix_bits
    owners, lefts, count = word * tables.symbols, pointer_to(chart.lefts, first), 0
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
    tables: RuleTables,
    cells: Cells,
    chart: CkyChart,
    column: int,
    splits: int,
    exponent: int,
    is_open: bool,
    wants_sums: bool,
) -> int:
    """List the matches at the listed splits and, if wanted, sum their products into `pairs`.

    The result is how many strips they touch, or -1 if there is no room. In a cell that is not open,
    which none of the user's symbols may occupy, only the pairs that make a prefix count.
    """
    pairs, rows, touched, end = chart.pairs, chart.inside_rows, 0, 0
    for split in range(splits):
        left, right, first = cells.lefts[split], cells.rights[split], end
        if end + tables.strips >= chart.room:
            return -1
        for word in range(tables.words):
            bits = chart.row_bits[(right - column) * tables.words + word]
            if bits:
                end = _list_matches(tables, chart, left, word, bits, is_open, end)
        chart.split_ends[split + 1] = end
        factor = split_factor(ring, cells, left, right, exponent)
        row = row_start(tables, right, column)
        for match in range(first, end):
            strip = chart.strips[match]
            chart.touched[touched] = strip
            touched += 1 - chart.is_touched[strip]
            chart.is_touched[strip] = 1
            if wants_sums:
                value = splat(times(ring, chart.insides[chart.lefts[match]], factor))
                for tile in range(tables.strip_tiles[strip], tables.strip_tiles[strip + 1]):
                    partners = load(rows, row + tables.tile_slots[tile])
                    total = add_product(ring, load(pairs, tile * LANES), value, partners)
                    store(pairs, tile * LANES, total)
    for index in range(touched):
        chart.is_touched[chart.touched[index]] = 0
    return touched


@helper
def touched_tiles(tables: RuleTables, chart: CkyChart, index: int) -> range:
    """Return the tiles of one of the strips that `sum_pairs` touched."""
    strip = chart.touched[index]
    return range(tables.strip_tiles[strip], tables.strip_tiles[strip + 1])
