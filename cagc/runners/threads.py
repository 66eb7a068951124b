"""What it takes to run blocks of sentences, and the runner that uses this machine's threads."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeVar

from cagc.grammar.pcfg import Floats
from cagc.runners.parallel_map import default_jobs, fork_map, thread_map
from cagc.support.errors import CagcError

Item = TypeVar("Item")
Result = TypeVar("Result")

# Parameters in; out, for each block in order, its counts and its sentences' log probabilities.
CountingPass = Callable[[Floats], Iterator[tuple[Floats, Floats]]]


class ClusterError(CagcError):
    """A fault of the cluster, as opposed to one that a worker found in its work."""


class Counter(Protocol):
    def expected_counts(self, block: Any, /) -> tuple[Floats, Floats]:
        """Weighted counts, and each sentence's unweighted log probability. Thread-safe."""


class Countable(Protocol):
    """The picklable part of a model that training does not change."""

    def engine(self, parameters: Floats, /) -> Counter: ...


class Runner(Protocol):
    def counting(self, structure: Countable, blocks: Sequence[Any]) -> CountingPass:
        """A function to call once per iteration."""

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """In order, reading only a little ahead. On a cluster all three are pickled."""


class ThreadRunner:
    def __init__(self, jobs: int | None = None) -> None:
        self._jobs = jobs or default_jobs()

    def counting(self, structure: Countable, blocks: Sequence[Any]) -> CountingPass:
        jobs = min(self._jobs, max(1, len(blocks)))
        return lambda values: thread_map(structure.engine(values).expected_counts, blocks, jobs)

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        return thread_map(function, items, self._jobs)


class ForkRunner(ThreadRunner):
    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        return fork_map(function, items, self._jobs)
