"""This module tracks which workers a Dask cluster has, and checks their version of cagc."""

import pickle
import pkgutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from distributed import Client, Future

from cagc.runners.runner import ClusterError
from cagc.version import __version__

_START_SECONDS = 5
_LAUNCH_SECONDS = 60
_RESTART_SECONDS = 10  # time for a nanny to bring a dead worker back


@dataclass(eq=False)
class Worker:
    """Stands for one Dask worker, to which tasks and data are sent by its address."""

    address: str
    threads: int
    client: Client
    alive: bool = True

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future:
        """Start a task on this worker and no other.

        Dask then never copies a block about, or picks a worker that has not been checked.
        """
        return self.client.submit(function, *arguments, workers=[self.address], pure=False)

    def store(self, value: Any) -> Future:
        """Send a value to this worker, which keeps it for later tasks.

        It goes as bytes, so that the scheduler needs no cagc and arrays arrive unchanged.
        """
        return self.submit(pickle.loads, pickle.dumps(value))


class WorkerPool:
    """Tracks the live workers of one Dask scheduler."""

    def __init__(self, client: Client, name: str, launching: int) -> None:
        """Wait for a worker, unless `launching` are on their way: `refresh` waits for those."""
        self._launching = launching
        self._client = client
        self._name = name
        self._workers: dict[str, Worker] = {}
        if not launching and not self._await_workers(_START_SECONDS):
            raise ClusterError(
                f"the Dask scheduler at {name} has no workers; start some with: dask worker {name}"
            )

    @property
    def workers(self) -> list[Worker]:
        """Return the workers that were alive at the last check."""
        return list(self._workers.values())

    @property
    def threads(self) -> int:
        """Return the total number of the workers' threads."""
        return sum(worker.threads for worker in self._workers.values())

    def refresh(self) -> None:
        """Drop the workers that have left and add new ones. Raise an error if there are none."""
        wanted, self._launching = self._launching, 0
        if wanted and not self._await_workers(_LAUNCH_SECONDS, wanted):
            raise ClusterError("the local Dask workers did not start; run without --scheduler")
        if not self._await_workers(_RESTART_SECONDS):
            raise ClusterError(f"every worker of the Dask scheduler at {self._name} has gone")

    def dismiss(self, worker: Worker) -> None:
        """Forget a worker and what it stored. If its address comes back, that is a new worker."""
        if worker.alive:
            worker.alive = False
            del self._workers[worker.address]

    def _await_workers(self, seconds: float, wanted: int = 1) -> bool:
        """Update the pool until it has `wanted` workers or time is up; say whether it has any."""
        deadline = time.monotonic() + seconds
        while True:
            threads = self._ask(self._client.nthreads)
            for worker in self.workers:
                if worker.address not in threads:
                    self.dismiss(worker)
            for address in self._checked(sorted(threads.keys() - self._workers.keys())):
                self._workers[address] = Worker(address, threads[address], self._client)
            if len(self._workers) >= wanted or time.monotonic() > deadline:
                return bool(self._workers)
            time.sleep(0.1)

    def _checked(self, addresses: list[str]) -> list[str]:
        """Return the addresses that answer, and raise an error if one lacks this version of cagc.

        The question uses only the standard library, since cagc may be absent there.
        """
        if not addresses:
            return []
        question = pkgutil.resolve_name, "cagc.version:__version__"
        answers = self._ask(self._client.run, *question, workers=addresses, on_error="return")
        answers = {at: answer for at, answer in answers.items() if not isinstance(answer, OSError)}
        faults = [
            f"the Dask worker at {address} has "
            + (f"cagc {answer}" if isinstance(answer, str) else "no cagc")
            + f", but this is cagc {__version__}; install the same version on every worker"
            for address, answer in answers.items()
            if answer != __version__
        ]
        if faults:
            raise ClusterError(*faults)
        return list(answers)

    def _ask(self, question: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """Call a method of the client, and report a lost connection as a `ClusterError`."""
        lost = ClusterError(f"lost the connection to the Dask scheduler at {self._name}")
        if self._client.status != "running":
            raise lost
        try:
            return question(*arguments, **options)
        except OSError:
            raise lost from None
