import re

import pytest

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.grammar.core import load_core_grammar
from cagc.support.packaged import ROOT
from cagc.support.yaml import load_yaml
from tests.grammar.small_grammars import TOY, write
from tests.in_process import cagc

DEMO = ROOT / "cagc/corpus/demo.mrg"


def grammar(*arguments, status=0):
    """Run `cagc grammar ...`, and return what it wrote if it ended with `status`."""
    done = cagc("grammar", *arguments, status=status)
    return done.stdout + (done.stderr if status else "")


@pytest.fixture
def toy(tmp_path):
    return write(tmp_path, TOY)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs") / "demo"
    cagc(
        "run",
        "configs/demo.yaml",
        "--out",
        folder,
        "--set=training.iterations=2",
        "--set=tagger=false",
    )
    return folder


def test_check_reports_faults_but_exits_0_while_the_grammar_can_be_used(tmp_path):
    path = write(tmp_path, TOY.replace("rules:\n", "rules:\n  - V1 -> V0[+aux, plu=pl]\n"))
    corpus = write(tmp_path, "dogs/NNS bark/VBP loudly/RB\ndogs/NNS bark/VBP\n", "corpus.txt")
    output = grammar("check", path, corpus)
    assert "line 24: V1 -> V0[+aux, plu=pl]  (nothing builds V0[+aux, plu=pl])" in output
    assert "RB  (1 token, such as 'loudly')" in output
    assert "accept 1 (50.0%)" in output
    assert max(map(len, output.splitlines())) <= 80


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.yaml", TOY.replace("N1 -> N0", "N1 -> N9"), "a.yaml:30:11"),
        ("a.yaml", "start: S\ncategories: {S: {}}\nrules: [S -> S S]", "derives no sentence"),
        ("a.lt", "S --> S a\n", "derives no sentence"),
    ],
)
def test_check_exits_2_for_a_grammar_that_cannot_be_used(tmp_path, name, text, cause):
    path = write(tmp_path, text, name)
    assert cause in grammar("check", path, status=2)
    assert cause in grammar("check", path, "--sentence", "a", status=2)


def test_check_explains_each_sentence(toy):
    output = grammar("check", toy, "--sentence", "[b]/NNS bark/VBZ", "--sentence", "AT NN VBZ")
    assert 'N2 "[b]" has plu=pl, but V1 "bark" has plu=sg' in output
    assert "Accepted, with 1 parse" in output
    assert "      N1[plu=sg]\n" in re.sub(" +\n", "\n", output)


def test_the_manuals_example_gives_what_the_manual_shows(tmp_path):
    example = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/grammar.md").read_text("utf-8"), re.S)
    manual = (ROOT / "docs/commands.md").read_text("utf-8")
    shown = re.search(r'--sentence "(.*?)"\n\.\.\.\n(.*?)```', manual, re.S)
    output = grammar("check", write(tmp_path, example[1]), "--sentence", shown[1])
    assert shown[2] in re.sub(" +\n", "\n", output)


def test_the_shipped_grammar_rejects_a_clause_that_does_not_agree():
    sentence = "The/DT dogs/NNS barks/VBZ ./."
    output = grammar("check", "grammars/english.yaml", "--start", "V2", "--sentence", sentence)
    assert '"The dogs" has plu=pl' in output


def test_show_lists_used_and_unused_rules(run):
    output = grammar("show", run, "--top", 3)
    assert re.search(r'\d+\.\d +\d+ +\S+ -> .*\n +"\S', output)
    assert "Core rules never used" in output
    assert max(map(len, output.splitlines())) <= 80


def test_show_needs_a_trained_grammar(toy):
    assert "holds no rule counts" in grammar("show", toy, status=2)


@pytest.mark.filterwarnings("error::cagc.support.errors.CagcWarning")
def test_suggested_rules_paste_into_the_shipped_grammar(run, tmp_path):
    lines = grammar("suggest", run, "--top", 1000)
    original = ROOT / "grammars/english.yaml"
    text = original.read_text("utf-8").replace("\nrules:\n", "\nrules:\n" + lines)
    pasted = load_core_grammar(write(tmp_path, text.replace("../rules/", f"{ROOT}/rules/")))
    assert len(pasted.rules) - len(load_core_grammar(original).rules) == lines.count("\n  - ") > 5


def test_suggested_distituents_are_yaml(tmp_path):
    path = write(tmp_path, grammar("suggest", "--distituents", DEMO))
    assert {"NN IN", "IN DT"} <= set(load_yaml(path).data["distituents"])
    assert "DT NN" not in load_yaml(path).data["distituents"]


def test_samples_are_seeded_and_their_trees_have_the_same_tokens(toy):
    strings = grammar("sample", toy, "--count", 5, "--seed", 3).splitlines()
    trees = grammar("sample", toy, "--count", 5, "--seed", 3, "--trees").splitlines()
    assert [" ".join(re.findall(r" ([A-Z]+)(?=[ )])", tree)) for tree in trees] == strings
    assert len(strings) == 5 and all(tree.count("TOP") == 1 for tree in trees)


def test_samples_can_take_words_from_the_run(run):
    lines = grammar("sample", run, "--words").splitlines()
    words = [
        word
        for sentence in parse_lines(lines, "", ReadOptions("tagged"))
        for word in sentence.words
    ]
    assert len(lines) == 20
    assert sum(word.islower() for word in words) > len(words) / 2


@pytest.mark.parametrize(("to", "name"), [("lt", "toy.lt"), ("nltk", "toy.pcfg")])
def test_an_export_is_the_same_grammar(toy, tmp_path, to, name):
    exported = write(tmp_path, grammar("export", toy, "--to", to), name)
    assert grammar("sample", exported, "--trees") == grammar("sample", toy, "--trees")
