"""Trains the vote on whole or partial trees."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.corpus.sentence import SOME_PHRASE, Sentence
from cagc.parsing.vote.model import (
    FILTER_ODDS,
    THRESHOLD_ODDS,
    LearnedVote,
    mark_outputs,
)
from cagc.parsing.vote.overruling import commonest_overrulings
from cagc.parsing.vote.regression import FILTER, LABEL, PHRASE, FeatureList, learn_weights
from cagc.parsing.vote.spans import END, START, SpanTable
from cagc.support.packed_arrays import pack_array

_FILTER_RATE, _PHRASE_RATE, _LABEL_RATE = 0.2, 0.07, 0.15
_PASSES = 3
_FEWEST_BITS, _MOST_BITS = 18, 23
_WEIGHTS_A_WORD = 200
_TREES_COMPARED = 300  # with AUTO's, to see what is overruled
_UNKNOWN = -1.0
_NO_LABEL = ("", SOME_PHRASE)


def learn_vote(
    start: LearnedVote,
    trees: Sequence[Sentence],
    tables: Iterable[SpanTable | None],
    are_partial: bool,
) -> LearnedVote:
    """Return the vote `start`, which has no weights yet, trained on the trees.

    `tables` describes each tree's sentence, or is None where it has no words. The filter learns as
    they come, so that only the spans that it keeps need be held. A tree is taken as whole if all
    its brackets have labels and one has all its words, unless the trees `are_partial`.
    """
    given = Counter(b.label for tree in trees for b in tree.brackets if b.label not in _NO_LABEL)
    bits = (_WEIGHTS_A_WORD * sum(map(len, trees))).bit_length()
    vote = replace(
        start,
        labels=tuple(dict.fromkeys([*start.labels, *given])),
        trees=len(trees),
        bits=min(max(bits, _FEWEST_BITS), _MOST_BITS),
    )
    learner = _Learner(vote)
    phrases, labels, compared, nesting = [], [], list[SpanTable](), Counter[tuple[str, str]]()
    for tree, table in zip(trees, tables, strict=True):
        if table is None:
            continue
        chains = table.words.labels_by_span(tree.brackets)
        nesting.update(pair for chain in chains.values() for pair in combinations(chain, 2))
        priors = vote.phrase_priors(table)
        is_phrase, targets = _phrase_targets(table, chains, priors, are_partial)
        odds = learner.learn(FILTER, _FILTER_RATE, table.traits, priors, targets)
        kept = (odds[:, 0] > FILTER_ODDS) | is_phrase | table.is_whole_sentence
        phrases.append((table.traits[kept], priors[kept], targets[kept]))
        if len(compared) < _TREES_COMPARED:
            compared.append(table.only(kept))
        table = table.only(is_phrase)
        priors = vote.label_priors(table)
        labels.append((table.traits, priors, _label_targets(vote, table, tree, priors)))
    for features, rate, examples in (PHRASE, _PHRASE_RATE, phrases), (LABEL, _LABEL_RATE, labels):
        joined = list(map(np.concatenate, zip(*examples, strict=True)))
        for _ in range(_PASSES if examples else 0):
            learner.learn(features, rate, *joined)
    unit = float(np.abs(learner.weights).max()) / 127 or 1.0
    vote = replace(
        vote,
        nesting=tuple(pair for pair, count in nesting.items() if count > nesting[pair[::-1]]),
        unit=unit,
        weights=pack_array(np.rint(learner.weights / unit), "i1"),
    )
    pairs = ((table.words, table.auto, vote.choose_tree(table)[0]) for table in compared)
    return replace(vote, overruled=commonest_overrulings(pairs))


class _Learner:
    """Holds the weights of all three models while they are trained."""

    def __init__(self, vote: LearnedVote) -> None:
        self.weights, self._squares = np.zeros((2, vote.table_size), np.float32)
        self._mask = 2**vote.bits - 1
        self._random = np.random.RandomState(0)  # its stream is the same in every numpy

    def learn(
        self, features: FeatureList, rate: float, traits: Ints, priors: Floats, targets: Floats
    ) -> Floats:
        """Pass once over the spans in random order, and return the log odds that each was given."""
        order = self._random.permutation(len(traits))
        return learn_weights(
            features, traits, priors, targets, order, rate, self._mask, self.weights, self._squares
        )


def _phrase_targets(
    table: SpanTable, chains: dict[tuple[int, int], list[str]], priors: Floats, are_partial: bool
) -> tuple[np.ndarray, Floats]:
    """Return which spans are the tree's phrases, and the phrase model's targets as [span, 1].

    A partial tree rules out only the spans that cross it. The others keep the fixed vote's verdict,
    or the vote would learn from nothing but the brackets given that phrases are everywhere.
    """
    starts, ends = table.traits[:, START, None], table.traits[:, END, None]
    lefts, rights = np.array(list(chains), np.int32).reshape(-1, 2).T
    is_phrase = ((starts == lefts) & (ends == rights)).any(1)
    is_labelled = not any(label in _NO_LABEL for chain in chains.values() for label in chain)
    if is_labelled and (0, len(table.words)) in chains and not are_partial:
        return is_phrase, is_phrase[:, None].astype(np.float64)
    crosses = (starts < lefts) & (lefts < ends) & (ends < rights)
    crosses |= (lefts < starts) & (starts < rights) & (rights < ends)
    targets = (priors > THRESHOLD_ODDS).astype(np.float64)
    targets[crosses.any(1)] = 0
    targets[is_phrase] = 1
    return is_phrase, targets


def _label_targets(vote: LearnedVote, table: SpanTable, tree: Sentence, priors: Floats) -> Floats:
    """Return the label model's targets for a tree's phrases, as [span, output].

    A bracket with no label takes the fixed vote's, if that has one.
    """
    words, count = table.words, len(vote.labels)
    chains, taken = words.labels_by_span(tree.brackets), words.marks_taken(tree.brackets)
    targets = np.zeros(priors.shape)
    for row, span in enumerate(table.spans):
        labels = [vote.labels.index(label) for label in chains[span] if label not in _NO_LABEL]
        if labels := labels or np.flatnonzero(priors[row, :count] > 0).tolist():
            targets[row, labels] = 1
        else:
            targets[row] = _UNKNOWN
        wanted = mark_outputs(*taken.get(span, (0, 0)))
        possible = mark_outputs(*words.marks_around(*span))
        targets[row, count:] = np.where(possible, wanted, _UNKNOWN)
    return targets
