"""Runs blocks on a Dask cluster, in order, and reruns those whose worker dies."""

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
from cagc.runners.threads import ClusterError, Countable, CountingPass, Item, Result
from cagc.runners.workers import Worker, Workforce
from cagc.support import limits

_TASKS_AHEAD_PER_THREAD = 4
_MOST_BLOCKS_PER_BUNDLE = 16
_MOST_COUNTS_PER_BUNDLE = 2**21
_POLL_SECONDS = 0.5
_MOST_LOSSES = 5


class ClusterRunner:
    def __init__(self, workforce: Workforce) -> None:
        self._workforce = workforce

    def counting(self, structure: Countable, blocks: Sequence[Any]) -> CountingPass:
        return _Counting(self._workforce, structure, blocks).one_pass

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        function_on = cache(lambda worker: worker.hold(_Limited(partial(_call_pickled, function))))

        def start(payload: bytes, worker: Worker) -> Future:
            return worker.submit(operator.call, function_on(worker), payload)

        self._workforce.refresh()
        queue = _Queue(self._workforce, start, lambda payload: None)
        return map(pickle.loads, queue.run(map(pickle.dumps, items)))


class _Counting:
    """Blocks travel and run in bundles, since Dask spends milliseconds on every task.

    Each block's counts still come back apart, so the bundling never shows in the result.
    """

    def __init__(self, workforce: Workforce, structure: Countable, blocks: Sequence[Any]) -> None:
        self._workforce = workforce
        self._blocks = blocks
        builder = _Limited(partial(_build_counter, structure))
        self._builder_on = cache(lambda worker: worker.hold(builder))
        self._threads = 0
        self._bundles: list[range] = []
        self._homes: dict[range, Worker] = {}
        self._held: dict[range, Future] = {}

    def one_pass(self, parameters: Floats) -> Iterator[tuple[Floats, Floats]]:
        self._workforce.refresh()
        if self._workforce.threads > self._threads:
            self._threads = self._workforce.threads
            self._bundles = bundled(len(self._blocks), self._threads, len(parameters))
            self._homes, self._held = {}, {}
        payload = pack(parameters)
        counter_on = cache(
            lambda worker: worker.submit(operator.call, self._builder_on(worker), payload)
        )

        def start(bundle: range, worker: Worker) -> Future:
            if self._homes.get(bundle) is not worker:
                self._homes[bundle] = worker
                self._held[bundle] = worker.hold([self._blocks[index] for index in bundle])
            return worker.submit(operator.call, counter_on(worker), self._held[bundle])

        results = _Queue(self._workforce, start, self._homes.get).run(self._bundles)
        arrived: dict[int, tuple[bytes, Floats]] = {}
        due = 0
        for bundle, result in zip(self._bundles, results, strict=True):
            arrived.update(zip(bundle, pickle.loads(result), strict=True))
            while due in arrived:
                counts, log_probabilities = arrived.pop(due)
                yield unpack(counts), log_probabilities
                due += 1


def bundled(blocks: int, threads: int, parameters: int) -> list[range]:
    """Two or more rounds, in each of which a run of blocks is dealt out like cards."""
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


class _Queue(Generic[Item]):
    """One pass over some items, with a few tasks in flight for each thread of the cluster."""

    def __init__(
        self,
        workforce: Workforce,
        start: Callable[[Item, Worker], Future],
        home: Callable[[Item], Worker | None],
    ) -> None:
        self._workforce = workforce
        self._start = start
        self._home = home
        self._dealt: Counter[Worker] = Counter()
        self._pending: deque[_Task[Item]] = deque()

    def run(self, items: Iterable[Item]) -> Iterator[Any]:
        for item in items:
            self._pending.append(self._deal(item))
            while len(self._pending) >= self._workforce.threads * _TASKS_AHEAD_PER_THREAD:
                yield self._next_result()
        while self._pending:
            yield self._next_result()

    def _deal(self, item: Item) -> _Task[Item]:
        """In turn, by threads. An item stays at its home unless the membership has changed."""

        def load(worker: Worker) -> float:
            return self._dealt[worker] / worker.threads

        worker = min(self._workforce.workers, key=load)
        home = self._home(item)
        if home and home.alive and load(home) <= load(worker) + 1:
            worker = home
        self._dealt[worker] += 1
        try:
            return _Task(item, worker, self._start(item, worker))
        except Exception:
            self._workforce.refresh()  # Dask raises a bare Exception once its scheduler is gone
            raise

    def _next_result(self) -> Any:
        for _ in range(_MOST_LOSSES):
            task = self._pending[0]
            result = self._wait(task)
            if result is not None:
                self._pending.popleft()
                return result
            self._workforce.dismiss(task.worker)
            self._workforce.refresh()
            self._dealt.clear()
            self._pending = deque(
                task if task.worker.alive else self._deal(task.item) for task in self._pending
            )
        raise ClusterError(
            f"{_MOST_LOSSES} Dask workers in turn died on the same batch of sentences; "
            "they may be running out of memory"
        )

    def _wait(self, task: _Task[Item]) -> Any:
        """The result, or None if it was lost with its worker."""
        patience = _POLL_SECONDS
        while task.worker.alive:
            finished = task.future.done()
            try:
                return task.future.result(timeout=patience)
            except (CancelledError, KilledWorker):
                break
            except OSError:  # the timeout, or a broken connection
                if task.future.status == "error":
                    raise
            if finished:
                patience *= 2  # it is the transfer that is slow
            self._workforce.refresh()
        return None


class _Limited:
    """A function that is unpickled and run under the client's limits, not the worker's own."""

    def __init__(self, function: Callable[[bytes], Any]) -> None:
        self._function, self._settings = function, limits.settings()

    def __call__(self, payload: bytes) -> Any:
        with limits.applying(self._settings):
            return self._function(payload)

    def __getstate__(self) -> tuple[bytes, dict[str, str]]:
        return pickle.dumps(self._function), self._settings

    def __setstate__(self, state: tuple[bytes, dict[str, str]]) -> None:
        pickled, self._settings = state
        with limits.applying(self._settings):
            self._function = pickle.loads(pickled)


def _build_counter(structure: Countable, parameters: bytes) -> Callable[[list[Any]], bytes]:
    engine = structure.engine(unpack(parameters))

    def count(blocks: list[Any]) -> bytes:
        results = map(engine.expected_counts, blocks)
        return pickle.dumps([(pack(counts), logs) for counts, logs in results])

    return count


def _call_pickled(function: Callable[[Any], Any], item: bytes) -> bytes:
    return pickle.dumps(function(pickle.loads(item)))


def pack(values: Floats) -> bytes:
    """A bit for each value, then those that are not 0: most are, once rules are pruned."""
    present = values != 0
    return pickle.dumps((len(values), np.packbits(present), values[present]))


def unpack(payload: bytes) -> Floats:
    size, bits, nonzero = pickle.loads(payload)
    values = np.zeros(size)
    values[np.unpackbits(bits, count=size).view(np.bool_)] = nonzero
    return values
