"""This module tags with a trained linear-chain conditional random field (CRF), and stores one."""

import base64
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from cagc.corpus.sentence import TagAlternative, TagAlternatives
from cagc.text.normalise import normalise_word, sure_tag
from cagc.text.tagger.features import Features
from cagc.text.tagger.lexicon import TagLexicon

# A weight is stored as one byte, in units of this.
UNIT = 1 / 24
_MOST_BYTES = 2**28
_TOKENS_AT_ONCE = 1000
_SURE_TAG_BONUS = 1000
_MAX_ALTERNATIVE_COST = 6.0


def packed(values: np.ndarray, kind: str) -> str:
    """Encode an array as text: its bytes as the dtype `kind`, deflated, in base 64."""
    return base64.b64encode(zlib.compress(values.astype(kind).tobytes(), 1)).decode()


def _unpacked(text: str, kind: str) -> np.ndarray:
    try:
        return np.frombuffer(
            zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES), kind
        )
    except zlib.error as error:
        raise ValueError(error) from None


@dataclass(frozen=True)
class Crf:
    """Holds a trained CRF as it is stored. Its arrays are little-endian, encoded by `packed`."""

    features: Literal[1]  # the version of `features.py` that the keys come from
    tags: list[str]
    lexicon: TagLexicon
    keys: str  # of the features, ascending: the gaps between them, 32 bits each
    weights: str  # [feature, tag]
    steps: str  # [tag, next tag]: the transition weights

    def __post_init__(self) -> None:
        counts = (n for entry in self.lexicon.values() for case in entry for n in case.values())
        if not (self.tags and len(self._arrays[0])) or min(counts, default=1) < 1:
            raise ValueError("its tags, features or counts are missing")

    @cached_property
    def _arrays(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the decoded feature keys, feature weights and transition weights."""
        keys, tags = _unpacked(self.keys, "<u4").cumsum(dtype=np.uint32), len(self.tags)
        weights = _unpacked(self.weights, "i1").reshape(len(keys), tags)
        return keys, weights, _unpacked(self.steps, "i1").reshape(tags, tags) * UNIT

    @cached_property
    def _features(self) -> Features:
        return Features(self.lexicon)

    def scores(self, words: Sequence[str]) -> np.ndarray:
        """Return the score that each token's features give each tag, as [token, tag]."""
        keys, weights, _ = self._arrays
        wanted = self._features.keys([list(map(normalise_word, words))])
        rows = np.minimum(keys.searchsorted(wanted), len(keys) - 1)
        is_known, scores = keys[rows] == wanted, np.empty((len(words), len(self.tags)))
        for start in range(0, len(words), _TOKENS_AT_ONCE):
            part = slice(start, start + _TOKENS_AT_ONCE)
            scores[part] = (weights[rows[part]] * is_known[part, :, None]).sum(1, np.int16) * UNIT
        for place, tag in enumerate(map(sure_tag, words)):
            if tag and tag in self.tags:
                scores[place, self.tags.index(tag)] += _SURE_TAG_BONUS
        return scores

    def tag(
        self, words: Sequence[str], with_doubts: bool
    ) -> tuple[tuple[str, ...], TagAlternatives]:
        """Return the likeliest tags, by Viterbi, and with `with_doubts` the close alternatives."""
        steps, emissions = self._arrays[2], self.scores(words)
        forward = _best_scores(emissions, steps)
        best = _backtrace(forward, steps, len(words) - 1, forward[-1].argmax(), ())[::-1]
        tags = tuple(self.tags[tag] for tag in best)
        if not with_doubts:
            return tags, ()
        backward = _best_scores(emissions[::-1], steps.T)
        # What the best sequence with each tag at each place falls short by.
        costs = forward[-1].max() - (forward + backward[::-1] - emissions)
        costs[range(len(words)), best] = np.inf
        doubts: dict[tuple[int, tuple[str, ...]], float] = {}
        from_the_end = best[::-1]
        for place, tag in np.argwhere(costs < _MAX_ALTERNATIVE_COST).tolist():
            before = _backtrace(forward, steps, place, tag, best)
            after = _backtrace(backward, steps.T, len(words) - 1 - place, tag, from_the_end)
            changed = tuple(self.tags[tag] for tag in before[::-1] + after[1:])
            doubts[place + 1 - len(before), changed] = float(costs[place, tag])
        return tags, tuple(sorted(TagAlternative(cost, *change) for change, cost in doubts.items()))


def _best_scores(emissions: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Return the score of the best sequence that ends with each tag, as [token, tag]."""
    best = emissions.copy()
    for place in range(1, len(emissions)):
        best[place] += (best[place - 1, :, None] + steps).max(0)
    return best


def _backtrace(
    scores: np.ndarray, steps: np.ndarray, place: int, tag: int, joining: Sequence[int]
) -> list[int]:
    """Return the best path to a tag, backwards, until the start or until it meets `joining`."""
    path = [tag]
    for earlier in reversed(range(place)):
        tag = (scores[earlier] + steps[:, tag]).argmax()
        if joining and tag == joining[earlier]:
            break
        path.append(tag)
    return path
