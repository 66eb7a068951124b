import json

import pytest

import cagc
from cagc.cli.eval import evaluate
from cagc.corpus.readers.options import DETECTED
from cagc.scoring.parseval import score
from cagc.support.errors import CagcError
from tests.corpus.reading_helpers import conllu, read
from tests.running import written

# Its subtrees: (a b c), and (d e) twice over, once "and" is erased.
GOLD = conllu("a/DET/3 b/ADJ/3 c/NOUN/7 ,/PUNCT/7 d/ADP/6 e/NOUN/7 f/VERB/0 and/CCONJ/6")
TREE = "(S (N (X a) (M (X b) (X c)) (X ,)) (X d) (V (X e) (X f)) (X and))"


def test_only_a_crossing_bracket_is_wrong():
    scores = score(read(GOLD, upos=True), read(TREE), "subtrees")
    (tally,) = scores.tallies
    assert [b.label for b in (*tally.correct, *tally.wrong, *tally.unjudged)] == ["N", "V", "M"]
    assert tally.missing == ((4, 6, ""),)
    assert (scores.recall, scores.bracketing_accuracy) == (50, pytest.approx(200 / 3))


def test_the_api_keeps_the_heads_of_what_it_reads(tmp_path):
    gold = cagc.read(written(tmp_path / "gold.conllu", GOLD), upos=True)
    test = cagc.read(written(tmp_path / "test.mrg", TREE))
    assert cagc.score(gold, test, "subtrees")["recall"] == 50
    assert cagc.score(gold, gold, "subtrees")["recall"] == 100


def test_a_test_file_with_heads_gets_an_attachment_score(tmp_path, capsys):
    test = written(tmp_path / "test.conllu", GOLD.replace("\t3\t", "\t7\t", 1))
    gold = written(tmp_path / "gold.conllu", GOLD)
    evaluate.__wrapped__(gold, test, "subtrees", as_json=True, reading=DETECTED)
    figures = json.loads(capsys.readouterr().out)
    assert (figures["attachment"], figures["recall"]) == (87.5, 50)


def test_the_wrong_kind_of_gold_is_refused():
    with pytest.raises(CagcError, match="profile 'subtrees'"):
        score(read(GOLD, upos=True), read(TREE), "geig")
    with pytest.raises(CagcError, match="no heads"):
        score(read(conllu("a/X/_ b/X/_"), upos=True), read("(S (X a) (X b))"), "subtrees")
