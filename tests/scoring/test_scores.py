import json
from dataclasses import replace

import pytest

from cagc.corpus.sentence import Sentence
from cagc.scoring.evalb_parameters import COLLINS
from cagc.scoring.parseval import PROFILES, score
from cagc.support.errors import CagcError
from tests.scoring.trees import bracketed

GOLD = bracketed(4, (0, 4, "S"), (0, 2, "A"), (2, 4, "B"))
CROSSED = bracketed(4, (0, 4, "S"), (1, 4, "A"), (2, 4, "B"))
EMPTY = Sentence((), ())


@pytest.mark.parametrize("failure", [GOLD.unparsed(), EMPTY])
def test_a_failed_parse_costs_coverage_or_recall_and_never_lowers_crossings(failure):
    scores = score([GOLD, GOLD], [CROSSED, failure], "geig")
    assert (scores.sentences, scores.parsed, scores.coverage) == (2, 1, 50)
    assert (scores.recall, scores.over("all").recall) == pytest.approx((200 / 3, 100 / 3))
    assert scores.over("all").precision == scores.precision
    assert scores.over("all").crossings == scores.crossings == 1


def test_a_failed_parse_earns_no_sentence_f1_even_where_gold_has_no_brackets():
    short = bracketed(2)
    scores = score([short, short], [short, short.unparsed()], "unlabelled")
    assert (scores.sentence_f1, scores.over("parsed").sentence_f1) == (50, 100)


def test_a_failed_parse_is_not_a_sentence_without_crossings():
    scores = score([GOLD, GOLD], [CROSSED, GOLD.unparsed()], "compatible")
    assert scores.sentence_accuracy == scores.over("all").sentence_accuracy == 0


def test_evalb_takes_noparse_for_one_wrong_bracket():
    scores = score([GOLD, GOLD], [GOLD, GOLD.unparsed()], "evalb")
    assert (scores.recall, scores.precision, scores.coverage) == (50, 75, 50)
    assert scores.over("parsed").f1 == 100


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize(
    "gold, test",
    [([], []), ([EMPTY], [EMPTY]), ([bracketed(1)], [bracketed(1)]), ([GOLD], [GOLD.unparsed()])],
)
def test_nothing_to_count_gives_zeros(profile, gold, test):
    result = json.loads(json.dumps(score(gold, test, profile).as_dict(), allow_nan=False))
    assert [result[name] for name in ("recall", "precision", "f1", "crossings")] == [0] * 4
    assert result["sentences"] == len(gold)


@pytest.mark.parametrize("profile", PROFILES)
def test_a_subset_scores_as_those_sentences_alone(profile):
    gold, test = [GOLD] * 3, [GOLD, CROSSED, GOLD.unparsed()]
    assert score(gold, test, profile).subset([1, 2]) == score(gold[1:], test[1:], profile)


@pytest.mark.parametrize("profile", ["geig", "unlabelled", "compatible"])
@pytest.mark.parametrize(
    "test, message",
    [
        (
            [GOLD, replace(GOLD, words=("w0", "w1", "x", "y"), path="t", line=7)],
            "t:7: sentence 2 differs from its gold tree (g:3): token 3 is 'x' here and 'w2' there",
        ),
        ([bracketed(3), bracketed(2)], "sentence 1 differs from its gold tree: token 4 is missing"),
        ([GOLD], "g:3: sentence 2 has no test tree: there are 2 gold and 1 test sentences"),
        ([GOLD] * 3, "sentence 3 has no gold tree"),
    ],
)
def test_the_first_mismatch_is_named(profile, test, message):
    with pytest.raises(CagcError) as error:
        score([GOLD, replace(GOLD, path="g", line=3)], test, profile)
    assert str(error.value).startswith(message)


@pytest.mark.parametrize("profile", PROFILES)
def test_an_escaped_parenthesis_is_the_same_word(profile):
    gold = replace(GOLD, words=("a", "b(s)", "c", "d"))
    test = replace(GOLD, words=("a", "b-LRB-s-RRB-", "c", "d"))
    assert score([gold], [test], profile).f1 == 100


def test_a_wrong_profile_is_refused():
    with pytest.raises(CagcError, match="did you mean 'unlabelled'"):
        score([], [], "unlabeled")
    with pytest.raises(CagcError, match="is for the evalb profile"):
        score([], [], "geig", COLLINS)
