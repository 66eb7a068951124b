"""Describes the spans of a sentence by its words, AUTO's tree and the grammar's posteriors.

A *trait* is one fact about a span, as a number, such as the tag of its first word. Stored votes
depend on what each trait means.
"""

from array import array
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from zlib import crc32

import numpy as np

from cagc.chart.arrays import Floats, Ints, ints
from cagc.chart.best_brackets import pool_posteriors
from cagc.chart.jit import helper, interpretable_kernel
from cagc.corpus.sentence import EMPTY, Sentence
from cagc.parsing.chart_tokens import ChartTokens
from cagc.parsing.consensus import word_gaps
from cagc.parsing.result import LabelPosteriors
from cagc.parsing.word_spans import WordSpan, WordSpans

TRAITS: list[str] = []


def _trait(name: str) -> int:
    TRAITS.append(name)
    return len(TRAITS) - 1


_trait("none")  # always 0
START = _trait("start")  # the number of words before the span
END = _trait("end")
_LENGTH = _trait("length")  # in bands
_EDGES = _trait("edges")  # whether it starts the sentence, and whether it ends it
_TAGS = _trait("tags")  # all of them, in a short span
_INNER_MARKS = _trait("inner_marks")  # at how many places it holds punctuation
_POSTERIOR = _trait("posterior")  # the grammar's, in bands
_BELIEF = _trait("belief")  # the same in a few wide bands
_GRAMMAR_LABEL = _trait("grammar_label")
_FIXED = _trait("fixed")  # the fixed vote's probability, in bands
# These are read off AUTO's tree. A span's daughters are the largest phrases or words inside it.
_LABEL = _trait("label")
_CROSSINGS = _trait("crossings")
_PARENT = _trait("parent")
_PLACE = _trait("place")  # which edges it shares with the parent
_DAUGHTER_1 = _trait("daughter_1")
_DAUGHTER_2 = _trait("daughter_2")
_DAUGHTER_Y = _trait("daughter_y")  # the last but one
_DAUGHTER_Z = _trait("daughter_z")  # the last
_DAUGHTERS = _trait("daughters")  # all of them, if they are few
_COUNT = _trait("count")  # of the daughters
_PREVIOUS = _trait("previous")  # the largest phrase or word that ends where the span starts
_NEXT = _trait("next")
MARKS_BEFORE = _trait("marks_before")  # how many marks at the span's left edge AUTO's phrase has
MARKS_AFTER = _trait("marks_after")
_FIRST_WORD_TRAIT = len(TRAITS)

# The other traits are those of words, such as `first.tag`. `marks` is the punctuation before one.
_OF_A_WORD = ("tag", "terminal", "word", "lemma", "ending", "feats", "marks")
_TAG, _MARKS = _OF_A_WORD.index("tag"), _OF_A_WORD.index("marks")
# A word is found by its distance from the span's start (0), the span's end (1), the end of the
# first daughter (2) or the start of the last daughter (3).
_WORDS = {
    "before2": (0, -2, ["tag"]),
    "before": (0, -1, _OF_A_WORD[:-1]),
    "first": (0, 0, _OF_A_WORD),
    "second": (0, 1, ["tag"]),
    "last2": (1, -2, ["tag"]),
    "last": (1, -1, _OF_A_WORD[:-1]),
    "after": (1, 0, _OF_A_WORD),
    "after2": (1, 1, ["tag"]),
    "end_of_1": (2, -1, ["lemma"]),
    "end_of_y": (3, -1, ["lemma", "feats"]),
    "start_of_z": (3, 0, ["terminal", "word", "marks"]),
}
_PADDING = 2  # rows of zeros that stand for the words beyond each end of the sentence
TRAITS += (f"{word}.{trait}" for word, (_, _, traits) in _WORDS.items() for trait in traits)
_WORD_PLACES = ints(
    [
        (anchor, _PADDING + distance, _OF_A_WORD.index(trait))
        for anchor, distance, traits in _WORDS.values()
        for trait in traits
    ]
)

