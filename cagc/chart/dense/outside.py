"""The outside pass for dense grammars: the inside pass differentiated, widest cells first.

    above[B, C]       = rules @ outside[:, i, j]
    outside[:, i, k] += above @ inside[:, k, j]
    outside[:, k, j] += inside[:, i, k] @ above
    derivative       += outer product of pair and outside[:, i, j]

A split beside a token goes through that token's table instead, as in the inside pass.
"""

import math
from typing import NamedTuple

from cagc.chart.arrays import Floats, Ints
from cagc.chart.block import EncodedText
from cagc.chart.cky.cells import EMPTY, Cells, list_splits
from cagc.chart.dense.inside import (
    BATCH,
    DenseChart,
    DenseRules,
    add_row,
    fill_group,
    inner_splits,
    list_group,
    outer_split,
    split_scale,
    sum_inner_pairs,
)
from cagc.chart.dense.matrix_product import REAL, multiply
from cagc.chart.jit import helper, kernel
from cagc.chart.jit.simd import (
    LANES,
    add_product,
    load,
    load_one,
    pointer_to,
    splat,
    store,
    sum_lanes,
    transpose_square,
    view,
)
from cagc.chart.underflow import UnderflowLimits, is_accurate


class Derivatives(NamedTuple):
    """The derivatives of the weighted log probability by the same fields of `DenseRules`."""

    binary: Floats
    roots: Floats
    tokens: Floats
    token_rules: Floats


@kernel
def dense_inside_outside(
    rules: DenseRules,
    limits: UnderflowLimits,
    text: EncodedText,
    weights: Floats,
    groups: Ints,
    cells: Cells,
    chart: DenseChart,
    scores: Floats,
    wants_counts: bool,
    found: Derivatives,
) -> None:
    """Run inside-outside on groups of sentences, filling `scores` and adding to `found`.

    Group `g` is the sentences in `range(groups[g], groups[g + 1])`. A score is NaN, and its
    sentence is not counted, where scaled numbers may be wrong.
    """
    _inside_outside(
        view(rules),
        limits,
        view(text),
        weights,
        groups,
        view(cells),
        view(chart),
        scores,
        wants_counts,
        view(found),
    )


@helper
def _inside_outside(
    rules: DenseRules,
    limits: UnderflowLimits,
    text: EncodedText,
    weights: Floats,
    groups: Ints,
    cells: Cells,
    chart: DenseChart,
    scores: Floats,
    wants_counts: bool,
    found: Derivatives,
) -> None:
    """Do the work of `dense_inside_outside`, on views of its arguments."""
    for group in range(len(groups) - 1):
        first, last = groups[group], groups[group + 1]
        origin, widest = text.offsets[first], list_group(text, first, last, cells, chart)
        tokens = pointer_to(text.tokens, origin)
        fill_group(rules, tokens, widest, cells, chart)
        for sentence in range(first, last):
            least, weight = chart.least[sentence - first], weights[sentence]
            scores[sentence] = _seed_root(
                rules, limits, text, origin, sentence, least, weight, cells, chart, found
            )
        if wants_counts:
            _outside_pass(rules, tokens, widest, cells, chart, found)


@helper
def _seed_root(
    rules: DenseRules,
    limits: UnderflowLimits,
    text: EncodedText,
    origin: int,
    sentence: int,
    least: int,
    weight: float,
    cells: Cells,
    chart: DenseChart,
    found: Derivatives,
) -> float:
    """Give a sentence's widest cell its outsides, and return the log probability."""
    length = text.offsets[sentence + 1] - text.offsets[sentence]
    if not length:
        return -math.inf
    root = cells.valid_ends[text.offsets[sentence + 1] - origin] - 1
    insides, outsides, size, row = chart.insides, chart.outsides, rules.wide, root
    if length == 1:
        insides, outsides, size = rules.tokens, found.tokens, rules.symbols
        row = text.tokens[text.offsets[sentence]]
    total = 0.0
    for symbol in range(size):
        total += rules.roots[symbol] * insides[row * size + symbol]
    score = math.log(total) + cells.exponents[root] * math.log(2.0)
    if cells.floors[root] != EMPTY:
        least = min(least, cells.floors[root])
    if not is_accurate(limits, least, score, length):
        return math.nan
    if total:
        add_row(pointer_to(outsides, row * size), rules.roots, weight / total, size)
        add_row(found.roots, pointer_to(insides, row * size), weight / total, size)
    return score


