"""Every answer of the engine against enumeration, on seeded random grammars."""

import math
import random
from functools import cache

import numpy as np
import pytest

from cagc.chart import underflow
from cagc.chart.block import make_block
from cagc.chart.earley import exact_counts
from cagc.chart.engine import GrammarStructure
from tests.chart.brute_force import (
    Grammar,
    TooMany,
    enumerator,
    fixed_point,
    random_grammar,
    random_guide,
    random_span,
    steps_of,
)


def draw(seed, cycles=False):
    rng = random.Random(seed)
    grammar = random_grammar(rng, cycles)
    tokens = [rng.randrange(grammar.terminals) for _ in range(rng.randint(1, 4 if cycles else 6))]
    brackets = [random_span(rng, len(tokens)) for _ in range(seed % 4)]
    guide = random_guide(rng, len(tokens)) if seed % 3 == 0 else None
    return grammar, tokens, brackets, guide


@cache
def cases():
    found = []
    for seed in range(600):
        grammar, tokens, brackets, guide = draw(seed)
        derive = enumerator(grammar, tokens, brackets, guide)
        try:
            roots = [derive(symbol, 0, len(tokens)) for symbol in range(grammar.nonterminals)]
        except TooMany:
            continue
        # The sentence stands twice, so that the second finds the workspace as the first left it.
        block = make_block([tokens] * 2, [brackets] * 2, [0.5, 2.0], [guide] * 2)
        found.append((grammar, block, roots))
    assert sum(len(roots[0]) > 1 for _, _, roots in found) > 150
    return found


def log(value):
    return math.log(value) if value else -math.inf


@pytest.fixture(params=["scaled", "logarithms"])
def arithmetic(request, monkeypatch):
    if request.param == "logarithms":
        monkeypatch.setattr(underflow, "_LEAST_EXPONENT", math.inf)
        monkeypatch.setattr(underflow, "_LEAST_LOG_PROBABILITY", math.inf)


def test_probabilities_counts_and_posteriors_equal_enumeration(arithmetic):
    for grammar, block, (parses, *_) in cases():
        total, length = sum(weight for weight, _ in parses), block.lengths[0]
        counts, spans = np.zeros(len(grammar.rules)), np.zeros((length + 1, length + 1, 3))
        for weight, steps in parses:
            for rule, start, end in steps:
                counts[rule] += weight / total
                spans[start, end, grammar.classes[grammar.rules[rule][0]]] += weight / total
        engine = grammar.engine()
        found, scores = engine.expected_counts(block)
        assert scores == pytest.approx([log(total)] * 2, abs=1e-11)
        assert np.array_equal(engine.log_probabilities(block), scores)
        assert found == pytest.approx(2.5 * counts, rel=1e-10)
        for score, posteriors in engine.span_posteriors(block):
            assert score == scores[0]
            np.testing.assert_allclose(posteriors, spans[:, :, :2], rtol=1e-10)


def test_viterbi_and_k_best_equal_enumeration():
    for grammar, block, (parses, *_) in cases():
        engine, weights = grammar.engine(), {steps: weight for weight, steps in parses}
        ranked = sorted(map(math.log, weights.values()), reverse=True)
        best, several = engine.viterbi(block)[1], engine.best(block, 12)[1]
        assert [d.log_probability for d in several] == pytest.approx(ranked[:12], abs=1e-11)
        assert len(set(map(steps_of, several))) == len(several)
        for derivation in several:
            assert derivation.log_probability == pytest.approx(log(weights[steps_of(derivation)]))
        assert steps_of(best) == steps_of(several[0]) if parses else best is None


def test_any_start_takes_the_best_derivation_of_any_symbol():
    for grammar, block, roots in cases():
        weights = {steps: weight for parses in roots for weight, steps in parses}
        best = grammar.engine().viterbi(block, any_start=True)[0]
        if weights:
            assert weights[steps_of(best)] == pytest.approx(max(weights.values()))
            assert best.log_probability == pytest.approx(log(max(weights.values())))
        else:
            assert best is None


def test_parse_counts_equal_enumeration():
    for grammar, block, (parses, *_) in cases():
        if not block.guided:
            assert grammar.engine().count_parses(block) == [len(parses)] * 2


