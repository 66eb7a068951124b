import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pydantic import ValidationError

from cagc.corpus.sentence import Bracket
from cagc.grammar.formats.lt import read_lt
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.grammar.random_and_treebank import random_grammar
from cagc.runners.runner import ThreadRunner
from cagc.support.errors import CagcError, CagcWarning
from cagc.training.em import TrainingJob
from cagc.training.encoding import Example, encode
from cagc.training.m_step import digamma
from cagc.training.options import TrainingOptions
from cagc.training.train import measure_fit, train_pcfg
from tests.training.cases import sentence

A, B, C = map(Terminal, "abc")
EULER = 0.5772156649015329
# With no ambiguity, expected counts can be read off the corpus.
PLAIN = PCFG.from_rules(
    "S",
    [
        Rule("S", (A,), 0.25),
        Rule("S", (B,), 0.25),
        Rule("S", ("U", "U"), 0.5),
        Rule("U", (A,), 0.1),
        Rule("U", (C,), 0.9),
    ],
)
AAAB = [sentence(word) for word in "aaab"]


def words(sentence):
    return sentence.words


def blocks(grammar, sentences):
    return encode((Example(s, s.words) for s in sentences), grammar.terminal_ids)


def train(grammar, sentences, *, runner=None, observer=None, on_progress=None, **options):
    options = TrainingOptions(**{"tolerance": 0, "iterations": 1, **options})
    job = TrainingJob(runner or ThreadRunner(1), observer=observer, on_progress=on_progress)
    return train_pcfg(grammar, sentences, words, options, job)


def probabilities(trained):
    """Over the initial rules."""
    left = {rule[:2]: rule.probability for rule in trained.grammar.rules()}
    values = np.array([left.get(rule[:2], 0.0) for rule in trained.unpruned.rules()])
    return values.tolist()


def random_case(seed):
    chance = random.Random(seed)
    sentences = []
    for _ in range(60):
        words = chance.choices("abc", [5, 2, 1], k=chance.randint(3, 14))
        start = chance.randrange(len(words) - 1)
        brackets = (Bracket(start, chance.randint(start + 2, len(words))),)
        weight = chance.choice([1, 0.5, 3])
        sentences.append(sentence(words, brackets=brackets[: seed % 2], weight=weight))
    return random_grammar(3, "abc", seed), sentences


@pytest.mark.filterwarnings("ignore:.*normalised")
@pytest.mark.parametrize(
    ("name", "expected"),
    [("dense", ["3457.23", "2959.76", "2893.68"]), ("mixed", ["3873.09", "2953.79", "2890.80"])],
)
@pytest.mark.parametrize("iterations", [1, 5])
def test_ios_results_to_the_digits_given(shared, name, expected, iterations):
    folder = shared / "reference/inside-outside"
    lines = (folder / "sentences.txt").read_text().splitlines()
    sentences = [sentence(line.split()) for line in lines]
    trained = train(read_lt(folder / f"{name}.lt"), sentences, iterations=iterations)
    steps = [step for step in trained.history if step.iteration in (0, 1, 5)]
    assert [f"{step.negative_log_probability:.2f}" for step in steps] == expected[: len(steps)]
    theirs = (folder / f"{name}.after-{iterations}.lt").read_text().splitlines()
    assert theirs == [
        f"{np.float32(rule.probability):g}\t{rule.parent} --> {' '.join(rule.children)}"
        for rule in trained.grammar.rules()
    ]


@pytest.mark.parametrize("seed", range(4))
def test_likelihood_never_falls_and_threads_change_no_bit(seed):
    assert len(blocks(*random_case(seed)).blocks) > 2
    one, two = (train(*random_case(seed), runner=ThreadRunner(n), iterations=8) for n in (1, 2))
    assert probabilities(one) == probabilities(two)
    costs = [step.negative_log_probability for step in one.history]
    assert len(costs) == 9
    assert all(after <= before for before, after in pairwise(costs))


