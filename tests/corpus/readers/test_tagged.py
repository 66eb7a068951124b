import pytest

from cagc.support.errors import CagcError, CagcWarning
from tests.corpus.reading_helpers import read, tokens


@pytest.mark.parametrize("format", [None, "tagged"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1\\/2/CD and/or/CC //SYM \\/SYM", ["1\\/2|CD and/or|CC /|SYM \\|SYM"]),
        ("(/( model(s)/NNS )/) (a)/LS :)/SYM", ["(|( model(s)|NNS )|) (a)|LS :)|SYM"]),
        ("(/-LRB- a/DT )/-RRB-", ["(|-LRB- a|DT )|-RRB-"]),
        ("(a)/LS go/VB", ["(a)|LS go|VB"]),
        ("hiking/VBG|NN boots/NNS", ["hiking|VBG|NN boots|NNS"]),
        ("New_York_NNP and/or_CC 1/2_CD __SYM", ["New_York|NNP and/or|CC 1/2|CD _|SYM"]),
        ("snake_case/NN", ["snake_case|NN"]),
        ("the/dt dog/nn", ["the|dt dog|nn"]),
        ("Der/ART Hund/NN bellt/VVFIN ./$.", ["Der|ART Hund|NN bellt|VVFIN .|$."]),
        ("Hund/NN (/$( bellt/VVFIN )/$(", ["Hund|NN (|$( bellt|VVFIN )|$("]),
        ("10\u00a0000/CD a\u2028b/NN\tc\x1fd/NN", ["10\u00a0000|CD a\u2028b|NN c\x1fd|NN"]),
        ("\n  a/DT  b/NN \n\n\nc/NN", ["a|DT b|NN", "c|NN"]),
        ("# my own corpus\n#/# 5/CD\n#note\n#1/CD", ["#|# 5|CD", "#1|CD"]),
        ("%/NN up/RB\n;/: so/RB\n</SYM a/DT", ["%|NN up|RB", ";|: so|RB", "<|SYM a|DT"]),
        ("[/( a/DT ]/)", ["[|( a|DT ]|)"]),
        ("Yes/UH\nNo/UH", ["Yes|UH", "No|UH"]),
        ("It/PRP\nran/VBD\n./.\n\nGo/VB\n", ["It|PRP ran|VBD .|.", "Go|VB"]),
        ("It/PRP\nran/VBD\n\nWe/PRP\nsat/VBD", ["It|PRP ran|VBD", "We|PRP sat|VBD"]),
        ("It/PRON\nran/VERB\n./PUNCT", ["It|PRON ran|VERB .|PUNCT"]),
        ("Yes/UH\n\nNo/UH\n", ["Yes|UH", "No|UH"]),
    ],
)
def test_tagged_text(text, expected, format):
    assert tokens(text, format) == expected


def test_the_layout_of_pos_files():
    text = """

======================================

[ The/DT dog/NN ]

[ that/WDT ]
barked/VBD said/VBD ``/`` Go/VB ./.

''/''

[ Cats/NNS ]
ran/VBD ./.

[ Why/WRB ]
?/.

''/'' asked/VBD
[ Kim/NNP ]
======================================
[ Notes/NNS ]
"""
    assert [(" ".join(sentence.words), sentence.line) for sentence in read(text)] == [
        ("The dog that barked said `` Go . ''", 5),
        ("Cats ran .", 12),
        ("Why ? '' asked Kim", 15),
        ("Notes", 21),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a/DT b/NN\nThe/DT dog ran/VBD", "in:2:8: 'dog' has no tag"),
        ("The/DT dog ran", "in:1:8: 'dog' has no tag"),
        ("a/DT b/NN c/", "'c/' has no tag"),
        ("a/DT b/NN /NN", "'/NN' has no word"),
        ("a/DT b/NN 1\\/2", "has no tag"),
        ("a/DT b/NN c_NN", "'c_NN' has no tag"),
        ("a/DT b/NN\n" * 300 + "(a/DT b/NN)", "in:301:7: .*format='brackets'"),
    ],
)
def test_broken_tagged_text_is_refused(text, message):
    with pytest.raises(CagcError, match=message):
        read(text)


