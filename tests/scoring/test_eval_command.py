import json

import pytest

from cagc.scoring.parseval import PROFILES
from cagc.support.errors import CagcError, CagcWarning

GOLD = "(S (NP (DT the) (NN cat)) (VP (VBD slept)))"
TEST = "(S (DT the) (VP (NN cat) (VBD slept)))"
FAILED = "(TOP (NOPARSE (DT the) (NN cat) (VBD slept)))"


@pytest.fixture
def figures(run_eval, write):
    def figures(gold, test, *options):
        return json.loads(run_eval(write("gold", *gold), write("test", *test), "--json", *options))

    return figures


@pytest.mark.parametrize("profile", [name for name in PROFILES if name != "subtrees"])
def test_json_has_the_promised_keys(figures, profile):
    result = figures([GOLD] * 2, [GOLD, FAILED], "--profile", profile, "--by-label")
    assert {"recall", "precision", "f1", "crossings", "sentences"} <= result.keys()
    assert ("sentence_f1" in result) == (profile == "unlabelled")
    assert result["coverage"] == 50
    assert (result["parsed_sentences"]["recall"], result["all_sentences"]["recall"]) == (100, 50)
    assert result["recall"] == result[f"{result['scope']}_sentences"]["recall"]
    assert result["labels"][0]["label"] == "NP"


@pytest.mark.parametrize("profile", PROFILES)
def test_the_table_shows_coverage_and_both_scopes_in_80_columns(run_eval, write, profile):
    gold = write("gold", *[GOLD.replace("NP", "[bold]N\x1b")] * 2)
    output = run_eval(gold, write("test", TEST, FAILED), "--profile", profile, "--by-label")
    assert "1 of 2 sentences parsed (50.00%)" in output
    assert "All sentences" in output and "Parsed only" in output
    assert "[bold]N\\x1b" in output
    assert max(map(len, output.splitlines())) <= 80


def test_a_parameter_file_selects_evalb_and_sets_the_cutoff(figures, write):
    result = figures(
        [GOLD, "(S (NN a))"], [TEST, "(S (NN a))"], "--param", write("p", "CUTOFF_LEN 2")
    )
    assert (result["profile"], result["recall"]) == ("evalb", 50)
    assert (result["cutoff"]["length"], result["cutoff"]["recall"]) == (2, 100)


@pytest.mark.parametrize(
    "gold, test, skipped",
    [
        (["A", "B", "C"], ["A", "", "C"], 1),
        (["A", "B", "C"], ["", "B", "", "", ""], 2),
        (["A", "B", "C"], ["A", "(())", "C", ""], 1),
        (["A", "B", "C"], ["", "A", "", "B", "C", ""], 0),
        (["A", "", "B", "", "C"], ["A", "B", "C"], 0),
        (["A", "", "B", "", "C"], ["A", "", "", "", "C"], 1),
        (["A", "", "B", "", "C"], ["A", "", "C"], 1),
        (["A", "B", "", "C"], ["A", "B", ""], 1),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_blank_line_is_a_skipped_sentence_only_where_one_is_missing(figures, gold, test, skipped):
    trees = ([f"(S (NN {x}))" if x.isalpha() else x for x in lines] for lines in (gold, test))
    result = figures(*trees, "--profile", "evalb")
    assert (result["sentences"], result["skipped_sentences"], result["f1"]) == (3, skipped, 100)


@pytest.mark.parametrize("gold_root, test_root", [("", "TOP"), ("TOP", "ROOT"), ("", "ROOT")])
def test_roots_that_differ_do_not_count(figures, gold_root, test_root):
    gold = f"({gold_root} {GOLD})".replace(" (VP", "\n    (VP")
    with pytest.warns(CagcWarning, match="is not counted"):
        result = figures([gold], [f"({test_root} {TEST})"], "--profile", "evalb")
    assert (result["matched_brackets"], result["gold_brackets"], result["test_brackets"]) == (
        1,
        3,
        2,
    )


def test_a_shared_root_counts_unless_the_parameters_delete_it(figures):
    with pytest.warns(CagcWarning, match="gold:1: the root ROOT counts as a matched bracket"):
        result = figures([f"(ROOT {GOLD})"], [f"(ROOT {TEST})"], "--profile", "evalb")
    assert (result["matched_brackets"], result["gold_brackets"]) == (2, 4)


def test_debug_lists_tokens_and_brackets(run_eval, write):
    files = write("gold", "(S-1 (NP (NN a)) (. .))"), write("test", "(TOP (S (VB a)))")
    parameters = write("p", "DEBUG 1", "DELETE_LABEL .", "DELETE_LABEL TOP")
    assert run_eval(*files, "--param", parameters, "--layout", "evalb").splitlines()[3:11] == [
        "   1    2    0   50.00 100.00     1      2    1      0      1     0     0.00",
        "-<1>---(wn1=  1, bn1=  2)-           -<2>---(wn2=  1, bn2=  2)-",
        "  0 : 0 : NN      a                       0 : 0 : VB      a               ",
        "",
        "  0 : 1 :   0    1  S             0 : 5 :   0    1  TOP   ",
        "  1 : 0 :   0    1  NP            1 : 1 :   0    1  S     ",
        "",
        "========",
    ]


def test_evalb_layout_with_nothing_parsed(run_eval, write):
    output = run_eval(write("gold", GOLD), write("test", "(())"), "--layout", "evalb")
    assert "\n      0     0     0.00\n=== Summary" in output
    assert "Bracketing FMeasure       =   0.00" in output


@pytest.mark.parametrize(
    "options",
    [
        ["--profile", "geig", "--layout", "evalb"],
        ["--profile", "unlabelled", "--param", "p"],
        ["--layout", "evalb", "--json"],
    ],
)
def test_options_that_contradict_each_other(run_eval, options):
    with pytest.raises(CagcError, match="--layout evalb"):
        run_eval("gold", "test", *options)


@pytest.mark.filterwarnings("ignore:.*holds no sentences")
def test_inputs_that_cannot_be_scored(run_eval, write):
    with pytest.raises(CagcError, match="only one of GOLD and TEST"):
        run_eval("-", "-")
    with pytest.raises(CagcError, match="gold: has no sentences"):
        run_eval(write("gold"), write("test", TEST))
    with pytest.raises(CagcError, match="test: has no sentences"):
        run_eval(write("gold", GOLD), write("test"), "--profile", "evalb")


def test_a_file_without_phrases_gives_a_warning(figures):
    with pytest.warns(CagcWarning, match="test: has no phrases"):
        assert figures([GOLD], ["the/DT cat/NN slept/VBD"])["recall"] == 50
