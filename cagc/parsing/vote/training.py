"""Trains the vote on whole or partial trees."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.corpus.sentence import SOME_PHRASE, Sentence
from cagc.parsing.vote.model import (
    THRESHOLD_ODDS,
    LearnedVote,
    mark_outputs,
    passes_filter,
)
from cagc.parsing.vote.overruling import commonest_overrulings
from cagc.parsing.vote.regression import FILTER, LABEL, PHRASE, FeatureList, learn_weights
from cagc.parsing.vote.spans import END, START, SpanTable
from cagc.parsing.word_spans import WordSpan
from cagc.support.packed_arrays import pack_array


class _Schedule(NamedTuple):
    """Says how one of the three models is trained."""

    features: FeatureList
    rate: float
    least_gradient: float  # skipping smaller ones saves time, and leaves alone what is right


_FILTER = _Schedule(FILTER, 0.25, 0.005)
_PHRASE = _Schedule(PHRASE, 0.12, 0.04)
_LABEL = _Schedule(LABEL, 0.2, 0.06)
_PASSES = 3
# With more tokens than this, smaller steps do better. They shrink by this power of the number.
_FULL_RATE_TOKENS, _RATE_DECAY = 20_000, 0.27
_INITIAL_SQUARES = 3.0  # AdaGrad's first steps are smaller for it
# A few trees move every score a little by chance, but a convention a long way. So scores within
# a margin are ignored. That margin has halved when the fixed vote has made this many mistakes.
_MARGIN, _MARGIN_MISTAKES = 2.8, 450
_LABEL_MARGIN, _LABEL_MARGIN_TOKENS = 2.0, 900  # the label model's goes by the trees' tokens
_WEIGHTS_A_TOKEN, _FEWEST_BITS, _MOST_BITS = 150, 18, 23
_TREES_COMPARED = 200  # with AUTO's, to see what is overruled
_UNKNOWN = -1.0
_NO_LABEL = ("", SOME_PHRASE)

_Chains = dict[WordSpan, list[str]]  # the labels over each span
_Examples = tuple[Ints, Floats, Floats]  # the traits, priors and targets of some spans


class _TreeExamples(NamedTuple):
    """Holds what one tree teaches the phrase model and the label model."""

    phrases: _Examples
    labels: _Examples
    is_whole: bool


def learn_vote(
    start: LearnedVote,
    trees: Sequence[Sentence],
    tables: Iterable[SpanTable | None],
    are_partial: bool,
) -> LearnedVote:
    """Train the untrained vote `start` on the trees, and return the result.

    `tables` describes each tree's sentence, or is None where it has no words. The filter learns as
    they come, so that only the spans that it keeps need be held. A tree is taken as whole if all
    its brackets have labels and one has all its words, unless the trees `are_partial`.
    """
    given = Counter(b.label for tree in trees for b in tree.brackets if b.label not in _NO_LABEL)
    tokens = sum(map(len, trees))
    bits = (_WEIGHTS_A_TOKEN * tokens).bit_length()
    vote = replace(
        start,
        labels=tuple(dict.fromkeys([*start.labels, *given])),
        trees=len(trees),
        bits=min(max(bits, _FEWEST_BITS), _MOST_BITS),
    )
    learner = _Learner(vote, min(1.0, _FULL_RATE_TOKENS / max(tokens, 1)) ** _RATE_DECAY)
    examples, compared = list[_TreeExamples](), list[SpanTable]()
    nesting, mistakes = Counter[tuple[str, str]](), 0
    for tree, table in zip(trees, tables, strict=True):
        if table is None:
            continue
        chains = table.words.labels_by_span(tree.brackets)
        nesting.update(pair for own in chains.values() for pair in combinations(own, 2))
        rows, priors = table.rows, vote.phrase_priors(table.rows)
        is_whole = not are_partial and _is_whole(chains, len(table.words))
        is_phrase = _are_phrases(table, chains, priors, is_whole)
        mistakes += int((is_phrase != (priors[:, 0] > THRESHOLD_ODDS)).sum())
        targets = is_phrase[:, None].astype(np.float64)
        odds = learner.learn(_FILTER, rows.traits, priors, targets)
        kept = passes_filter(rows, priors, odds) | is_phrase
        phrases = rows.traits[kept], priors[kept], targets[kept]
        if len(compared) < _TREES_COMPARED:
            compared.append(table._replace(rows=rows.only(np.flatnonzero(kept))))
        table = table._replace(rows=rows.only(np.flatnonzero(is_phrase)))
        priors = vote.label_priors(table.rows)
        labels = table.rows.traits, priors, _label_targets(vote, table, tree, priors, is_whole)
        examples.append(_TreeExamples(phrases, labels, is_whole))
    whole = [one for one in examples if one.is_whole]
    if 0 < len(whole) < len(examples) / 2:
        # Many partial trees, such as dependencies, would drown the conventions of a few whole ones.
        # So those come last, and start with large steps again.
        learner.learn_trees([one for one in examples if not one.is_whole])
        learner.restore_rates()
        learner.repeat(_FILTER, [one.phrases for one in whole])
        examples = whole
    learner.learn_trees(examples)
    unit = float(np.abs(learner.weights).max()) / 127 or 1.0
    vote = replace(
        vote,
        nesting=tuple(pair for pair, count in nesting.items() if count > nesting[pair[::-1]]),
        unit=unit,
        margin=_MARGIN / (1 + (mistakes / _MARGIN_MISTAKES) ** 2),
        label_margin=_LABEL_MARGIN / (1 + tokens / _LABEL_MARGIN_TOKENS),
        weights=pack_array(np.rint(learner.weights / unit), "i1"),
    )
    pairs = zip(compared, vote.choose_trees(compared), strict=True)
    trees_compared = ((table.words, table.auto, voted.tree) for table, voted in pairs)
    return replace(vote, overruled=commonest_overrulings(trees_compared))


class _Learner:
    """Holds the weights of all three models while they are trained."""

    def __init__(self, vote: LearnedVote, pace: float) -> None:
        """Start from no weights. `pace` multiplies each schedule's rate and least gradient."""
        self.weights = np.zeros(vote.table_size, np.float32)
        self._squares = np.full(vote.table_size, _INITIAL_SQUARES, np.float32)
        self._mask, self._pace = 2**vote.bits - 1, pace
        self._random = np.random.RandomState(0)  # its stream is the same in every numpy

    def learn(self, schedule: _Schedule, traits: Ints, priors: Floats, targets: Floats) -> Floats:
        """Pass once over the spans in random order, and return the log odds that each was given."""
        order = self._random.permutation(len(traits))
        rate, least = self._pace * schedule.rate, self._pace * schedule.least_gradient
        examples, table = (traits, priors, targets), (self._mask, self.weights, self._squares)
        return learn_weights(schedule.features, *examples, order, rate, least, *table)

    def learn_trees(self, trees: Sequence[_TreeExamples]) -> None:
        """Train the phrase model and the label model."""
        self.repeat(_PHRASE, [tree.phrases for tree in trees])
        self.repeat(_LABEL, [tree.labels for tree in trees])

    def repeat(self, schedule: _Schedule, examples: Sequence[_Examples]) -> None:
        """Make several passes over the examples of some trees."""
        joined = list(map(np.concatenate, zip(*examples, strict=True)))
        for _ in range(_PASSES if examples else 0):
            self.learn(schedule, *joined)

    def restore_rates(self) -> None:
        """Let every weight take steps as large as its first."""
        self._squares[:] = _INITIAL_SQUARES


