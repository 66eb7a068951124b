"""Compiles kernels with numba, and caches them on disk under a stamp of their source."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from cagc.chart.jit.clock import pause
from cagc.chart.jit.numba_cache import use_stamped_files
from cagc.chart.jit.stamp import source_stamp
from cagc.support.errors import CagcError

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def compiled_kernel(function: Callable[..., Any], on_compile: Callable[[], None]) -> Any:
    """Return numba's dispatcher for a kernel, which calls `on_compile` if it must compile."""
    _check_jit_is_enabled()
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # numba found no writable folder
        compiled.enable_caching()
        use_stamped_files(compiled, source_stamp(function.__module__))
    event.register("numba:compile", _Compilation(compiled, on_compile))
    return compiled


def compiled_helper(function: Callable[..., Any]) -> Any:
    """Return numba's dispatcher for a helper."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function)


def would_be_cached(compiled: Any) -> bool:
    """Say whether a kernel is not on disk yet, and will be once a process has compiled it."""
    files = getattr(compiled._cache, "_cache_file", None)
    return files is not None and not Path(files._index_path).exists()


def _check_jit_is_enabled() -> None:
    if numba.config.DISABLE_JIT:
        raise CagcError(
            "NUMBA_DISABLE_JIT is set, but cagc's kernels run only when compiled; "
            "unset it, or set it to 0"
        )


class _Compilation(event.Listener):
    """Calls back when one kernel starts to compile."""

    def __init__(self, compiled: Any, callback: Callable[[], None]) -> None:
        self._compiled, self._callback = compiled, callback

    def on_start(self, happening: Any) -> None:
        if happening.data["dispatcher"] is self._compiled:
            self._callback()

    def on_end(self, _: object) -> None:
        pass


class _Stopwatch(event.Listener):
    """Pauses the working clock while numba compiles or loads code."""

    def on_start(self, _: object) -> None:
        pause(1)

    def on_end(self, _: object) -> None:
        pause(-1)


event.register("numba:compiler_lock", _Stopwatch())
