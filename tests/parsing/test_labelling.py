from collections import Counter

from cagc.corpus.named_corpora import load_demo
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.corpus.writers import format_tree
from cagc.parsing.baselines import binarised
from cagc.parsing.labelling import Labeller, LocalTree
from cagc.scoring.parseval import score


def unlabelled(tree):
    binary = binarised(tree, {"."})
    return tree.with_brackets(
        {b._replace(label="X") for b in binary.brackets if b.end > b.start + 1}
    )


def test_a_flat_tree_comes_back_from_its_binary_shape():
    line = "(TOP (S (NP (PRP We)) (VP (VBD fed) (NP (DT the) (JJ old) (NN goat))) (. .)))"
    (tree,) = parse_lines([line], "example")
    labeller = Labeller.from_data(Labeller.estimate([binarised(tree, {"."})]).to_data())
    assert format_tree(labeller.label(unlabelled(tree))) == line


def test_the_best_labelling_is_not_the_greedy_one():
    # Below, A has 0.6 and B 0.4; but A then gives 0.6 x 0.5, and B gives 0.4 x 1.
    counts = {("A", "y", "z"): 6, ("B", "y", "z"): 4, ("P", "x", "A"): 1, ("Q", "x", "A"): 1}
    counts["R", "x", "B"] = 1
    labeller = Labeller(Counter({LocalTree(*level, "", ""): n for level, n in counts.items()}))
    (tree,) = parse_lines(["(X (x 1) (X (y 2) (z 3)))"], "example", ReadOptions("trees"))
    assert [bracket.label for bracket in labeller.label(tree).brackets] == ["R", "B"]


def test_unseen_trees_are_labelled_well():
    trees = load_demo()
    labeller = Labeller.estimate(binarised(tree, {"."}) for tree in trees[:280])
    labelled = [labeller.label(unlabelled(tree)) for tree in trees[280:]]
    assert score(trees[280:], labelled, "evalb").f1 > 80
