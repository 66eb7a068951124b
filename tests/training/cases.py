"""Small training problems. Cluster workers and child processes import this module too."""

import os
import random
import signal
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from cagc.corpus.sentence import Sentence
from cagc.training.blocks import cut_blocks
from cagc.training.em import EMProblem, TrainingJob, run_em
from cagc.training.options import TrainingOptions

TOPICS, WORDS = 3, 5
BUSY = TrainingOptions(
    iterations=4,
    tolerance=0,
    prune=0.02,
    pseudocount=0.1,
    jitter=0.5,
    restarts=3,
    anneal_start=2,
    anneal_iterations=3,
)


def sentence(words, **fields):
    return Sentence(tuple(words), ("",) * len(words), **fields)


@dataclass(frozen=True)
class Mixture:
    """A mixture of unigram models: topic priors, then each topic's word probabilities.

    The process that manages to delete a file in `triggers` dies in the middle of a block.
    """

    triggers: str = ""

    def engine(self, parameters):
        priors, words = parameters[:TOPICS], parameters[TOPICS:].reshape(TOPICS, WORDS)

        def expected_counts(block):
            if self.triggers:
                die_on(self.triggers)
            joint = priors * (words ** block[:, None, :]).prod(axis=2)
            posterior = joint / joint.sum(axis=1, keepdims=True)
            uses = (posterior[:, :, None] * block[:, None, :]).sum(axis=0)
            return np.concatenate([posterior.sum(axis=0), uses.ravel()]), np.log(joint.sum(axis=1))

        return SimpleNamespace(expected_counts=expected_counts)


def die_on(triggers):
    for trigger in Path(triggers).iterdir():
        try:
            trigger.unlink()
        except FileNotFoundError:
            continue
        os.kill(os.getpid(), signal.SIGKILL)


def square(triggers, number):
    if number == 20:
        die_on(triggers)
    return number * number


def mixture_corpus(seed=0):
    chance = random.Random(seed)
    tastes = [[chance.random() + 0.3 for _ in range(WORDS)] for _ in range(TOPICS)]
    texts = [chance.choices(range(WORDS), chance.choice(tastes), k=12) for _ in range(60)]
    return cut_blocks(((sentence(t), np.bincount(t, minlength=WORDS)) for t in texts), np.array)


def train_mixture(runner, options=BUSY, *, corpus=None, seed=0, triggers="", **keywords):
    random = np.random.default_rng(seed)
    initial = np.concatenate([[1 / TOPICS] * TOPICS, *random.dirichlet([9] * WORDS, TOPICS)])
    groups = np.repeat(np.arange(TOPICS + 1, dtype=np.int32), [TOPICS] + [WORDS] * TOPICS)
    estimation = EMProblem(Mixture(str(triggers)), initial, groups, to_model=np.copy)
    return run_em(estimation, corpus or mixture_corpus(), options, TrainingJob(runner, **keywords))


def outcome(estimate):
    """Everything but the timings."""
    steps = [{**vars(step), "seconds": 0} for step in estimate.history]
    arrays = estimate.parameters, estimate.unpruned, estimate.counts
    return [values.tobytes() for values in arrays], steps
