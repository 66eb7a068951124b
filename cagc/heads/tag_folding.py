"""This module maps tags to categories and folds words to base forms, as `heads.yaml` says."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Names, Tagset, fold, load_tagset, symbol
from cagc.support.errors import CagcError, Problem, did_you_mean
from cagc.support.packaged import on_disk_or_packaged
from cagc.support.yaml import Document, Schema, load_yaml

_SHORTEST_STEM = 2


class _FoldingStep(Schema):
    """Says how words with some tags are folded: all to one word, or by forms and endings."""

    tags: Names
    to: str = ""
    forms: dict[str, Names] = {}
    endings: dict[str, str] = {}


class _HeadFile(Schema):
    """Describes the layout of `heads.yaml`."""

    tags: str
    categories: dict[str, Names] = {}
    folding: list[_FoldingStep] = []


class _StoredFolding(Schema):
    tagset: Any
    folding: list[_FoldingStep]
    categories: list[str]


class _WordFolder:
    """Applies one folding step to words."""

    def __init__(self, step: _FoldingStep) -> None:
        self._to = step.to
        self._bases = {fold(form): fold(base) for base in step.forms for form in step.forms[base]}
        self._endings = sorted(step.endings.items(), key=lambda ending: -len(ending[0]))

    def fold(self, word: str) -> str:
        """Return the step's fixed word, or the word's listed base, or its stem."""
        if whole := self._to or self._bases.get(word):
            return whole
        for ending, replacement in self._endings:
            if word.endswith(ending):
                stem = word.removesuffix(ending) + replacement
                return stem if len(stem) >= _SHORTEST_STEM else word
        return word


class Folding:
    """Maps a sentence's tags to categories, and its words to the forms used as head words.

    `tagset` refines the tags all the way to `categories`.
    """

    def __init__(
        self, tagset: Tagset, categories: Sequence[str], steps: Sequence[_FoldingStep]
    ) -> None:
        self.tagset, self.categories, self._steps = tagset, tuple(categories), tuple(steps)
        self._folders: dict[str, list[_WordFolder]] = {}
        for step in steps:
            folder = _WordFolder(step)
            for tag in step.tags:
                self._folders.setdefault(symbol(tag), []).append(folder)

    def words(self, sentence: Sentence) -> list[str]:
        """Return the sentence's words, each folded by the steps for its tag."""
        folded = []
        for word, tag in zip(map(fold, sentence.words), self.tagset.plain(sentence), strict=True):
            for folder in self._folders.get(tag, ()):
                word = folder.fold(word)
            folded.append(word)
        return folded

    def to_data(self) -> dict[str, Any]:
        """Return the folding as JSON data, for a model file."""
        return {
            "tagset": self.tagset.to_data(),
            "categories": list(self.categories),
            "folding": [
                step.model_dump(mode="json", exclude_defaults=True) for step in self._steps
            ],
        }

    @classmethod
    def from_data(cls, data: Any) -> "Folding":
        """Rebuild a folding from what `to_data` returned."""
        try:
            stored = _StoredFolding.model_validate(data)
        except ValidationError:
            raise CagcError("the stored word folding is damaged") from None
        return cls(Tagset.from_data(stored.tagset), stored.categories, stored.folding)


def load_folding(path: str | Path) -> Folding:
    """Read a file such as `heads.yaml`, and report all of its problems at once."""
    path = on_disk_or_packaged(path)
    document = load_yaml(path)
    problems: list[Problem] = []
    file = document.validate(_HeadFile, problems)
    tag_file = path.parent / file.tags
    if not tag_file.is_file():
        raise CagcError(*problems, document.problem(("tags",), f"{tag_file} does not exist"))
    tagset = load_tagset(tag_file)
    problems += _problems(document, file, tagset)
    if problems:
        raise CagcError(*problems)
    listed = {symbol(tag) for tags in file.categories.values() for tag in tags}
    unlisted = (tag for tag in tagset.terminals if tag not in listed)
    categories = dict.fromkeys([*map(symbol, file.categories), *unlisted])
    collapse = [{"tag": list(tags), "to": name} for name, tags in file.categories.items()]
    collapsing = Tagset.from_data([*tagset.to_data(), {"refine": collapse}])
    return Folding(collapsing, list(categories), file.folding)


def _problems(document: Document, file: _HeadFile, tagset: Tagset) -> Iterator[Problem]:
    """Yield what is wrong with the file's categories and folding steps."""
    category_of: dict[str, str] = {}
    for name, tags in file.categories.items():
        place = ("categories", name)
        if not tags:
            yield document.problem(place, f"the category '{name}' has no tags", key=True)
        for tag in map(symbol, tags):
            if tag not in tagset.terminals:
                hint = did_you_mean(tag, tagset.terminals)
                yield document.problem(place, f"unknown tag '{tag}'{hint}")
            elif category_of.setdefault(tag, name) != name:
                yield document.problem(
                    place, f"'{tag}' is already in the category {category_of[tag]}"
                )
    for number, step in enumerate(file.folding):
        if bool(step.to) == bool(step.forms or step.endings):
            cause = "a step needs either 'to', or 'forms' and 'endings' (one or both)"
            yield document.problem(("folding", number), cause)
        for tag in map(symbol, step.tags):
            if tag not in tagset.tags:
                cause = f"'{tag}' is not an unrefined tag{did_you_mean(tag, tagset.tags)}"
                yield document.problem(("folding", number, "tags"), cause)
