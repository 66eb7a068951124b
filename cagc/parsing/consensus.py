"""The tree with the most expected correct brackets (after Goodman 1996)."""

from collections.abc import Sequence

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


def with_vote(
    posteriors: Floats, labels: Sequence[str], brackets: Sequence[Bracket], share: float
) -> Floats:
    """The posteriors mixed with another parser's brackets, which get this share of the say."""
    mixed = posteriors * (1 - share)
    for start, end, label in set(brackets):
        if label in labels:
            mixed[start, end, labels.index(label)] += share
    return mixed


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