def test_a_plain_update_and_its_history():
    trained = train(PLAIN, AAAB)
    assert probabilities(trained) == pytest.approx([0.75, 0.25, 0, 0.1, 0.9])
    assert trained.counts == pytest.approx([3, 1, 0, 0])
    entropy = -(0.75 * math.log2(0.75) + 0.25 * math.log2(0.25))
    assert [step.cross_entropy for step in trained.history] == pytest.approx([2, entropy])
    assert [step.rules for step in trained.history] == [5, 4]


def test_no_iterations_leave_the_grammar_alone():
    trained = train(PLAIN, AAAB, iterations=0, prune=0.3)
    assert (probabilities(trained), len(trained.history)) == (PLAIN.probabilities.tolist(), 1)


def test_tolerance_stops_early_and_zero_never_does():
    assert len(train(PLAIN, AAAB, iterations=9, tolerance=1e-6).history) == 3
    assert len(train(PLAIN, AAAB, iterations=9).history) == 10


def test_a_weight_equals_repetition():
    weighted = train(PLAIN, [sentence("a", weight=3), sentence("b")])
    repeated = train(PLAIN, AAAB)
    assert probabilities(weighted) == pytest.approx(probabilities(repeated))
    assert weighted.history[-1].cross_entropy == pytest.approx(repeated.history[-1].cross_entropy)


def test_a_rules_own_pseudocount_overrides_the_option():
    grammar = replace(PLAIN, pseudocounts=np.array([np.nan, 4, -5, np.nan, np.nan]))
    trained = train(grammar, AAAB, pseudocount=1)
    assert probabilities(trained) == pytest.approx([4 / 9, 5 / 9, 0, 0.5, 0.5])


def test_variational_bayes():
    # digamma(n + 1) - digamma(n) = 1 / n, and the counts with the prior are 4, 2 and 1.
    weights = np.exp([1 + 1 / 2 + 1 / 3, 1, 0])
    trained = train(PLAIN, AAAB, pseudocount=1, variational_bayes=True)
    assert probabilities(trained)[:3] == pytest.approx(weights / weights.sum())
    known = [-EULER, -EULER - 2 * math.log(2), math.log(1e200)]
    assert digamma(np.array([1, 0.5, 1e200])) == pytest.approx(known, rel=1e-12)


def test_the_floor_keeps_every_rule():
    trained = train(PLAIN, AAAB, floor=0.01)
    assert probabilities(trained)[:3] == pytest.approx(np.array([0.75, 0.25, 0.01]) / 1.01)


def test_pruned_rules_stay_out_but_survive_in_the_backoff():
    with pytest.warns(CagcWarning, match="1 sentence left out of training: no derivation"):
        trained = train(PLAIN, AAAB, prune=0.3, iterations=3)
    assert probabilities(trained) == [1, 0, 0, 0, 0]
    assert [step.unparsed for step in trained.history] == [0, 1, 1, 1]
    backoff = trained.unpruned
    np.testing.assert_allclose(backoff.parent_totals(backoff.probabilities), 1)
    held_out = [sentence("b"), sentence("ac")]
    assert measure_fit(backoff, held_out, words, ThreadRunner(1)).unparsed == 0
    assert measure_fit(trained.grammar, held_out, words, ThreadRunner(1)) == (0, math.inf, 2)


def test_a_pseudocount_does_not_revive_a_pruned_rule():
    trained = train(PLAIN, AAAB, prune=0.15, pseudocount=1, iterations=2)
    assert probabilities(trained)[:3] == pytest.approx([2 / 3, 1 / 3, 0])


