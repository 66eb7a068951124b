"""The weight of every step that one sentence's derivations could take, and the way back to counts.

A word's probability enters as its ratio to the unigram. The unigrams themselves are the same in
every derivation, so the charts leave them out.
"""

from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.jit.decorators import helper
from cagc.heads.lexicon import Longs
from cagc.heads.rule_set import LEFT, RIGHT, attachment_number, closing_number

_attachment_number = helper(attachment_number)
_closing_number = helper(closing_number)


class Tables(NamedTuple):
    """A model's numbers. Its parameters are `rules` followed by `shares`; see `Lexicon`."""

    rules: Floats
    shares: Floats
    unigrams: Floats
    offsets: Longs
    dependents: Ints


class Steps(NamedTuple):
    """A number for each step, by token position: its weight, or how often it is taken."""

    roots: Floats  # [head]
    arcs: Floats  # [first, dependent, head]
    closings: Floats  # [closing, head]


class Pairs(NamedTuple):
    """Both are by [dependent, head]."""

    entries: Longs  # in the lexicon; -1 where it has none
    ratios: Floats  # P(y | z, Y) / P(y | Y)


@helper
def weigh(tables: Tables, categories: Ints, words: Ints, weights: Steps, pairs: Pairs) -> None:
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
    tables: Tables, categories: Ints, uses: Steps, pairs: Pairs, weight: float, counts: Floats
) -> None:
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
                    counts[_attachment_number(size, categories[head], side, first, category)] += (
                        count
                    )
                    if entry >= 0:
                        counts[len(tables.rules) + entry] += count


@helper
def _look_up(tables: Tables, head: int, category: int, dependent: int) -> tuple[int, float]:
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
