from collections import Counter

import pytest

from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.support.errors import CagcError
from cagc.workbench.sampling import sample_sentences, with_words

A, B = Terminal("a"), Terminal("b")


def grammar_of(*rules):
    return PCFG.from_rules("S", [Rule(*rule) for rule in rules])


NESTED = grammar_of(("S", (A, "S", B), 0.4), ("S", (A, B), 0.6))


def test_strings_come_as_often_as_their_probability_says():
    lengths = Counter(len(sentence) // 2 for sentence in sample_sentences(NESTED, 4000))
    for depth in (1, 2, 3):
        assert lengths[depth] / 4000 == pytest.approx(0.6 * 0.4 ** (depth - 1), abs=0.025)


def test_each_sentence_carries_its_derivation():
    for sentence in sample_sentences(NESTED, 30):
        half = len(sentence) // 2
        assert sentence.words == ("a",) * half + ("b",) * half
        assert sentence.brackets == tuple((i, 2 * half - i, "S") for i in range(half))


def test_the_seed_fixes_the_sample():
    first, again, other = (list(sample_sentences(NESTED, 20, seed)) for seed in (1, 1, 2))
    assert first == again != other


def test_a_grammar_that_often_runs_away_stays_within_the_length():
    explosive = grammar_of(("S", ("S", "S"), 0.7), ("S", ("undefined",), 0.1), ("S", (A,), 0.2))
    assert max(map(len, sample_sentences(explosive, 200, max_length=4))) == 4


@pytest.mark.parametrize("daughters", [("S",), ("S", A), ("undefined",)])
def test_a_grammar_that_never_stops_is_reported(daughters):
    with pytest.raises(CagcError, match="never ends a sentence within 5 tokens"):
        list(sample_sentences(grammar_of(("S", daughters)), 1, max_length=5))


def test_a_deep_derivation_needs_no_recursion():
    deep = grammar_of(("S", (A, "S"), 0.9995), ("S", (A,), 0.0005))
    assert max(map(len, sample_sentences(deep, 5, max_length=20_000))) > 1000


def test_words_come_from_tokens_that_had_the_terminal():
    corpus = [(Sentence(("one", "two"), ("X", "Y")), ("a", "a"))]
    samples = list(with_words(sample_sentences(NESTED, 20), corpus))
    tokens = {token for s in samples for token in zip(s.words, s.tags, strict=True)}
    assert tokens == {("one", "X"), ("two", "Y"), ("b", "b")}
