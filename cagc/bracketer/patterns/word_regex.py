"""Match words against a word class's regular expression, with a time limit."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import Any

from cagc.support.errors import CagcError, Problem, warn

SECONDS = 1.0
# A repeated group, or many repeats. Anything else is quick on a word of ordinary length.
_MAY_BE_SLOW = re.compile(r"\)[*+{]|(?:[*+{][^*+{]*+){4}")
_ORDINARY_LENGTH = 100
# As in (\w+-?)+, where a run of letters can be shared out among the repeats in every way.
_ATOM = r"(?:\\.|\[(?:\\.|[^\]\\])*+\]|[^()|\\\[*+?])"
_REPEATED_REPEAT = re.compile(rf"\((?:\?:)?(?:{_ATOM}\?)*{_ATOM}[*+](?:{_ATOM}[*?])*\)[*+](?!\+)")


class WordRegex:
    """Matches words against a regular expression that a user wrote.

    It uses `re`, which is quicker, where a match cannot be slow, and otherwise `regex`, which has a
    timeout.
    """

    def __init__(self, expression: str, problem: Callable[[str], Problem]) -> None:
        """Compile the expression. `problem` adds the class's name and line to a cause."""
        self._plain, self._problem = re.compile(expression), problem
        self._longest = 0 if _MAY_BE_SLOW.search(expression) else _ORDINARY_LENGTH
        if found := _REPEATED_REPEAT.search(expression):
            warn(problem(f"repeats a repeat in {found[0]}, which is slow on long words"))

    def matches(self, word: str) -> bool:
        """Say whether the expression matches at the start of the word. A timeout is an error."""
        if len(word) <= self._longest:
            return self._plain.match(word) is not None
        try:
            return self._with_timeout.match(word, timeout=SECONDS) is not None
        except TimeoutError:
            cause = f"takes too long on '{word[:40]}'; let it match a word in only one way"
            raise CagcError(self._problem(cause)) from None

    @cached_property
    def _with_timeout(self) -> Any:
        import regex

        try:
            return regex.compile(self._plain.pattern)
        except regex.error as error:
            raise CagcError(self._problem(f"is not a regular expression: {error}")) from None
