import json
import math
from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np
import pytest

from cagc.heads.grammar import HeadGrammar
from cagc.heads.lexicon import BACKOFF
from cagc.heads.options import HeadOptions
from cagc.heads.toy_corpora import abc_corpus
from cagc.heads.training import learn_heads, reduce_model
from cagc.model.head_model import HeadModel
from cagc.runners.runner import ThreadRunner
from cagc.support.errors import CagcError
from cagc.training.em import TrainingJob
from cagc.training.options import ReductionOptions, TrainingOptions
from tests.heads import brute_force
from tests.heads.brute_force import TAGS, random_model, random_sentence

KINDS = ["phrases", "dependencies"]


class Recorder:
    def __init__(self):
        self.models = []

    def __call__(self, step, model):
        self.models.append(model)
        return {}


def corpus(brackets=0, size=30):
    random = np.random.default_rng(0)
    return [random_sentence(random, 1 + number % 4, brackets) for number in range(size)]


def learn(sentences, iterations, observer=None, **settings):
    model = HeadGrammar.untrained(
        HeadOptions(**settings), tags={t for s in sentences for t in s.tags}
    )
    options = TrainingOptions(iterations=iterations, tolerance=0, jitter=1)
    return learn_heads(model, sentences, options, TrainingJob(ThreadRunner(1), observer=observer))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("brackets", [0, 2])
def test_an_update_is_the_relative_frequency_of_enumerated_counts(kind, brackets):
    sentences, seen = corpus(brackets, size=12), Recorder()
    history = learn(sentences, 2, seen, model=kind, pair_backoff=3).history
    _, before, after = seen.models
    trees = [brute_force.fitting(before, sentence) for sentence in sentences]
    pairs = list(zip(sentences, trees, strict=True))
    logs = [s.weight * math.log(sum(tree.probability for tree in own)) for s, own in pairs]
    assert history[1].negative_log_probability == pytest.approx(-sum(logs))
    counts = sum(brute_force.expected_counts(before, *pair) for pair in pairs)
    rules, shares = np.split(counts, [len(before.probabilities)])
    assert after.probabilities == pytest.approx(before.rule_set.with_weights(rules).probabilities)
    contexts = before.lexicon.contexts
    shares[before.lexicon.dependents == BACKOFF] = 3
    assert after.lexicon.shares == pytest.approx(shares / np.bincount(contexts, shares)[contexts])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("brackets", [0, 2])
@pytest.mark.parametrize("counts", ["expected", "viterbi"])
@pytest.mark.parametrize("words", [{"features": False}, {"pair_backoff": 1e-9}])
def test_the_likelihood_never_falls_when_pairs_are_not_smoothed(kind, brackets, counts, words):
    history = learn(corpus(brackets), 15, model=kind, counts=counts, **words).history
    costs = [step.negative_log_probability for step in history]
    assert all(later <= earlier + 1e-6 for earlier, later in pairwise(costs))
    assert costs[-1] < costs[0] - 1


def further(model, sentences, iterations):
    options = TrainingOptions(iterations=iterations, tolerance=0)
    return learn_heads(model, sentences, options, TrainingJob(ThreadRunner(1)))


@pytest.mark.parametrize("start", ["uniform", "greedy"])
def test_training_a_trained_model_goes_on_where_it_stopped(start):
    sentences, settings = abc_corpus(100, seed=0), {"start": start, "pair_backoff": 1}
    whole = learn(sentences, 5, **settings).history
    # In another order, the words get other numbers.
    rest = further(learn(sentences, 3, **settings).model, sentences[::-1], 2).history
    assert [s.cross_entropy for s in rest] == pytest.approx(
        [s.cross_entropy for s in whole[3:]], rel=1e-4
    )


