"""The first step in reading columns: from lines to rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from cagc.corpus.readers.tokens import SPACE, share, split_tokens
from cagc.support.errors import CagcError, Problem

DOCUMENT_START = "-DOCSTART-"
# A line of vertical text that is no token. A tagger may have given `<s>` a tag all the same.
MARKUP = re.compile(r"\s*<[/?!]?([A-Za-z-][\w:.-]*)[^\t>]*>\s*$|</?(s)>\s", re.ASCII)
SENTENCE_ELEMENTS = ("s", "sent", "sentence")
SPACE_TAGS = frozenset({"_SP", "SPACE"})  # spaCy's, for a token of white space

_BLOCK_ELEMENTS = (*SENTENCE_ELEMENTS, "p", "u", "head", "div", "doc", "text", "file", "corpus")
_FIXED_COLUMNS = 6
_LISTED = re.compile(r"""'((?:[^'\\]|\\.)+)'|"([^"]+)\"""")
_QUOTED_START = re.compile(r'^"(?:[^"]|"")+"(?=[,;])')
_NAMED_DELIMITER = re.compile(r'"?sep=(.)"?\s*')  # Excel's own first line

# Its first line's number, that line, and its cells.
Row = tuple[int, str, list[str]]


def split_columns(line: str) -> list[str]:
    """Columns end at tabs where a line has them, so that a word may hold a space."""
    if "\t" in line and " " in line and "\t" in (text := line.strip(SPACE)):
        return [column for part in text.split("\t") if (column := part.strip(" "))]
    return split_tokens(line)


def cell_at(cells: Sequence[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def items(cell: str) -> list[str]:
    """The words or tags of a cell that holds a sentence's: with spaces, or as a printed list."""
    if cell.startswith(("['", '["')) and cell.endswith("]"):
        return [re.sub(r"\\(.)", r"\1", one or other) for one, other in _LISTED.findall(cell)]
    return split_tokens(cell)


def is_remark(cell: str) -> bool:
    return cell.startswith("# ") and bool(cell[2:].strip(SPACE))


def ends_sentence(markup: re.Match[str]) -> bool:
    return (markup[1] or markup[2]).lower() in _BLOCK_ELEMENTS


class Grid(NamedTuple):
    """With no `delimiter`, any run of white space ends a cell, and nothing is quoted."""

    delimiter: str
    width: int

    @property
    def may_be_ragged(self) -> bool:
        """CoNLL-2009 and OntoNotes end with a column for each predicate of the sentence."""
        return self.width > _FIXED_COLUMNS and not self.delimiter.strip()

    def fits(self, cells: Sequence[str]) -> bool:
        return len(cells) == self.width or (self.may_be_ragged and len(cells) > _FIXED_COLUMNS)

    def rows(self, lines: Iterable[str], path: str) -> Iterator[Row]:
        delimiter, numbered = self.delimiter, enumerate(lines, 1)
        for number, line in numbered:
            if not delimiter:
                yield number, line, split_columns(line)
            elif '"' not in line:
                yield number, line, line.split(delimiter)
            elif (cells := self._quoted(line, (text for _, text in numbered))) is not None:
                yield number, line, cells
            else:
                cause = "a quoted cell here does not end; inside one, write a quotation mark twice"
                raise CagcError(Problem(cause, path, number, 0, line))

    def _quoted(self, line: str, later: Iterator[str]) -> list[str] | None:
        """A program that quotes nothing writes the word `"` bare, so the width has a say."""
        bare, alone = line.split(self.delimiter), _parsed([line], self.delimiter)
        if alone and (len(alone) == self.width or len(bare) != self.width):
            return alone
        if line.lstrip(SPACE).startswith(("#", "<")) or '"' in bare[:-1]:
            return bare
        closed = _parsed([line + '"'], self.delimiter)
        runs_on = closed and (
            len(bare) != self.width or " " in closed[-1] or not SPACE_TAGS.isdisjoint(bare)
        )
        return _parsed(chain([line], later), self.delimiter) if runs_on else bare

    def mended(self, cells: list[str]) -> list[str]:
        """Where nothing is quoted, a cell that is the delimiter itself shows as two empty ones."""
        mended: list[str] = []
        for cell in cells:
            if not cell and mended[-1:] == [""]:
                mended[-1] = self.delimiter
            else:
                mended.append(cell)
        return mended if len(mended) == self.width and self.delimiter.strip() else cells


def _parsed(lines: Iterable[str], delimiter: str) -> list[str] | None:
    ended = (line + "\n" for line in lines)
    with suppress(csv.Error):
        return next(csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True))
    return None


def content_rows(grid: Grid, sample: Sequence[str], strip: bool = True) -> list[Row]:
    """Those that are neither empty, markup nor surely comments."""
    rows: list[Row] = []
    with suppress(CagcError):  # the sample may end inside a quoted cell
        for number, line, cells in grid.rows(sample, ""):
            cells = [cell.strip(SPACE) for cell in cells] if strip else cells
            is_aside = _NAMED_DELIMITER.fullmatch(line) or MARKUP.match(line)
            if "".join(cells).strip(SPACE) and not (
                is_aside or cells[0] == DOCUMENT_START or is_remark(cells[0])
            ):
                rows.append((number, line, cells))
    return rows


def grid_of(sample: Sequence[str], delimiters: str = "\t;,") -> Grid:
    """The delimiter that gives most lines the same number of cells."""
    filled = [line for line in sample if line.strip(SPACE) and not MARKUP.match(line)]
    lines = [line for line in filled if not line.startswith(("#", DOCUMENT_START))] or filled
    if lines and (named := _NAMED_DELIMITER.fullmatch(lines[0])):
        return _measured(lines[1:], named[1])[1]
    found = [d for d in delimiters if share(_divides(line, d) for line in lines) >= 0.5]
    if "\t" in found:
        found = ["\t"]
    elif len(delimiters) > 1 and share(line[0] == '"' and '" "' in line for line in lines) > 0.8:
        found = [" "]  # as R's write.table
    return max((_measured(lines, d) for d in (*found, "")), key=lambda pair: pair[0])[1]


def _divides(line: str, delimiter: str) -> bool:
    before, found, _ = _QUOTED_START.sub("", line).partition(delimiter)
    return bool(found) and (delimiter == "\t" or not before.endswith(" "))


def _measured(lines: Sequence[str], delimiter: str) -> tuple[int, Grid]:
    """How many lines have the commonest width, and the grid of that width."""

    def width(line: str) -> int:
        if not delimiter:
            return len(split_columns(line))
        cells = _parsed([line], delimiter) if '"' in line else None
        return len(cells if cells and len(cells) > 1 else line.split(delimiter))

    widths = Counter(count for line in lines if (count := width(line)) > 1)
    commonest, count = widths.most_common(1)[0] if widths else (2, 0)
    return count, Grid(delimiter, commonest)
