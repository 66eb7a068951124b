"""The reader of `word/TAG` text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import groupby
from sys import intern
from typing import Literal, NamedTuple

from cagc.corpus.readers.cells import is_sentence_markup
from cagc.corpus.readers.proportions import half
from cagc.corpus.readers.tokens import (
    SPACE,
    SPACE_TOKENS,
    BadToken,
    TaggedWord,
    has_tag,
    split_tag,
    split_tokens,
)
from cagc.corpus.sentence import Sentence

CHUNK = re.compile(r"\s*\[\s.*\s\]\s*", re.ASCII)
RULE_LINE = re.compile(r"\s*={5,}\s*", re.ASCII)
FINAL_TAG = "."
_CLOSING_TAGS = ("''", ")", "-RRB-")

_Split = Callable[[str], TaggedWord]


class TokenFields(NamedTuple):
    """This gives the places, from 0, of the fields in tokens such as `word/TAG/lemma`."""

    width: int
    word: int
    tag: int
    lemma: int | None

    def split(self, separator: str, token: str) -> TaggedWord:
        """Return a token's word and tag. A word may hold the separator, and its lemma then does."""
        parts, sizes = token.split(separator), [1] * self.width
        extra = len(parts) - self.width
        if self.lemma is not None and extra % 2 == 0:
            extra //= 2
            sizes[self.lemma] += extra
        sizes[self.word] += extra
        start = sum(sizes[: self.word])
        word = separator.join(parts[start : start + sizes[self.word]])
        if extra < 0 or not (word and (tag := parts[sum(sizes[: self.tag])])):
            raise BadToken(f"'{token}' is not written {self.pattern(separator)}, as the others are")
        return intern(word), intern(tag)

    def pattern(self, separator: str) -> str:
        """Return the order of the fields as messages show it."""
        names = {self.lemma: "lemma", self.word: "word", self.tag: "TAG"}
        return separator.join(names.get(place, "other") for place in range(self.width))


class TaggedLayout(NamedTuple):
    """This describes a file of tagged text."""

    separator: str
    fields: TokenFields | None  # None where the tag is simply last
    line_holds: Literal["sentence", "token", "chunk"]
    has_markup: bool  # whether lines such as `<s>` stand between sentences

    def read(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Yield the tagged sentences in the lines."""
        if self.has_markup:
            lines = ("" if is_sentence_markup(line) else line for line in lines)
        split: _Split = partial(self.fields.split if self.fields else split_tag, self.separator)
        split = lru_cache(maxsize=2**16)(split)
        if self.line_holds == "chunk":
            return _read_chunks(lines, path, split)
        sentences = self._read_lines(lines, path, split)
        return _joined(sentences) if self.line_holds == "token" else sentences

    def _read_lines(self, lines: Iterable[str], path: str, split: _Split) -> Iterator[Sentence]:
        for number, line in enumerate(lines, 1):
            tokens = split_tokens(line)
            if "SP" in line:
                tokens = [token for token in tokens if token not in SPACE_TOKENS]
            if tokens and not (
                is_tagged_comment(tokens, self.separator) or RULE_LINE.fullmatch(line)
            ):
                yield _sentence(_split_all(tokens, split, path, number, line), path, number)


def is_tagged_comment(tokens: Sequence[str], separator: str) -> bool:
    """Tell whether a line's tokens start with a `#` that is not part of a tagged word."""
    if not tokens[0].startswith("#") or has_tag(tokens[0], separator):
        return False
    return not tokens[0].strip("#") or not half(has_tag(token, separator) for token in tokens)


def _split_all(
    tokens: list[str], split: _Split, path: str, number: int, line: str
) -> list[TaggedWord]:
    pairs: list[TaggedWord] = []
    try:
        pairs.extend(map(split, tokens))
    except BadToken as fault:
        position = split_tokens(line).index(tokens[len(pairs)])
        raise fault.located(path, number, line, position) from None
    return pairs


def _sentence(pairs: list[TaggedWord], path: str, number: int) -> Sentence:
    words, tags = zip(*pairs, strict=True)
    return Sentence(words, tags, (), 1.0, path, number)


def _joined(lines: Iterable[Sentence]) -> Iterator[Sentence]:
    """Join the tokens of each run of consecutive lines into one sentence."""
    for _, numbered in groupby(enumerate(lines), lambda pair: pair[1].line - pair[0]):
        run = [line for _, line in numbered]
        pairs = [pair for line in run for pair in zip(line.words, line.tags, strict=True)]
        yield _sentence(pairs, run[0].path, run[0].line)


def _read_chunks(lines: Iterable[str], path: str, split: _Split) -> Iterator[Sentence]:
    """Read the Penn Treebank's `.pos` layout, where sentences run over lines, with `[ ]` chunks.

    A blank line ends a sentence, except that one also stands between two chunks, and before a
    quotation mark or parenthesis that closes after the final stop.
    """
    pairs: list[TaggedWord] = []
    first = blank_lines = 0
    ended = after_chunk = False
    for number, line in enumerate(lines, 1):
        if not line.strip(SPACE) or RULE_LINE.fullmatch(line) or line.startswith("*x*"):
            blank_lines += 2 if line.strip(SPACE) else 1
            continue
        is_chunk = bool(CHUNK.fullmatch(line))
        between_chunks = is_chunk and after_chunk and blank_lines == 1
        ended = ended or (blank_lines > 0 and not between_chunks)
        tokens = [token for token in split_tokens(line) if token not in ("[", "]")]
        for word, tag in _split_all(tokens, split, path, number, line):
            if ended and tag not in _CLOSING_TAGS:
                ended = False
                if pairs and (blank_lines > 1 or not _continues(word, tag, pairs[-1][1])):
                    yield _sentence(pairs, path, first)
                    pairs = []
            first = first if pairs else number
            pairs.append((word, tag))
        blank_lines, after_chunk = 0, is_chunk
    if pairs:
        yield _sentence(pairs, path, first)


def _continues(word: str, tag: str, previous_tag: str) -> bool:
    """Tell whether a token after a blank line continues a sentence, as in `Why?'' she asked`."""
    return previous_tag != FINAL_TAG and (word.islower() or tag in (",", FINAL_TAG))
