"""What a parser says about one sentence."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from cagc.corpus.sentence import Sentence

Route = Literal["grammar", "unpruned", "smoothed", "any-start", "fragments", "none"]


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
    alternatives: tuple[ScoredTree, ...] = ()  # the best derivations, best first
    heads: tuple[int, ...] = ()  # the position of each token's head; -1 for the root
    rules: tuple[int, ...] = ()  # the best derivation, in pre-order; only by the route `grammar`
    spans: tuple[SpanPosterior, ...] = ()

    @classmethod
    def failure(cls, sentence: Sentence, cause: str) -> "Parse":
        return cls(sentence.unparsed(), route="none", cause=cause)
