"""Write a project for the user's language, and write it again when they change a choice."""

import os
import shlex
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from cagc.corpus.readers.formats import UNTAGGED
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.corpus.sentence import EMPTY, Sentence
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem
from cagc.support.files import write_atomically
from cagc.support.hashing import digest_bytes
from cagc.text.read_input import read_input
from cagc.workbench.review import DEFAULT_GOLD
from cagc.workbench.starter import tag_map
from cagc.workbench.starter.choices_file import CHOICES, edited_choices, with_choices
from cagc.workbench.starter.evidence import link_text
from cagc.workbench.starter.project_folder import (
    RECORD,
    Files,
    InitRecord,
    copy_of_text,
    digests,
    read_record,
    shipped_files,
    text_files,
    write_files,
)
from cagc.workbench.starter.rendering import english_config, project_files
from cagc.workbench.starter.word_order import OrderChoice, choose

_CONFIG, _NEW_CONFIG = "configs/my-corpus.yaml", "configs/my-corpus.new.yaml"


class WrittenProject(NamedTuple):
    """Holds the word order choices of a project, and what else to tell the user."""

    choices: dict[str, OrderChoice]
    notes: list[str]


def copy_shipped_files(folder: Path) -> None:
    """Copy the shipped configs, grammars and rules into a folder.

    Nothing is written if any of the files is already there with other contents.
    """
    copies = {folder / name: content for name, content in shipped_files().items()}
    edited = [
        Problem("this exists and differs, so nothing was written; choose a new folder", str(path))
        for path, content in copies.items()
        if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == content)
    ]
    if edited:
        raise CagcError(*edited)
    for path, content in copies.items():
        write_atomically(path, content)


def is_project(folder: Path) -> bool:
    """Say whether `init` has already begun a project for a text or a language in this folder."""
    return (folder / CHOICES).is_file() or (folder / RECORD).is_file()


def write_project(
    folder: Path, source: Path | None, order: str | None, reading: ReadOptions = DETECTED
) -> WrittenProject:
    """Write the project's files, with copies of a text and a tag map that lie outside it.

    With no `source`, the text of the last call is read again. If its tags need a map that nobody
    has written, a draft is saved and a `CagcError` says how to go on.
    """
    if folder.exists() and not folder.is_dir():
        raise CagcError(Problem("this is a file, not a folder", str(folder)))
    project = _Project(folder, source, reading)
    reading = project.record.reading
    is_english = reading.format in UNTAGGED and not (order or reading.upos or reading.map_tags)
    if project.earlier.is_english and not is_english:
        cause = "this is a project for English prose, so nothing was written; choose a new folder"
        raise CagcError(Problem(cause, str(folder)))
    if is_english and project.source and not (folder / CHOICES).exists():
        return project.write_english()
    return project.write_starter(order)


def _evidence(choices: dict[str, OrderChoice]) -> dict[str, str]:
    return {name: choice.evidence for name, choice in choices.items()}


