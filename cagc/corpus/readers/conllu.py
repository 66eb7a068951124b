"""The reader of CoNLL-U, the format of Universal Dependencies."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from sys import intern
from typing import NamedTuple

from cagc.corpus.readers.cells import split_columns
from cagc.corpus.readers.tokens import SPACE_TAGS
from cagc.corpus.sentence import EMPTY, Annotation, Sentence
from cagc.support.errors import CagcError, Problem

CONLLU_COLUMNS = 10
CONLLU_ID = re.compile(r"[0-9]+([-.][0-9]+)?")
UNIVERSAL_TAGS = frozenset(
    {"ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN"}
    | {"PUNCT", "SCONJ", "SYM", "VERB", "X"}
)

_FORM, _UPOS, _XPOS = 1, 3, 4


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
