"""Measure the time and memory of one training iteration of each head-driven model.

Each is trained on the training part of NLTK's treebank sample, with and without its brackets.
Usage: python benchmarks/heads.py [--jobs N]
"""

import argparse
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median

from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.corpus.split_and_filter import split
from cagc.heads.grammar import HeadGrammar
from cagc.heads.options import HeadOptions, Kind
from cagc.heads.tag_folding import load_folding
from cagc.heads.training import learn_heads
from cagc.runners.runner import ThreadRunner
from cagc.training.em import TrainingJob
from cagc.training.options import TrainingOptions

ITERATIONS = 3


def measure(kind: Kind, bracketed: bool, jobs: int) -> str:
    """Train one kind of model for a few iterations, and return its row of the table."""
    sentences, _ = split(load_nltk_corpus("treebank", print))
    if not bracketed:
        sentences = [sentence.with_brackets(()) for sentence in sentences]
    model = HeadGrammar.untrained(HeadOptions(model=kind), load_folding("rules/heads.yaml"))
    options, runner = TrainingOptions(iterations=ITERATIONS, tolerance=0), ThreadRunner(jobs)
    learn_heads(model, sentences[:2], options, TrainingJob(runner))  # loads the kernels
    started = time.process_time()
    history = learn_heads(model, sentences, options, TrainingJob(runner)).history
    # The first pass only measures the initial model, and the set-up is shared out among all.
    busy = (time.process_time() - started) / len(history)
    seconds = median(step.seconds for step in history[1:])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    brackets = "treebank" if bracketed else "none"
    return f"{kind:14}{brackets:10}{len(sentences):10,}{seconds:9.2f}{busy:13.2f}{megabytes:9.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=2)
    jobs = parser.parse_args().jobs
    print(f"{'Model':14}{'Brackets':10}{'Sentences':>10}{'Seconds':>9}{'CPU seconds':>13}{'MB':>9}")
    for kind in ("phrases", "dependencies"):
        for bracketed in (True, False):
            # Each runs in a new process, so that it has its own peak memory.
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                print(process.submit(measure, kind, bracketed, jobs).result(), flush=True)


if __name__ == "__main__":
    main()
