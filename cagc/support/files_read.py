"""Record the files that a piece of work reads, to know when its result is out of date.

Its warnings are recorded too, so that a cached result can repeat them.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Stamp = tuple[int, ...]


@dataclass
class FilesRead:
    """Holds the files that a piece of work has read, and the warnings that it has given."""

    files: dict[str, Stamp] = field(default_factory=dict)  # each file's state when first opened
    warnings: list[Any] = field(default_factory=list)

    def changed(self) -> list[str]:
        """Return the files that have changed since they were read."""
        return [path for path, then in self.files.items() if file_stamp(path) != then]


_RECORDERS: ContextVar[tuple[FilesRead, ...]] = ContextVar("recorders", default=())


def file_stamp(path: str | Path) -> Stamp:
    """Return a file's time of change, size and inode, or () if there is no such file.

    A folder's stamp changes only with the names in it.
    """
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            return (hash(visible_names(path)),)
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


def visible_names(folder: str | Path) -> tuple[str, ...]:
    """Return the names in a folder, without the hidden files and backups that editors leave."""
    return tuple(sorted(n for n in os.listdir(folder) if not (n[0] == "." or n[-1] == "~")))


@contextmanager
def record_files_read() -> Iterator[FilesRead]:
    """Record the files that are read and the warnings given in the block. Blocks may nest."""
    record = FilesRead()
    token = _RECORDERS.set((*_RECORDERS.get(), record))
    try:
        yield record
    finally:
        _RECORDERS.reset(token)


def record_file(path: str | Path) -> None:
    """Record that the current work depends on this file or folder, which need not exist yet.

    The path is kept as it was opened. Tidying `link/..` away would name another file, and resolving
    a link would hide that it has since been pointed elsewhere.
    """
    for record in _RECORDERS.get():
        record.files.setdefault(str(Path(path).absolute()), file_stamp(path))


def record_warning(problem: object) -> None:
    """Record that the current work has given this warning."""
    for record in _RECORDERS.get():
        record.warnings.append(problem)
