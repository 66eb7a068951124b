"""Listing phrases by their labels."""

from cagc.corpus.named_corpora import load_demo
from cagc.corpus.sentence import Bracket
from cagc.model.loading import load_model
from cagc.model.phrases import phrase_labels
from cagc.runners.runner import ThreadRunner


def test_a_label_that_only_the_vote_has_learned_can_be_asked_for():
    tree = load_demo()[0]
    own = tree.with_brackets([*tree.brackets, Bracket(0, 1, "MINE")])
    model = load_model("english").with_learned_vote([own], ThreadRunner(1))
    assert phrase_labels("NP,MINE", model, "treebank", "--phrases") == {"NP", "MINE"}
