"""`word/TAG` text, and lines of bare symbols."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import groupby, pairwise
from sys import intern

from cagc.corpus.readers.cells import MARKUP, SPACE_TAGS, ends_sentence
from cagc.corpus.readers.fields import Fields, fields_of
from cagc.corpus.readers.tokens import SPACE, column_of_token, looks_like_tag, share, split_tokens
from cagc.corpus.sentence import Sentence
from cagc.support.errors import CagcError, Problem, warn

SEPARATORS = "/_"

Token = tuple[str, str]

_CHUNK = re.compile(r"\s*\[\s.*\s\]\s*", re.ASCII)
_RULE = re.compile(r"\s*={5,}\s*", re.ASCII)
_SPACE_TOKENS = frozenset(mark + tag for mark in SEPARATORS for tag in SPACE_TAGS)
_FINAL_TAG = "."
_CLOSING_TAGS = ("''", ")", "-RRB-")


class BadToken(Exception):
    """A token that cannot be read; whoever catches this knows where it stands."""

    def located(self, path: str, number: int, line: str, position: int) -> CagcError:
        cause, *advice = self.args
        column = column_of_token(line, position)
        return CagcError(Problem(cause, path, number, column, line, *advice))


def split_tag(separator: str, token: str) -> Token:
    word, _, tag = token.rpartition(separator)
    if not (word and tag) or tag.isdigit():
        lacks = "word" if tag and token.startswith(separator) and not word else "tag"
        raise BadToken(f"'{token}' has no {lacks}; each token must be written word{separator}TAG")
    if closes_bracket(tag):
        raise BadToken(
            f"the tag of '{token}' has a parenthesis", "for those give {format=brackets}"
        )
    return intern(word), intern(tag)


def _split_fields(separator: str, fields: Fields, token: str) -> Token:
    word, tag = fields.word_and_tag(separator, token)
    if not (word and tag):
        raise BadToken(f"'{token}' is not written {fields.pattern(separator)}, as the others are")
    return intern(word), intern(tag)


def is_space_token(token: str) -> bool:
    """What is left of one of spaCy's tokens of white space: its tag."""
    return token in _SPACE_TOKENS


def closes_bracket(tag: str) -> bool:
    return len(tag) > 1 and tag.count(")") > tag.count("(")


def has_tag(token: str, separator: str) -> bool:
    word, _, tag = token.rpartition(separator)
    return bool(word and tag) and not tag.rstrip(")").isdigit()


def separator_of(sample: Sequence[str]) -> str:
    """Whichever of the separators more tokens have."""
    tokens = [token for line in sample for token in split_tokens(line)]

    def evidence(separator: str) -> tuple[int, int]:
        tags = [token.rpartition(separator)[2] for token in tokens if has_tag(token, separator)]
        return len(tags), sum(map(looks_like_tag, tags))

    return max(SEPARATORS, key=evidence)


def is_tagged_comment(tokens: Sequence[str], separator: str) -> bool:
    """A comment starts with a `#` that is not part of a tagged word."""
    if not tokens[0].startswith("#") or has_tag(tokens[0], separator):
        return False
    return not tokens[0].strip("#") or share(has_tag(token, separator) for token in tokens) < 0.5


def is_chunk_markup(line: str) -> bool:
    """Whether a line shows the layout of the Penn Treebank's `.pos` files."""
    return bool(_CHUNK.fullmatch(line) or _RULE.fullmatch(line))


def read_symbols(lines: Iterable[str], path: str) -> Iterator[Sentence]:
    for number, line in enumerate(lines, 1):
        if words := tuple(map(intern, split_tokens(line))):
            yield Sentence(words, ("",) * len(words), (), 1.0, path, number)


