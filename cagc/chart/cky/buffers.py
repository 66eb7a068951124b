"""The memory in which one thread fills the charts of one block, a sentence at a time."""

from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import LANES, Bits, Floats, Ints, aligned
from cagc.chart.block import Block
from cagc.chart.cky.cells import Cells, allocate_cells
from cagc.chart.cky.rule_tables import RuleTables
from cagc.chart.jit.simd import Semiring

_FIRST_ENTRIES = 2**20


class CkyChart(NamedTuple):
    """One sentence's inside and outside values, with the scratch space for computing them.

    A cell lists its live symbols as entries: nonterminals in rising order, after the others. Only
    the cells that end where the current one does can be its right children, so they alone are also
    held as dense rows.
    """

    room: int  # for how many entries, and for how many matches
    first_entry: Ints  # by cell
    symbols: Ints  # by entry, like the next three
    insides: Floats
    outsides: Floats
    unary_children: Ints  # the child under the best derivation's unary rule, or -1
    inside_rows: Floats
    outside_rows: Floats
    row_bits: Bits  # by row and word: the bands in which it has entries
    pairs: Floats  # by tile and lane
    parent_lanes: Floats  # by nonterminal and lane
    totals: Floats  # by symbol, for the current cell
    gradients: Floats  # likewise
    best_children: Ints  # likewise
    lefts: Ints  # by match in the current cell: the left child's entry, like the next
    strips: Ints
    split_ends: Ints  # by split: where its matches end
    left_bits: Bits  # by match of one split: the bands in which the same entry has yet to match
    is_touched: Ints  # by strip: whether it is in any match
    touched: Ints  # the strips that are
    closures: Floats  # a matrix for each unary cycle
    closure_factors: Floats  # by nonterminal: the guide's factor that its matrix was made with
    cycle_inputs: Floats


class Workspace:
    """A chart that starts with room for most sentences, and grows for the others."""

    def __init__(self, ring: Semiring, tables: RuleTables, block: Block, class_count: int) -> None:
        self._ring, self._tables = ring, tables
        self._rows = int(block.text.valid.max(initial=0))
        self.cells: Cells = allocate_cells(block, tables.has_prefixes, class_count)
        self.cells.factors.fill(ring.one)
        entries = (len(self.cells.starts) + 1) * tables.symbols + (self._rows + 1) * tables.strips
        self.chart = self._allocate(min(entries + 1, _FIRST_ENTRIES))

    def grow(self) -> None:
        """Replace the chart with an empty one that has four times the room."""
        self.chart = self._allocate(4 * self.chart.room)

    def _allocate(self, entries: int) -> CkyChart:
        tables, zero = self._tables, self._ring.zero
        symbols = len(tables.slots)
        rows = tables.slot_count + self._rows * tables.wide_slots
        _, cycle_sizes, matrix_starts = tables.cycles.T
        return CkyChart(
            room=entries,
            first_entry=np.zeros(len(self.cells.starts) + 1, np.int32),
            symbols=np.empty(entries, np.int32),
            insides=np.empty(entries),
            outsides=np.empty(entries),
            unary_children=np.empty(entries, np.int32),
            inside_rows=aligned(rows, zero),
            outside_rows=aligned(rows, zero),
            row_bits=np.zeros((self._rows + 1) * tables.words, np.int64),
            pairs=aligned(len(tables.tile_slots) * LANES, zero),
            parent_lanes=aligned((tables.nonterminals + LANES) * LANES, zero),
            totals=aligned(symbols + LANES, zero),
            gradients=aligned(symbols, zero),
            best_children=np.full(symbols, -1, np.int32),
            lefts=np.empty(entries, np.int32),
            strips=np.empty(entries, np.int32),
            split_ends=np.zeros(self._rows + 2, np.int32),
            left_bits=np.empty(tables.strips + 1, np.int64),
            is_touched=np.zeros(tables.strips, np.int32),
            touched=np.empty(tables.strips + 1, np.int32),
            closures=np.empty((matrix_starts + cycle_sizes**2).max()),
            closure_factors=np.full(tables.nonterminals, np.nan),
            cycle_inputs=np.empty(tables.nonterminals),
        )
