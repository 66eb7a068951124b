"""This module runs inside-outside and Viterbi for the lexicalised phrase model.

It takes O(n^4) time (Eisner & Satta 1999). Each valid span has a row with one value for every
token h of the sentence:

    h inside the span:   the weight of the phrases over the span that h heads
    h outside the span:  the weight of attaching any phrase over the span to a phrase of h
                         = sum over d inside of row[d] * arcs[later, d, h]

The inside part of a span's row is then the sum, over its splits, of the elementwise product of the
two daughters' rows, plus the terms in which a daughter is the bare head word. A row is stored
divided by a power of two, so that long sentences do not underflow.
"""

import math
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.jit import helper, kernel
from cagc.heads.step_weights import StepValues

_NO_CELL = -1
_LATER, _FIRST = 0, 1
# Smaller values count as zero, which keeps every derivative finite.
_TINY = 1e-250


class _PhraseChart(NamedTuple):
    """Holds one sentence's chart: a scaled row of weights for each valid span."""

    cells: Ints  # [start, end]: the row of a valid span that has a derivation, or _NO_CELL
    spans: Ints  # [cell, 2], each after its daughters
    rows: Floats  # [cell, token]
    exponents: Ints  # [cell]: the power of two that the row was divided by


@kernel
def analyse_phrases(
    weights: StepValues, below: Ints, valid: Ints, best: bool, uses: StepValues, widths: Ints
) -> float:
    """Return the log weight of all derivations, or of the `best` one.

    `below` and `valid` are [token], and list the valid spans, as in a block's text.

    Unless `uses` is empty, it receives the expected steps, or those of the best derivation. In
    the second case `widths` gets, for each dependent, the width of the node that attaches it.
    """
    length, count = len(valid), valid.sum()
    chart = _PhraseChart(
        np.full((length, length + 1), _NO_CELL, np.int32),
        np.empty((count, 2), np.int32),
        np.zeros((count, length)),
        np.zeros(count, np.int32),
    )
    cell = 0
    for token in range(length):
        start = token
        for _ in range(valid[token]):
            chart.spans[cell, 0], chart.spans[cell, 1] = start, token + 1
            _fill(chart, weights, cell, best)
            cell += 1
            start = below[start]
    top = chart.cells[0, length]
    if top == _NO_CELL:
        return -np.inf
    total, root = 0.0, 0
    for head in range(length):
        value = weights.roots[head] * chart.rows[top, head]
        if value > weights.roots[root] * chart.rows[top, root]:
            root = head
        total = max(total, value) if best else total + value
    if total < _TINY:
        return -np.inf
    if len(uses.roots) and best:
        _backtrace(chart, weights, root, uses, widths, np.empty((length, 3), np.int32))
    elif len(uses.roots):
        _outside(chart, weights, total, uses, np.zeros((count, length)))
    return math.log(total) + chart.exponents[top] * math.log(2)


@helper
def _fill(chart: _PhraseChart, weights: StepValues, cell: int, best: bool) -> None:
    """Compute a cell's row: first the phrases over its span, then their attachment to heads."""
    start, end = chart.spans[cell, 0], chart.spans[cell, 1]
    row = chart.rows[cell]
    if end - start == 1:  # never empty, since the word may stand bare
        row[start] = weights.closings[0, start]
    elif not _combine(chart, weights, cell, best):
        return
    chart.cells[start, end] = cell
    for dependent in range(start, end):
        if row[dependent] < _TINY:
            row[dependent] = 0.0
        else:
            arcs = weights.arcs[_LATER, dependent]
            _add_scaled(row[:start], row[dependent], arcs[:start], best)
            _add_scaled(row[end:], row[dependent], arcs[end:], best)


