"""Scoring against a dependency treebank."""

from collections.abc import Sequence
from operator import eq
from pathlib import Path

from cagc.corpus.dependencies import as_bracketed, has_heads, heads_of
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.sentence import Sentence
from cagc.scoring.pairing import Pairs, read_pairs


def read_dependency_pairs(
    gold_path: str | Path, test_path: str | Path, reading: ReadOptions
) -> Pairs:
    """The test file may have heads too, and its subtrees are then its brackets."""
    gold, test = read_pairs(gold_path, test_path, reading.preferring_upos())
    return gold, list(map(as_bracketed, test))


def attachment(gold: Sequence[Sentence], test: Sequence[Sentence]) -> float | None:
    """The unlabelled attachment score, or None unless both sides have heads."""
    if not (any(map(has_heads, gold)) and any(map(has_heads, test))):
        return None
    return attachment_of(gold, [heads_of(s) if has_heads(s) else () for s in test])


def attachment_of(gold: Sequence[Sentence], heads: Sequence[Sequence[int]]) -> float:
    """The percentage of tokens that have the right head. Punctuation counts, as in `udeval`."""
    pairs = [(heads_of(s), own) for s, own in zip(gold, heads, strict=True) if has_heads(s)]
    right = sum(sum(map(eq, expected, own)) for expected, own in pairs)
    return 100 * right / sum(len(expected) for expected, _ in pairs)