@helper
def _outside_pass(
    rules: DenseRules,
    tokens: Ints,
    widest: int,
    cells: Cells,
    chart: DenseChart,
    found: Derivatives,
) -> None:
    """Pass a group's outside values down to the tokens, and add to the derivatives."""
    wide, square = rules.wide, rules.wide * rules.wide
    for width in range(widest, 1, -1):
        first = last = chart.width_ends[width - 1]
        while first < chart.width_ends[width]:
            rows = 0
            while rows < BATCH and last < chart.width_ends[width]:
                if chart.has_pairs[chart.order[last]]:
                    outside = pointer_to(chart.outsides, chart.order[last] * wide)
                    for step in range(0, wide, LANES):
                        store(chart.parents, rows * wide + step, load(outside, step))
                    rows += 1
                last += 1
            shape = (rows, wide, square)
            multiply(chart.pair_outsides, chart.parents, wide, 1, rules.by_parent, shape, False)
            row = 0
            for index in range(first, last):
                cell = chart.order[index]
                _backpropagate_splits(rules, tokens, cells, chart, found, cell, row)
                row += chart.has_pairs[cell]
            if rows:
                shape = (square, rows, wide)
                multiply(found.binary, chart.pairs, 1, square, chart.parents, shape, True)
            first = last


@helper
def _backpropagate_splits(
    rules: DenseRules,
    tokens: Ints,
    cells: Cells,
    chart: DenseChart,
    found: Derivatives,
    cell: int,
    row: int,
) -> None:
    """Pass a cell's outsides to its children, and put its pairs in the batch again."""
    wide, end = rules.wide, chart.ends[cell]
    splits = list_splits(cells, cell, end)
    if not splits:
        return
    first, last = inner_splits(cells, cell, end, splits)
    above = pointer_to(chart.outsides, cell * wide)
    for side in range(1 - first, 1 + splits - last):
        factor, table, is_token, child, size = outer_split(
            rules, tokens, cells, cell, end, splits, side
        )
        insides = pointer_to(rules.tokens if is_token else chart.insides, child)
        outsides = pointer_to(found.tokens if is_token else chart.outsides, child)
        weights, derivatives = (
            pointer_to(rules.token_rules, table),
            pointer_to(found.token_rules, table),
        )
        for symbol in range(size):
            value, total = insides[symbol] * factor, splat(0.0)
            if value:
                for step in range(0, wide, LANES):
                    outside, place = load(above, step), symbol * wide + step
                    total = add_product(REAL, total, outside, load(weights, place))
                    derivative = add_product(REAL, load(derivatives, place), outside, value)
                    store(derivatives, place, derivative)
                outsides[symbol] += factor * sum_lanes(REAL, total)
    if first < last:
        sum_inner_pairs(cells, chart, cell, first, last, row, wide)
        _backpropagate_inner(cells, chart, cell, first, last, row, wide)


@helper
def _backpropagate_inner(
    cells: Cells, chart: DenseChart, cell: int, first: int, last: int, row: int, wide: int
) -> None:
    """Pass the outsides of a cell's pairs to the children that are in `lefts` and `rights`."""
    pairs, shape = pointer_to(chart.pair_outsides, row * wide * wide), (last - first, wide, wide)
    multiply(chart.child_outsides, chart.lefts, wide, 1, pairs, shape, False)  # `lefts` are scaled
    for split in range(first, last):
        outside = pointer_to(chart.outsides, load_one(cells.rights, split) * wide)
        add_row(outside, pointer_to(chart.child_outsides, (split - first) * wide), 1.0, wide)
    for left in range(0, wide, LANES):
        for right in range(0, wide, LANES):
            square = pointer_to(pairs, left * wide + right)
            transpose_square(pointer_to(chart.transposed, right * wide + left), square, wide)
    multiply(chart.child_outsides, chart.rights, wide, 1, chart.transposed, shape, False)
    for split in range(first, last):
        outside = pointer_to(chart.outsides, load_one(cells.lefts, split) * wide)
        factor = split_scale(cells, cell, split)
        add_row(outside, pointer_to(chart.child_outsides, (split - first) * wide), factor, wide)
