from itertools import product

import numpy as np
import pytest

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.random_and_treebank import random_grammar, tag_grammar, treebank_grammar
from cagc.support.errors import CagcError


def test_the_papers_sizes():
    tags = dict.fromkeys(map(str, range(48)), 1)
    assert len(random_grammar(15, tags)) == 4095
    assert len(tag_grammar(tags)) == 110_640


def test_a_random_grammar_has_every_normal_form_rule():
    grammar = random_grammar(2, "abc")
    names = ("X1", "X2")
    rights = [*product(names, names), ("a",), ("b",), ("c",)]
    assert [rule[:2] for rule in grammar.rules()] == list(product(names, rights))
    assert grammar.probabilities.min() > 0
    np.testing.assert_allclose(grammar.parent_totals(grammar.probabilities), 1)


def test_the_seed_alone_decides():
    first, same, other = (random_grammar(2, *rest) for rest in [("ab", 1), ("baa", 1), ("ab", 2)])
    assert first.probabilities.tolist() == same.probabilities.tolist()
    assert first.probabilities.tolist() != other.probabilities.tolist()


def test_each_tag_has_its_nonterminal_and_the_rarest_starts():
    grammar = tag_grammar({"a": 9, "b": 1, "c": 5})
    lexical = {rule[:2] for rule in grammar.rules() if len(rule.children) == 1}
    assert lexical == {(f"X_{tag}", (tag,)) for tag in "abc"}
    assert grammar.start == "X_b"


def test_too_large_a_grammar_is_refused_before_it_is_built():
    with pytest.raises(CagcError, match="CAGC_MAX_GRAMMAR_RULES"):
        random_grammar(100_000, "a")


def test_treebank_grammar_equals_nltks():
    import nltk

    from cagc.corpus.named_corpora import load_demo
    from cagc.corpus.writers import to_nltk

    def over_tags(tree):
        if tree.height() == 2:
            return tree.label()
        return nltk.Tree(tree.label(), map(over_tags, tree))

    trees = load_demo()[:60]
    productions = [p for tree in trees for p in over_tags(to_nltk(tree)).productions()]
    theirs = nltk.induce_pcfg(nltk.Nonterminal("TOP"), productions).productions()
    assert {
        rule[:2]: rule.probability for rule in treebank_grammar(trees).rules()
    } == pytest.approx({(str(p.lhs()), tuple(map(str, p.rhs()))): p.prob() for p in theirs})


def test_a_deep_tree_needs_no_recursion():
    length = 3000
    brackets = tuple(Bracket(start, length, "A") for start in range(length))
    grammar = treebank_grammar([Sentence(("w",) * length, ("t",) * length, brackets)])
    assert [rule.probability for rule in grammar.rules()] == [1 / length, 1 - 1 / length, 1]