@pytest.mark.parametrize("format", [None, "brackets"])
@pytest.mark.parametrize(
    ("text", "expected", "spans"),
    [
        (
            "((The/DT dog/NN) will/MD (chase/VB cats/NNS))",
            "The|DT dog|NN will|MD chase|VB cats|NNS",
            [(0, 5), (0, 2), (3, 5)],
        ),
        ("((DT NN) MD (VB NNS))", "DT| NN| MD| VB| NNS|", [(0, 5), (0, 2), (3, 5)]),
        ("((DT NN) (VB NNS))", "DT| NN| VB| NNS|", [(0, 4), (0, 2), (2, 4)]),
        ("(PRP (VBD (DT NN)))", "PRP| VBD| DT| NN|", [(0, 4), (1, 4), (2, 4)]),
        ("DT (JJ NN) VBZ .", "DT| JJ| NN| VBZ| .|", [(1, 3)]),
        ("(NN :)", "NN| :|", [(0, 2)]),
        ("((A big dog) ran)", "A| big| dog| ran|", [(0, 4), (0, 3)]),
        ("(DT NN)", "DT| NN|", [(0, 2)]),
        ("((a b) (b a))", "a| b| b| a|", [(0, 4), (0, 2), (2, 4)]),
        ("(a (b b) a)", "a| b| b| a|", [(0, 4), (1, 3)]),
        (
            "((the dog) (saw (the cat)))",
            "the| dog| saw| the| cat|",
            [(0, 5), (0, 2), (2, 5), (3, 5)],
        ),
        ("(The dog) ran", "The| dog| ran|", [(0, 2)]),
        ("( a/DT b/NN ) c/VBD", "a|DT b|NN c|VBD", [(0, 2)]),
        ("(a_DT b_NN) (c_VBD)", "a|DT b|NN c|VBD", [(0, 2), (2, 3)]),
        ("((a/DT b/NN)(c/VBD d/RB))", "a|DT b|NN c|VBD d|RB", [(0, 4), (0, 2), (2, 4)]),
        ("((/( model(s)/NNS )/))", "(|( model(s)|NNS )|)", [(0, 3)]),
        ("((a)/LS ()/-RRB- 1\\/2/CD))", "(a)|LS )|-RRB- 1\\/2|CD", [(0, 3), (1, 3)]),
    ],
)
def test_brackets(text, expected, spans, format):
    assert tokens(text, format) == [expected]
    assert read(text, format)[0].brackets == tuple((*span, "") for span in spans)


def test_some_lines_may_have_no_brackets():
    plain, bracketed = read("a/DT b/NN\n(a/DT b/NN) c/VBD")
    assert (plain.brackets, bracketed.brackets) == ((), ((0, 2, ""),))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(a/DT b/NN)\n((a/DT b/NN) c/VBD", "in:2: unbalanced.*lacks 1"),
        ("(a/DT b/NN c/VBD", "in:1: unbalanced"),
        ("(a/DT b/NN)) c/VBD", "in:1:7: unbalanced"),
        ("((DT NN) MD (VB NNS)", "in:1: unbalanced"),
        ("(a/DT () b/NN)", "in:1:7: .*holds nothing"),
        ("(a/DT b c/NN)", "in:1:7: 'b' has no tag"),
        ("(" * 10_001 + "a/DT b/NN" + ")" * 10_001, "CAGC_MAX_TREE_DEPTH"),
    ],
    ids=lambda value: value[:30],
)
def test_broken_brackets_are_refused(text, message):
    with pytest.raises(CagcError, match=message):
        read(text)


FIELDS = [
    ("The", "DT", "the"), ("dogs", "NNS", "dog"), ("and/or", "CC", "and/or"), ("3", "CD", "3"),
    ("cats", "NNS", "cat"), ("were", "VBD", "be"), ("barking", "VBG", "bark"), (".", ".", "."),
]  # fmt: skip


@pytest.mark.parametrize(
    "pattern", ["word/TAG/lemma", "word/lemma/TAG", "word_TAG_lemma", "TAG/word", "word/TAG/other"]
)
def test_a_tag_is_found_among_other_fields(pattern):
    template = pattern.replace("word", "{0}").replace("TAG", "{1}").replace("lemma", "{2}")
    text = " ".join(template.replace("other", "O").format(*token) for token in FIELDS)
    with pytest.warns(CagcWarning, match=f"read as {pattern}"):
        assert tokens(text) == [" ".join(f"{word}|{tag}" for word, tag, _ in FIELDS)]


def test_words_with_slashes_are_no_fields():
    assert tokens("and/or/CC km/h/NN he/she/PRP") == ["and/or|CC km/h|NN he/she|PRP"]


@pytest.mark.parametrize("format", [None, "tagged"])
def test_a_rule_does_not_join_sentences(format):
    text = "Owls/NNS hoot/VBP ./.\nBats/NNS fly/VBP ./.\n======\nGo/VB on/RP\n"
    assert [len(sentence) for sentence in read(text, format)] == [3, 3, 2]
    wrapped = "======\nOwls/NNS\nhoot/VBP softly/RB\nhere/RB ./.\n\nBats/NNS\nfly/VBP ./."
    assert [len(sentence) for sentence in read(wrapped, format)] == [5, 3]
