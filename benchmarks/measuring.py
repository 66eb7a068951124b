"""Run an E-step of cagc for the engine benchmark, and measure its time and memory."""

import pickle
import time
import tracemalloc
from collections.abc import Callable
from typing import TypeVar

from workloads import Workload

from cagc.chart.engine import GrammarStructure
from cagc.grammar.pcfg import Floats
from cagc.runners.runner import ThreadRunner
from cagc.training.em import add_blocks
from cagc.training.encoding import encode

Answer = TypeVar("Answer")
RUNS = 5


def e_step(work: Workload, jobs: int = 1) -> Callable[[], tuple[Floats, Floats]]:
    """Return a function that makes one E-step as training does, table building included."""
    blocks = encode(work.examples, work.grammar.terminal_ids).blocks
    count = ThreadRunner(jobs).counting(GrammarStructure(*work.grammar.shape), blocks)
    return lambda: add_blocks(count(work.grammar.probabilities))


def fastest(
    run: Callable[[], Answer], clock: Callable[[], float] = time.process_time
) -> tuple[float, Answer]:
    """Call `run` several times, and return the least time and its result.

    Taking the least leaves out compilation, which only the first call pays for.
    """
    times = []
    for _ in range(RUNS):
        started = clock()
        answer = run()
        times.append(clock() - started)
    return min(times), answer


def peak_bytes(run: Callable[[], object]) -> int:
    """Return the most memory that `run` holds at once.

    The kernels allocate nothing themselves, so Python's tracing sees all of their memory.
    """
    tracemalloc.start()
    run()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def stored_bytes(work: Workload) -> int:
    """Return the size of the workload's sentences, once they are encoded for training."""
    return len(pickle.dumps(encode(work.examples, work.grammar.terminal_ids).blocks))
