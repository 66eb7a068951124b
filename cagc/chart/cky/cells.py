"""Lists the cells of one sentence's chart, with their split points, scales and guide factors.

A cell is a span. Cells are numbered by end and then by width, so each comes after its children. The
cells with one end form a column. Its valid spans come first. With long rules the column goes on
into spans that cross a bracket, where only a prefix may stand.
"""

import math
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.block import EVERY_CLASS, Block, EncodedText, GuideArrays
from cagc.chart.jit import helper
from cagc.chart.jit.simd import Semiring, is_logarithmic, pointer_to

EMPTY = 1  # as a cell's floor, which is otherwise never positive


class Cells(NamedTuple):
    """The span and scale of each cell, and the splits and guide factors of the current one."""

    columns: Ints  # by end: the first cell
    valid_ends: Ints  # by end: one past the last valid cell
    depths: Ints  # by start: as in `EncodedText`
    starts: Ints  # by cell, like the next three
    exponents: Ints  # a scaled cell's values are to be multiplied by 2 ** exponent
    floors: Ints  # the binary logarithm of the least of those values, or EMPTY
    exceptions: Ints  # the first of the guide's exceptions that is not for an earlier cell
    lefts: Ints  # by split of the current cell, like the next
    rights: Ints
    factors: Floats  # by class plus 1, for the current cell


def cells_before(text: EncodedText, has_prefixes: bool) -> np.ndarray:
    """Return how many cells precede each sentence, and then how many there are in all."""
    heights = text.depth + 1 if has_prefixes else text.valid
    return np.concatenate([[0], np.cumsum(heights, dtype=np.int64)])[text.offsets]


def allocate_cells(block: Block, has_prefixes: bool, class_count: int) -> Cells:
    """Allocate enough cells for any one sentence of the block."""
    cells = int(np.diff(cells_before(block.text, has_prefixes)).max(initial=0))
    classes = max(class_count, block.evidence.defaults.shape[1])
    return empty_cells(cells, int(block.lengths.max(initial=0)) + 2, classes)


def empty_cells(cells: int, positions: int, classes: int) -> Cells:
    """Allocate `Cells` for the given numbers of cells, positions and classes."""
    sizes = [positions] * 3 + [cells] * 4 + [positions] * 2
    return Cells._make([*(np.empty(size, np.int32) for size in sizes), np.ones(classes + 1)])


@helper
def list_cells(
    text: EncodedText, evidence: GuideArrays, sentence: int, has_prefixes: bool, cells: Cells
) -> int:
    """Lay out a sentence's cells, and return its length."""
    base = text.offsets[sentence]
    length = text.offsets[sentence + 1] - base
    row, last_row = evidence.offsets[sentence], evidence.offsets[sentence + 1]
    cell = 0
    for token in range(length):
        end = token + 1
        cells.columns[end] = cell
        cells.valid_ends[end] = cell + text.valid[base + token]
        cells.depths[token] = text.depth[base + token]
        start = token
        for _ in range(cells.depths[token] + 1 if has_prefixes else text.valid[base + token]):
            while row < last_row and (
                evidence.rows[row, 1] < end
                or (evidence.rows[row, 1] == end and evidence.rows[row, 0] > start)
            ):
                row += 1
            cells.starts[cell] = start
            cells.exceptions[cell] = row
            cell += 1
            start = text.below[base + start]
    cells.columns[length + 1] = cell
    return length


@helper
def list_splits(cells: Cells, cell: int, end: int) -> int:
    """List a cell's pairs of non-empty children, widest right child first; return how many."""
    depth = cells.depths[cells.starts[cell]]
    count = 0
    right = cell if cell < cells.valid_ends[end] else cells.valid_ends[end]
    while right > cells.columns[end]:
        right -= 1
        middle = cells.starts[right]
        left = cells.columns[middle] + cells.depths[middle - 1] - depth
        if left >= cells.columns[middle + 1]:
            break  # it crosses a bracket, and so do all longer ones
        if cells.floors[left] != EMPTY and cells.floors[right] != EMPTY:
            cells.lefts[count] = left
            cells.rights[count] = right
            count += 1
    return count


@helper
def load_factors(
    ring: Semiring, evidence: GuideArrays, sentence: int, cells: Cells, cell: int, end: int
) -> None:
    """Set `cells.factors` to what the sentence's guide says of one cell."""
    factors, classes = pointer_to(cells.factors, 1), evidence.defaults.shape[1]
    for index in range(classes):
        factors[index] = evidence.defaults[sentence, index]
    for row in range(cells.exceptions[cell], evidence.offsets[sentence + 1]):
        if evidence.rows[row, 0] != cells.starts[cell] or evidence.rows[row, 1] != end:
            break
        if evidence.rows[row, 2] == EVERY_CLASS:
            for index in range(classes):
                factors[index] = evidence.factors[row]
        else:
            factors[evidence.rows[row, 2]] = evidence.factors[row]
    if is_logarithmic(ring):
        for index in range(classes):
            factors[index] = math.log(factors[index])
