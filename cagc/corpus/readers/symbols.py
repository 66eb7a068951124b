"""The reader of bare words or tags, a sentence a line."""

import re
from collections.abc import Iterable, Iterator
from sys import intern
from typing import NamedTuple

from cagc.corpus.readers.proportions import most
from cagc.corpus.readers.tokens import SEPARATORS, BadToken, has_penn_tag, split_tokens
from cagc.corpus.sentence import Sentence

_ATTACHED_PARENTHESIS = re.compile(r"(?<!\S)\([^\s)]", re.ASCII)


class SymbolLayout(NamedTuple):
    """This describes a file in which every token is a terminal."""

    is_strict: bool  # whether a line with brackets or tags is refused

    def read(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Yield a sentence without tags for each line that is not blank."""
        for number, line in enumerate(lines, 1):
            if words := tuple(map(intern, split_tokens(line))):
                if self.is_strict and (fault := _other_format(line, words)):
                    raise fault.located(path, number, line)
                yield Sentence(words, ("",) * len(words), (), 1.0, path, number)


def _other_format(line: str, words: tuple[str, ...]) -> BadToken | None:
    """Return the fault of a line that has brackets or tags."""
    if "(" in line and _ATTACHED_PARENTHESIS.search(line):
        cause, name = "this line has parentheses", "brackets"
    elif any(mark in line and most(has_penn_tag(w, mark) for w in words) for mark in SEPARATORS):
        cause, name = "this line has tags but earlier ones have none", "tagged"
    else:
        return None
    return BadToken(cause, f"say what it is with {{format={name}}} or {{format=symbols}}")
