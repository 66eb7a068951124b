"""Match words against a word class's regular expression, with a time limit."""

import re
import time
from collections.abc import Callable

import regex

from cagc.support.errors import CagcError, Problem, warn

SECONDS = 1.0
# A repeated group, recursion, or many repeats. All else is quick on a word of ordinary length.
_MAY_BE_SLOW = re.compile(r"\)[*+{]|\(\?(?:[R&]|P>|[+-]?\d)|(?:[*+{][^*+{]*+){4}")
_ORDINARY_LENGTH = 100
# The engine writes out every repeat that a count demands, which could fill the memory.
_HUGE_COUNT = re.compile(r"(?<!\\)\{[1-9]\d{5,}[,}]")
# As in (\w+-?)+, where a run of letters can be shared out among the repeats in every way.
_ATOM = r"(?:\\.|\[(?:\\.|[^\]\\])*+\]|[^()|\\\[*+?])"
_REPEATED_REPEAT = re.compile(rf"\((?:\?:)?(?:{_ATOM}\?)*{_ATOM}[*+](?:{_ATOM}[*?])*\)[*+](?!\+)")


class WordRegex:
    """Matches words against a regular expression that a user wrote.

    The engine is always `regex`, which has a timeout, and whose `\\w` takes in combining marks.
    """

    def __init__(self, expression: str, problem: Callable[[str], Problem]) -> None:
        """Compile the expression. `problem` adds the class's name and line to a cause."""
        if found := _HUGE_COUNT.search(expression):
            raise CagcError(problem(f"has a count of 100,000 or more in {found[0]}"))
        try:
            self._match = regex.compile(expression, regex.VERSION0).match
        except (regex.error, ValueError, KeyError, OverflowError, RecursionError) as error:
            raise CagcError(problem(f"is not a regular expression: {error}")) from None
        self._problem = problem
        self._longest = 0 if _MAY_BE_SLOW.search(expression) else _ORDINARY_LENGTH
        if found := _REPEATED_REPEAT.search(expression):
            warn(problem(f"repeats a repeat in {found[0]}, which is slow on long words"))

    def matches(self, word: str) -> bool:
        """Say whether the expression matches at the start of the word. A timeout is an error."""
        if len(word) <= self._longest:  # reading the clock would cost more than the match
            return self._match(word) is not None
        # The engine counts the CPU time of all threads, so try again if others used it up.
        timeout = 1.1 * SECONDS
        while True:
            began = time.thread_time()
            try:
                return self._match(word, timeout=timeout) is not None
            except TimeoutError:
                if time.thread_time() - began >= SECONDS:
                    cause = f"takes too long on {word[:40]!r}; let it match a word in only one way"
                    raise CagcError(self._problem(cause)) from None
                timeout *= 2
