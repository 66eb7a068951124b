"""This module computes the tagger's features: traits of a token and its neighbours, hashed.

Stored weights depend on all of this, and on `english_words`, `normalise` and `lexicon_key`.
"""

import re
from array import array
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np

from cagc.text.english_words import CLASS_OF, GOVERNING, ending_kind, inflected, stems
from cagc.text.tagger.lexicon import Entry, TagLexicon, lexicon_key

_WORD_TRAITS = (
    *("word", "shape", "case", "ending", "group"),
    # From the lexicon: all its tags, the commonest, three with their shares, and those by case.
    *("tags", "best", "first", "second", "third", "cased", "othercase"),
    # Only a rare word has these.
    *("end1", "end2", "end3", "end4", "end5", "start1", "start2", "start3", "start4"),
    *("stem", "kin", "tail"),
)
_PLACE_TRAITS = ("style", "closing", "quotes", "governor", "verb", "ahead", "opening")
_TRAITS = ("", *_WORD_TRAITS, *_PLACE_TRAITS)

# A feature joins up to three traits, each of the token itself or of one at some distance.
_FEATURES = """
    case word shape end1 end2 end3,case end4 end5 start1 start2 start3 start4 ending,case group
    tags first second third cased,case othercase,case stem kin tail word,case
    case,style,case-1 case,style,best case-1,case,case+1 shape,shape+1 shape-1,shape
    word-1 word+1 word-2 word+2 tags-1 tags+1 tags+2 best-2 best+3 end3-1 end3+1 group-1 group+1
    word-1,word word,word+1 word-2,word-1 word+1,word+2 word-1,word+1
    word-1,tags tags,word+1 best-1,word word,best+1 word,best+1,best+2 best-1,word,best+1
    tags-1,tags tags,tags+1 best-2,best-1,best best-1,best,best+1 best,best+1,best+2
    best-2,best-1 best+1,best+2 best-1,best+1 word-1,ending ending,best+1 best-1,ending,case
    governor governor,tags governor,ending,best-1 verb,best verb,ahead,ending word,ahead word,verb
    word,closing,ahead word,quotes opening,closing,best
"""
_REACH = 3
_COMMON = 20
_REMEMBERED = 50_000
_NO_ENTRY: Entry = ({}, {})
_BEFORE_TWO_ALIKE = re.compile(r"(.)(?=\1\1)")
_CLAUSE_MARKS = frozenset(".?!;:")


def _offsets(feature: str) -> list[int]:
    """Return how far each of a feature's three traits lies from the start of the token's row."""
    parts = (re.split(r"(?=[+-])", part) + ["0"] for part in [*feature.split(","), "", ""][:3])
    return [int(part[1]) * len(_TRAITS) + _TRAITS.index(part[0]) for part in parts]


