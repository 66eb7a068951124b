"""Figures computed by other people's programs."""

import pytest

from cagc.corpus.readers.read import read_sentences
from cagc.corpus.sentence import Bracket
from cagc.corpus.split_and_filter import report_protocol
from cagc.scoring.parseval import score
from cagc.support.errors import CagcWarning


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "reference" / "evalb"


@pytest.fixture(scope="module")
def gold(folder):
    return list(read_sentences([folder / "wsj.gold"]))


@pytest.fixture(scope="module")
def parsed(folder):
    return list(read_sentences([folder / "wsj.parsed"]))


def right_branching(sentences):
    return [s.with_brackets(Bracket(i, len(s)) for i in range(len(s) - 1)) for s in sentences]


def geig_figures(scores):
    return round(scores.recall, 2), round(scores.precision, 2), round(scores.crossings, 3)


def test_evalb_on_normalised_trees(gold, parsed):
    scores = score(gold, parsed, "evalb")
    figures = [round(figure, 2) for figure in scores.figures().values()]
    assert figures == [72.82, 75.76, 74.26, 2.58, 14.62, 39.47, 64.11, 100.0]


def test_geig(gold, parsed):
    assert geig_figures(score(gold, parsed, "geig")) == (74.86, 78.22, 2.148)


def test_geig_on_right_branching_trees_under_the_protocol(gold):
    protocol = report_protocol(gold)
    scores = score(protocol, right_branching(protocol), "geig")
    assert scores.sentences == 320
    assert geig_figures(scores) == (58.52, 45.10, 5.406)


def test_unlabelled(gold, parsed):
    assert round(score(gold, parsed, "unlabelled").sentence_f1, 2) == 76.94
    assert round(score(gold, right_branching(gold), "unlabelled").sentence_f1, 2) == 39.41


@pytest.mark.parametrize("from_file", [False, True])
def test_evalb_layout_on_the_journal(run_eval, folder, from_file):
    options = ["--param", folder / "COLLINS.prm"] if from_file else []
    output = run_eval(folder / "wsj.gold", folder / "wsj.parsed", "--layout", "evalb", *options)
    assert output == (folder / "wsj.rsl").read_text()


def test_evalb_layout_with_error_and_skipped_sentences(run_eval, folder):
    files = [folder / "sample.gld", folder / "sample.tst", "--param", folder / "sample.prm"]
    with pytest.warns(CagcWarning) as warnings:
        assert run_eval(*files, "--layout", "evalb") == (folder / "sample.rsl").read_text()
    assert len(warnings) == 5
    assert "sample.tst:12: sentence 12 is left out: Words unmatch (is|was)" in str(
        warnings[0].message
    )


def test_gold_with_unlabelled_roots_scores_as_gold_with_top(run_eval, folder, write):
    lines = (folder / "wsj.gold").read_text().replace("(TOP ", "( ").splitlines()
    with pytest.warns(CagcWarning, match="unlabelled root is not counted"):
        output = run_eval(write("gold", *lines), folder / "wsj.parsed", "--layout", "evalb")
    assert output == (folder / "wsj.rsl").read_text()
