"""The tree with the most expected correct brackets (after Goodman 1996)."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from cagc.corpus.sentence import Bracket
from cagc.grammar.pcfg import Floats


def consensus(posteriors: Floats, labels: Sequence[str], threshold: float) -> list[Bracket]:
    """Brackets in pre-order, from `posteriors[start, end, label]`.

    A bracket earns its posterior less the threshold, so a higher threshold gives fewer and surer
    brackets. `labels` must be in the order in which they nest over one span, outermost first.
    """
    length = len(posteriors) - 1
    if not labels:
        return []
    # A span that is surely a phrase is worth having even when its labels share the vote.
    presence = np.minimum(posteriors.sum(axis=2), 1.0)
    gains = np.maximum((presence + posteriors.max(axis=2)) / 2 - threshold, 0.0)
    brackets: list[Bracket] = []
    for start, end in _best_spans(gains):
        scores = posteriors[start, end]
        if gains[start, end] > 0 or (end - start == length and scores.any()):
            best = int(scores.argmax())
            # A second label needs a majority, or two rivals for one node would both be kept.
            kept = {best, *np.flatnonzero(scores > max(threshold, 0.5)).tolist()}
            brackets += (Bracket(start, end, labels[label]) for label in sorted(kept))
    return brackets


def consensus_of_words(
    posteriors: Floats, labels: Sequence[str], threshold: float, marks: Sequence[bool]
) -> list[Bracket]:
    """As `consensus`, but spans that differ only in the punctuation at their edges count as one.

    Otherwise doubt about a comma would split the vote for a phrase that is itself certain.
    """
    if all(marks) or not any(marks):
        return consensus(posteriors, labels, threshold)
    # The positions from `gaps[k]` up to `gaps[k + 1]` all have k words before them.
    gaps = [0, *(place + 1 for place, is_mark in enumerate(marks) if not is_mark), len(marks) + 1]
    pooled = np.add.reduceat(np.add.reduceat(posteriors, gaps[:-1], axis=0), gaps[:-1], axis=1)
    chosen = consensus(np.minimum(pooled, 1.0), labels, threshold)

    def likeliest(bracket: Bracket) -> Bracket:
        first, last, label = bracket
        starts, ends = slice(*gaps[first : first + 2]), slice(*gaps[last : last + 2])
        choices = posteriors[starts, ends, labels.index(label)]
        start, end = divmod(int(choices.argmax()), choices.shape[1])
        return Bracket(starts.start + start, ends.start + end, label)

    brackets: list[Bracket] = []
    for _, stacked in groupby(chosen, key=lambda bracket: bracket[:2]):
        brackets += sorted(map(likeliest, stacked), key=lambda bracket: bracket.start - bracket.end)
    if chosen and chosen[0][:2] == (0, len(pooled) - 1):
        brackets[0] = Bracket(0, len(marks), brackets[0].label)
    return _nested(brackets, marks)


def with_vote(
    posteriors: Floats, labels: Sequence[str], brackets: Sequence[Bracket], share: float
) -> Floats:
    """The posteriors mixed with another parser's brackets, which get this share of the say."""
    mixed = posteriors * (1 - share)
    for start, end, label in set(brackets):
        if label in labels:
            mixed[start, end, labels.index(label)] += share
    return mixed


def _nested(brackets: Sequence[Bracket], marks: Sequence[bool]) -> list[Bracket]:
    """A mark that two brackets claim goes to the earlier in pre-order."""
    nested: list[Bracket] = []
    ends, floor = [len(marks)], 0  # of the open brackets; the first position that is still free
    for start, end, label in brackets:
        first_word = marks.index(False, start)
        while ends[-1] <= first_word:
            floor = ends.pop()
        floor = max(start, floor)
        ends.append(min(end, ends[-1]))
        nested.append(Bracket(floor, ends[-1], label))
    return nested


def _best_spans(gains: Floats) -> list[tuple[int, int]]:
    """The spans, in pre-order, of the binary tree whose gains add up to the most."""
    length = len(gains) - 1
    by_start = np.zeros((length + 1, length + 1))  # [start, width]
    by_end = np.zeros((length + 1, length + 1))  # [end, width]
    left_widths = np.zeros((length + 1, length + 1), np.int64)
    by_start[:length, 1] = by_end[1:, 1] = gains.diagonal(1)
    for width in range(2, length + 1):
        count = length - width + 1
        splits = by_start[:count, 1:width] + by_end[width:, width - 1 : 0 : -1]
        left_widths[:count, width] = splits.argmax(axis=1) + 1
        by_start[:count, width] = by_end[width:, width] = splits.max(axis=1) + gains.diagonal(width)
    spans, pending = [], [(0, length)]
    while pending:
        start, end = pending.pop()
        spans.append((start, end))
        if end - start > 1:
            middle = start + int(left_widths[start, end - start])
            pending += [(middle, end), (start, middle)]
    return spans
