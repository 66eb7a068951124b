"""This module weighs each step that a sentence's derivations can take, and counts the steps used.

A step chooses the root, attaches a dependent to a head, or closes a phrase with a unary rule.

A word's probability enters as its ratio to the unigram. The unigrams themselves are the same in
every derivation, so the charts leave them out.
"""

from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.jit import helper
from cagc.heads.lexicon import Longs
from cagc.heads.rule_set import LEFT, RIGHT, attachment_number, closing_number

_attachment_number = helper(attachment_number)
_closing_number = helper(closing_number)


class HeadTables(NamedTuple):
    """Holds a model's arrays for the kernels. Its parameters are `rules`, then `shares`.

    `rules` has each rule's probability. The other fields are those of `HeadLexicon`.
    """

    rules: Floats
    shares: Floats
    unigrams: Floats
    offsets: Longs
    dependents: Ints


class StepValues(NamedTuple):
    """Holds a number for each step, by token position: its weight, or how often it is taken."""

    roots: Floats  # [head]
    arcs: Floats  # [first, dependent, head]
    closings: Floats  # [closing, head]


class WordPairs(NamedTuple):
    """Holds what the lexicon says of each pair of a sentence's words, by [dependent, head]."""

    entries: Longs  # in the lexicon; -1 where it has none
    ratios: Floats  # P(y | z, Y) / P(y | Y)


@helper
def fill_step_weights(
    tables: HeadTables, categories: Ints, words: Ints, weights: StepValues, pairs: WordPairs
) -> None:
    """Fill `weights` and `pairs` for one sentence, whose `categories` and `words` are [token]."""
    size = len(tables.unigrams)
    for head in range(len(words)):
        weights.roots[head] = tables.rules[categories[head]]
        for closing in range(len(weights.closings)):
            rule = _closing_number(size, categories[head], closing)
            weights.closings[closing, head] = tables.rules[rule]
        for dependent in range(len(words)):
            category = categories[dependent]
            entry, ratio = _look_up(tables, words[head], category, words[dependent])
            pairs.entries[dependent, head], pairs.ratios[dependent, head] = entry, ratio
            side = LEFT if dependent < head else RIGHT
            for first in range(2):
                rule = _attachment_number(size, categories[head], side, first, category)
                weights.arcs[first, dependent, head] = tables.rules[rule] * ratio


@helper
def add_counts(
    tables: HeadTables,
    categories: Ints,
    uses: StepValues,
    pairs: WordPairs,
    weight: float,
    counts: Floats,
) -> None:
    """Add a sentence's `uses` of each step, times its `weight`, to `counts[parameter]`."""
    size = len(tables.unigrams)
    for head in range(len(categories)):
        counts[categories[head]] += weight * uses.roots[head]
        for closing in range(len(uses.closings)):
            rule = _closing_number(size, categories[head], closing)
            counts[rule] += weight * uses.closings[closing, head]
        for dependent in range(len(categories)):
            side = LEFT if dependent < head else RIGHT
            entry = pairs.entries[dependent, head]
            for first in range(2):
                count = weight * uses.arcs[first, dependent, head]
                if count > 0:
                    category = categories[dependent]
                    rule = _attachment_number(size, categories[head], side, first, category)
                    counts[rule] += count
                    if entry >= 0:
                        counts[len(tables.rules) + entry] += count


@helper
def _look_up(tables: HeadTables, head: int, category: int, dependent: int) -> tuple[int, float]:
    """Return a word pair's entry in the lexicon, or -1, and its ratio to the unigram."""
    context = np.int64(head) * len(tables.unigrams) + category
    low, end = tables.offsets[context], tables.offsets[context + 1]
    if low == end:
        return -1, 1.0
    backoff, high = tables.shares[low], end
    while low < high:
        middle = (low + high) // 2
        if tables.dependents[middle] < dependent:
            low = middle + 1
        else:
            high = middle
    if low == end or tables.dependents[low] != dependent:
        return -1, backoff
    return low, backoff + tables.shares[low] / tables.unigrams[category, dependent]
