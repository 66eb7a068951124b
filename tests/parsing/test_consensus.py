from functools import cache
from itertools import combinations

import numpy as np
import pytest

from cagc.parsing.consensus import consensus, consensus_of_words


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


def test_doubt_about_a_comma_does_not_split_the_vote():
    posteriors = np.zeros((5, 5, 1))
    posteriors[0, 4], posteriors[0, 2], posteriors[0, 3] = 1, 0.3, 0.4
    marks = [False, False, True, False]
    assert consensus(posteriors, ["X"], 0.5) == [(0, 4, "X")]
    assert consensus_of_words(posteriors, ["X"], 0.5, marks) == [(0, 4, "X"), (0, 3, "X")]


@pytest.mark.parametrize("seed", range(100))
def test_punctuation_never_makes_brackets_cross_or_changes_their_words(seed):
    random = np.random.default_rng(seed)
    marks = [False, *(random.random(7) < 0.5).tolist()]
    random.shuffle(marks)
    before = np.cumsum([0, *np.logical_not(marks)])
    posteriors = np.triu(random.random((2, 9, 9)) ** 4, 1).transpose(1, 2, 0)
    pooled = np.zeros((before[-1] + 1, before[-1] + 1, 2))
    for start, end in combinations(range(9), 2):
        pooled[before[start], before[end]] += posteriors[start, end]

    brackets = consensus_of_words(posteriors, "XY", 0.3, marks)
    expected = consensus(np.minimum(pooled, 1), "XY", 0.3)
    assert {(before[i], before[j], label) for i, j, label in brackets} == set(expected)
    assert brackets[0][:2] == (0, 8)
    for first, second in combinations(brackets, 2):
        assert first.start <= second.start
        assert second.end <= first.end or second.start >= first.end
