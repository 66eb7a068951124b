"""Write a project for the user's language, and write it again when they change a choice."""

import json
import os
from dataclasses import asdict, replace
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import load_tagset
from cagc.corpus.tagset_check import check_tags
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem, did_you_mean
from cagc.support.files import read_text, write_atomically
from cagc.support.hashing import digest_bytes
from cagc.support.yaml import Schema, load_yaml
from cagc.text.read_input import read_input
from cagc.workbench.starter.linked_text import LinkedText, typology
from cagc.workbench.starter.rendering import project_files
from cagc.workbench.starter.word_order import ORDERS, SIDES, OrderChoice, choose


def copy_shipped_files(folder: Path) -> None:
    """Copy the shipped configs, grammars and rules into a folder.

    Nothing is written if any of the files is already there with other contents.
    """
    copies = {
        folder / source.relative_to(packaged.ROOT): source.read_bytes()
        for name in packaged.FOLDERS
        for source in sorted((packaged.ROOT / name).rglob("*"))
        if source.is_file()
    }
    edited = [
        Problem("this exists and differs, so nothing was written; choose a new folder", str(path))
        for path, content in copies.items()
        if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == content)
    ]
    if edited:
        raise CagcError(*edited)
    for path, content in copies.items():
        write_atomically(path, content)


CHOICES = "language.yaml"
_RECORD = ".init.json"
_MOST_TOKENS = 60_000  # more would change no choice


class _InitRecord(Schema):
    """What `init` last wrote, which lets it tell the user's edits from its own text."""

    format: Literal[1] = 1
    source: str = ""  # relative to the project if it lies within
    reading: ReadOptions = DETECTED
    guesses: dict[str, str] = {}
    digests: dict[str, str] = {}


def is_project(folder: Path) -> bool:
    """Say whether `init` has already written a project for a language in this folder."""
    return (folder / CHOICES).is_file() or (folder / _RECORD).is_file()


def write_project(
    folder: Path, source: Path | None, order: str | None, reading: ReadOptions = DETECTED
) -> tuple[dict[str, OrderChoice], bool]:
    """Write the project's files. Return the word order choices, and whether there was a text.

    With no `source`, the text of the last call is read again.
    """
    if folder.exists() and not folder.is_dir():
        raise CagcError(Problem("this is a file, not a folder", str(folder)))
    record = _read_record(folder / _RECORD)
    given = _edited_choices(folder / CHOICES, record) | ({"order": order} if order else {})
    if source is None and record.source:
        source = folder / record.source
        if reading == DETECTED:
            reading = record.reading
            if reading.map_tags and (folder / reading.map_tags).exists():  # else it is packaged
                reading = replace(reading, map_tags=str(folder / reading.map_tags))
    reading = reading.preferring_upos()
    sentences = _read(source, reading) if source else []
    text = LinkedText(sentences[:: 1 + sum(map(len, sentences)) // _MOST_TOKENS])
    choices = choose(text, given)

    def placed(path: str | Path | None, base: Path) -> str | None:
        """Spell a path for the project's files: relative to `base` if it lies in the project."""
        if not path:
            return None
        whole = packaged.on_disk_or_packaged(path).resolve()
        if whole.is_relative_to(folder.resolve()):
            return Path(os.path.relpath(whole, base.resolve())).as_posix()
        return str(whole) if Path(path).exists() else str(path)

    configs = folder / "configs"
    corpus = asdict(reading) | {"map_tags": placed(reading.map_tags, configs)}
    files = project_files(text, choices, corpus | {"path": placed(source, configs)}, sentences)
    _write(folder, files, record)
    record = _InitRecord(
        source=placed(source, folder) or "",
        reading=replace(reading, map_tags=placed(reading.map_tags, folder)),
        guesses={name: choice.value for name, choice in choices.items() if not choice.is_given},
        digests={name: digest_bytes([content.encode()]) for name, content in files.items()},
    )
    write_atomically(folder / _RECORD, json.dumps(record.model_dump(mode="json"), indent=1) + "\n")
    return choices, source is not None


def _read(source: Path, reading: ReadOptions) -> list[Sentence]:
    """Read the user's text, and check that its tags are universal."""
    if str(source) == "-":
        raise CagcError("the project's config must name its text, so that cannot be standard input")
    tagset = load_tagset(packaged.ROOT / "rules" / "universal" / "tags.yaml")
    sentences = list(filter(len, read_input([source], reading)))
    if not sentences:
        raise CagcError(Problem("there is no text here to learn a word order from", str(source)))
    tags = [tag for sentence in sentences for tag in sentence.tags]
    if 2 * len(others := [tag for tag in tags if not tagset.known(tag)]) > len(tags):
        found = f"has tags such as '{others[0]}'" if others[0] else "has none"
        cause = f"init needs universal tags (NOUN, VERB, ADP and so on), and this text {found}"
        advice = "map them with {map_tags=FILE}" if others[0] else ""
        raise CagcError(Problem(cause, str(source), advice=advice))
    return [replace(s, tags=tuple(tagset.plain(s))) for s in check_tags(sentences, tagset)]


def _read_record(path: Path) -> _InitRecord:
    try:
        return _InitRecord.model_validate_json(read_text(path)) if path.is_file() else _InitRecord()
    except ValidationError:
        cause = "this is damaged, or from a newer version of cagc; start in a new folder"
        raise CagcError(Problem(cause, str(path))) from None


def _edited_choices(path: Path, record: _InitRecord) -> dict[str, str]:
    """Return the choices in language.yaml that differ from what `init` guessed."""
    if not path.is_file():
        return {}
    document = load_yaml(path)
    entries = document.data or {}
    if not isinstance(entries, dict):
        raise CagcError(document.problem((), "this must hold lines such as 'order: sov'"))
    known = {"order": ORDERS, "embedded": ORDERS} | dict.fromkeys(typology().dependents, SIDES)
    given, problems = {}, []
    for name, written in entries.items():
        value = str(written).strip().lower()
        if name not in known:
            cause = f"unknown choice '{name}'{did_you_mean(name, known)}"
            problems.append(document.problem((name,), cause, key=True))
        elif value and value not in known[name]:
            cause = f"{name} must be one of {', '.join(known[name])}, not '{written}'"
            problems.append(document.problem((name,), cause))
        elif value and value != record.guesses.get(name):
            given[name] = value
    if problems:
        raise CagcError(*problems)
    return given


def _write(folder: Path, files: dict[str, str], record: _InitRecord) -> None:
    """Write the files, without ever replacing one that the user has edited.

    An edited file stays if its generated text is unchanged. Otherwise nothing at all is written.
    """
    fresh, problems = {}, []
    for name, content in files.items():
        path, new, old = folder / name, digest_bytes([content.encode()]), record.digests.get(name)
        present = digest_bytes([path.read_bytes()]) if path.is_file() else None
        if not os.path.lexists(path) or name == CHOICES or (present and present in (old, new)):
            fresh[path] = content
        elif new != old:
            cause = "this is your own, and would be replaced, so nothing was written"
            problems.append(Problem(f"{cause}; move it away, or choose a new folder", str(path)))
    if problems:
        raise CagcError(*problems)
    for path, content in fresh.items():
        write_atomically(path, content.encode())
