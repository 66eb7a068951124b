import pytest

import cagc
from cagc.corpus.sentence import Bracket
from cagc.parsing.parentheses import with_parentheses_paired


@pytest.mark.parametrize(
    ("text", "span", "expected"),
    [
        ("owls ( birds ) hoot", (0, 3), "owls ( birds )"),
        ("owls ( birds ) hoot", (2, 5), "( birds ) hoot"),
        ("owls ( birds ) hoot", (0, 2), "owls"),
        ("owls ( birds ) hoot", (3, 5), "hoot"),
        ("owls ( birds ) hoot", (2, 3), "birds"),
        ("owls ( big birds ) hoot", (1, 3), "big"),
        ("owls ( big birds ) hoot", (0, 3), "owls ( big"),
        ("owls ( [ birds ] )", (0, 4), "owls ( [ birds ] )"),
        ("a ) owls ( hoot", (0, 4), "a ) owls ("),
    ],
)
def test_a_phrase_has_both_of_a_pair_or_neither_where_its_words_allow(text, span, expected):
    words = text.split()
    marks = [not word.isalpha() for word in words]
    ((start, end, _),) = with_parentheses_paired([Bracket(*span, "X")], words, marks)
    assert " ".join(words[start:end]) == expected


def test_the_packaged_model_splits_no_pair():
    parser = cagc.Parser(cagc.load("english"))
    tree = parser.parse_one("The keeper fed forty (40) goats in the lower field (see map 2).")
    for phrase in tree.subtrees(lambda node: node.height() > 2):
        assert phrase.leaves().count("-LRB-") == phrase.leaves().count("-RRB-")
