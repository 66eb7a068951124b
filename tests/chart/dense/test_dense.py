"""The dense path against enumeration, and at larger sizes against CKY."""

import math
import random
from itertools import product

import numpy as np
import pytest

from cagc.chart import sums
from cagc.chart.block import Guide, make_block
from cagc.chart.dense import sums as dense
from tests.chart.brute_force import Grammar, TooMany, enumerator, random_span, written


@pytest.fixture
def only_dense(monkeypatch):
    """Any density will do, and a sentence that reaches CKY is an error."""
    monkeypatch.setattr(dense, "_LEAST_DENSITY", 0)
    monkeypatch.delattr(sums, "inside_outside")


def binary_grammar(rng, wide, narrow, terminals, density):
    """With duplicate and weightless rules, and perhaps bare terminals or a unary start symbol."""
    top, count = rng.randint(0, 1), wide + narrow
    symbols = range(top, top + count)
    leaves = range(top + count, top + count + terminals)
    children = [*symbols, *leaves[: rng.randint(0, 1)]]
    shapes = [(a, (b, c)) for a, b, c in product(symbols[:wide], children, children)]
    rules = [shapes[0], *(shape for shape in shapes if rng.random() < density)]
    rules += [(a, (t,)) for a, t in product(range(top + count), leaves) if rng.random() < 0.7]
    rules += [(0, (a,)) for a in symbols if top]
    rules += rng.sample(rules, 1)
    weighted = [(*rule, rng.uniform(0.05, 1.5) * (rng.random() > 0.1)) for rule in rules]
    return Grammar(top + count, terminals, weighted)


def random_sentences(rng, terminals, count, longest):
    lengths = [rng.randint(0, longest) for _ in range(count)]
    sentences = [rng.choices(range(-1, terminals), [0.01] + [1] * terminals, k=n) for n in lengths]
    brackets = [[random_span(rng, n) for _ in range(n and rng.randint(0, 3))] for n in lengths]
    return sentences, brackets, [rng.choice([0, 0.5, 1, 3]) for _ in lengths]


def test_probabilities_and_counts_equal_enumeration(only_dense):
    ambiguous = 0
    for seed in range(200):
        rng = random.Random(seed)
        grammar = binary_grammar(rng, rng.randint(1, 3), rng.randint(0, 2), 2, 0.25)
        corpus = random_sentences(rng, 2, 4, 6)
        counts, scores = np.zeros(len(grammar.rules)), []
        try:
            for tokens, brackets, weight in zip(*corpus, strict=True):
                is_known = tokens and min(tokens) >= 0
                derive = enumerator(grammar, tokens, brackets)
                parses = derive(0, 0, len(tokens)) if is_known else []
                total = sum(probability for probability, _ in parses)
                scores.append(math.log(total) if total else -math.inf)
                ambiguous += len(parses) > 1 and len(tokens) > 3
                for probability, steps in parses:
                    np.add.at(counts, [step[0] for step in steps], weight * probability / total)
        except TooMany:
            continue
        engine, block = grammar.engine(), make_block(*corpus)
        found, logs = engine.expected_counts(block)
        assert logs == pytest.approx(scores, abs=1e-11)
        assert found == pytest.approx(counts, rel=1e-10)
        assert np.array_equal(engine.log_probabilities(block), logs)
    assert ambiguous > 50


@pytest.mark.parametrize(("wide", "narrow"), [(8, 0), (9, 0), (15, 15), (17, 3)])
@pytest.mark.parametrize("vocabulary", ["small", "large"])
def test_many_groups_and_batches_equal_cky(monkeypatch, wide, narrow, vocabulary):
    if vocabulary == "large":
        monkeypatch.setattr(dense, "_FEW_TERMINALS", 0)
        monkeypatch.setattr(dense, "_TABLE_VALUES", 1)
    rng = random.Random(wide)
    engine = binary_grammar(rng, wide, narrow, 7, 0.9).engine()
    corpus = random_sentences(rng, 7, 40, 30)
    # A guide that changes nothing keeps a block off the dense path.
    counts, scores = engine.expected_counts(make_block(*corpus, [Guide([1.0])] * 40))
    monkeypatch.delattr(sums, "inside_outside")
    found, logs = engine.expected_counts(make_block(*corpus))
    assert np.isfinite(scores).sum() > 30
    np.testing.assert_allclose(logs, scores, rtol=1e-12)
    np.testing.assert_allclose(found, counts, rtol=1e-10)


@pytest.mark.parametrize("density", [0, math.inf], ids=["dense", "general"])
@pytest.mark.parametrize("weight", [1e-200, 1e200])
def test_a_symbol_far_from_the_others_in_its_cell_is_not_lost(monkeypatch, density, weight):
    monkeypatch.setattr(dense, "_LEAST_DENSITY", density)
    grammar = written(f"S A S {weight}; S a 1; A a 1; B A B 1; B a 1")
    counts, scores = grammar.engine().expected_counts(make_block([[0] * 9, [0]]))
    assert scores == pytest.approx([8 * math.log(weight), 0])
    assert counts == pytest.approx([8, 2, 8, 0, 0])


def test_an_empty_block(only_dense):
    counts, scores = written("S S S 0.5; S a 0.5").engine().expected_counts(make_block([]))
    assert counts.tolist() == [0, 0]
    assert scores.tolist() == []
