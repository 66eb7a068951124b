"""The marks on compiled loops. numba is slow to load, so it waits until one is needed."""

import sys
from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numpy as np

from cagc.chart.jit.clock import paused

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_INTERPRETED_TOKENS = 300  # they take about as long as loading numba

_tokens_expected = 0
_listeners: list[Callable[[], None]] = []


class _Marked:
    compiled: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        update_wrapper(cast(Any, self), function)

    @property
    def _numba_type_(self) -> Any:
        """What numba takes this for, where it meets it in a kernel."""
        return self.compiled._numba_type_


class _Helper(_Marked):
    in_python: Callable[..., Any] | None = None

    @cached_property
    def compiled(self) -> Any:
        from cagc.chart.jit.numba_cache import compiled_helper

        return compiled_helper(self.function)

    def __call__(self, *arguments: Any) -> Any:
        return (self.in_python or self.function)(*arguments)


class Kernel(_Marked):
    wait: Callable[[], object] | None = None  # for another process that is compiling it

    @cached_property
    def compiled(self) -> Any:
        from cagc.chart.jit.numba_cache import compiled_kernel

        return compiled_kernel(self.function, announce_compilation)

    def __call__(self, *arguments: Any) -> Any:
        if wait := self.wait:
            with paused():
                wait()
            self.wait = None
        return self.compiled(*arguments)


class _PlainKernel(Kernel):
    def __call__(self, *arguments: Any) -> Any:
        if 0 < _tokens_expected <= _MOST_INTERPRETED_TOKENS and "numba" not in sys.modules:
            return self.function(*map(_for_python, arguments))
        return super().__call__(*arguments)


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache on disk where a folder is writable."""
    return cast(Function, Kernel(function))


def plain_kernel(function: Function) -> Function:
    """A kernel that gives the same bits as Python, and is run as that for a sentence or two."""
    return cast(Function, _PlainKernel(function))


def helper(function: Function) -> Function:
    """A step that only kernels call. It cannot allocate, so it counts no references."""
    return cast(Function, _Helper(function))


def in_python(step: Callable[..., Any]) -> Callable[[Function], Function]:
    """Mark a quicker way for Python to do just what a helper does."""

    def mark(function: Function) -> Function:
        cast(_Helper, step).in_python = function
        return function

    return mark


def expect(tokens: int) -> None:
    """Say that plain kernels are about to see this many more tokens."""
    global _tokens_expected
    _tokens_expected += tokens


def _for_python(value: Any) -> Any:
    """Python indexes a memoryview more quickly than an array, and gets its own numbers."""
    if isinstance(value, tuple):
        return type(value)(*map(_for_python, value))
    return value.data if isinstance(value, np.ndarray) else value


def on_compile(callback: Callable[[], None]) -> None:
    """Call `callback` once, when a kernel that is not in the cache first starts to compile."""
    _listeners.append(callback)


def announce_compilation() -> None:
    while _listeners:
        _listeners.pop()()
