import pytest

from cagc.support.errors import CagcError
from tests.corpus.reading_helpers import tokens


@pytest.mark.parametrize("format", [None, "conll"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The DT\ndog NN\n\n\nGo VB", ["The|DT dog|NN", "Go|VB"]),
        ("The\tDT\tB-NP\nNew York\tNNP\tI-NP\t\n", ["The|DT New York|NNP"]),
        ("  The   DT  B-NP\n  dog   NN  I-NP", ["The|DT dog|NN"]),
        ("# # B-NP\n5 CD I-NP\n# # O\n\n#1 CD O", ["#|# 5|CD #|#", "#1|CD"]),
        ("#\tSYM\n5\tCD", ["#|SYM 5|CD"]),
        ("# id = 1\n# TODO check this one\nGo VB\n\n# note\nNo UH", ["Go|VB", "No|UH"]),
        ("-DOCSTART- -X- O\n\nGo VB O\n-DOCSTART- -X- O\nNo UH O", ["Go|VB", "No|UH"]),
        ("( ( O\na DT B-NP\n) ) O", ["(|( a|DT )|)"]),
        ("1 CD B-NP\n2 CD I-NP\ndogs NNS I-NP", ["1|CD 2|CD dogs|NNS"]),
        ("and/or CC\n1/2 CD\nb/c IN", ["and/or|CC 1/2|CD b/c|IN"]),
        ("the dt\ndog nn", ["the|dt dog|nn"]),
        ("Der ART\nHund SUBST\n. $.", ["Der|ART Hund|SUBST .|$."]),
        ("le\tdet\nchien\tnom", ["le|det chien|nom"]),
        ("word\tpos\nThe\tDT\ndog\tNN", ["The|DT dog|NN"]),
        ("Token POS Chunk\nThe DT B\nword POS I", ["The|DT word|POS"]),
        ("The\t\tDT\tB\nelephant\tNN\tI", ["The|DT elephant|NN"]),
        ("IBM NNP\nWINS VBZ", ["IBM|NNP WINS|VBZ"]),
        ("Mr. NNP\nInc. NNP\netc. FW\n. .", ["Mr.|NNP Inc.|NNP etc.|FW .|."]),
    ],
)
def test_conll(text, expected, format):
    assert tokens(text, format) == expected


def row(number, form, upos="_", xpos="_"):
    return "\t".join([number, form, "_", upos, xpos, "_", "_", "_", "_", "_"]) + "\n"


CONLLU = (
    "# sent_id = 1\n# text = We can't (in New York)\n"
    + row("1", "We", "PRON", "PRP")
    + row("2-3", "can't")
    + row("2", "ca", "AUX", "MD")
    + row("3", "n't", "PART", "RB")
    + row("3.1", "go", "VERB", "VB")
    + row("4", "New York", "PROPN", "NNP")
    + "\n"
    + row("1", "#", "SYM", "#")
    + row("2", "_", "SYM", "NFP")
)


@pytest.mark.parametrize("format", [None, "conllu"])
def test_conllu(format):
    assert tokens(CONLLU, format) == ["We|PRP ca|MD n't|RB New York|NNP", "#|# _|NFP"]
    assert tokens(CONLLU, format, upos=True)[0] == "We|PRON ca|AUX n't|PART New York|PROPN"


def test_conllu_with_spaces_for_tabs_and_no_blank_lines():
    text = row("1", "Go", "VERB", "VB").replace("\t", "  ") * 2
    assert tokens(text) == ["Go|VB", "Go|VB"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("The DT\ndog\nran VBD", "in:2: 'dog' has no tag"),
        ("The\tDT\tB\ndog\t\tI\nran\tVBD\tB", "in:2: .*column is empty"),
        ("The\tDT\tB\n\tNN\tI\nran\tVBD\tB", "in:2: .*column is empty"),
        ("in IN\nNew York NNP\nnow RB", "in:2: .*3 columns where others have 2"),
        (row("1", "We", "PRON"), "in:1: 'We' has no XPOS tag; give upos=True"),
        (row("1", "We"), "neither"),
        (CONLLU + "3\tgo\tVB", "in:12: .*10 columns.* has 3"),
        (CONLLU + row("4", "go", "VERB", "VB"), "in:12: expected token number 3"),
    ],
)
def test_broken_columns_are_refused(text, message):
    with pytest.raises(CagcError, match=message):
        tokens(text)


@pytest.mark.parametrize("options", [{}, {"format": "conll"}, {"columns": "word=1,tag=2"}])
@pytest.mark.parametrize("tag", ["Noun", "Hashtag"])
def test_a_hashtag_may_start_a_sentence(tag, options):
    text = f"Owls\tNoun\nhoot\tVerb\nsoftly\tAdv\n\n# a note\n#dusk\t{tag}\nfalls\tVerb"
    assert tokens(text, **options)[1:] == [f"#dusk|{tag} falls|Verb"]


@pytest.mark.filterwarnings("ignore:.*as a heading")
def test_a_first_token_with_an_odd_tag_is_no_header():
    text = "Oje\titj\nein\tART\nKahn\tNN\nsinkt\tVVFIN"
    expected = ["Oje|itj ein|ART Kahn|NN sinkt|VVFIN"]
    assert tokens(text) == tokens("Eintrag\tKlasse\n" + text) == expected


@pytest.mark.parametrize("first", ["Oje\tItj", "oje\titj", "Oje\tInterjektion", "OJE\tausruf"])
def test_with_numbered_columns_a_first_row_is_not_dropped_for_its_looks(first):
    text = f"{first}\nein\tART\nKahn\tNN\nsinkt\tVVFIN"
    with pytest.warns(match="1: this row is read as a word and its tag, though it may be a header"):
        found = tokens(text, columns="word=1,tag=2")
    assert found == [first.replace("\t", "|") + " ein|ART Kahn|NN sinkt|VVFIN"]


@pytest.mark.filterwarnings("ignore:.*as a heading")
@pytest.mark.parametrize("columns", [None, "word=1,tag=2"])
def test_a_header_may_be_as_short_as_the_tags(columns):
    assert tokens("term\tlabel\nAnn\tPROPN\nrows\tVERB", columns=columns) == ["Ann|PROPN rows|VERB"]
