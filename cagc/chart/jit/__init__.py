"""Compiling kernels with numba. Only this package uses numba's or llvmlite's own interfaces.

Other code imports from here, which does not load numba, and from `simd`, which does.
"""

from cagc.chart.jit.clock import working_seconds
from cagc.chart.jit.decorators import (
    Kernel,
    announce_compilation,
    expect_tokens,
    helper,
    in_python,
    interpretable_kernel,
    kernel,
    on_compile,
)

__all__ = [
    "Kernel",
    "announce_compilation",
    "expect_tokens",
    "helper",
    "in_python",
    "interpretable_kernel",
    "kernel",
    "on_compile",
    "working_seconds",
]
