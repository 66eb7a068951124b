"""Multiplies small matrices, which is nearly all the arithmetic of the dense algorithm.

BLAS would cost more per call than these products do, and would bring threads of its own.
"""

import numpy as np

from cagc.chart.arrays import Floats, aligned
from cagc.chart.jit import helper, kernel
from cagc.chart.jit.simd import LANES, Scaled, add_product, load, load_one, splat, store

# A patch of the result stays in eight registers, enough to hide the latency of a multiply-add.
ROWS, COLUMNS = 4, 2 * LANES
REAL = Scaled()


@helper
def multiply(
    result: Floats,
    first: Floats,
    row_step: int,
    inner_step: int,
    second: Floats,
    shape: tuple[int, int, int],
    adds: bool,
) -> None:
    """Put `first @ second` in `result`, or add it. All three are flat.

    `shape` is (rows, inner, columns). Rows are rounded up to `ROWS`, and columns must be a
    multiple of `COLUMNS`. The steps say how `first` lies in memory, so it may be transposed.
    """
    rows, inner, columns = shape
    for row in range(0, rows, ROWS):
        for column in range(0, columns, COLUMNS):
            a = row * columns + column
            b, c, d = a + columns, a + 2 * columns, a + 3 * columns
            a0 = a1 = b0 = b1 = c0 = c1 = d0 = d1 = splat(0.0)
            if adds:
                a0, a1, b0, b1 = _patch_row(result, a) + _patch_row(result, b)
                c0, c1, d0, d1 = _patch_row(result, c) + _patch_row(result, d)
            for step in range(inner):
                low, high = _patch_row(second, step * columns + column)
                place = row * row_step + step * inner_step
                x = load_one(first, place)
                a0, a1 = add_product(REAL, a0, x, low), add_product(REAL, a1, x, high)
                x = load_one(first, place + row_step)
                b0, b1 = add_product(REAL, b0, x, low), add_product(REAL, b1, x, high)
                x = load_one(first, place + 2 * row_step)
                c0, c1 = add_product(REAL, c0, x, low), add_product(REAL, c1, x, high)
                x = load_one(first, place + 3 * row_step)
                d0, d1 = add_product(REAL, d0, x, low), add_product(REAL, d1, x, high)
            _store_row(result, a, a0, a1)
            _store_row(result, b, b0, b1)
            _store_row(result, c, c0, c1)
            _store_row(result, d, d0, d1)


@helper
def _patch_row(matrix: Floats, place: int) -> tuple:
    return load(matrix, place), load(matrix, place + LANES)


@helper
def _store_row(matrix: Floats, place: int, low: Floats, high: Floats) -> None:
    store(matrix, place, low)
    store(matrix, place + LANES, high)


@kernel
def _multiply_whole(result: Floats, first: Floats, second: Floats, rows: int, inner: int) -> None:
    multiply(result, first, inner, 1, second, (rows, inner, len(second) // inner), False)


def product(first: Floats, second: Floats) -> Floats:
    """Return `first @ second`, for a result padded to multiples of `ROWS` and `COLUMNS`."""
    result = aligned(len(first) * second.shape[1], None)
    _multiply_whole(result, np.ravel(first), np.ravel(second), *first.shape)
    return result.reshape(len(first), -1)
