"""Runs blocks on a Dask cluster, in order, and reruns those whose worker dies."""

import operator
import pickle
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Generic

import numpy as np
from distributed import Client, Future, KilledWorker

from cagc.grammar.pcfg import Floats
from cagc.training.runners import ClusterError, Countable, CountingPass, Item, Result
from cagc.training.workers import Worker, Workforce

_TASKS_AHEAD_PER_THREAD = 8
_POLL_SECONDS = 0.5
_MOST_LOSSES = 5


class ClusterRunner:
    def __init__(self, client: Client, name: str) -> None:
        self._workforce = Workforce(client, name)

    def counting(self, structure: Countable, blocks: Sequence[Any]) -> CountingPass:
        builder_on = cache(lambda worker: worker.hold(partial(_build_counter, structure)))
        homes: dict[int, Worker] = {}
        held: dict[int, Future] = {}

        def one_pass(parameters: Floats) -> Iterator[tuple[Floats, Floats]]:
            payload = pack(parameters)
            counter_on = cache(
                lambda worker: worker.submit(operator.call, builder_on(worker), payload)
            )

            def start(index: int, worker: Worker) -> Future:
                if homes.get(index) is not worker:
                    homes[index], held[index] = worker, worker.hold(blocks[index])
                return worker.submit(operator.call, counter_on(worker), held[index])

            for counts, logs in _Queue(self._workforce, start, homes.get).run(range(len(blocks))):
                yield unpack(counts), pickle.loads(logs)

        return one_pass

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        function_on = cache(lambda worker: worker.hold(partial(_call_pickled, function)))

        def start(payload: bytes, worker: Worker) -> Future:
            return worker.submit(operator.call, function_on(worker), payload)

        queue = _Queue(self._workforce, start, lambda payload: None)
        return map(pickle.loads, queue.run(map(pickle.dumps, items)))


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
        self._workforce.refresh()
        for item in items:
            self._pending.append(self._deal(item))
            threads = sum(worker.threads for worker in self._workforce.workers)
            while len(self._pending) >= threads * _TASKS_AHEAD_PER_THREAD:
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
            f"{_MOST_LOSSES} Dask workers in turn died on the same block of sentences; "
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


def _build_counter(structure: Countable, parameters: bytes) -> Callable[[Any], tuple[bytes, bytes]]:
    engine = structure.engine(unpack(parameters))

    def count(block: Any) -> tuple[bytes, bytes]:
        counts, log_probabilities = engine.expected_counts(block)
        return pack(counts), pickle.dumps(log_probabilities)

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
