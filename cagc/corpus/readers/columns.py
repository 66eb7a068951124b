"""The reader of files with a token or a sentence a row: CSV, TSV, CoNLL and vertical text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from sys import intern
from typing import NamedTuple

from cagc.corpus.readers.cells import (
    DOCUMENT_START,
    MARKUP,
    CellRow,
    Grid,
    TaggedCell,
    cell_at,
    is_remark,
    is_sentence_markup,
    items,
    split_columns,
)
from cagc.corpus.readers.conllu import CONLLU_ID
from cagc.corpus.readers.sentence_breaks import RowToken, cut_at_stops, may_end_sentence
from cagc.corpus.readers.tokens import (
    SPACE,
    SPACE_TAGS,
    SPACE_TOKENS,
    BadToken,
    TaggedWord,
    is_penn_tag,
    looks_like_tag,
    split_tag,
)
from cagc.corpus.sentence import Sentence

_NUMBER = re.compile(r"\d{1,18}(\.0)?")

_Pairs = Sequence[TaggedWord]


class ColumnLayout(NamedTuple):
    """This describes a file of columns, which count from 0. An empty row ends a sentence."""

    grid: Grid
    word: int = 0
    tag: int = 1
    first_line: int = 1  # after any title and header
    header: Sequence[str] = ()
    filled: Sequence[int] = ()  # the columns that hold anything
    tags: frozenset[str] = frozenset()  # those seen, which tell a word such as `#x` from a comment
    tagged_cell: TaggedCell | None = None  # where words and tags share a column
    row_is_sentence: bool = False
    is_double_spaced: bool = False
    groups: Sequence[int] = ()  # a new value in one of these columns starts a sentence
    has_ids: bool = False  # on every row, so that an empty row within a sentence is a slip
    counter: int | None = None  # the column of token numbers, which restart with a sentence
    ends_at_stops: bool = False  # whether final punctuation ends a sentence too

    def read(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Yield the tagged sentences in the lines."""
        tokens = self.tokens(lines, path)
        if self.ends_at_stops:
            tokens = cut_at_stops(tokens, path)
        for is_sentence, run in groupby(tokens, bool):
            if is_sentence:
                numbers, words, tags = zip(*filter(None, run), strict=True)
                words, tags = tuple(map(intern, words)), tuple(map(intern, tags))
                yield Sentence(words, tags, (), 1.0, path, numbers[0])

    def tokens(self, lines: Iterable[str], path: str) -> Iterator[RowToken]:
        """Yield the tokens, with None at each break that the file itself marks."""
        if self.first_line > 1:
            lines = ("" if n < self.first_line else line for n, line in enumerate(lines, 1))
        rows = self.grid.rows(lines, path)
        return _tokens(_single_spaced(rows) if self.is_double_spaced else rows, self, path)


def token_number(cell: str) -> int | None:
    """Return the whole number in a cell, which a data frame may write as `3.0`, or None."""
    return int(cell.removesuffix(".0")) if _NUMBER.fullmatch(cell) else None


def _single_spaced(rows: Iterable[CellRow]) -> Iterator[CellRow]:
    """Drop the blank line after every row, which Python's `csv` easily writes on Windows."""
    skips = False
    for row in rows:
        if row[1] or not skips:
            yield row
        skips = bool(row[1])


def _tokens(rows: Iterable[CellRow], layout: ColumnLayout, path: str) -> Iterator[RowToken]:
    word_at, tag_at, width = layout.word, layout.tag, layout.grid.width
    if layout.tagged_cell or layout.row_is_sentence or max(word_at, tag_at) >= width:
        width = -1  # so that every row is looked at closely
    unusual = {"", *SPACE_TAGS, *layout.header[tag_at : tag_at + 1]}
    marks = _SentenceMarks(layout) if layout.groups or layout.counter is not None else None
    word, ended, spill = "", True, False
    for number, line, cells in rows:
        if len(cells) == width and cells[0][:1] not in ("#", "<", "-"):
            text, tag = cells[word_at].strip(SPACE), cells[tag_at].strip(SPACE)
            if text and tag not in unusual and " " not in tag:
                if (marks and marks.start_sentence(cells)) or ended:
                    yield None
                word, ended, spill = text, False, False
                yield number, word, tag
                continue
        if _is_space_token(cells, layout):
            # A line break that is printed as a token leaves blank lines around its row.
            ended = ended and len(cells) == width and cells[word_at] != ""
            spill = cells[-1] == ""
            continue
        try:
            pairs = _pairs(line, cells, layout, ended) if line else None
        except BadToken as fault:
            raise BadToken(fault.args[0]).located(path, number, line) from None
        if pairs is None:
            is_slip = layout.has_ids and not may_end_sentence(word)
            ended = ended or not (spill or is_slip)
        elif pairs:
            if (marks and marks.start_sentence(cells)) or ended:
                yield None
            for word, tag in pairs:
                yield number, word, tag
            ended = layout.row_is_sentence
        spill = False
    yield None


