"""A clock that stands still while kernels are compiled or loaded, so that timings compare."""

import time

from numba.core import event

_compiling = event.TimingListener()
event.register("numba:compiler_lock", _compiling)


def working_seconds() -> float:
    return time.perf_counter() - (_compiling.duration if _compiling.done else 0.0)
