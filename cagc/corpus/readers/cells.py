"""Splitting the lines of a table into rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from cagc.corpus.readers.proportions import nearly_all
from cagc.corpus.readers.tokens import SPACE, SPACE_TAGS, has_tag, split_tokens
from cagc.support.errors import CagcError, Problem

DOCUMENT_START = "-DOCSTART-"
# A line of vertical text that is no token. A tagger may have given `<s>` a tag all the same.
MARKUP = re.compile(r"\s*<[/?!]?([A-Za-z-][\w:.-]*)[^\t>]*>\s*$|</?(s)>\s", re.ASCII)
SENTENCE_ELEMENTS = ("s", "sent", "sentence")

_BLOCK_ELEMENTS = (*SENTENCE_ELEMENTS, "p", "u", "head", "div", "doc", "text", "file", "corpus")
_FIXED_COLUMNS = 6
_LISTED = re.compile(r"""'((?:[^'\\]|\\.)+)'|"([^"]+)\"""")

# A row's first line's number, that line, and the row's cells.
CellRow = tuple[int, str, list[str]]


def split_columns(line: str) -> list[str]:
    """Split a line at tabs if it has them, so that a word may hold a space, or else at spaces."""
    if "\t" in line and " " in line and "\t" in (text := line.strip(SPACE)):
        return [column for part in text.split("\t") if (column := part.strip(" "))]
    return split_tokens(line)


def cell_at(cells: Sequence[str], place: int) -> str:
    """Return a row's cell, or an empty one if the row is too short."""
    return cells[place] if place < len(cells) else ""


def items(cell: str) -> list[str]:
    """Return the words or tags in a cell, which has spaces between them or is a printed list."""
    if cell.startswith(("['", '["')) and cell.endswith("]"):
        return [re.sub(r"\\(.)", r"\1", one or other) for one, other in _LISTED.findall(cell)]
    return split_tokens(cell)


def is_remark(cell: str) -> bool:
    """Tell whether a row's first cell is surely a comment: `#`, a space and some text."""
    return cell.startswith("# ") and bool(cell[2:].strip(SPACE))


def is_sentence_markup(line: str) -> bool:
    """Tell whether a line is markup that ends a sentence, such as `<s>` or `</p>`."""
    markup = MARKUP.match(line) if "<" in line else None
    return bool(markup and (markup[1] or markup[2]).lower() in _BLOCK_ELEMENTS)


class Grid(NamedTuple):
    """This describes how lines split into cells.

    With no `delimiter`, any run of white space ends a cell, and nothing is quoted.
    """

    delimiter: str
    width: int

    @property
    def may_be_ragged(self) -> bool:
        """Tell whether rows may end with a column for each predicate, as in CoNLL-2009."""
        return self.width > _FIXED_COLUMNS and not self.delimiter.strip()

    def fits(self, cells: Sequence[str]) -> bool:
        """Tell whether a row has the right number of cells."""
        return len(cells) == self.width or (self.may_be_ragged and len(cells) > _FIXED_COLUMNS)

    def rows(self, lines: Iterable[str], path: str) -> Iterator[CellRow]:
        """Yield each row. A quoted cell may run over lines, whose breaks become spaces."""
        delimiter, numbered = self.delimiter, enumerate(lines, 1)
        for number, line in numbered:
            if not delimiter:
                yield number, line, split_columns(line)
            elif '"' not in line:
                yield number, line, line.split(delimiter)
            elif (cells := self._quoted(line, (text for _, text in numbered))) is not None:
                yield number, line, [cell.replace("\n", " ") for cell in cells]
            else:
                cause = "a quoted cell here does not end; inside one, write a quotation mark twice"
                raise CagcError(Problem(cause, path, number, 0, line))

    def _quoted(self, line: str, later: Iterator[str]) -> list[str] | None:
        """Split a line that has a quotation mark, or return None if a quoted cell never ends.

        A program that quotes nothing writes the word `"` bare, so the grid's width has a say.
        """
        bare, alone = line.split(self.delimiter), split_quoted(line, self.delimiter)
        if alone and (len(alone) == self.width or len(bare) != self.width):
            return alone
        if line.lstrip(SPACE).startswith(("#", "<")) or '"' in bare[:-1]:
            return bare
        closed = _parse_csv([line + '"'], self.delimiter)
        runs_on = closed and (
            len(bare) != self.width or " " in closed[-1] or not SPACE_TAGS.isdisjoint(bare)
        )
        return _parse_csv(chain([line], later), self.delimiter) if runs_on else bare

    def mended(self, cells: list[str]) -> list[str]:
        """Restore a cell that is the delimiter itself, which unquoted shows as two empty ones."""
        mended: list[str] = []
        for cell in cells:
            if not cell and mended[-1:] == [""]:
                mended[-1] = self.delimiter
            else:
                mended.append(cell)
        return mended if len(mended) == self.width and self.delimiter.strip() else cells


def split_quoted(line: str, delimiter: str) -> list[str] | None:
    """Return the cells of a line in which a quoted `"` is doubled or, as in R, has a backslash."""
    return _parse_csv([line], delimiter) or _parse_csv([line.replace('\\"', '""')], delimiter)


def _parse_csv(lines: Iterable[str], delimiter: str) -> list[str] | None:
    """Return the cells of the first row in the lines, or None if its quoting is not CSV's."""
    ended = (line + "\n" for line in lines)
    with suppress(csv.Error):
        return next(csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True))
    return None


class TaggedCell(NamedTuple):
    """This describes a column whose cells hold `word/TAG` tokens, most often a sentence of them."""

    delimiter: str
    column: int
    separator: str
    spreads: bool  # over the cells to its right, a token in each

    def tokens(self, cells: Sequence[str]) -> tuple[list[str], Sequence[str]]:
        """Return a row's tokens, and the cells after them."""
        tokens, end = split_tokens(cell_at(cells, self.column)), self.column + 1
        while tokens and end < len(cells):
            cell, before = cells[end], cells[end - 1]
            is_cut = cell.startswith(self.separator) or not has_tag(tokens[-1], self.separator)
            if is_cut and self.delimiter != "\t":  # by a delimiter that was not quoted
                start = "" if before.endswith(" ") else tokens.pop()
                tokens += split_tokens(start + self.delimiter + cell)
            elif self.spreads and (not cell or has_tag(cell, self.separator)):
                tokens += split_tokens(cell)
            else:
                break
            end += 1
        return tokens, cells[end:]

    def fits(self, cells: Sequence[str]) -> bool:
        """Tell whether a row has tagged tokens in this column."""
        return nearly_all(has_tag(token, self.separator) for token in self.tokens(cells)[0])
