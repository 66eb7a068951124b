"""Gold trees in other tagsets or with other roots, and test trees that lack erased tokens."""

import json

import pytest
from nltk import Tree

import cagc
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.scoring.parseval import score
from cagc.support.errors import CagcError, CagcWarning
from tests.running import written

pytestmark = pytest.mark.filterwarnings("error")

# The test tree differs only in where its marks attach.
GOLD = "(S (sn (da La) (nc barca)) ({0} ,) (gv (vm toca) (sn (da la) (nc roca))) ({1} {2}))"
TEST = "(S (sn (da La) (nc barca) ({0} ,)) (gv (vm toca) (sn (da la) (nc roca) ({1} {2}))))"
PENN = "(S (NP (DT The) (NN cart)) (VP (VBD lost) (NP (CD 2) (NNS wheels))) (. .))"


@pytest.fixture
def f1(run_eval, write):
    def f1(gold, test, *options, times=1):
        files = write("gold", *[gold] * times), write("test", *[test] * times)
        return json.loads(run_eval(*files, "--json", *options))["f1"]

    return f1


@pytest.mark.parametrize("profile", ["geig", "unlabelled", "evalb"])
@pytest.mark.parametrize(
    "marks", [("Fc", "Fpt", "-Fpt-"), ("$,", "$.", "."), ("PU", "PU", "。"), (",", "SENT", "?!")]
)
def test_punctuation_is_known_by_its_words(f1, profile, marks):
    gold, test = GOLD.format(*marks), TEST.format(*marks)
    with pytest.warns(CagcWarning, match="erases these tags") as said:
        assert f1(gold, test, "--profile", profile) == 100
        assert cagc.score([Tree.fromstring(gold)], [Tree.fromstring(test)], profile)["f1"] == 100
        assert f1(gold, TEST.format("x", "y", marks[2]), "--profile", profile) == 100
    assert marks[1] in str(said[0].message).split()


def test_marks_that_penns_profiles_keep_are_kept(f1):
    gold = "(S (NP (NN salt) (HYPH -) (NN water)) (SYM /) (NFP ...))"
    test = "(S (NP (NN salt) (HYPH -) (NN water) (SYM /)) (NFP ...))"
    assert f1(gold, test) == 50


def test_punctuation_that_cannot_be_known_is_said_to_be_scored(f1):
    with pytest.warns(CagcWarning, match="gold: .* not known.* 2 marks are scored as words"):
        assert f1(GOLD.format("da", "nc", "."), TEST.format("da", "nc", ".")) == 25


def test_a_parameter_file_decides_but_is_told_what_it_leaves(f1, write):
    marks, parameters = ("Fc", "Fp", "."), write("p", "DELETE_LABEL Fc")
    with pytest.warns(CagcWarning, match="so they are scored: Fp$"):
        assert f1(GOLD.format(*marks), TEST.format(*marks), "--param", parameters) == 50


@pytest.mark.parametrize("root", ["S1", "VROOT"])
def test_other_roots_are_treated_as_root_is(f1, root):
    with pytest.warns(CagcWarning, match=f"the root {root} is not counted"):
        assert f1(f"(TOP {PENN})", f"({root} {PENN})", "--profile", "evalb") == 100
    trees = [[Tree.fromstring(f"({label} {PENN})")] for label in ("TOP", root)]
    assert cagc.score(*trees, "evalb")["f1"] == 100


def test_a_phrase_called_s1_is_no_root(f1):
    phrase = PENN.replace("(S ", "(S1 ")
    assert f1(phrase, f"(TOP {phrase})", "--profile", "evalb") == 100


@pytest.mark.parametrize("gold_root, times", [("TOP", 1), ("START", 5)])
def test_an_unknown_root_is_named(f1, write, gold_root, times):
    trees = f"({gold_root} {PENN})", f"(START {PENN})"
    with pytest.warns(CagcWarning, match="put DELETE_LABEL START in a parameter file"):
        f1(*trees, "--profile", "evalb", times=times)
    assert f1(*trees, "--param", write("p", "DELETE_LABEL TOP", "DELETE_LABEL START")) == 100


