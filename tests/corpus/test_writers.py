import pickle
from dataclasses import fields

import pytest
from nltk import Tree

from cagc.corpus.named_corpora import load_demo
from cagc.corpus.sentence import Annotation, Bracket, Sentence, TagAlternative, WrittenText
from cagc.corpus.writers import format_indented, format_tree, from_nltk, to_nltk
from cagc.support.errors import CagcError, CagcWarning
from tests.corpus.reading_helpers import read

ODD = Sentence(
    ("(", "model(s)", "New York", "1\\/2", "\\"),
    ("(", "NNS", "NNP", "CD", "SYM"),
    (Bracket(0, 5, "S"), Bracket(1, 3, "NP"), Bracket(1, 3, "")),
)


def test_only_what_would_break_a_tree_is_escaped():
    assert format_tree(ODD) == (
        "(TOP (S (-LRB- -LRB-) (NP ( (NNS model-LRB-s-RRB-) (NNP New_York))) (CD 1\\/2) (SYM \\ )))"
    )


def test_nltk_reads_what_is_written():
    assert Tree.fromstring(format_tree(ODD)) == to_nltk(ODD)


def test_an_unparsed_sentence_reads_back_as_one():
    (sentence,) = read(format_tree(ODD.unparsed()))
    assert sentence.is_unparsed
    assert len(sentence) == 5
    assert format_tree(Sentence((), ()).unparsed()) == "(TOP (NOPARSE))"


def test_tokens_with_no_tag_read_back():
    sentence = Sentence(("a", "b", "c"), ("", "B", ""), (Bracket(0, 3, "S"),))
    assert format_tree(sentence) == "(TOP (S a (B b) c))"
    with pytest.warns(CagcWarning, match="without tags"):
        (back,) = read(format_tree(sentence))
    assert (back.words, back.tags, back.brackets) == (sentence.words, sentence.tags, ((0, 3, "S"),))


def test_an_indented_tree_has_a_phrase_a_line():
    (sentence,) = read("(S (NP (DT The) (NN tide)) (VP (VBD came) (PRT (RP in))) (. .) ('' ''))")
    assert format_indented(sentence).splitlines() == [
        "(TOP",
        "  (S",
        "    (NP (DT The) (NN tide))",
        "    (VP (VBD came)",
        "      (PRT (RP in)))",
        "    (. .) ('' '')))",
    ]


def test_indented_trees_read_back():
    sentences = [*load_demo()[:40], ODD, ODD.unparsed(), ODD.with_brackets(())]
    back = read("\n".join(map(format_indented, sentences)))
    assert list(map(format_tree, back)) == list(map(format_tree, sentences))
    assert Tree.fromstring(format_indented(ODD)) == to_nltk(ODD)


def test_nltk_trees_are_cleaned_as_files_are():
    tree = Tree.fromstring("( (S (NP-SBJ (-NONE- *)) (VP=1 (VB Go) (RB now))))")
    assert format_tree(from_nltk(tree)) == "(TOP (S (VP (VB Go) (RB now))))"
    chunks = Tree("S", [Tree("NP", [("a", "DT"), ("b", "NN")]), ("c", "VBD")])
    assert format_tree(from_nltk(chunks)) == "(TOP (S (NP (DT a) (NN b)) (VBD c)))"


@pytest.mark.parametrize("child", [Tree("NN", []), 7])
def test_a_broken_nltk_tree_is_refused(child):
    with pytest.raises(CagcError):
        from_nltk(Tree("S", [Tree("DT", ["a"]), child]))


def test_a_sentence_pickles_with_every_field():
    values = (
        *(("Owls", "hoot"), ("NNS", "VBP"), (Bracket(0, 2, "S"),), 2.0, "a.txt", 3),
        Annotation.of_tags(("NNS", "VBP")),
        (TagAlternative(1.5, 1, "NN"),),
        WrittenText("Owls hoot", 0, ((0, 4), (5, 9))),
    )
    copy = pickle.loads(pickle.dumps(Sentence(*values)))
    assert tuple(getattr(copy, field.name) for field in fields(Sentence)) == values
    assert copy.brackets[0].label == "S" and copy.doubts[0].tag == "NN"
