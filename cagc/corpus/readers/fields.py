"""Tagged tokens whose tag is not simply last, as in `word/TAG/lemma` and `TAG/word`."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cagc.corpus.readers import roles
from cagc.corpus.readers.column_kinds import Column
from cagc.corpus.readers.tokens import has_letters

_FEWEST_TOKENS = 3
_MOST_TOKENS = 300
_MOST_FIELDS = 8


class Fields(NamedTuple):
    """Each is a place from 0."""

    width: int
    word: int
    tag: int
    lemma: int | None

    def word_and_tag(self, separator: str, token: str) -> tuple[str, str]:
        """Empty if fields are lacking. A word may hold the separator, and its lemma then does."""
        parts, sizes = token.split(separator), [1] * self.width
        if (extra := len(parts) - self.width) < 0:
            return "", ""
        if self.lemma is not None and extra % 2 == 0:
            extra //= 2
            sizes[self.lemma] += extra
        sizes[self.word] += extra
        word, tag = sum(sizes[: self.word]), sum(sizes[: self.tag])
        return separator.join(parts[word : word + sizes[self.word]]), parts[tag]

    def pattern(self, separator: str) -> str:
        names = {self.lemma: "lemma", self.word: "word", self.tag: "TAG"}
        return separator.join(names.get(place, "other") for place in range(self.width))


def fields_of(tokens: Sequence[str], separator: str) -> Fields | None:
    """None for plain `word/TAG`, and wherever there is doubt."""
    rows = [token.split(separator) for token in tokens[:_MOST_TOKENS] if has_letters(token)]
    width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
    if not 1 < width <= _MOST_FIELDS or count < max(_FEWEST_TOKENS, 0.7 * len(rows)):
        return None
    columns = [Column(n, "", [row[n] for row in rows if len(row) == width]) for n in range(width)]
    word = roles.word_column(columns)
    others = [column for column in columns if column is not word]
    if not (word and (tag := roles.tag_column(others, word, upos=False))):
        return None
    lemma = next((c.index for c in others if c is not tag and c.repeats(word)), None)
    is_known = tag.is_penn or tag.is_universal
    if lemma is None and (tag is columns[-1] or not is_known or word.looks_like_tags):
        return None
    return Fields(width, word.index, tag.index, lemma)
