"""Does a stage's work in a copy of this process, while the run goes on with other stages.

Threads would not do, since these stages are plain Python and hold the GIL.
"""

import math
import multiprocessing
import os
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Self, TypeVar

from cagc.pipeline.progress import Progress
from cagc.runners.parallel_map import can_fork, start_worker
from cagc.support.errors import warn
from cagc.support.files_read import record_files_read

Value = TypeVar("Value")
# Work reports to the progress that it is given. It reads no input file, and changes no object.
Work = Callable[[Progress], Value]

_SECONDS_BETWEEN_STEPS = 0.1
_NICENESS = 5  # more would starve the work on a busy machine


class Background:
    """Starts work in forked processes. Leaving its `with` block ends any that are left."""

    def __init__(self, progress: Progress, is_allowed: bool) -> None:
        self._progress, self._is_allowed = progress, is_allowed
        self._processes: list[tuple[BaseProcess, Connection]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process, pipe in self._processes:
            process.kill()
            process.join()
            pipe.close()

    @property
    def is_busy(self) -> bool:
        """Say whether any process is still at work, or waiting to hand over its result."""
        return any(process.is_alive() for process, _ in self._processes)

    def start(self, work: Work[Value], is_urgent: bool = False) -> Callable[[], Value]:
        """Start the work, and return a function, to call once, that waits for its result.

        The work's progress and warnings appear during that call. So does the work itself if no
        process could be forked, or if the process failed: an error is thus raised as usual.
        Work that is not urgent gives way to the run's own threads.
        """
        if self._is_allowed:
            self._progress.stop_thread()
        if self._is_allowed and can_fork():
            with suppress(OSError):
                pipe, child_end = multiprocessing.Pipe(duplex=False)
                with child_end:
                    fork = multiprocessing.get_context("fork")
                    process = fork.Process(target=_do_work, args=(work, child_end, is_urgent))
                    process.start()
                self._processes.append((process, pipe))
                return lambda: self._wait(work, pipe)
        return lambda: work(self._progress)

    def _wait(self, work: Work[Value], pipe: Connection) -> Value:
        """Pass on the steps that a process reports, and then return its result."""
        while True:
            try:
                is_result, *message = pipe.recv()
            except (EOFError, OSError):
                break
            if is_result:
                value, problems = message
                for problem in problems:
                    warn(problem)
                return value
            self._progress.advance(*message)
        return work(self._progress)


class _PipedProgress(Progress):
    """Sends some of the steps of a forked process to its parent."""

    def __init__(self, pipe: Connection) -> None:
        self._pipe, self._due = pipe, -math.inf

    def advance(self, task: str, done: float, total: float | None) -> None:
        """Send the step, unless one was sent just now."""
        if time.monotonic() > self._due:
            self._due = time.monotonic() + _SECONDS_BETWEEN_STEPS
            self._pipe.send((False, task, done, total))


def _do_work(work: Work[Value], pipe: Connection, is_urgent: bool) -> None:
    """Do the work in a forked process, and send back its result and warnings, or else nothing."""
    with suppress(BaseException), record_files_read() as notes:
        start_worker(work)
        os.nice(0 if is_urgent else _NICENESS)
        warnings.simplefilter("ignore")
        pipe.send((True, work(_PipedProgress(pipe)), notes.warnings))
