"""Compiles kernels with numba, and caches them on disk under a stamp of their source."""

import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
import numpy as np
from numba.core import caching, event

from cagc.chart.jit.clock import pause
from cagc.support.hashing import digest_bytes

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def compiled_kernel(function: Callable[..., Any], on_compile: Callable[[], None]) -> Any:
    """Return numba's dispatcher for a kernel, which calls `on_compile` if it must compile."""
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # numba found no writable folder
        compiled.enable_caching()
        own, stamp = compiled._cache, _source_stamp(function.__module__)
        own._cache_file = _StampedFiles(own.cache_path, own._impl.filename_base, stamp)
    event.register("numba:compile", _Compilation(compiled, on_compile))
    return compiled


def compiled_helper(function: Callable[..., Any]) -> Any:
    """Return numba's dispatcher for a helper."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function)


def would_be_cached(compiled: Any) -> bool:
    """Say whether a kernel is not on disk yet, and will be once a process has compiled it."""
    files = getattr(compiled._cache, "_cache_file", None)
    return files is not None and not Path(files._index_path).exists()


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


class _StampedFiles(caching.IndexDataCacheFile):
    """A kernel's cache files, with the stamp in their names.

    numba's own would unpickle an old index before looking at the stamp, and could fail there.
    """

    def __init__(self, folder: str, name: str, stamp: str) -> None:
        super().__init__(folder, f"{name}.{stamp}", stamp)
        # As in inside.fill_chart-120.py311, whose line number may have been another.
        self._any_version = f"{name.rpartition('-')[0]}-*.{name.rpartition('.')[2]}.*nb[ic]"

    def load(self, key: Any) -> Any:
        try:
            return super().load(key)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                Path(self._index_path).unlink()
            return None

    def save(self, key: Any, data: Any) -> None:
        super().save(key, data)
        for path in Path(self._cache_path).glob(self._any_version):
            if self._source_stamp not in path.name:
                with suppress(OSError):
                    path.unlink()


@cache
def _source_stamp(module: str) -> str:
    """A digest of all that is compiled into a module's kernels; numba would stamp only its file.

    That is its source, the constants that it imports from anywhere, and the same of each module
    that it uses in its own package or in this one.
    """
    packages = (module.rpartition(".")[0] + ".", "cagc.chart.")
    parts, waiting = {}, [module]
    while waiting:
        name = waiting.pop()
        if name not in parts:
            names = vars(sys.modules[name])
            parts[name] = Path(names["__file__"]).read_bytes() + "".join(_constants(names)).encode()
            homes = (
                value.__name__
                if isinstance(value, ModuleType)
                else getattr(value, "__module__", "")
                for value in names.values()
            )
            waiting += (home for home in homes if home and home.startswith(packages))
    return digest_bytes(parts[name] for name in sorted(parts))


def _constants(names: dict[str, Any]) -> Iterator[str]:
    for name, value in sorted(names.items()):
        if name.isupper() and _is_data(value):
            yield f"{name}={value.tolist() if isinstance(value, np.ndarray) else value!r};"


def _is_data(value: object) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_data, value))
    return isinstance(value, int | float | str | np.generic | np.ndarray)
