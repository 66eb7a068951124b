"""The steps of Earley's algorithm that go through every symbol, as loops and in numpy."""

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.earley.lookahead import Indices, Lookahead
from cagc.chart.jit.decorators import helper, in_python


@helper
def clear(table: Floats | Indices, row: int) -> None:
    for column in range(table.shape[1]):
        table[row, column] = 0


@in_python(clear)
def _clear(table: Floats | Indices, row: int) -> None:
    np.asarray(table)[row] = 0


@helper
def accumulate(table: Indices, row: int, total: int) -> None:
    """Make a row its running sum, from `total` on."""
    for column in range(table.shape[1]):
        total += table[row, column]
        table[row, column] = total


@in_python(accumulate)
def _accumulate(table: Indices, row: int, total: int) -> None:
    counts = np.asarray(table)[row]
    counts[:] = total + counts.cumsum()


@helper
def add_corners(rules: Lookahead, child: int, factor: float, table: Floats, row: int) -> None:
    for index in range(rules.corner_ranges[child], rules.corner_ranges[child + 1]):
        table[row, rules.corners[index]] += factor * rules.corner_counts[index]


@in_python(add_corners)
def _add_corners(rules: Lookahead, child: int, factor: float, table: Floats, row: int) -> None:
    own = slice(rules.corner_ranges[child], rules.corner_ranges[child + 1])
    corners, counts = np.asarray(rules.corners[own]), np.asarray(rules.corner_counts[own])
    np.asarray(table)[row, corners] += factor * counts
