"""One sentence a line with unlabelled, possibly partial, brackets."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from sys import intern

from cagc.corpus.readers.tagged import BadToken, has_tag, is_tagged_comment, separator_of, split_tag
from cagc.corpus.readers.tokens import share, split_tokens
from cagc.corpus.sentence import Bracket, Sentence
from cagc.support.errors import CagcError, Problem
from cagc.support.limits import TREE_DEPTH

# What a token holds, in order: parentheses, and words with their tags.
Pieces = tuple[str | tuple[str, str], ...]

_BARE_PIECE = re.compile(r"[()]|[^()]+")
_ABUTTING = re.compile(r"(?<=\))(?=\()")


def read_brackets(lines: Iterable[str], path: str, sample: Sequence[str]) -> Iterator[Sentence]:
    """The tokens are `word/TAG` or bare symbols, as those of the first lines are."""
    separator = separator_of(sample)
    rows = [t for t in map(split_tokens, sample) if t and not is_tagged_comment(t, separator)]
    tagged = share(has_tag(t, separator) for row in rows for t in row if t.strip("()")) >= 0.3
    take_apart = lru_cache(maxsize=2**16)(partial(tagged_pieces, separator) if tagged else _bare)
    depth_limit = TREE_DEPTH.value
    for number, line in enumerate(lines, 1):
        tokens = split_tokens(line)
        if not tokens or (tagged and is_tagged_comment(tokens, separator)):
            continue
        builder = _Builder(depth_limit)
        for position, token in enumerate(tokens):
            try:
                builder.add(take_apart(token))
            except BadToken as fault:
                raise fault.located(path, number, line, position) from None
        if missing := len(builder.unclosed):
            cause = f"unbalanced parentheses: the sentence on this line lacks {missing} ')'"
            raise CagcError(Problem(cause, path, number, 0, line))
        yield builder.sentence(path, number)


class _Builder:
    def __init__(self, depth_limit: int) -> None:
        self.depth_limit = depth_limit
        self.tokens: list[tuple[str, str]] = []
        self.starts: list[int] = []
        self.ends: list[int] = []
        self.unclosed: list[int] = []

    def add(self, pieces: Pieces) -> None:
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
        words, tags = zip(*self.tokens, strict=True)
        return Sentence(words, tags, tuple(map(Bracket, self.starts, self.ends)), 1.0, path, number)


def _bare(token: str) -> Pieces:
    return tuple(p if p in "()" else (intern(p), "") for p in _BARE_PIECE.findall(token))


def tagged_pieces(separator: str, token: str) -> Pieces:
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
