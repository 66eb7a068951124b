import warnings
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cagc.grammar.expansion import expand
from cagc.support.errors import CagcError, CagcWarning
from cagc.support.packaged import ROOT
from tests.grammar.small_grammars import TOY, load

RULE_LINE = TOY.splitlines().index("rules:") + 2


def with_rules(*rules):
    return TOY.replace("rules:\n", "rules:\n" + "".join(f"  - {rule}\n" for rule in rules))


def problems(folder, text):
    with pytest.raises(CagcError) as caught:
        load(folder, text)
    return caught.value.problems


@pytest.mark.parametrize(
    ("rule", "at", "cause"),
    [
        ("N2 N1", "N2", "needs an arrow"),
        ("N2 -> DETT N1", "DETT", "unknown category or tag 'DETT'; did you mean 'DET'?"),
        ("NN -> N1", "NN", "is a tag, and a category is needed"),
        ("N2 -> N1[plur=sg]", "plur", "did you mean 'plu'?"),
        ("N2 -> N1[plu=sg|plr]", "plr", "'plu' has no value 'plr'; did you mean 'pl'?"),
        ("N2 -> N1[+aux]", "aux", "N1 has no feature 'aux'"),
        ("N2 -> N1[+plu]", "+", "its values are sg, pl"),
        ("N2 -> N1[plu=sg, plu=pl]", "plu=pl", "given twice"),
        ("N2 -> N1[plu=sg DET", "[", "not closed"),
        ("N2 -> N1[plu]", "plu", "expected feature=value"),
        ("N2 -> N1 [0.5]", "0.5", "no probability"),
        ("N2 -> N1[plu=[n=sg]]", "[n", "do not nest"),
        ("V1 -> V0[plu=sg vform=fin]", "sg", "put a comma"),
        ("N2 -> DET ] N1", "]", "closes nothing"),
        ("N2 -> DET * N1", "*", "marks the head"),
        ("N2 -> DET* N1*", "N1", "only one daughter"),
        ("N2 -> DET V1", "DET", "mark the head"),
        ("N2 -> DET -> N1", "-> N1", "arrow does not belong"),
        ("N2 DET -> N1", "DET", "expected one category"),
        ("N2 -> 'NN'[plu=sg]", "'NN", "tags have no features"),
        ("N2 -> N2 : N2", "N2", "COLON"),
    ],
)
def test_a_faulty_rule_gives_its_line_column_and_cause(tmp_path, rule, at, cause):
    (problem,) = problems(tmp_path, with_rules(rule))
    assert cause in problem.cause
    assert (problem.line, problem.column) == (RULE_LINE, 5 + rule.index(at))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("start: V2[vform=fin]", "start: V3", "unknown category 'V3'"),
        ("start: V2[vform=fin]", "start: V2\ntags: nowhere.yaml", "no file 'nowhere.yaml'"),
        ("implicit:", "implicite:", "did you mean 'implicit'?"),
        ("[fin, ing]", "[fin, ing, fin]", "given twice"),
        ("[fin, ing]", "[fin, ing, to be]", "cannot name a value"),
        ("V2: {features: [vform]}", "V2: {features: [vform, pul]}", "did you mean 'plu'?"),
        ('{aux: "-"}', "{aux: no}", "no value 'no'"),
        ("DT: DET", "DT: DET N0", "with | between"),
        ("DT: DET", "DT: [DET]", "one line of text"),
        ("[V0, N0, DET]", "[V0, N0, DTE]", "unknown category or tag 'DTE'"),
        ("[V2, V1, N2, N1]", '["N2[plu=?n]"]', "not variables"),
    ],
)
def test_a_faulty_declaration_is_placed(tmp_path, old, new, cause):
    (problem,) = problems(tmp_path, TOY.replace(old, new))
    assert cause in problem.cause
    assert problem.excerpt and problem.column


def test_all_faults_come_at_once_in_file_order(tmp_path):
    text = with_rules("N2 -> DETT N1[plur=sg]", "N2 ->").replace("implicit:", "implicite:")
    text = text.replace("  DT: DET\n", "  NN: DET\n")
    lines = [problem.line for problem in problems(tmp_path, text)]
    assert lines == [18, RULE_LINE, RULE_LINE, RULE_LINE + 1, 33]


@pytest.mark.parametrize(
    ("rule", "names", "head"),
    [
        ("N2 -> N1 DET N0 V1", ["N1", "DET", "N0", "V1"], 2),
        ("N2->N1*[plu=sg]   N0", ["N1", "N0"], 0),
        ("N2 -> V1 [plu='sg']", ["V1"], 0),
        ("N2 -> NN* COMMA HASH COLON LQUOTE RQUOTE", ["NN", ",", "#", ":", "``", "''"], 0),
        ("""N2 -> N2 'N2' "''" '|' '-LRB-'""", ["N2", "N2", "''", "|", "-LRB-"], 0),
    ],
)
def test_daughters_and_heads(tmp_path, rule, names, head):
    read = load(tmp_path, with_rules(rule)).rules[0]
    assert ([daughter.name for daughter in read.daughters], read.head) == (names, head)


def test_words_that_yaml_would_convert_stay_text(tmp_path):
    core = load(
        tmp_path,
        """
        start: NO
        features:
          on: [yes, no, null, 010, +, -]
        categories:
          NO: {features: [on]}
          OFF:
        lexicon:
          010 COMMA: OFF
        rules:
          - NO[on=010] -> OFF
        """,
    )
    grammar = expand(core)
    assert grammar.nonterminals == ("TOP", "NO[on=010]", "OFF")
    assert grammar.terminals == (",", "010")


@pytest.mark.parametrize("rule", ["N2 -> N2 # N1[plu=sg] NN", "N2 -> N2 #", "N2 -> N2 # NN # why"])
def test_a_comment_of_grammar_symbols_is_warned_of(tmp_path, rule):
    with pytest.warns(CagcWarning, match=f"grammar.yaml:{RULE_LINE}:14: .*HASH"):
        load(tmp_path, with_rules(rule))


def test_an_ordinary_comment_is_not(tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert load(tmp_path, with_rules("N2 -> N2 N1   # N1 in apposition")).rules


def test_tags_are_checked_against_the_tagset(tmp_path):
    text = f"""
        tags: {ROOT / "rules/tags.yaml"}
        start: X
        categories: {{X: {{}}}}
        lexicon: {{NN NNSS: X}}
        rules: [X -> X PRP$ . -LRB- 'VBZZ']
        """
    causes = [problem.cause for problem in problems(tmp_path, text)]
    assert causes == [
        "unknown tag 'NNSS'; did you mean 'NNS'?",
        "unknown tag 'VBZZ'; did you mean 'VBZ'?",
    ]


@pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")
@given(st.lists(st.tuples(st.integers(0, len(TOY)), st.text("[]{}|*?=,:#'- \nN", max_size=2))))
def test_a_mutated_grammar_raises_only_our_error(tmp_path_factory, edits):
    text = TOY
    for position, inserted in edits[:3]:
        text = text[:position] + inserted + text[position + 1 :]
    with suppress(CagcError):
        grammar = expand(load(tmp_path_factory.mktemp("mutated"), text))
        assert grammar.parent_totals(grammar.probabilities) == pytest.approx(1)


def test_a_comma_between_the_tags_of_an_entry_is_not_taken_into_a_tag(tmp_path):
    (problem,) = problems(tmp_path, TOY.replace("lexicon:\n", "lexicon:\n  WDT, PDT: DET\n"))
    assert "only spaces between tags" in problem.cause
