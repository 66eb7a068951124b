"""This module counts each word's tags in a text, leaving out rare names, addresses and numbers."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

# How often a word has each tag: when written in small letters, and when with a capital.
Entry = tuple[dict[str, int], dict[str, int]]
TagLexicon = dict[str, Entry]

# Penn's and the universal tags for names, addresses, foreign words and broken words.
_PRIVATE_TAGS = frozenset(("NNP", "NNPS", "ADD", "FW", "GW", "XX", "PROPN", "X"))
_WIDESPREAD = 3
_FREQUENT = 10
_DIGIT = re.compile(r"\d")
_BEFORE_THREE_ALIKE = re.compile(r"(.)(?=\1\1\1)")


@lru_cache(50_000)
def lexicon_key(word: str) -> str:
    """Return a word's key in a lexicon: lower case, with digits as 0 and long runs shortened."""
    return _BEFORE_THREE_ALIKE.sub("", _DIGIT.sub("0", word.lower()))


def count_tags(tokens: Iterable[tuple[str, str]]) -> TagLexicon:
    """Count each word's tags under its `lexicon_key`, apart for lower-case and capitalised uses."""
    entries: TagLexicon = {}
    for (word, tag), count in Counter(tokens).items():
        counts = entries.setdefault(lexicon_key(word), ({}, {}))[word[:1].isupper()]
        counts[tag] = counts.get(tag, 0) + count
    return entries


def lexicons(folds: Sequence[TagLexicon]) -> Iterator[TagLexicon]:
    """Yield the lexicon of the whole text, and then for each fold that of all the other folds."""
    found: dict[str, list[Entry]] = {}
    for fold in folds:
        for key, entry in fold.items():
            found.setdefault(key, []).append(entry)
    # Sorted, since the words' order in the text would give its sentences away.
    whole = {key: kept for key in sorted(found) if (kept := _kept(key, found[key]))}
    yield whole
    for fold in folds:
        others = whole.copy()
        for key, own in fold.items():
            if others.pop(key, None) and (
                rest := _kept(key, [e for e in found[key] if e is not own])
            ):
                others[key] = rest
        yield others


def _kept(key: str, entries: Sequence[Entry]) -> Entry | None:
    """Return a word's summed entry if it is an ordinary word or is common in several folds."""
    small, capital = entry = entries[0] if len(entries) == 1 else _summed(entries)
    if small and key.isalpha() and _PRIVATE_TAGS.isdisjoint(small):
        return entry
    if len(entries) < _WIDESPREAD:
        return None
    return entry if sum(small.values()) + sum(capital.values()) >= _FREQUENT else None


def _summed(entries: Iterable[Entry]) -> Entry:
    small: dict[str, int] = {}
    capital: dict[str, int] = {}
    for entry in entries:
        for tag, count in entry[0].items():
            small[tag] = small.get(tag, 0) + count
        for tag, count in entry[1].items():
            capital[tag] = capital.get(tag, 0) + count
    return small, capital
