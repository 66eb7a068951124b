"""This module runs blocks on a Dask cluster, in order, and reruns those whose worker dies."""

import math
import operator
import pickle
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Generic

import numpy as np
from distributed import Future, KilledWorker

from cagc.grammar.pcfg import Floats
from cagc.runners.dask_workers import Worker, WorkerPool
from cagc.runners.runner import ClusterError, Countable, CountingPass, Item, Result
from cagc.support import limits

_TASKS_AHEAD_PER_THREAD = 4
_MOST_BLOCKS_PER_BUNDLE = 16
_MOST_COUNTS_PER_BUNDLE = 2**21
_POLL_SECONDS = 0.5
_MOST_LOSSES = 5


class ClusterRunner:
    """Runs blocks on the workers of a Dask cluster."""

    def __init__(self, pool: WorkerPool) -> None:
        self._pool = pool

    def counting(self, structure: Countable, blocks: Sequence[Any]) -> CountingPass:
        """Return the function for one counting pass. Blocks stay on workers between passes."""
        return _ClusterCounting(self._pool, structure, blocks).one_pass

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Apply a function to each item on the workers, and yield the results in order."""
        function_on = cache(
            lambda worker: worker.store(_WithClientLimits(partial(_call_pickled, function)))
        )

        def start(payload: bytes, worker: Worker) -> Future:
            return worker.submit(operator.call, function_on(worker), payload)

        self._pool.refresh()
        queue = _TaskQueue(self._pool, start, lambda payload: None)
        return map(pickle.loads, queue.run(map(pickle.dumps, items)))


class _ClusterCounting:
    """Runs the counting passes of one training on the cluster.

    Blocks travel and run in bundles, since Dask spends milliseconds on every task. Each block's
    counts still come back apart, so the bundling never shows in the result.
    """

    def __init__(self, pool: WorkerPool, structure: Countable, blocks: Sequence[Any]) -> None:
        self._pool = pool
        self._blocks = blocks
        builder = _WithClientLimits(partial(_build_counter, structure))
        self._builder_on = cache(lambda worker: worker.store(builder))
        self._threads = 0
        self._bundles: list[range] = []
        self._homes: dict[range, Worker] = {}
        self._stored: dict[range, Future] = {}

    def one_pass(self, parameters: Floats) -> Iterator[tuple[Floats, Floats]]:
        """Yield each block's counts and log probabilities under these parameters, in order."""
        self._pool.refresh()
        if self._pool.threads > self._threads:
            self._threads = self._pool.threads
            self._bundles = bundled(len(self._blocks), self._threads, len(parameters))
            self._homes, self._stored = {}, {}
        payload = pack(parameters)
        counter_on = cache(
            lambda worker: worker.submit(operator.call, self._builder_on(worker), payload)
        )

        def start(bundle: range, worker: Worker) -> Future:
            if self._homes.get(bundle) is not worker:
                self._homes[bundle] = worker
                self._stored[bundle] = worker.store([self._blocks[index] for index in bundle])
            return worker.submit(operator.call, counter_on(worker), self._stored[bundle])

        results = _TaskQueue(self._pool, start, self._homes.get).run(self._bundles)
        arrived: dict[int, tuple[bytes, Floats]] = {}
        due = 0
        for bundle, result in zip(self._bundles, results, strict=True):
            arrived.update(zip(bundle, pickle.loads(result), strict=True))
            while due in arrived:
                counts, log_probabilities = arrived.pop(due)
                yield unpack(counts), log_probabilities
                due += 1


def bundled(blocks: int, threads: int, parameters: int) -> list[range]:
    """Group the block numbers into bundles, each of which is one task.

    Consecutive blocks go to different bundles, and each thread gets two or more bundles if there
    are enough blocks.
    """
    fit = _MOST_COUNTS_PER_BUNDLE // max(parameters, 1)
    size = max(1, min(_MOST_BLOCKS_PER_BUNDLE, fit, math.ceil(blocks / (2 * threads))))
    return [
        range(first, min(start + size * threads, blocks), threads)
        for start in range(0, blocks, size * threads)
        for first in range(start, min(start + threads, blocks))
    ]


@dataclass
class _Task(Generic[Item]):
    item: Item
    worker: Worker
    future: Future


