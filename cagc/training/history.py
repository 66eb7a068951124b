"""Defines what training records about each iteration."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cagc.grammar.pcfg import Floats
from cagc.training.blocks import EncodedCorpus


class Fit(NamedTuple):
    """Says how well a model fits a corpus. Figures are weighted, over the sentences that parse."""

    negative_log_probability: float
    cross_entropy: float  # bits per token; infinite when nothing parses
    unparsed: int  # for any cause

    @classmethod
    def of(cls, corpus: EncodedCorpus, log_probabilities: Floats) -> "Fit":
        """Compute the fit from the log probability of each sentence in the blocks."""
        parsed = np.isfinite(log_probabilities)
        weights = np.asarray(corpus.weights)[parsed]
        # An exact sum: BLAS would round differently from one processor to the next.
        total = 0.0 - math.fsum((weights * log_probabilities[parsed]).tolist())
        tokens = math.fsum((weights * np.asarray(corpus.lengths)[parsed]).tolist())
        bits = total / (tokens * math.log(2)) if tokens else math.inf
        return cls(total, bits, corpus.sentences - int(parsed.sum()))


@dataclass(frozen=True)
class TrainingStep:
    """Holds the figures of the model after `iteration` updates. Iteration 0 is the initial one."""

    restart: int  # counts from 0
    iteration: int
    negative_log_probability: float
    cross_entropy: float
    unparsed: int
    rules: int
    seconds: float  # the observer's time is not included
    observed: Mapping[str, float] = field(default_factory=dict)

    @property
    def rank(self) -> tuple[int, float]:
        """Return a key that sorts models of one corpus, best first.

        Fewer unparsed sentences come first, so that none wins by failing on the hardest ones.
        """
        return self.unparsed, self.negative_log_probability
