"""The title and the header above a table's tokens."""

import re
from collections.abc import Collection, Sequence

from cagc.corpus.readers.cells import Row, cell_at
from cagc.corpus.readers.column_kinds import is_known_tag, is_tag_sequence, names_role
from cagc.corpus.readers.tokens import SPACE, has_letters, looks_like_tag, share

MOST_ROWS = 12
_NUMBERED_NAME = re.compile(r"(?:V|X|(?i:col(?:umn)?) ?)?([0-9]{1,3})")


def places_of(name: str, cells: Sequence[str]) -> list[int]:
    cells = [cell.strip(SPACE) for cell in cells]
    exact = [n for n, cell in enumerate(cells) if cell == name]
    return exact or [n for n, cell in enumerate(cells) if cell.casefold() == name.casefold()]


def named_header(rows: Sequence[Row], names: Collection[str]) -> int | None:
    """Which row has the names that the user gave, or else usual ones."""
    if names:
        found = [sum(bool(places_of(n, row[2])) for n in names) for row in rows[:MOST_ROWS]]
        return found.index(max(found)) if any(found) else None
    for place, (_, line, cells) in enumerate(rows[:MOST_ROWS]):
        if _has_a_tag(cells):
            break
        if all(any(names_role(cell, role) for cell in cells) for role in ("word", "tag")):
            below = rows[place + 1][2] if place + 1 < len(rows) else cells
            # Without a delimiter, a title or a sentence may have such words in it.
            if abs(len(below) - len(cells)) <= 1 or any(mark in line for mark in "\t;,"):
                return place
    return None


def heading_rows(rows: Sequence[Row], word: int, tag: int, width: int) -> int:
    """How many rows stand above the tokens, to judge by how unlike them they are."""
    for place in range(min(MOST_ROWS, len(rows) - 1)):
        below = [cells for _, _, cells in rows[place + 1 :] if len(cells) >= width]
        tags = {cell_at(cells, tag) for cells in below} - {""}
        is_header = (
            _names_numbers(rows[place][2], below) and cell_at(rows[place][2], tag) not in tags
        )
        if not (is_header or _is_heading(rows[place], rows[place + 1], word, tag, tags)):
            return place
    return min(MOST_ROWS, len(rows) - 1) if len(rows) <= MOST_ROWS else 0


def _has_a_tag(cells: Sequence[str]) -> bool:
    return any(is_known_tag(cell) and cell not in ("POS", "X") for cell in cells)


def _names_numbers(cells: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    return (
        len(below) > 5
        and not _has_a_tag(cells)
        and any(
            has_letters(cell) and all(cell_at(row, place).isdigit() for row in below)
            for place, cell in enumerate(cells)
        )
    )


def _is_heading(row: Row, next_row: Row, word_at: int, tag_at: int, tags: set[str]) -> bool:
    number, line, cells = row
    word, tag = cell_at(cells, word_at), cell_at(cells, tag_at)
    if _has_a_tag(cells) or not tags:
        return False
    if names_role(tag, "tag") and has_letters(word) and word.lower().lstrip("'’") != "s":
        return True
    if tag in tags:
        return False
    if not (word and tag):
        is_apart = next_row[0] > number + 1 or names_role(cell_at(next_row[2], tag_at), "tag")
        return is_apart or " " in line.strip(SPACE)
    numbers = [int(found[1]) for cell in cells if (found := _NUMBERED_NAME.fullmatch(cell))]
    if len(numbers) == sum(map(bool, cells)) and numbers in _counting(len(numbers)):
        return any(map(has_letters, tags))  # a data frame's columns that have no names
    if not (has_letters(word) and has_letters(tag)):
        return False
    if share(" " in other for other in tags) > 0.5:
        return not is_tag_sequence(tag)
    if " " in tag and not (looks_like_tag(tag.partition(" ")[0]) or " " in "".join(tags)):
        return True
    usual = share(_shape(tag) == _shape(other) for other in tags if has_letters(other))
    is_long = len(tag) > max(6, 2 * max(map(len, tags)))
    return is_long or (usual < 0.35 and not looks_like_tag(tag) and any(map(has_letters, tags)))


def _counting(size: int) -> list[list[int]]:
    return [list(range(first, first + size)) for first in (0, 1)]


def _shape(text: str) -> tuple[bool, bool]:
    return text[0].isupper(), text[:2].isupper()
