"""A trained vote: how it chooses a tree, and how it is stored."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cagc.chart.arrays import Floats, Ints
from cagc.chart.best_brackets import best_brackets
from cagc.corpus.sentence import Bracket, Sentence
from cagc.parsing.consensus import nested
from cagc.parsing.parentheses import with_parentheses_paired
from cagc.parsing.vote.overruling import Overruling
from cagc.parsing.vote.regression import FILTER, LABEL, PHRASE, FeatureList, add_scores
from cagc.parsing.vote.spans import MARKS_AFTER, MARKS_BEFORE, SpanRows, SpanTable
from cagc.parsing.word_spans import WordSpan
from cagc.support.packed_arrays import unpack_bytes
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


class VotedTree(NamedTuple):
    """Holds the tree that the vote chose, and the probability of each of its brackets."""

    tree: Sentence
    confidences: tuple[float, ...]


class _Phrase(NamedTuple):
    """Holds what the vote makes of a span that is likely to be a phrase."""

    worth: float  # as in `best_brackets`
    labels: dict[str, float]  # with their probabilities
    marks_before: int  # how many it would take in
    marks_after: int


@dataclass(frozen=True)
class LearnedVote:
    """Holds a trained vote as a model file stores it."""

    features: Literal[1]  # the version of the traits and features that the weights are for
    auto_vote: float  # with `threshold`, the fixed vote that it starts from
    threshold: float
    labels: tuple[str, ...]
    floor: float = 0.0  # it ignores a span to which the fixed vote gives a lower probability
    trees: int = 0  # how many it learned from
    nesting: tuple[tuple[str, str], ...] = ()  # labels over the same words: the outer, the inner
    bits: int = 0  # of a feature's hash
    margin: float = 0.0  # how much of a learned score is put down to chance
    label_margin: float = 0.0  # the same for the label model
    unit: float = 0.0  # what a stored weight of 1 stands for
    weights: str = ""  # one byte each, packed
    overruled: tuple[Overruling, ...] = ()  # the commonest first

    def __post_init__(self) -> None:
        if self.weights and not (0 < self.bits < 32 and len(self._weights)):
            raise ValueError("its weights do not fit its labels")

    @property
    def outputs(self) -> int:
        """Return the number of the label model's outputs."""
        return len(self.labels) + 2 * MARKS_A_SIDE

    @property
    def table_size(self) -> int:
        """Return the number of weights."""
        return 2**self.bits + self.outputs

    def choose_trees(self, tables: Sequence[SpanTable]) -> list[VotedTree]:
        """Return each sentence's best tree. Many are quicker together than one at a time."""
        if not tables:
            return []
        rows = SpanRows(*map(np.concatenate, zip(*(t.rows for t in tables), strict=True)))
        priors = self.phrase_priors(rows)
        kept = np.flatnonzero(passes_filter(rows, priors, self._odds(FILTER, rows.traits, priors)))
        odds = self._odds(PHRASE, rows.traits.take(kept, 0), priors[kept])
        is_likely = (odds[:, 0] > THRESHOLD_ODDS) | rows.is_whole_sentence[kept]
        kept = kept[is_likely]
        phrases = self._labelled(rows.only(kept), _probability(odds[is_likely]))
        ends = np.searchsorted(kept, np.cumsum([len(table.rows.traits) for table in tables]))
        return [
            self._best_tree(table, dict(phrases[first:last]))
            for table, (first, last) in zip(tables, pairwise([0, *ends.tolist()]), strict=True)
        ]

    def _labelled(self, rows: SpanRows, presence: Floats) -> list[tuple[WordSpan, _Phrase]]:
        """Give labels and marks to spans, which are phrases with the probabilities `presence`."""
        odds, count = self._odds(LABEL, rows.traits, self.label_priors(rows)), len(self.labels)
        labels, marks = _probability(odds[:, :count]), odds[:, count:] > 0
        best = np.arange(len(labels)), labels.argmax(1)
        # A span that is surely a phrase is worth having even when its label is in doubt.
        likeliest = _LEAST_LABEL + (1 - _LEAST_LABEL) * labels[best]
        labels *= labels > 0.5
        labels[best] = likeliest
        labels *= presence
        worths = (np.minimum(labels.sum(1), 1) + labels[best]) / 2
        is_given = labels > 0.5
        is_given[best] = True
        chains: list[dict[str, float]] = [{} for _ in range(len(labels))]
        given = np.argwhere(is_given).tolist(), labels[is_given].tolist()
        for (row, label), probability in zip(*given, strict=True):
            chains[row][self.labels[label]] = probability
        taken = marks.reshape(-1, 2, MARKS_A_SIDE).sum(2).T.tolist()
        return list(zip(rows.spans, map(_Phrase, worths.tolist(), chains, *taken), strict=True))

    def _best_tree(self, table: SpanTable, phrases: dict[WordSpan, _Phrase]) -> VotedTree:
        """Choose the best of a sentence's likely phrases that do not cross."""
        words = table.words
        size = len(words)
        worths = np.zeros((size + 1, size + 1, 1))
        for (start, end), phrase in phrases.items():
            worths[start, end, 0] = phrase.worth
        brackets, confidences = [], []
        for first, last, *_ in best_brackets(worths, range(size + 2), 1.0, _THRESHOLD):
            (start, end), (_, chain, left, right) = (
                words.tokens_of(first, last),
                phrases[first, last],
            )
            if last - first == size:
                left, right = words.marks_around(first, last)
            elif left or right:
                left, right = map(min, (left, right), words.marks_around(first, last))
            for label in self._outermost_first(chain):
                brackets.append(Bracket(start - left, end + right, label))
                confidences.append(chain[label])
                left = right = 0
        brackets = with_parentheses_paired(brackets, table.auto.words, words.marks)
        tree = table.auto.with_brackets(nested(brackets, words.marks))
        return VotedTree(tree, tuple(confidences))

    def phrase_priors(self, rows: SpanRows) -> Floats:
        """Return the fixed vote's log odds that each span is a phrase, as [span, 1].

        They are shifted so that the fixed vote's threshold falls on the learned vote's.
        """
        return _log_odds(rows.presence, _PHRASE_DOUBT) + self._shift

    def label_priors(self, rows: SpanRows) -> Floats:
        """Return the fixed vote's log odds for the label model's outputs, as [span, output]."""
        given = np.zeros((len(rows.fixed), self.outputs))
        total = np.minimum(np.maximum(rows.presence, _PHRASE_DOUBT), 1)
        given[:, : rows.fixed.shape[1]] = rows.fixed / total
        given[:, len(self.labels) :] = mark_outputs(rows.traits[:, [MARKS_BEFORE, MARKS_AFTER]])
        return _log_odds(given, _LABEL_DOUBT)

    def to_data(self) -> dict[str, Any]:
        """Return the vote as JSON data."""
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        return data | {"overruled": list(map(tuple, self.overruled))}

    @classmethod
    def from_data(cls, data: Any) -> "LearnedVote":
        """Rebuild a vote from what `to_data` returned."""
        return from_stored(cls, data, "vote")

    def _odds(self, features: FeatureList, traits: Ints, priors: Floats) -> Floats:
        odds, sums = priors.copy(), np.zeros(priors.shape, np.int16)
        margin = self.label_margin if features is LABEL else self.margin
        learned = self._weights, 2**self.bits - 1, self.unit, margin
        add_scores(features, traits, *learned, sums, odds)
        return odds

    def _outermost_first(self, chain: Collection[str]) -> Collection[str]:
        if len(chain) == 1:
            return chain
        return sorted(chain, key=lambda inner: sum((o, inner) in self.nesting for o in chain))

    @cached_property
    def _weights(self) -> np.ndarray:
        return unpack_bytes(self.weights, self.table_size)

    @cached_property
    def _shift(self) -> float:
        return THRESHOLD_ODDS - float(_log_odds(np.array(self.threshold), _LABEL_DOUBT))


def passes_filter(rows: SpanRows, priors: Floats, odds: Floats) -> np.ndarray:
    """Return which spans pass the vote's first filter, given its log odds.

    Spans that the fixed vote (the unlearned mix of AUTO and the grammar) favours always pass.
    """
    return ((odds > _FILTER_ODDS) | (priors > THRESHOLD_ODDS))[:, 0] | rows.is_whole_sentence


def mark_outputs(marks: ArrayLike) -> np.ndarray:
    """Encode counts of punctuation marks, [span, side], as yes-or-no outputs, [span, output]."""
    return (np.reshape(marks, (-1, 1)) > np.arange(MARKS_A_SIDE)).reshape(-1, 2 * MARKS_A_SIDE)


def _log_odds(probabilities: Floats, doubt: float) -> Floats:
    clipped = np.minimum(np.maximum(probabilities, doubt), 1 - doubt)
    return np.log(clipped / (1 - clipped))


def _probability(odds: Floats) -> Floats:
    return 1 / (1 + np.exp(-odds))
