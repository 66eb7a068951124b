"""The packaged model, through the command and the API."""

import gzip
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from nltk import Tree
from typer.testing import CliRunner

import cagc
from cagc.cli.app import app
from cagc.corpus.named_corpora import load_demo
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.sentence import Bracket, Sentence, TagAlternative
from cagc.model.loading import load_model
from cagc.report.tree_drawing import format_drawn
from cagc.support import packaged
from cagc.text.tagger.features import Features
from cagc.text.tagger.model import english_tagger
from tests import running

FILES = packaged.ENGLISH_GRAMMAR, packaged.ENGLISH_TAGGER
TEXT = "The old ferry left the harbor. We waved."


@pytest.fixture(scope="module")
def parser():
    return cagc.Parser(cagc.load("english"))


def parse(tmp_path, *options):
    path = running.written(tmp_path / "prose", TEXT)
    arguments = ["parse", "english", str(path), "--format", "text", "--jobs", "1", *options]
    return CliRunner().invoke(app, arguments, catch_exceptions=False).stdout


def test_a_question_parses_with_nothing_downloaded(tmp_path):
    options = {"stdin": "Could you send it by Friday?", "cwd": tmp_path, "NLTK_DATA": str(tmp_path)}
    done = running.cagc("parse", "english", "-", "--format", "text", **options)
    assert done.stdout.startswith("(TOP (SQ (MD Could) (NP (PRP you)) (VP (VB send) (NP (PRP it))")
    assert "warning" not in done.stderr


def test_a_file_of_that_name_comes_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    running.written(tmp_path / "english", "S -> 'a'")
    assert load_model("english").grammar.terminals == ("a",)


def test_strings_words_and_tags_all_parse(parser):
    tree = parser.parse_one("The ferry has left.")
    assert [tag for _, tag in tree.pos()] == ["DT", "NN", "VBZ", "VBN", "."]
    assert parser.parse_one(tree.leaves()) == parser.parse_one(tree.pos()) == tree
    assert parser.parse_one(["DT", "NN", "VBD"]).pos() == [(t, t) for t in ("DT", "NN", "VBD")]
    assert parser.parse_one(" ") is None


def test_a_string_of_prose_is_split(parser):
    trees = [tree for (tree,) in parser.parse_sents(TEXT)]
    assert [len(tree.leaves()) for tree in trees] == [7, 3]
    assert next(next(parser.parse_sents(["We waved."]))) == trees[1]


def test_the_grammar_settles_a_close_doubt_only(parser):
    given = Sentence(("The", "crew", "row", "the", "boat"), ("DT", "NN", "DT", "DT", "NN"))
    doubted = [replace(given, doubts=(TagAlternative(cost, 2, "VBP"),)) for cost in (0.5, 500)]
    assert [parse.tree.tags[2] for parse in parser._parser.parse(doubted)] == ["VBP", "DT"]


def test_the_grammar_mends_two_tags_at_once(parser):
    given = Sentence(("The", "crew", "row", "the", "boat"), ("MD", "NN", "DT", "DT", "NN"))
    doubts = (TagAlternative(0.5, 0, "DT"), TagAlternative(0.5, 2, "VBP"))
    (parse,) = parser._parser.parse([replace(given, doubts=doubts)])
    assert parse.tree.tags == ("DT", "NN", "VBP", "DT", "NN")


def test_conllu_keeps_the_spacing_of_prose(tmp_path):
    path = running.written(tmp_path / "prose", "I can't (yet),\nsorry. Bye!")
    arguments = ["parse", "english", str(path), "--format", "text", "--to", "conllu", "--jobs", "1"]
    lines = CliRunner().invoke(app, arguments, catch_exceptions=False).stdout.splitlines()
    assert [line for line in lines if "# text" in line] == [
        "# text = I can't (yet), sorry.",
        "# text = Bye!",
    ]
    assert lines[3].split("\t")[1::4] == ["ca", "_", "SpaceAfter=No"] and "\tAUX\tMD\t" in lines[3]


def test_phrases_are_listed(tmp_path):
    assert parse(tmp_path, "--phrases", "NP") == "The old ferry\nthe harbor\nWe\n"
    assert parse(tmp_path, "--phrases", "VP,PP") == "left the harbor\nwaved\n"
    with pytest.raises(cagc.CagcError, match="no phrase 'np'; did you mean 'NP'"):
        parse(tmp_path, "--phrases", "np")


def test_the_layouts_show_the_same_trees(tmp_path):
    trees = list(map(Tree.fromstring, parse(tmp_path).splitlines()))
    assert (
        list(map(Tree.fromstring, parse(tmp_path, "--to", "indented").split("\n\n")[:-1])) == trees
    )
    drawn = parse(tmp_path, "--to", "drawn").split("\n\n")[:-1]
    assert [[row.split()[-1] for row in d.splitlines()] for d in drawn] == [
        t.leaves() for t in trees
    ]


def test_a_drawing():
    brackets = Bracket(0, 2, "NP"), Bracket(2, 3, "VP")
    assert format_drawn(
        Sentence(("a", "hen", "sat"), ("DT", "NN", "V"), brackets)
    ).splitlines() == [
        "TOP─┬─NP─┬─DT · a",
        "    │    └─NN · hen",
        "    └─VP───V ·· sat",
    ]


def test_it_is_small_credits_its_corpora_and_holds_no_address_or_path():
    assert sum(path.stat().st_size for path in FILES) < 12_000_000
    for path in FILES:
        text = re.sub(r'"[\w+/=]{500,}"', "", gzip.decompress(path.read_bytes()).decode())
        assert "American National Corpus" in text and "Colorado, CC BY 3.0" in text
        assert not re.search(r'\w@\w|https?:|www\.|"@\w|"/\w+/\w', text)
    assert not [word for word in english_tagger().model.lexicon if re.search(r"[\s1-9]", word)]


def test_its_vote_quotes_no_training_text():
    vote = load_model("english").vote
    assert vote.trees > 20_000 and vote.overruled == ()


def test_the_stored_weights_still_fit_the_features():
    """A change to what the tagger sees needs a new version of the features, and a rebuild."""
    demo = load_demo()[:100]
    given = [tag for sentence in demo for tag in english_tagger().tag(sentence.words).tags]
    assert np.mean(np.array(given) == [tag for sentence in demo for tag in sentence.tags]) > 0.92
    keys = english_tagger().model._table._keys
    common = Features(english_tagger().model.lexicon).keys([["The", "dog", "was", "here", "."]])
    assert np.isin(common, keys).any(axis=0).mean() > 0.9


def test_it_holds_no_rare_name_of_its_corpora(shared):
    names, others, corpora = Counter(), set(), shared / "corpora"
    for sentence in read_sentences([corpora / "masc" / "train", corpora / "craft/train.mrg.gz"]):
        for word, tag in zip(sentence.words, sentence.tags, strict=True):
            if tag in ("NNP", "NNPS", "ADD"):
                names[word.lower()] += 1
            else:
                others.add(word.lower())
    rare = {name for name, count in names.items() if count < 10 and name.isalpha()} - others
    assert len(rare) > 2000
    assert not rare & set(english_tagger().model.lexicon)
