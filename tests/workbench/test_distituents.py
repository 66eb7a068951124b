import random

from cagc.corpus.named_corpora import load_demo
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import split
from cagc.workbench.distituents import propose_distituents


def test_an_unknown_tagset_is_parted_at_its_phrase_boundaries():
    rng = random.Random(0)

    def sentence():
        nouns = [["d", *["a"] * rng.randrange(3), *["n"] * rng.randint(1, 2)] for _ in range(2)]
        tags = (*nouns[0], "v", *nouns[1], "stop")
        return Sentence((*tags[:-1], "。"), tags)

    proposals = propose_distituents(sentence() for _ in range(200))
    assert {(p.left, p.right) for p in proposals} == {("n", "v"), ("v", "d")}


def test_proposals_fall_on_the_edges_of_phrases_far_more_often_than_chance():
    trees, _ = split(load_demo())
    pairs = {(p.left, p.right) for p in propose_distituents(t.with_brackets(()) for t in trees)}
    on_edge = {True: [], False: []}
    for tree in trees:
        edges = {position for bracket in tree.brackets for position in bracket[:2]}
        for gap in range(1, len(tree)):
            on_edge[tree.tags[gap - 1 : gap + 1] in pairs].append(gap in edges)
    proposed, others = (sum(on_edge[key]) / len(on_edge[key]) for key in (True, False))
    assert len(on_edge[True]) > len(on_edge[False]) / 4
    assert proposed > 0.85
    assert proposed > others + 0.2


def test_no_text_gives_no_proposals():
    assert propose_distituents([]) == []