class _Project:
    """Gathers the files, the record and the notes of one call of `init`, and then writes them."""

    def __init__(self, folder: Path, source: Path | None, reading: ReadOptions) -> None:
        self.folder, self.earlier = folder, read_record(folder)
        self.files: Files = {}
        self.notes: list[str] = []
        self.record: InitRecord = self.earlier
        self.source = source
        self.map: Path | None = None  # where the tag map can be read now
        if source:
            name, self.files = copy_of_text(folder, source)
            self._update(source=name)
            if self._are_copied(self.files):
                self.source = folder / name
            if self.files:
                self.notes.append(f"Your text is copied to {name}, and runs read that copy.")
        elif self.earlier.source:
            self.source = folder / self.earlier.source
        if source or reading != DETECTED:
            self._update(reading=reading)
            if reading.map_tags:
                self._take_map(packaged.on_disk_or_packaged(reading.map_tags))
        else:
            self._take_earlier_map()

    def write_english(self) -> WrittenProject:
        """Write the shipped files, with a config for the user's prose."""
        sentences, shipped = self._read(), shipped_files()
        self.files |= shipped | {_CONFIG: english_config(self._corpus(), sentences).encode()}
        # The folder may hold these files already, from `init` with no text.
        self._update(is_english=True, digests=digests(shipped) | self.record.digests)
        self._write()
        return WrittenProject({}, [*self.notes, "It is tagged and parsed as English."])

    def write_starter(self, order: str | None) -> WrittenProject:
        """Write rules, a grammar and a config for the language of the text."""
        path, earlier = self.folder / CHOICES, self.earlier
        given = edited_choices(path, earlier.guesses) | ({"order": order} if order else {})
        if self.source:
            sentences = self._with_universal_tags(self._read_preferring_upos(), order)
        else:
            sentences = []
            self._update(reading=self.record.reading.preferring_upos())
        for_order, for_words = link_text(sentences)
        choices = choose(for_order, given)
        texts = project_files(for_words, choices, self._corpus(), sentences)
        self.files |= {name: text.encode() for name, text in texts.items()}
        if path.is_file():
            # Older records have no evidence, but the same text gives it again.
            evidence = earlier.evidence or _evidence(choose(for_order, {}))
            self.files[CHOICES] = with_choices(path, choices, evidence)
            self._update(digests=self.record.digests | digests({CHOICES: path.read_bytes()}))
        self._update(
            guesses={name: choice.value for name, choice in choices.items() if not choice.is_given},
            evidence=_evidence(choices),
        )
        self._write()
        note = f"To overrule a choice, change it in {CHOICES} and run init on that folder again."
        if not self.source:
            note = "First name your text in that config, or run init again with --from FILE."
        return WrittenProject(choices, [*self.notes, note])

    def _update(self, **fields: Any) -> None:
        self.record = self.record.model_copy(update=fields)

    def _name_map(self, name: str | None) -> None:
        self._update(reading=replace(self.record.reading, map_tags=name))

    def _take_map(self, path: Path) -> None:
        """Use this tag map, and keep a copy of it in the project."""
        name, copies = tag_map.copy_of_map(self.folder, path)
        self.map = self.folder / name if self._are_copied(copies) else path
        self.files |= copies
        self._name_map(name)
        self.notes.append(f"Its tags are mapped by {name}.")
        if path == packaged.TO_UNIVERSAL:
            self.notes.append("For English, init with no --from copies much fuller rules.")

    def _take_earlier_map(self) -> None:
        """Use the tag map of the last call, if there was one and it still exists."""
        name = self.earlier.reading.map_tags
        self._name_map(name)
        if name and (self.folder / name).is_file():
            self.map = self.folder / name
        elif name and (packaged.ROOT / name).is_file():
            self._take_map(packaged.ROOT / name)
        else:
            self._name_map(None)

    def _read(self) -> list[Sentence]:
        """Read the user's text, with its own tags."""
        assert self.source
        reading = replace(self.record.reading, map_tags=None)
        sentences = list(filter(len, read_input(text_files(self.folder, self.source), reading)))
        if not sentences:
            raise CagcError(Problem("there is no text here to start from", str(self.source)))
        return sentences

    def _read_preferring_upos(self) -> list[Sentence]:
        """Read the text. Of CoNLL-U take the UPOS column, unless that is wholly empty."""
        given = self.record.reading
        self._update(reading=given.preferring_upos())
        try:
            return self._read()
        except CagcError:
            self._update(reading=given)
            sentences = self._read()
            if any(set(s.annotation.upos) != {EMPTY} for s in sentences if s.annotation):
                raise
            return sentences

    def _with_universal_tags(self, sentences: list[Sentence], order: str | None) -> list[Sentence]:
        """Map the text's tags if they need it: by the project's map, a shipped one or a draft."""
        if not self.map and tag_map.has_many_other_tags(sentences):
            self._take_earlier_map()
            if not self.map and tag_map.needs_map(sentences):
                self._take_map(
                    tag_map.shipped_map(sentences) or self._ask_for_map(sentences, order)
                )
            elif not self.map:
                self.map = self._write_draft(sentences)
                self.notes.append(
                    f"Some of its tags are not universal, so {tag_map.DRAFT} maps them to X for "
                    "now. Give each a better tag there, and run init on that folder again."
                )
        return tag_map.with_universal_tags(sentences, self.map)

    def _write_draft(self, sentences: list[Sentence]) -> Path:
        """Save a draft of a tag map with the text, and return the draft's path."""
        self.files[tag_map.DRAFT] = tag_map.draft_map(sentences).encode()
        self._name_map(tag_map.DRAFT)
        self._write()
        return self.folder / tag_map.DRAFT

    def _ask_for_map(self, sentences: list[Sentence], order: str | None) -> NoReturn:
        """Save a draft of a tag map, and stop with what the user must do next."""
        draft = self._write_draft(sentences)
        command = ["cagc", "init", str(self.folder), *(["--order", order] if order else [])]
        cause = (
            "init needs universal tags (NOUN, VERB, ADP and so on), and this text has others, so "
            "it has drafted a map, with each tag's commonest words. Next:\n"
            f"  write a universal tag on each line of {draft}\n"
            f"  {shlex.join(command)}"
        )
        raise CagcError(Problem(cause, str(self.source)))

    def _corpus(self) -> dict[str, Any]:
        """Return the config's `corpus` section, with paths relative to the config."""

        def placed(name: str | None) -> str | None:
            return name and Path("..", name).as_posix()  # an absolute path stays as it is

        source, reading = self.record.source, self.record.reading
        return asdict(reading) | {"path": placed(source), "map_tags": placed(reading.map_tags)}

    def _are_copied(self, copies: Files) -> bool:
        """Say whether an earlier call made these very copies, which may have been edited since."""
        are_there = all((self.folder / name).is_file() for name in copies)
        return are_there and digests(copies).items() <= self.earlier.digests.items()

    def _write(self) -> None:
        """Write the files. An edited config stays, and a changed one is written beside it."""
        path, old = self.folder / _CONFIG, self.record.digests.get(_CONFIG)
        if old and _CONFIG in self.files and path.is_file():
            new, present = (digest_bytes([x]) for x in (self.files[_CONFIG], path.read_bytes()))
            if len({old, new, present}) == 3:
                self.files[_NEW_CONFIG] = self.files[_CONFIG]
                self._update(digests=self.record.digests | {_CONFIG: new})
                self.notes.append(f"Your edited config is kept. Compare it with {_NEW_CONFIG}.")
        write_files(self.folder, self.files, self.record)
        # The config names this file from the start, so that no edit is needed later.
        if _CONFIG in self.files and not os.path.lexists(self.folder / DEFAULT_GOLD):
            write_atomically(self.folder / DEFAULT_GOLD, "")
