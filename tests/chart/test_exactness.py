"""Published counts, closed forms, and sentences far too long to enumerate."""

import math
import random

import numpy as np
import pytest

from cagc.chart.block import make_block
from cagc.chart.engine import GrammarStructure
from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.grammar.formats.nltk_cfg import read_nltk
from cagc.grammar.random_and_treebank import random_grammar, treebank_grammar
from cagc.runners.runner import ThreadRunner
from cagc.support.errors import CagcError
from cagc.training.em import TrainingJob
from cagc.training.encoding import Example, encode
from cagc.training.options import TrainingOptions
from cagc.training.train import train_pcfg
from tests.chart.brute_force import written

TREES = "S S S 0.4; S a 0.001"


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def engine_of(grammar):
    return GrammarStructure(*grammar.shape).engine(grammar.probabilities)


def trained(grammar, sentences, jobs, iterations):
    blocks = encode((Example(s, s.tags) for s in sentences), grammar.terminal_ids)
    options = TrainingOptions(iterations=iterations, tolerance=0, prune=0)
    job = TrainingJob(ThreadRunner(jobs))
    return train_pcfg(grammar, sentences, lambda s: s.tags, options, job), len(blocks.blocks)


@pytest.fixture(scope="module")
def sample(shared):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("nltk.data.path", [str(shared / "nltk_data")])
        return load_nltk_corpus("treebank")


def grammar_for(kind, trees):
    if kind == "treebank":
        return treebank_grammar(trees)
    return random_grammar(8, {tag for tree in trees for tag in tree.tags})


@pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")
def test_all_atis_parse_counts(shared):
    grammar = read_nltk(shared / "reference/atis/atis.cfg", "latin-1")
    lines = (shared / "reference/atis/atis_sentences.txt").read_text("latin-1").splitlines()
    rows = [line.split(" : ") for line in lines if line[:1].isdigit()]
    block = make_block([[grammar.terminal_ids.get(w, -1) for w in s.split()] for _, s in rows])
    assert len(rows) == 98
    assert engine_of(grammar).count_parses(block) == [int(count) for count, _ in rows]


@pytest.mark.parametrize("kind", ["dense", "treebank"])
@pytest.mark.parametrize("bracketed", [True, False])
def test_the_longest_sentence_trains_and_parses(sample, kind, bracketed):
    tree = max(sample, key=len)
    assert len(tree) == 249
    sentence = tree if bracketed else tree.with_brackets(())
    result, _ = trained(grammar_for(kind, [tree]), [sentence], jobs=1, iterations=1)
    before, after = (step.negative_log_probability for step in result.history)
    assert 0 < after <= before * (1 + 1e-12) < math.inf
    grammar = result.grammar
    block = make_block([[grammar.terminal_ids[tag] for tag in tree.tags]])
    engine = engine_of(grammar)
    (best,), (total,) = engine.viterbi(block), engine.log_probabilities(block)
    assert best.log_probability == pytest.approx(np.log(grammar.probabilities[best.rules]).sum())
    assert -math.inf < best.log_probability <= total < 0


@pytest.mark.parametrize("kind", ["dense", "treebank"])
def test_two_threads_change_no_bit(sample, kind):
    trees = sample[:80]
    sentences = [tree if index % 2 else tree.with_brackets(()) for index, tree in enumerate(trees)]
    (one, blocks), (two, _) = (trained(grammar_for(kind, trees), sentences, n, 3) for n in (1, 2))
    assert blocks > 8
    assert one.grammar.probabilities.tobytes() == two.grammar.probabilities.tobytes()


def test_all_binary_trees_over_a_long_sentence():
    engine, block = written(TREES).engine(), make_block([[0] * 249])
    each = 248 * math.log(0.4) + 249 * math.log(0.001)
    counts, scores = engine.expected_counts(block)
    assert engine.count_parses(block) == [catalan(248)]
    assert scores == pytest.approx([math.log(catalan(248)) + each], rel=1e-12)
    assert counts == pytest.approx([248, 249], rel=1e-11)
    _, spans = engine.span_posteriors(block)[0]
    assert spans[7, 107, 0] == pytest.approx(catalan(99) * catalan(149) / catalan(248))
    assert [d.log_probability for d in engine.best(block, 3)[0]] == pytest.approx([each] * 3)


def test_a_fully_bracketed_sentence_far_too_long_for_a_square_chart():
    length = 50_000
    block = make_block([[0] * length], [[(start, length) for start in range(length)]])
    counts, _ = written(TREES).engine().expected_counts(block)
    assert counts == pytest.approx([length - 1, length])


def test_the_k_best_go_round_a_unary_cycle():
    engine, block = written("S A 0.5; A S 0.4; A a 0.6; S b 0.5").engine(), make_block([[0], [2]])
    several, none = engine.best(block, 4)
    assert [d.rules.tolist() for d in several] == [[0, 1] * n + [0, 2] for n in range(4)]
    assert [math.exp(d.log_probability) for d in several] == pytest.approx(
        [0.3 * 0.2**n for n in range(4)]
    )
    assert none == []
    assert engine.count_parses(block) == [math.inf, 0]
    assert np.exp(engine.log_probabilities(block)) == pytest.approx([0.3 / 0.8, 0])


def test_a_cycle_whose_sum_diverges_is_refused():
    engine = written("S A 1; A S 1; A a 1").engine()
    with pytest.raises(CagcError, match="cycle of unary rules"):
        engine.log_probabilities(make_block([[0]]))


def test_a_cover_prefers_few_pieces_and_skips_what_nothing_derives():
    engine = written("S A B 0.1; A a 1; B b 1").engine()
    (cover,) = engine.fragments(make_block([[0, 1, 2, 1]]))
    assert [(d.starts[0], d.ends[0], d.rules[0]) for d in cover] == [(0, 2, 0), (3, 4, 2)]


def test_the_order_of_sentences_changes_no_probability():
    rng = random.Random(0)
    engine = engine_of(random_grammar(9, "abc"))
    sentences = [rng.choices(range(3), k=rng.randint(1, 25)) for _ in range(30)]
    alone = [engine.log_probabilities(make_block([sentence]))[0] for sentence in sentences]
    assert engine.log_probabilities(make_block(sentences)).tolist() == alone
