"""Moves the edges of phrases over punctuation, so that a pair of parentheses stays together."""

from collections.abc import Sequence

from cagc.corpus.paired_marks import partners_of
from cagc.corpus.sentence import Bracket

_OPENING = frozenset(("(", "[", "{", "-LRB-", "-LSB-", "-LCB-"))
_CLOSING = frozenset((")", "]", "}", "-RRB-", "-RSB-", "-RCB-"))


def with_parentheses_paired(
    brackets: list[Bracket], words: Sequence[str], marks: Sequence[bool]
) -> list[Bracket]:
    """Return the brackets with the same words, and as far as possible both of a pair or neither.

    A bracket takes in a parenthesis beside it whose partner it has, and gives up one at its edge
    whose partner it lacks. `marks` says which tokens are punctuation.
    """
    if _OPENING.isdisjoint(words):
        return brackets
    written = [word if is_mark else "" for word, is_mark in zip(words, marks, strict=True)]
    partners = partners_of((w in _OPENING for w in written), (w in _CLOSING for w in written))
    paired = []
    for start, end, label in brackets:
        while start <= partners.get(end, -1) < end:
            end += 1
        while start <= partners.get(start - 1, -1) < end:
            start -= 1
        while not start <= partners.get(start, start) < end:
            start += 1
        while not start <= partners.get(end - 1, start) < end:
            end -= 1
        paired.append(Bracket(start, end, label))
    return paired
