"""The one error type and the one warning type for faults in a user's input."""

import difflib
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from string import Formatter

from cagc.support.files_read import note_warning

# How one front writes a setting, given its name and its value or "". It gives "" for a setting
# that it does not offer, and None to leave the setting to the front around it.
Spelling = Callable[[str, str], str | None]

_SPELLINGS: ContextVar[tuple[Spelling, ...]] = ContextVar("spellings", default=())
_CAUSES: ContextVar[Counter[str] | None] = ContextVar("causes", default=None)
_FEW = 3


@dataclass(frozen=True)
class Problem:
    """A cause and where it lies. Lines and columns count from 1; 0 means unknown.

    `advice` names the settings that mend it, as in "for prose give {format=text}" or "name the
    {encoding}". The command line, a config and the API each spell those their own way.
    """

    cause: str
    path: str = ""
    line: int = 0
    column: int = 0
    excerpt: str = ""
    advice: str = ""

    def spelled(self, spell: Spelling) -> "Problem":
        """Advice that needs a setting which this front does not offer is left out."""
        advice = ""
        for text, setting, _, _ in Formatter().parse(self.advice):
            advice += text
            if setting:
                written = spell(*setting.partition("=")[::2])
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
    """One or more faults in what the user gave: a file, an option or a grammar."""

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class CagcWarning(UserWarning):
    """Something the user should know that does not stop the work."""


def as_keyword(name: str, value: str) -> str:
    """The spelling of the API, which also serves outside any front."""
    literal = {"true": "True", "false": "False"}.get(value, repr(value))
    return f"{name}={literal if value else '...'}"


@contextmanager
def spelling(spell: Spelling) -> Iterator[None]:
    """Spell so the advice in the errors and the warnings that arise within."""
    token = _SPELLINGS.set((spell, *_SPELLINGS.get()))
    try:
        yield
    except CagcError as error:
        error.args = error.problems = tuple(problem.spelled(spell) for problem in error.problems)
        raise
    finally:
        _SPELLINGS.reset(token)


def without(*settings: str) -> Spelling:
    """For work to which these settings do not apply, as a corpus's encoding does not to YAML."""
    return lambda name, value: "" if name in settings else None


@contextmanager
def few_of_each(counts: Counter[str]) -> Iterator[None]:
    """Within, a cause that `counts` has seen a few times is no longer told, as of many files."""
    token = _CAUSES.set(counts)
    try:
        yield
    finally:
        _CAUSES.reset(token)


def warn(problem: Problem | str) -> None:
    if isinstance(problem, Problem) and (counts := _CAUSES.get()) is not None:
        counts[problem.cause] += 1
        if counts[problem.cause] > _FEW:
            return
        if counts[problem.cause] == _FEW:
            problem = replace(problem, cause=f"{problem.cause} (not said again of later files)")
    note_warning(problem)
    if isinstance(problem, Problem):
        for spell in _SPELLINGS.get():
            problem = problem.spelled(spell)
    warnings.warn(str(problem), CagcWarning, stacklevel=2)


def counted(count: float, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A clause to append to a cause, or nothing when no known name is close."""
    by_lower_case = {candidate.lower(): candidate for candidate in sorted(known)}
    close = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.5)
    return f"; did you mean '{by_lower_case[close[0]]}'?" if close else ""
