"""The memory in which one thread fills the charts of one block, a sentence at a time."""

from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints, aligned
from cagc.chart.block import Block
from cagc.chart.cells import Cells, allocate_cells
from cagc.chart.lanes import LANES
from cagc.chart.semirings import Semiring
from cagc.chart.tables import Tables

_FIRST_ENTRIES = 2**20


class Chart(NamedTuple):
    """A cell lists its live symbols as entries: nonterminals in rising order, after the others.

    Only the cells that end where the current one does can be its right children. They alone are
    also held as dense rows.
    """

    first_entry: Ints  # by cell
    symbols: Ints  # by entry, like the next three
    insides: Floats
    outsides: Floats
    unary_children: Ints  # the child under the best derivation's unary rule, or -1
    inside_rows: Floats
    outside_rows: Floats
    pairs: Floats  # by tile and lane
    parent_lanes: Floats  # by nonterminal and lane
    totals: Floats  # by symbol, for the current cell
    gradients: Floats  # likewise
    best_children: Ints  # likewise
    is_touched: Ints  # by symbol: whether it is a left child in the current cell
    touched: Ints  # [those left children, 3]: symbol, first tile, end of its tiles
    closures: Floats  # a matrix for each unary cycle
    closure_factors: Floats  # by nonterminal: the guide's factor that its matrix was made with
    cycle_inputs: Floats


class Workspace:
    """A chart that starts with room for most sentences, and grows for the others."""

    def __init__(self, ring: Semiring, tables: Tables, block: Block, class_count: int) -> None:
        self._ring, self._tables = ring, tables
        self._rows = int(block.text.valid.max(initial=0))
        self.cells: Cells = allocate_cells(block, tables.has_prefixes, class_count)
        entries = min((len(self.cells.starts) + 1) * len(tables.slots), _FIRST_ENTRIES)
        self.chart = self._allocate(entries)

    def grow(self) -> None:
        self.chart = self._allocate(4 * len(self.chart.symbols))

    def _allocate(self, entries: int) -> Chart:
        tables, zero = self._tables, self._ring.zero
        symbols = len(tables.slots)
        rows = tables.slot_count + self._rows * tables.wide_slots
        _, cycle_sizes, matrix_starts = tables.cycles.T
        return Chart(
            first_entry=np.zeros(len(self.cells.starts) + 1, np.int32),
            symbols=np.empty(entries, np.int32),
            insides=np.empty(entries),
            outsides=np.empty(entries),
            unary_children=np.empty(entries, np.int32),
            inside_rows=aligned(rows, zero),
            outside_rows=aligned(rows, zero),
            pairs=aligned(len(tables.tile_slots) * LANES, zero),
            parent_lanes=aligned((tables.nonterminals + LANES) * LANES, zero),
            totals=aligned(symbols + LANES, zero),
            gradients=aligned(symbols, zero),
            best_children=np.full(symbols, -1, np.int32),
            is_touched=np.zeros(symbols, np.int32),
            touched=np.empty((symbols + 1, 3), np.int32),
            closures=np.empty((matrix_starts + cycle_sizes**2).max()),
            closure_factors=np.full(tables.nonterminals, np.nan),
            cycle_inputs=np.empty(tables.nonterminals),
        )