_LENGTH_BANDS = (1.0, 2.0, 3.0, 4.0, 6.0, 9.0, 14.0, 22.0)
_NARROW_BANDS = (0.001, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 0.995)
_WIDE_BANDS = (0.02, 0.3, 0.7, 0.95)
_LONGEST_SEQUENCE = 5
_HASH_MASK = 2**31 - 1


class SpanRows(NamedTuple):
    """Holds a row of traits, and of the fixed vote's probabilities, for each of some spans."""

    traits: Ints  # [span, trait]
    fixed: Floats  # [span, label]

    def only(self, rows: np.ndarray) -> "SpanRows":
        """Return only the rows that have these numbers."""
        return SpanRows(self.traits.take(rows, 0), self.fixed.take(rows, 0))

    @property
    def presence(self) -> Floats:
        """Return the fixed vote's probability that each span is a phrase, as [span, 1]."""
        return np.einsum("sl->s", self.fixed)[:, None]  # several times as fast as `sum`

    @property
    def is_whole_sentence(self) -> np.ndarray:
        """Return whether each row's span has all the words of its sentence."""
        return self.traits[:, _EDGES] == 3

    @property
    def spans(self) -> list[WordSpan]:
        """Return the span of each row, counted in words."""
        return list(zip(self.traits[:, START].tolist(), self.traits[:, END].tolist(), strict=True))


class SpanTable(NamedTuple):
    """Holds what the vote sees of one sentence."""

    auto: Sentence  # AUTO's tree
    words: WordSpans
    rows: SpanRows


