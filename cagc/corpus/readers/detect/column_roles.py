"""Judging what a column holds, by its name and its first cells, to find the words and the tags."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from cagc.corpus.readers.cells import items
from cagc.corpus.readers.columns import token_number
from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.readers.proportions import half, many, most, nearly_all
from cagc.corpus.readers.tokens import has_letters, is_penn_tag, looks_like_tag, resemble

_NAMES = {
    "word": r"(word|token|form|orth|surface|wordform|wort|mot|palabra|item)s?(text|form)?|text",
    "tag": r"(gold|penn|ptb|fine|coarse|word|token)?([uxc]?pos(tag)?|tag)s?"
    r"|parts?ofspeech(tag)?|wordclass|category|wortart|cat[eé]gorie|etiqueta",
    "sentence": r"(sentence|sent|satz|utterance|utt)(id|idx|index|no|nr|num|number)?|sid",
}
_NOTHING = frozenset({"", "_", "-", "--", "*"})
# Chunks and names, parse bits, features, truth values, and the shapes of words.
_OTHER_ANNOTATION = re.compile(r"O|[BIESLU]-.+|\S*\*\)*|\w+=.*|(?i:true|false)|[Xxd]{2,}")
_RELATIONS = frozenset({"ROOT", "root", "nsubj"})
CJK_TAG = r"\w*([詞词]|記号|接[頭尾]辞)([-,_]\S+)?"  # as Japanese and Chinese name word classes
_TAG_SHAPE = re.compile(rf"{CJK_TAG}|[$-]?[A-ZÄÖÜ]([^a-z ]\S*)?|[A-Za-z]+[0-9]\S*")


def names_role(cell: str, role: str) -> bool:
    """Tell whether a cell is a usual header for the "word", the "tag" or the "sentence"."""
    return bool(re.fullmatch(_NAMES[role], re.sub(r"[\W_]", "", cell.casefold())))


def is_known_tag(cell: str) -> bool:
    """Tell whether a cell is a Penn tag or a universal one."""
    return is_penn_tag(cell) or cell in UNIVERSAL_TAGS


def is_tag_sequence(cell: str) -> bool:
    """Tell whether a cell could hold the tags of a sentence."""
    return nearly_all(map(looks_like_tag, items(cell)))


@dataclass(eq=False)
class SampleColumn:
    """This holds a column's place from 0, its header, and its cells in the sample."""

    index: int
    name: str
    cells: Sequence[str]

    @cached_property
    def lettered(self) -> list[str]:
        """Return the cells that have letters, or none if most cells are empty."""
        is_filled = most(cell not in _NOTHING for cell in self.cells)
        return list(filter(has_letters, self.cells)) if is_filled else []

    @cached_property
    def variety(self) -> int:
        """Return the number of different cells."""
        return len(set(self.cells))

    @cached_property
    def capitals(self) -> int:
        """Return the number of cells that start with a capital."""
        return sum(cell[0].isupper() for cell in self.lettered)

    @cached_property
    def is_penn(self) -> bool:
        """Tell whether it holds Penn tags, in either case. `in` and `to` show nothing."""
        return half(is_penn_tag(t) for t in map(str.upper, self.lettered) if t not in ("IN", "TO"))

    @cached_property
    def is_universal(self) -> bool:
        """Tell whether it holds universal tags."""
        return nearly_all(cell in UNIVERSAL_TAGS for cell in self.lettered)

    @property
    def has_known_tags(self) -> bool:
        """Tell whether it holds Penn tags or universal ones."""
        return self.is_penn or self.is_universal

    @cached_property
    def is_text(self) -> bool:
        """Tell whether it could hold words or tags, and not numbers, groups or other annotation."""
        cells = self.cells
        # Words have punctuation or capitals among them, and dependency relations have neither.
        is_bare = len(self.lettered) == len(cells) and not any(map(str.istitle, cells))
        runs = 1 + sum(cell != later for cell, later in pairwise(cells))
        return (
            bool(self.lettered)
            and many(map(has_letters, cells))
            and not most(
                token_number(c) is not None or _OTHER_ANNOTATION.fullmatch(c) for c in cells
            )
            and not (is_bare and _RELATIONS.intersection(cells))
            and 3 * runs > len(cells)
        )

    @cached_property
    def looks_like_tags(self) -> bool:
        """Tell whether it holds tags of any tagset. Identifiers such as `t1`, `t2` are not tags."""
        if self.has_known_tags:
            return True
        counts_up = len({re.sub(r"[0-9]+", "", cell) for cell in self.cells}) == 1 < self.variety
        return most(map(_TAG_SHAPE.fullmatch, self.lettered)) and self.is_text and not counts_up

    @cached_property
    def may_be_words(self) -> bool:
        """Tell whether it could hold the words."""
        numbered = nearly_all(any(map(str.isdigit, cell)) for cell in self.cells)
        return not (self.has_known_tags or numbered) and self.is_text

    @cached_property
    def has_phrases(self) -> bool:
        """Tell whether most cells have several words."""
        return most(" " in cell for cell in self.cells)

    def repeats(self, other: "SampleColumn") -> bool:
        """Tell whether this column's cells resemble another's, as lemmas resemble their words."""
        pairs = zip(self.cells, other.cells, strict=True)
        return most(resemble(own, cell) for own, cell in pairs if has_letters(cell))

    def inflects(self, lemmas: "SampleColumn") -> bool:
        """Tell whether this column holds the inflected forms of another column's lemmas."""
        if self.capitals > lemmas.capitals:
            own, other = ((c.variety, sum(map(len, c.cells))) for c in (self, lemmas))
            has_more = own >= other
        else:
            has_more = self.capitals == lemmas.capitals and self.variety > 1.1 * lemmas.variety
        return has_more and self.repeats(lemmas)

    def tags_sentences_of(self, words: "SampleColumn") -> bool:
        """Tell whether each cell has an item for each word in another column's cell."""
        pairs = zip(words.cells, self.cells, strict=True)
        return self.has_phrases and most(len(items(a)) == len(items(b)) for a, b in pairs)

    @cached_property
    def _numbers(self) -> list[int]:
        return [number for number in map(token_number, self.cells) if number is not None]

    @property
    def restarts(self) -> bool:
        """Tell whether its numbers ever fall."""
        return any(later < number for number, later in pairwise(self._numbers))

    @cached_property
    def counts_tokens(self) -> bool:
        """Tell whether it numbers the rows, perhaps afresh in each sentence."""
        numbers, steps = self._numbers, list(pairwise(self._numbers))
        # Heads start anywhere, and the numbers of sentences repeat without falling.
        if numbers[0] > 1 if self.restarts else len(set(numbers)) < len(numbers):
            return False
        return (
            2 * len(numbers) > len(self.cells)
            and sum(not (b == a + 1 or b <= 1) for a, b in steps) < len(steps) / 10
            and half(b == a + 1 for a, b in steps)
        )

    @cached_property
    def changes(self) -> list[int]:
        """Return the rows at which a new value starts, if the column could name groups of rows."""
        rows = [n for n, (a, b) in enumerate(pairwise(self.cells), 1) if b and a != b]
        values = [*self.cells[:1], *(self.cells[row] for row in rows)]
        numbers = [n for n in map(token_number, values) if n is not None]
        if len(numbers) == len(values):
            in_order = all(a < b or b <= 1 for a, b in pairwise(numbers)) and numbers[1:2] != [0]
        else:
            in_order = len(set(values)) == len(values)
        counts = numbers == list(range(1, len(values) + 1))
        run = 1.2 if counts else 2  # the least mean size of a group
        return rows if in_order and all(values) and run * len(values) <= len(self.cells) else []


