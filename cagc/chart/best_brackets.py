"""Chooses the brackets of the binary tree whose spans have the greatest total posterior.

    best[i, j] = max(0, worth[i, j] - threshold) + max over k of (best[i, k] + best[k, j])

A span's worth comes from the posteriors of its labels. The threshold leaves out doubtful brackets.
"""

from collections.abc import Sequence

import numpy as np

from cagc.chart.arrays import Floats, Ints, ints
from cagc.chart.jit import helper, interpretable_kernel


def best_brackets(
    posteriors: Floats, gaps: Sequence[int], cap: float, threshold: float
) -> list[list[int]]:
    """Return the best brackets in pre-order, as rows (first, last, start, end, label).

    `posteriors` is [start, end, label]. The positions from `gaps[k]` up to `gaps[k + 1]` count as
    one, k, and pool their posteriors up to `cap`. A bracket runs from the pool `first` to the pool
    `last`, at its likeliest positions.
    """
    pools, labels = len(gaps) - 1, posteriors.shape[2]
    if not labels:
        return []
    found = np.empty((2 * pools * labels, 5), np.int32)
    space = (np.empty(labels), np.empty((pools, pools)), np.empty((pools + 1, pools), np.int32))
    given = (np.ascontiguousarray(posteriors, np.float64), ints(gaps), cap, float(threshold))
    return found[: choose_brackets(*given, *space, found)].tolist()


@interpretable_kernel
def choose_brackets(
    posteriors: Floats,
    gaps: Ints,
    cap: float,
    threshold: float,
    scores: Floats,
    sums: Floats,
    middles: Ints,
    found: Ints,
) -> int:
    """Write the rows of `best_brackets` into `found`, and return how many there are.

    `scores` [label], `sums` [pool, pool] and `middles` [pool + 1, pool] are scratch space.
    """
    length = len(gaps) - 2
    for last in range(1, length + 1):
        for first in range(last - 1, -1, -1):
            most = -1.0 if last - first > 1 else 0.0
            for middle in range(first + 1, last):
                total = sums[first, middle] + sums[last, middle]
                if total > most:
                    most, middles[first, last] = total, middle
            gain = pool_posteriors(posteriors, gaps, first, last, cap, scores) - threshold
            # Both ways round, so that the splits of a span are read along two rows.
            sums[first, last] = sums[last, first] = most + (gain if gain > 0 else 0.0)

    count, first, depth, ends = 0, 0, 1, length + 1  # the row `ends` of `middles` is a stack
    middles[ends, 0] = length
    while depth:
        last = middles[ends, depth - 1]
        worth = pool_posteriors(posteriors, gaps, first, last, cap, scores)
        best = 0
        for label in range(len(scores)):
            best = label if scores[label] > scores[best] else best
        if worth > threshold or (last - first == length and worth > 0):
            for label in range(len(scores)):
                # A second label needs a majority, or two rivals for one node would both be kept.
                if label == best or (scores[label] > threshold and scores[label] > 0.5):
                    found[count, 0], found[count, 1], found[count, 4] = first, last, label
                    likeliest = -1.0
                    for start in range(gaps[first], gaps[first + 1]):
                        for end in range(gaps[last], gaps[last + 1]):
                            if posteriors[start, end, label] > likeliest:
                                likeliest = posteriors[start, end, label]
                                found[count, 2], found[count, 3] = start, end
                    count += 1
        if last - first > 1:
            middles[ends, depth] = middles[first, last]
            depth += 1
        else:
            first, depth = last, depth - 1
    return count


@helper
def pool_posteriors(
    posteriors: Floats, gaps: Ints, first: int, last: int, cap: float, scores: Floats
) -> float:
    """Put a span's posteriors in `scores`, and return what a bracket over it is worth."""
    presence = most = 0.0
    for label in range(len(scores)):
        scores[label] = 0.0
    for start in range(gaps[first], gaps[first + 1]):
        for end in range(gaps[last], gaps[last + 1]):
            for label in range(len(scores)):
                scores[label] += posteriors[start, end, label]
    for label in range(len(scores)):
        score = scores[label] = scores[label] if scores[label] < cap else cap
        presence, most = presence + score, score if score > most else most
    # A span that is surely a phrase is worth having even when its labels share the vote.
    return ((presence if presence < 1 else 1.0) + most) / 2
