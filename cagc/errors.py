"""The one error type and the one warning type for faults in a user's input."""

import difflib
import warnings
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """A cause and where it lies. Lines and columns count from 1; 0 means unknown."""

    cause: str
    path: str = ""
    line: int = 0
    column: int = 0
    excerpt: str = ""

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line, self.column) if part)
        text = f"{place}: {self.cause}" if place else self.cause
        if self.excerpt:
            start = max(0, self.column - 50) if len(self.excerpt) > 76 else 0
            text += "\n    " + self.excerpt[start : start + 76].replace("\t", " ")
            if self.column:
                text += "\n    " + " " * (self.column - 1 - start) + "^"
        return text


class CagcError(Exception):
    """One or more faults in what the user gave: a file, an option or a grammar."""

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class CagcWarning(UserWarning):
    """Something the user should know that does not stop the work."""


def warn(problem: Problem | str) -> None:
    warnings.warn(str(problem), CagcWarning, stacklevel=2)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A clause to append to a cause, or nothing when no known name is close."""
    by_lower_case = {candidate.lower(): candidate for candidate in sorted(known)}
    close = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.5)
    return f"; did you mean '{by_lower_case[close[0]]}'?" if close else ""
