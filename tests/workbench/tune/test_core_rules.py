"""Proposed core rules must load, and must make a trained grammar give the trees' phrases."""

from dataclasses import replace

import pytest

from cagc.corpus.readers.read import parse_lines
from cagc.corpus.sentence import Annotation
from cagc.grammar.core import load_core_grammar
from cagc.grammar.expansion import ExpansionOptions, expand
from cagc.model.grammar_model import GrammarModel
from cagc.parsing.options import ParseOptions
from cagc.workbench.tune.core_rules import propose_core_rules
from cagc.workbench.tune.label_edits import replaced_labels
from tests.running import written

GRAMMAR = """\
start: TOP
features: {num: [sg, pl], pform: [of, to]}
categories:
  TOP: {}
  V2: {}
  V1: {}
  V0: {}
  N2: {features: [num]}
  N1: {features: [num]}
  N0: {features: [num]}
  P2: {features: [pform]}
  P0: {features: [pform]}
  D0: {}
lexicon:
  NN: N0[num=sg]
  NNS: N0[num=pl]
  OF: P0[pform=of]
  TO: P0[pform=to]
  DT: D0
  VB: V0
rules:
  - TOP -> V2
  - V2 -> N2 V1
  - V1 -> V0 | V1 N2 | V1 P2
  - N2 -> N1
  - N1 -> N0 | D0 N1
  - P2[pform=?p] -> P0[pform=?p] N1*   # flat
labels: {V2: S, N2: NP, P2: PP}
"""
FLAT = "(S (NP (DT the) (NNS owls)) (VB fly) (PP (TO to) (NNS barns)))"
NESTED = "(S (NP (DT the) (NNS owls)) (VB fly) (PP (TO to) (NP (NNS barns))))"


def trees(*lines, times=3):
    return list(parse_lines(lines * times, "auto"))


@pytest.fixture
def propose(tmp_path):
    """Return the proposal for some trees, and the model of the file that it writes."""

    def run(some, *renamed):
        core = load_core_grammar(written(tmp_path / "old.yaml", GRAMMAR))
        found = propose_core_rules(core, ExpansionOptions(), some, *renamed)
        text = found.draft.written(GRAMMAR, {one.text: one.example for one in found.reports})
        new = load_core_grammar(written(tmp_path / "new.yaml", text))
        return found, GrammarModel.from_core(new, expand(new))

    return run


def parsed(model, tree):
    parser = model.parser(ParseOptions(trees="treebank"), None)
    return parser.parse([tree.with_brackets(())])[0].tree


def test_a_rule_gets_the_usual_head_and_passes_up_the_other_daughters_features(propose):
    found, _ = propose(trees(FLAT, NESTED))
    assert found.reports == [("P2[pform=?pform] -> P0[pform=?pform] N2*", 3, "to barns")]
    assert (found.phrases, found.unbuilt_before, found.unbuilt_after) == (27, 3, 0)


@pytest.mark.parametrize(("heads", "head"), [("310", "N2* N2"), ("230", "N2 N2"), ("___", "N2 N2")])
def test_the_texts_heads_choose_the_head_daughter(propose, heads, head):
    (tree,) = trees("(S (NP (NP (NNS owls)) (NP (NNS barns))) (VB fly))", times=1)
    annotation = Annotation.of_tags(tree.tags)._replace(heads=tuple(heads))
    found, _ = propose([replace(tree, annotation=annotation)] * 3)
    assert [one.text.split(" -> ")[1] for one in found.reports] == [head]


def test_a_renamed_label_needs_no_rule(propose):
    some = trees(FLAT.replace("NP", "GN").replace("PP", "GP"))
    found, model = propose(some, {"NP": "GN", "PP": "GP"})
    assert found.reports == [
        ("labels: GN in place of NP", 3, "the owls"),
        ("labels: GP in place of PP", 6, "to barns"),  # and so the clause round it
    ]
    assert (found.unbuilt_before, found.unbuilt_after) == (9, 0)
    assert parsed(model, some[0]).brackets == some[0].brackets


@pytest.mark.parametrize(("kept", "renamed"), [(1, {"PP": "GP"}), (2, {})])
def test_a_label_counts_as_replaced_only_if_it_is_hardly_used(kept, renamed):
    wanted = trees(FLAT.replace("PP", "GP"), times=4) + trees(FLAT, times=kept)
    assert replaced_labels(trees(FLAT, times=4 + kept), wanted, {"S", "NP", "PP"}) == renamed


def test_nothing_is_proposed_for_phrases_that_are_built_or_rare(propose):
    found, _ = propose(trees(FLAT) + trees(NESTED, times=2))
    assert (found.reports, found.unbuilt_after) == ([], 2)


@pytest.mark.parametrize("label", ["VP", "N2", "VB", "COMMA", "v|p"])
def test_a_new_label_gets_a_category_whatever_its_name(propose, label):
    some = trees(f"(S (NP (NNS owls)) ({label} (VB hoot)) (DT all))")
    found, model = propose(some)
    assert found.unbuilt_after == 0
    assert parsed(model, some[0]).brackets == some[0].brackets


def test_one_rule_serves_phrases_of_several_shapes(propose):
    tails = ["", "(NP (NNS mice))", "(PP (TO to) (NNS barns))", "(NP (NN hay)) (NP (NN hay))"]
    found, _ = propose(trees(*(f"(S (VB fetch) {tail})" for tail in tails)))
    assert [(one.text, one.phrases) for one in found.reports] == [("V2 -> V1", 12)]


def test_no_rule_makes_a_unary_cycle(propose):
    some = trees("(S (NP (NP (NNS owls)) (PP (OF of) (NN prey))) (VB hoot))")
    found, model = propose(some)
    assert [one.text for one in found.reports] in (["N2 -> N2 P2"], ["N1 -> N2 P2"])
    assert parsed(model, some[0]).brackets == some[0].brackets


def test_a_category_that_no_sentence_could_use_is_not_added(propose):
    rare = ["(DT all)", "(DT all) (DT all) (TO to) (DT all)", "(OF of) (TO to) (OF of) (OF of)"]
    found, model = propose(trees(*(f"(S (X (VB go)) {tail})" for tail in rare), times=1))
    assert not found.reports and "X" not in model.labels.values()


def test_the_expansion_stays_within_its_limit(propose, tmp_path, monkeypatch):
    size = len(expand(load_core_grammar(written(tmp_path / "g.yaml", GRAMMAR))))
    monkeypatch.setenv("CAGC_MAX_GRAMMAR_RULES", str(size + 3))  # the best rule makes 4
    _, model = propose(trees(NESTED))
    assert len(model.grammar) <= size + 3
