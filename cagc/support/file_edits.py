"""Save edits to a user's text files, keeping their encodings, and to all of the files or none."""

import difflib
import os
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from cagc.support.errors import CagcError, Problem
from cagc.support.files import detect_encoding, temporary_beside

_LINE = re.compile(r"([^\r\n]*)(\r\n|\r|\n|$)")
_BOM = "\ufeff"


class OriginalFile(NamedTuple):
    """Holds the bytes of a file before it is edited."""

    data: bytes

    @classmethod
    def read(cls, path: Path) -> "OriginalFile":
        """Read the file at this path."""
        return cls(path.read_bytes())

    def revised(self, text: str) -> bytes:
        """Encode the edited text with the file's encoding and line ends.

        Lines that have not changed keep their bytes.
        """
        encoding = detect_encoding(self.data) or "utf-8"
        try:
            old = self.data.decode(encoding)
        except UnicodeDecodeError:
            old = self.data.decode(encoding := "cp1252", "replace")
        lines = _LINE.findall(old.removeprefix(_BOM))[:-1]
        ends = Counter(end for _, end in lines if end)
        usual = max(ends, key=ends.__getitem__, default="\n")
        wanted = text.split("\n")[:-1]
        new = [(line, usual) for line in wanted]
        matcher = difflib.SequenceMatcher(None, [one for one, _ in lines], wanted)
        for first, at, size in matcher.get_matching_blocks():
            new[at : at + size] = [(one, end or usual) for one, end in lines[first : first + size]]
        result = "".join(map("".join, new))
        if old.startswith(_BOM):
            result = _BOM + result
        if lines and not lines[-1][1]:
            result = result.rstrip("\r\n")
        try:
            return result.encode(encoding)
        except UnicodeEncodeError:  # a new word that the old code page lacks
            return result.encode()


def write_together(files: Mapping[Path, tuple[bytes, bytes]]) -> None:
    """Replace the old bytes of each file by the new. After any fault, every file is as it was."""
    replaced: list[tuple[Path, Path]] = []
    with ExitStack() as drafts:
        try:
            steps = []
            for path, (old, new) in files.items():
                real = path.resolve()
                if real.read_bytes() != old:
                    cause = "was changed in the meantime, so no file has been edited"
                    raise CagcError(Problem(cause, str(path)))
                if not os.access(real, os.W_OK):
                    raise CagcError(Problem("is read-only, so no file has been edited", str(path)))
                backup = drafts.enter_context(temporary_beside(real, old))
                draft = drafts.enter_context(temporary_beside(real, new))
                steps.append((real, backup, draft))
            for path, backup, draft in steps:
                replaced.append((backup, path))
                os.replace(draft, path)
        except BaseException as error:
            for backup, real in replaced:
                with suppress(OSError):
                    os.replace(backup, real)
            if isinstance(error, OSError):
                cause = f"cannot be written, so no file has been edited: {error.strerror}"
                raise CagcError(Problem(cause, str(path))) from None
            raise
