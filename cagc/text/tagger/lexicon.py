"""The tags that a text gives each word, without its rare names, addresses and numbers."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

# How often a word has each tag: when written in small letters, and when with a capital.
Entry = tuple[dict[str, int], dict[str, int]]
Lexicon = dict[str, Entry]

# Penn's and the universal tags for names, addresses, foreign words and broken words.
_PRIVATE_TAGS = frozenset(("NNP", "NNPS", "ADD", "FW", "GW", "XX", "PROPN", "X"))
_WIDESPREAD = 3
_FREQUENT = 10
_DIGIT = re.compile(r"\d")
_RUN = re.compile(r"(.)\1{3,}")


@lru_cache(50_000)
def form(word: str) -> str:
    """The word's key in a lexicon."""
    return _RUN.sub(r"\1\1\1", _DIGIT.sub("0", word.lower()))


def census(tokens: Iterable[tuple[str, str]]) -> Lexicon:
    """Every word of one stretch of text."""
    entries: Lexicon = {}
    for (word, tag), count in Counter(tokens).items():
        counts = entries.setdefault(form(word), ({}, {}))[word[:1].isupper()]
        counts[tag] = counts.get(tag, 0) + count
    return entries


def lexicons(stretches: Sequence[Lexicon]) -> Iterator[Lexicon]:
    """That of the whole text, and then for each stretch that of all the others."""
    found: dict[str, list[Entry]] = {}
    for stretch in stretches:
        for key, entry in stretch.items():
            found.setdefault(key, []).append(entry)
    # Sorted, since the words' order in the text would give its sentences away.
    whole = {key: kept for key in sorted(found) if (kept := _kept(key, found[key]))}
    yield whole
    for stretch in stretches:
        others = whole.copy()
        for key, own in stretch.items():
            if others.pop(key, None) and (
                rest := _kept(key, [e for e in found[key] if e is not own])
            ):
                others[key] = rest
        yield others


def _kept(key: str, entries: Sequence[Entry]) -> Entry | None:
    """A word is kept if it is plainly an ordinary word, or is common in several stretches."""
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