@helper
def _combine(chart: _PhraseChart, weights: StepValues, cell: int, best: bool) -> bool:
    """Fill and scale the inside part of a row, and say whether any of it is above zero."""
    start, end = chart.spans[cell, 0], chart.spans[cell, 1]
    exponent = -(2**30)
    for split in range(start + 1, end):
        left, right = chart.cells[start, split], chart.cells[split, end]
        if left != _NO_CELL and right != _NO_CELL:
            exponent = max(exponent, chart.exponents[left] + chart.exponents[right])
    chart.exponents[cell] = exponent
    inside = chart.rows[cell, start:end]
    for split in range(start + 1, end):
        left, right, scale = _daughters(chart, cell, split)
        if scale == 0:
            continue
        lefts, rights = chart.rows[left, start:end], chart.rows[right, start:end]
        for head in range(len(inside)):
            value = scale * lefts[head] * rights[head]
            inside[head] = max(inside[head], value) if best else inside[head] + value
        if split == start + 1:
            value = scale * _attach(chart, weights, right, _FIRST, start, best)[0]
            inside[0] = max(inside[0], value) if best else inside[0] + value
        if split == end - 1:
            value = scale * _attach(chart, weights, left, _FIRST, split, best)[0]
            inside[-1] = max(inside[-1], value) if best else inside[-1] + value
    largest = 0.0
    for value in inside:
        largest = max(largest, value)
    if largest < _TINY:
        return False
    shift = math.frexp(largest)[1]
    chart.exponents[cell] += shift
    factor = math.ldexp(1.0, -shift)
    for head in range(len(inside)):
        inside[head] *= factor
    return True


@helper
def _daughters(chart: _PhraseChart, cell: int, split: int) -> tuple[int, int, float]:
    """Return the daughters' cells, and the factor from their scale to the mother's.

    The factor is 0 if either daughter is missing.
    """
    left, right = chart.cells[chart.spans[cell, 0], split], chart.cells[split, chart.spans[cell, 1]]
    if left == _NO_CELL or right == _NO_CELL:
        return left, right, 0.0
    shift = chart.exponents[left] + chart.exponents[right] - chart.exponents[cell]
    return left, right, math.ldexp(1.0, shift)


@helper
def _attach(
    chart: _PhraseChart, weights: StepValues, cell: int, first: int, head: int, best: bool
) -> tuple[float, int]:
    """Return the weight of attaching a cell's phrases to `head`, and the best dependent."""
    total, largest, chosen = 0.0, 0.0, -1
    for dependent in range(chart.spans[cell, 0], chart.spans[cell, 1]):
        value = chart.rows[cell, dependent] * weights.arcs[first, dependent, head]
        total += value
        if value > largest:
            largest, chosen = value, dependent
    return largest if best else total, chosen


@helper
def _add_scaled(target: Floats, factor: float, source: Floats, best: bool) -> None:
    """Add `factor * source` to `target`; with `best`, keep the larger of the two instead."""
    for index in range(len(target)):
        value = factor * source[index]
        target[index] = max(target[index], value) if best else target[index] + value


@helper
def _outside(
    chart: _PhraseChart, weights: StepValues, total: float, uses: StepValues, gradients: Floats
) -> None:
    """Fill `uses` with each step's expected count, by differentiating the inside pass.

    `gradients[cell, token]` becomes the derivative of the log total by each stored value.
    """
    length = len(weights.roots)
    top = chart.cells[0, length]
    for head in range(length):
        gradients[top, head] = weights.roots[head] / total
        uses.roots[head] = gradients[top, head] * chart.rows[top, head]
    for cell in range(top, -1, -1):
        start, end = chart.spans[cell, 0], chart.spans[cell, 1]
        if chart.cells[start, end] == _NO_CELL:
            continue
        row, gradient = chart.rows[cell], gradients[cell]
        for head in range(length):
            if row[head] < _TINY:
                gradient[head] = 0.0
        for dependent in range(start, end):
            if row[dependent] > 0:
                arcs, used = weights.arcs[_LATER, dependent], uses.arcs[_LATER, dependent]
                gradient[dependent] += _pass_back(
                    gradient[:start], arcs[:start], row[dependent], used[:start]
                )
                gradient[dependent] += _pass_back(
                    gradient[end:], arcs[end:], row[dependent], used[end:]
                )
        if end - start == 1:
            uses.closings[0, start] = gradient[start] * row[start]
        for split in range(start + 1, end):
            _pass_to_daughters(chart, weights, cell, split, uses, gradients)


