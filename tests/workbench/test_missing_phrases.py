"""The phrases that a grammar cannot build, on a grammar small enough to check by eye."""

import pytest

from cagc.corpus.readers.options import DETECTED
from cagc.grammar.core import load_core_grammar
from cagc.grammar.expansion import expand
from cagc.model.grammar_model import GrammarModel
from cagc.text.read_input import read_input
from cagc.workbench.missing_phrases import MissingPhrase, missing_phrases

GRAMMAR = """\
start: V2
features: {plu: [sg, pl]}
categories: {V2: {}, V1: {}, N2: {features: [plu]}, N1: {features: [plu]}, P2: {}}
lexicon:
  NN: N1[plu=sg]
  NNS: N1[plu=pl]
  VB: V1
rules:
  - V2 -> N2[plu=pl] V1
  - V1 -> V1 N2 | V1 P2
  - N2 -> N1 | 'DT' N1
  - N1 -> 'JJ' N1
  - P2 -> 'IN'* N2
labels: {V2: S, N2: NP, P2: PP}
fragment: FRAG
"""


@pytest.fixture
def missing(tmp_path):
    def find(trees, grammar=GRAMMAR):
        (tmp_path / "g.yaml").write_text(grammar)
        (tmp_path / "t.mrg").write_text(trees)
        core = load_core_grammar(tmp_path / "g.yaml")
        model = GrammarModel.from_core(core, expand(core))
        return missing_phrases(model, list(read_input([tmp_path / "t.mrg"], DETECTED)))

    return find


def test_hidden_symbols_features_punctuation_and_fragments_make_nothing_missing(missing):
    trees = """
    (S (NP (DT the) (JJ old) (JJ red) (NN hen)) (VB peck) (PP (IN at) (NP (NNS seeds))) (. .))
    (FRAG (NP (NN hen)) (NP (NN fox)))"""
    assert missing(trees) == []


def test_missing_phrases_come_commonest_first_with_the_shortest_example(missing):
    trees = """
    (S (NP (NNS hens)) (VP (VB lay)))
    (S (NP (NP (DT the) (NNS hens)) (PP (IN in) (NP (NNS sheds)))) (VB lay))
    (S (NP (NP (NNS owls)) (PP (IN in) (NP (NNS barns)))) (VB hoot))"""
    assert missing(trees) == [
        MissingPhrase("NP", ("NP", "PP"), 2, "owls in barns"),
        MissingPhrase("VP", ("VB",), 1, "lay"),
        MissingPhrase("S", ("NP", "VP"), 1, "hens lay"),
    ]


def test_a_phrase_that_needs_a_labelled_node_inside_it_is_missing(missing):
    trees = "(S (NP (NNS owls)) (VB nest) (PP (IN in) (NNS barns)))"
    assert missing(trees) == [MissingPhrase("PP", ("IN", "NNS"), 1, "in barns")]


def test_a_grammar_with_no_labels_and_no_trees_give_nothing(missing):
    unlabelled = GRAMMAR.replace("labels: {V2: S, N2: NP, P2: PP}\n", "")
    assert missing("(S (VP (VB go)))", unlabelled) == []
    assert missing("(FRAG (VB go))") == []