def word_column(columns: Sequence[SampleColumn]) -> SampleColumn | None:
    """Return the column that is named as the words, or else the likeliest to hold them."""
    named = [column for column in columns if names_role(column.name, "word")]
    if fitting := [column for column in named if column.may_be_words]:
        return min(fitting, key=lambda column: column.has_phrases)
    texts = [c for c in columns if c.may_be_words and not names_role(c.name, "tag")]
    texts = [c for c in texts if not c.has_phrases] or texts
    plain = [c for c in texts if not c.looks_like_tags]
    # Words in capitals look like tags, but are more varied, or have lemmas.
    varied = [c for c in texts if all(c.variety > other.variety for other in plain)]
    texts = [c for c in texts if c in plain or c in varied or any(map(c.repeats, plain))]
    if not texts:
        return named[0] if named else None
    widest = max(column.variety for column in texts)
    first = next(column for column in texts if column.variety >= 0.7 * widest)
    forms = [column for column in texts if column.inflects(first)]
    return max(forms, key=lambda column: (column.capitals, column.variety), default=first)


def tag_column(
    columns: Sequence[SampleColumn], word: SampleColumn | None, upos: bool
) -> SampleColumn | None:
    """Return the column of universal tags if `upos` asks for it, and otherwise the finest tags."""
    named = [column for column in columns if names_role(column.name, "tag")]

    def fits(column: SampleColumn) -> bool:
        if column.has_known_tags:
            return True
        if word and column.has_phrases and column not in named:
            return column.tags_sentences_of(word) and most(map(is_tag_sequence, column.cells))
        return column.is_text and not (word and column.repeats(word))

    def merit(column: SampleColumn) -> tuple[bool, ...]:
        return (
            upos and column.is_universal,
            column.is_penn,
            column in named and not column.is_universal,
            column.is_universal,
            column.looks_like_tags,
            column.index > (word.index if word else 0),
        )

    fitting = list(filter(fits, columns))
    likely = [c for c in fitting if c in named] or [c for c in fitting if c.looks_like_tags]
    return max(likely or named or fitting, key=merit, default=None)
