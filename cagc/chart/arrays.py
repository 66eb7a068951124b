"""The array types that the chart takes and gives, and functions that make such arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Flags = NDArray[np.bool_]
Bits = NDArray[np.int64]

LANES = 4  # the floats in one register
_CACHE_LINE = 64


class Derivation(NamedTuple):
    """A parse tree, as the user's rule numbers in pre-order with the span of each."""

    log_probability: float
    rules: Ints
    starts: Ints
    ends: Ints


def ints(values: ArrayLike) -> Ints:
    """Return a copy as contiguous int32, the one layout for which the kernels are compiled."""
    return np.array(values, np.int32, order="C")


def aligned(size: int, fill: float | None = 0.0) -> Floats:
    """Allocate floats that start on a cache line, so that no vector straddles two."""
    spare = np.empty(size + _CACHE_LINE // 8)
    skip = -spare.ctypes.data % _CACHE_LINE // 8
    array = spare[skip : skip + size]
    if fill is not None:
        array.fill(fill)
    return array


def group_starts(keys: NDArray[np.integer], groups: int) -> Ints:
    """Return where each value below `groups` starts in sorted `keys`, then the total length."""
    return ints(np.concatenate([[0], np.cumsum(np.bincount(keys, minlength=groups))]))


def round_up(number: int, step: int) -> int:
    """Return the least multiple of `step` that is at least `number`."""
    return -(-number // step) * step
