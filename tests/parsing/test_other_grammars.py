"""Grammars over words, with an unintended start symbol, or with trees that look alike."""

import math
from dataclasses import replace

import nltk
import pytest

import cagc
from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import format_tree, from_nltk
from cagc.model.loading import load_model
from cagc.parsing.baselines import binarised
from cagc.parsing.decoder import Details
from cagc.parsing.labelling import Labeller
from cagc.parsing.options import ParseOptions
from cagc.support.errors import CagcWarning
from tests.running import written

GOLD = "(S (NP (DT a) (NN gull)) (VP (VBD took) (NP (NNS chips))) (. .))"


def parsed(folder, grammar, tokens, **options):
    model = cagc.build(written(folder / "g.cfg", grammar))
    return cagc.Parser(model, **options).parse_one(tokens)[0].pformat(margin=999)


@pytest.mark.parametrize("decode", ["viterbi", "consensus"])
@pytest.mark.parametrize("given", [GOLD, GOLD.replace("VBD", "VBN")])
def test_a_grammar_over_words_gives_each_word_one_tag(tmp_path, decode, given):
    grammar = nltk.induce_pcfg(nltk.Nonterminal("S"), nltk.Tree.fromstring(GOLD).productions())
    tree = nltk.Tree.fromstring(given)
    assert parsed(tmp_path, str(grammar), tree.pos(), decode=decode) == GOLD
    assert parsed(tmp_path, str(grammar), tree.leaves(), decode=decode) == GOLD


def test_a_word_with_no_tag_in_the_grammar_keeps_its_own(tmp_path):
    grammar = "S -> NP VP\nNP -> 'a' NN | 'chips'\nNN -> 'gull'\nVP -> 'took' NP"
    tokens = nltk.Tree.fromstring(GOLD).pos()
    assert parsed(tmp_path, grammar, tokens) == GOLD


@pytest.mark.parametrize(
    "name, text, advice, mended",
    [
        ("g.cfg", "D -> 'x'\nE -> D '*' D\n", "add the line: %start E", "{}%start E"),
        ("g.lt", "D --> x\nE --> D * D\n", "put a rule for it first", "E --> D\n{}"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_an_unintended_start_symbol_is_named(tmp_path, name, text, advice, mended):
    sentence = Sentence(("x", "*", "x"), ("",) * 3)
    with pytest.warns(CagcWarning, match=f":1: the start symbol is 'D'.* from 'E', {advice}"):
        parser = load_model(written(tmp_path / name, text)).parser()
    assert parser.why_no_parse(sentence).startswith("the start symbol is 'D', which leads to no")
    parser = load_model(written(tmp_path / name, mended.format(text))).parser()
    assert parser.count([sentence]) == [1]


def listed(model, best, length):
    parser = model.parser(ParseOptions(trees="treebank"), Details(best=best))
    (parse,) = parser.parse([Sentence(("w",) * length, ("a",) * length)])
    return {format_tree(tree): math.exp(log) for tree, log in parse.alternatives}, parse


@pytest.mark.parametrize("best", [2, 50])
def test_the_best_trees_differ_though_hidden_symbols_make_derivations_alike(tmp_path, best):
    grammar = "S -> H [0.999] | X 'a' [0.001]\nH -> H H [0.5] | 'a' [0.5]\nX -> 'a' 'a' 'a' [1]"
    model = load_model(written(tmp_path / "g.pcfg", grammar))
    trees, parse = listed(replace(model, labels={"S": "S", "X": "X"}), best, 4)
    assert len(parse.alternatives) == 2
    assert trees == pytest.approx(
        {
            "(TOP (S (a w) (a w) (a w) (a w)))": 0.999 * 0.5**7,
            "(TOP (S (X (a w) (a w) (a w)) (a w)))": 0.001,
        }
    )


def test_the_best_trees_differ_after_relabelling(tmp_path):
    flat = from_nltk(nltk.Tree.fromstring("(NP (a w) (a w) (a w) (a w))"))
    model = load_model(written(tmp_path / "g.cfg", "S -> S S | 'a'"))
    trees, parse = listed(replace(model, labeller=Labeller.estimate([binarised(flat, ())])), 5, 4)
    assert 0 < len(trees) == len(parse.alternatives) < 5
