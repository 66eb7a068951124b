"""This module trains a linear-chain conditional random field (Lafferty et al. 2001) by AdaGrad.

`weights[row, tag]` scores a feature, and `steps[tag, next tag]` a pair of neighbours. Beside each
is the sum of its squared gradients. `rows[token, feature]` is 0 for a feature that is left out.
"""

import math

import numpy as np

from cagc.chart.jit import helper, kernel

# Smaller gradients are not applied, which saves most of the time and keeps the weights sparse.
_LEAST_GRADIENT = 0.01
_NEGLIGIBLE = 1e-5
_SENTENCES_A_STEP = 8


@helper
def _emission_factors(
    rows: np.ndarray, weights: np.ndarray, gold: int, margin: float, emissions: np.ndarray
) -> None:
    """Fill `emissions[tag]` with the exponentials of one token's scores, scaled to at most 1.

    The gold tag's score is lowered by `margin`, so that it must learn to win by that much.
    """
    for tag in range(len(emissions)):
        emissions[tag] = 0
    for feature in range(len(rows)):
        row = rows[feature]
        for tag in range(len(emissions)):
            emissions[tag] += weights[row, tag]
    emissions[gold] -= margin
    top = emissions[0]
    for tag in range(len(emissions)):
        top = max(top, emissions[tag])
    for tag in range(len(emissions)):
        gap = emissions[tag] - top
        emissions[tag] = 1e-7
        if gap > -16:
            emissions[tag] = math.exp(gap)


@helper
def _add_scaled(total: np.ndarray, factor: float, values: np.ndarray) -> None:
    for tag in range(len(total)):
        total[tag] += factor * values[tag]


@helper
def _dot(left: np.ndarray, right: np.ndarray) -> float:
    total = 0.0
    for tag in range(len(left)):
        total += left[tag] * right[tag]
    return total


@kernel
def adagrad_pass(
    rows: np.ndarray,
    gold: np.ndarray,
    starts: np.ndarray,
    order: np.ndarray,
    weights: np.ndarray,
    squares: np.ndarray,
    steps: np.ndarray,
    step_squares: np.ndarray,
    rate: float,
    margin: float,
) -> None:
    """Update the weights in one pass over the sentences in `order`, by forward-backward.

    `gold` is [token]. Sentence s has the tokens from `starts[s]` up to `starts[s + 1]`.
    """
    tags, longest = len(steps), 0
    for sentence in order:
        longest = max(longest, starts[sentence + 1] - starts[sentence])
    emissions, forward = (
        np.empty((longest, tags), np.float32),
        np.empty((longest, tags), np.float32),
    )
    backward, onward = np.empty(tags, np.float32), np.empty(tags, np.float32)
    transitions, gradients = np.empty((tags, tags), np.float32), np.zeros((tags, tags), np.float32)
    for number in range(len(order)):
        if number % _SENTENCES_A_STEP == 0:
            for a in range(tags):
                for b in range(tags):
                    step_squares[a, b] += gradients[a, b] * gradients[a, b]
                    steps[a, b] -= rate * gradients[a, b] / math.sqrt(1 + step_squares[a, b])
                    transitions[a, b], gradients[a, b] = math.exp(steps[a, b]), 0
        first = starts[order[number]]
        length = starts[order[number] + 1] - first
        for i in range(length):
            _emission_factors(rows[first + i], weights, gold[first + i], margin, emissions[i])
            for a in range(tags):
                forward[i, a] = i == 0
            for a in range(tags):
                if i > 0 and forward[i - 1, a] > _NEGLIGIBLE:
                    _add_scaled(forward[i], forward[i - 1, a], transitions[a])
            total = _dot(forward[i], emissions[i])
            for a in range(tags):
                forward[i, a] *= emissions[i, a] / total
                backward[a] = 1
        for i in range(length - 1, -1, -1):
            for b in range(tags):
                onward[b] = backward[b] * emissions[i, b]
                gradient = forward[i, b] * backward[b] - (b == gold[first + i])
                if abs(gradient) > _LEAST_GRADIENT:
                    for feature in range(rows.shape[1]):
                        row = rows[first + i, feature]
                        if row > 0:
                            squares[row, b] += gradient * gradient
                            weights[row, b] -= rate * gradient / math.sqrt(0.1 + squares[row, b])
            if i > 0:
                for a in range(tags):
                    backward[a] = 0
                    if forward[i - 1, a] > _NEGLIGIBLE:
                        backward[a] = _dot(transitions[a], onward)
                total = _dot(backward, forward[i - 1])
                for a in range(tags):
                    backward[a] /= total
                    if forward[i - 1, a] * backward[a] > _NEGLIGIBLE:
                        for b in range(tags):
                            gradients[a, b] += (
                                forward[i - 1, a] / total * transitions[a, b] * onward[b]
                            )
                gradients[gold[first + i - 1], gold[first + i]] -= 1
