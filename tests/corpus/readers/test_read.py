import gzip
from itertools import islice, repeat

import pytest

from cagc.corpus.readers.read import parse_lines, read_sentences
from cagc.corpus.weights import with_weights
from cagc.support.errors import CagcError, CagcWarning
from tests.corpus.reading_helpers import read, tokens


@pytest.mark.parametrize(
    "text",
    [
        "DT NN\nPRP VBZ",
        "DT NN VBZ\n\nDT NN VBD",
        "DT\tNN\nPRP\tVBZ",
        "# CD NN\n$ CD",
        "# CD",
        "DT NN VBD .\nPRON VBD , PRP VBD",
        "DET NOUN VERB\nPRON VERB ADV",
        "a b b a\nb b",
        "A B\nB A",
        "a",
        "dogs bark\ncats sleep",
        "fly to rome\ngo to paris",
        "show me a flight at 5 p.m. to st. louis .\nwhich is cheapest ?",
        "Mr. Lee left Acme Corp. in Nov. , they said .",
        "then I left\nso I said",
        "the model(s) of 1/2 and/or more",
        "x_1 x_2",
        "The U.S. won",
        "Turn TO page two",
        "1 + 2\n2 * 3",
        "< a > b",
    ],
)
def test_bare_symbols_are_detected(text):
    sentences = read(text)
    assert [list(s.words) for s in sentences] == [x.split() for x in text.split("\n") if x]
    assert {tag for sentence in sentences for tag in sentence.tags} == {""}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(X (A (P this)) (B (Q is) (R it)))", "this|P is|Q it|R"),
        ("(s (np (dt the) (nn dog)) (vp (vbd ran)))", "the|dt dog|nn ran|vbd"),
        ("( (DT The) (NN dog))", "The|DT dog|NN"),
        ("(NP (CC and/or) (CD 1/2) (NN km/h))", "and/or|CC 1/2|CD km/h|NN"),
        ("(NP (DT DT) (NN NN))", "DT|DT NN|NN"),
        ("(NP (NNP IBM) (NNP USA))", "IBM|NNP USA|NNP"),
        ("(UH Yes)", "Yes|UH"),
        ("(3 (2 quite) (4 good))", "quite|2 good|4"),
    ],
)
def test_unusual_trees_are_detected(text, expected):
    assert tokens(text) == [expected]


@pytest.mark.parametrize(
    ("text", "line", "formats"),
    [
        ("The dog ran home. It slept.", 1, "text symbols"),
        ("\n(Reuters) The dog (a terrier) ran home, and slept.", 2, "text symbols"),
        ("A headline\n\nThe dog ran home. It slept, and\nthen it woke", 1, "text symbols"),
        ("a + b\n( a + b ) * c", 2, "brackets symbols"),
        ("(x (y (z w)))", 1, "trees brackets"),
        ("le det\nchien nom\ndort ver\n\nle det\nchat nom\ndort ver", 1, "conll symbols"),
        ("DT NN\n" * 300 + "(DT NN) VBZ", 301, "brackets symbols"),
        ("DT NN\n" * 300 + "a/DT b/NN", 301, "tagged symbols"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_doubt_names_the_line_and_the_flags(text, line, formats):
    flags = " or ".join(f"format='{name}'" for name in formats.split())
    with pytest.raises(CagcError, match=f"in:{line}: .*{flags}"):
        read(text)


@pytest.mark.parametrize("text", ["The^DT dog^NN", "The|DT dog|NN"])
def test_tags_after_another_separator_are_not_taken_for_symbols(text):
    with pytest.raises(CagcError, match="in:1: .*word/TAG"):
        read(text)


def test_a_named_format_settles_doubt():
    assert read("( a ) b.", "symbols")[0].words == ("(", "a", ")", "b.")
    assert read("(x (y (z w)))", "trees")[0].words == ("w",)
    assert read("(x (y (z w)))", "brackets")[0].words == ("x", "y", "z", "w")


@pytest.mark.parametrize("line", ["(S (NN a))", "a/DT b/NN", "(a/DT b/NN)", "DT NN"])
def test_endless_input_is_streamed(line):
    assert [s.line for s in islice(parse_lines(repeat(line), "in"), 999, 1000)] == [1000]


def test_folders_are_read_in_order_each_file_in_its_own_format(tmp_path):
    (tmp_path / "b é").mkdir()
    (tmp_path / ".git").mkdir()
    (tmp_path / "b é" / "loop").symlink_to(tmp_path)
    (tmp_path / "c.txt").write_text("three/CD")
    (tmp_path / "b é" / "x.mrg.gz").write_bytes(gzip.compress(b"(S (CD two))"))
    (tmp_path / "a.conll").write_text("one CD\n")
    for skipped in ("README", "b é/Readme.md", ".hidden", ".git/HEAD", "c.txt~"):
        (tmp_path / skipped).write_text("no/DT")
    assert [s.words[0] for s in read_sentences([tmp_path])] == ["one", "two", "three"]


def test_every_missing_path_is_reported_before_any_sentence(tmp_path):
    (tmp_path / "good").write_text("a/DT")
    (tmp_path / "empty").mkdir()
    with pytest.raises(CagcError, match="absent: no such file.*\n.*empty: this folder holds no"):
        next(read_sentences([tmp_path / name for name in ("good", "absent", "empty")]))


@pytest.mark.parametrize("text", ["", "\n \n", "# only a comment\n"])
def test_a_file_with_no_sentences_gets_a_warning(tmp_path, text):
    (tmp_path / "file").write_text(text)
    with pytest.warns(CagcWarning, match="file: holds no sentences"):
        assert list(read_sentences([tmp_path / "file"])) == []


def test_an_unknown_format():
    with pytest.raises(CagcError, match="did you mean 'trees'"):
        read("", "tree")


def test_the_reference_sentences_are_symbols(shared):
    sentences = list(read_sentences([shared / "reference/inside-outside/sentences.txt"]))
    assert (len(sentences), sentences[2].words) == (120, ("RB", "DT", "NN"))
    lines = (shared / "reference/atis/atis_sentences.txt").read_text("latin-1").splitlines()
    atis = [line.partition(" : ")[2] for line in lines if line[:1].isdigit()]
    assert [list(s.words) for s in read("\n".join(atis))] == [line.split() for line in atis]
    for line in atis:
        assert list(read(line)[0].words) == line.split()


def test_weights(tmp_path):
    (tmp_path / "weights").write_text("# counts\n2\n\n0\n1e-1  # rare\n")
    weighted = with_weights(read("a\nb\nc"), tmp_path / "weights")
    assert [(s.words[0], s.weight) for s in weighted] == [("a", 2), ("b", 0), ("c", 0.1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1", "1 weights for 2 sentences"),
        ("1\n2\n3\n4", "4 weights for 2 sentences"),
        *((f"1\n{bad}", "weights:2: a weight must") for bad in ("-1", "nan", "inf", "0,5", "1 2")),
    ],
)
def test_bad_weights(tmp_path, text, message):
    (tmp_path / "weights").write_text(text)
    with pytest.raises(CagcError, match=message):
        list(with_weights(read("a\nb"), tmp_path / "weights"))
