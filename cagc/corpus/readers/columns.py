"""Files with a token a row: CSV, TSV, CoNLL and its kin, and vertical text.

`cells` splits the lines, `layout` gives the columns their roles, and `stops` ends the sentences
that the file does not mark.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from sys import intern

from cagc.corpus.readers.cells import (
    DOCUMENT_START,
    MARKUP,
    SPACE_TAGS,
    Row,
    cell_at,
    ends_sentence,
    is_remark,
    items,
    split_columns,
)
from cagc.corpus.readers.column_kinds import token_number
from cagc.corpus.readers.conllu import CONLLU_ID
from cagc.corpus.readers.layout import Layout, layout_of
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.sentence_breaks import Token, may_end_sentence, with_stops
from cagc.corpus.readers.tagged import BadToken, is_space_token, split_tag
from cagc.corpus.readers.tokens import SPACE, is_penn_tag, looks_like_tag
from cagc.corpus.sentence import Sentence
from cagc.support.errors import CagcError, Problem, warn

_IF_WRONG = "if that is wrong, give {columns}"

_Pairs = Sequence[tuple[str, str]]


def read_columns(
    lines: Iterable[str], path: str, sample: Sequence[str], reading: ReadOptions
) -> Iterator[Sentence]:
    layout = layout_of(sample, path, reading)
    if layout.guesses:
        warn(Problem(f"read with {', '.join(layout.guesses)}", path, advice=_IF_WRONG))
    rows = layout.grid.rows(_after(lines, layout.first_line), path)
    tokens = _tokens(_single_spaced(rows) if layout.is_double_spaced else rows, layout, path)
    trust = math.inf if reading.format == "conll" and layout.trust > 1 else layout.trust
    if not (layout.row_is_sentence or layout.trust == math.inf):
        tokens = with_stops(tokens, trust, path)
    words: list[str] = []
    tags: list[str] = []
    first = 0
    for token in tokens:
        if token:
            first = first if words else token[0]
            words.append(intern(token[1]))
            tags.append(intern(token[2]))
        elif words:
            yield Sentence(tuple(words), tuple(tags), (), 1.0, path, first)
            words, tags = [], []


def _after(lines: Iterable[str], first: int) -> Iterable[str]:
    return lines if first == 1 else ("" if n < first else line for n, line in enumerate(lines, 1))


def _single_spaced(rows: Iterable[Row]) -> Iterator[Row]:
    """Python's `csv` on Windows easily writes a blank line after every row."""
    skips = False
    for row in rows:
        if row[1] or not skips:
            yield row
        skips = bool(row[1])


def _tokens(rows: Iterable[Row], layout: Layout, path: str) -> Iterator[Token]:
    word_at, tag_at, width = layout.word, layout.tag, layout.grid.width
    if layout.packing or layout.row_is_sentence or max(word_at, tag_at) >= width:
        width = -1  # so that every row is looked at closely
    unusual = {"", *SPACE_TAGS, *layout.header[tag_at : tag_at + 1]}
    marks = _Marks(layout) if layout.groups or layout.counter is not None else None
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
            raise CagcError(Problem(fault.args[0], path, number, 0, line)) from None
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


class _Marks:
    """The columns that show where a sentence starts."""

    def __init__(self, layout: Layout) -> None:
        self._values = dict.fromkeys(layout.groups, "")
        self._counter, self._count = layout.counter, -1

    def start_sentence(self, cells: Sequence[str]) -> bool:
        starts = False
        for place, last in self._values.items():
            value = self._values[place] = cell_at(cells, place).strip(SPACE)
            starts = starts or value not in (last, "", "False", "FALSE")
        if self._counter is not None and self._counter < len(cells):
            count = token_number(cells[self._counter].strip(SPACE))
            if count is not None:
                starts, self._count = starts or count <= min(1, self._count), count
        return starts


def _is_space_token(cells: Sequence[str], layout: Layout) -> bool:
    if SPACE_TAGS.isdisjoint(cells):
        return False
    is_whole = len(cells) >= layout.grid.width > max(layout.word, layout.tag)
    return not is_whole or cells[layout.tag] in SPACE_TAGS or not cells[layout.word].strip(SPACE)


def _pairs(line: str, cells: list[str], layout: Layout, ended: bool) -> _Pairs | None:
    """The tokens of a row that is not plainly one token; None if it ends a sentence."""
    if markup := MARKUP.match(line):
        return None if ends_sentence(markup) else ()
    if not cells or is_remark(cells[0]) or line.startswith("sep="):
        return None
    if layout.packing:
        return _packed(line, cells, layout)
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


def _packed(line: str, cells: list[str], layout: Layout) -> _Pairs | None:
    assert layout.packing
    separator, tokens = layout.packing.separator, layout.packing.tokens(cells)[0]
    if not tokens or (line.startswith("#") and not layout.packing.fits(cells)):
        return None
    return [split_tag(separator, token) for token in tokens if not is_space_token(token)]


def _aligned(line: str, cells: list[str], layout: Layout) -> list[str]:
    """A row's cells, though a delimiter is not quoted, or tabs are doubled or typed as spaces."""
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


def _is_comment(cells: Sequence[str], tag: str, layout: Layout, ended: bool) -> bool:
    """Whether a row that starts with `#` is a comment, and not a token."""
    width = layout.grid.width
    if layout.word and len(cells) != width:
        return True
    if not ended:
        return False
    if len(cells) == width:
        return not (tag and looks_like_tag(tag))
    return not (len(cells) < width and (tag == "#" or is_penn_tag(tag)))


def _is_range(cells: Sequence[str]) -> bool:
    return bool(cells and (number := CONLLU_ID.fullmatch(cells[0])) and number[1])


def _check(cells: Sequence[str], word: str, tag: str, layout: Layout) -> None:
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
