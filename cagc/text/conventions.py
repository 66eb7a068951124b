"""This module learns how a corpus divides text into words, so that prose can be divided alike."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import fold
from cagc.text.english_words import word_set

# These are about a tenth of any English text, and rare in other languages.
_ENGLISH = word_set("the and of that with you it was")
_LEAST_ENGLISH = 0.03
_CLITIC = re.compile(r"[^\W\d]+'|'[^\W\d]+")
_SMALL_NUMBER = re.compile(r"\A\d\d?\Z")
_TITLE = re.compile(r"(?![AEIOUY])[A-Z][b-df-hj-np-tv-xz]{1,2}\Z")  # no vowel, as in Dr or Sr
_GOES_ON = re.compile(r"\s*([,;]|\w?)")
# An ending is a contraction's last word with this many letters before it, as in `unir-se`.
_LETTERS_BEFORE = 2
_LEAST_FORMS = 3  # that must show an ending


@dataclass(frozen=True)
class WordConventions:
    """Holds a corpus's contractions, clitics and abbreviations, in place of the English ones."""

    contractions: dict[str, tuple[str, ...]]  # the words of each written form; one, if it is whole
    endings: dict[str, int]  # for other forms, how many letters of an ending are a word
    clitics: tuple[str, ...]  # each has an apostrophe at the end that joins its neighbour
    abbreviations: tuple[str, ...]  # without their stops; "0" stands for an ordinal's number

    def words(self, form: str, is_first: bool = False) -> tuple[str, ...]:
        """Return the words that a written form stands for, with its capitals.

        The capital of a sentence's first word is no sign of a name, which may be left whole.
        """
        words = self.contractions.get(form.lower())
        if form in self.contractions and not (is_first and words):
            return self.contractions[form]
        if words:
            if "".join(words) == form.lower():
                cuts = accumulate(map(len, words), initial=0)
                return tuple(filter(None, (form[start:end] for start, end in pairwise(cuts))))
            if form.isupper() and len(form) > 1:
                return tuple(map(str.upper, words))
            return words[0].capitalize(), *words[1:]
        for start in range(1, len(form) - _LETTERS_BEFORE):
            if size := self.endings.get(form[start:]):
                return form[:-size], form[-size:]
        return (form,)

    def split_clitics(self, word: str) -> list[str]:
        """Split a word at an apostrophe, if the corpus has what is on one side as a clitic."""
        for mark in re.finditer("['’]", word):
            if fold(word[: mark.end()]) in self.clitics and word[mark.end() :]:
                return [word[: mark.end()], word[mark.end() :]]
            if fold(word[mark.start() :]) in self.clitics and mark.start():
                return [word[: mark.start()], word[mark.start() :]]
        return [word]

    def is_abbreviation(self, word: str, text: str, end: int) -> bool:
        """Say whether the stop that ends at `end` belongs to `word`."""
        following = found[1] if (found := _GOES_ON.match(text, end)) else ""
        if text[end : end + 1] == ".":
            return False
        if _SMALL_NUMBER.match(word):
            return "0" in self.abbreviations and bool(following)
        last = word.rpartition(".")[2]
        if word in self.abbreviations or (len(last) == 1 and last.isupper()) or _TITLE.match(word):
            return True
        return word[-1].isalpha() and (following.islower() or following in (",", ";"))


def learn_conventions(sentences: Sequence[Sentence]) -> WordConventions | None:
    """Learn a corpus's conventions, or return None if it is English, which has its own rules."""
    counts = Counter(word for sentence in sentences for word in sentence.words)
    if sum(counts[word] for word in _ENGLISH) >= _LEAST_ENGLISH * counts.total():
        return None
    analyses: defaultdict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for sentence in sentences:
        for form, words in _written_forms(sentence):
            analyses[form][words] += 1
    usual = {form: found.most_common(1)[0][0] for form, found in sorted(analyses.items())}
    clitics = _clitics(Counter(fold(word) for word in counts.elements() if not word.isalnum()))
    learned = WordConventions({}, _endings(usual), clitics, _abbreviations(sentences))
    # Only what the rest would get wrong is kept. Lower case is first, since capitals follow it.
    for form in sorted(usual, key=lambda form: not form.islower()):
        if learned.words(form) != usual[form]:
            learned.contractions[form] = usual[form]
    return learned


def _written_forms(sentence: Sentence) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Yield each token as it was written, with its words: several, if it is a multiword token."""
    rows = sentence.annotation.multiwords if sentence.annotation else ()
    starts = {int(row[0].partition("-")[0]) - 1: row for row in rows}
    end = 0
    for place, word in enumerate(sentence.words):
        if row := starts.get(place):
            end = max(place + 1, int(row[0].partition("-")[2]))
            yield row[1], sentence.words[place:end]
        elif place >= end:
            yield word, (word,)


def _endings(usual: Mapping[str, tuple[str, ...]]) -> dict[str, int]:
    """Return each ending that most of its forms split, with the size of its last word."""
    split = Counter(
        (form[-len(words[1]) - _LETTERS_BEFORE :], len(words[1]))
        for form, words in usual.items()
        if len(words) == 2 and "".join(words) == form and len(words[0]) > _LETTERS_BEFORE
    )
    return {
        ending: size
        for (ending, size), count in split.items()
        if count >= _LEAST_FORMS and 3 * count > 2 * sum(form.endswith(ending) for form in usual)
    }


def _clitics(counts: Counter[str]) -> tuple[str, ...]:
    """Return the words with an apostrophe at one end that stand alone more often than joined."""

    def joined(clitic: str) -> int:
        has_it = str.startswith if clitic.endswith("'") else str.endswith
        return sum(count for word, count in counts.items() if has_it(word, clitic)) - counts[clitic]

    return tuple(w for w in sorted(counts) if _CLITIC.fullmatch(w) and counts[w] > joined(w))


def _abbreviations(sentences: Sequence[Sentence]) -> tuple[str, ...]:
    """Return the words that keep a stop more often than they stand before one."""
    kept: Counter[str] = Counter()
    for sentence in sentences:
        for place, (word, following) in enumerate(pairwise(sentence.words), 2):
            key = _SMALL_NUMBER.sub("0", word.removesuffix("."))
            if word.endswith(".") and key[-1:].isalnum():
                kept[key] += 1
            elif following == "." and (key != "0" or place < len(sentence)):
                kept[key] -= 1
    return tuple(sorted(+kept))