class _TaskQueue(Generic[Item]):
    """Runs one pass over some items, with a few tasks in flight for each cluster thread.

    `start` submits an item to a worker, and `home` names the worker that already stores it, if any.
    """

    def __init__(
        self,
        pool: WorkerPool,
        start: Callable[[Item, Worker], Future],
        home: Callable[[Item], Worker | None],
    ) -> None:
        self._pool = pool
        self._start = start
        self._home = home
        self._assigned: Counter[Worker] = Counter()
        self._pending: deque[_Task[Item]] = deque()

    def run(self, items: Iterable[Item]) -> Iterator[Any]:
        """Yield the result for each item, in order."""
        for item in items:
            self._pending.append(self._assign(item))
            while len(self._pending) >= self._pool.threads * _TASKS_AHEAD_PER_THREAD:
                yield self._next_result()
        while self._pending:
            yield self._next_result()

    def _assign(self, item: Item) -> _Task[Item]:
        """Start an item on the least loaded worker, or on its home if that is nearly as free."""

        def load(worker: Worker) -> float:
            return self._assigned[worker] / worker.threads

        worker = min(self._pool.workers, key=load)
        home = self._home(item)
        if home and home.alive and load(home) <= load(worker) + 1:
            worker = home
        self._assigned[worker] += 1
        try:
            return _Task(item, worker, self._start(item, worker))
        except Exception:
            self._pool.refresh()  # Dask raises a bare Exception once its scheduler is gone
            raise

    def _next_result(self) -> Any:
        """Wait for the oldest task. If its worker dies, give that worker's tasks to others."""
        for _ in range(_MOST_LOSSES):
            task = self._pending[0]
            result = self._wait(task)
            if result is not None:
                self._pending.popleft()
                return result
            self._pool.dismiss(task.worker)
            self._pool.refresh()
            self._assigned.clear()
            self._pending = deque(
                task if task.worker.alive else self._assign(task.item) for task in self._pending
            )
        raise ClusterError(
            f"{_MOST_LOSSES} Dask workers in turn died on the same batch of sentences; "
            "they may be running out of memory"
        )

    def _wait(self, task: _Task[Item]) -> Any:
        """Return the task's result, or None if it was lost with its worker."""
        timeout_seconds = _POLL_SECONDS
        while task.worker.alive:
            finished = task.future.done()
            try:
                return task.future.result(timeout=timeout_seconds)
            except (CancelledError, KilledWorker):
                break
            except OSError:  # the timeout, or a broken connection
                if task.future.status == "error":
                    raise
            if finished:
                timeout_seconds *= 2  # it is the transfer that is slow
            self._pool.refresh()
        return None


class _WithClientLimits:
    """Wraps a function to be unpickled and run under the client's limits, not the worker's."""

    def __init__(self, function: Callable[[bytes], Any]) -> None:
        self._function, self._settings = function, limits.settings()

    def __call__(self, payload: bytes) -> Any:
        with limits.using_settings(self._settings):
            return self._function(payload)

    def __getstate__(self) -> tuple[bytes, dict[str, str]]:
        return pickle.dumps(self._function), self._settings

    def __setstate__(self, state: tuple[bytes, dict[str, str]]) -> None:
        pickled, self._settings = state
        with limits.using_settings(self._settings):
            self._function = pickle.loads(pickled)


def _build_counter(structure: Countable, parameters: bytes) -> Callable[[list[Any]], bytes]:
    """Build an engine on a worker, and return the function that counts a bundle with it."""
    engine = structure.engine(unpack(parameters))

    def count(blocks: list[Any]) -> bytes:
        results = map(engine.expected_counts, blocks)
        return pickle.dumps([(pack(counts), logs) for counts, logs in results])

    return count


def _call_pickled(function: Callable[[Any], Any], item: bytes) -> bytes:
    return pickle.dumps(function(pickle.loads(item)))


def pack(values: Floats) -> bytes:
    """Serialise an array without its zeros, which are most of it once rules are pruned."""
    present = values != 0
    return pickle.dumps((len(values), np.packbits(present), values[present]))


def unpack(payload: bytes) -> Floats:
    """Rebuild the array that `pack` serialised."""
    size, bits, nonzero = pickle.loads(payload)
    values = np.zeros(size)
    values[np.unpackbits(bits, count=size).view(np.bool_)] = nonzero
    return values
