"""This module maps functions over threads or processes, in order, reading only a little ahead."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sized
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from itertools import chain, islice
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
Measured = TypeVar("Measured", bound=Sized)

_TASKS_AHEAD_PER_JOB = 4
_FEWEST_TASKS_FOR_PROCESSES = 4
_MOST_PROCESSES_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more

_worker_function: Callable[[Any], Any]


def default_jobs() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def ordered_map(
    executor: Executor, function: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Iterator[Result]:
    """Do as `executor.map`, but in bounded memory. The executor is shut down afterwards."""
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(executor.submit(function, item))
            if len(pending) >= jobs * _TASKS_AHEAD_PER_JOB:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        executor.shutdown(wait=not pending, cancel_futures=True)


def thread_map(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int | None = None
) -> Iterator[Result]:
    """Apply a function to each item on `jobs` threads, and yield the results in order."""
    jobs = jobs or default_jobs()
    if jobs == 1:
        return map(function, items)
    return ordered_map(ThreadPoolExecutor(jobs), function, items, jobs)


def process_map(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int | None = None
) -> Iterator[Result]:
    """Apply a function to each item in `jobs` processes, and yield the results in order.

    It suits work that holds the GIL. If there are only a few items, they are done in this process.
    """
    jobs, items = jobs or default_jobs(), iter(items)
    first = list(islice(items, _FEWEST_TASKS_FOR_PROCESSES))
    if jobs == 1 or len(first) < _FEWEST_TASKS_FOR_PROCESSES:
        return map(function, chain(first, items))
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_PROCESSES_ON_WINDOWS)
    context = multiprocessing.get_context("fork" if can_fork() else "spawn")
    pool = ProcessPoolExecutor(jobs, context, start_worker, (function,))
    return ordered_map(pool, _work, chain(first, items), jobs)


def fork_map(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Iterator[Result]:
    """Map in order over forked processes if forking is safe, and otherwise over threads.

    It suits work that holds the GIL half the time.

    The first item is done here, so that the processes inherit whatever it loads.
    """
    items = iter(items)
    yield from map(function, islice(items, 1))
    yield from (process_map if can_fork() else thread_map)(function, items, jobs)


def can_fork() -> bool:
    """Say whether forking is safe. A fork could copy a lock that another thread holds."""
    return sys.platform == "linux" and threading.active_count() == 1


def start_worker(function: Callable[[Any], Any]) -> None:
    """Give a new process its function, and make it end when its parent does."""
    global _worker_function
    _worker_function = function
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _work(item: Any) -> Any:
    return _worker_function(item)


def batches(items: Iterable[Measured], size: int) -> Iterator[list[Measured]]:
    """Group consecutive items into lists whose items' lengths add up to about `size`."""
    batch: list[Measured] = []
    total = 0
    for item in items:
        batch.append(item)
        total += len(item) or 1
        if total >= size:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch
