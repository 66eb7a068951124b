"""Compiles kernels with numba, and caches them on disk under a stamp of their source."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from cagc.chart.jit.clock import pause
from cagc.chart.jit.stamp import source_stamp
from cagc.support.errors import CagcError

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def compiled_kernel(function: Callable[..., Any], on_compile: Callable[[], None]) -> Any:
    """Return numba's dispatcher for a kernel, which calls `on_compile` if it must compile."""
    _check_jit_is_enabled()
    try:
        compiled = _cached_dispatcher(function)
    except RuntimeError:  # numba found no writable folder
        compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    event.register("numba:compile", _Compilation(compiled, on_compile))
    return compiled


def _cached_dispatcher(function: Callable[..., Any]) -> Any:
    decorate = numba.njit(nogil=True, cache=True, **_OPTIONS)
    compiled, stamp = decorate(function), source_stamp(function.__module__)
    try:
        from cagc.chart.jit.numba_cache import use_stamped_files

        use_stamped_files(compiled, stamp)
    except (ImportError, AttributeError, TypeError):
        # numba's private interface has changed. Its public caching names the files after the
        # function, so the stamp can go there; but old and damaged files are not cleared away.
        function.__qualname__ += f".{stamp}"
        return decorate(function)
    return compiled


def compiled_helper(function: Callable[..., Any]) -> Any:
    """Return numba's dispatcher for a helper."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function)


def would_be_cached(compiled: Any) -> bool:
    """Say whether a kernel is not on disk yet, and will be once a process has compiled it."""
    folder, function = compiled.stats.cache_path, compiled.py_func
    if folder is None:
        return False
    stamp, python = source_stamp(function.__module__), "py{}{}".format(*sys.version_info)
    pattern = f"{function.__module__.rpartition('.')[2]}.{function.__name__}[-.]*.nbi"
    indexes = (path.name for path in Path(folder).glob(pattern))
    return not any(stamp in name and python in name for name in indexes)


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
