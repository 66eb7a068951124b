"""The reader of sentences with unlabelled, possibly partial, brackets, one a line."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from sys import intern
from typing import NamedTuple

from cagc.corpus.readers.tagged import is_tagged_comment
from cagc.corpus.readers.tokens import BadToken, TaggedWord, has_tag, split_tag, split_tokens
from cagc.corpus.sentence import Bracket, Sentence
from cagc.support.limits import TREE_DEPTH

# What a token holds, in order: parentheses, and words with their tags.
Pieces = tuple[str | TaggedWord, ...]

_BARE_PIECE = re.compile(r"[()]|[^()]+")
_ABUTTING = re.compile(r"(?<=\))(?=\()")


class BracketLayout(NamedTuple):
    """This describes a file of bracketed sentences."""

    separator: str  # between word and tag; empty where the tokens are bare symbols

    def read(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Yield a sentence for each line that is neither blank nor a comment."""
        separator, depth_limit = self.separator, TREE_DEPTH.value
        pieces = lru_cache(2**16)(partial(tagged_pieces, separator) if separator else _bare_pieces)
        for number, line in enumerate(lines, 1):
            tokens = split_tokens(line)
            if not tokens or (separator and is_tagged_comment(tokens, separator)):
                continue
            builder = _SentenceBuilder(depth_limit)
            for position, token in enumerate(tokens):
                try:
                    builder.add(pieces(token))
                except BadToken as fault:
                    raise fault.located(path, number, line, position) from None
            if missing := len(builder.unclosed):
                cause = f"unbalanced parentheses: the sentence on this line lacks {missing} ')'"
                raise BadToken(cause).located(path, number, line)
            yield builder.sentence(path, number)


class _SentenceBuilder:
    """This collects the tokens and brackets of one line."""

    def __init__(self, depth_limit: int) -> None:
        self.depth_limit = depth_limit
        self.tokens: list[TaggedWord] = []
        self.starts: list[int] = []
        self.ends: list[int] = []
        self.unclosed: list[int] = []

    def add(self, pieces: Pieces) -> None:
        """Add the pieces of the next token, or raise BadToken."""
        for piece in pieces:
            if isinstance(piece, tuple):
                self.tokens.append(piece)
            elif piece == "(":
                self.unclosed.append(len(self.starts))
                self.starts.append(len(self.tokens))
                self.ends.append(0)
                if len(self.unclosed) > self.depth_limit:
                    raise BadToken(TREE_DEPTH.cause("the depth of these brackets"))
            elif not self.unclosed:
                raise BadToken("unbalanced parentheses: a ')' here closes nothing")
            elif self.starts[self.unclosed[-1]] == len(self.tokens):
                raise BadToken("a pair of parentheses holds nothing")
            else:
                self.ends[self.unclosed.pop()] = len(self.tokens)

    def sentence(self, path: str, number: int) -> Sentence:
        """Return what has been collected."""
        words, tags = zip(*self.tokens, strict=True)
        return Sentence(words, tags, tuple(map(Bracket, self.starts, self.ends)), 1.0, path, number)


def _bare_pieces(token: str) -> Pieces:
    return tuple(p if p in "()" else (intern(p), "") for p in _BARE_PIECE.findall(token))


def tagged_pieces(separator: str, token: str) -> Pieces:
    """Take a token such as `((The/DT` apart into its brackets and its tagged words."""
    parts = _ABUTTING.split(token)
    if not all(has_tag(part, separator) or not part.strip("()") for part in parts):
        parts = [token]
    return tuple(piece for part in parts for piece in _one_word(separator, part))


def _one_word(separator: str, token: str) -> Pieces:
    """Tell brackets from parentheses that are words or tags, as in `((/(` or `(a)/LS)`."""
    if not token.strip("()"):
        return tuple(token)
    left, found, right = token.rpartition(separator)
    tag = right.rstrip(")") or right[:1]
    core = left.lstrip("(")
    own_openings = max(0, core.count(")") - core.count("(")) if core.strip(")") else int(not core)
    openings = max(0, len(left) - len(core) - own_openings)
    pair = split_tag(separator, left[openings:] + found + tag)
    return ("(",) * openings + (pair,) + (")",) * (len(right) - len(tag))
