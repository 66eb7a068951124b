"""Caches each stage's result under the fingerprint of its inputs, so that a rerun can skip it.

A stage's inputs are the values that its caller names, the files that it reads, the limits and
cagc's own code. An entry is a checksum and JSON. One that fails in any way is a miss.
"""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from cagc.pipeline.store.run_folder import CACHE, is_run
from cagc.pipeline.store.serialise import deserialise, serialise
from cagc.support.errors import CagcError, warn
from cagc.support.files import write_atomically
from cagc.support.files_read import file_stamp, record_file, record_files_read, visible_names
from cagc.support.hashing import digest, digest_bytes
from cagc.support.limits import CACHE_BYTES, FILE_BYTES
from cagc.version import __version__

Value = TypeVar("Value")

_ENTRIES_PER_STAGE = 3  # enough to take back an edit or two


class _Entry(NamedTuple):
    """Holds a stage's result, with the files that it read and the warnings that it gave."""

    key: str
    files: dict[str, str]  # a digest of each
    warnings: list[Any]
    value: Any


class Cache:
    """Holds the results of stages, in memory and in the run folder's cache.

    Nothing is written until the function from `saver` is called.
    """

    def __init__(self, run_folder: Path, reads_disk: bool = True) -> None:
        self._folder, self._reads_disk = run_folder / CACHE, reads_disk
        self._latest: dict[str, _Entry] = {}
        self._unsaved: dict[str, _Entry] = {}

    def stage(
        self,
        name: str,
        inputs: Any,
        compute: Callable[[], Value],
        should_store: Callable[[Value], object] = lambda value: True,
    ) -> Value:
        """Return `compute()`, or repeat its cached result and warnings if no input has changed.

        `should_store` says whether a new result is to be cached.
        """
        key = _key(inputs)
        entry = self._find(name, key)
        if entry:
            for path in entry.files:
                record_file(path)
            for problem in entry.warnings:
                warn(problem)
        else:
            with record_files_read() as notes:
                value = compute()
            files = {path: _file_digest(path) for path in notes.files}
            entry = _Entry(key, files, notes.warnings, value)
            if notes.changed() or "" in files.values() or not should_store(value):
                self._latest[name] = entry._replace(value=None)
                return value
            self._unsaved[name] = entry
        self._latest[name] = entry
        return entry.value

    def has(self, name: str, inputs: Any) -> bool:
        """Say whether `stage` would find a result."""
        return self._find(name, _key(inputs)) is not None

    def last_result(self, name: str) -> Any:
        """Return the result that a stage last gave, whatever its inputs were, or else None."""
        if name in self._latest:
            return self._latest[name].value
        paths = sorted(self._folder.glob(self._path(name, "*").name), key=file_stamp)
        entry = self._read(name, paths[-1].suffix[1:]) if paths else None
        return entry and entry.value

    def fingerprint(self, name: str) -> str:
        """Return a digest of all that went into a stage's latest result, for later stages."""
        return digest(self._latest[name].key, self._latest[name].files)

    def saver(self) -> Callable[[], None]:
        """Return a function that saves the results so far, which another process may call.

        It ignores a failure, which only slows the next run.
        """
        unsaved, self._unsaved = self._unsaved, {}
        return partial(self._write, unsaved)

    def _write(self, unsaved: dict[str, _Entry]) -> None:
        if not is_run(self._folder.parent):
            return
        with suppress(CagcError, OSError):
            for name, entry in unsaved.items():
                data = entry.key, entry.files, serialise(entry.warnings), serialise(entry.value)
                text = json.dumps(data, separators=(",", ":")).encode()
                write_atomically(self._path(name, entry.key), _checksum(text) + b"\n" + text)
            self._trim()

    def _path(self, name: str, key: str) -> Path:
        return self._folder / f"{name.split()[0]}-{digest(name)[:6]}.{key}"

    def _find(self, name: str, key: str) -> _Entry | None:
        """Return the current entry from memory, or else load it into memory from the disk."""
        entry = self._latest.get(name)
        if entry and entry.value is not None and entry.key == key and _is_current(entry.files):
            return entry
        if entry := self._read(name, key):
            self._latest[name] = entry
        return entry

    def _read(self, name: str, key: str) -> _Entry | None:
        """Return the entry on disk, or None if it is missing, damaged or out of date."""
        if not self._reads_disk:
            return None
        path = self._path(name, key)
        with suppress(OSError, CagcError, ValueError, TypeError, KeyError, RecursionError):
            checksum, _, text = path.read_bytes().partition(b"\n")
            if checksum == _checksum(text):
                stored_key, files, warnings, value = json.loads(text)
                if stored_key == key and _is_current(files):
                    os.utime(path)
                    return _Entry(key, files, deserialise(warnings), deserialise(value))
        return None

    def _trim(self) -> None:
        """Delete the least recently used entries, until the cache is within its limits."""
        room, seen = CACHE_BYTES.value, list[str]()
        in_use = {self._path(name, entry.key) for name, entry in self._latest.items()}
        for path in sorted(self._folder.iterdir(), key=lambda p: (p in in_use, file_stamp(p)))[
            ::-1
        ]:
            seen.append(path.stem)
            size = path.stat().st_size
            if size > room or seen.count(path.stem) > _ENTRIES_PER_STAGE:
                path.unlink()
            else:
                room -= size


def _key(inputs: Any) -> str:
    limits = sorted(item for item in os.environ.items() if item[0].startswith("CAGC_MAX_"))
    return digest(inputs, limits, _code_digest())


def _checksum(text: bytes) -> bytes:
    return digest_bytes([text]).encode()


def _is_current(files: dict[str, str]) -> bool:
    """Say whether every file still has the digest that was stored for it."""
    return all(_file_digest(path) == stored for path, stored in files.items())


def _file_digest(path: str) -> str:
    """Return a digest of a file's contents, or of the names in a folder.

    The result is "" for a pipe, which cannot be read twice, and for a file over the size limit.
    """
    if not os.path.exists(path):
        return "absent"
    with suppress(OSError):
        if os.path.isdir(path):
            return digest(visible_names(path))
        if os.path.isfile(path) and os.path.getsize(path) <= FILE_BYTES.value:
            with open(path, "rb") as stream:
                return digest_bytes(iter(lambda: stream.read(2**18), b""))
    return ""


@cache
def _code_digest() -> str:
    """Return a digest of cagc's source, which in a checkout changes within one version."""
    package = Path(__file__).parents[2]
    return digest(__version__, [file_stamp(path)[:2] for path in sorted(package.rglob("*.py"))])
