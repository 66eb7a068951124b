"""Decorators that compile a function with numba, which is loaded only when one is first needed."""

import sys
from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numpy as np

from cagc.chart.jit.clock import paused

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_INTERPRETED_TOKENS = 300  # they take about as long as loading numba
_MOST_FAILED_SAVES = 20  # far more than the kernels that any one kernel calls

_tokens_expected = 0
_listeners: list[Callable[[], None]] = []


class _LazilyCompiled:
    """A function whose `compiled` form is made on first use."""

    compiled: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        update_wrapper(cast(Any, self), function)

    @property
    def _numba_type_(self) -> Any:
        """Tell numba this function's type, so that compiled code can call it."""
        return self.compiled._numba_type_


class _Helper(_LazilyCompiled):
    """A function that is inlined into the kernels that call it."""

    in_python: Callable[..., Any] | None = None

    @cached_property
    def compiled(self) -> Any:
        """Return numba's dispatcher for the function."""
        from cagc.chart.jit.compiler import compiled_helper

        return compiled_helper(self.function)

    def __call__(self, *arguments: Any) -> Any:
        return (self.in_python or self.function)(*arguments)


class Kernel(_LazilyCompiled):
    """A compiled function that Python can call."""

    wait: Callable[[], object] | None = None  # for another process that is compiling it

    @cached_property
    def compiled(self) -> Any:
        """Return numba's dispatcher for the function."""
        from cagc.chart.jit.compiler import compiled_kernel

        return compiled_kernel(self.function, announce_compilation)

    def would_be_cached(self) -> bool:
        """Say whether the kernel is not on disk yet, and will be once a process has compiled it."""
        from cagc.chart.jit.compiler import would_be_cached

        return would_be_cached(self.compiled)

    def __call__(self, *arguments: Any) -> Any:
        if wait := self.wait:
            with paused():
                wait()
            self.wait = None
        # Kernels use no files, so an OSError is numba failing to save one, as on a full disk. It
        # keeps the compiled code, so each try gets past one more of the kernels that this calls.
        for _ in range(_MOST_FAILED_SAVES):
            try:
                return self.compiled(*arguments)
            except OSError:
                continue
        return self.compiled(*arguments)


class _InterpretableKernel(Kernel):
    """A kernel that runs as plain Python while the work is too little to repay loading numba."""

    def __call__(self, *arguments: Any) -> Any:
        if 0 < _tokens_expected <= _MOST_INTERPRETED_TOKENS and "numba" not in sys.modules:
            return self.function(*map(_for_python, arguments))
        return super().__call__(*arguments)


def kernel(function: Function) -> Function:
    """Compile a function on first use. It releases the GIL, and is cached on disk if possible."""
    return cast(Function, Kernel(function))


def interpretable_kernel(function: Function) -> Function:
    """Make a kernel that runs as plain Python for the first few sentences.

    It must give the same bits both ways. Its caller announces the work with `expect_tokens`.
    """
    return cast(Function, _InterpretableKernel(function))


def helper(function: Function) -> Function:
    """Compile a function that only kernels call, and inline it into them.

    It cannot allocate, so it counts no references.
    """
    return cast(Function, _Helper(function))


def in_python(step: Callable[..., Any]) -> Callable[[Function], Function]:
    """Register a function as a quicker way for plain Python to do what the helper `step` does."""

    def mark(function: Function) -> Function:
        cast(_Helper, step).in_python = function
        return function

    return mark


def expect_tokens(tokens: int) -> None:
    """Announce that interpretable kernels are about to see this many more tokens."""
    global _tokens_expected
    _tokens_expected += tokens


def _for_python(value: Any) -> Any:
    """Replace arrays by memoryviews, which Python indexes faster and which give plain numbers."""
    if isinstance(value, tuple):
        return type(value)(*map(_for_python, value))
    return value.data if isinstance(value, np.ndarray) else value


def on_compile(callback: Callable[[], None]) -> None:
    """Call `callback` once, when a kernel that is not in the cache first starts to compile."""
    _listeners.append(callback)


def announce_compilation() -> None:
    """Call and then forget the callbacks given to `on_compile`."""
    while _listeners:
        _listeners.pop()()
