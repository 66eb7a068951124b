"""Working out the layout of a file of columns, once it has been recognised as one."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise

from cagc.corpus.readers.cells import MARKUP, SENTENCE_ELEMENTS, CellRow, cell_at
from cagc.corpus.readers.columns import ColumnLayout
from cagc.corpus.readers.conllu import CONLLU_COLUMNS, CONLLU_ID
from cagc.corpus.readers.detect.column_roles import (
    SampleColumn,
    is_known_tag,
    is_tag_sequence,
    names_role,
    tag_column,
    word_column,
)
from cagc.corpus.readers.detect.rows import (
    content_rows,
    count_heading_rows,
    grid_of,
    named_header,
    places_of,
)
from cagc.corpus.readers.detect.sample import SAMPLE_LINES, Sample
from cagc.corpus.readers.detect.tagged_cells import find_tagged_cells
from cagc.corpus.readers.proportions import half, many, most, nearly_all
from cagc.corpus.readers.sentence_breaks import (
    SENTENCE_TAG,
    RowToken,
    cut_at_stops,
    may_end_sentence,
)
from cagc.corpus.readers.tokens import SPACE, has_tag, looks_like_tag
from cagc.support.errors import CagcError, Problem, warn

_MOST_COLUMNS = 100
_DIGITS = re.compile(r"(?<![\d.])\d{1,18}")
_NAMES_DOCUMENT = re.compile("doc|file|(text|article|para[a-z]*).?(id|n)", re.IGNORECASE)


class TableGuess:
    """This works out a table's layout: its grid, heading, word and tag, and sentence breaks."""

    def __init__(self, sample: Sample, is_conll: bool) -> None:
        """Find all but the sentence breaks. Raise if no columns seem to hold words and tags."""
        self.sample, self.is_conll = sample, is_conll
        self.stated: dict[str, int] = {}  # the place of each column that the user gave a role
        self.has_named_header = self.has_roles = False
        self.doubtful_row = 0  # the line of a first row that is kept, though it looks like a header
        grid = grid_of(sample.lines, "\t" if is_conll else "\t;,")
        if not is_conll and (found := find_tagged_cells(sample, grid)):
            self.layout = found[0]
            self._set_body(found[1])
            if self.layout.row_is_sentence or not any(c.is_penn for c in self.columns):
                return
        self.layout, rows = ColumnLayout(grid), content_rows(grid, sample.lines)
        header = named_header(
            rows, [name for name in sample.columns.values() if not name.isdigit()]
        )
        self.has_named_header, start = header is not None, 0 if header is None else header + 1
        body = [row for row in rows[start:] if not _may_be_comment(row[2])]
        if header is not None:
            number, _, names = rows[header]
            if len(names) < grid.width and all(row[2][0].isdigit() for row in body):
                names = ["", *names]  # R does not name its column of row numbers
            self.layout = self.layout._replace(header=names, first_line=number + 1)
        self._set_body(body)
        if body:
            self.stated = {role: self._stated_place(role, rows[0]) for role in sample.columns}
            self._choose_word_and_tag()
            if header is None:
                self._skip_heading()

    @property
    def names_columns(self) -> bool:
        """Tell whether the header has usual names over the words and the tags."""
        word, tag = (cell_at(self.layout.header, n) for n in (self.layout.word, self.layout.tag))
        return names_role(word, "word") and names_role(tag, "tag")

    def is_evident(self) -> bool:
        """Tell whether the file is surely columns, and not text that merely splits into some."""
        layout, grid = self.layout, self.layout.grid
        if not self.body:
            return self.has_named_header and bool(grid.delimiter)
        if layout.tagged_cell or self.names_columns or not self.has_roles:
            return bool(layout.tagged_cell) or self.has_roles
        word, tag = self.columns[layout.word], self.columns[layout.tag]
        if most(has_tag(cell, "/") for cell in (*word.cells, *tag.cells)):
            return False
        if many(cell[:1] == "(" != cell for cell in word.cells):
            return False
        if len(word.cells) < 2:
            return bool(grid.delimiter.strip()) and tag.is_penn and not word.has_phrases
        if layout.row_is_sentence:
            return most(map(is_tag_sequence, tag.cells))
        if grid.delimiter:
            is_tag = tag.looks_like_tags or len(tag.cells) > 2
            return is_tag and not (word.has_phrases or tag.has_phrases)
        others = [column for column in self.columns if column not in (word, tag)]
        is_even = nearly_all(len(cells) == grid.width for _, _, cells in self.body)
        has_lemmas = tag.looks_like_tags and any(column.repeats(word) for column in others)
        return (
            (is_even or (grid.may_be_ragged and any(column.counts_tokens for column in others)))
            and (has_lemmas or nearly_all(map(is_known_tag, tag.lettered)))
            and word.variety > 1
            and not word.looks_like_tags
        )

    def finish(self) -> ColumnLayout:
        """Find the sentence breaks, warn of what was guessed, and return the whole layout."""
        if not self.body:
            return self.layout
        if self.doubtful_row:
            cause = "this row is read as a word and its tag, though it may be a header"
            advice = "if it is one, give its names in {columns}"
            warn(Problem(cause, self.sample.path, self.doubtful_row, advice=advice))
        tolerance = self._choose_breaks()
        if guesses := ", ".join(self._guesses()):
            advice = "if that is wrong, give {columns}"
            warn(Problem(f"read with {guesses}", self.sample.path, advice=advice))
        return self.layout._replace(ends_at_stops=self._needs_stops(tolerance))

    def _set_body(self, body: list[CellRow]) -> None:
        """Take these as the rows below the heading, and gather their columns."""
        grid, header = self.layout.grid, self.layout.header
        full = [cells for _, _, cells in body if grid.fits(cells)]
        self.body = body
        self.columns = [
            SampleColumn(n, cell_at(header, n), [cell_at(cells, n) for cells in full])
            for n in range(min(grid.width, _MOST_COLUMNS))
        ]

    def _stated_place(self, role: str, first: CellRow) -> int:
        """Return the place of the column that the user gave a role, or raise if there is none."""
        name, header = self.sample.columns[role], self.layout.header
        places = [int(name) - 1] if name.isdecimal() and len(name) < 4 else places_of(name, header)
        if places and places[0] < len(self.columns):
            return places[0]
        line, cells = (self.layout.first_line - 1, header) if header else (first[0], first[2])
        cause = f"there is no column '{name}' for the {role}; {_listed(cells)}"
        advice = "name one of those in {columns}"
        raise CagcError(Problem(cause, self.sample.path, line, advice=advice))

    def _choose_word_and_tag(self) -> None:
        layout, columns, stated, upos = self.layout, self.columns, self.stated, self.sample.upos
        free = [column for column in columns if column.index not in stated.values()]
        word = columns[stated["word"]] if "word" in stated else word_column(free)
        free = [column for column in free if column is not word]
        tag = columns[stated["tag"]] if "tag" in stated else tag_column(free, word, upos)
        first, second = columns[:2]
        is_plain = layout.grid.delimiter in ("", "\t") and not (layout.header or stated)
        if is_plain and self._is_word_then_tag(word):
            word, tag = first, tag if tag and tag.is_universal and upos else second
        self.layout = layout = layout._replace(filled=[c.index for c in columns if any(c.cells)])
        if word and tag and (stated or not word.has_phrases or tag.tags_sentences_of(word)):
            self.has_roles, is_sentence = True, tag.tags_sentences_of(word)
            self.layout = layout._replace(
                word=word.index, tag=tag.index, row_is_sentence=is_sentence
            )
            return
        # The first two columns stand unless they are plainly something else: a few odd tokens
        # show nothing, and tags may be numbers or the labels of chunks.
        is_other = first.has_phrases or second.has_phrases or bool(layout.header)
        is_other = is_other or (second.repeats(word) if word else bool(first.changes))
        if word in (None, first) and tag in (None, second) and not is_other:
            return
        if self.is_conll and not (first.counts_tokens or (tag and tag.is_penn)):
            return
        number, _, cells = self.body[0]
        cause = f"no column seems to hold the {'words' if tag and not word else 'tags'}"
        advice = "if they are there, give {columns} as word=N,tag=N"
        raise CagcError(
            Problem(f"{cause}; {_listed(cells)}", self.sample.path, number, advice=advice)
        )

    def _is_word_then_tag(self, word: SampleColumn | None) -> bool:
        """Tell whether word and tag lead, in which case the later columns do not matter."""
        first, second = self.columns[:2]
        if not second.looks_like_tags:
            return False
        if self.is_conll and not any(c.is_penn for c in self.columns if c is not second):
            return not first.counts_tokens or second.is_penn
        is_tag_first = first.looks_like_tags and not (word and first.repeats(word))
        is_lemma_first = bool(word and word.inflects(first))
        return first.may_be_words and not (second.repeats(first) or is_tag_first or is_lemma_first)

    def _skip_heading(self) -> None:
        """Leave out any title, and a header that lacks the usual names."""
        layout = self.layout
        is_stated = "word" in self.stated or "tag" in self.stated
        if count := count_heading_rows(self.body, layout, is_stated):
            number, _, cells = self.body[count - 1]
            header = cells if cell_at(cells, layout.tag) else []
            self.layout = layout._replace(header=header, first_line=number + 1)
            self._set_body(self.body[count:])
            named = [n for n, name in enumerate(header) if names_role(name, "word")]
            if named and layout.word not in named:
                self._choose_word_and_tag()
        elif is_stated and count_heading_rows(self.body, layout, is_stated=False):
            self.doubtful_row = self.body[0][0]

    def _choose_breaks(self) -> float:
        """Find how the file marks sentences, and return the tolerance that `_needs_stops` takes."""
        layout, body, columns = self.layout, self.body, self.columns
        words, tags = (
            columns[n].cells if n < len(columns) else [] for n in (layout.word, layout.tag)
        )
        others = [column for column in columns if column.index not in (layout.word, layout.tag)]

        is_sheet = bool(layout.header or layout.grid.delimiter.strip())
        is_double = len(body) > 2 and all(later[0] > row[0] + 1 for row, later in pairwise(body))
        is_double = is_double and (is_sheet or any(map(may_end_sentence, words)))
        between = self.sample.lines[body[0][0] : body[-1][0]]
        has_gaps = not (is_double or all(line.strip(SPACE + ",;") for line in between))

        counters = [column.index for column in others if column.counts_tokens]
        restarting = [n for n in counters if columns[n].restarts]
        given = self.stated.get("sentence")
        named = [c.index for c in others if names_role(c.name, "sentence") and any(c.cells)][:1]
        named = [n for n in (named if given is None else [given]) if n not in restarting]
        if named or given is not None:  # sentences may be numbered afresh in each document
            guessed = [c.index for c in others if _NAMES_DOCUMENT.match(c.name)]
        else:
            is_marked = has_gaps and not is_sheet
            guessed = [c.index for c in others if not is_marked and _marks_sentences(c, words)]
        self.layout = layout._replace(
            tags=frozenset(filter(None, tags)),
            is_double_spaced=is_double,
            counter=next(iter(restarting or counters), None),
            groups=list(dict.fromkeys(named + guessed)),
            has_ids=any(columns[n].changes and all(columns[n].cells) for n in named),
        )

        elements = markup_elements(self.sample)
        if named or restarting or layout.row_is_sentence or elements & {*SENTENCE_ELEMENTS}:
            return math.inf
        if SENTENCE_TAG in tags or (elements and not has_gaps):
            return 0
        if guessed:
            return 1
        return SAMPLE_LINES if self.is_conll or self.sample.format == "conll" else 4

    def _needs_stops(self, tolerance: float) -> bool:
        """Tell whether unmarked stops outnumber the file's own breaks over `tolerance` times."""
        if tolerance == math.inf:
            return False
        tokens: list[RowToken] = []
        with suppress(CagcError):  # the reader reports it
            tokens.extend(self.layout.tokens(self.sample.lines, ""))
        marks = _count_breaks(tokens)
        stops = _count_breaks(cut_at_stops(tokens)) - marks
        if not (marks or stops) and len(self.sample.content) >= SAMPLE_LINES:
            cause = "no empty row, number or final punctuation shows where the first sentence ends"
            advice = "if a column does, name it as the sentence in {columns}"
            warn(Problem(cause, self.sample.path, advice=advice))
        return not marks or stops > tolerance * marks

    def _guesses(self) -> list[str]:
        """Return each guess as a phrase, or none for word and tag between tabs or spaces."""
        layout = self.layout
        if layout.tagged_cell:
            what = "sentence" if layout.row_is_sentence else "word"
            guess = f"a tagged {what} a row, in column {layout.word + 1}"
            return [] if "word" in self.sample.columns else [guess]

        def column(place: int) -> str:
            name = cell_at(layout.header, place)[:30]
            return f"column {place + 1}" + (f" ('{name}')" if name else "")

        found = (("word", layout.word), ("tag", layout.tag))
        guesses = [f"{role}s from {column(n)}" for role, n in found if role not in self.stated]
        if "sentence" not in self.stated:
            guesses += [f"sentences by {column(n)}" for n in layout.groups]
        last = layout.first_line - 1
        if last > self.has_named_header:
            return [
                *guesses,
                f"the heading ending on line {last}" if last > 1 else "line 1 as a heading",
            ]
        is_plain = (layout.word, layout.tag) == (0, 1) and not layout.groups
        return [] if is_plain and not layout.grid.delimiter.strip() else guesses


