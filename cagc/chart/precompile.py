"""Compiles kernels into the cache in other processes, while this one does what needs no kernel."""

import atexit
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from typing import Literal, cast

import numpy as np

from cagc.chart.jit import Kernel, announce_compilation

KernelGroup = Literal["sums", "viterbi", "beam"]

# The child process is waited for, so it spends no time on collecting garbage or on tidying up.
# A run needs the sums first and they take longest, so the other groups give way to them.
_CHILD = f"""
import gc, os, sys
gc.disable()
if sys.argv[1] != "sums" and hasattr(os, "nice"):
    os.nice(5)
sys.path[:] = sys.argv[2:]
from {__name__} import run_example
run_example(sys.argv[1])
os._exit(0)
"""


def compile_ahead(needs: Iterable[KernelGroup]) -> None:
    """Start a process to compile each needed group of kernels that is not cached yet.

    If one fails, nothing is lost but time.
    """
    for need in sorted(set(needs)):
        kernels = _kernels_for(need)
        if any(not kernel.wait and kernel.would_be_cached() for kernel in kernels):
            announce_compilation()
            quiet, command = subprocess.DEVNULL, [sys.executable, "-c", _CHILD, need, *sys.path]
            with suppress(OSError):
                child = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
                atexit.register(child.kill)
                for kernel in kernels:
                    kernel.wait = child.wait


def _kernels_for(need: KernelGroup) -> list[Kernel]:
    from cagc.chart.best_brackets import choose_brackets
    from cagc.chart.cky import backtrace, inside, outside
    from cagc.chart.earley import edge_passes, search

    groups = {
        "sums": [outside.inside_outside],
        "viterbi": [inside.fill_chart, backtrace.trace_best],
        "beam": [search.search, edge_passes.add_outsides, choose_brackets],
    }
    return cast(list[Kernel], groups[need])


def run_example(need: KernelGroup) -> None:
    """Call one group of kernels on the grammar S -> S S | a, so that numba loads or compiles them.

    It does nothing while another process compiles them, since waiting would hold up other work.
    """
    from cagc.chart.best_brackets import best_brackets
    from cagc.chart.block import make_block
    from cagc.chart.earley.beam_parser import BeamParser
    from cagc.chart.engine import GrammarStructure

    if any(kernel.wait for kernel in _kernels_for(need)):
        return
    import_module("numba")  # or so short a sentence would be left to Python
    engine = GrammarStructure(1, 1, [0, 0], [0, 2, 3], [0, 0, 1]).engine([0.5, 0.5])
    block = make_block([[0]])
    if need == "sums":
        engine.expected_counts(block)
    elif need == "viterbi":
        engine.viterbi(block)
    else:
        BeamParser(engine, 0.1).span_posteriors(block)
        best_brackets(np.zeros((2, 2, 1)), range(3), 1.0, 0.5)
