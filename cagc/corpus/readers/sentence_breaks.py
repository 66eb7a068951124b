"""Ending sentences at final punctuation, where a file of columns does not mark them."""

import re
from collections.abc import Iterable, Iterator

from cagc.support.errors import Problem, warn

# A token's line number, word and tag; None ends a sentence.
RowToken = tuple[int, str, str] | None

SENTENCE_TAG = "SENT"  # TreeTagger's
_STOP = re.compile(r"\.|[?!。．！？؟।۔]+")
_CLOSERS = frozenset({")", "]", "}", "-RRB-", "-RSB-", "''", "'", "”", "’", "」", "』", "）"})
_EITHER_WAY = frozenset('"“„«»')
_IF_WRONG = "if that is wrong, number them in a column and name it as the sentence in {columns}"


def may_end_sentence(word: str) -> bool:
    """Tell whether a word is final punctuation, or a mark that may close after it."""
    return word in _CLOSERS or word in _EITHER_WAY or bool(_STOP.fullmatch(word))


def cut_at_stops(tokens: Iterable[RowToken], path: str = "") -> Iterator[RowToken]:
    """Add a sentence break after final punctuation and any closing marks that follow it.

    Warn once, if given a path.
    """
    stop = ""
    is_quoted = is_closed = has_capitals = tags_openings = False
    for token in tokens:
        if token is None:
            stop = ""
            yield None
            continue
        line, word, tag = token
        tags_openings = tags_openings or tag == "``"
        closes = word in _CLOSERS and tag != "``"
        if word in _EITHER_WAY:
            # Some taggers give every straight quotation mark the closing tag.
            closes = tag != "``" and (is_quoted or (tag == "''" and tags_openings))
            is_quoted = not closes
        elif word == "”":
            is_quoted = False
        if tag == SENTENCE_TAG or (tag != "," and _STOP.fullmatch(word)):
            stop, is_closed = word, False
        elif stop and closes:
            is_closed = True
        elif stop:
            # As in `"Why?" she asked`.
            goes_on = has_capitals and word[0].islower() and (is_closed or stop != ".")
            if not (goes_on or word in (",", ";")):
                if path:
                    cause = "the file does not mark each sentence, so they end at final punctuation"
                    warn(Problem(cause, path, line, advice=_IF_WRONG))
                    path = ""
                yield None
            stop = ""
        has_capitals = has_capitals or word[0].isupper()
        yield token
