"""This module models how likely a word is, given its category and the head word it depends on.

    P(y | z, Y) = share(z, Y, y) + share(z, Y, BACKOFF) * P(y | Y)
    P(y | Y)    = (count(Y, y) + b / (V + 1)) / (count(Y) + b)

The V words of the training text have a number each, and all others share the number V. `b` is
`word_backoff` for each word seen under Y (Witten-Bell). Both lines sum to one over the V + 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cagc.grammar.pcfg import Floats, Ints

Longs = NDArray[np.int64]
BACKOFF = -1

# A pair is not worth storing when it adds less than this part to what backing off gives it.
_NEGLIGIBLE = 1e-4


@dataclass(frozen=True, eq=False)
class HeadLexicon:
    """Holds the counts of words by category, and the shares of (head, dependent) word pairs.

    A context is `head word * categories + dependent's category`.

    The entries are sorted by context and then by dependent, so each context opens with `BACKOFF`.
    A context with no entries backs off wholly.
    """

    words: tuple[str, ...]
    counts: Floats  # [categories, V]
    word_backoff: float
    contexts: Longs  # by entry, like the next two
    dependents: Ints
    shares: Floats

    @classmethod
    def without_pairs(
        cls, words: Sequence[str], counts: Floats, word_backoff: float
    ) -> "HeadLexicon":
        """Return a lexicon in which no word depends on its head."""
        entries = np.zeros(0, np.int64), np.zeros(0, np.int32), np.zeros(0)
        return cls(tuple(words), counts, word_backoff, *entries)

    @cached_property
    def word_ids(self) -> dict[str, int]:
        """Return the number of each known word."""
        return {word: number for number, word in enumerate(self.words)}

    @cached_property
    def unigrams(self) -> Floats:
        """Return P(y | Y), by [Y, y]. The last column is for unknown words."""
        counts = np.pad(self.counts, ((0, 0), (0, 1)))
        weight = self.word_backoff * np.maximum(np.count_nonzero(counts, axis=1, keepdims=True), 1)
        return (counts + weight / counts.shape[1]) / (counts.sum(axis=1, keepdims=True) + weight)

    @cached_property
    def offsets(self) -> Longs:
        """Return where the entries of each context start."""
        sizes = np.bincount(self.contexts, minlength=(len(self.words) + 1) * len(self.counts))
        return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)

    def pair_keys(self, heads: Ints, categories: Ints, dependents: Ints) -> Longs:
        """Return one number for each word pair. These keys sort in the order of the entries."""
        contexts = heads.astype(np.int64) * len(self.counts) + categories
        return np.asarray(contexts * (len(self.words) + 1) + dependents + 1, np.int64)

    def places(self, keys: Longs) -> Longs:
        """Return the index of each key's entry, or -1 where it has none."""
        own = self.contexts * (len(self.words) + 1) + self.dependents + 1
        places = np.searchsorted(own, keys)
        return np.where(np.append(own, -1)[places] == keys, places, -1)

    def with_pairs(self, keys: Longs) -> "HeadLexicon":
        """Return a lexicon with an entry for each distinct key, and all shares in backing off."""
        width = len(self.words) + 1
        contexts, places = np.divmod(
            np.sort(np.append(keys, distinct(keys // width) * width)), width
        )
        dependents = (places - 1).astype(np.int32)
        shares = (dependents == BACKOFF).astype(np.float64)
        return replace(self, contexts=contexts, dependents=dependents, shares=shares)

    def with_shares_of(self, earlier: "HeadLexicon") -> "HeadLexicon":
        """Return a lexicon whose pairs keep their `earlier` shares; the rest backs off."""
        numbers = np.array([self.word_ids.get(word, -1) for word in earlier.words], np.int32)
        pairs = np.flatnonzero(earlier.dependents != BACKOFF)
        heads, categories = np.divmod(earlier.contexts[pairs], len(self.counts))
        heads, dependents = numbers[heads], numbers[earlier.dependents[pairs]]
        places = self.places(self.pair_keys(heads, categories, dependents))
        kept = (heads >= 0) & (dependents >= 0) & (places >= 0)
        shares = np.zeros(len(self.shares))
        shares[places[kept]] = earlier.shares[pairs[kept]]
        taken = np.bincount(self.offsets[self.contexts], shares, len(shares))
        # Rounding must not leave a pair that is new with no probability at all.
        rest = np.maximum(1 - taken, np.finfo(np.float64).eps)
        return replace(self, shares=np.where(self.dependents == BACKOFF, rest, shares))

    def compacted(self) -> "HeadLexicon":
        """Return the lexicon without its negligible pairs, whose shares go to backing off."""
        openings = self.offsets[self.contexts]
        is_pair = self.dependents != BACKOFF
        unigrams = self.unigrams[self.contexts % len(self.counts), self.dependents]
        dropped = is_pair & (self.shares <= _NEGLIGIBLE * self.shares[openings] * unigrams)
        shares = self.shares + np.bincount(openings, self.shares * dropped, len(openings))
        keep = is_pair & ~dropped
        keep[openings[keep]] = True
        return replace(
            self,
            contexts=self.contexts[keep],
            dependents=self.dependents[keep],
            shares=shares[keep],
        )


def distinct(keys: Longs) -> Longs:
    """Return the distinct keys, sorted.

    On millions of keys this is many times quicker than `np.unique`, which hashes.
    """
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) != 0]
