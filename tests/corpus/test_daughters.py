"""The daughters of each phrase, against NLTK's trees."""

from nltk import Tree

from cagc.corpus.daughters import with_daughters
from cagc.corpus.named_corpora import load_demo
from cagc.corpus.sentence import Bracket
from cagc.corpus.writers import format_tree


def test_phrases_have_the_daughters_that_nltk_reads():
    for tree in load_demo()[:50]:
        found = [
            (phrase.label, [tree.tags[d] if isinstance(d, int) else d.label for d in daughters])
            for phrase, daughters in with_daughters(tree.brackets)
        ]
        (top,) = Tree.fromstring(format_tree(tree))
        phrases = top.subtrees(lambda node: node.height() > 2)
        assert sorted(found) == sorted((p.label(), [d.label() for d in p]) for p in phrases)


def test_tokens_outside_every_bracket_are_no_daughters():
    outer, inner, last = Bracket(1, 3, "A"), Bracket(1, 3, "B"), Bracket(4, 5, "C")
    found = list(with_daughters([outer, inner, last]))
    assert found == [(inner, [1, 2]), (outer, [inner]), (last, [4])]