def test_annealing_counts_with_tempered_weights():
    rules = [Rule("S", ("X",)), Rule("S", ("Y",)), Rule("X", (A,)), Rule("Y", (A,))]
    grammar = PCFG.from_rules("S", rules).with_weights(np.array([16, 1, 1, 1.0]))
    # The two analyses are tied but for their priors, so temperatures 4 and 2 take the 8th root.
    options = {"anneal_start": 4, "anneal_stop": 1, "anneal_iterations": 3, "tolerance": 0.1}
    trained = train(grammar, [sentence("a")], iterations=9, **options)
    assert probabilities(trained)[0] / probabilities(trained)[1] == pytest.approx(16 ** (1 / 8))
    assert [step.cross_entropy for step in trained.history] == pytest.approx([0] * 5, abs=1e-12)
    with pytest.raises(ValidationError, match="anneal_iterations"):
        TrainingOptions(anneal_start=2)


def test_annealing_survives_unary_cycles_that_heat_makes_diverge():
    rights = [("S",), ("T",), (A,)]
    grammar = PCFG.from_rules("S", [Rule(p, right, 1 / 3) for p in "ST" for right in rights])
    trained = train(grammar, [sentence("a")], iterations=3, anneal_start=9, anneal_iterations=3)
    assert trained.history[-1].cross_entropy == pytest.approx(0, abs=1e-9)


@pytest.mark.filterwarnings("ignore:.*no derivation")
def test_a_negative_pseudocount_can_empty_a_parent():
    trained = train(PLAIN, [*AAAB, sentence("ac")], pseudocount=-1, iterations=1)
    assert probabilities(trained) == [1, 0, 0, 0, 0]


def test_jitter_is_seeded_and_bounded():
    runs = [train(PLAIN, AAAB, iterations=0, jitter=0.1, seed=seed) for seed in (1, 1, 2)]
    first, same, other = map(probabilities, runs)
    assert first == same != other
    assert first == pytest.approx(PLAIN.probabilities, rel=0.1)


def test_the_likeliest_restart_wins():
    def observe(step, grammar):
        endings[step.restart] = step.negative_log_probability
        return {}

    endings = {}
    trained = train(*random_case(0), iterations=2, restarts=4, observer=observe)
    costs = list(endings.values())
    assert len(set(costs)) == 4
    fit = measure_fit(trained.grammar, random_case(0)[1], words, ThreadRunner(2))
    assert fit.negative_log_probability == pytest.approx(min(costs), rel=1e-12)


def test_the_observer_sees_each_grammar():
    trained = train(PLAIN, AAAB, observer=lambda step, grammar: {"size": len(grammar)})
    assert [step.observed for step in trained.history] == [{"size": 5}, {"size": 4}]


def test_progress_counts_the_passes_of_all_restarts():
    reports = []
    train(PLAIN, AAAB, restarts=2, on_progress=lambda *report: reports.append(report))
    assert reports == [(1, 4), (2, 4), (3, 4), (4, 4)]


def test_sentences_left_out_are_reported_and_the_rest_go_on():
    bad = [sentence(words, path="f", line=n) for n, words in enumerate(["z", "bb", "bbb"], 5)]
    with pytest.warns(CagcWarning) as caught:
        trained = train(PLAIN, AAAB + bad)
    assert [str(warning.message) for warning in caught] == [
        "f:5: 1 sentence left out of training: unknown terminal (the grammar has no 'z')",
        "f:6: 2 sentences left out of training, the first of them here: no derivation",
    ]
    assert trained.history[-1].unparsed == 3
    assert probabilities(trained) == probabilities(train(PLAIN, AAAB))


@pytest.mark.parametrize(
    ("sentences", "options", "message"),
    [
        ([], {}, "no sentences"),
        ([sentence("z")], {}, "the grammar has no 'z'"),
        ([sentence("bb")], {}, "parses none"),
        ([sentence("a", weight=0)], {}, "weight 0"),
        (AAAB, {"prune": 0.9}, "after iteration 1 .* set prune"),
    ],
)
def test_nothing_to_learn_from_is_an_error(sentences, options, message):
    with pytest.raises(CagcError, match=message):
        train(PLAIN, sentences, **options)