_OFFSETS = np.array(list(map(_offsets, _FEATURES.split()))).T
_SEEDS = np.array([crc32(feature.encode()) for feature in _FEATURES.split()], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@lru_cache(_REMEMBERED)
def _hash(trait: str) -> int:
    return crc32(trait.encode("utf-8", "replace"))


def _ranked(counts: dict[str, int]) -> list[str]:
    """Return the tags, commonest first, without those so rare that they may be mistakes."""
    if len(counts) < 2:
        return list(counts)
    least = sum(counts.values()) / 50
    return sorted((t for t in counts if counts[t] >= least), key=lambda tag: (-counts[tag], tag))


class _Spelling(NamedTuple):
    """Holds the traits of a word that its spelling alone decides."""

    key: str
    case: str
    group: str
    guess: str  # stands for the tag of a word that the lexicon lacks
    traits: list[str]
    affixes: list[str]


@lru_cache(_REMEMBERED)
def _kind_of(character: str) -> str:
    """Return what stands for a character in a word's shape."""
    if character.isupper():
        return "X"
    return "x" if character.isalpha() else "0" if character.isdigit() else character


@lru_cache(_REMEMBERED)
def _spelling(word: str) -> _Spelling:
    key = lexicon_key(word)
    shape = _BEFORE_TWO_ALIKE.sub("", "".join(map(_kind_of, word)))[:8]
    case = "X" if word.isupper() else "Xx" if shape[:1] == "X" else "x" if word.islower() else "0"
    group, ending = CLASS_OF.get(key, ""), ending_kind(key)
    affixes = [key[-size:] if len(key) > size else "" for size in range(1, 6)]
    affixes += [key[:size] if len(key) > size else "" for size in range(1, 5)]
    guess = f"? {case} {group or ending}"
    return _Spelling(key, case, group, guess, [shape, case, ending, group], affixes)


class _WordTraits(NamedTuple):
    """Holds a word's hashed traits, its commonest tag and its closed class."""

    traits: bytes
    best: str
    group: str


class Features:
    """Computes the feature keys of tokens, given a lexicon of words' tags."""

    def __init__(self, lexicon: TagLexicon) -> None:
        self._lexicon = lexicon
        self._seen: dict[str, _WordTraits] = {}

    def keys(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """Return a 32-bit key for each feature of each token, as [token, feature]."""
        if len(self._seen) > _REMEMBERED:
            self._seen = {}
        seen, own, placed = self._seen, list[bytes](), array("I")
        for words in sentences:
            known = [seen.get(word) or seen.setdefault(word, self._word(word)) for word in words]
            traits, best, groups = zip(*known, strict=True)
            own += traits
            placed.extend(map(_hash, _place_traits(words, best, groups)))
        lengths = list(map(len, sentences))
        # Rows of zeros stand between the sentences.
        at = np.arange(len(own)) + _REACH * np.repeat(np.arange(1, len(lengths) + 1), lengths)
        table = np.zeros((at[-1] + 1 + _REACH, len(_TRAITS)), np.uint32)
        parts = b"".join(own), placed.tobytes()
        table[at, 1:] = np.hstack([np.frombuffer(p, np.uint32).reshape(len(at), -1) for p in parts])
        keys, cells = _SEEDS, at[:, None] * len(_TRAITS)
        for offsets in _OFFSETS:
            keys = (keys + table.take(cells + offsets)) * _MIXER
        return (keys >> np.uint64(32)).astype(np.uint32)

    def _word(self, word: str) -> _WordTraits:
        """Compute the traits that a word has wherever it stands, in the order of `_WORD_TRAITS`."""
        spelling = _spelling(word)
        entry = self._lexicon.get(spelling.key, _NO_ENTRY)
        own, other = entry[::-1] if word[:1].isupper() else entry
        counts = own
        if other and sum(own.values()) < 3:
            counts = {tag: own.get(tag, 0) + other.get(tag, 0) for tag in own | other}
        total, ranked = sum(counts.values()), _ranked(counts)
        plenty = (total > 1) + (total > 4) + (total >= _COMMON)
        shares = [f"{tag} {round(4 * counts[tag] / total)} {plenty}" for tag in ranked]
        best = ranked[0] if ranked else spelling.guess
        all_tags = " ".join(sorted(ranked)) if ranked else best
        if ranked and total < 3:
            all_tags += " ?"
        traits = [
            spelling.key if total else spelling.group,
            *spelling.traits,
            all_tags,
            best,
            *[*shares, "", "", ""][:3],
            " ".join(_ranked(own)[:2]),
            " ".join(_ranked(other)[:2]) + f" {min(2, sum(own.values()))}",
        ]
        if total < _COMMON:
            traits += spelling.affixes + self._relatives(spelling.key)
        traits += [""] * (len(_WORD_TRAITS) - len(traits))
        return _WordTraits(array("I", map(_hash, traits)).tobytes(), best, spelling.group)

    def _relatives(self, key: str) -> list[str]:
        """Return the tags of the word's stem, of the stem's other forms, and of its last part."""
        if not key.isalpha():
            last_part = self._tags([key.rpartition("-")[2]]) if "-" in key else []
            return ["", "", " ".join(sorted(last_part))]
        inflection, spellings = stems(key)
        stem = next(filter(self._lexicon.__contains__, spellings), "")
        base = stem or (spellings or [key])[0]
        kin = [self._tags(inflected(base, ending))[:1] for ending in ("s", "ed", "ing", "ly")]
        tail = self._tags([key[cut:] for cut in range(2, min(len(key) - 3, 20))])
        return [
            " ".join([inflection, *sorted(self._tags([stem]))]),
            " ".join([inflection, *map("".join, kin)]),
            " ".join(sorted(tail)),
        ]

    def _tags(self, keys: Sequence[str]) -> list[str]:
        """Return the ranked tags of the first of these words that the lexicon has."""
        for key in keys:
            if entry := self._lexicon.get(key):
                return _ranked(entry[0] or entry[1])
        return []


def _place_traits(words: Sequence[str], best: Sequence[str], groups: Sequence[str]) -> list[str]:
    """Return each token's `_PLACE_TRAITS`, in one flat list.

    They describe what lies beyond the neighbours: capitals, quotation marks, verbs and the stop.
    """
    long = [word for word in words[1:] if len(word) > 3 and word.isalpha()]
    capitals = sum(word[0].isupper() for word in long)
    style = f"{round(3 * capitals / len(long)) if long else ''} {words[0][:1].isupper()}"
    closing = words[-1][:1] if words[-1][:1] in _CLAUSE_MARKS else ""
    is_verb = [tag.startswith(("V", "MD", "AUX")) for tag in best]
    ahead, coming = [], ""
    for place in reversed(range(len(words))):
        ahead.append(coming)
        if is_verb[place] or words[place] in _CLAUSE_MARKS:
            coming = best[place]
        elif groups[place] in ("relative", "that", "subordinator", "conjunction", "to"):
            coming = groups[place]
    traits: list[str] = []
    governor = verb = ""
    left = {mark: words.count(mark) for mark in "\"'"}
    passed = dict.fromkeys(left, 0)
    for place, word in enumerate(words):
        quotes = ""
        if word in left:
            left[word] -= 1
            quotes = f"{passed[word] % 2} {left[word] % 2}"
            passed[word] += 1
        opening = f"{min(place, 4)} {groups[0] or best[0]}"
        traits += style, closing, quotes, governor, verb, ahead[-1 - place], opening
        if groups[place] in GOVERNING:
            keeps = groups[place] == "subject" and place and groups[place - 1] in GOVERNING
            governor = f"{governor[:9]} subject" if keeps else groups[place]
        elif word in _CLAUSE_MARKS:
            governor = ""
        elif is_verb[place]:
            governor = f"{governor.partition('+')[0]}+verb"
        if is_verb[place] or word in _CLAUSE_MARKS:
            verb = best[place]
        elif groups[place] in ("relative", "that", "subordinator", "wh-adverb"):
            verb = groups[place]
        elif groups[place] == "conjunction" or word == ",":
            verb = f"{verb.partition('+')[0]}+{word.lower()}"
    return traits
