"""Errors and warnings for faults in a user's input, with their places and advice."""

import difflib
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from string import Formatter

from cagc.support.files_read import record_warning

# How one front (the command line, a config or the API) writes a setting, given its name and its
# value or "". The result is "" for a setting that the front does not offer, and None to leave the
# setting to the front around it.
SettingSyntax = Callable[[str, str], str | None]
# An offset in one line of text, and what is wrong there.
Fault = tuple[int, str]

_SYNTAXES: ContextVar[tuple[SettingSyntax, ...]] = ContextVar("syntaxes", default=())
_CAUSES: ContextVar[Counter[str] | None] = ContextVar("causes", default=None)
_MOST_REPEATS = 3


@dataclass(frozen=True)
class Problem:
    """Holds the cause of one fault and its place. Lines and columns count from 1; 0 is unknown.

    `advice` names the settings that mend it, as in "for prose give {format=text}" or "name the
    {encoding}". The command line, a config and the API each write those their own way.
    """

    cause: str
    path: str = ""
    line: int = 0
    column: int = 0
    excerpt: str = ""
    advice: str = ""

    def spelled(self, syntax: SettingSyntax) -> "Problem":
        """Return the problem with the settings in its advice written in this syntax.

        Advice that needs a setting which the syntax does not offer is left out.
        """
        advice = ""
        for text, setting, _, _ in Formatter().parse(self.advice):
            advice += text
            if setting:
                written = syntax(*setting.partition("=")[::2])
                if written == "":
                    return replace(self, advice="")
                advice += written or f"{{{setting}}}"
        return replace(self, advice=advice)

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line, self.column) if part)
        text = f"{place}: {self.cause}" if place else self.cause
        if advice := self.spelled(as_keyword).advice:
            text += f"; {advice}"
        if self.excerpt:
            start = max(0, self.column - 50) if len(self.excerpt) > 76 else 0
            text += "\n    " + self.excerpt[start : start + 76].replace("\t", " ")
            if self.column:
                text += "\n    " + " " * (self.column - 1 - start) + "^"
        return text


class CagcError(Exception):
    """Reports one or more faults in what the user gave: a file, an option or a grammar."""

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class CagcWarning(UserWarning):
    """Reports something that the user should know, but that does not stop the work."""


class NotationError(Exception):
    """Reports faults in one line of rule notation, each with its offset in that line.

    The reader of a file catches it, and turns each fault into a `Problem` with its place.
    """

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "; ".join(cause for _, cause in self.faults)


def in_file_order(problems: Iterable[Problem]) -> list[Problem]:
    """Return the distinct problems, sorted by file, line and column."""
    return sorted(dict.fromkeys(problems), key=lambda p: (p.path, p.line, p.column))


def as_keyword(name: str, value: str) -> str:
    """Write a setting as a keyword argument. This is the API's syntax, and the default one."""
    literal = {"true": "True", "false": "False"}.get(value, repr(value))
    return f"{name}={literal if value else '...'}"


@contextmanager
def setting_syntax(syntax: SettingSyntax) -> Iterator[None]:
    """Use this syntax for the settings named in errors and warnings that arise in the block."""
    token = _SYNTAXES.set((syntax, *_SYNTAXES.get()))
    try:
        yield
    except CagcError as error:
        error.args = error.problems = tuple(problem.spelled(syntax) for problem in error.problems)
        raise
    finally:
        _SYNTAXES.reset(token)


def without_settings(*settings: str) -> SettingSyntax:
    """Return a syntax that drops advice about these settings, for work that they do not affect."""
    return lambda name, value: "" if name in settings else None


@contextmanager
def limit_repeated_warnings(counts: Counter[str]) -> Iterator[None]:
    """Give a warning with the same cause only a few times in the block, counting in `counts`."""
    token = _CAUSES.set(counts)
    try:
        yield
    finally:
        _CAUSES.reset(token)


def warn(problem: Problem | str) -> None:
    """Issue a CagcWarning, with its advice in the current syntax, and record it for caching."""
    if isinstance(problem, Problem) and (counts := _CAUSES.get()) is not None:
        counts[problem.cause] += 1
        if counts[problem.cause] > _MOST_REPEATS:
            return
        if counts[problem.cause] == _MOST_REPEATS:
            problem = replace(problem, cause=f"{problem.cause} (not said again of later files)")
    record_warning(problem)
    if isinstance(problem, Problem):
        for syntax in _SYNTAXES.get():
            problem = problem.spelled(syntax)
    warnings.warn(str(problem), CagcWarning, stacklevel=2)


def counted(count: float, noun: str) -> str:
    """Return a count with its noun, as in '1 rule' or '1,200 rules'."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Return a clause that suggests the closest known name, or '' if none is close."""
    by_lower_case = {candidate.lower(): candidate for candidate in sorted(known)}
    close = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.5)
    return f"; did you mean '{by_lower_case[close[0]]}'?" if close else ""
