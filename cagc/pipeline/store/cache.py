"""Each stage's result, kept under the fingerprint of its inputs, so that a rerun can skip it.

A stage's inputs are the values that its caller names, the files that it reads, the limits and
cagc's own code. An entry is a checksum and JSON. One that fails in any way is a miss.
"""

import hashlib
import json
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from cagc.pipeline.store.run_folder import CACHE, is_run
from cagc.pipeline.store.serialise import from_plain, to_plain
from cagc.support.errors import CagcError, warn
from cagc.support.files import write_atomically
from cagc.support.files_read import note_file, noting, stamp
from cagc.support.limits import CACHE_BYTES
from cagc.version import __version__

Value = TypeVar("Value")

_KEPT_PER_STAGE = 3  # enough to take back an edit or two


class _Entry(NamedTuple):
    key: str
    files: dict[str, str]  # a digest of each
    warnings: list[Any]
    value: Any


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]


class Cache:
    """It also remembers, for a process that runs again. Nothing is written before `save`."""

    def __init__(self, run_folder: Path, reads_disk: bool = True) -> None:
        self._folder, self._reads_disk = run_folder / CACHE, reads_disk
        self._latest: dict[str, _Entry] = {}
        self._unsaved: dict[str, _Entry] = {}

    def stage(
        self,
        name: str,
        inputs: Any,
        compute: Callable[[], Value],
        keep: Callable[[Value], object] = lambda value: True,
    ) -> Value:
        """What `compute` gives, with the same warnings. `keep` says whether to store it."""
        limits = sorted(item for item in os.environ.items() if item[0].startswith("CAGC_MAX_"))
        key, entry = digest(inputs, limits, _code()), self._latest.get(name)
        if not (
            entry and entry.value is not None and entry.key == key and _is_current(entry.files)
        ):
            entry = self._read(name, key)
        if entry:
            for path in entry.files:
                note_file(path)
            for problem in entry.warnings:
                warn(problem)
        else:
            with noting() as notes:
                value = compute()
            files = {path: _contents(path) for path in notes.files}
            entry = _Entry(key, files, notes.warnings, value)
            if notes.changed() or "" in files.values() or not keep(value):
                self._latest[name] = entry._replace(value=None)
                return value
            self._unsaved[name] = entry
        self._latest[name] = entry
        return entry.value

    def fingerprint(self, name: str) -> str:
        """Of all that went into a stage's latest result, for the stages that build on it."""
        return digest(*self._latest[name][:2])

    def save(self) -> None:
        """A folder that cannot be written only makes the next run slower."""
        unsaved, self._unsaved = self._unsaved, {}
        if not is_run(self._folder.parent):
            return
        with suppress(CagcError, OSError):
            for name, entry in unsaved.items():
                data = entry.key, entry.files, to_plain(entry.warnings), to_plain(entry.value)
                text = json.dumps(data, separators=(",", ":")).encode()
                write_atomically(self._path(name, entry.key), _checksum(text) + b"\n" + text)
            self._trim()

    def _path(self, name: str, key: str) -> Path:
        return self._folder / f"{name.split()[0]}-{digest(name)[:6]}.{key}"

    def _read(self, name: str, key: str) -> _Entry | None:
        if not self._reads_disk:
            return None
        path = self._path(name, key)
        with suppress(OSError, CagcError, ValueError, TypeError, KeyError, RecursionError):
            checksum, _, text = path.read_bytes().partition(b"\n")
            if checksum == _checksum(text):
                stored_key, files, warnings, value = json.loads(text)
                if stored_key == key and _is_current(files):
                    os.utime(path)
                    return _Entry(key, files, from_plain(warnings), from_plain(value))
        return None

    def _trim(self) -> None:
        """The least recently used go first."""
        room, seen = CACHE_BYTES.value, list[str]()
        in_use = {self._path(name, entry.key) for name, entry in self._latest.items()}
        for path in sorted(self._folder.iterdir(), key=lambda p: (p in in_use, stamp(p)))[::-1]:
            seen.append(path.stem)
            size = path.stat().st_size
            if size > room or seen.count(path.stem) > _KEPT_PER_STAGE:
                path.unlink()
            else:
                room -= size


def _checksum(text: bytes) -> bytes:
    return hashlib.sha256(text).hexdigest().encode()


def _is_current(files: dict[str, str]) -> bool:
    return all(_contents(path) == then for path, then in files.items())


def _contents(path: str) -> str:
    """A digest; or nothing for a pipe, which cannot be read twice."""
    if not os.path.exists(path):
        return "absent"
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    return ""


@cache
def _code() -> str:
    """In a checkout the code changes while its version does not."""
    package = Path(__file__).parents[2]
    return digest(__version__, [stamp(path)[:2] for path in sorted(package.rglob("*.py"))])
