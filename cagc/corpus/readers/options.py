"""The names of the formats, and the options that say how to read a file."""

import re
from dataclasses import dataclass, replace
from typing import Literal, get_args

from cagc.support.errors import CagcError, Problem, did_you_mean

Format = Literal[
    "trees", "brackets", "tagged", "conll", "conllu", "table", "symbols", "text", "lines", "tokens"
]
FORMATS: tuple[str, ...] = get_args(Format)
UNTAGGED = ("text", "lines", "tokens")
_ROLES = ("word", "tag", "sentence")
_AS_COLUMNS = "write them as in {columns=word=1,tag=2}"


@dataclass(frozen=True)
class ReadOptions:
    """Each field is a flag, a key of a config's `corpus` and an argument of `cagc.read`."""

    format: str | None = None
    encoding: str | None = None
    upos: bool = False
    columns: str | None = None
    map_tags: str | None = None

    def __post_init__(self) -> None:
        if self.format not in (None, *FORMATS):
            known = f"; the formats are {', '.join(FORMATS)}"
            hint = did_you_mean(str(self.format), FORMATS) or known
            raise CagcError(f"unknown format '{self.format}'{hint}")
        if self.roles() and self.format not in (None, "table", "conll", "conllu"):
            cause = f"the format '{self.format}' has no columns"
            raise CagcError(Problem(cause, advice="give {format=table}, or leave out {columns}"))

    def roles(self) -> dict[str, str]:
        """The number or the name of each column that `columns` gives a role."""
        if not self.columns:
            return {}
        if not isinstance(self.columns, str):
            raise CagcError(Problem("the columns must be text", advice=_AS_COLUMNS))
        roles: dict[str, str] = {}
        for part in re.split(r",(?=\s*\w+\s*=)", self.columns):
            role, _, name = map(str.strip, part.partition("="))
            if role not in _ROLES or role in roles or not name.strip("0"):
                cause = (
                    f"'{part}' does not name a column for word, tag or sentence, "
                    "once each, by its header or its number from 1"
                )
                raise CagcError(Problem(cause, advice=_AS_COLUMNS))
            roles[role] = name
        return roles

    def preferring_upos(self, wanted: bool = True) -> "ReadOptions":
        """For what reads universal tags. A tag map stands between, and reads its own column."""
        return replace(self, upos=True) if wanted and not self.map_tags else self


DETECTED = ReadOptions()
