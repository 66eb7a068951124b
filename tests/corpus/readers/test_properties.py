"""What is written reads back the same, and damaged input raises only our own error."""

import gzip
import io
import random
from functools import partial

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from cagc.corpus.conllu_writer import ConlluWriter
from cagc.corpus.named_corpora import load_demo
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.proportions import nearly_all
from cagc.corpus.readers.read import parse_lines, read_sentences
from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.writers import escape, format_tree, from_nltk, to_nltk
from cagc.support.errors import CagcError
from cagc.support.files import decode_lines
from tests.corpus.reading_helpers import read

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")

TAGGED_FORMATS = ("trees", "brackets", "tagged", "conll", "conllu", "table", "symbols")
WORDS = st.text("aZ1é/\\_#%()[]|=-.\u00a0\u2028", min_size=1, max_size=4)
TAGS = st.sampled_from(["NN", "PRP$", "VBG|NN", ".", "#", "(", ")", "-LRB-", "nn", "``"])


def random_brackets(size, rng):
    brackets, waiting = [], [(0, size)]
    while waiting:
        start, end = waiting.pop()
        brackets += [Bracket(start, end, rng.choice(["S", "NP", "N2[plu=sg]"]))] * rng.randrange(3)
        if end - start > 1:
            middle = rng.randrange(start + 1, end)
            waiting += [(middle, end), (start, middle)]
    return tuple(brackets)


@st.composite
def sentences(draw):
    words, tags = zip(*draw(st.lists(st.tuples(WORDS, TAGS), min_size=1, max_size=6)), strict=True)
    return Sentence(words, tags, random_brackets(len(words), draw(st.randoms())))


def as_tagged(sentence, separator="/"):
    return " ".join(map(separator.join, zip(sentence.words, sentence.tags, strict=True)))


def as_brackets(sentence, bare=False):
    pieces = list(sentence.tags) if bare else as_tagged(sentence).split(" ")
    for start, end, _ in sentence.brackets:
        pieces[start] = "(" + pieces[start]
        pieces[end - 1] += ")"
    return " ".join(pieces)


def as_conll(sentence):
    return "".join(f"{w} {t} O\n" for w, t in zip(sentence.words, sentence.tags, strict=True))


WRITERS = {
    "trees": format_tree,
    "indented": lambda sentence: format_tree(sentence)[5:-1].replace(" (", "\n  ("),
    "tagged": as_tagged,
    "underscores": lambda sentence: as_tagged(sentence, "_"),
    "brackets": as_brackets,
    "bare brackets": lambda sentence: as_brackets(sentence, bare=True),
    "conll": as_conll,
    "conllu": lambda sentence: ConlluWriter(lambda s: s.tags).format(sentence),
    "symbols": lambda sentence: " ".join(sentence.tags),
}


@given(sentences())
def test_trees_read_back(sentence):
    assume(not nearly_all("/" in word for word in sentence.words))  # else it may be chunks
    (back,) = read(format_tree(sentence))
    assert back.words == tuple(map(escape, sentence.words))
    assert back.tags == tuple(map(escape, sentence.tags))
    assert back.brackets == sentence.brackets
    assert format_tree(back) == format_tree(from_nltk(to_nltk(sentence))) == format_tree(sentence)


@pytest.mark.parametrize("format", ["tagged", "conll", "conllu"])
@given(st.lists(sentences(), min_size=1, max_size=3))
def test_tokens_read_back(format, corpus):
    assume(format != "tagged" or max(map(len, corpus)) > 1)  # else it may be a token a line
    if format == "conll":
        assume(list(map(len, corpus)) != [1, 1, 1])  # else it may be double-spaced
        assume(all("." not in s.words[:-1] for s in corpus))  # else it may be cut at its stops
    back = read("\n".join(map(WRITERS[format], corpus)), format)
    assert [(s.words, s.tags) for s in back] == [(s.words, s.tags) for s in corpus]


@pytest.mark.parametrize("layout", WRITERS)
def test_a_single_sentence_is_enough_to_detect_a_format(layout):
    for sentence in load_demo():
        (back,) = read(WRITERS[layout](sentence))
        bare = layout in ("symbols", "bare brackets")
        assert back.words == (sentence.tags if bare else sentence.words)
        assert back.tags == (("",) * len(sentence) if bare else sentence.tags)
        if layout in ("trees", "indented", "brackets", "bare brackets"):
            assert [b[:2] for b in back.brackets] == [b[:2] for b in sentence.brackets]


def mutated(data, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 0, 1, 1, 5, 40, 9999])
        insert = rng.choice([b"", rng.randbytes(1), *(bytes([c]) for c in b"()/_#[] \t\n\r1")])
        data = data[:start] + insert * rng.choice([1, 1, 2]) + data[end:]
    return data


@pytest.mark.parametrize("layout", WRITERS)
def test_mutated_text_gives_sound_sentences_or_our_own_error(layout):
    rng, demo = random.Random(layout), load_demo()
    outcomes = set()
    for _ in range(300):
        data = mutated("\n".join(map(WRITERS[layout], rng.sample(demo, 2))).encode(), rng)
        format = rng.choice([None, rng.choice(TAGGED_FORMATS)])
        try:
            lines = decode_lines(io.BytesIO(data), "in", None)
            for sentence in parse_lines(lines, "in", ReadOptions(format)):
                assert all(sentence.words) and len(sentence.words) == len(sentence.tags)
                assert all(0 <= start < end <= len(sentence) for start, end, _ in sentence.brackets)
            outcomes.add("read")
        except CagcError as error:
            assert error.problems[0].path == "in" and error.problems[0].line > 0
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_mutated_bytes_raise_only_our_own_error(tmp_path):
    rng, refused, packers = random.Random(0), 0, [bytes, partial(gzip.compress, mtime=0)]
    for _ in range(300):
        data = "Café/NN ouvert/JJ\r\n".encode(rng.choice(["utf-8-sig", "utf-16", "cp1252"])) * 3
        (tmp_path / "in").write_bytes(mutated(rng.choice(packers)(data), rng))
        try:
            list(read_sentences([tmp_path / "in"]))
        except CagcError:
            refused += 1
    assert refused > 100
