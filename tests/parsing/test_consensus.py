from functools import cache

import numpy as np
import pytest

from cagc.parsing.consensus import consensus


@cache
def binary_trees(start, end):
    if end - start == 1:
        return [((start, end),)]
    return [
        ((start, end), *left, *right)
        for middle in range(start + 1, end)
        for left in binary_trees(start, middle)
        for right in binary_trees(middle, end)
    ]


@pytest.mark.parametrize("seed", range(30))
def test_no_tree_has_more_expected_gain(seed):
    random = np.random.default_rng(seed)
    length, threshold = int(random.integers(1, 7)), random.random() * 0.8
    posteriors = np.triu(random.random((length + 1, length + 1)), 1)
    posteriors[0, length] = 1
    gains = posteriors - threshold
    best = max(sum(max(gains[span], 0) for span in tree) for tree in binary_trees(0, length))
    spans = [bracket[:2] for bracket in consensus(posteriors[..., None], ["X"], threshold)]
    assert sum(gains[span] for span in spans) == pytest.approx(best)
    assert any(set(spans) <= set(tree) for tree in binary_trees(0, length))


def test_stacked_labels_are_both_kept_but_rivals_are_not():
    posteriors = np.zeros((3, 3, 2))
    posteriors[0, 2] = 0.9, 1.0
    posteriors[1, 2] = 0.45, 0.48
    assert consensus(posteriors, ["S", "VP"], 0.4) == [(0, 2, "S"), (0, 2, "VP"), (1, 2, "VP")]
