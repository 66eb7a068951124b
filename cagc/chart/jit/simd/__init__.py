"""The low-level operations that kernels call, written as LLVM instructions.

They cover vectors of floats, semiring arithmetic and pointers, and work only in compiled code.
Importing them loads numba, so they stand apart from the rest of `jit`.
"""

from cagc.chart.jit.simd.semirings import (
    LOGARITHMIC,
    Best,
    LogSum,
    Scaled,
    Semiring,
    add_product,
    exponent_of,
    is_best,
    is_logarithmic,
    is_scaled,
    merge_nonzero,
    plus,
    power_of_two,
    reduced,
    sum_lanes,
    times,
)
from cagc.chart.jit.simd.struct_views import view
from cagc.chart.jit.simd.vectors import (
    LANES,
    any_differs,
    count_bits,
    count_leading,
    lane,
    load,
    load_one,
    pointer_to,
    splat,
    store,
    transpose_square,
)

__all__ = [
    "Best",
    "LANES",
    "LOGARITHMIC",
    "LogSum",
    "Scaled",
    "Semiring",
    "add_product",
    "any_differs",
    "count_bits",
    "count_leading",
    "exponent_of",
    "is_best",
    "is_logarithmic",
    "is_scaled",
    "lane",
    "load",
    "load_one",
    "merge_nonzero",
    "plus",
    "pointer_to",
    "power_of_two",
    "reduced",
    "splat",
    "store",
    "sum_lanes",
    "times",
    "transpose_square",
    "view",
]
