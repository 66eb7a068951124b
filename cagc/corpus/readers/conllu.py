"""The reader and the writer of CoNLL-U, the format of Universal Dependencies."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from sys import intern
from typing import NamedTuple

from cagc.corpus.readers.cells import split_columns
from cagc.corpus.readers.tokens import SPACE_TAGS, split_tokens
from cagc.corpus.sentence import EMPTY, NO_SPACE, Annotation, Sentence, features
from cagc.support.errors import CagcError, Problem

CONLLU_COLUMNS = 10
CONLLU_ID = re.compile(r"[0-9]+([-.][0-9]+)?")
UNIVERSAL_TAGS = frozenset(
    {"ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN"}
    | {"PUNCT", "SCONJ", "SYM", "VERB", "X"}
)

_FORM, _UPOS, _XPOS, _MISC = 1, 3, 4, 9
_SENTENCE_ID = re.compile(r"#\s*sent_id\s*=\s*(.*?)\s*")
_UD_FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[A-Z0-9][A-Za-z0-9]*")
_TEXT = re.compile(r"#\s*text\s*=\s*(.*)")


class ConlluLayout(NamedTuple):
    """This describes a CoNLL-U or CoNLL-X file."""

    upos: bool  # whether the tags are read from UPOS, and not from XPOS

    def read(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Yield each sentence with all its columns. Empty nodes are dropped."""
        return _read(lines, path, _UPOS if self.upos else _XPOS)


def _read(lines: Iterable[str], path: str, tag_column: int) -> Iterator[Sentence]:
    words: list[list[str]] = []
    others: list[list[str]] = []  # a comment is a row of one cell
    waiting: list[list[str]] = []  # comments and multiword tokens belong to the next word
    first = count = 0
    for number, line in enumerate(lines, 1):
        columns = split_columns(line)
        if len(columns) < CONLLU_COLUMNS and not SPACE_TAGS.isdisjoint(columns):
            columns = [cell.strip() or EMPTY for cell in line.split("\t")]
        if not columns:
            count = 0
        elif columns[0][0] == "#":
            waiting.append([line.strip()])
        elif fault := _fault(columns, count, tag_column):
            raise CagcError(replace(fault, path=path, line=number, excerpt=line))
        elif "-" in columns[0]:
            waiting.append(columns)
        elif columns[0].isdigit():
            if columns[0] == "1":
                if words:
                    yield _sentence(words, others, tag_column, path, first)
                words, others, first = [], [], number
            words.append(columns)
            others += waiting
            waiting, count = [], len(words)
    if words:
        yield _sentence(words, others, tag_column, path, first)


def _sentence(
    rows: list[list[str]], others: list[list[str]], tag_column: int, path: str, line: int
) -> Sentence:
    _, words, lemmas, upos, xpos, feats, heads, relations, ninth, misc = (
        tuple(map(intern, column)) for column in zip(*rows, strict=True)
    )
    if any(map(str.isdigit, ninth)):  # CoNLL-X, which ends with PHEAD and PDEPREL, and has no MISC
        misc = (EMPTY,) * len(words)
    comments = tuple(row[0] for row in others if len(row) == 1)
    multiwords = tuple(tuple(row) for row in others if len(row) > 1)
    annotation = Annotation(lemmas, upos, xpos, feats, heads, relations, misc, comments, multiwords)
    tags = upos if tag_column == _UPOS else xpos
    if EMPTY in tags:  # universal tags that stand in the other column
        tags = tuple(other if tag == EMPTY else tag for tag, other in zip(tags, xpos, strict=True))
    sentence = Sentence(words, tags, (), 1.0, path, line, annotation)
    if "_SP" in xpos or "SPACE" in upos:
        return sentence.keeping(list(map(SPACE_TAGS.isdisjoint, zip(upos, xpos, strict=True))))
    return sentence


def _fault(columns: list[str], count: int, tag_column: int) -> Problem | None:
    """Return what is wrong with the row that follows `count` words of its sentence."""
    if len(columns) != CONLLU_COLUMNS:
        return Problem(
            f"a CoNLL-U line has {CONLLU_COLUMNS} columns, with tabs between them and _ in empty "
            f"ones, but this one has {len(columns)}"
        )
    identifier = CONLLU_ID.fullmatch(columns[0])
    if identifier and identifier[1]:
        return None
    if columns[0] not in ("1", str(count + 1)):
        return Problem(f"expected token number {count + 1} here, not '{columns[0]}'")
    if columns[tag_column] != EMPTY or columns[_XPOS] in UNIVERSAL_TAGS:
        return None
    if tag_column == _XPOS and columns[_UPOS] != EMPTY:
        advice = "give {upos=true} to read the UPOS tags instead"
        return Problem(f"'{columns[_FORM]}' has no XPOS tag", advice=advice)
    if columns[_XPOS] != EMPTY:
        advice = "leave out {upos=true} to read the XPOS tags instead"
        return Problem(f"'{columns[_FORM]}' has no UPOS tag", advice=advice)
    return Problem(f"'{columns[_FORM]}' has neither an XPOS nor a UPOS tag")


