"""The second step in reading columns: which hold the words and the tags, and mark the sentences."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

from cagc.corpus.readers import heading, roles
from cagc.corpus.readers.cells import (
    MARKUP,
    SENTENCE_ELEMENTS,
    Grid,
    Row,
    cell_at,
    content_rows,
    grid_of,
)
from cagc.corpus.readers.column_kinds import Column, is_known_tag, is_tag_sequence, names_role
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.packed_cells import Packing, packing_of
from cagc.corpus.readers.sentence_breaks import FINAL_TAG, may_end_sentence
from cagc.corpus.readers.tagged import has_tag
from cagc.corpus.readers.tokens import SPACE, has_letters, looks_like_tag, share
from cagc.support.errors import CagcError, Problem

_MOST_COLUMNS = 100
_DIGITS = re.compile(r"(?<![0-9.])[0-9]{1,18}")
_NAMES_DOCUMENT = re.compile("doc|file|(text|article|para[a-z]*).?(id|n)", re.IGNORECASE)


@dataclass
class Layout:
    """Columns count from 0."""

    grid: Grid
    word: int = 0
    tag: int = 1
    first_line: int = 1  # after any title and header
    header: list[str] = field(default_factory=list)
    filled: list[int] = field(default_factory=list)  # the columns that hold anything
    groups: list[int] = field(default_factory=list)  # a new value starts a sentence
    has_ids: bool = False  # on every row, so that an empty row within a sentence is a slip
    counter: int | None = None  # so does a count that starts again
    packing: Packing | None = None
    row_is_sentence: bool = False
    is_double_spaced: bool = False
    trust: float = 4  # in the file's own sentence breaks, as `with_stops` takes it
    is_evident: bool = False  # whether these are surely columns
    guesses: list[str] = field(default_factory=list)

    @property
    def names_columns(self) -> bool:
        word, tag = cell_at(self.header, self.word), cell_at(self.header, self.tag)
        return names_role(word, "word") and names_role(tag, "tag")

    def columns(self, body: Sequence[Row]) -> list[Column]:
        full = [cells for _, _, cells in body if self.grid.fits(cells)]
        return [
            Column(n, cell_at(self.header, n), [cell_at(cells, n) for cells in full])
            for n in range(min(self.grid.width, _MOST_COLUMNS))
        ]


def has_header(sample: Sequence[str]) -> bool:
    """Whether the first row of comma-separated cells names a column of words or sentences."""
    grid = grid_of(sample)
    rows = content_rows(grid, sample[:1]) if grid.delimiter.strip() else []
    names = [cell for _, _, cells in rows if grid.fits(cells) for cell in cells]
    return any(names_role(name, role) for name in names for role in ("word", "sentence"))


def evident_layout(sample: Sequence[str]) -> Layout | None:
    with suppress(CagcError):
        if (layout := layout_of(sample, "", ReadOptions())).is_evident:
            return layout
    return None


def layout_of(sample: Sequence[str], path: str, reading: ReadOptions) -> Layout:
    given = reading.roles()
    is_conll = reading.format == "conll" and not given
    layout = Layout(grid_of(sample, "\t" if is_conll else "\t;,"))
    if not is_conll and (packed := _packed_layout(sample, layout.grid, given)):
        return packed
    rows = content_rows(layout.grid, sample)
    header = heading.named_header(rows, [name for name in given.values() if not name.isdigit()])
    start = 0 if header is None else header + 1
    body = [row for row in rows[start:] if not _is_remark(row)]
    if header is not None:
        layout.header, layout.first_line = rows[header][2], rows[header][0] + 1
        if len(layout.header) < layout.grid.width and all(row[2][0].isdigit() for row in body):
            layout.header = ["", *layout.header]  # R does not name its column of row numbers
    if not body:
        layout.is_evident = header is not None and bool(layout.grid.delimiter)
        return layout
    places = {role: _place(role, name, layout, rows[0], path) for role, name in given.items()}
    if missing := _choose_word_and_tag(layout, layout.columns(body), places, reading):
        cause = f"no column seems to hold the {missing}; {_listed(body[0][2])}"
        advice = "if they are there, give {columns} as word=N,tag=N"
        raise CagcError(Problem(cause, path, body[0][0], advice=advice))
    if header is None and (
        count := heading.heading_rows(body, layout.word, layout.tag, layout.grid.width)
    ):
        layout.first_line = body[count - 1][0] + 1
        layout.header = body[count - 1][2] if cell_at(body[count - 1][2], layout.tag) else []
        body = body[count:]
        named = [n for n, name in enumerate(layout.header) if names_role(name, "word")]
        if named and layout.word not in named:
            _choose_word_and_tag(layout, layout.columns(body), places, reading)
    _choose_breaks(layout, body, sample, places.get("sentence"))
    if not (layout.grid.delimiter or layout.names_columns):
        is_even = share(len(cells) == layout.grid.width for _, _, cells in body) > 0.7
        layout.is_evident &= is_even or (layout.grid.may_be_ragged and layout.counter is not None)
    layout.guesses = _guesses(layout, places, is_named=header is not None)
    return layout


def _is_remark(row: Row) -> bool:
    return row[2][0].startswith("#") and not looks_like_tag(cell_at(row[2], 1) or "no tag")


def _packed_layout(sample: Sequence[str], grid: Grid, given: Mapping[str, str]) -> Layout | None:
    if given.get("tag") not in (None, given.get("word")):
        return None
    if not (found := packing_of(sample, grid, given.get("word", ""))):
        return None
    packing, body = found
    place = packing.column
    layout = Layout(packing.grid, place, place, body[0][0], packing=packing, is_evident=True)
    layout.row_is_sentence = any(len(packing.tokens(cells)[0]) > 1 for _, _, cells in body)
    if not layout.row_is_sentence:
        if any(column.is_penn for column in layout.columns(body)):
            return None
        _choose_breaks(layout, body, sample, None)
    if "word" not in given:
        what = "sentence" if layout.row_is_sentence else "word"
        layout.guesses = [f"a tagged {what} a row, in column {place + 1}"]
    return layout


def _place(role: str, name: str, layout: Layout, first: Row, path: str) -> int:
    if name.isdecimal() and len(name) < 4 and int(name) <= min(layout.grid.width, _MOST_COLUMNS):
        return int(name) - 1
    places = [] if name.isdigit() else heading.places_of(name, layout.header)
    if places and places[0] < min(layout.grid.width, _MOST_COLUMNS):
        return places[0]
    line, cells = (layout.first_line - 1, layout.header) if layout.header else first[::2]
    cause = f"there is no column '{name}' for the {role}; {_listed(cells)}"
    raise CagcError(Problem(cause, path, line, advice="name one of those in {columns}"))


def _listed(cells: Sequence[str]) -> str:
    return "this row has " + ", ".join(f"{n} '{cell[:20]}'" for n, cell in enumerate(cells[:15], 1))


def _choose_word_and_tag(
    layout: Layout, columns: list[Column], places: Mapping[str, int], reading: ReadOptions
) -> str:
    """Says which of them has no column, if one has none."""
    layout.filled = [column.index for column in columns if any(column.cells)]
    free = [column for column in columns if column.index not in places.values()]
    word = columns[places["word"]] if "word" in places else roles.word_column(free)
    free = [column for column in free if column is not word]
    tag = columns[places["tag"]] if "tag" in places else roles.tag_column(free, word, reading.upos)
    first, second = columns[:2]
    is_plain = layout.grid.delimiter in ("", "\t") and not (layout.header or places)
    if is_plain and roles.is_word_then_tag(columns, word, reading.format == "conll"):
        word, tag = first, tag if tag and tag.is_universal and reading.upos else second
    if word and tag and (places or not word.has_phrases or roles.are_parallel(word, tag)):
        layout.word, layout.tag = word.index, tag.index
        layout.row_is_sentence = roles.are_parallel(word, tag)
        layout.is_evident = _is_evident(layout, columns, word, tag)
        return ""
    # A few odd tokens show nothing, and tags may be numbers or the labels of chunks.
    is_lacking = (
        bool(first.changes and not word)
        or first.has_phrases
        or second.has_phrases
        or bool(word and second.repeats(word))
    )
    if word in (None, first) and tag in (None, second) and not (is_lacking or layout.header):
        return ""
    if reading.format == "conll" and not (first.counts_tokens or tag and tag.is_penn):
        return ""
    return "words" if tag and not word else "tags"


def _is_evident(layout: Layout, columns: list[Column], word: Column, tag: Column) -> bool:
    if layout.names_columns:
        return True
    if share(has_tag(cell, "/") for cell in (*word.cells, *tag.cells)) > 0.5:
        return False
    if share(cell[:1] == "(" != cell for cell in word.cells) > 0.3:
        return False
    if len(word.cells) < 2:
        return bool(layout.grid.delimiter.strip()) and tag.is_penn and not word.has_phrases
    if not layout.grid.delimiter:
        is_known = share(map(is_known_tag, filter(has_letters, tag.cells))) > 0.7
        has_lemmas = any(c.repeats(word) for c in columns if c is not word and c is not tag)
        are_tags = is_known or (tag.looks_like_tags and has_lemmas)
        return are_tags and word.variety > 1 and not word.looks_like_tags
    if layout.row_is_sentence:
        return share(map(is_tag_sequence, tag.cells)) > 0.5
    return not (word.has_phrases or tag.has_phrases) and (tag.looks_like_tags or len(tag.cells) > 2)


def _choose_breaks(
    layout: Layout, body: Sequence[Row], sample: Sequence[str], given: int | None
) -> None:
    columns = layout.columns(body)
    words, tags = (columns[n].cells if n < len(columns) else [] for n in (layout.word, layout.tag))
    others = [column for column in columns if column.index not in (layout.word, layout.tag)]

    is_sheet = bool(layout.header or layout.grid.delimiter.strip())
    if len(body) > 2 and all(later[0] > row[0] + 1 for row, later in pairwise(body)):
        layout.is_double_spaced = is_sheet or any(map(may_end_sentence, words))
    between = sample[body[0][0] : body[-1][0]]
    has_gaps = not (layout.is_double_spaced or all(line.strip(SPACE + ",;") for line in between))

    counters = [column for column in others if column.counts_tokens]
    restarting = [column.index for column in counters if column.restarts]
    layout.counter = next(iter(restarting or [column.index for column in counters]), None)
    named = [c.index for c in others if names_role(c.name, "sentence") and any(c.cells)][:1]
    named = [n for n in (named if given is None else [given]) if n not in restarting]
    if named or given is not None:  # sentences may be numbered afresh in each document
        guessed = [c.index for c in others if _NAMES_DOCUMENT.match(c.name)]
    else:
        is_marked = has_gaps and not is_sheet
        guessed = [c.index for c in others if not is_marked and _marks_sentences(c, words)]
    layout.groups = list(dict.fromkeys(named + guessed))
    layout.has_ids = any(columns[n].changes and all(columns[n].cells) for n in named)

    elements = {found[1] or found[2] for line in sample if (found := MARKUP.match(line))}
    if named or restarting or layout.row_is_sentence or not elements.isdisjoint(SENTENCE_ELEMENTS):
        layout.trust = math.inf
    elif FINAL_TAG in tags or (elements and not has_gaps):
        layout.trust = 0
    elif guessed:
        layout.trust = 1


def _marks_sentences(column: Column, words: Sequence[str]) -> bool:
    if not column.changes:
        return False
    values = [column.cells[row] for row in (0, *column.changes)]
    numbers = [int(found[-1]) for value in values if (found := _DIGITS.findall(value))]
    if len(numbers) == len(values) and all(b == a + 1 for a, b in pairwise(numbers)):
        return True
    if any(map(may_end_sentence, words)):
        return share(may_end_sentence(words[row - 1]) for row in column.changes) >= 0.5
    return len(numbers) == len(values)


def _guesses(layout: Layout, places: Mapping[str, int], is_named: bool) -> list[str]:
    """None for the plain layout: word and tag between tabs or spaces, under their usual names."""

    def column(place: int) -> str:
        name = cell_at(layout.header, place)[:30]
        return f"column {place + 1}" + (f" ('{name}')" if name else "")

    found = (("word", layout.word), ("tag", layout.tag))
    guesses = [f"{role}s from {column(n)}" for role, n in found if role not in places]
    if "sentence" not in places:
        guesses += [f"sentences by {column(n)}" for n in layout.groups]
    last = layout.first_line - 1
    if last > is_named:
        guesses.append(f"the heading ending on line {last}" if last > 1 else "line 1 as a heading")
    is_plain = (layout.word, layout.tag, layout.groups) == (0, 1, []) and last <= is_named
    return [] if is_plain and not layout.grid.delimiter.strip() else guesses