def is_numbered(rows: list[list[str]]) -> bool:
    """Tell whether the first column counts the tokens of each sentence."""
    if not most(len(row) > 2 and CONLLU_ID.fullmatch(row[0]) for row in rows):
        return False
    if any(len(row) == CONLLU_COLUMNS and "_" in row for row in rows):
        return True
    numbers = [row[0] for row in rows if row[0].isdigit()]
    tags_second = all(looks_like_tag(row[1]) for row in rows if len(row) > 1)
    return numbers[:2] == ["1", "2"] and len(rows[0]) == len(rows[1]) and not tags_second


def markup_elements(sample: Sample) -> set[str]:
    """Return the names of the elements in the lines of markup, such as `s` and `p`."""
    return {found[1] or found[2] for line in sample.lines if (found := MARKUP.match(line))}


def _may_be_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("#") and not looks_like_tag(cell_at(cells, 1) or "no tag")


def _listed(cells: Sequence[str]) -> str:
    return "this row has " + ", ".join(f"{n} '{cell[:20]}'" for n, cell in enumerate(cells[:15], 1))


def _marks_sentences(column: SampleColumn, words: Sequence[str]) -> bool:
    """Tell whether a column's value counts up, or changes after final punctuation."""
    if not column.changes:
        return False
    values = [column.cells[row] for row in (0, *column.changes)]
    numbers = [int(found[-1]) for value in values if (found := _DIGITS.findall(value))]
    if len(numbers) == len(values) and all(b == a + 1 for a, b in pairwise(numbers)):
        return True
    if any(map(may_end_sentence, words)):
        return half(may_end_sentence(words[row - 1]) for row in column.changes)
    return len(numbers) == len(values)


def _count_breaks(tokens: Iterable[RowToken]) -> int:
    """Count the breaks that stand between two tokens."""
    return max(0, sum(bool(b and not a) for a, b in pairwise([None, *tokens])) - 1)
