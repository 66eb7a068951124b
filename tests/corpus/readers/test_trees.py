import pytest

from cagc.corpus.readers.trees import normalised
from cagc.corpus.writers import format_tree, from_nltk, to_nltk
from cagc.support.errors import CagcError, CagcWarning
from tests.corpus.reading_helpers import read, tokens

CLEAN = "(S (NP (DT The) (NN dog)) (VP (VBD ran)))"
INDENTED = "( (S\n    (NP (DT The) (NN dog) )\n    (VP (VBD ran) )))"
LAYOUTS = {
    "no root": CLEAN,
    "TOP": f"(TOP {CLEAN})",
    "ROOT": f"(ROOT {CLEAN})",
    "unlabelled root": f"({CLEAN})",
    "two roots": f"( (TOP {CLEAN}))",
    "indented": INDENTED,
    "every line indented": "\t " + INDENTED.replace("\n", "\n\t "),
    "no line indented": "(S\n(NP\n(DT The)\n(NN dog))\n(VP (VBD ran))\n)",
    "a piece a line": CLEAN.replace(" ", "\n  ").replace("(", "( "),
    "no spaces": "(S(NP(DT The)(NN dog))(VP(VBD ran)))",
    "function tags": "(S-TPC-1 (NP-SBJ=2 (DT The) (NN dog)) (VP=3 (VBD ran)))",
    "traces": "(S (-NONE- 0) (NP (DT The) (NN dog)) (VP (VBD ran) (S (NP (-NONE- *T*-1)))))",
    "comments": f"# a (b\n%% c\n;; d)\n*x*  e  *x*\n(c) 2020 someone\n\n{CLEAN}\n// f",
}


@pytest.mark.parametrize("format", [None, "trees"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_trees(layout, format):
    sentences = read(f"{LAYOUTS[layout]}\n{LAYOUTS[layout]}\n", format)
    assert [format_tree(sentence) for sentence in sentences] == [f"(TOP {CLEAN})"] * 2


@pytest.mark.parametrize("header", ["Exported trees, version 2 (final).", "trees\nof\nmine", "a/b"])
@pytest.mark.parametrize("tree", [CLEAN, INDENTED])
def test_a_header_is_skipped_with_a_warning(header, tree):
    with pytest.warns(CagcWarning, match="in:1: the text before the first tree"):
        assert tokens(f"{header}\n\n{tree}") == ["The|DT dog|NN ran|VBD"]


@pytest.mark.parametrize("root", ["TOP", "ROOT", ""])
def test_a_root_with_several_children(root):
    (sentence,) = read(f"({root} (NP (NNS Dogs)) (VP (VBP run)) (. .))")
    assert sentence.brackets == ((0, 1, "NP"), (1, 2, "VP"))


def test_sentences_know_their_lines():
    sentences = read(f"\n{INDENTED}\n\n{CLEAN} {CLEAN}")
    assert [(s.path, s.line) for s in sentences] == [("in", 2), ("in", 6), ("in", 6)]


def test_odd_words_and_labels_survive():
    text = "(S (N2[plu=sg,aux=-] (SYM \\) (CD 1\\/2) (NN a\u00a0b\u2028c)) (-LRB- -LCB-) (# #))"
    (sentence,) = read(text)
    assert sentence.words == ("\\", "1\\/2", "a\u00a0b\u2028c", "-LCB-", "#")
    assert sentence.brackets[1].label == "N2[plu=sg,aux=-]"


@pytest.mark.parametrize("tree", ["( (S (NP (-NONE- *))))", "(())", "(TOP)", "(TOP (NOPARSE))"])
def test_a_tree_with_no_words_keeps_its_place(tree):
    with pytest.warns(CagcWarning, match="in:2: this tree has no words"):
        sentences = read(f"{CLEAN}\n{tree}\n{CLEAN}")
    assert [len(sentence) for sentence in sentences] == [3, 0, 3]
    assert sentences[1].brackets == ()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{CLEAN}\n{CLEAN[:-1]}", "in:2: unbalanced.*lacks 1"),
        (f"{CLEAN[:-1]}\n{CLEAN})", "in:1: unbalanced.*next tree starts on line 2"),
        (f"{INDENTED[:-1]}\n{INDENTED})", "in:1: unbalanced.*next tree starts on line 4"),
        (f"{CLEAN}\n{CLEAN})", "in:2:42: unbalanced.*closes nothing"),
        ("(S (NP (NNS Dogs))) (VBP run) (. .))", "in:1:21: .*outside any tree"),
        ("(S (NP (NNS Dogs)))\n   (VP (VBP run)))", "in:2:18: unbalanced"),
        ("(S (NP (DT The)\n (NN)))", "in:2:5: the tag 'NN' has no word"),
        ("(S (NP (DT ) (NN dog)))", "the tag 'DT' has no word"),
        ("(S (NN a) (( () (NN b) () )))", "-LRB-"),
        ("( (S (NP-SBJ The dog)\n     (VP ran)\n     .))", "in:1:14: .*trees without tags"),
        ("(S (NP the dog) (VP chased (NP a cat)))", "trees without tags"),
        (f"{CLEAN}\nThe/DT dog/NN", "in:2: text outside any tree"),
        (f"1 {CLEAN}", "in:1: text outside any tree"),
    ],
)
def test_broken_trees_are_refused(text, message):
    with pytest.raises(CagcError, match=message):
        read(text)


def test_other_text_is_not_taken_for_a_header():
    with pytest.raises(CagcError, match="in:1: expected a tree"):
        read("The/DT dog/NN", "trees")


def test_verbatim_reading_keeps_everything():
    text = "( (S-1 (-NONE- *) (NN a)))\n\n(())\n(NN a) (NN b)\n"
    whole, blank, empty, forest, last = read(text, verbatim=True)
    assert (whole.tags, whole.brackets) == (("-NONE-", "NN"), ((0, 2, ""), (0, 2, "S-1")))
    assert (blank.words, blank.brackets, blank.line, last.words) == ((), (), 2, ())
    assert (empty.words, len(empty.brackets)) == ((), 2)
    assert forest.words == ("a", "b")
    assert format_tree(normalised(whole)) == "(TOP (S (NN a)))"


def test_blank_lines_between_indented_trees_are_never_sentences():
    assert len(read(f"\n{INDENTED}\n\n{INDENTED}\n\n", verbatim=True)) == 2


def test_a_deep_tree_needs_no_recursion(monkeypatch):
    text = "(TOP " + "(S (NN a) " * 3000 + "(NN a)" + ")" * 3001
    (sentence,) = read(text)
    assert format_tree(sentence) == text
    assert from_nltk(to_nltk(sentence)).brackets == sentence.brackets
    monkeypatch.setenv("CAGC_MAX_TREE_DEPTH", "100")
    with pytest.raises(CagcError, match="in:1:.*CAGC_MAX_TREE_DEPTH"):
        read(text)


@pytest.mark.filterwarnings("ignore:.*words without tags")
def test_one_bare_token_with_no_parse_reads_back_as_unparsed():
    (sentence,) = read("(TOP (NOPARSE b))")
    assert (sentence.words, sentence.tags, sentence.is_unparsed) == (("b",), ("",), True)


@pytest.mark.parametrize("marker", ["# UNREAD FROM HERE", "#unread from here: back on Monday"])
def test_the_unread_marker_may_have_a_note_after_it(marker):
    with pytest.warns(CagcWarning, match="in:2: the trees after this line are unread"):
        assert len(read(f"{CLEAN}\n{marker}\n{CLEAN}")) == 1
