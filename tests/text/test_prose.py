import json
import warnings

import nltk
import pytest

from cagc.corpus.named_corpora import load_demo
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.tagset import load_tagset
from cagc.support.errors import CagcWarning
from cagc.text import prose
from cagc.text.read_input import read_input
from cagc.text.tagger.model import train_tagger
from tests.running import ROOT, written

pytestmark = pytest.mark.filterwarnings("error::cagc.support.errors.CagcWarning")


@pytest.fixture
def read(tmp_path):
    def read(text, format="text", **reading):
        path = written(tmp_path / "prose", text)
        return list(read_input([path], ReadOptions(format, **reading)))

    return read


def texts(sentences):
    return [(sentence.line, " ".join(sentence.words)) for sentence in sentences]


def test_only_a_blank_line_must_end_a_sentence_of_text(read):
    found = read("A headline\n\nIt ran\nand ran. It won.")
    assert texts(found) == [(1, "A headline"), (3, "It ran and ran ."), (4, "It won .")]


def test_a_long_paragraph_is_read_in_parts(read, monkeypatch):
    monkeypatch.setattr(prose, "_PARAGRAPH_CHARACTERS", 50)
    sentences = read("Then Mr.\nLee ran home.\n" * 20)
    assert [(s.line, len(s)) for s in sentences] == [(line, 6) for line in range(1, 40, 2)]


def test_lines_are_sentences(read):
    with pytest.warns(CagcWarning, match="prose:2: .* results and lines are out of step"):
        found = read("The tide turned\n \nIt's late. Go home.\n", "lines")
    assert len(read("The tide turned\n\n\n", "lines")) == 1
    assert texts(found) == [(1, "The tide turned"), (3, "It 's late . Go home .")]


def test_tokens_come_out_unchanged(read):
    lines = ['" We won , " she said .', "He wrote `` don’t '' ( well-meant ) -LRB- x -RRB- U.S."]
    first, second = read("\n".join(lines), "tokens")
    assert [" ".join(first.words), " ".join(second.words)] == lines
    assert first.tags == ("``", "PRP", "VBD", ",", "''", "PRP", "VBD", ".")


@pytest.mark.parametrize("marks", ['""', "''", "“”", "‘’", "«»"])
def test_quotation_marks_get_quote_tags(read, marks):
    (sentence,) = read(f"Bo's aunt named it {marks[0]}the boats{marks[1]} and left.")
    tags = [
        t for w, t in zip(sentence.words, sentence.tags, strict=True) if w in marks or w == "'s"
    ]
    assert tags == ["POS", "``", "''"]


def test_symbols(read):
    (sentence,) = read("The well-fed cat - mine [of £5] 😺 is at www.cat.example")
    tags = dict(zip(reversed(sentence.words), reversed(sentence.tags), strict=True))
    wanted = ["HYPH", "-LRB-", "$", "NFP", "ADD"]
    assert [tags[word] for word in ("-", "[", "£", "😺", "www.cat.example")] == wanted
    assert sentence.tags[5] in ",:"


def test_an_unspaced_hyphen_is_no_dash(read):
    (sentence,) = read("Ann Vexley-Orrin")
    assert (sentence.words[2], sentence.tags[2]) == ("-", "HYPH")


def test_the_packaged_tagger_serves_universal_tags_too(read):
    with pytest.warns(CagcWarning, match="tagged as English"):
        (sentence,) = read("The tide has turned.", upos=True)
    assert sentence.tags == ("DET", "NOUN", "AUX", "VERB", "PUNCT")


def test_a_universal_tagset_of_the_first_release_gets_universal_tags():
    tagset = load_tagset(ROOT / "tests/releases/format-1/rules/universal/tags.yaml")
    with pytest.warns(CagcWarning, match="tagged as English"):
        assert prose.ProseReader(None, tagset).sentence("We waved").tags == ("PRON", "VERB")


def test_a_models_own_tagger_sets_the_conventions_and_says_if_it_is_weak():
    tagger = train_tagger(load_demo()[:60], "the demo")
    with pytest.warns(CagcWarning, match="60 sentences of the demo, which is too little"):
        reader = prose.ProseReader(tagger)
    assert texts(reader.text(['A "well-fed" cat'], "")) == [(1, "A `` well-fed '' cat")]


def test_nltks_installed_models_have_no_say(read, tmp_path, monkeypatch):
    text = "Gov. Oro came, e.g. Monday. Go on"
    before = read(text)
    name = "averaged_perceptron_tagger_eng"
    for part, value in {"weights": {}, "tagdict": {}, "classes": ["XX"]}.items():
        written(tmp_path / "taggers" / name / f"{name}.{part}.json", json.dumps(value))
    for part in ("collocations.tab", "sent_starters.txt", "abbrev_types.txt", "ortho_context.tab"):
        written(tmp_path / "tokenizers" / "punkt_tab" / "english" / part, "")
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    assert read(text) == before and len(before) == 2


@pytest.mark.parametrize("format", ["text", "lines", "tokens"])
def test_offsets_hold_over_paragraphs_and_their_parts(read, monkeypatch, format):
    monkeypatch.setattr(prose, "_PARAGRAPH_CHARACTERS", 30)
    text = "\n  Café’s “shut”.  Then Mr.\nLee 😺 ran… \n \n\n" + "It won. So\nwe left. " * 9
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*out of step")
        sentences = read(text, format)
    found = [text[start:end] for s in sentences for start, end in s.source.offsets]
    assert "".join(found) == "".join(text.split())
    assert [word.replace("’", "'") for word in found] == [
        word.replace("’", "'") for s in sentences for word in s.words
    ]
    assert all(s.line == text.count("\n", 0, s.source.start) + 1 for s in sentences)
    assert all(text.startswith(s.source.text, s.source.start) for s in sentences)


def test_a_footnotes_mark_is_punctuation(read):
    (sentence,) = read("Tides turn,[3] and boats rise.14")
    assert {*sentence.tags[3:6], sentence.tags[-1]} == {"NFP"}


def test_an_overlong_sentence_is_not_tagged(monkeypatch):
    monkeypatch.setenv("CAGC_MAX_SENTENCE_TOKENS", "4")
    reader = prose.ProseReader(None, load_tagset(ROOT / "rules/tags.yaml"))
    long, short = reader.text(["We row and we row. We row."], "")
    assert (long.tags, short.tags) == (("XX",) * 6, ("PRP", "VBP", "."))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("kind", ["a.txt text", "a.md text", "a.txt lines", "a.txt tokens"])
def test_offsets_count_the_characters_of_the_decoded_file(tmp_path, end, encoding, kind):
    name, format = kind.split()
    text = end.join(["Zoë rows", "\ufeffhome .", "We 😺 wave", ""])
    (tmp_path / name).write_bytes(text.encode(encoding))
    sentences = list(read_input([tmp_path / name], ReadOptions(format)))
    found = [text[start:stop] for s in sentences for start, stop in s.source.offsets]
    assert found == [word for s in sentences for word in s.words]
    assert found == ["Zoë", "rows", "home", ".", "We", "😺", "wave"]
    assert sentences[-1].line == 3
