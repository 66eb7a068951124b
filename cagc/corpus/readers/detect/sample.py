"""The first lines of a file, which are all that detection sees of it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from cagc.corpus.readers.proportions import many, most
from cagc.corpus.readers.tagged import RULE_LINE
from cagc.corpus.readers.tokens import (
    SEPARATORS,
    SPACE,
    has_penn_tag,
    has_tag,
    looks_like_tag,
    split_tokens,
)
from cagc.corpus.readers.trees import is_comment
from cagc.support.errors import CagcError, Problem

SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 2**18
_LINE_CHARACTERS = 50_000
_WORD_THEN_PUNCTUATION = re.compile(r"""[^.]*[^\W\d_]{2}["')’”]?[.,;?!]["')’”]*""")


def first_lines(lines: Iterator[str]) -> list[str]:
    """Take lines until there are enough that are neither blank nor comments to show the format."""
    taken: list[str] = []
    count = size = 0
    for line in lines:
        taken.append(line)
        count += bool(line.strip(SPACE)) and not is_comment(line)
        size += len(line) + 1
        if count >= SAMPLE_LINES or size >= _SAMPLE_CHARACTERS:
            break
    return taken


@dataclass(frozen=True)
class Sample:
    """A sample holds a file's first lines, and what the user has stated about the file."""

    head: Sequence[str]
    path: str
    format: str | None
    columns: Mapping[str, str]  # for each role, such as "word", a column's number or name
    upos: bool
    verbatim: bool

    @cached_property
    def lines(self) -> list[str]:
        """Return every line, with the very long ones cut after a whole token."""
        return [
            line if len(line) <= _LINE_CHARACTERS else line[:_LINE_CHARACTERS].rsplit(" ", 1)[0]
            for line in self.head
        ]

    @cached_property
    def content(self) -> dict[int, str]:
        """Return the stripped lines by number, without blanks, or comments unless all are such."""
        filled = {n: text for n, line in enumerate(self.lines, 1) if (text := line.strip(SPACE))}
        return {number: line for number, line in filled.items() if not is_comment(line)} or filled

    @cached_property
    def texts(self) -> list[str]:
        """Return the lines of `content` without their numbers."""
        return list(self.content.values())

    @cached_property
    def tokens(self) -> list[str]:
        """Return the tokens of `content`."""
        return split_tokens(" ".join(self.texts))

    @cached_property
    def separator(self) -> str:
        """Return the mark that would stand between word and tag, if this is tagged text."""
        return separator_of(split_tokens(" ".join(self.lines)))

    @cached_property
    def has_tagged_tokens(self) -> bool:
        """Tell whether the tokens are written `word/TAG`."""
        lines = (line for line in self.texts if not RULE_LINE.fullmatch(line))
        tokens = [token for token in split_tokens(" ".join(lines)) if token.strip("()[]")]
        return most(has_tag(token, self.separator) for token in tokens) or many(
            has_penn_tag(token, self.separator) for token in tokens
        )

    @cached_property
    def is_prose(self) -> bool:
        """Tell whether punctuation is attached to words more often than it stands alone."""
        tokens = self.tokens
        last = {split_tokens(line)[-1] for line in self.texts}
        attached = sum(
            bool(_WORD_THEN_PUNCTUATION.fullmatch(token))
            for token in tokens
            if token in last or not (token.istitle() and token[-1] == ".")  # as abbreviations are
        )
        alone = sum(token.strip("()") in (".", ",", "?", "!") for token in tokens)
        closed = [line.rstrip("\"')’”")[-1:] in (".", "?", "!") for line in self.texts]
        common = attached > len(tokens) / 25 and (attached > 1 or any(closed))
        return attached > alone and (common or most(closed))

    def in_doubt(self, cause: str, *formats: str, number: int = 0) -> CagcError:
        """Return the error that asks which of the formats is meant, at a line or at the first."""
        number = number or next(iter(self.content))
        advice = "say what it is with " + " or ".join(f"{{format={name}}}" for name in formats)
        return CagcError(Problem(cause, self.path, number, 0, self.content[number], advice))


def separator_of(tokens: Sequence[str]) -> str:
    """Return whichever of the marks between word and tag more of the tokens have."""

    def evidence(separator: str) -> tuple[int, int]:
        tags = [token.rpartition(separator)[2] for token in tokens if has_tag(token, separator)]
        return len(tags), sum(map(looks_like_tag, tags))

    return max(SEPARATORS, key=evidence) if "_" in "".join(tokens) else "/"
