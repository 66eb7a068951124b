"""What a column holds, to judge by its name and its first cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from cagc.corpus.readers.cells import items
from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.readers.tokens import has_letters, is_penn_tag, looks_like_tag, resemble, share

_NAMES = {
    "word": r"(word|token|form|orth|surface|wordform|wort|mot|palabra|item)s?(text|form)?|text",
    "tag": r"(gold|penn|ptb|fine|coarse|word|token)?([uxc]?pos(tag)?|tag)s?"
    r"|parts?ofspeech(tag)?|wordclass|category|wortart|cat[eé]gorie|etiqueta",
    "sentence": r"(sentence|sent|satz|utterance|utt)(id|idx|index|no|nr|num|number)?|sid",
}
_NUMBER = re.compile(r"[0-9]{1,18}(\.0)?")
_NOTHING = frozenset({"", "_", "-", "--", "*"})
# Chunks and names, parse bits, features, truth values, and the shapes of words.
_OTHER_ANNOTATION = re.compile(r"O|[BIESLU]-.+|\S*\*\)*|\w+=.*|(?i:true|false)|[Xxd]{2,}")
_RELATIONS = frozenset({"ROOT", "root", "nsubj"})
_TAG_SHAPE = re.compile(r"[$-]?[A-ZÄÖÜ]([^a-z ]\S*)?|[A-Za-z]+[0-9]\S*")


def names_role(cell: str, role: str) -> bool:
    return bool(re.fullmatch(_NAMES[role], re.sub(r"[\W_]", "", cell.casefold())))


def is_known_tag(cell: str) -> bool:
    return is_penn_tag(cell) or cell in UNIVERSAL_TAGS


def is_tag_sequence(cell: str) -> bool:
    return share(map(looks_like_tag, items(cell))) > 0.7


def token_number(cell: str) -> int | None:
    return int(cell.removesuffix(".0")) if _NUMBER.fullmatch(cell) else None


@dataclass(eq=False)
class Column:
    index: int
    name: str
    cells: Sequence[str]

    @cached_property
    def _lettered(self) -> list[str]:
        return [cell for cell in self.cells if has_letters(cell)]

    @cached_property
    def variety(self) -> int:
        return len(set(self.cells))

    @property
    def letters(self) -> int:
        return sum(map(len, self.cells))

    @cached_property
    def capitals(self) -> int:
        return sum(cell[0].isupper() for cell in self._lettered)

    @cached_property
    def is_penn(self) -> bool:
        # `in` and `to` are tags in lower case, and also words.
        lettered = (cell for cell in self._lettered if cell.lower() not in ("in", "to"))
        return share(is_penn_tag(cell.upper()) for cell in lettered) >= 0.5 and self._is_filled

    @cached_property
    def is_universal(self) -> bool:
        return share(cell in UNIVERSAL_TAGS for cell in self._lettered) > 0.7 and self._is_filled

    @cached_property
    def is_text(self) -> bool:
        """Whether it could hold words or tags: it is no number, group or other annotation."""
        return (
            self._is_filled
            and share(map(has_letters, self.cells)) >= 0.25
            and share(map(_NUMBER.fullmatch, self.cells)) < 0.6
            and share(map(_OTHER_ANNOTATION.fullmatch, self.cells)) <= 0.5
            and not (not _RELATIONS.isdisjoint(self.cells) and self._lacks_marks)
            and not self._runs
        )

    @cached_property
    def looks_like_tags(self) -> bool:
        if self.is_penn or self.is_universal:
            return True
        shaped = share(map(_TAG_SHAPE.fullmatch, self._lettered)) > 0.6
        return shaped and self.is_text and not self._counts_up

    @cached_property
    def may_be_words(self) -> bool:
        numbered = share(any(map(str.isdigit, cell)) for cell in self.cells) > 0.7
        return self.is_text and not (self.is_penn or self.is_universal or numbered)

    @cached_property
    def has_phrases(self) -> bool:
        return share(" " in cell for cell in self.cells) > 0.5

    def repeats(self, other: "Column") -> bool:
        """As lemmas do words."""
        pairs = zip(self.cells, other.cells, strict=True)
        return share(resemble(own, cell) for own, cell in pairs if has_letters(cell)) > 0.5

    @cached_property
    def counts_tokens(self) -> bool:
        """Whether it numbers the rows, perhaps afresh in each sentence."""
        numbers = [n for n in map(token_number, self.cells) if n is not None]
        steps = [b == a + 1 or (b < max(a, 2) and b <= 1) for a, b in pairwise(numbers)]
        rises = share(b == a + 1 for a, b in pairwise(numbers))
        # Heads start anywhere, and the numbers of sentences repeat without falling.
        if numbers[0] > 1 if self.restarts else len(set(numbers)) < len(numbers):
            return False
        return len(numbers) > 0.6 * len(self.cells) and share(steps) > 0.9 and rises >= 0.5

    @property
    def restarts(self) -> bool:
        numbers = [n for n in map(token_number, self.cells) if n is not None]
        return any(later < number for number, later in pairwise(numbers))

    @cached_property
    def changes(self) -> list[int]:
        """The rows at which a new value starts, if the column could name groups of rows."""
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

    @cached_property
    def _is_filled(self) -> bool:
        return share(cell not in _NOTHING for cell in self.cells) > 0.5

    @property
    def _lacks_marks(self) -> bool:
        """A column of words has punctuation or capitals of its own; one of relations has none."""
        return all(map(has_letters, self.cells)) and not any(map(str.istitle, self.cells))

    @property
    def _runs(self) -> bool:
        return 3 * len(list(groupby(self.cells))) <= len(self.cells)

    @property
    def _counts_up(self) -> bool:
        """As the identifiers `t1`, `t2` do."""
        stems = {re.sub(r"[0-9]+", "", cell) for cell in self.cells}
        return len(stems) == 1 and self.variety > 1