def test_cycles_equal_the_fixed_point_and_its_derivatives(arithmetic):
    cyclic = 0
    for seed in range(150):
        grammar, *sentence = draw(seed, cycles=True)
        tokens, brackets, guide = sentence
        engine = grammar.engine()
        block = make_block([tokens] * 2, [brackets] * 2, None, [guide] * 2)
        total = fixed_point(grammar, *sentence)
        counts, scores = engine.expected_counts(block)
        assert scores == pytest.approx([log(total)] * 2, abs=1e-11)
        if total:
            cyclic += engine.count_parses(block)[0] == math.inf
            # A complex step along a random direction gives the derivative to full precision.
            direction = np.random.default_rng(seed).random(len(counts))
            moved = (engine.weights * (1 + 1e-30j * direction)).tolist()
            slope = fixed_point(grammar, *sentence, weights=moved).imag * 1e30 / total
            assert counts @ direction == pytest.approx(2 * slope, rel=1e-9)
            classes = np.array(grammar.classes)[engine.structure.parents]
            nodes = engine.span_posteriors(block)[1][1].sum(axis=(0, 1))
            assert 2 * nodes == pytest.approx([counts[classes == c].sum() for c in (0, 1)])
            best = log(fixed_point(grammar, *sentence, combine=max))
            assert engine.viterbi(block)[1].log_probability == pytest.approx(best)
    assert cyclic > 20


def test_earleys_exact_sums_equal_cky(monkeypatch):
    """Some sentences here have no parse, or are too unlikely, and so are handed back."""
    compared = 0
    for seed in range(200):
        rng = random.Random(seed)
        grammar = random_grammar(rng)
        if seed % 5 == 0:
            grammar.rules = [(a, b, w * rng.choice([1, 1e-90])) for a, b, w in grammar.rules]
        sentences = [rng.choices(range(grammar.terminals), k=rng.randint(0, 9)) for _ in range(4)]
        block = make_block([*sentences, [0, -1]], None, [0.5, 2.0, 1.0, 0.0, 1.0])
        expected = grammar.engine().expected_counts(block)
        with monkeypatch.context() as patch:
            patch.setattr(exact_counts, "_FEWEST_CELLS", 0)
            patch.setattr(exact_counts, "_MOST_PAIRS", 2)
            engine = grammar.engine()
            counts, scores = engine.expected_counts(block)
            compared += "sparse_rules" in vars(engine.structure) and bool(
                engine.structure.sparse_rules
            )
        assert scores == pytest.approx(expected[1], rel=1e-12)
        assert counts == pytest.approx(expected[0], rel=1e-9, abs=1e-20)
    assert compared > 100


@pytest.mark.parametrize(("depth", "is_sparse"), [(100, True), (140, False)])
def test_earley_leaves_to_cky_a_grammar_whose_tables_would_underflow(depth, is_sparse, monkeypatch):
    """With A(i) -> A(i+1) A(i+1) | a, the last symbol begins the first once in 2^depth."""
    monkeypatch.setattr(exact_counts, "_MOST_PAIRS", 2)
    rules = [(i, own) for i in range(depth) for own in ([i + 1, i + 1], [depth + 1])]
    parents, daughters = zip(*rules, (depth, [depth + 1]), strict=True)
    offsets, children = np.cumsum([0, *map(len, daughters)]), np.concatenate(daughters)
    structure = GrammarStructure(depth + 1, 1, parents, offsets, children)
    assert bool(structure.sparse_rules) == is_sparse


@pytest.mark.parametrize("symbols", [40, 400, 1500])
def test_many_right_children_share_the_bits_of_a_few_words(symbols):
    """S -> a Xi and Xi -> b b | b, so that each Xi has its own share of the count."""
    weights = np.random.default_rng(0).random(symbols)
    a, b = symbols + 1, symbols + 2
    rules = [(0, (a, x + 1), weight) for x, weight in enumerate(weights)]
    rules += [(x + 1, (b,) * (1 + x % 2), 1.0) for x in range(symbols)]
    rules += [(0, (x + 1, a), 1.0) for x in range(symbols)]
    engine = Grammar(symbols + 1, 2, rules).engine()
    counts, _ = engine.expected_counts(make_block([[0, 1], [0, 1, 1]]))
    for first in (0, 1):
        assert counts[first:symbols:2] == pytest.approx(weights[first::2] / weights[first::2].sum())
