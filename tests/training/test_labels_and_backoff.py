"""Training with labels as evidence, and with backoff towards the written rules."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from cagc.corpus.sentence import Bracket, Sentence
from cagc.model.loading import load_model
from cagc.parsing.options import ParseOptions
from cagc.runners.runner import ThreadRunner
from cagc.training.checkpoint import Checkpoint
from cagc.training.em import TrainingJob
from cagc.training.options import TrainingOptions

GRAMMAR = """
start: S
features: {plu: [sg, pl]}
categories: {S: {}, N2: {features: [plu]}, N0: {features: [plu]}, A1: {}, V0: {}, ADJ: {}}
lexicon:
  NN FW: N0[plu=sg]
  NNS: N0[plu=pl]
  JJ: ADJ
  VB: V0
rules:
  - S -> V0* N2 | V0* A1
  - N2 -> N0 | ADJ N0 | N0 N0
  - A1 -> N0 N0*
labels: {S: S, N2: NP, A1: ADJP}
"""


@pytest.fixture
def model(tmp_path):
    (tmp_path / "toy.yaml").write_text(GRAMMAR)
    return load_model(tmp_path / "toy.yaml")


def sentence(tags, label="NP"):
    tags = tuple(tags.split())
    return Sentence(tags, tags, (Bracket(0, len(tags), "S"), Bracket(1, len(tags), label)))


def trained(model, sentences, iterations=1, checkpoint=None, **levers):
    training = TrainingOptions(iterations=iterations, prune=1e-6, **levers)
    model, history = model.trained(sentences, training, TrainingJob(ThreadRunner(1), checkpoint))
    return SimpleNamespace(model=model, history=history)


def probability(learned, parent, *children):
    rules = learned.model.grammar.rules()
    return sum(rule.probability for rule in rules if rule[:2] == (parent, children))


@pytest.mark.parametrize("weight", [1, 2, 10])
def test_a_label_multiplies_the_odds_of_its_analysis(model, weight):
    # Worked by hand. S has three rules; N2[plu=sg] has four, and so has A1.
    # The two analyses start level, and the one with the wrong label neither gains nor loses.
    learned = trained(model, [sentence("VB NN NN", "ADJP")], label_weight=weight)
    assert probability(learned, "S", "V0", "A1") == pytest.approx(weight / (weight + 1))


def test_the_weight_of_labels_does_not_flatter_the_cross_entropy(model):
    learned = trained(model, [sentence("VB NNS")], label_weight=10)
    assert learned.history[0].cross_entropy == pytest.approx(math.log2(3 * 4) / 2)


CORPUS = [sentence("VB JJ NN")] * 20 + [sentence("VB NN"), sentence("VB NNS")]


@pytest.mark.parametrize("tags", ["VB JJ NNS", "VB NN NN", "VB FW"])
def test_backoff_keeps_the_variants_rules_and_tags_that_training_never_saw(model, tags):
    def route(backoff):
        parser = trained(model, CORPUS, backoff=backoff).model.parser(ParseOptions())
        return parser.parse([sentence(tags)])[0].route

    assert (route(0), route(30)) == ("none", "grammar")


def test_a_rare_variant_borrows_from_a_common_one(model):
    learned = trained(model, CORPUS, backoff=30)
    assert probability(learned, "N2[plu=pl]", "ADJ", "N0[plu=pl]") > 0.6
    grammar = learned.model.grammar
    np.testing.assert_allclose(grammar.parent_totals(grammar.probabilities), 1)
    assert learned.model.counts.sum() == pytest.approx(20 * 5 + 2 * 4)


def test_training_again_keeps_the_fallback_to_every_rule(model):
    twice = trained(trained(model, CORPUS).model, CORPUS).model
    parser = twice.parser(ParseOptions(fallbacks=("unpruned",)))
    assert parser.parse([sentence("VB NN NN")])[0].route == "unpruned"


def test_resuming_gives_the_same_model(model, tmp_path):
    def result(resume):
        checkpoint = Checkpoint(tmp_path / "checkpoint", resume)
        return trained(model, CORPUS, 3, checkpoint, backoff=30, label_weight=5)

    first, resumed = result(False), result(True)
    assert resumed.history == first.history  # the timings too, so nothing was trained again
    assert resumed.model.to_data() == first.model.to_data()
