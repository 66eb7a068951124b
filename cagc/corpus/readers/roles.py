"""Choosing the column of words and the column of tags."""

from collections.abc import Sequence

from cagc.corpus.readers.cells import items
from cagc.corpus.readers.column_kinds import Column, is_tag_sequence, names_role
from cagc.corpus.readers.tokens import share


def word_column(columns: Sequence[Column]) -> Column | None:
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
    most = max(column.variety for column in texts)
    first = next(column for column in texts if column.variety >= 0.7 * most)
    forms = [column for column in texts if _inflects(column, first)]
    return max(forms, key=lambda column: (column.capitals, column.variety), default=first)


def _inflects(word: Column, lemma: Column) -> bool:
    """Words have more forms than their lemmas, and more capitals, though a name's lemma has one."""
    if word.capitals > lemma.capitals:
        has_more = (word.variety, word.letters) >= (lemma.variety, lemma.letters)
    else:
        has_more = word.capitals == lemma.capitals and word.variety > 1.1 * lemma.variety
    return has_more and word.repeats(lemma)


def tag_column(columns: Sequence[Column], word: Column | None, upos: bool) -> Column | None:
    """Universal tags if `upos` asks for them, and otherwise the finest."""

    def fits(column: Column) -> bool:
        if column.is_penn or column.is_universal:
            return True
        if word and column.has_phrases and not names_role(column.name, "tag"):
            return are_parallel(word, column) and share(map(is_tag_sequence, column.cells)) > 0.5
        return column.is_text and not (word and column.repeats(word))

    def merit(column: Column) -> tuple[bool, ...]:
        return (
            upos and column.is_universal,
            column.is_penn,
            names_role(column.name, "tag") and not column.is_universal,
            column.is_universal,
            column.looks_like_tags,
            column.index > (word.index if word else 0),
        )

    fitting = list(filter(fits, columns))
    named = [column for column in columns if names_role(column.name, "tag")]
    likely = [c for c in fitting if c in named] or [c for c in fitting if c.looks_like_tags]
    return max(likely or named or fitting, key=merit, default=None)


def are_parallel(word: Column, tag: Column) -> bool:
    """Whether one cell holds a sentence's words, and the other its tags."""
    pairs = zip(word.cells, tag.cells, strict=True)
    return tag.has_phrases and share(len(items(a)) == len(items(b)) for a, b in pairs) > 0.5


def is_word_then_tag(columns: Sequence[Column], word: Column | None, is_expected: bool) -> bool:
    """The plain layout, in which later columns do not matter."""
    first, second = columns[:2]
    if not second.looks_like_tags:
        return False
    if is_expected and not any(column.is_penn for column in columns if column is not second):
        return not first.counts_tokens or second.is_penn
    is_tag_first = first.looks_like_tags and not (word and first.repeats(word))
    is_lemma_first = bool(word and _inflects(word, first))
    return first.may_be_words and not (second.repeats(first) or is_tag_first or is_lemma_first)
