"""A clock that stands still while kernels are compiled or loaded, so that timings compare."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
_pauses = 0  # that any thread has begun and not ended
_left_out = 0.0


def working_seconds() -> float:
    """Return the time in seconds from some fixed point, leaving out all pauses."""
    with _lock:
        return (0.0 if _pauses else time.perf_counter()) - _left_out


def pause(step: int) -> None:
    """Begin a pause (`step` 1) or end one (`step` -1). Pauses may overlap."""
    global _pauses, _left_out
    with _lock:
        if 0 in (_pauses, _pauses + step):
            _left_out -= step * time.perf_counter()
        _pauses += step


@contextmanager
def paused() -> Iterator[None]:
    """Stop the clock within a `with` block."""
    pause(1)
    try:
        yield
    finally:
        pause(-1)