def _is_whole(chains: _Chains, words: int) -> bool:
    """Say whether all of a tree's brackets have labels, and one of them has all its words."""
    return (0, words) in chains and all(label not in _NO_LABEL for label in chain(*chains.values()))


def _are_phrases(table: SpanTable, chains: _Chains, priors: Floats, is_whole: bool) -> np.ndarray:
    """Return whether each span is to be learned as a phrase.

    A partial tree rules out only the spans that cross it. The others keep the fixed vote's verdict,
    or the vote would learn from nothing but the given brackets that phrases are everywhere.
    """
    given = np.zeros((len(table.words) + 1,) * 2, bool)
    spans = table.rows.traits[:, START], table.rows.traits[:, END]
    if not is_whole:
        given[spans] = priors[:, 0] > THRESHOLD_ODDS
        for start, end in chains:
            given[:start, start + 1 : end] = given[start + 1 : end, end + 1 :] = False
    for span in chains:
        given[span] = True
    return given[spans]


def _label_targets(
    vote: LearnedVote, table: SpanTable, tree: Sentence, priors: Floats, is_whole: bool
) -> Floats:
    """Return the label model's targets for the table's phrases, as [span, output].

    In a partial tree, a phrase keeps the fixed vote's labels unless it is given another.
    """
    words, count = table.words, len(vote.labels)
    chains, taken = words.labels_by_span(tree.brackets), words.marks_taken(tree.brackets)
    spans, targets = table.rows.spans, np.zeros(priors.shape)
    for row, span in enumerate(spans):
        labels = [vote.labels.index(own) for own in chains.get(span, ()) if own not in _NO_LABEL]
        if not is_whole and all(priors[row, label] > 0 for label in labels):
            labels = np.flatnonzero(priors[row, :count] > 0).tolist()
        if not labels:
            targets[row, :count] = _UNKNOWN
        for label in labels:
            targets[row, label] = 1
    possible = mark_outputs([words.marks_around(*s) if s in chains else (0, 0) for s in spans])
    are_taken = mark_outputs([taken.get(span, (0, 0)) for span in spans])
    targets[:, count:] = np.where(possible, are_taken, _UNKNOWN)
    return targets
