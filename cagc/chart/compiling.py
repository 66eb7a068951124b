"""How loops are compiled and cached, and how a caller hears that it is happening."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache on disk where a folder is writable."""
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    with suppress(RuntimeError):  # numba found no writable folder
        compiled.enable_caching()
        # numba stamps only the kernel's own file, and would miss an edit to what it calls.
        compiled._cache._cache_file._source_stamp = _source_stamp(function.__module__)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a step that only kernels call. It cannot allocate, so it counts no references."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, numba.njit(error_model="numpy", forceinline=True, **options)(function))


def on_compile(callback: Callable[[], None]) -> None:
    """Call `callback` once, when a kernel that is not in the cache first starts to compile."""
    event.register("numba:compile", _FirstCompilation(callback))


class _FirstCompilation(event.Listener):
    def __init__(self, callback: Callable[[], None]) -> None:
        self._waiting = [callback]

    def on_start(self, _: object) -> None:
        if self._waiting:
            self._waiting.pop()()

    def on_end(self, _: object) -> None:
        pass


@cache
def _source_stamp(module: str) -> str:
    """A digest of a module and of those in its own package, or this one, that it imports from."""
    packages = (module.rpartition(".")[0], __package__)
    sources, waiting = {}, [module]
    while waiting:
        name = waiting.pop()
        if name not in sources:
            sources[name] = Path(sys.modules[name].__file__ or "").read_bytes()
            homes = (getattr(value, "__module__", "") for value in vars(sys.modules[name]).values())
            waiting += (home for home in homes if home and home.rpartition(".")[0] in packages)
    return hashlib.sha256(b"".join(sources[name] for name in sorted(sources))).hexdigest()
