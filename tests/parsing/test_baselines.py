from cagc.corpus.named_corpora import load_demo
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.parsing.baselines import binarised, right_linear

FINAL = {".", "''"}


def spans(tree):
    return {bracket[:2] for bracket in tree.brackets if bracket.end - bracket.start > 1}


def test_the_example_of_schabes_roth_and_osborne():
    flat, full = parse_lines(
        [
            "((DT NN (IN (DT JJ NNS))) (VBZ VBN VBN))",
            "((DT (NN (IN (DT (JJ NNS))))) (VBZ (VBN VBN)))",
        ],
        "example",
        ReadOptions("brackets"),
    )
    assert spans(binarised(flat, FINAL)) == spans(full)


def test_final_punctuation_goes_high():
    (sentence,) = parse_lines(["Birds/NNS sing/VBP loudly/RB ./. ''/''"], "example")
    assert spans(right_linear(sentence, FINAL)) == {(0, 5), (0, 4), (0, 3), (1, 3)}


def test_binarised_trees_are_binary_and_keep_their_brackets():
    for tree in load_demo():
        made = spans(binarised(tree, FINAL))
        assert len(made) == len(tree) - 1
        assert not any(a < c < b < d for a, b in made for c, d in made)
        assert {s for s in spans(tree) if tree.tags[s[1] - 1] not in FINAL} <= made
