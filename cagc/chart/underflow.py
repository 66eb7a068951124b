"""Decides whether a result in scaled numbers is sure to have lost nothing to underflow.

Either no product came near the denormals, or the sentence is so likely that whatever did is
negligible: it is under 2 ** -1022, and its outside is at most 1 in a proper grammar.
"""

import math
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.binarised import Binarised
from cagc.chart.block import Block
from cagc.chart.jit import helper

OVERFLOW = -(2**40)  # as a least exponent
_LEAST_EXPONENT = -960  # leaves room for a full mantissa above the denormals
_LEAST_LOG_PROBABILITY = -850 * math.log(2)


class UnderflowLimits(NamedTuple):
    """The thresholds that `is_accurate` applies, for one grammar and one block."""

    least_exponent: float  # no product underflows while every scaled number is above this
    least_log_probability: float  # and what does underflow is negligible in a sentence above this,
    log_growth: float  # plus this much for each token


@helper
def is_accurate(limits: UnderflowLimits, least: int, score: float, length: int) -> bool:
    """Say whether a sentence's log probability `score` is unharmed by underflow and overflow.

    `least` is the binary exponent of the least scaled number in its chart.
    """
    is_likely = score > limits.least_log_probability + length * limits.log_growth
    return least != OVERFLOW and (least > limits.least_exponent or is_likely)


class UnderflowBounds:
    """The range of one grammar's weights, from which each block's limits follow."""

    def __init__(self, grammar: Binarised, weights: Floats) -> None:
        self._weight_bits = _bits_spanned(weights)
        heaviest = np.bincount(grammar.parents, weights, 1).max()
        self._log_growth = math.log(max(heaviest, 1.0))
        self._nodes_per_token = 2 * (1 + len(np.unique(grammar.unary_children)))

    def limits(self, block: Block) -> UnderflowLimits:
        """Return the limits for a block, allowing for its guides and sentence weights."""
        factors = np.concatenate([block.evidence.defaults.ravel(), block.evidence.factors])
        growth = self._log_growth + math.log(factors.max(initial=1.0))
        bits = self._weight_bits + _bits_spanned(factors) + _bits_spanned(block.weights)
        least = _LEAST_LOG_PROBABILITY + math.log(block.weights.max(initial=1.0))
        return UnderflowLimits(_LEAST_EXPONENT + bits, least, growth * self._nodes_per_token)


def _bits_spanned(factors: Floats) -> float:
    """Return how far these factors can move a number's binary exponent, down and up together."""
    least = factors.min(initial=1.0, where=factors > 0)
    return math.log2(factors.max(initial=1.0)) - math.log2(least)
