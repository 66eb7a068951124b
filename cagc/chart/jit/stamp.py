"""The stamp under which a kernel is cached: a digest of all that goes into its compiled code.

numba itself looks only at the kernel's own file, and so would miss an edited helper or constant.
"""

import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
import numpy as np

from cagc.support.hashing import digest_bytes

_COMPILER = "cagc.chart.jit.compiler"  # it holds the options


@cache
def source_stamp(module: str) -> str:
    """Return a digest of numba's version, and the source and constants of a module's kernels."""
    parts = [numba.__version__.encode()]
    for name in sorted(source_modules(module)):
        names = vars(sys.modules[name])
        parts += [Path(names["__file__"]).read_bytes(), "".join(_constants(names)).encode()]
    return digest_bytes(parts)


def source_modules(module: str) -> set[str]:
    """Return the names of the modules whose code may be compiled into a module's kernels.

    Imports are followed within the chart and the module's own part of cagc, such as `cagc.heads`
    with its subpackages, and to a helper or a kernel anywhere.
    """
    part = ".".join(module.split(".")[:-1][:2])
    found, waiting = set(), [module, _COMPILER]
    while waiting:
        name = waiting.pop()
        if name in found:
            continue
        found.add(name)
        for value in vars(sys.modules[name]).values():
            is_module = isinstance(value, ModuleType)
            home = value.__name__ if is_module else getattr(value, "__module__", None) or ""
            if home.startswith((f"{part}.", "cagc.chart.")) or hasattr(type(value), "_numba_type_"):
                waiting.append(home)
    return found


def _constants(names: dict[str, Any]) -> Iterator[str]:
    """Spell out a module's upper-case constants, imported ones included: numba freezes them."""
    for name, value in sorted(names.items()):
        if name.isupper() and _is_data(value):
            yield f"{name}={value.tolist() if isinstance(value, np.ndarray) else value!r};"


def _is_data(value: object) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_data, value))
    return isinstance(value, int | float | str | np.generic | np.ndarray)
