"""This module links words greedily by mutual information (de Marcken 1995, section 5).

The links give EM a starting point.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.heads.encoding import HeadBlock
from cagc.heads.lexicon import Longs

_FARTHEST = 8  # the length of the longest link


def information_table(blocks: Sequence[HeadBlock], size: int) -> Floats:
    """Return the mutual information of words, by [distance - 1, left category, right category].

    A small sample overstates mutual information, most of all for categories with many words. So
    what the same words give when shuffled is taken off.
    """
    categories = np.concatenate([block.text.tokens for block in blocks]).astype(np.int64)
    words = np.concatenate([block.words for block in blocks])
    lengths = np.concatenate([np.diff(block.text.offsets) for block in blocks])
    owners = np.repeat(np.arange(len(lengths)), lengths)
    random = np.random.default_rng(0)
    table = np.zeros((_FARTHEST, size * size))
    for distance in range(1, _FARTHEST + 1):
        lefts = np.flatnonzero(owners[:-distance] == owners[distance:])
        kinds = categories[lefts] * size + categories[lefts + distance]
        for kind in np.unique(kinds):
            chosen = lefts[kinds == kind]
            left, right = words[chosen], words[chosen + distance]
            chance = mutual_information(left, random.permutation(right))
            table[distance - 1, kind] = mutual_information(left, right) - chance
    return table.reshape(_FARTHEST, size, size)


def mutual_information(left: Ints, right: Ints) -> float:
    """Return the mutual information, in bits, between two columns of word numbers."""
    pairs = left.astype(np.int64) * (int(right.max()) + 1) + right
    return _entropy(left) + _entropy(right) - _entropy(pairs)


def _entropy(values: Ints | Longs) -> float:
    shares = np.unique(values, return_counts=True)[1] / len(values)
    return float(-(shares * np.log2(shares)).sum())


def link(categories: Sequence[int], table: Floats) -> list[int]:
    """Return each token's head, by adding the best link that crosses none and closes no cycle.

    Mutual information has no direction, so the first token, which no link passes over, is the root.
    """
    groups = list(range(len(categories)))
    links: list[tuple[int, int]] = []
    for left, right in _best_first(categories, table):
        if groups[left] != groups[right] and not any(
            start < left < end < right or left < start < right < end for start, end in links
        ):
            links.append((left, right))
            joined, into = groups[right], groups[left]
            groups = [into if group == joined else group for group in groups]
    return _rooted(links, len(categories))


def _best_first(categories: Sequence[int], table: Floats) -> Iterator[tuple[int, int]]:
    """Yield the possible links, best first. Ties go to the shorter, and then the earlier."""
    candidates = [
        (-table[distance - 1, categories[left], categories[left + distance]], distance, left)
        for distance in range(1, len(table) + 1)
        for left in range(len(categories) - distance)
    ]
    return ((left, left + distance) for _, distance, left in sorted(candidates))


def _rooted(links: Sequence[tuple[int, int]], length: int) -> list[int]:
    """Direct the links away from the first token, and return each token's head."""
    neighbours: list[list[int]] = [[] for _ in range(length)]
    for left, right in links:
        neighbours[left].append(right)
        neighbours[right].append(left)
    heads, reached = [-1] * length, [0]
    for head in reached:
        for dependent in neighbours[head]:
            if dependent != heads[head]:
                heads[dependent] = head
                reached.append(dependent)
    return heads
