"""Pruned parsing against the whole chart, which test_engine.py holds to enumeration."""

import math
import random

import numpy as np
import pytest

from cagc.chart.block import make_block
from cagc.chart.earley.beam_parser import BeamParser, with_beam
from cagc.support.errors import CagcError
from tests.chart.brute_force import random_grammar, steps_of, written

# Only the last token shows that the first was the unlikely B.
GARDEN_PATH = "S A X 1; S B Y {}; A a 1; B a 1; X b b 1; Y b c 1"


def drawn(cycles):
    for seed in range(150):
        rng = random.Random(seed)
        grammar = random_grammar(rng, cycles)
        sentences = [rng.choices(range(grammar.terminals), k=rng.randint(1, 5)) for _ in range(3)]
        yield grammar.engine(), make_block([*sentences, [], [0, -1]])


def watched(engine, beam, lost):
    """A beam that adds to `lost` each sentence with a parse that it leaves to the whole chart."""
    exact = engine.viterbi

    def viterbi(block):
        found = exact(block)
        lost.extend(filter(None, found))
        return found

    engine.viterbi = viterbi
    return BeamParser(engine, beam)


@pytest.mark.parametrize("cycles", [False, True])
def test_a_very_wide_beam_gives_the_exact_answers(cycles):
    parsed, lost = 0, []
    for engine, block in drawn(cycles):
        sums, best = engine.span_posteriors(block), engine.viterbi(block)
        search = watched(engine, 1e-12 if cycles else 1e-100, lost)
        totals = [total for total, _ in sums]
        assert search.log_probabilities(block).tolist() == pytest.approx(totals, abs=1e-5)
        for (_, exact), (_, found) in zip(sums, search.span_posteriors(block), strict=True):
            np.testing.assert_allclose(found, exact, atol=1e-5)
        for exact, found in zip(best, search.viterbi(block), strict=True):
            assert (exact is None) == (found is None)
            if exact:
                parsed += 1
                own = np.log(engine.weights[found.rules]).sum()
                assert [found.log_probability, own] == pytest.approx([exact.log_probability] * 2)
    assert parsed > 200
    assert len(lost) <= (parsed / 10 if cycles else 0)  # the turns of a cycle can fill the room


def test_a_narrow_beam_gives_a_lower_bound_and_loses_no_sentence():
    lower = 0
    for engine, block in drawn(cycles=False):
        exact, found = (
            engine.log_probabilities(block),
            BeamParser(engine, 0.1).log_probabilities(block),
        )
        assert (np.isfinite(found) == np.isfinite(exact)).all()
        assert (found <= exact + 1e-9).all()
        lower += (found < exact - 1e-3).sum()
    assert lower > 50


@pytest.mark.parametrize("weight", [1e-2, 1e-5, 1e-30])
def test_a_garden_path_is_found_by_the_beam_the_wider_one_or_the_whole_chart(weight):
    search = BeamParser(written(GARDEN_PATH.format(weight)).engine(), 1e-3)
    (best,) = search.viterbi(make_block([[0, 1, 2]]))
    assert best.log_probability == pytest.approx(math.log(weight))
    assert steps_of(best) == ((1, 0, 3), (3, 0, 1), (5, 1, 3))


def test_a_long_unlikely_sentence_does_not_underflow():
    lost, block = [], make_block([[0] * 500])
    search = watched(written("S a S 0.001; S b S 0.998; S a 0.001").engine(), 1e-6, lost)
    found = [search.log_probabilities(block)[0], search.viterbi(block)[0].log_probability]
    assert found == pytest.approx([500 * math.log(0.001)] * 2)
    assert not lost


def test_an_endless_unary_cycle_is_still_refused():
    with pytest.raises(CagcError, match="cycle of unary rules"):
        BeamParser(written("S A 1; A S 1; A a 1").engine(), 1e-6).span_posteriors(make_block([[0]]))


def test_no_beam_is_the_engine_itself():
    engine = written("S a 1").engine()
    assert with_beam(engine, 0) is engine
