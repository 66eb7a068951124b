"""Finding a table's delimiter and width, and the title and header above its tokens."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress

from cagc.corpus.readers.cells import (
    DOCUMENT_START,
    MARKUP,
    CellRow,
    Grid,
    cell_at,
    is_remark,
    split_columns,
    split_quoted,
)
from cagc.corpus.readers.columns import ColumnLayout
from cagc.corpus.readers.detect.column_roles import is_known_tag, is_tag_sequence, names_role
from cagc.corpus.readers.proportions import half, most, nearly_all
from cagc.corpus.readers.tokens import SPACE, has_letters, looks_like_tag
from cagc.support.errors import CagcError

HEADING_ROWS = 12  # the most that a title and a header may take
_NUMBERED_NAME = re.compile(r"(?:V|X|(?i:col(?:umn)?) ?)?([0-9]{1,3})")
_NAMES_A_CLASS = re.compile(r"label|[ck]lass?e?|[ck]at[eé]gor\w+|type|annotation", re.IGNORECASE)
_QUOTED_START = re.compile(r'^"(?:[^"]|"")+"(?=[,;])')
_QUOTED_CELLS = re.compile(r'([\d.]+ )*".*" ([\d.]+ |NA )*".*')
_NAMED_DELIMITER = re.compile(r'"?sep=(.)"?\s*')  # Excel's own first line


def grid_of(lines: Sequence[str], delimiters: str) -> Grid:
    """Return the delimiter and the number of columns that fit most of a file's lines."""
    filled = [line for line in lines if line.strip(SPACE) and not MARKUP.match(line)]
    lines = [line for line in filled if not line.startswith(("#", DOCUMENT_START))] or filled
    if lines and (named := _NAMED_DELIMITER.fullmatch(lines[0])):
        return _measured(lines[1:], named[1])[1]
    found = [d for d in delimiters if half(_divides(line, d) for line in lines)]
    if "\t" in found:
        found = ["\t"]
    elif len(delimiters) > 1 and nearly_all(map(_QUOTED_CELLS.fullmatch, lines)):
        found = [" "]  # as R's write.table
    return max((_measured(lines, d) for d in (*found, "")), key=lambda pair: pair[0])[1]


def _divides(line: str, delimiter: str) -> bool:
    """Tell whether a line has a delimiter that is not a token after a space."""
    before, found, _ = _QUOTED_START.sub("", line).partition(delimiter)
    return bool(found) and (delimiter == "\t" or not before.endswith(" "))


def _measured(lines: Sequence[str], delimiter: str) -> tuple[int, Grid]:
    """Return how many lines have the commonest width, and the grid of that width."""

    def width(line: str) -> int:
        if not delimiter:
            return len(split_columns(line))
        cells = split_quoted(line, delimiter) if '"' in line else None
        return len(cells if cells and len(cells) > 1 else line.split(delimiter))

    widths = Counter(count for line in lines if (count := width(line)) > 1)
    commonest, count = widths.most_common(1)[0] if widths else (2, 0)
    return count, Grid(delimiter, commonest)


def content_rows(grid: Grid, lines: Sequence[str], strip: bool = True) -> list[CellRow]:
    """Return the rows that are neither empty, markup nor surely comments."""
    rows: list[CellRow] = []
    with suppress(CagcError):  # the sample may end inside a quoted cell
        for number, line, cells in grid.rows(lines, ""):
            cells = [cell.strip(SPACE) for cell in cells] if strip else cells
            is_aside = _NAMED_DELIMITER.fullmatch(line) or MARKUP.match(line)
            if "".join(cells).strip(SPACE) and not (
                is_aside or cells[0] == DOCUMENT_START or is_remark(cells[0])
            ):
                rows.append((number, line, cells))
    return rows


def places_of(name: str, cells: Sequence[str]) -> list[int]:
    """Return the indices of the header cells with this name, ignoring case if none is exact."""
    cells = [cell.strip(SPACE) for cell in cells]
    exact = [n for n, cell in enumerate(cells) if cell == name]
    return exact or [n for n, cell in enumerate(cells) if cell.casefold() == name.casefold()]