@pytest.mark.parametrize("profile", ["geig", "unlabelled"])
@pytest.mark.parametrize("before, after", [("", ""), ("(T ')", ""), ("", "(T .)")])
def test_a_test_tree_may_lack_what_is_erased(f1, profile, before, after):
    gold = "(S (`` ') (NP (NN ') (NNS marks)) (, ,) (VP (VBP slip) (RP by)) (. .))"
    assert f1(gold, f"(N {before} (N (T ') (T marks)) (N (T slip) (T by)) {after})") == 100
    wrong = f"(N {before} (T ') (N (T marks) (T slip)) (T by) {after})"
    assert f1(gold, wrong, "--profile", profile) == {"geig": 40, "unlabelled": 0}[profile]


@pytest.mark.parametrize(
    "profile, lost, difference",
    [("compatible", "(. .)", "6 is missing here and '.'"), ("geig", "(CD 2)", "4 is 'wheels'")],
)
def test_a_test_tree_may_lack_nothing_else(f1, profile, lost, difference):
    with pytest.raises(CagcError, match=f"token {difference}"):
        f1(PENN, PENN.replace(lost, ""), "--profile", profile)


def test_induced_brackets_need_no_labels_or_tags(f1, write):
    induced, spans = (
        "( ( The cart ) ( lost ( 2 wheels ) ) . )",
        write("p", "LABELED 0", "DELETE_LABEL ."),
    )
    assert f1(PENN, induced, "--profile", "unlabelled") == 100
    assert f1(PENN, induced, "--param", spans) == 100


def run(folder, **corpus):
    config = {
        "corpus": corpus,
        "brackets": "given",
        "grammar": {"kind": "treebank"},
        "training": {"iterations": 0},
        "report": {"profiles": ["unlabelled"], "count_parses": False},
    }
    return cagc.run(written(folder / "c.yaml", json.dumps(config)), out=folder / "run")


@pytest.mark.parametrize("mapped", [{}, {"map_tags": "map.yaml"}])
def test_a_run_erases_the_treebanks_own_punctuation(tmp_path, mapped):
    written(tmp_path / "t.mrg", (GOLD.format("Fc", "Fp", ".") + "\n") * 4)
    written(
        tmp_path / "map.yaml", "tags: DT NN VB .\naliases: {da: DT, nc: NN, vm: VB, Fc: ., Fp: .}"
    )
    with pytest.warns(CagcWarning, match="going by their words: Fc Fp$"):
        metrics = run(tmp_path, path="t.mrg", **mapped)
    # Of three spans on each side, right-branching has "toca la roca" and "la roca".
    baseline = metrics["baselines"]["right-branching"]["scores"]["unlabelled"]
    assert baseline["f1"] == pytest.approx(200 / 3)
    assert {"Fc", "Fp"} < set(metrics["punctuation"])


@pytest.mark.parametrize("bare", ["(TOP (UH Oh))", "(TOP (UH Oh) (UH dear) (UH me) (. .))"])
def test_trees_with_no_phrase_are_trees(tmp_path, bare):
    written(tmp_path / "t.mrg", f"{PENN}\n" * 7 + bare)
    assert run(tmp_path, path="t.mrg")["scored_against"] == "treebank"


def test_tagged_text_among_trees_is_not_taken_for_flat_trees(tmp_path):
    written(tmp_path / "t" / "a.mrg", f"{PENN}\n" * 7)
    written(tmp_path / "t" / "b.txt", "The/DT cart/NN rolled/VBD ./.")
    with pytest.warns(CagcWarning, match="b.txt: holds no trees: 1 of 2"):
        assert run(tmp_path, path="t")["scored_against"] == ""


@pytest.mark.parametrize(
    "induced", ["((The old) (boat sank))", "((the old) (boat sank))", "((DT JJ) (NN VBD))"]
)
def test_induced_trees_may_be_over_lower_case_or_tags(induced):
    gold = "(S (NP (DT The) (JJ old)) (NN boat) (VBD sank) (. .))"
    trees = [
        list(parse_lines([gold], "gold")),
        list(parse_lines([induced], "test", ReadOptions("brackets"))),
    ]
    figures = score(*trees, "unlabelled").as_dict()
    assert (figures["recall"], figures["precision"]) == (100, 50)


def test_subtrees_knows_the_punctuation_of_trees_without_universal_tags():
    gold = "(S (NP (NNS Owls)) (VP (VBP hunt) (NNS mice)) (. .))"
    test = "(S (NNS Owls) (X (VBP hunt) (NNS mice) (. .)))"
    trees = [list(parse_lines([tree], "trees")) for tree in (gold, test)]
    assert score(*trees, "subtrees").recall == 100