def read_tagged(lines: Iterable[str], path: str, sample: Sequence[str]) -> Iterator[Sentence]:
    """Tagged sentences, in the layout and with the separator that the first lines show."""
    if any(map(_is_boundary, sample)):
        sample = ["" if _is_boundary(line) else line for line in sample]
        lines = ("" if _is_boundary(line) else line for line in lines)
    separator = separator_of(sample)
    split: Callable[[str], Token] = partial(split_tag, separator)
    tokens = [token for line in sample for token in split_tokens(line) if separator in token]
    if fields := fields_of(tokens, separator):
        warn(Problem(f"the tokens are read as {fields.pattern(separator)}", path))
        split = partial(_split_fields, separator, fields)
    split = lru_cache(maxsize=2**16)(split)
    if any(map(is_chunk_markup, sample)):
        return _read_chunked(lines, path, split)
    sentences = _read_lines(lines, path, split, separator)
    return _joined(sentences) if _is_one_token_a_line(sample, separator) else sentences


def _is_boundary(line: str) -> bool:
    """As `<s>` is, on a line of its own."""
    return bool("<" in line and (markup := MARKUP.fullmatch(line)) and ends_sentence(markup))


def _read_lines(
    lines: Iterable[str], path: str, split: Callable[[str], Token], separator: str
) -> Iterator[Sentence]:
    for number, line in enumerate(lines, 1):
        tokens = split_tokens(line)
        if "SP" in line:
            tokens = [token for token in tokens if not is_space_token(token)]
        if tokens and not is_tagged_comment(tokens, separator):
            yield _sentence(_split_all(tokens, split, path, number, line), path, number)


def _split_all(
    tokens: list[str], split: Callable[[str], Token], path: str, number: int, line: str
) -> list[Token]:
    pairs: list[Token] = []
    try:
        pairs.extend(map(split, tokens))
    except BadToken as fault:
        position = split_tokens(line).index(tokens[len(pairs)])
        raise fault.located(path, number, line, position) from None
    return pairs


def _sentence(pairs: list[Token], path: str, number: int) -> Sentence:
    words, tags = zip(*pairs, strict=True)
    return Sentence(words, tags, (), 1.0, path, number)


def _is_one_token_a_line(sample: Sequence[str], separator: str) -> bool:
    """Whether the lines are the tokens of longer sentences, and not one-word sentences."""
    rows = [t for t in map(split_tokens, sample) if not (t and is_tagged_comment(t, separator))]
    if any(len(row) > 1 for row in rows):
        return False
    blocks = [len(list(block)) for is_filled, block in groupby(rows, bool) if is_filled]
    if len(blocks) > 1 and share(size > 1 for size in blocks) > 0.5:
        return True
    return any(
        before and row and _FINAL_TAG in row[0].rpartition(separator)
        for before, row in pairwise(rows)
    )


def _joined(lines: Iterable[Sentence]) -> Iterator[Sentence]:
    """Join the tokens of consecutive lines."""
    pairs: list[Token] = []
    path, first, last = "", 0, 0
    for line in lines:
        if pairs and line.line > last + 1:
            yield _sentence(pairs, path, first)
            pairs = []
        if not pairs:
            path, first = line.path, line.line
        pairs.extend(zip(line.words, line.tags, strict=True))
        last = line.line
    if pairs:
        yield _sentence(pairs, path, first)


def _read_chunked(
    lines: Iterable[str], path: str, split: Callable[[str], Token]
) -> Iterator[Sentence]:
    """The `.pos` layout: a sentence runs over lines, with `[ ]` round its noun chunks.

    A blank line ends a sentence, except that one also stands between two chunks, and before a
    quotation mark or parenthesis that closes after the final stop.
    """
    pairs: list[Token] = []
    first = blank_lines = 0
    ended = after_chunk = False
    for number, line in enumerate(lines, 1):
        if not line.strip(SPACE) or _RULE.fullmatch(line) or line.startswith("*x*"):
            blank_lines += 2 if line.strip(SPACE) else 1
            continue
        is_chunk = bool(_CHUNK.fullmatch(line))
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
    """Whether a token after a blank line goes on with the sentence, as in `Why?'' she asked`."""
    return previous_tag != _FINAL_TAG and (word.islower() or tag in (",", _FINAL_TAG))