def named_header(rows: Sequence[CellRow], names: Collection[str]) -> int | None:
    """Return the index of the header row, found by the user's column names or else usual ones."""
    if names:
        found = [sum(bool(places_of(n, row[2])) for n in names) for row in rows[:HEADING_ROWS]]
        return found.index(max(found)) if any(found) else None
    for place, (_, line, cells) in enumerate(rows[:HEADING_ROWS]):
        if _has_a_tag(cells):
            break
        if all(any(names_role(cell, role) for cell in cells) for role in ("word", "tag")):
            below = rows[place + 1][2] if place + 1 < len(rows) else cells
            # Without a delimiter, a title or a sentence may have such words in it.
            if abs(len(below) - len(cells)) <= 1 or any(mark in line for mark in "\t;,"):
                return place
    return None


def count_heading_rows(rows: Sequence[CellRow], layout: ColumnLayout, is_stated: bool) -> int:
    """Return how many rows stand above the tokens, to judge by how unlike the tokens they are.

    `is_stated` says that the user numbered the columns, so that a row which could be a token is
    a header only by its names, and not by its looks.
    """
    for place in range(min(HEADING_ROWS, len(rows) - 1)):
        below = [cells for _, _, cells in rows[place + 1 :] if len(cells) >= layout.grid.width]
        if not _is_heading(rows[place], rows[place + 1], below, layout, is_stated):
            return place
    return len(rows) - 1 if len(rows) <= HEADING_ROWS else 0


def _has_a_tag(cells: Sequence[str]) -> bool:
    return any(is_known_tag(cell) and cell not in ("POS", "X") for cell in cells)


def _is_heading(
    row: CellRow, next_row: CellRow, below: list[list[str]], layout: ColumnLayout, is_stated: bool
) -> bool:
    """Tell whether a row is a title or a header, given the full rows below it."""
    number, line, cells = row
    tag_at = layout.tag
    word, tag = cell_at(cells, layout.word), cell_at(cells, tag_at)
    tags = {cell_at(other, tag_at) for other in below} - {""}
    if _has_a_tag(cells) or not tags:
        return False
    if names_role(tag, "tag") and has_letters(word) and word.lower().lstrip("'’") != "s":
        return True
    if tag in tags:
        return False
    named = (place for place, cell in enumerate(cells) if has_letters(cell))
    if len(below) > 5 and any(all(cell_at(row, n).isdigit() for row in below) for n in named):
        return True  # it has a name above a column of numbers
    if not (word and tag):
        is_apart = next_row[0] > number + 1 or names_role(cell_at(next_row[2], tag_at), "tag")
        return is_apart or " " in line.strip(SPACE)
    lettered = list(filter(has_letters, tags))
    numbers = [int(found[1]) for cell in cells if (found := _NUMBERED_NAME.fullmatch(cell))]
    count = sum(map(bool, cells))
    if numbers in (list(range(count)), list(range(1, count + 1))):
        return bool(lettered)  # a data frame's columns that have no names
    if not (has_letters(word) and has_letters(tag)):
        return False
    if is_stated and " " not in tag:
        return names_role(word, "word") or bool(_NAMES_A_CLASS.fullmatch(tag))
    if most(" " in other for other in tags):
        return not is_tag_sequence(tag)
    if " " in tag and not (looks_like_tag(tag.partition(" ")[0]) or " " in "".join(tags)):
        return True
    # A header's names are capitalised alike, and few are as short as an abbreviated tag.
    is_token = word.istitle() and tag.islower()
    longest = max(map(len, tags))
    if is_token and len(tag) <= longest and not any(names_role(cell, "word") for cell in cells):
        return False
    is_long = len(tag) > max(6, 2 * longest)
    is_unlike = 3 * sum(_capitals(tag) == _capitals(other) for other in lettered) <= len(lettered)
    return is_long or (is_unlike and bool(lettered) and not looks_like_tag(tag))


def _capitals(text: str) -> tuple[bool, bool]:
    return text[0].isupper(), text[:2].isupper()
