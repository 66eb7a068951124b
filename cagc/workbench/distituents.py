"""Propose distituents, the tag pairs between which a basic constituent ends, from tags alone.

Sentence ends and punctuation are the only sure phrase boundaries in tagged text. The mutual
information of a tag with a boundary after it says how well the tag closes a phrase, and with one
before it how well it opens one. Going through a phrase, tags close better and open worse, so a
pair that reverses either trend most likely has a boundary in it. The mutual information of the
pair itself says little, since a phrase and its neighbour predict each other too.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from math import log2
from typing import NamedTuple

from cagc.corpus.sentence import Sentence
from cagc.scoring.punctuation import is_mark

_BOUNDARY = ""
_LEAST_BITS = 1.0
_LEAST_COUNT = 3
_PSEUDOCOUNT = 0.5


class ProposedDistituent(NamedTuple):
    """A pair of tags that probably has a phrase boundary in it, with the evidence in bits."""

    left: str
    right: str
    bits: float
    occurrences: int


def propose_distituents(sentences: Iterable[Sentence]) -> list[ProposedDistituent]:
    """Propose pairs of tags between which a basic constituent probably ends, surest first.

    A pair must be seen three times or more, and reverse a trend in mutual information by a bit.

    No tagset is needed, since the words show which tags are punctuation.
    """
    pairs = _adjacent_tags(sentences)
    tags: Counter[str] = Counter()
    for (left, _), count in pairs.items():
        tags[left] += count
    total = tags.total()

    def information(left: str, right: str) -> float:
        expected = tags[left] * tags[right] / total
        return log2((pairs[left, right] + _PSEUDOCOUNT) / (expected + _PSEUDOCOUNT))

    closes = {tag: information(tag, _BOUNDARY) for tag in tags}
    opens = {tag: information(_BOUNDARY, tag) for tag in tags}
    proposals = (
        ProposedDistituent(
            left, right, max(closes[left] - closes[right], opens[right] - opens[left]), n
        )
        for (left, right), n in pairs.items()
        if n >= _LEAST_COUNT and _BOUNDARY not in (left, right)
    )
    return sorted((p for p in proposals if p.bits >= _LEAST_BITS), key=lambda p: (-p.bits, p))


def _adjacent_tags(sentences: Iterable[Sentence]) -> Counter[tuple[str, str]]:
    """Count the pairs of adjacent tags, with punctuation and sentence ends as one boundary tag."""
    as_tagged: Counter[tuple[str, str]] = Counter()
    votes: Counter[str] = Counter()  # above 0 where most of a tag's words are punctuation
    for sentence in sentences:
        tags = [tag or word for word, tag in zip(sentence.words, sentence.tags, strict=True)]
        as_tagged.update(pairwise([_BOUNDARY, *tags, _BOUNDARY]))
        for word, tag in zip(sentence.words, tags, strict=True):
            votes[tag] += 1 if is_mark(word) else -1
    pairs: Counter[tuple[str, str]] = Counter()
    for pair, count in as_tagged.items():
        left, right = (_BOUNDARY if votes[tag] > 0 else tag for tag in pair)
        pairs[left, right] += count
    return pairs