def describe_spans(
    tokens: ChartTokens,
    posteriors: LabelPosteriors,
    auto_vote: float,
    labels: tuple[str, ...],
    floor: float,
) -> SpanTable:
    """Return the table of a sentence that has a word, and whose brackets are AUTO's.

    It has the whole sentence, and each span to which the fixed vote gives at least the probability
    `floor`. `labels` name the columns of `fixed`, and include those of the posteriors.
    """
    words, columns = WordSpans(tokens), _columns(posteriors.labels, labels)
    size, tree = len(words) + 1, tokens.sentence.brackets
    auto, taken = words.labels_by_span(tree), words.marks_taken(tree)
    fixed = np.zeros((size * (size - 1) // 2, len(labels)))
    brackets = array("i")
    for (start, end), chain in auto.items():
        brackets.extend((start, end, _hash(" ".join(chain)), *taken.get((start, end), (0, 0))))
        for label in chain:
            if label in posteriors.labels:
                fixed[end * (end - 1) // 2 + start, labels.index(label)] = auto_vote
    traits = np.empty((len(fixed), len(TRAITS)), np.int32)
    votes = posteriors.values, ints(word_gaps(tokens.marks)), columns, 1.0 - auto_vote, floor
    count = add_votes(*votes, np.empty(len(columns)), traits, fixed)
    rows = SpanRows(traits[:count].copy(), fixed[:count].copy())  # which frees the rest
    phrases = np.frombuffer(brackets, np.int32).reshape(-1, 5)
    scratch = np.zeros((size, size), np.int32), np.empty(4, np.int32)
    add_context(_word_traits(tokens, words), _WORD_PLACES, phrases, *scratch, rows.traits)
    return SpanTable(tokens.sentence, words, rows)


@lru_cache(16)
def _columns(labels: tuple[str, ...], among: tuple[str, ...]) -> Ints:
    """Return a row for each label, with its place `among` others and its hash."""
    return ints([(among.index(label), _hash(label)) for label in labels]).reshape(-1, 2)


@lru_cache(2**14)
def _hash(text: str) -> int:
    """Return a number for a text, which is 0 for the empty one."""
    return crc32(text.encode("utf-8", "replace")) & _HASH_MASK


@lru_cache(2**16)
def _hashed_word(word: str, tag: str, terminal: str, lemma: str, feats: str) -> bytes:
    word = word.lower()
    texts = tag, terminal, word, word[:5] if lemma == EMPTY else lemma, word[-3:], tag + feats, ""
    return array("i", map(_hash, texts)).tobytes()


def _word_traits(tokens: ChartTokens, words: WordSpans) -> Ints:
    """Return the traits of each word, as [word, trait] with padding at both ends."""
    sentence, terminals = tokens.sentence, dict(zip(tokens.positions, tokens.symbols, strict=True))
    lemmas = feats = (EMPTY,) * len(sentence)
    if sentence.annotation:
        lemmas, feats = sentence.annotation.lemmas, sentence.annotation.feats
    padding = bytes(4 * len(_OF_A_WORD) * _PADDING)
    rows = [
        _hashed_word(sentence.words[at], sentence.tags[at], terminals[at], lemmas[at], feats[at])
        for at in words.positions
    ]
    table = np.frombuffer(bytearray().join([padding, *rows, padding]), np.int32)
    table = table.reshape(-1, len(_OF_A_WORD))
    for row, (before, at) in enumerate(pairwise([-1, *words.positions, len(sentence)]), _PADDING):
        if at > before + 1:
            table[row, _MARKS] = _hash(" ".join(sentence.words[before + 1 : at]))
    return table


@interpretable_kernel
def add_votes(
    posteriors: Floats,
    gaps: Ints,
    columns: Ints,
    grammar_vote: float,
    floor: float,
    pooled: Floats,
    traits: Ints,
    fixed: Floats,
) -> int:
    """Add the grammar's share to `fixed`, which holds AUTO's, and write the traits of both votes.

    `fixed` has every span, in order of their ends and then of their starts. Those that reach the
    `floor` move to its first rows, and their number is returned. `pooled` [label] is scratch.
    """
    row = kept = 0
    for end in range(1, len(gaps) - 1):
        for start in range(end):
            pool_posteriors(posteriors, gaps, start, end, 1.0, pooled)
            posterior, both, most, likeliest = 0.0, 0.0, _WIDE_BANDS[0], 0
            for label in range(len(pooled)):
                fixed[row, columns[label, 0]] += grammar_vote * pooled[label]
                posterior, both = posterior + pooled[label], both + fixed[row, columns[label, 0]]
                if pooled[label] > most:
                    most, likeliest = pooled[label], columns[label, 1]
            if both >= floor or end - start == len(gaps) - 2:
                for column in range(fixed.shape[1]):
                    fixed[kept, column] = fixed[row, column]
                for trait in range(traits.shape[1]):
                    traits[kept, trait] = 0
                traits[kept, START], traits[kept, END] = start, end
                traits[kept, _GRAMMAR_LABEL] = likeliest
                traits[kept, _POSTERIOR] = _band(posterior, _NARROW_BANDS)
                traits[kept, _BELIEF] = _band(posterior, _WIDE_BANDS)
                traits[kept, _FIXED] = _band(both, _NARROW_BANDS)
                kept += 1
            row += 1
    return kept


@interpretable_kernel
def add_context(
    words: Ints, word_places: Ints, brackets: Ints, auto: Ints, anchors: Ints, traits: Ints
) -> None:
    """Write the traits that come from the words and from AUTO's `brackets`.

    A bracket is a row: its start, its end, its label's hash, and its marks at each edge.
    `auto` [start, end], which is all zeros, and `anchors` [4] are scratch.
    """
    for bracket in range(len(brackets)):
        auto[brackets[bracket, 0], brackets[bracket, 1]] = brackets[bracket, 2]
    for row in range(len(traits)):
        start, end = traits[row, START], traits[row, END]
        anchors[0], anchors[1] = start, end
        traits[row, _LENGTH] = _band(end - start, _LENGTH_BANDS)
        traits[row, _EDGES] = (start == 0) + 2 * (end == len(auto) - 1)
        _add_words_inside(words, traits, row)
        _add_phrases(words, brackets, traits, row)
        _add_daughters(words, auto, anchors, traits, row)
        for trait in range(len(word_places)):
            word = anchors[word_places[trait, 0]] + word_places[trait, 1]
            traits[row, _FIRST_WORD_TRAIT + trait] = words[word, word_places[trait, 2]]


@helper
def _add_words_inside(words: Ints, traits: Ints, row: int) -> None:
    start, end = _PADDING + traits[row, START], _PADDING + traits[row, END]
    marks = 0
    for word in range(start + 1, end):
        marks += words[word, _MARKS] != 0
    traits[row, _INNER_MARKS] = min(marks, 3)
    if end - start <= _LONGEST_SEQUENCE:
        for word in range(start, end):
            traits[row, _TAGS] = _extended(traits[row, _TAGS], words[word, _TAG])


@helper
def _add_phrases(words: Ints, brackets: Ints, traits: Ints, row: int) -> None:
    """Write the traits of AUTO's brackets that match, cross, hold or touch the span."""
    start, end = traits[row, START], traits[row, END]
    traits[row, _PREVIOUS] = words[_PADDING + start - 1, _TAG]
    traits[row, _NEXT] = words[_PADDING + end, _TAG]
    cross_start = cross_end = 0
    parent = -1
    for bracket in range(len(brackets) - 1, -1, -1):  # they are in pre-order, so inner ones first
        left, right = brackets[bracket, 0], brackets[bracket, 1]
        if left == start and right == end:
            traits[row, _LABEL] = brackets[bracket, 2]
            traits[row, MARKS_BEFORE] = brackets[bracket, 3]
            traits[row, MARKS_AFTER] = brackets[bracket, 4]
        elif right == start:
            traits[row, _PREVIOUS] = brackets[bracket, 2]
        elif left == end:
            traits[row, _NEXT] = brackets[bracket, 2]
        elif left < start < right < end:
            cross_start += 1
        elif start < left < end < right:
            cross_end += 1
        elif parent < 0 and left <= start and end <= right:
            parent = bracket
            traits[row, _PARENT] = brackets[bracket, 2]
            traits[row, _PLACE] = 1 + (left == start) + 2 * (right == end)
    traits[row, _CROSSINGS] = 4 * min(cross_start, 3) + min(cross_end, 3)


@helper
def _add_daughters(words: Ints, auto: Ints, anchors: Ints, traits: Ints, row: int) -> None:
    """Write the traits of the span's daughters, and where the first ends and the last starts."""
    start, end = traits[row, START], traits[row, END]
    left, count = start, 0
    while left < end:
        right = end - 1 if left == start else end
        while right > left and auto[left, right] == 0:
            right -= 1
        daughter = auto[left, right] if right > left else words[_PADDING + left, _TAG]
        right = max(right, left + 1)
        if count == 0:
            traits[row, _DAUGHTER_1], anchors[2] = daughter, right
        if count == 1:
            traits[row, _DAUGHTER_2] = daughter
        if count < 2 or daughter != traits[row, _DAUGHTER_Z]:  # a long run counts as a short one
            traits[row, _DAUGHTERS] = _extended(traits[row, _DAUGHTERS], daughter)
        traits[row, _DAUGHTER_Y], traits[row, _DAUGHTER_Z] = traits[row, _DAUGHTER_Z], daughter
        anchors[3], left, count = left, right, count + 1
    traits[row, _COUNT] = min(count, _LONGEST_SEQUENCE + 1)
    if count > _LONGEST_SEQUENCE:
        traits[row, _DAUGHTERS] = 0


@helper
def _extended(sequence: int, item: int) -> int:
    """Return the hash of a sequence with one more item."""
    return (sequence * 1_000_003 + item) & _HASH_MASK


@helper
def _band(value: float, limits: Sequence[float]) -> int:
    band = 0
    while band < len(limits) and value > limits[band]:
        band += 1
    return band
