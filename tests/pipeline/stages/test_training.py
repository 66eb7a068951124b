"""The brackets that a variant trains on."""

import pytest

from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from tests.running import written

TAGS, HEADS = ("DET", "NOUN", "VERB", "DET", "NOUN"), (2, 3, 0, 5, 3)
CONFIG = """\
corpus: {path: text.conllu, gold: gold.mrg}
brackets: dependencies
grammar: {kind: random, nonterminals: 3}
training: {iterations: 1}
report: {count_parses: false}
"""


def conllu(words):
    rows = enumerate(zip(words.split(), TAGS, HEADS, strict=True), 1)
    return "".join(f"{n}\t{w}\t_\t{t}\t{t}\t_\t{h}\tdep\t_\t_\n" for n, (w, t, h) in rows) + "\n"


@pytest.mark.parametrize(
    ("tree", "spans"),
    [
        # A whole tree replaces the subtrees. A partial one keeps those that do not cross it.
        ("(S (DET the) (NOUN fox) (VP (VERB saw) (DET a) (NOUN hen)))", {(0, 5), (2, 5)}),
        ("(the fox (saw a) hen)", {(0, 5), (0, 2), (2, 4)}),
    ],
)
def test_corrected_trees_reach_training_on_dependencies(tmp_path, tree, spans):
    nouns = "fox", "cat", "owl", "dog"
    written(tmp_path / "text.conllu", "".join(conllu(f"the {noun} saw a hen") for noun in nouns))
    written(tmp_path / "gold.mrg", tree)
    config = load_config(written(tmp_path / "config.yaml", CONFIG), ())
    fox, cat, _ = run(config, tmp_path / "out", Progress(), id, jobs=1).training

    def wide(sentence):
        return {(start, end) for start, end, _ in sentence.brackets if end - start > 1} | {(0, 5)}

    assert wide(fox) == spans
    assert wide(cat) == {(0, 5), (0, 2), (3, 5)}
