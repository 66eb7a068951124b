"""The artificial corpora, greedy linking and Figure 4.1, against the paper's statements."""

import math
from collections import Counter
from itertools import combinations, product

import numpy as np
import pytest

from cagc.heads import greedy_linking
from cagc.heads.em_dynamics import posterior_of_k, vector_field
from cagc.heads.encoding import EncodedHeadSentence, head_block
from cagc.heads.toy_corpora import abc_corpus, abcd_corpus


def information(sentences, first, second):
    """In bits, from the definition."""
    pairs = Counter((s.words[first], s.words[second]) for s in sentences)
    words, total = Counter(word for s in sentences for word in s.words), len(sentences)
    return sum(
        n / total * math.log2(n * total / (words[x] * words[y])) for (x, y), n in pairs.items()
    )


@pytest.mark.parametrize(
    ("generate", "stated"),
    [(abc_corpus, {"AB": 1, "BC": 0.188}), (abcd_corpus, {"AB": 1, "AC": 1, "AD": 1})],
)
def test_the_corpora_have_the_stated_mutual_information(generate, stated):
    sentences = generate(30_000, seed=0)
    (tags,) = {sentence.tags for sentence in sentences}
    for first, second in combinations(range(len(tags)), 2):
        expected = stated.get(tags[first] + tags[second], 0)
        assert information(sentences, first, second) == pytest.approx(expected, abs=0.01)
    counts = Counter(word for sentence in sentences for word in sentence.words)
    assert list(counts.values()) == pytest.approx([30_000 / 8] * 8 * len(tags), rel=0.06)


def test_the_seed_decides_the_corpus():
    assert abc_corpus(20, seed=1) == abc_corpus(20, seed=1) != abc_corpus(20, seed=2)


def table_of(sentences):
    size = len(sentences[0])
    encoded = [
        EncodedHeadSentence(range(size), [int(word[1]) for word in s.words]) for s in sentences
    ]
    return greedy_linking.information_table([head_block(encoded)], size)


def test_greedy_linking_finds_the_relations_that_made_the_corpus():
    assert greedy_linking.link([0, 1, 2], table_of(abc_corpus(1000, seed=0))) == [-1, 0, 1]
    assert greedy_linking.link([0, 1, 2, 3], table_of(abcd_corpus(1000, seed=0))) == [-1, 0, 0, 0]


def test_a_small_sample_of_unrelated_words_shows_no_information():
    sentences = abc_corpus(150, seed=0)
    assert information(sentences, 0, 2) > 0.2
    assert table_of(sentences)[1, 0, 2] == pytest.approx(0, abs=0.1)


def test_a_link_that_would_cross_a_better_one_is_passed_over():
    table = np.zeros((3, 4, 4))
    table[1, 0, 2], table[1, 1, 3], table[0, 1, 2] = 3, 2, 1
    assert greedy_linking.link([0, 1, 2, 3], table) == [-1, 2, 0, 2]


@pytest.mark.parametrize("length", [1, 2, 5, 12, 40])
def test_greedy_links_make_a_projective_tree(length):
    random = np.random.default_rng(length)
    heads = greedy_linking.link(
        random.integers(3, size=length).tolist(), random.normal(size=(8, 3, 3))
    )
    links = [sorted(pair) for pair in enumerate(heads)]
    assert heads.count(-1) == 1
    assert not any(a < c < b < d for (a, b), (c, d) in product(links, links))
    for token in range(length):
        for _ in range(length):
            token = heads[token] if token >= 0 else token
        assert token == -1


def test_the_regions_of_attraction_are_where_the_iterations_end():
    field = vector_field(21)
    p = field.moved_to
    for _ in range(60):
        p = posterior_of_k(p, p, p, alpha=2)
    assert np.array_equal(p, 1 - field.reaches_optimum)
    # As the paper's caption says: L is at the lower left, and draws more than K does.
    assert (field.reaches_optimum[0, 0], field.reaches_optimum[-1, -1]) == (1, 0)
    assert 0.5 < field.reaches_optimum.mean() < 0.75


def test_one_step_is_the_papers_formula():
    assert posterior_of_k(0.8, 0.6, 0.5, alpha=2) == pytest.approx(1 / (1 + 2 * 0.04 / 0.24))
