"""Finding the column of a table whose cells hold `word/TAG` tokens."""

import re
from collections.abc import Sequence

from cagc.corpus.readers.cells import CellRow, Grid, TaggedCell, cell_at
from cagc.corpus.readers.columns import ColumnLayout
from cagc.corpus.readers.detect.column_roles import is_known_tag, names_role
from cagc.corpus.readers.detect.rows import HEADING_ROWS, content_rows, places_of
from cagc.corpus.readers.detect.sample import Sample, separator_of
from cagc.corpus.readers.proportions import half, many, most, nearly_all
from cagc.corpus.readers.tokens import SEPARATORS, has_tag, split_tokens

_ROWS, _COLUMNS = 40, 20  # how many are searched
_SPLIT_NUMBER = re.compile(r"[0-9]+,[0-9]+[/_]")


def find_tagged_cells(sample: Sample, grid: Grid) -> tuple[ColumnLayout, list[CellRow]] | None:
    """Find a column of `word/TAG` tokens, and return the layout and the data rows, or None."""
    lines, name = sample.texts[:_ROWS], sample.columns.get("word", "")
    if sample.columns.get("tag", name) != name:
        return None
    if not many(any(mark in line for mark in SEPARATORS) for line in lines):
        return None
    separator = separator_of(split_tokens(re.sub('[,;"]', " ", " ".join(lines))))
    # Such cells hold spaces and commas, so the widths of the rows do not show the delimiter.
    for delimiter in "\t;,":
        if delimiter == "," or any(delimiter in line for line in sample.lines):
            own = grid if delimiter == grid.delimiter else Grid(delimiter, 1)
            rows = content_rows(own, sample.lines, strip=False)
            cell = _fullest_column(rows[:_ROWS], delimiter, separator, name)
            if cell and (name or _is_a_table(cell, rows[:_ROWS])):
                body = rows[next(n for n, row in enumerate(rows) if cell.fits(row[2])) :]
                layout = ColumnLayout(own, cell.column, cell.column, body[0][0], tagged_cell=cell)
                has_sentences = any(len(cell.tokens(cells)[0]) > 1 for _, _, cells in body)
                return layout._replace(row_is_sentence=has_sentences), body
    return None


def _fullest_column(
    rows: Sequence[CellRow], delimiter: str, separator: str, name: str
) -> TaggedCell | None:
    """Return the column with the most tagged tokens. If `name` is given, try only that column."""
    columns: Sequence[int] = range(min(_COLUMNS, max((len(row[2]) for row in rows), default=0)))
    if name.isdecimal() and len(name) < 4:
        columns = [int(name) - 1]
    elif name:
        columns = [place for row in rows[:HEADING_ROWS] for place in places_of(name, row[2])][:1]
    best, count = None, 0
    for column in columns:
        own = [split_tokens(cell_at(cells, column)) for _, _, cells in rows]
        starts = [bool(tokens) and has_tag(tokens[0], separator) for tokens in own]
        first = starts.index(True) if any(starts) else HEADING_ROWS
        if first >= min(HEADING_ROWS, sum(starts) + 3) or not half(starts[first:]):
            continue
        cell = TaggedCell(delimiter, column, separator, not half(len(t) > 1 for t in own[first:]))
        texts = [cell.tokens(cells)[0] if cell.fits(cells) else [] for _, _, cells in rows[first:]]
        tags = [token.rpartition(separator)[2] for text in texts for token in text]
        several = not cell.spreads or (most(map(str.isupper, tags)) and len(tags) > 2 * len(texts))
        are_tagged = several or name or most(map(is_known_tag, tags))
        if are_tagged and nearly_all(texts) and len(tags) > count:
            best, count = cell, len(tags)
    return best


def _is_a_table(found: TaggedCell, rows: Sequence[CellRow]) -> bool:
    """Tell whether the rows hold more than lines of tagged text do, in which a comma is a word."""
    is_csv = found.delimiter != "\t"

    def is_plain(cell: str) -> bool:
        tagged = (has_tag(token, found.separator) for token in split_tokens(cell))
        return any(map(str.isalnum, cell)) and not any(tagged)

    def has_other_cells(line: str, cells: list[str]) -> bool:
        tokens, later = found.tokens(cells)
        if is_csv and len(cells) > 1 and found.spreads and len(tokens) > 1:
            return all(len(split_tokens(c)) <= 1 and not c.endswith(" ") for c in cells)
        if is_csv and later and not any(later):
            return not tokens[-1].startswith(found.delimiter)
        others = (*cells[: found.column], *later)
        return any(map(is_plain, others)) and not _SPLIT_NUMBER.match(line)

    def is_quoted(line: str, cells: list[str]) -> bool:
        tagged = (has_tag(token, found.separator) for token in split_tokens(cells[0]))
        return line[0] == '"' and not line.startswith(cells[0]) and all(tagged)

    fitting = [(line, cells) for _, line, cells in rows if found.fits(cells)]
    name = re.sub("(?i)tagged|annotated", "", cell_at(rows[0][2], found.column))
    return (
        half(has_other_cells(*row) for row in fitting)
        or any(is_quoted(*row) for row in fitting)
        or (not found.fits(rows[0][2]) and any(names_role(name, r) for r in ("word", "sentence")))
    )
