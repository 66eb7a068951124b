"""Record the files that a piece of work reads, to know when its result is out of date.

Its warnings are recorded too, so that a cached result can repeat them.
"""

import os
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


_RECORDERS: ContextVar[tuple[FilesRead, ...]] = ContextVar("notes", default=())


def file_stamp(path: str | Path) -> Stamp:
    """Return a file's time of change, size and inode, or () if there is no such file."""
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


@contextmanager
def record_files_read() -> Iterator[FilesRead]:
    """Record the files that are read and the warnings given in the block. Blocks may nest."""
    notes = FilesRead()
    token = _RECORDERS.set((*_RECORDERS.get(), notes))
    try:
        yield notes
    finally:
        _RECORDERS.reset(token)


def record_file(path: str | Path) -> None:
    """Record that the current work depends on this file, which need not exist yet."""
    for notes in _RECORDERS.get():
        notes.files.setdefault(os.path.abspath(path), file_stamp(path))


def record_warning(problem: object) -> None:
    """Record that the current work has given this warning."""
    for notes in _RECORDERS.get():
        notes.warnings.append(problem)