class _SentenceMarks:
    """This follows the columns that show where a sentence starts."""

    def __init__(self, layout: ColumnLayout) -> None:
        self._values = dict.fromkeys(layout.groups, "")
        self._counter, self._count = layout.counter, -1

    def start_sentence(self, cells: Sequence[str]) -> bool:
        """Tell whether the next row starts a sentence."""
        starts = False
        for place, last in self._values.items():
            value = self._values[place] = cell_at(cells, place).strip(SPACE)
            starts = starts or value not in (last, "", "False", "FALSE")
        if self._counter is not None and self._counter < len(cells):
            count = token_number(cells[self._counter].strip(SPACE))
            if count is not None:
                starts, self._count = starts or count <= min(1, self._count), count
        return starts


def _is_space_token(cells: Sequence[str], layout: ColumnLayout) -> bool:
    """Tell whether a row is one of spaCy's tokens of white space."""
    if SPACE_TAGS.isdisjoint(cells):
        return False
    is_whole = len(cells) >= layout.grid.width > max(layout.word, layout.tag)
    return not is_whole or cells[layout.tag] in SPACE_TAGS or not cells[layout.word].strip(SPACE)


def _pairs(line: str, cells: list[str], layout: ColumnLayout, ended: bool) -> _Pairs | None:
    """Return the tokens of a row that is not plainly one token, or None if it ends a sentence."""
    if MARKUP.match(line):
        return None if is_sentence_markup(line) else ()
    if not cells or is_remark(cells[0]) or line.startswith("sep="):
        return None
    if cell := layout.tagged_cell:
        tokens = cell.tokens(cells)[0]
        if not tokens or (line.startswith("#") and not cell.fits(cells)):
            return None
        return [split_tag(cell.separator, token) for token in tokens if token not in SPACE_TOKENS]
    cells = [cell.strip(SPACE) for cell in _aligned(line, cells, layout)]
    word, tag = cell_at(cells, layout.word), cell_at(cells, layout.tag)
    names = [layout.header[n] for n in (layout.word, layout.tag) if n < len(layout.header)]
    if not (word or tag) or DOCUMENT_START in (word, *cells[:1]) or [word, tag] == names:
        return None
    if cells[0].startswith("#") and _is_comment(cells, tag, layout, ended):
        return None
    if layout.row_is_sentence:
        words, tags = items(word), items(tag)
        if len(words) != len(tags):
            raise BadToken(f"this row has {len(words)} words and {len(tags)} tags")
        return list(zip(words, tags, strict=True))
    if layout.counter is not None and tag in ("", "_") and _is_range(cells[layout.counter :]):
        return ()
    first = tag.partition(" ")[0]
    tag = first if first and looks_like_tag(first) and layout.grid.delimiter in ("", "\t") else tag
    _check(cells, word, tag, layout)
    return [(word, tag)]


def _aligned(line: str, cells: list[str], layout: ColumnLayout) -> list[str]:
    """Realign a row where a delimiter is not quoted, or tabs are doubled or typed as spaces."""
    grid = layout.grid
    if grid.delimiter != "\t":
        mended = grid.mended(cells) if len(cells) > grid.width else cells
        return mended if cell_at(mended, layout.word) and cell_at(mended, layout.tag) else cells
    spaced = split_columns(line)
    if len(cells) == grid.width or (len(cells) > 1 and all(cells)):
        return cells
    if len(spaced) == len(layout.filled):
        placed = dict(zip(layout.filled, spaced, strict=True))
        return [placed.get(place, "") for place in range(grid.width)]
    return spaced if len(cells) == 1 or (layout.word, layout.tag) == (0, 1) else cells


def _is_comment(cells: Sequence[str], tag: str, layout: ColumnLayout, ended: bool) -> bool:
    """Tell whether a row that starts with `#` is a comment, and not a token."""
    width = layout.grid.width
    if layout.word and len(cells) != width:
        return True
    if not ended:
        return False
    if len(cells) == width:
        if tag in layout.tags or (tag and looks_like_tag(tag)):
            return False
        # Between delimiters, a hashtag may have a new tag too, unless all tags are in capitals.
        is_hashtag = layout.grid.delimiter and cells[0] != "#" and tag.isalpha()
        return not is_hashtag or all(map(looks_like_tag, layout.tags))
    return not (len(cells) < width and (tag == "#" or is_penn_tag(tag)))


def _is_range(cells: Sequence[str]) -> bool:
    """Tell whether the first cell numbers a multiword token or an empty node."""
    return bool(cells and (number := CONLLU_ID.fullmatch(cells[0])) and number[1])


def _check(cells: Sequence[str], word: str, tag: str, layout: ColumnLayout) -> None:
    """Raise BadToken if a row lacks its word or its tag, or its cells may have shifted."""
    width, delimiter = layout.grid.width, layout.grid.delimiter
    if layout.tag >= len(cells) and word:
        raise BadToken(f"'{word}' has no tag; each row must hold a word and its tag")
    if not (word and tag):
        raise BadToken("the word's or the tag's column is empty; each row must hold both")
    # If the word had spilt into the next cell, a tag after it would have moved along.
    is_in_place = looks_like_tag(tag) and (layout.word < layout.tag or len(cells) < width)
    is_padded = len(cells) > width and not any(cells[width:])
    if not (layout.grid.fits(cells) or is_padded or is_in_place or delimiter == "\t"):
        if delimiter.strip():
            remedy = f"put a cell that holds '{delimiter}' in double quotes"
        else:
            remedy = "if a word holds a space, put tabs between the columns"
        raise BadToken(f"this line has {len(cells)} columns where others have {width}; {remedy}")
