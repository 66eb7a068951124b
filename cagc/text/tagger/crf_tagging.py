"""This module tags with a trained linear-chain conditional random field (CRF), and stores one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Literal

import numpy as np

from cagc.corpus.sentence import Sentence, TagAlternative
from cagc.support.packed_arrays import unpack_array, unpack_bytes
from cagc.text.normalise import normalise_word, sure_tag
from cagc.text.tagger.features import Features
from cagc.text.tagger.lexicon import TagLexicon

# A weight is stored as one byte, in units of this.
UNIT = 1 / 24
_TOKENS_AT_ONCE = 200  # their weights fit in the CPU's cache
_SURE_TAG_BONUS = 1000
_MAX_ALTERNATIVE_COST = 4.0


class _WeightTable:
    """Finds the weights of features by their keys.

    Keys are hashes and so are evenly spread. Their top bits therefore tell, to within a step or
    two, where each stands in order, which is much quicker than a binary search.
    """

    def __init__(self, keys: np.ndarray, packed_weights: str, tags: int) -> None:
        # A last row, of zeros, ends every search and stands for all unknown features.
        self._keys = np.append(keys, np.uint32(2**32 - 1))
        self._weights = unpack_bytes(packed_weights, len(keys) * tags, tags).reshape(-1, tags)
        self._shift = max(0, 31 - len(keys).bit_length())
        sizes = np.bincount(keys >> self._shift, minlength=2 ** (32 - self._shift))
        self._first_rows = (sizes.cumsum() - sizes).astype(np.int32)

    def __len__(self) -> int:
        return len(self._keys) - 1

    def sums(self, keys: np.ndarray) -> np.ndarray:
        """Return the sum of each token's weights as [token, tag], given keys [token, feature]."""
        wanted = keys.T.ravel()
        rows = self._first_rows.take(wanted >> self._shift).astype(np.intp)
        while (is_before := (found := self._keys.take(rows)) < wanted).any():
            rows += is_before
        rows[found != wanted] = -1
        return self._weights.take(rows.reshape(-1, len(keys)), 0).sum(0, np.int16)


@dataclass(frozen=True)
class Crf:
    """Holds a trained CRF as it is stored. Its little-endian arrays come from `pack_array`."""

    features: Literal[1]  # the version of `features.py` that the keys come from
    tags: list[str]
    lexicon: TagLexicon
    keys: str  # of the features, ascending: the gaps between them, 32 bits each
    weights: str  # [feature, tag]
    steps: str  # [tag, next tag]: the transition weights

    def __post_init__(self) -> None:
        counts = (n for entry in self.lexicon.values() for case in entry for n in case.values())
        if not (self.tags and len(self._table) and self._steps.size) or min(counts, default=1) < 1:
            raise ValueError("its tags, features or counts are missing")

    @cached_property
    def _table(self) -> _WeightTable:
        keys = unpack_array(self.keys, "<u4").cumsum(dtype=np.uint32)
        return _WeightTable(keys, self.weights, len(self.tags))

    @cached_property
    def _steps(self) -> np.ndarray:
        return unpack_array(self.steps, "i1").reshape(len(self.tags), len(self.tags)) * UNIT

    @cached_property
    def _features(self) -> Features:
        return Features(self.lexicon)

    def scores(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """Return the score that the features give each tag, as [token of any sentence, tag]."""
        keys = self._features.keys([list(map(normalise_word, words)) for words in sentences])
        starts = range(0, len(keys), _TOKENS_AT_ONCE)
        parts = [self._table.sums(keys[start : start + _TOKENS_AT_ONCE]) for start in starts]
        scores = np.concatenate(parts) * UNIT
        for place, tag in enumerate(map(sure_tag, chain.from_iterable(sentences))):
            if tag and tag in self.tags:
                scores[place, self.tags.index(tag)] += _SURE_TAG_BONUS
        return scores

    def tag_all(self, sentences: Sequence[Sequence[str]], with_doubts: bool) -> list[Sentence]:
        """Give each token its likeliest tag, and with `with_doubts` the close alternatives."""
        lengths = list(map(len, sentences))
        odds = self._odds(self.scores(sentences), np.array(lengths))
        best = odds.argmax(1)
        tags = [self.tags[tag] for tag in best.tolist()]
        odds[np.arange(len(best)), best] = 0
        doubts: list[list[TagAlternative]] = [[] for _ in sentences]
        starts = list(accumulate(lengths, initial=0))
        if with_doubts:
            places, others = np.nonzero(odds > np.exp(-_MAX_ALTERNATIVE_COST))
            costs, owners = -np.log(odds[places, others]), np.searchsorted(starts, places, "right")
            for cost, place, tag, owner in zip(
                costs.tolist(), places.tolist(), others.tolist(), (owners - 1).tolist(), strict=True
            ):
                doubts[owner].append(TagAlternative(cost, place - starts[owner], self.tags[tag]))
        return [
            Sentence(tuple(words), tuple(tags[start:end]), doubts=tuple(sorted(own)))
            for words, (start, end), own in zip(sentences, pairwise(starts), doubts, strict=True)
        ]

    def _odds(self, scores: np.ndarray, lengths: np.ndarray) -> np.ndarray:
        """Return each tag's probability over that of the token's likeliest, by forward-backward."""
        own, steps = np.exp(scores - scores.max(1, keepdims=True)), np.exp(self._steps)
        backward = _path_sums(own[::-1], steps.T, lengths[::-1])[::-1]
        odds = own * _path_sums(own, steps, lengths) * backward
        return odds / odds.max(1, keepdims=True)


def _path_sums(own: np.ndarray, steps: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Return the weight of all the paths that lead to each tag, as [token, tag].

    `own` holds each token's factor for each tag. Each row of the result has a scale of its own.
    All the sentences take each step together.
    """
    sums, starts = np.ones(own.shape), lengths.cumsum() - lengths
    for place in range(lengths.max() - 1):
        at = starts[lengths > place + 1] + place
        rows = (sums[at] * own[at]) @ steps
        sums[at + 1] = rows / rows[:, :1]  # no step has weight 0, so any tag can set the scale
    return sums
