"""A trained vote: how it chooses a tree, and how it is stored."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.best_brackets import best_brackets
from cagc.corpus.sentence import Sentence
from cagc.parsing.consensus import nested
from cagc.parsing.vote.overruling import Overruling
from cagc.parsing.vote.regression import FILTER, LABEL, PHRASE, FeatureList, add_scores
from cagc.parsing.vote.spans import END, START, SpanTable
from cagc.parsing.word_spans import WordSpan
from cagc.support.packed_arrays import unpack_array
from cagc.support.yaml.schema import from_stored

# The label model's last outputs say whether a phrase takes in its first, second and third mark of
# punctuation on the left, and then on the right.
MARKS_A_SIDE = 3
_FILTER_ODDS = -5.5  # a span with lower log odds from the filter is dropped
# F1 is highest when brackets are kept from a probability of a little under half the F1.
_THRESHOLD = 0.36
THRESHOLD_ODDS = math.log(_THRESHOLD / (1 - _THRESHOLD))
_LEAST_LABEL = 0.25  # what the likeliest label of a phrase counts for at least
# The fixed vote is never taken as surer than this, so that trees can overrule it.
_PHRASE_DOUBT, _LABEL_DOUBT = 0.02, 0.05


@dataclass(frozen=True)
class LearnedVote:
    """Holds a trained vote as a model file stores it."""

    features: Literal[1]  # the version of the traits and features that the weights are for
    auto_vote: float  # with `threshold`, the fixed vote that it starts from
    threshold: float
    labels: tuple[str, ...]
    trees: int = 0  # how many it learned from
    nesting: tuple[tuple[str, str], ...] = ()  # labels over the same words: the outer, the inner
    bits: int = 0  # of a feature's hash
    margin: float = 0.0  # how much of a learned score is put down to chance
    label_margin: float = 0.0  # the same for the label model
    unit: float = 0.0  # what a stored weight of 1 stands for
    weights: str = ""  # one byte each, packed
    overruled: tuple[Overruling, ...] = ()  # the commonest first

    def __post_init__(self) -> None:
        if self.weights and not (0 < self.bits < 32 and len(self._weights) == self.table_size):
            raise ValueError("its weights do not fit its labels")

    @property
    def outputs(self) -> int:
        """Return the number of the label model's outputs."""
        return len(self.labels) + 2 * MARKS_A_SIDE

    @property
    def table_size(self) -> int:
        """Return the number of weights."""
        return 2**self.bits + self.outputs

    def _probabilities(self, table: SpanTable) -> tuple[Floats, dict[WordSpan, list[int]]]:
        """Return `probabilities[start, end, label]` over the words, and the marks of each span.

        The marks are how many it would take in on each side. Spans that no tree could gain from
        have the probability 0.
        """
        priors = self.phrase_priors(table)
        rows = passes_filter(table, priors, self._odds(FILTER, table, priors)).nonzero()[0]
        table = table.only(rows)
        odds = self._odds(PHRASE, table, priors.take(rows, 0))
        rows = ((odds[:, 0] > THRESHOLD_ODDS) | table.is_whole_sentence).nonzero()[0]
        table, phrase = table.only(rows), _probability(odds.take(rows, 0))
        odds, count = self._odds(LABEL, table, self.label_priors(table)), len(self.labels)
        labels, marks = _probability(odds[:, :count]), odds[:, count:] > 0
        best = np.arange(len(labels)), labels.argmax(1)
        # A span that is surely a phrase is worth having even when its label is in doubt.
        likeliest = _LEAST_LABEL + (1 - _LEAST_LABEL) * labels[best]
        labels *= labels > 0.5
        labels[best] = likeliest
        size = len(table.words) + 1
        probabilities = np.zeros((size, size, count))
        probabilities[table.traits[:, START], table.traits[:, END]] = phrase * labels
        taken = marks.reshape(-1, 2, MARKS_A_SIDE).sum(2).tolist()
        return probabilities, dict(zip(table.spans, taken, strict=True))

    def choose_tree(self, table: SpanTable) -> tuple[Sentence, Floats]:
        """Return the sentence under its best tree, and the probabilities that chose it."""
        probabilities, marks = self._probabilities(table)
        words, chains = table.words, dict[WordSpan, list[str]]()
        gaps, whole = range(len(words) + 2), (0, len(words))
        for start, end, _, _, index in best_brackets(probabilities, gaps, 1.0, _THRESHOLD):
            chains.setdefault((start, end), []).append(self.labels[index])
        marks[whole] = list(words.marks_around(*whole))
        brackets = []
        for span, chain in chains.items():
            (start, end), (left, right) = words.tokens_of(*span), marks[span]
            if left or right:
                left, right = map(min, (left, right), words.marks_around(*span))
            for label in self._outermost_first(chain):
                brackets.append((start - left, end + right, label))
                left = right = 0
        return table.auto.with_brackets(nested(brackets, words.marks)), probabilities

    def phrase_priors(self, table: SpanTable) -> Floats:
        """Return the fixed vote's log odds that each span is a phrase, as [span, 1].

        They are shifted so that the fixed vote's threshold falls on the learned vote's.
        """
        return _log_odds(table.presence, _PHRASE_DOUBT) + self._shift

    def label_priors(self, table: SpanTable) -> Floats:
        """Return the fixed vote's log odds for the label model's outputs, as [span, output]."""
        given = np.zeros((len(table.fixed), self.outputs))
        total = np.minimum(np.maximum(table.presence, _PHRASE_DOUBT), 1)
        given[:, _columns(table.labels, self.labels)] = table.fixed / total
        taken = table.words.marks_taken(table.auto.brackets)
        for row, span in enumerate(table.spans):
            if span in taken:
                given[row, len(self.labels) :] = mark_outputs(*taken[span])
        return _log_odds(given, _LABEL_DOUBT)

    def to_data(self) -> dict[str, Any]:
        """Return the vote as JSON data."""
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        return data | {"overruled": list(map(tuple, self.overruled))}

    @classmethod
    def from_data(cls, data: Any) -> "LearnedVote":
        """Rebuild a vote from what `to_data` returned."""
        return from_stored(cls, data, "vote")

    def _odds(self, features: FeatureList, table: SpanTable, priors: Floats) -> Floats:
        odds, sums = priors.copy(), np.zeros(priors.shape, np.int16)
        margin = self.label_margin if features is LABEL else self.margin
        learned = self._weights, 2**self.bits - 1, self.unit, margin
        add_scores(features, table.traits, *learned, sums, odds)
        return odds

    def _outermost_first(self, chain: Sequence[str]) -> Sequence[str]:
        if len(chain) == 1:
            return chain
        return sorted(chain, key=lambda inner: sum((o, inner) in self.nesting for o in chain))

    @cached_property
    def _weights(self) -> np.ndarray:
        # numpy asks for huge pages for a large array of its own, which speeds random reads.
        return unpack_array(self.weights, "i1").copy()

    @cached_property
    def _shift(self) -> float:
        return THRESHOLD_ODDS - float(_log_odds(np.array(self.threshold), _LABEL_DOUBT))


def passes_filter(table: SpanTable, priors: Floats, odds: Floats) -> np.ndarray:
    """Return which spans pass the vote's first filter, given its log odds.

    Spans that the fixed vote (the unlearned mix of AUTO and the grammar) favours always pass.
    """
    return ((odds > _FILTER_ODDS) | (priors > THRESHOLD_ODDS))[:, 0] | table.is_whole_sentence


def mark_outputs(left: int, right: int) -> list[bool]:
    """Encode how many punctuation marks a phrase includes on each side, as yes-or-no outputs."""
    return [taken > mark for taken in (left, right) for mark in range(MARKS_A_SIDE)]


@lru_cache(16)
def _columns(labels: tuple[str, ...], among: tuple[str, ...]) -> np.ndarray:
    return np.array(list(map(among.index, labels)), int)


def _log_odds(probabilities: Floats, doubt: float) -> Floats:
    clipped = np.minimum(np.maximum(probabilities, doubt), 1 - doubt)
    return np.log(clipped / (1 - clipped))


def _probability(odds: Floats) -> Floats:
    return 1 / (1 + np.exp(-odds))