def test_on_other_text_the_pairs_that_recur_keep_their_shares():
    def shares(lexicon):
        entries = zip(lexicon.contexts // 3, lexicon.dependents, lexicon.shares, strict=True)
        return {(lexicon.words[z], lexicon.words[y]): p for z, y, p in entries if y != BACKOFF}

    before = learn(abc_corpus(8, seed=0), 2, pair_backoff=1).model
    sentences = abc_corpus(8, seed=1)
    after = further(before, sentences, 0).model.lexicon
    recurring = {pair for s in sentences for pair in permutations(s.words, 2)}
    assert (
        shares(after) == {k: p for k, p in shares(before.lexicon).items() if k in recurring} != {}
    )
    assert np.bincount(after.contexts, after.shares)[after.contexts] == pytest.approx(1)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("features", [True, False])
def test_the_greedy_start_counts_the_linked_words(kind, features):
    sentences = abc_corpus(300, seed=0)
    model = learn(sentences, 0, model=kind, features=features, start="greedy").model
    (tree,) = brute_force.derivations(model, sentences[0])
    assert tree.heads(3) == (-1, 0, 1)
    linked = {pair for s in sentences for pair in pairwise(s.words)}
    assert np.count_nonzero(model.lexicon.dependents != BACKOFF) == len(linked) * features


def test_only_pairs_that_share_a_sentence_are_stored():
    sentences, seen = abc_corpus(15, seed=0), Recorder()
    learn(sentences, 0, seen)
    lexicon = seen.models[0].lexicon
    entries = zip(lexicon.contexts // 3, lexicon.dependents, strict=True)
    stored = [(lexicon.words[z], lexicon.words[y]) for z, y in entries if y != BACKOFF]
    assert sorted(stored) == sorted({pair for s in sentences for pair in permutations(s.words, 2)})
    assert not len(learn(sentences, 1, features=False).model.lexicon.shares)


def test_dropping_negligible_pairs_leaves_the_probabilities():
    sentences, seen = abc_corpus(200, seed=0), Recorder()
    kept, whole = learn(sentences, 30, seen).model, seen.models[-1]
    assert len(kept.lexicon.shares) < len(whole.lexicon.shares) / 2
    for sentence in sentences[:5]:
        sums = [
            sum(tree.probability for tree in brute_force.derivations(model, sentence))
            for model in (kept, whole)
        ]
        assert sums[0] == pytest.approx(sums[1], rel=1e-3)


def test_reduction_keeps_the_most_used_rules_and_renormalises():
    learned = learn(corpus(), 2)
    model, counts = reduce_model(learned.model, ReductionOptions(top=9), learned.counts)
    assert sorted(counts) == sorted(learned.counts)[-9:]
    totals = np.bincount(model.grammar.parents, model.grammar.probabilities)
    assert len(model.grammar) == 9 and totals == pytest.approx([1] * (1 + len(TAGS)))


@pytest.mark.parametrize("kind", KINDS)
def test_a_model_comes_back_from_its_data_bit_for_bit(kind):
    model = learn(corpus(), 2, model=kind).model
    stored = HeadModel.from_data(json.loads(json.dumps(HeadModel.of(model).to_data()))).heads
    assert stored.settings == model.settings and stored.lexicon.words == model.lexicon.words
    for ours, theirs in zip(stored.engine().tables, model.engine().tables, strict=True):
        assert np.array_equal(ours, theirs)
    assert np.array_equal(stored.unpruned, model.unpruned)


@pytest.mark.parametrize(
    ("place", "damage"),
    [
        ("probabilities", lambda values: values[1:]),
        ("unpruned", lambda values: [2.0, *values[1:]]),
        ("categories", lambda values: values[:1] * 2),
        ("words", lambda values: values[:1] * 3),
        ("unigrams.words", lambda values: [3, *values[1:]]),
        ("pairs.heads", lambda values: [*values[:-1], 3]),
        ("pairs.categories", lambda values: [-1, *values[1:]]),
        ("pairs.dependents", lambda values: values[::-1]),
        ("pairs.shares", lambda values: values[1:]),
    ],
)
def test_damaged_data_never_reaches_a_kernel(place, damage):
    model = random_model("phrases", np.random.default_rng(0))
    data = HeadModel.of(replace(model, unpruned=model.probabilities)).to_data()
    section, _, key = place.rpartition(".")
    holder = data[section] if section else data
    holder[key] = damage(holder[key])
    with pytest.raises(CagcError, match=f"damaged at {section or key}"):
        HeadModel.from_data(data)
