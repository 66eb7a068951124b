"""This module finds where the sentences of a paragraph end."""

import re
from collections.abc import Iterator, Sequence

from cagc.text.abbreviations import LEADING
from cagc.text.english_words import starts_sentences, word_set
from cagc.text.normalise import CLOSING_QUOTE, OPENING_QUOTE, is_emoticon
from cagc.text.tokenising import ProseToken

_OPENERS = frozenset((OPENING_QUOTE, "(", "["))
_CLOSERS = frozenset((CLOSING_QUOTE, ")", "]", "}", "'", "*", "**", "_"))
_ITEM_NUMBER = re.compile(r"\d\d?|[IVX]{1,5}|[ivx]{1,5}")
_SPEAKING = word_set("""
    said says asked asks cried replied shouted exclaimed whispered called demanded yelled
""")


def split_sentences(tokens: Sequence[ProseToken]) -> Iterator[list[ProseToken]]:
    """Yield the tokens of each sentence of a paragraph."""
    start = end = 0
    while end < len(tokens):
        stop, end = end, end + 1
        if tokens[stop].normalised[-1] in ".?!" and not tokens[stop].role:
            while end < len(tokens) and _follows_stop(tokens[end - 1], tokens[end]):
                end += 1
            is_over = end == len(tokens) or _ends_sentence(tokens, start, stop, end)
        else:
            is_over = end == len(tokens)
        if is_over or tokens[end].role == "item":
            yield _split_final_stop(list(tokens[start:end]))
            start = end


def _follows_stop(last: ProseToken, token: ProseToken) -> bool:
    """Say whether a token after a stop still belongs to that stop's sentence."""
    if token.role == "note":
        return True
    if token.start == last.end and (
        token.normalised in _CLOSERS or not token.normalised.strip(".?!")
    ):
        return True
    return token.normalised in (CLOSING_QUOTE, ")") or is_emoticon(token.normalised)


def _ends_sentence(tokens: Sequence[ProseToken], start: int, stop: int, end: int) -> bool:
    """Say whether the sentence from `start` ends before `end`, given the mark at `stop`."""
    ahead = [token.normalised for token in tokens[end : end + 4]]
    word = next((word for word in ahead if word not in _OPENERS), "")
    marks = (token.normalised for token in reversed(tokens[stop:end]) if not token.role)
    mark = next(mark for mark in marks if mark[-1] in ".?!")
    is_closed = tokens[end - 1].normalised in _CLOSERS
    if word in (",", ";", ":", "--") and mark != ".":
        return False
    if word in (",", ";", ":") or (is_closed and word[:1].islower()):
        return False
    if mark[0].isalnum():  # an abbreviation
        if mark[:-1].lower() in LEADING or not word[:1].isupper():
            return False
        return mark == "etc." or starts_sentences(word)
    if mark.startswith(".."):
        return word != "I" and word[:1].isupper() and (is_closed or starts_sentences(word))
    if mark == ".":  # a number alone starts an item of a list
        return stop != start + 1 or not _ITEM_NUMBER.fullmatch(tokens[start].normalised)
    if tokens[end].start == tokens[end - 1].end and not word.istitle():
        return False
    if is_closed:  # "Why?" Ann asked.
        return ahead[0] in _OPENERS or _SPEAKING.isdisjoint(ahead[1:3]) or starts_sentences(word)
    return not word[:1].islower() or not tokens[start].normalised[0].isupper() or word == "i"


def _split_final_stop(sentence: list[ProseToken]) -> list[ProseToken]:
    """Split the stop from a sentence's last letter, as in `plan B.`, where it is no initial."""
    start, end, written, normalised, _ = sentence[-1]
    if len(written) == 2 and written[0].isalpha() and written[1] == ".":
        sentence[-1:] = (
            ProseToken(start, start + 1, written[0], normalised[0]),
            ProseToken(start + 1, end, ".", "."),
        )
    return sentence
