"""Tables in which a cell holds tagged tokens, most often a whole sentence of them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cagc.corpus.readers.cells import Grid, Row, cell_at, content_rows
from cagc.corpus.readers.column_kinds import is_known_tag, names_role
from cagc.corpus.readers.heading import MOST_ROWS, places_of
from cagc.corpus.readers.tagged import SEPARATORS, has_tag, separator_of
from cagc.corpus.readers.tokens import SPACE, share, split_tokens

_SAMPLE_LINES = 40
_MOST_COLUMNS = 20
_SPLIT_NUMBER = re.compile(r"[0-9]+,[0-9]+[/_]")


class Packing(NamedTuple):
    grid: Grid
    column: int
    separator: str
    spreads: bool  # over the cells to its right, a token in each

    def tokens(self, cells: Sequence[str]) -> tuple[list[str], Sequence[str]]:
        """A row's tokens, and the cells after them."""
        tokens, end = split_tokens(cell_at(cells, self.column)), self.column + 1
        while tokens and end < len(cells):
            cell, before = cells[end], cells[end - 1]
            is_cut = cell.startswith(self.separator) or not has_tag(tokens[-1], self.separator)
            if is_cut and self.grid.delimiter != "\t":  # by a delimiter that was not quoted
                start = "" if before.endswith(" ") else tokens.pop()
                tokens += split_tokens(start + self.grid.delimiter + cell)
            elif self.spreads and (not cell or has_tag(cell, self.separator)):
                tokens += split_tokens(cell)
            else:
                break
            end += 1
        return tokens, cells[end:]

    def fits(self, cells: Sequence[str]) -> bool:
        return share(has_tag(token, self.separator) for token in self.tokens(cells)[0]) > 0.7


def packing_of(sample: Sequence[str], grid: Grid, name: str) -> tuple[Packing, list[Row]] | None:
    """With the rows below any heading. `name` is the column that the user gave for words."""
    lines = [line for line in sample if line.strip(SPACE)][:_SAMPLE_LINES]
    if share(any(mark in line for mark in SEPARATORS) for line in lines) < 0.2:
        return None
    separator = separator_of([re.sub('[,;"]', " ", line) for line in lines])
    # Such cells hold spaces and commas, so the widths of the rows do not show the delimiter.
    for delimiter in "\t;,":
        if delimiter == "," or any(delimiter in line for line in lines):
            own = grid if delimiter == grid.delimiter else Grid(delimiter, 1)
            rows = content_rows(own, sample, strip=False)
            head = rows[:_SAMPLE_LINES]
            packing = _fullest(head, own, separator, _columns(head, name), bool(name))
            if packing and (name or _is_a_table(packing, head)):
                return packing, rows[[packing.fits(row[2]) for row in head].index(True) :]
    return None


def _columns(rows: Sequence[Row], name: str) -> Sequence[int]:
    if not name:
        return range(min(_MOST_COLUMNS, max((len(cells) for _, _, cells in rows), default=0)))
    if name.isdecimal() and len(name) < 4:
        return [int(name) - 1]
    return [place for _, _, cells in rows[:MOST_ROWS] for place in places_of(name, cells)][:1]


def _fullest(
    rows: Sequence[Row], grid: Grid, separator: str, columns: Sequence[int], is_given: bool
) -> Packing | None:
    best, most = None, 0
    for column in columns:
        own = [split_tokens(cell_at(cells, column)) for _, _, cells in rows]
        starts = [bool(tokens) and has_tag(tokens[0], separator) for tokens in own]
        first = starts.index(True) if any(starts) else MOST_ROWS
        if first >= min(MOST_ROWS, sum(starts) + 3) or share(starts[first:]) < 0.5:
            continue
        packing = Packing(grid, column, separator, share(len(t) > 1 for t in own[first:]) < 0.5)
        texts = [packing.tokens(cells)[0] for _, _, cells in rows[first:] if packing.fits(cells)]
        tags = [token.rpartition(separator)[2] for text in texts for token in text]
        several = (
            not packing.spreads
            or share(map(str.isupper, tags)) > 0.5
            and len(tags) > 2 * len(texts)
        )
        are_tagged = several or is_given or share(map(is_known_tag, tags)) > 0.5
        if are_tagged and len(texts) >= 0.7 * len(rows[first:]) and len(tags) > most:
            best, most = packing, len(tags)
    return best


def _is_a_table(packing: Packing, rows: Sequence[Row]) -> bool:
    """Whether the rows hold more than lines of tagged text do, in which a comma is a word."""
    is_csv = packing.grid.delimiter != "\t"

    def is_plain(cell: str) -> bool:
        tagged = (has_tag(token, packing.separator) for token in split_tokens(cell))
        return any(map(str.isalnum, cell)) and not any(tagged)

    def has_other_cells(line: str, cells: list[str]) -> bool:
        tokens, later = packing.tokens(cells)
        if is_csv and len(cells) > 1 and packing.spreads and len(tokens) > 1:
            return all(len(split_tokens(c)) <= 1 and not c.endswith(" ") for c in cells)
        if is_csv and later and not any(later):
            return not tokens[-1].startswith(packing.grid.delimiter)
        others = (*cells[: packing.column], *later)
        return any(map(is_plain, others)) and not _SPLIT_NUMBER.match(line)

    def is_quoted(line: str, cells: list[str]) -> bool:
        tagged = (has_tag(token, packing.separator) for token in split_tokens(cells[0]))
        return line[0] == '"' and not line.startswith(cells[0]) and all(tagged)

    fitting = [(line, cells) for _, line, cells in rows if packing.fits(cells)]
    name = re.sub("(?i)tagged|annotated", "", cell_at(rows[0][2], packing.column))
    return (
        share(has_other_cells(*row) for row in fitting) >= 0.5
        or any(is_quoted(*row) for row in fitting)
        or (not packing.fits(rows[0][2]) and any(names_role(name, r) for r in ("word", "sentence")))
    )
