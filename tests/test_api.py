import nltk
import pytest

import cagc
from tests.running import DEMO, RANDOM_CONFIG, written

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")

GRAMMAR = """
S -> NP VP [1.0]
NP -> 'goats' [0.4] | 'hats' [0.4] | NP PP [0.2]
VP -> V NP [0.7] | VP PP [0.3]
PP -> P NP [1.0]
V -> 'eat' [1.0]
P -> 'in' [1.0]
"""


def test_the_parser_fits_nltk_and_agrees_with_its_viterbi_parser(tmp_path):
    parser = cagc.Parser(cagc.build(written(tmp_path / "g.pcfg", GRAMMAR)))
    words = ["goats", "eat", "hats", "in", "hats"]
    theirs = nltk.ViterbiParser(nltk.PCFG.fromstring(GRAMMAR)).parse_one(words)
    assert isinstance(parser, nltk.parse.ParserI)
    assert parser.parse_one(words) == nltk.Tree("TOP", [nltk.Tree.convert(theirs)])
    assert parser.parse_one(["eat", "goats"]) is None
    assert [len(list(trees)) for trees in parser.parse_sents([words, ["eat"]])] == [1, 0]


def test_a_saved_model_parses_the_same(tmp_path):
    trees = cagc.read(DEMO)
    model = cagc.train(cagc.build(), cagc.bracket(trees[:100]), iterations=2)
    model.save(tmp_path / "model.json")
    tokens = trees[200].pos()
    tree = cagc.Parser(model).parse_one(tokens)
    assert tree.pos() == tokens
    assert cagc.Parser(cagc.load(tmp_path / "model.json")).parse_one(tokens) == tree


def test_score_counts_a_missing_parse_against_coverage():
    gold = cagc.read(DEMO)[:4]
    scores = cagc.score(gold, [*gold[:3], None])
    assert (scores["f1"], scores["coverage"]) == (100, 75)


def test_run_returns_the_metrics(tmp_path):
    config = written(tmp_path / "c.yaml", RANDOM_CONFIG)
    metrics = cagc.run(config, out=tmp_path / "out", settings={"training.iterations": 1})
    assert len(metrics["variants"]["grammar"]["history"]) == 2


def test_misuse_raises_our_error():
    with pytest.raises(cagc.CagcError, match="not one string"):
        cagc.bracket(["The ferry left"])
    with pytest.raises(cagc.CagcError, match="decode must be"):
        cagc.Parser(cagc.build(), decode="best")
    with pytest.raises(cagc.CagcError, match="not one tree"):
        cagc.bracket(cagc.read(DEMO)[0])
    with pytest.raises(cagc.CagcError, match="each token must be"):
        cagc.bracket([[("ferry", None)]])
    with pytest.raises(cagc.CagcError, match="not a Model"):
        cagc.Parser("model.json")


@pytest.mark.parametrize(
    ("tokens", "cause"),
    [
        (["The", "ferry", "left"], "no tags"),
        ([("Der", "ART"), ("Hund", "SUBST")], "another tagset"),
    ],
)
def test_text_that_the_model_cannot_read_is_refused(tokens, cause):
    model = cagc.build()
    parser = cagc.Parser(model)
    with pytest.raises(cagc.CagcError, match=cause):
        parser.parse_one(tokens)
    with pytest.raises(cagc.CagcError, match=cause):
        list(parser.parse_sents([tokens]))
    with pytest.raises(cagc.CagcError, match=cause):
        cagc.train(model, [tokens])


@pytest.mark.parametrize("labels", [None, [1]])
def test_phrases_refuses_labels_that_are_not_text(labels):
    with pytest.raises(cagc.CagcError, match="labels must be text"):
        cagc.Parser(cagc.load("english")).phrases("The mill turns.", labels)


@pytest.mark.parametrize(("upos", "noun", "none"), [(False, "NNS", "XX"), (True, "NOUN", "X")])
def test_read_does_not_tag_a_sentence_over_the_limit(tmp_path, monkeypatch, upos, noun, none):
    monkeypatch.setenv("CAGC_MAX_SENTENCE_TOKENS", "4")
    (tmp_path / "prose.txt").write_text("The owls left.\nThe old owls left early.\n")
    with pytest.warns(cagc.CagcWarning) as caught:
        short, long = cagc.read(tmp_path / "prose.txt", format="lines", upos=upos)
    assert short.pos()[1] == ("owls", noun)
    assert {tag for _, tag in long.pos()} == {none}
    assert "prose.txt:2: not tagged: a sentence of 6 tokens" in str(caught[-1].message)
