"""Time the chart engine beside other programs, check that the answers agree, and print ratios.

Needs NLTK's treebank sample. A row whose peer is absent is skipped, with a note.
Usage: python benchmarks/engine.py [--io PATH] [--rows NAME...]
"""

import argparse
import importlib.util
import os
import sys
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import peers
import workloads
from measuring import e_step, fastest, peak_bytes, stored_bytes
from workloads import Workload

from cagc.chart.block import make_block
from cagc.chart.engine import GrammarStructure
from cagc.grammar.pcfg import Floats
from cagc.support.errors import CagcError

UNITS = {"s": ((1, "s"), (1e-3, "ms")), "B": ((1e6, "MB"), (1e3, "kB"))}


class Row(NamedTuple):
    """One row of the printed table: two measurements, and a target for `first / second`."""

    title: str
    first: float
    second: float
    target: str
    unit: str = "s"

    def line(self) -> str:
        """Format the row as a line of a Markdown table."""
        ratio = self.first / self.second
        shown = f"{ratio:,.0f}x" if ratio >= 20 else f"{ratio:.2f}x"
        cells = (self.title, self._amount(self.first), self._amount(self.second), shown)
        return f"| {' | '.join(cells)} | {self.target} |"

    def _amount(self, value: float) -> str:
        large, small = UNITS[self.unit]
        size, name = large if value >= large[0] else small
        return f"{value / size:.3g} {name}"


class Skipped(Exception):
    """Raised when a row cannot be measured because the other program is absent."""


def agree(what: str, ours: Floats | float, theirs: Floats | float, tolerance: float) -> None:
    """Exit with a message if two results differ by more than the relative tolerance."""
    if not np.allclose(ours, theirs, rtol=tolerance, atol=1e-12):
        sys.exit(f"{what} differ by up to {np.max(np.abs(np.subtract(ours, theirs))):g}")


def beside_io(work: Workload, io: str | None) -> tuple[float, float]:
    """Return the CPU seconds of one E-step in `io` and in cagc, and check that they agree.

    The check is loose because `io` prints only six digits.
    """
    if not io:
        raise Skipped("give --io PATH")
    ours, (counts, scores) = fastest(e_step(work))
    theirs = peers.run_io(io, work)
    agree("io's log probability and ours", scores[scores > -np.inf].sum(), theirs.answer[0], 1e-5)
    updated = work.grammar.with_weights(counts)
    agree("io's new rules and ours", peers.merged(updated), theirs.answer[1], 1e-4)
    return theirs.seconds, ours


def dense(io: str | None) -> Iterator[Row]:
    """Compare cagc with `io` on a grammar that has every normal-form rule."""
    title = "`io` / cagc: dense, 15 nonterminals, unbracketed"
    yield Row(title, *beside_io(workloads.dense(), io), "200x")


def torch_struct(_: str | None) -> Iterator[Row]:
    """Compare cagc with torch-struct on a dense grammar with preterminals."""
    if not importlib.util.find_spec("torch_struct"):
        raise Skipped("install torch and torch-struct")
    work = workloads.with_preterminals()
    ours, (counts, scores) = fastest(e_step(work, jobs=2), time.perf_counter)
    theirs = peers.run_torch_struct(work, workloads.NONTERMINALS, threads=2)
    agree("torch-struct's log probabilities and ours", scores, theirs.answer[0], 1e-5)
    agree("torch-struct's counts and ours", counts, theirs.answer[1], 1e-3)  # it uses float32
    title = "torch-struct / cagc: the same with 15 preterminals, two threads each"
    yield Row(title, theirs.seconds, ours, "30x")


def hybrid(io: str | None) -> Iterator[Row]:
    """Compare cagc with `io` on the English grammar, without and with AUTO's brackets."""
    work = workloads.hybrid(bracketed=False)
    theirs, ours = beside_io(work, io)
    title = f"`io` / cagc: hybrid grammar, {len(work.grammar):,} rules, unbracketed"
    yield Row(title, theirs, ours, "10x")
    ours, _ = fastest(e_step(workloads.hybrid(bracketed=True)))
    yield Row("`io` / cagc: the same, cagc with AUTO's brackets", theirs, ours, "100x")


def viterbi(_: str | None) -> Iterator[Row]:
    """Compare cagc with NLTK at finding the best parse under a treebank grammar."""
    grammar, theirs_grammar, sentences = workloads.treebank_pcfg()
    engine = GrammarStructure(*grammar.shape).engine(grammar.probabilities)
    ids = grammar.terminal_ids
    ours, found = fastest(
        lambda: engine.viterbi(make_block([[ids[tag] for tag in tags] for tags in sentences]))
    )
    theirs = peers.run_nltk(theirs_grammar, sentences)
    scores = np.array([best.log_probability if best else -np.inf for best in found])
    agree("NLTK's best parses and ours", scores, theirs.answer[0], 1e-10)
    title = f"NLTK / cagc: Viterbi, {len(grammar):,} rules, {len(sentences)} sentences"
    yield Row(title, theirs.seconds, ours, "2,000x")


def threads(_: str | None) -> Iterator[Row]:
    """Compare one thread with two, and check that their results are identical."""
    for name, work in (("dense", workloads.dense()), ("hybrid", workloads.hybrid(False))):
        (one, alone), (two, shared) = (fastest(e_step(work, n), time.perf_counter) for n in (1, 2))
        if not all(map(np.array_equal, alone, shared)):
            sys.exit("one thread and two give different bits")
        yield Row(f"One thread / two: {name}, unbracketed", one, two, "1.8x")


def length(_: str | None) -> Iterator[Row]:
    """Measure how time and memory grow with the length of fully bracketed sentences."""
    for name in ("dense", "sparse"):
        steps = [workloads.fully_bracketed(name == "dense", tokens) for tokens in (10_000, 1_000)]
        title = f"Fully bracketed, 10,000 tokens / 1,000: {name}"
        yield Row(f"{title}, time", *(fastest(step)[0] for step in steps), "at most 12x")
        yield Row(f"{title}, memory", *map(peak_bytes, steps), "at most 12x", "B")


def corpus(_: str | None) -> Iterator[Row]:
    """Measure how time and memory grow with the number of sentences."""
    works = [workloads.hybrid(bracketed=True).repeated(times) for times in (100, 10)]
    steps = [e_step(work) for work in works]
    (long, many), (short, few) = map(fastest, steps)
    agree("the counts of the two corpora", many[0], 10 * few[0], 1e-9)
    title = f"{len(works[0].examples):,} sentences / {len(works[1].examples):,}"
    yield Row(f"{title}: time", long, short, "at most 11x")
    yield Row(f"{title}: stored corpus", *map(stored_bytes, works), "", "B")
    yield Row(f"{title}: other memory", *map(peak_bytes, steps), "", "B")


ROWS: dict[str, Callable[[str | None], Iterator[Row]]] = {
    row.__name__.replace("_", "-"): row
    for row in (dense, torch_struct, hybrid, viterbi, threads, length, corpus)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--io", metavar="PATH", help="a binary of Mark Johnson's io")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    options = parser.parse_args()
    if options.io and not (os.path.isfile(options.io) and os.access(options.io, os.X_OK)):
        parser.error(f"{options.io} is not an executable file")
    print("| First / second | First | Second | Ratio | Target |\n|---|---:|---:|---:|---|")
    for name in options.rows:
        try:
            for row in ROWS[name](options.io and os.path.abspath(options.io)):
                print(row.line(), flush=True)
        except Skipped as reason:
            print(f"skipped {name}: {reason}", file=sys.stderr)
        except CagcError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
