"""A trained linear-chain conditional random field over the tags, and how it is stored."""

import base64
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from cagc.corpus.sentence import Doubts, TagAlternative
from cagc.text.normalise import plain, sure_tag
from cagc.text.tagger.features import Features
from cagc.text.tagger.lexicon import Lexicon

# A weight is stored as one byte, in units of this.
UNIT = 1 / 24
_MOST_BYTES = 2**28
_TOKENS_AT_ONCE = 1000
_DECISIVE = 1000
_DOUBTFUL = 6.0


def packed(values: np.ndarray, kind: str) -> str:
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
    """The arrays are little-endian, deflated, and in base 64."""

    features: Literal[1]  # the version of `features.py` that the keys come from
    tags: list[str]
    lexicon: Lexicon
    keys: str  # of the features, ascending: the gaps between them, 32 bits each
    weights: str  # [feature, tag]
    steps: str  # [tag, next tag]

    def __post_init__(self) -> None:
        counts = (n for entry in self.lexicon.values() for case in entry for n in case.values())
        if not (self.tags and len(self._arrays[0])) or min(counts, default=1) < 1:
            raise ValueError("its tags, features or counts are missing")

    @cached_property
    def _arrays(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        keys, tags = _unpacked(self.keys, "<u4").cumsum(dtype=np.uint32), len(self.tags)
        weights = _unpacked(self.weights, "i1").reshape(len(keys), tags)
        return keys, weights, _unpacked(self.steps, "i1").reshape(tags, tags) * UNIT

    @cached_property
    def _features(self) -> Features:
        return Features(self.lexicon)

    def scores(self, words: Sequence[str]) -> np.ndarray:
        """What each token's features say for each tag, as [token, tag]."""
        keys, weights, _ = self._arrays
        wanted = self._features.keys([list(map(plain, words))])
        rows = np.minimum(keys.searchsorted(wanted), len(keys) - 1)
        is_known, scores = keys[rows] == wanted, np.empty((len(words), len(self.tags)))
        for start in range(0, len(words), _TOKENS_AT_ONCE):
            part = slice(start, start + _TOKENS_AT_ONCE)
            scores[part] = (weights[rows[part]] * is_known[part, :, None]).sum(1, np.int16) * UNIT
        for place, tag in enumerate(map(sure_tag, words)):
            if tag and tag in self.tags:
                scores[place, self.tags.index(tag)] += _DECISIVE
        return scores

    def tag(self, words: Sequence[str], with_doubts: bool) -> tuple[tuple[str, ...], Doubts]:
        """The likeliest sequence, by Viterbi's algorithm, and the changes that cost it least."""
        steps, own = self._arrays[2], self.scores(words)
        forward = _best_scores(own, steps)
        best = _traced(forward, steps, len(words) - 1, forward[-1].argmax(), ())[::-1]
        tags = tuple(self.tags[tag] for tag in best)
        if not with_doubts:
            return tags, ()
        backward = _best_scores(own[::-1], steps.T)
        # What the best sequence with each tag at each place falls short by.
        costs = forward[-1].max() - (forward + backward[::-1] - own)
        costs[range(len(words)), best] = np.inf
        doubts: dict[tuple[int, tuple[str, ...]], float] = {}
        for place, tag in np.argwhere(costs < _DOUBTFUL).tolist():
            before = _traced(forward, steps, place, tag, best)
            after = _traced(backward, steps.T, len(words) - 1 - place, tag, best[::-1])
            changed = tuple(self.tags[tag] for tag in before[::-1] + after[1:])
            doubts[place + 1 - len(before), changed] = float(costs[place, tag])
        return tags, tuple(sorted(TagAlternative(cost, *change) for change, cost in doubts.items()))


def _best_scores(own: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """The score of the best sequence that ends with each tag at each place."""
    best = own.copy()
    for place in range(1, len(own)):
        best[place] += (best[place - 1, :, None] + steps).max(0)
    return best


def _traced(
    scores: np.ndarray, steps: np.ndarray, place: int, tag: int, joining: Sequence[int]
) -> list[int]:
    """Back along the best way to a tag, until the start or until it meets the path `joining`."""
    path = [tag]
    for earlier in reversed(range(place)):
        tag = (scores[earlier] + steps[:, tag]).argmax()
        if joining and tag == joining[earlier]:
            break
        path.append(tag)
    return path
