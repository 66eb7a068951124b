from dataclasses import replace

import pytest

import cagc
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.model.file import read_model
from cagc.model.loading import load_model
from cagc.model.reading import read_for
from cagc.parsing.vote.model import LearnedVote
from cagc.support.errors import CagcWarning
from tests import running
from tests.running import written

MAP = "tags: DET NOUN VERB\naliases: {d: DET, n*: NOUN, v: VERB}\nfeatures: {np: Number=Plur}\n"
GRAMMAR = "S -> NP 'VERB' [1.0]\nNP -> 'DET' 'NOUN' [0.5] | 'NOUN' [0.5]\n"
TREES = """\
(S (NP (d los) (np gatos)) (v duermen))
# TEST SENTENCE
(S (NP (n Ana)) (v canta))
"""


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mapped")
    for name, text in {"map.yaml": MAP, "g.pcfg": GRAMMAR, "gold.mrg": TREES}.items():
        written(folder / name, text)
    flags = "--map-tags", "map.yaml", "--out", "m.json", "--jobs", 1
    done = running.cagc("train", "g.pcfg", "gold.mrg", *flags, cwd=folder)
    (folder / "map.yaml").unlink()
    return folder / "m.json", done.stderr


def test_train_skips_test_sentences(trained):
    path, messages = trained
    assert "Skipped 1 tree of test sentences" in messages
    assert not list(cagc.Parser(cagc.load(path)).parse([("Ana", "NOUN"), ("canta", "VERB")]))


@pytest.mark.parametrize("tags", ["d np v", "DET NOUN VERB"])
def test_a_model_takes_its_corpus_tags_or_mapped_ones(trained, tags):
    tokens = list(zip(["las", "aves", "vuelan"], tags.split(), strict=True))
    (tree,) = cagc.Parser(cagc.load(trained[0])).parse(tokens)
    assert [tag for _, tag in tree.pos()] == ["DET", "NOUN", "VERB"]


@pytest.mark.parametrize(
    ("upos", "xpos", "feats"), [("_", "np", "Number=Plur"), ("NOUN", "_", "_"), ("NOUN", "?", "_")]
)
def test_conllu_is_read_from_the_column_that_the_model_knows(trained, tmp_path, upos, xpos, feats):
    path = written(tmp_path / "a.conllu", f"1\taves\t_\t{upos}\t{xpos}\t_\t0\troot\t_\t_\n\n")
    (found,) = read_for(replace(read_model(trained[0]), upos=True), [path], DETECTED)
    assert (found.tags, found.annotation.feats) == (("NOUN",), (feats,))


def test_training_says_that_it_drops_a_learned_vote(trained):
    model = cagc.Model(replace(read_model(trained[0]), vote=LearnedVote(1, 0.4, 0.5, ("NP",))))
    with pytest.warns(CagcWarning, match="learned vote"):
        cagc.train(model, [[("las", "d"), ("aves", "np"), ("vuelan", "v")]], iterations=1, jobs=1)


def test_prose_for_a_grammar_of_words_shows_none_of_the_taggers_tags(tmp_path):
    written(tmp_path / "g.cfg", "S -> N V\nN -> 'oars'\nV -> 'creak'\n")
    written(tmp_path / "t.txt", "oars creak.\noars bend.\nsails flap\n")
    done = running.cagc("parse", "g.cfg", "t.txt", "--format", "lines", "--jobs", 1, cwd=tmp_path)
    assert done.stdout.splitlines() == [
        "(TOP (S (N oars) (V creak) (. .)))",
        "(TOP (NOPARSE oars bend (. .)))",
        "(TOP (NOPARSE sails flap))",
    ]
    assert "no rule for the terminals 'sails', 'flap'" in done.stderr


def test_a_plain_grammar_of_tags_gets_them_except_in_an_overlong_sentence(tmp_path):
    model = load_model(written(tmp_path / "g.cfg", "S -> 'DT' 'NN'\n"))
    text = written(tmp_path / "t.txt", "the oar\n" + "the oar " * 300)
    short, long = read_for(model, [text], ReadOptions("lines"))
    assert (short.tags, long.tags) == (("DT", "NN"), ("XX",) * 600)
