"""Noting which files a piece of work reads and what it warns of, to know when it is out of date."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Stamp = tuple[int, ...]


@dataclass
class Notes:
    files: dict[str, Stamp] = field(default_factory=dict)  # each as it was when first opened
    warnings: list[Any] = field(default_factory=list)

    def changed(self) -> list[str]:
        return [path for path, then in self.files.items() if stamp(path) != then]


_OPEN: ContextVar[tuple[Notes, ...]] = ContextVar("notes", default=())


def stamp(path: str | Path) -> Stamp:
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


@contextmanager
def noting() -> Iterator[Notes]:
    notes = Notes()
    token = _OPEN.set((*_OPEN.get(), notes))
    try:
        yield notes
    finally:
        _OPEN.reset(token)


def note_file(path: str | Path) -> None:
    for notes in _OPEN.get():
        notes.files.setdefault(os.path.abspath(path), stamp(path))


def note_warning(problem: object) -> None:
    for notes in _OPEN.get():
        notes.warnings.append(problem)
