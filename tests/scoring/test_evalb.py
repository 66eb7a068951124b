from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given

from cagc.scoring.evalb_parameters import COLLINS, EvalbParameters, read_parameters
from cagc.scoring.parseval import score
from cagc.scoring.tally import Status
from cagc.support.errors import CagcError, CagcWarning
from tests.scoring.trees import bracketed, cross, tree, tree_pairs


def tally(gold, test, **changes):
    pair = [tree(gold, verbatim=True)], [tree(test, verbatim=True)]
    return score(*pair, "evalb", replace(COLLINS, **changes)).tallies[0]


@given(pair=tree_pairs())
def test_counts_equal_those_of_a_naive_scorer(pair):
    gold, test = (s.keeping([tag != "," for tag in s.tags]).brackets for s in pair)
    (result,) = score(pair[:1], pair[1:], "evalb").tallies
    assert (result.gold, result.test) == (len(gold), len(test))
    assert result.matched == (Counter(gold) & Counter(test)).total()
    assert result.crossings == sum(any(cross(one, other) for other in gold) for one in test)


def test_traces_function_tags_and_equal_labels():
    result = tally(
        "(TOP (S=2 (NP-SBJ (-NONE- *)) (VB sit) (PRT (RP up)) (. .)))",
        "(TOP (S (VB sit) (ADVP (RB up) (. .))))",
    )
    assert (result.length, result.words, result.correct_tags) == (3, 2, 1)
    assert (result.gold, result.test, result.matched) == (2, 2, 2)


def test_labels_can_be_ignored():
    trees = "(S (NP (NN a)) (NN b))", "(S (VP (NN a)) (NN b))"
    assert (tally(*trees).matched, tally(*trees, labeled=0).matched) == (1, 2)


def test_equality_of_labels_is_not_transitive():
    pairs = frozenset({("A", "B"), ("B", "C")})
    assert [tally("(C (NN a))", f"({x} (NN a))", eq_label=pairs).matched for x in "AB"] == [0, 1]


@pytest.mark.parametrize("order", [1, -1])
def test_a_quote_taken_for_a_possessive_is_put_back(order):
    trees = [
        "(S (NP (NP (NNS cats) (POS ')) (NN food)) (VP (VBZ sells)))",
        "(S (NP (NP (NNS cats)) ('' ') (NN food)) (VP (VBZ sells)))",
    ][::order]
    with pytest.warns(CagcWarning, match="Length unmatch"):
        assert tally(*trees).status == Status.ERROR
    result = tally(*trees, quote_label=frozenset({"POS", "''"}))
    assert (result.status, result.words, result.gold, result.matched) == (Status.VALID, 4, 4, 3)


def test_scoring_stops_where_evalb_does():
    parameters = replace(COLLINS, max_error=1)
    with pytest.warns(CagcWarning):
        scores = score([bracketed(2)] * 2, [bracketed(3)] * 2, "evalb", parameters)
    assert scores.with_status(Status.ERROR) == 2
    with pytest.raises(CagcError, match="MAX_ERROR is 1"):
        score([bracketed(2)] * 3, [bracketed(3)] * 3, "evalb", parameters)


def test_extra_sentences_are_left_out_with_a_warning():
    with pytest.warns(CagcWarning, match="2 gold and 1 test"):
        assert score([bracketed(2)] * 2, [bracketed(2)], "evalb").sentences == 1


def test_every_key_of_a_parameter_file(write):
    path = write(
        "all.prm",
        *("## a comment", "", "DEBUG 1", "MAX_ERROR\t3", "CUTOFF_LEN 70 # words", "LABELED 0  "),
        *("DELETE_LABEL #", "DELETE_LABEL ''", "DELETE_LABEL", "DELETE_LABEL_FOR_LENGTH -NONE-"),
        *("QUOTE_LABEL POS", "EQ_LABEL ADVP PRT", "EQ_WORD  An an"),
    )
    assert read_parameters(path) == EvalbParameters(
        *(1, 3, 70, 0),
        *({"#", "''", ""}, {"-NONE-"}, {"POS"}, {("ADVP", "PRT")}, {("An", "an")}),
    )


@pytest.mark.parametrize(
    "line, message",
    [
        ("DELETE_LABLE X", "p:2: line ignored: unknown key .* did you mean 'DELETE_LABEL'"),
        ("EQ_LABEL A B C", "p:2: line ignored: EQ_LABEL takes two values"),
        ("DELETE_LABEL , :", "p:2: line ignored: DELETE_LABEL takes one label"),
    ],
)
def test_lines_that_have_no_effect_in_evalb_give_a_warning(write, line, message):
    with pytest.warns(CagcWarning, match=message):
        assert read_parameters(write("p", "LABELED 1", line)) == EvalbParameters()


@pytest.mark.parametrize(
    "lines, message",
    [
        (["LABELED yes", "MAX_ERROR"], "(?s)p:1: LABELED needs a whole number.*p:2: MAX_ERROR"),
        (["(S (NN a))"], "p:1: not an evalb parameter file"),
    ],
)
def test_faulty_parameter_files(write, lines, message):
    with pytest.raises(CagcError, match=message):
        read_parameters(write("p", *lines))


def test_an_empty_parameter_file_gives_a_warning(write):
    with pytest.warns(CagcWarning, match="sets no parameter"):
        assert read_parameters(write("p")) == EvalbParameters()
