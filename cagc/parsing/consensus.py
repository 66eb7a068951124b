"""This module finds the tree with the most expected correct brackets (after Goodman 1996)."""

from collections.abc import Sequence

import numpy as np

from cagc.chart.best_brackets import best_brackets
from cagc.corpus.sentence import Bracket
from cagc.grammar.pcfg import Floats


def consensus(posteriors: Floats, labels: Sequence[str], threshold: float) -> list[Bracket]:
    """Return the best non-crossing brackets, in pre-order, from `posteriors[start, end, label]`.

    A bracket earns its posterior less the threshold, so a higher threshold gives fewer and surer
    brackets. `labels` must be in the order in which they nest over one span, outermost first.
    """
    chosen = best_brackets(posteriors, range(len(posteriors) + 1), np.inf, threshold)
    return [Bracket(start, end, labels[label]) for _, _, start, end, label in chosen]


def consensus_of_words(
    posteriors: Floats, labels: Sequence[str], threshold: float, marks: Sequence[bool]
) -> list[Bracket]:
    """Do as `consensus`, but pool spans that differ only in the punctuation at their edges.

    `marks` says which tokens are punctuation. Without pooling, doubt about a comma would split the
    vote for a phrase that is itself certain.
    """
    if all(marks) or not any(marks):
        return consensus(posteriors, labels, threshold)
    gaps = word_gaps(marks)
    chosen = best_brackets(posteriors, gaps, 1.0, threshold)
    # In pre-order by their words, and the widest first of those that have the same words.
    chosen.sort(key=lambda row: (row[0], -row[1], row[2] - row[3]))
    if chosen and chosen[0][:2] == [0, len(gaps) - 2]:
        chosen[0][2:4] = 0, len(marks)
    return nested([(start, end, labels[label]) for _, _, start, end, label in chosen], marks)


def word_gaps(marks: Sequence[bool]) -> list[int]:
    """Return `gaps`, where the positions from `gaps[k]` up to `gaps[k + 1]` follow k words."""
    return [0, *(place + 1 for place, is_mark in enumerate(marks) if not is_mark), len(marks) + 1]


def pooled(posteriors: Floats, marks: Sequence[bool]) -> Floats:
    """Sum the posteriors of spans that differ only in the punctuation at their edges."""
    firsts = word_gaps(marks)[:-1]
    return np.add.reduceat(np.add.reduceat(posteriors, firsts, 0), firsts, 1)


def with_vote(
    posteriors: Floats, labels: Sequence[str], brackets: Sequence[Bracket], share: float
) -> Floats:
    """Return the posteriors mixed with another parser's brackets, which get the weight `share`."""
    mixed = posteriors * (1 - share)
    for start, end, label in set(brackets):
        if label in labels:
            mixed[start, end, labels.index(label)] += share
    return mixed


def nested(brackets: Sequence[tuple[int, int, str]], marks: Sequence[bool]) -> list[Bracket]:
    """Trim brackets so that they nest. Punctuation that two claim goes to the earlier one."""
    trimmed: list[Bracket] = []
    ends, floor = [len(marks)], 0  # of the open brackets; the first position that is still free
    for start, end, label in brackets:
        first_word = marks.index(False, start)
        while ends[-1] <= first_word:
            floor = ends.pop()
        floor = max(start, floor)
        ends.append(min(end, ends[-1]))
        trimmed.append(Bracket(floor, ends[-1], label))
    return trimmed
