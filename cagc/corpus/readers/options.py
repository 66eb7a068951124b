"""The options by which a user says how to read a file."""

import re
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from cagc.corpus.readers.formats import FILE_FORMATS, UNTAGGED
from cagc.support.errors import CagcError, Problem, did_you_mean

FORMATS = (*FILE_FORMATS, *UNTAGGED)
if TYPE_CHECKING:  # a type checker cannot read a Literal's values from a table
    Format = str
else:
    Format = Literal[FORMATS]
_ROLES = ("word", "tag", "sentence")
_AS_COLUMNS = "write them as in {columns=word=1,tag=2}"


@dataclass(frozen=True)
class ReadOptions:
    """These say how to read files. Each is a flag, a `corpus` key and a `cagc.read` argument."""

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
        with_columns = [name for name, row in FILE_FORMATS.items() if row.has_columns]
        if self.roles() and self.format not in (None, *with_columns):
            cause = f"the format '{self.format}' has no columns"
            raise CagcError(Problem(cause, advice="give {format=table}, or leave out {columns}"))

    def roles(self) -> dict[str, str]:
        """Return the number or the name of each column that `columns` gives a role."""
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
        """Return options that read universal tags, unless a tag map needs the other column."""
        return replace(self, upos=True) if wanted and not self.map_tags else self


DETECTED = ReadOptions()
