from itertools import compress

import pytest
from hypothesis import given

from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.parseval import score
from cagc.scoring.punctuation import PENN_PUNCTUATION
from cagc.scoring.span_profiles import kept_tokens
from tests.scoring.trees import bracketed, cross, tree, tree_pairs

ERASED = {"geig": {","}, "unlabelled": {",", "$"}, "compatible": set()}


@pytest.mark.parametrize("profile", ERASED)
@given(pair=tree_pairs())
def test_counts_equal_those_of_a_naive_scorer(profile, pair):
    def spans(sentence):
        kept = sentence.keeping([tag not in ERASED[profile] for tag in sentence.tags])
        whole = {(0, len(kept))}
        found = {bracket[:2] for bracket in kept.brackets}
        found = found - whole if profile == "unlabelled" else found | whole
        return {(start, end) for start, end in found if end - start > 1}

    gold, test = map(spans, pair)
    (tally,) = score(pair[:1], pair[1:], profile).tallies
    assert (tally.gold, tally.test, tally.matched) == (len(gold), len(test), len(gold & test))
    assert tally.crossings == sum(any(cross(span, other) for other in gold) for span in test)


@pytest.mark.parametrize(
    "text, left",
    [
        ("(S (PRP It) (VP (MD wo) (RB N'T) (VP (VB be) (VP (VBN sold)))) (. .))", "It sold"),
        ("(S (PRP It) (VP (VBZ is) (RB not) (ADJP (JJ red))))", "It is red"),
        ("(SQ (VBZ Does) (NP (NNP Ann) (POS 's)) (VP (VB work)))", "Ann work"),
        ("(VP (TO to) (VP (VB go) (PP (TO to) (NN bed))))", "go to bed"),
        ("(VP (VBD kept) (VP (VBG going)))", "kept going"),
        ("(VP (VBZ has) (S (VP (TO to) (VP (VB go)))))", "has go"),
        ("(SINV (VP (VBN Gone)) (VBZ is) (NN summer))", "Gone is summer"),
        ("(TOP (MD can) (VP (VB go)))", "go"),
        ("(NP (`` ``) ($ $) (CD 5) ('' ''))", "$ 5"),
    ],
)
def test_what_geig_erases(text, left):
    sentence = tree(text)
    assert (
        " ".join(compress(sentence.words, kept_tokens(sentence, "geig", PENN_PUNCTUATION))) == left
    )


def test_the_gold_tree_decides_what_is_erased():
    gold = tree("(S (NP (DT a) (NN b)) (: -) (NN c))")
    test = tree("(S (NP (DT a) (. b) (NN -)) (NN c))")
    assert score([gold], [test]).f1 == 100


def test_another_tagsets_punctuation():
    gold = tree("(S (NP (DET a) (NOUN b)) (PUNCT ,) (VERB c))")
    test = tree("(S (NP (DET a) (NOUN b) (PUNCT ,)) (VERB c))")
    assert score([gold], [test], punctuation=PENN_PUNCTUATION).f1 == 50
    assert score([gold], [test], punctuation={"PUNCT"}).f1 == 100


@pytest.mark.parametrize("profile", ["geig", "evalb", "unlabelled", "compatible"])
def test_crossing_brackets_keep_their_original_positions(profile):
    gold = tree("(S (`` ``) (NP (DT a) (NN b)) (, ,) (NN c))")
    test = tree("(S (`` ``) (DT a) (X (Y (NN b) (, ,) (NN c))))")
    (tally,) = score([gold], [test], profile).tallies
    assert tally.crossing == (Bracket(2, 5, "X"), Bracket(2, 5, "Y"))
    assert tally.crossings == (2 if profile == "evalb" else 1)
    assert tally.missing == (Bracket(1, 3, "NP"),)


def test_sentence_f1_is_a_mean_over_sentences_of_two_words_or_more():
    gold = [bracketed(1), bracketed(2), bracketed(4, (0, 2), (2, 4))]
    test = [bracketed(1), bracketed(2), bracketed(4, (1, 4), (2, 4))]
    scores = score(gold, test, "unlabelled")
    assert (scores.sentence_f1, scores.f1) == (75, 50)


def test_compatible_counts_spans_that_gold_lacks_but_does_not_cross():
    gold = [bracketed(4, (0, 3)), bracketed(4, (0, 3))]
    test = [bracketed(4, (0, 3), (0, 2)), bracketed(4, (2, 4))]
    scores = score(gold, test, "compatible")
    assert (scores.bracketing_accuracy, scores.sentence_accuracy) == (80, 50)


@pytest.mark.parametrize("profile", ["geig", "evalb", "unlabelled", "compatible"])
def test_a_deep_tree(profile):
    plain = Sentence(("a",) * 3000, ("NN",) * 3000)
    right = plain.with_brackets(Bracket(index, 3000) for index in range(2999))
    left = plain.with_brackets(Bracket(0, index + 2) for index in range(2999))
    assert score([right], [left], profile).crossings == 2998
