"""This module defines `Parse`, a parser's result for one sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import Floats
from cagc.support.limits import SENTENCE_TOKENS

# What gave the tree: the grammar itself, one of the fallbacks, or nothing.
Route = Literal["grammar", "unpruned", "smoothed", "any-start", "fragments", "none"]

NO_DERIVATION = "the grammar has no derivation of the sentence"
_LEAST_POSTERIOR = 1e-4


class ScoredTree(NamedTuple):
    """Holds a tree and the log probability of its best derivation."""

    tree: Sentence
    log_probability: float


class SpanPosterior(NamedTuple):
    """Holds the expected number of nodes with a label over the tokens `start` to `end - 1`."""

    start: int
    end: int
    label: str
    posterior: float


class LabelPosteriors(NamedTuple):
    """Holds the grammar's posteriors as `values[start, end, label]`, over the chart's tokens.

    There may be further columns after those of the labels.
    """

    values: Floats
    labels: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Parse:
    """Holds a sentence's tree, how it was found, and any details that were asked for.

    Logarithms are natural. Positions count the input's tokens, punctuation included.
    """

    tree: Sentence
    log_probability: float = float("-inf")  # of the sentence: the sum over its derivations
    route: Route = "grammar"
    cause: str = ""  # why the grammar itself gave no tree
    alternatives: tuple[ScoredTree, ...] = ()  # different trees, by their best derivations
    heads: tuple[int, ...] = ()  # the position of each token's head; -1 for the root
    rules: tuple[int, ...] = ()  # the best derivation, in pre-order; only by the route `grammar`
    spans: tuple[SpanPosterior, ...] = ()
    is_pruned: bool = False  # `log_probability` leaves out the derivations that a beam dropped
    confidences: tuple[float, ...] = ()  # the probability of each of the tree's brackets
    posteriors: LabelPosteriors | None = None  # only until the learned vote has chosen the tree

    @classmethod
    def failure(cls, sentence: Sentence, cause: str) -> "Parse":
        """Return the result for a sentence that has no tree."""
        return cls(sentence.unparsed(), route="none", cause=cause)


def likely_spans(posteriors: Floats, labels: Sequence[str]) -> Iterator[SpanPosterior]:
    """Yield the spans whose value in `posteriors[start, end, label]` is large enough to list."""
    for start, end, label in np.argwhere(posteriors >= _LEAST_POSTERIOR).tolist():
        yield SpanPosterior(start, end, labels[label], float(posteriors[start, end, label]))


def why_unparsable(sentence: Sentence) -> str:
    """Explain why no model can try the sentence (it is empty or too long), or return ""."""
    if len(sentence) > SENTENCE_TOKENS.value:
        return SENTENCE_TOKENS.cause(f"a sentence of {len(sentence):,} tokens")
    return "" if len(sentence) else "the sentence is empty"
