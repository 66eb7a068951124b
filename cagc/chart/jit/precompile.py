"""Compiling in other processes, while this one does what needs no kernel."""

import atexit
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from typing import Literal

import numpy as np

from cagc.chart.jit.decorators import Kernel, announce_compilation

Need = Literal["sums", "viterbi", "beam"]

_KERNELS: dict[Need, dict[str, str]] = {
    "sums": {"cky.outside": "sweep"},
    "viterbi": {"cky.inside": "fill_chart", "cky.backtrace": "trace_best"},
    "beam": {"earley.search": "search", "earley.edges": "add_outsides", "consensus": "_choose"},
}
# It is waited for, so it spends no time on collecting garbage or on tidying up.
_CHILD = f"""
import gc, os, sys
gc.disable()
sys.path[:] = sys.argv[2:]
from {__name__} import use
use(sys.argv[1])
os._exit(0)
"""


def compile_ahead(needs: Iterable[Need]) -> None:
    """Start a process for each need that is not met yet. If one fails, nothing is lost but time."""
    for need in sorted(set(needs)):
        from cagc.chart.jit.numba_cache import would_be_cached

        kernels: list[Kernel] = [
            getattr(import_module(f"cagc.chart.{module}"), name)
            for module, name in _KERNELS[need].items()
        ]
        if any(not kernel.wait and would_be_cached(kernel.compiled) for kernel in kernels):
            announce_compilation()
            quiet, command = subprocess.DEVNULL, [sys.executable, "-c", _CHILD, need, *sys.path]
            with suppress(OSError):
                child = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
                atexit.register(child.kill)
                for kernel in kernels:
                    kernel.wait = child.wait


def use(need: Need) -> None:
    """Call the kernels once, with S -> S S | a."""
    from cagc.chart.block import make_block
    from cagc.chart.consensus import best_brackets
    from cagc.chart.earley.beam import Beam
    from cagc.chart.engine import Structure

    import_module("numba")  # or so short a sentence would be left to Python
    engine = Structure(1, 1, [0, 0], [0, 2, 3], [0, 0, 1]).engine([0.5, 0.5])
    block = make_block([[0]])
    if need == "sums":
        engine.expected_counts(block)
    elif need == "viterbi":
        engine.viterbi(block)
    else:
        Beam(engine, 0.1).span_posteriors(block)
        best_brackets(np.zeros((2, 2, 1)), range(3), 1.0, 0.5)
