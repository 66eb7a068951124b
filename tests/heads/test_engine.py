import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from cagc.chart.engine import GrammarStructure
from cagc.corpus.sentence import Bracket, Sentence
from cagc.heads.derivations import nodes_of
from cagc.heads.encoding import encode
from cagc.heads.grammar import HeadGrammar
from cagc.heads.lexicon import HeadLexicon
from cagc.heads.options import HeadOptions
from cagc.training import encoding
from tests.heads import brute_force
from tests.heads.brute_force import TAGS, WORDS, random_model, random_sentence

KINDS = ["phrases", "dependencies"]


def block_of(model, *sentences):
    (block,) = encode(sentences, model.head_tokens, model.category_ids, model.word_id).blocks
    return block


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(40))
def test_probability_counts_and_best_derivation_are_those_of_enumeration(kind, seed):
    random = np.random.default_rng(seed)
    model = random_model(kind, random, missing=0.3 * (seed % 2))
    sentence = random_sentence(random, 1 + seed % 5, brackets=seed % 4)
    trees = brute_force.fitting(model, sentence)
    engine, block = model.engine(), block_of(model, sentence)
    counts, (log,) = engine.expected_counts(block)
    (best,) = engine.viterbi(block)
    assert math.exp(log) == pytest.approx(sum(t.probability for t in trees), rel=1e-10, abs=0)
    assert engine.log_probabilities(block) == [log]
    assert counts == pytest.approx(brute_force.expected_counts(model, sentence, trees), abs=1e-10)
    if not trees:
        assert best is None
        return
    nodes = tuple(nodes_of(kind, len(TAGS), block.text.tokens.tolist(), best[1]))
    (chosen,) = (tree for tree in trees if tree.nodes == nodes)
    assert chosen.probability == pytest.approx(max(t.probability for t in trees), rel=1e-10, abs=0)
    assert best[0] == pytest.approx(math.log(chosen.probability))
    assert tuple(best[1].heads) == chosen.heads(len(sentence))
    by_viterbi = replace(engine.structure, counts_best=True).engine(engine.parameters)
    expected = brute_force.expected_counts(model, sentence, [chosen])
    assert by_viterbi.expected_counts(block)[0] == pytest.approx(expected)


def test_each_set_of_head_relations_has_one_derivation():
    model = HeadGrammar.untrained(HeadOptions(model="dependencies"), tags=TAGS)
    for length, projective_trees in enumerate([1, 2, 7, 30, 143], 1):
        trees = brute_force.derivations(model, random_sentence(np.random.default_rng(0), length))
        assert len({tree.heads(length) for tree in trees}) == len(trees) == projective_trees


@pytest.mark.parametrize("kind", KINDS)
def test_words_sum_to_the_probability_of_their_tags(kind):
    """So the model is a distribution over sentences, the unseen word included."""
    model, tags = random_model(kind, np.random.default_rng(1)), ("A", "B", "A")
    sentences = [Sentence(words, tags) for words in product([*WORDS, "unseen"], repeat=3)]
    logs = model.engine().log_probabilities(block_of(model, *sentences))
    (plain,) = encoding.encode([encoding.Example(sentences[0], tags)], model.category_ids).blocks
    (of_tags,) = (
        GrammarStructure(*model.grammar.shape).engine(model.probabilities).log_probabilities(plain)
    )
    assert np.exp(logs).sum() == pytest.approx(math.exp(of_tags))


@pytest.mark.parametrize("kind", KINDS)
def test_without_words_it_agrees_with_the_common_chart_on_a_sentence_that_would_underflow(kind):
    random = np.random.default_rng(2)
    model = random_model(kind, random)
    rare = np.where(np.diff(model.rule_set.offsets) == 2, 1e-7, 1.0)
    model = replace(
        model,
        probabilities=model.probabilities * rare,
        lexicon=HeadLexicon.without_pairs((), np.zeros((len(TAGS), 0)), 1.0),
    )
    sentence = random_sentence(random, 70)
    (plain,) = encoding.encode(
        [encoding.Example(sentence, sentence.tags)], model.category_ids
    ).blocks
    expected = (
        GrammarStructure(*model.grammar.shape).engine(model.probabilities).expected_counts(plain)
    )
    counts, logs = model.engine().expected_counts(block_of(model, sentence))
    assert logs[0] < -800
    assert logs == pytest.approx(expected[1])
    assert counts == pytest.approx(expected[0])


@pytest.mark.parametrize("kind", KINDS)
def test_a_long_bracketed_sentence_attaches_every_word_once(kind):
    random = np.random.default_rng(3)
    model = random_model(kind, random)
    sentence = random_sentence(random, 249).with_brackets(Bracket(i, 249) for i in range(0, 249, 3))
    counts, logs = model.engine().expected_counts(block_of(model, sentence))
    binary = np.diff(model.rule_set.offsets) == 2
    assert np.isfinite(logs).all()
    assert counts[: len(binary)][binary].sum() == pytest.approx(248 * sentence.weight)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(10))
def test_counts_stay_finite_when_rules_have_all_but_vanished(kind, seed):
    random = np.random.default_rng(seed)
    model = random_model(kind, random)
    weights = 10.0 ** random.choice([0, 0, -60, -160, -240, -310], len(model.probabilities))
    model = replace(model, probabilities=model.rule_set.with_weights(weights).probabilities)
    block = block_of(model, *(random_sentence(random, 7, brackets=2) for _ in range(20)))
    counts, logs = model.engine().expected_counts(block)
    assert np.isfinite(counts).all()
    assert counts[: len(TAGS)].sum() == pytest.approx(1.5 * np.isfinite(logs).sum())
