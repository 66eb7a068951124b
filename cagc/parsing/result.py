"""What a parser says about one sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import Floats
from cagc.support.limits import SENTENCE_TOKENS

Route = Literal["grammar", "unpruned", "smoothed", "any-start", "fragments", "none"]

NO_DERIVATION = "the grammar has no derivation of the sentence"
_LEAST_POSTERIOR = 1e-4


class ScoredTree(NamedTuple):
    tree: Sentence
    log_probability: float


class SpanPosterior(NamedTuple):
    """The expected number of nodes with this label over the tokens `start` to `end - 1`."""

    start: int
    end: int
    label: str
    posterior: float


@dataclass(frozen=True, slots=True)
class Parse:
    """Logarithms are natural. Positions count the input's tokens, punctuation included."""

    tree: Sentence
    log_probability: float = float("-inf")  # of the sentence: the sum over its derivations
    route: Route = "grammar"
    cause: str = ""  # why the grammar itself gave no tree
    alternatives: tuple[ScoredTree, ...] = ()  # different trees, by their best derivations
    heads: tuple[int, ...] = ()  # the position of each token's head; -1 for the root
    rules: tuple[int, ...] = ()  # the best derivation, in pre-order; only by the route `grammar`
    spans: tuple[SpanPosterior, ...] = ()
    is_pruned: bool = False  # `log_probability` leaves out the derivations that a beam dropped

    @classmethod
    def failure(cls, sentence: Sentence, cause: str) -> "Parse":
        return cls(sentence.unparsed(), route="none", cause=cause)


def likely_spans(posteriors: Floats, labels: Sequence[str]) -> Iterator[SpanPosterior]:
    """Those worth listing, from `posteriors[start, end, label]`."""
    for start, end, label in np.argwhere(posteriors >= _LEAST_POSTERIOR).tolist():
        yield SpanPosterior(start, end, labels[label], float(posteriors[start, end, label]))


def refusal(sentence: Sentence) -> str:
    """Why no model would even try the sentence, or nothing."""
    if len(sentence) > SENTENCE_TOKENS.value:
        return SENTENCE_TOKENS.cause(f"a sentence of {len(sentence):,} tokens")
    return "" if len(sentence) else "the sentence is empty"
