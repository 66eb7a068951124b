"""The unlabelled attachment score, against a dependency treebank."""

from collections.abc import Sequence
from operator import eq

from cagc.corpus.dependencies import has_heads, heads_of
from cagc.corpus.sentence import Sentence


def attachment_score(gold: Sequence[Sentence], test: Sequence[Sentence]) -> float | None:
    """Return the unlabelled attachment score, or None unless both sides have heads."""
    if not (any(map(has_heads, gold)) and any(map(has_heads, test))):
        return None
    return attachment_score_of_heads(gold, [heads_of(s) if has_heads(s) else () for s in test])


def attachment_score_of_heads(gold: Sequence[Sentence], heads: Sequence[Sequence[int]]) -> float:
    """Return the percentage of tokens with the right head. Punctuation counts, as in `udeval`."""
    pairs = [(heads_of(s), own) for s, own in zip(gold, heads, strict=True) if has_heads(s)]
    right = sum(sum(map(eq, expected, own)) for expected, own in pairs)
    return 100 * right / sum(len(expected) for expected, _ in pairs)
