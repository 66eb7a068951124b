"""Encodes a block of sentences with their valid spans: the unit of work for a thread or worker.

A span is valid when it crosses no bracket. Reading left to right, the positions that lie inside no
closed bracket form a stack, and the valid spans that end at a position start at the top few entries
of that stack. So three numbers a token list every valid span and split point, however many there
are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cagc.chart.arrays import Floats, Ints, group_starts, ints
from cagc.chart.jit import kernel

EVERY_CLASS = -1
Brackets = Sequence[tuple[int, int]]


class Guide(NamedTuple):
    """Soft evidence about one sentence's tree: a factor on every node, by its class and span.

    A node of class `c` has the factor `defaults[c]`, unless a row `(start, end, c, factor)` of
    `exceptions` replaces it. A row may name `EVERY_CLASS`; the last row that applies wins. A factor
    of 0 bans the node.
    """

    defaults: ArrayLike
    exceptions: ArrayLike = ()


class EncodedText(NamedTuple):
    """A block's tokens and valid spans, in flat arrays.

    Sentence `s` is `tokens[offsets[s]:offsets[s + 1]]`. The other arrays are indexed like `tokens`.
    """

    offsets: Ints
    tokens: Ints
    below: Ints  # the stack entry under the position before this token
    depth: Ints  # how many entries lie under it
    valid: Ints  # how many valid spans end after this token


class GuideArrays(NamedTuple):
    """The guides of a block. Each sentence's exceptions are in the order of its chart's cells."""

    defaults: Floats  # [sentences, classes]; no columns in a block without guides
    offsets: Ints
    rows: Ints  # [exceptions, 3]: start, end, class
    factors: Floats


@dataclass(frozen=True, eq=False)
class Block:
    """Sentences encoded for the kernels, with a weight and an optional guide for each."""

    text: EncodedText
    weights: Floats
    evidence: GuideArrays

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def lengths(self) -> Ints:
        """Return the number of tokens in each sentence."""
        return np.diff(self.text.offsets)

    @property
    def guided(self) -> bool:
        """Say whether any sentence has a guide."""
        return self.evidence.defaults.size > 0


def make_block(
    sentences: Sequence[Sequence[int]],
    brackets: Sequence[Brackets | None] | None = None,
    weights: ArrayLike | None = None,
    guides: Sequence[Guide | None] | None = None,
) -> Block:
    """Check some sentences, with any brackets, weights and guides, and encode them as a block.

    A token is the index of one of the grammar's terminals, or -1 if it is none of them. A
    sentence's weight multiplies its expected counts.
    """
    weights = np.ones(len(sentences)) if weights is None else np.array(weights, np.float64)
    if any(part is not None and len(part) != len(sentences) for part in (brackets, guides)):
        raise ValueError("brackets and guides must be given for each sentence")
    if weights.shape != (len(sentences),) or not _are_factors(weights):
        raise ValueError("each sentence needs one finite weight that is not negative")
    offsets = ints(np.cumsum([0, *map(len, sentences)]))
    tokens = np.fromiter(chain.from_iterable(sentences), np.int32, offsets[-1])
    if tokens.min(initial=0) < -1:
        raise ValueError("a token must be a terminal's index, or -1")
    places = ints(np.arange(len(tokens)) - np.repeat(offsets[:-1], np.diff(offsets)))
    text = EncodedText(offsets, tokens, places - 1, places, places + 1)  # with every span valid
    if brackets is not None:
        _list_valid_spans(text, *_bracket_reach(offsets, brackets), np.empty_like(tokens))
    return Block(text, weights, pack_guides(np.diff(offsets), guides or ()))


def _are_factors(values: Floats) -> bool:
    return bool(np.all((values >= 0) & (values < np.inf)))


def _check_spans(starts: np.ndarray, ends: np.ndarray, lengths: np.ndarray) -> None:
    if not np.all((starts >= 0) & (starts < ends) & (ends <= lengths)):
        raise ValueError("a span must cover one or more tokens of its sentence")


def _bracket_reach(offsets: Ints, brackets: Sequence[Brackets | None]) -> tuple[Ints, Ints]:
    """Return where the widest brackets at each token reach, as two arrays by token.

    `closes` has the start of the widest that ends with the token, and `opens` the end of the widest
    that starts with it.
    """
    given = [() if spans is None else spans for spans in brackets]
    owners = np.repeat(np.arange(len(given)), ints([len(spans) for spans in given]))
    positions = np.fromiter(chain.from_iterable(chain.from_iterable(given)), np.int32)
    starts, ends = positions.reshape(len(owners), 2).T
    _check_spans(starts, ends, np.diff(offsets)[owners])
    closes = np.full(offsets[-1], np.iinfo(np.int32).max, np.int32)
    opens = np.zeros(offsets[-1], np.int32)
    np.minimum.at(closes, offsets[owners] + ends - 1, starts)
    np.maximum.at(opens, offsets[owners] + starts, ends)
    return closes, opens


@kernel
def _list_valid_spans(text: EncodedText, closes: Ints, opens: Ints, unclosed: Ints) -> None:
    """Fill `text.below`, `text.depth` and `text.valid`. `unclosed` is scratch space."""
    for sentence in range(len(text.offsets) - 1):
        base = text.offsets[sentence]
        top = -1
        open_count = 0
        for token in range(text.offsets[sentence + 1] - base):
            text.below[base + token] = top
            text.depth[base + token] = text.depth[base + top] + 1 if top >= 0 else 0
            unclosed[open_count] = token
            open_count += 1
            while open_count and opens[base + unclosed[open_count - 1]] <= token + 1:
                open_count -= 1
            earliest = unclosed[open_count - 1] if open_count else 0
            text.valid[base + token] = 0
            start = top = token
            while start >= earliest:
                text.valid[base + token] += 1
                start = text.below[base + start]
            while top > closes[base + token]:
                top = text.below[base + top]


def pack_guides(lengths: Ints, guides: Sequence[Guide | None]) -> GuideArrays:
    """Check the guides of sentences with these lengths, and put them in flat arrays."""
    given = {index: guide for index, guide in enumerate(guides) if guide is not None}
    class_counts = {np.size(guide.defaults) for guide in given.values()}
    if len(class_counts) > 1:
        raise ValueError("the guides of a block must have the same classes")
    defaults = np.ones((len(lengths), max(class_counts, default=0)))
    tables = [np.empty((0, 4))]
    for index, guide in given.items():
        defaults[index] = guide.defaults
        tables.append(np.asarray(guide.exceptions, np.float64).reshape(-1, 4))
    owners = np.repeat(ints(list(given)), ints([len(table) for table in tables[1:]]))
    table = np.concatenate(tables)
    starts, ends, classes, factors = table.T
    _check_spans(starts, ends, lengths[owners])
    if not np.all((classes >= EVERY_CLASS) & (classes < defaults.shape[1])):
        raise ValueError("a guide's exception names a class that has no default")
    if not (_are_factors(defaults) and _are_factors(factors)):
        raise ValueError("a guide's factors must be finite and not negative")
    order = np.lexsort((-starts, ends, owners))
    offsets = group_starts(owners, len(lengths))
    return GuideArrays(defaults, offsets, ints(table[order, :3]), factors[order])
