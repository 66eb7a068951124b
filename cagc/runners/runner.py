"""This module defines what a runner of blocks does, and the runners that use this machine."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeVar

from cagc.grammar.pcfg import Floats
from cagc.runners.parallel_map import default_jobs, fork_map, thread_map
from cagc.support.errors import CagcError

Item = TypeVar("Item")
Result = TypeVar("Result")

# Takes the parameters, and yields each block's counts and its sentences' log probabilities.
CountingPass = Callable[[Floats], Iterator[tuple[Floats, Floats]]]


class ClusterError(CagcError):
    """Reports a fault of the cluster, as opposed to one that a worker found in its work."""


class CountingEngine(Protocol):
    """Computes expected counts under fixed parameters. It is thread-safe."""

    def expected_counts(self, block: Any, /) -> tuple[Floats, Floats]:
        """Return a block's weighted counts, and each sentence's unweighted log probability."""


class Countable(Protocol):
    """Holds the part of a model that training does not change. It is picklable."""

    def engine(self, parameters: Floats, /) -> CountingEngine:
        """Return the engine that counts under these parameters."""


class Runner(Protocol):
    """Runs work on blocks of sentences, and gives the results in order."""

    def counting(self, structure: Countable, blocks: Sequence[Any]) -> CountingPass:
        """Return the function that counts over all the blocks, to call once an iteration."""

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Apply a function to each item, and yield the results in order.

        It reads only a little ahead. On a cluster, the function, items and results are pickled.
        """


class ThreadRunner:
    """Runs blocks on this machine's threads: `jobs` of them, or one for each core."""

    def __init__(self, jobs: int | None = None) -> None:
        self._jobs = jobs or default_jobs()

    def counting(self, structure: Countable, blocks: Sequence[Any]) -> CountingPass:
        """Return the function that counts over all the blocks, to call once an iteration."""
        jobs = min(self._jobs, max(1, len(blocks)))
        return lambda values: thread_map(structure.engine(values).expected_counts, blocks, jobs)

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Apply a function to each item on the threads, and yield the results in order."""
        return thread_map(function, items, self._jobs)


class ForkRunner(ThreadRunner):
    """Counts on threads, but maps in forked processes where that is safe."""

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Apply a function to each item, and yield the results in order."""
        return fork_map(function, items, self._jobs)
