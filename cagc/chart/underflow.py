"""When a result in scaled numbers has certainly lost nothing that matters to underflow.

Either no product came near the denormals, or the sentence is so likely that whatever did is
negligible: it is under 2 ** -1022, and its outside is at most 1 in a proper grammar.
"""

import math
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.binarised import Binarised
from cagc.chart.block import Block
from cagc.chart.jit.decorators import helper

OVERFLOW = -(2**40)  # as a least exponent
_LEAST_EXPONENT = -960  # leaves room for a full mantissa above the denormals
_LEAST_LOG_PROBABILITY = -850 * math.log(2)


class Safety(NamedTuple):
    least_exponent: float  # no product underflows while every scaled number is above this
    least_log_probability: float  # and what does underflow is negligible in a sentence above this,
    log_growth: float  # plus this much for each token


@helper
def is_trusted(safety: Safety, least: int, score: float, length: int) -> bool:
    is_likely = score > safety.least_log_probability + length * safety.log_growth
    return least != OVERFLOW and (least > safety.least_exponent or is_likely)


class Trust:
    """What one grammar's weights contribute to the bounds."""

    def __init__(self, grammar: Binarised, weights: Floats) -> None:
        self._weight_bits = _bits_spanned(weights)
        heaviest = np.bincount(grammar.parents, weights, 1).max()
        self._log_growth = math.log(max(heaviest, 1.0))
        self._nodes_per_token = 2 * (1 + len(np.unique(grammar.unary_children)))

    def safety(self, block: Block) -> Safety:
        factors = np.concatenate([block.evidence.defaults.ravel(), block.evidence.factors])
        growth = self._log_growth + math.log(factors.max(initial=1.0))
        bits = self._weight_bits + _bits_spanned(factors) + _bits_spanned(block.weights)
        least = _LEAST_LOG_PROBABILITY + math.log(block.weights.max(initial=1.0))
        return Safety(_LEAST_EXPONENT + bits, least, growth * self._nodes_per_token)


def _bits_spanned(factors: Floats) -> float:
    """How far these factors can move a number's binary exponent, down and up together."""
    least = factors.min(initial=1.0, where=factors > 0)
    return math.log2(factors.max(initial=1.0)) - math.log2(least)
