"""Keep a project's folder: the record of what `init` wrote there, and copies of the user's text."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.corpus.readers.read import list_files
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem, warn
from cagc.support.files import read_text, write_atomically
from cagc.support.hashing import digest_bytes
from cagc.support.limits import FILE_BYTES
from cagc.support.yaml import Schema

RECORD = ".init.json"
_TEXTS = "corpus"

Files = dict[str, bytes]  # the contents of each file, by its path in the project


class InitRecord(Schema):
    """Holds what `init` last wrote, which lets it tell the user's edits from its own text."""

    format: Literal[1] = 1
    source: str = ""  # relative to the project if it lies within, as is the map of `reading`
    reading: ReadOptions = DETECTED
    is_english: bool = False
    guesses: dict[str, str] = {}
    evidence: dict[str, str] = {}
    digests: dict[str, str] = {}


def read_record(folder: Path) -> InitRecord:
    """Return the project's record, or an empty one if there is no project yet."""
    path = folder / RECORD
    try:
        return InitRecord.model_validate_json(read_text(path)) if path.is_file() else InitRecord()
    except ValidationError:
        cause = "this is damaged, or from a newer version of cagc; start in a new folder"
        raise CagcError(Problem(cause, str(path))) from None


def write_files(folder: Path, files: Files, record: InitRecord) -> None:
    """Write the files and the record, without ever replacing a file that the user has edited.

    An edited file stays if its generated text is unchanged. Otherwise nothing at all is written.
    """
    fresh, problems, new = {}, [], digests(files)
    for name, content in files.items():
        path, old = folder / name, record.digests.get(name)
        present = digest_bytes([path.read_bytes()]) if path.is_file() else None
        if not os.path.lexists(path) or (present and present in (old, new[name])):
            fresh[path] = content
        elif new[name] != old:
            cause = "this is your own, and would be replaced, so nothing was written"
            problems.append(Problem(f"{cause}; move it away, or choose a new folder", str(path)))
    if problems:
        raise CagcError(*problems)
    for path, content in fresh.items():
        write_atomically(path, content)
    data = record.model_dump(mode="json") | {"digests": record.digests | new}
    write_atomically(folder / RECORD, json.dumps(data, indent=1) + "\n")


def digests(files: Mapping[str, bytes]) -> dict[str, str]:
    """Return the digest of each file, as the record holds it."""
    return {name: digest_bytes([content]) for name, content in files.items()}


def shipped_files() -> Files:
    """Return the shipped configs, grammars and rules."""
    return {
        path.relative_to(packaged.ROOT).as_posix(): path.read_bytes()
        for name in packaged.FOLDERS
        for path in sorted((packaged.ROOT / name).rglob("*"))
        if path.is_file()
    }


def name_within(folder: Path, path: Path) -> str | None:
    """Return a path relative to the project, or None if it lies outside."""
    whole, root = path.resolve(), folder.resolve()
    return whole.relative_to(root).as_posix() if whole.is_relative_to(root) else None


def text_files(folder: Path, source: Path) -> list[Path]:
    """Return the files of the user's text. A project inside a folder of text is no part of it."""
    if str(source) == "-" or (source.exists() and not (source.is_file() or source.is_dir())):
        raise CagcError("the project keeps its text, so that cannot be standard input or a pipe")
    files = list(map(Path, list_files([source])))
    if name_within(folder, source):
        return files
    return [path for path in files if not name_within(folder, path)]


def copy_of_text(folder: Path, source: Path) -> tuple[str, Files]:
    """Return the text's path in the project, and the files to copy there if it lies outside.

    No path to a text outside would survive both a move of the project alone and a move of both.
    """
    if own := name_within(folder, source):
        return own, {}
    place = Path(_TEXTS, Path(os.path.abspath(source)).name)
    copies = {
        (place / path.relative_to(source)).as_posix(): _contents(path)
        for path in text_files(folder, source)
    }
    for path in map(Path, list_files([folder / place]) if (folder / place).is_dir() else ()):
        if path.relative_to(folder).as_posix() not in copies:
            warn(Problem(f"this is not in {source}; runs read it until you delete it", str(path)))
    return place.as_posix(), copies


def _contents(path: Path) -> bytes:
    try:
        FILE_BYTES.check(path.stat().st_size, "the file", str(path))
        return path.read_bytes()
    except OSError as error:
        raise CagcError(Problem(f"cannot be read: {error.strerror}", str(path))) from None