class ConlluWriter:
    """This writes a stream of sentences so that it passes levels 1 and 2 of UD's validator.

    The input's columns and comments are kept, but for its own analysis: HEAD, DEPREL and DEPS.
    """

    def __init__(self, universal: Callable[[Sentence], Sequence[str]], upos: bool = False) -> None:
        """Take a function that guesses missing UPOS. With `upos`, tags are not written as XPOS."""
        self._universal, self._upos = universal, upos
        self._identifiers: set[str] = set()

    def format(self, sentence: Sentence, heads: Sequence[int] = ()) -> str:
        """Return a sentence's lines, or nothing if it has no words.

        Each line ends in a newline, so that printing adds the blank line.
        `heads` gives each token's head by its position from 0, with -1 for the root. With none,
        the first word governs the rest.
        """
        if not sentence.words:
            return ""
        given = sentence.annotation or Annotation.of_tags(("",) * len(sentence))
        if not self._upos and {*given.upos, *given.xpos} == {EMPTY}:
            given = given._replace(xpos=sentence.tags)
        upos = given.upos
        if not UNIVERSAL_TAGS.issuperset(upos):
            choices = zip(upos, sentence.tags, self._universal(sentence), strict=True)
            upos = tuple(next((t for t in tags if t in UNIVERSAL_TAGS), "X") for tags in choices)
        if not heads:
            root = next((place for place, tag in enumerate(upos) if tag != "PUNCT"), 0)
            heads = [-1 if place == root else root for place in range(len(sentence))]
        multiwords = {row[0].partition("-")[0]: row for row in given.multiwords}
        rows: list[Sequence[str]] = []
        covered = 0
        for place, (word, head) in enumerate(zip(sentence.words, heads, strict=True)):
            number = str(place + 1)
            if number in multiwords:
                span, form, *_, feats, _, _, _, misc = multiwords[number]
                typo = "Typo=Yes" if feats == "Typo=Yes" else EMPTY  # all that such a row may have
                rows.append((span, form, *[EMPTY] * 3, typo, *[EMPTY] * 3, _valid_misc(misc)))
                covered = int(span.rpartition("-")[2])
            kept = (
                " ".join(given.lemmas[place].split()) or EMPTY,
                upos[place],
                "_".join(given.xpos[place].split()) or EMPTY,
                _valid_features(given.feats[place]),
            )
            analysis = str(head + 1), "root" if head < 0 else "dep", EMPTY
            misc = _valid_misc(given.misc[place], is_in_multiword=place < covered)
            rows.append((number, " ".join(split_tokens(word)), *kept, *analysis, misc))
        lines = [*self._comments(given.comments, rows), *map("\t".join, rows)]
        return unicodedata.normalize("NFC", "\n".join(lines) + "\n")

    def _comments(self, comments: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
        """Return the comments with a text, and with an identifier that no earlier sentence had."""
        lines = list(comments)
        found = [(n, own) for n, line in enumerate(lines) if (own := _SENTENCE_ID.fullmatch(line))]
        place, given = (found[0][0], found[0][1][1]) if found else (len(lines), "")
        number = str(len(self._identifiers) + 1)
        identifier = "_".join(given.split()) or number
        if identifier.count("/") > 1:  # UD keeps the slash for parallel treebanks
            identifier = identifier.replace("/", "_")
        while identifier in self._identifiers:
            identifier += f"-{number}"
        self._identifiers.add(identifier)
        if identifier != given:
            lines[place : place + 1] = [f"# sent_id = {identifier}"]
        text = _text(rows)
        stated = [own[1].split() for line in lines if (own := _TEXT.fullmatch(line))]
        if stated == [text.split()]:
            return lines
        return [*(line for line in lines if not _TEXT.fullmatch(line)), f"# text = {text}"]


def _valid_features(cell: str) -> str:
    """Return a FEATS cell in order, with only the features that are written as UD requires."""
    values: dict[str, list[str]] = {}
    for feature in sorted(filter(_UD_FEATURE.fullmatch, features(cell)), key=str.lower):
        name, _, value = feature.partition("=")
        values.setdefault(name, []).append(value)
    return "|".join(f"{name}={','.join(some)}" for name, some in values.items()) or EMPTY


def _valid_misc(cell: str, is_in_multiword: bool = False) -> str:
    """Return a MISC cell without any statement of spacing that UD does not allow there."""
    allowed = () if is_in_multiword else (NO_SPACE,)
    parts = dict.fromkeys(cell.split("|"))
    return "|".join(p for p in parts if p in allowed or not p.startswith("SpaceAfter=")) or EMPTY


def _text(rows: Iterable[Sequence[str]]) -> str:
    """Return the running text that the rows spell."""
    text, covered = "", 0
    for row in rows:
        last = int(row[0].rpartition("-")[2])
        if last > covered:  # a multiword token stands for its words
            text += row[_FORM] + ("" if NO_SPACE in row[_MISC].split("|") else " ")
            covered = last
    return text.rstrip()