@helper
def _pass_back(gradients: Floats, arcs: Floats, inside: float, uses: Floats) -> float:
    """Count one dependent's attachments into `uses[head]`, and return its gradient from them."""
    total = 0.0
    for head in range(len(gradients)):
        gradient = gradients[head] * arcs[head]
        uses[head] += gradient * inside
        total += gradient
    return total


@helper
def _pass_to_daughters(
    chart: _PhraseChart,
    weights: StepValues,
    cell: int,
    split: int,
    uses: StepValues,
    gradients: Floats,
) -> None:
    """Pass a cell's gradients down to its two daughters at one split point."""
    start, end = chart.spans[cell, 0], chart.spans[cell, 1]
    left, right, scale = _daughters(chart, cell, split)
    if scale == 0:
        return
    mother = gradients[cell, start:end]
    for daughter, sister in ((left, right), (right, left)):
        target, values = gradients[daughter, start:end], chart.rows[sister, start:end]
        for head in range(len(mother)):
            target[head] += mother[head] * (scale * values[head])
        if chart.spans[sister, 1] - chart.spans[sister, 0] == 1:
            word = chart.spans[sister, 0]
            for dependent in range(chart.spans[daughter, 0], chart.spans[daughter, 1]):
                if chart.rows[daughter, dependent] > 0:
                    gradient = gradients[cell, word] * (
                        scale * weights.arcs[_FIRST, dependent, word]
                    )
                    gradients[daughter, dependent] += gradient
                    uses.arcs[_FIRST, dependent, word] += gradient * chart.rows[daughter, dependent]


@helper
def _backtrace(
    chart: _PhraseChart,
    weights: StepValues,
    root: int,
    uses: StepValues,
    widths: Ints,
    pending: Ints,
) -> None:
    """Mark the best derivation's steps in `uses`. `pending` is a stack of (start, end, head)."""
    uses.roots[root] = 1.0
    size = _push(pending, 0, 0, len(widths), root)
    while size:
        size -= 1
        start, end, head = pending[size, 0], pending[size, 1], pending[size, 2]
        if end - start == 1:
            uses.closings[0, head] = 1.0
            continue
        own, other, first = _best_step(chart, weights, chart.cells[start, end], head)
        dependent = _attach(chart, weights, other, first, head, True)[1]
        uses.arcs[first, dependent, head] = 1.0
        widths[dependent] = end - start
        size = _push(pending, size, chart.spans[other, 0], chart.spans[other, 1], dependent)
        if not first:
            size = _push(pending, size, chart.spans[own, 0], chart.spans[own, 1], head)


@helper
def _best_step(
    chart: _PhraseChart, weights: StepValues, cell: int, head: int
) -> tuple[int, int, int]:
    """Return the best split's head cell, its other cell, and whether the head is a bare word."""
    largest, step = 0.0, (_NO_CELL, _NO_CELL, _LATER)
    for split in range(chart.spans[cell, 0] + 1, chart.spans[cell, 1]):
        left, right, scale = _daughters(chart, cell, split)
        if scale == 0:
            continue
        own, other = (left, right) if head < split else (right, left)
        value = scale * chart.rows[own, head] * chart.rows[other, head]
        if value > largest:
            largest, step = value, (own, other, _LATER)
        if chart.spans[own, 1] - chart.spans[own, 0] == 1:
            value = scale * _attach(chart, weights, other, _FIRST, head, True)[0]
            if value > largest:
                largest, step = value, (own, other, _FIRST)
    return step


@helper
def _push(pending: Ints, size: int, start: int, end: int, head: int) -> int:
    pending[size, 0], pending[size, 1], pending[size, 2] = start, end, head
    return size + 1
