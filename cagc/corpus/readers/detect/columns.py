"""Recognising and describing files of columns: CoNLL-U, tables, and plain CoNLL."""

import re
from contextlib import suppress
from itertools import pairwise

from cagc.corpus.readers.cells import DOCUMENT_START, SENTENCE_ELEMENTS, cell_at, split_columns
from cagc.corpus.readers.columns import ColumnLayout
from cagc.corpus.readers.conllu import CONLLU_COLUMNS, ConlluLayout
from cagc.corpus.readers.detect.column_roles import CJK_TAG, names_role
from cagc.corpus.readers.detect.rows import content_rows, grid_of
from cagc.corpus.readers.detect.sample import Sample
from cagc.corpus.readers.detect.table_layout import TableGuess, is_numbered, markup_elements
from cagc.corpus.readers.proportions import half, many, most, nearly_all
from cagc.corpus.readers.tokens import has_letters, is_penn_tag, looks_like_tag
from cagc.support.errors import CagcError

_TAG_NAME = re.compile(rf"[A-Z][^a-z.]+|{CJK_TAG}")
_TAGGED_START = re.compile("[/_]|^=")  # and so no header
# A tab, or a comma, semicolon or quotation mark that is no token, tag or part of a number.
_CELL_EDGE = re.compile(r'\S\t|^[0-9]+[,;] |[,;"](?:[^\s\d/_)]|(?<=[^\s\d/_$(].))')


def is_conllu(sample: Sample) -> bool:
    """Tell whether a file has numbered rows of ten columns, with no header."""
    if not sample.texts[0][0].isdigit():
        return False
    rows = list(map(split_columns, sample.texts))
    return is_numbered(rows) and (
        any(len(row) == CONLLU_COLUMNS and "_" in row for row in rows)
        or all(len(row) == CONLLU_COLUMNS for row in rows)
        and "\t" in sample.texts[0]
    )


def describe_conllu(sample: Sample) -> ConlluLayout:
    """Return the layout of CoNLL-U, in which nothing needs to be guessed."""
    return ConlluLayout(sample.upos)


def is_table(sample: Sample) -> bool:
    """Tell whether a file has columns of words and tags, or the numbers or header of a table."""
    is_tagged, lines = sample.has_tagged_tokens, sample.lines
    if is_tagged and _TAGGED_START.search(sample.texts[0]):
        marked = (line for line in lines if any(mark in line for mark in '\t,;"'))
        if not any(map(_CELL_EDGE.search, marked)):
            return False
    with suppress(CagcError):
        table = TableGuess(sample, is_conll=False)
        is_delimited = table.layout.grid.delimiter.strip() or table.layout.tagged_cell
        if table.is_evident() and (not is_tagged or is_delimited or table.names_columns):
            return True
    if is_tagged:
        return False
    grid = grid_of(lines, "\t;,")
    rows = content_rows(grid, lines[:1]) if grid.delimiter.strip() else []
    names = [cell for _, _, cells in rows if grid.fits(cells) for cell in cells]
    return (
        any(names_role(name, role) for name in names for role in ("word", "sentence"))
        or is_numbered(list(map(split_columns, sample.texts)))
        or not markup_elements(sample).isdisjoint(SENTENCE_ELEMENTS)
    )


def describe_table(sample: Sample) -> ColumnLayout:
    """Return the layout of a table, with a warning that says what was guessed."""
    return TableGuess(sample, is_conll=False).finish()


def is_conll(sample: Sample) -> bool:
    """Tell whether each line is a word and then its tag. Raise if lines may also be sentences."""
    rows = list(map(split_columns, sample.texts))
    if sample.has_tagged_tokens or (len(rows) == 1 and len(rows[0]) > 3):
        return False
    if any(row[0] == DOCUMENT_START for row in rows):
        return True
    pairs = [(row[0], cell_at(row, 1) or "no tag") for row in rows]
    pairs = [pair for pair in pairs if has_letters(pair[1])] or pairs
    words = [word for word, _ in pairs if any(map(str.isalnum, word))]
    if not words or most(map(is_penn_tag, words)):
        return False
    later = [column for row in rows for column in row[2:] if has_letters(column)]
    if any(is_penn_tag(word) and word != tag for word, tag in pairs) and (
        len(set(map(len, rows))) > 1 and most(map(is_penn_tag, later))
    ):
        return False  # sentences of bare tags, some of which start with a tag that is not Penn's
    if many(word[0] == "(" != word or tag[0] == "(" != tag for word, tag in pairs):
        return False
    if half(is_penn_tag(tag) for _, tag in pairs):
        return True
    if not nearly_all(len(row) == len(rows[0]) > 1 for row in rows):
        return False
    if (
        most(_TAG_NAME.fullmatch(tag) and not word.isupper() for word, tag in pairs)
        or half(is_penn_tag(tag.upper()) and tag not in ("in", "to") for _, tag in pairs)
        or all("\t" in line for line in sample.texts)
    ):
        return True
    steps = {later - number for number, later in pairwise(sample.content)}
    in_blocks = steps >= {1, 2} and len(rows[0]) <= 3 and len(rows) > 5
    if in_blocks and not all(looks_like_tag(word) for word, _ in pairs):
        raise sample.in_doubt("these may be columns or sentences", "conll", "symbols")
    return False


def describe_conll(sample: Sample) -> ColumnLayout:
    """Return the layout of columns between tabs or spaces, where word and tag usually lead."""
    return TableGuess(sample, is_conll=True).finish()
