"""Measure time and memory on large corpora, compare Dask with threads, and estimate scaling.

The text is the training part of the treebank sample and CoNLL-2000, repeated. Needs both NLTK
corpora and the extra `cluster`. Usage: python benchmarks/scale.py [--tokens SMALL LARGE]
"""

import argparse
import math
import pickle
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import psutil

from cagc.chart.block import make_block
from cagc.chart.engine import GrammarStructure
from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.split_and_filter import split
from cagc.grammar.formats.lt import format_lt
from cagc.grammar.random_and_treebank import random_grammar
from cagc.model.loading import load_model
from cagc.runners.choose_runner import open_runner
from cagc.runners.dask_runner import bundled, pack
from cagc.training.em import add_blocks
from cagc.training.encoding import Example, encode

JOBS = 2
DENSE_NONTERMINALS = 15
GIGABIT = 125e6  # bytes a second


class Usage(NamedTuple):
    """The wall time and peak memory of one command."""

    seconds: float
    megabytes: float


def cagc(*arguments: object, output: Path) -> Usage:
    """Run a cagc command, and return its time and peak memory.

    Memory is the sum over all its processes, sampled ten times a second.
    """
    command = [sys.executable, "-m", "cagc", *arguments, "--jobs", JOBS]
    started, peak = time.perf_counter(), 0
    with output.open("wb") as stdout, tempfile.TemporaryFile() as stderr:
        process = subprocess.Popen(list(map(str, command)), stdout=stdout, stderr=stderr)
        while process.poll() is None:
            with suppress(psutil.Error):
                root = psutil.Process(process.pid)
                family = [root, *root.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
        if process.returncode:
            stderr.seek(0)
            sys.exit(f"cagc {arguments[0]} failed:\n{stderr.read().decode()}")
    return Usage(time.perf_counter() - started, peak / 1e6)


def write_text(path: Path, lines: list[tuple[str, int]], tokens: int) -> None:
    """Write the lines over and over, until the file holds at least so many tokens."""
    with path.open("w", encoding="utf-8") as stream:
        for line, length in cycle(lines):
            if tokens <= 0:
                return
            stream.write(line)
            tokens -= length


def train(grammar: Path, trees: Path, *options: str) -> Usage:
    """Measure `cagc train` for one update: two passes, since the second scores the new grammar."""
    fixed = "--brackets", "given", "--iterations", 1, "--out", trees.with_suffix(".model")
    return cagc("train", grammar, trees, *fixed, *options, output=trees.with_suffix(".log"))


def commands(folder: Path, lines: list[tuple[str, int]], grammar: Path, sizes: list[int]) -> None:
    """Print the time and memory of `bracket` and `train` at each size, and of `train` on Dask."""

    def run(tokens: int) -> tuple[Usage, Usage]:
        text, trees = folder / f"{tokens}.txt", folder / f"{tokens}.mrg"
        write_text(text, lines, tokens)
        return cagc("bracket", text, output=trees), train(grammar, trees)

    run(1000)  # compiles the kernels, if they are not cached
    usages = []
    for tokens in sizes:
        usages.append(run(tokens))
        for name, (seconds, megabytes) in zip(("bracket", "train"), usages[-1], strict=True):
            rate = f"{tokens / seconds:9,.0f} tokens/s"
            print(f"{name:8}{tokens:12,} tokens {seconds:7.1f} s {rate} {megabytes:6,.0f} MB")
    for name, small, large in zip(("bracket", "train"), *usages, strict=True):
        print(
            f"{name}: {sizes[1] / sizes[0]:.0f}x the text takes "
            f"{large.seconds / small.seconds:.1f}x the time and "
            f"{large.megabytes / small.megabytes:.1f}x the memory"
        )
    dask = train(grammar, folder / f"{sizes[0]}.mrg", "--scheduler", "local")
    print(
        f"train --scheduler local, {sizes[0]:,} tokens, starting the cluster included: "
        f"{dask.seconds:.1f} s, {dask.seconds / usages[0][1].seconds:.2f}x the time on threads"
    )


def iteration(grammar_path: Path, trees: Path) -> None:
    """Time one training pass on threads and on Dask, and estimate the speed-up on more workers.

    docs/results.md gives the formula of the estimate.
    """
    model = load_model(grammar_path)
    grammar, structure = model.grammar, GrammarStructure(*model.grammar.shape)
    examples = (Example(tree, model.symbols(tree)) for tree in read_sentences([trees]))
    corpus = encode(examples, grammar.terminal_ids)
    blocks, parameters = corpus.blocks, grammar.probabilities

    def timed(scheduler: str | None) -> tuple[float, float, list]:
        """Return the wall time and CPU time of a training pass, and the blocks' counts.

        The second pass is timed, since the first loads the kernels and sends a cluster its blocks.
        """
        with open_runner(JOBS, scheduler) as runner:
            counting = runner.counting(structure, blocks)
            results = list(counting(parameters))
            wall, processor = time.perf_counter(), time.process_time()
            add_blocks(counting(parameters))
            return time.perf_counter() - wall, time.process_time() - processor, results

    threads, compute, results = timed(None)
    dask, coordination, remote = timed("local")
    if add_blocks(results)[0].tobytes() != add_blocks(remote)[0].tobytes():
        sys.exit("the counts from Dask differ from those from threads")
    print(
        f"one pass, {corpus.tokens:,} tokens: {JOBS} threads {threads:.2f} s, {JOBS} Dask workers "
        f"{dask:.2f} s, {dask / threads:.2f}x; counts equal bit for bit"
    )

    started = time.process_time()
    structure.engine(parameters).expected_counts(make_block([]))
    tables = time.process_time() - started
    sent = len(pack(parameters))
    returned = sum(len(pack(counts)) + logs.nbytes for counts, logs in results)

    def tasks(workers: int) -> int:
        return len(bundled(len(blocks), workers, len(grammar))) + workers

    per_task = coordination / tasks(JOBS)
    print(
        f"{len(grammar):,} rules; blocks sent once: {len(pickle.dumps(blocks)) / 1e6:.1f} MB\n"
        f"C = {compute:.2f} s, B = {len(blocks)}, s = {per_task * 1e3:.1f} ms, "
        f"U = {returned / 1e6:.2f} MB, P = {sent / 1e6:.3f} MB, E = {tables:.3f} s\n"
        "estimated speed-up over one thread, at 1 Gbit/s:"
    )
    for workers in (2, 4, 8, 16, 32, 64):
        share = math.ceil(len(blocks) / workers) * compute / len(blocks)
        client = tasks(workers) * per_task + returned / GIGABIT
        seconds = tables + workers * sent / GIGABIT + max(share, client)
        limit = "workers" if share > client else "client"
        print(f"  {workers:3} workers {compute / seconds:5.1f}x, limited by the {limit}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tokens", type=int, nargs=2, default=[1_000_000, 10_000_000])
    parser.add_argument("--grammar", type=Path, help="by default a dense random grammar")
    options = parser.parse_args()
    sentences = [*split(load_nltk_corpus("treebank"))[0], *load_nltk_corpus("conll2000")]
    lines = [
        (" ".join(map("/".join, zip(s.words, s.tags, strict=True))) + "\n", len(s))
        for s in sentences
    ]
    tags = Counter(tag for sentence in sentences for tag in sentence.tags)
    print(f"{tags.total():,} tokens of the treebank sample and CoNLL-2000, repeated")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        grammar = options.grammar or folder / "dense.lt"
        if not options.grammar:
            grammar.write_text(format_lt(random_grammar(DENSE_NONTERMINALS, tags)), "utf-8")
        commands(folder, lines, grammar, options.tokens)
        iteration(grammar, folder / f"{options.tokens[0]}.mrg")


if __name__ == "__main__":
    main()
