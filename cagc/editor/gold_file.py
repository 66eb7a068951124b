"""Reads and writes the file of corrected trees, which other programs may edit at the same time."""

import os
import re
import warnings
from contextlib import suppress
from pathlib import Path

from cagc.corpus.readers.detect.sample import SAMPLE_LINES
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.trees import is_unread_marker, read_trees
from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import format_indented, format_tree
from cagc.pipeline.corrected.reading import CorrectedTree, read_corrected, with_marks
from cagc.support.errors import CagcError, CagcWarning, Problem
from cagc.support.files import detect_encoding, encoding_unless_utf8, temporary_beside
from cagc.workbench.review import LABELS_MARK, SentenceKey, sentence_key

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_TRIES = 3

# How many lines stand before those of a new tree, and its lines; None for any other change.
_Insertion = tuple[int, list[str]] | None


class EditConflict(CagcError):
    """Reports that a sentence's tree changed in the file. `saved` is the tree that is there now."""

    def __init__(self, problem: Problem, saved: str) -> None:
        super().__init__(problem)
        self.saved = saved


class GoldFile:
    """Holds the trees of one file, and saves a tree there without changing any other line.

    `encoding` is used if the file is not in UTF-8. With `lists_labels`, the labels that are saved
    are listed in comments, so that a run's `map_labels` leaves them alone.
    """

    def __init__(self, path: Path, encoding: str | None = None, lists_labels: bool = False) -> None:
        self.path, self._encoding, self._lists_labels = path, encoding, lists_labels
        self.trees: dict[SentenceKey, CorrectedTree] = {}  # the last tree of each sentence
        self._content = b""
        self._takes_more = False  # a tree that was added to this content read back as it should
        self.refresh()

    def refresh(self) -> None:
        """Read the file again if it has changed."""
        if (content := self._read_bytes()) != self._content:
            self._remember(content, self._read_trees(self.path) if content else [])
            self._takes_more = False

    def saved(self, key: SentenceKey) -> str:
        """Return a sentence's tree as one line, or "" if the file has none."""
        return format_tree(self.trees[key].tree) if key in self.trees else ""

    def is_penn(self) -> bool:
        """Say whether the file is plain text with Penn trees or none, so that more can be added."""
        with suppress(CagcError, UnicodeError), _no_warnings():
            text = self._content.decode(self._codec()).lstrip("\ufeff")
            trees = read_trees(_LINE.findall(text), str(self.path))
            return {tree.words for tree in trees} >= self.trees.keys()
        return False

    def save(self, tree: Sentence, comments: list[str], replaces: str) -> None:
        """Write a tree in one step, or raise an error and leave the file as it was.

        `replaces` is what `saved` gave when the user opened the sentence. `comments` go above the
        tree, unless it takes the place of an earlier one.
        """
        key = sentence_key(tree)
        for _ in range(_TRIES):
            self.refresh()
            if (saved := self.saved(key)) == format_tree(tree):
                return
            if saved and saved != replaces:
                cause = (
                    "this sentence's tree was changed in another tab or program; accept again to "
                    "replace that tree, or open it under 'Earlier trees'"
                )
                line = self.trees[key].tree.line
                raise EditConflict(Problem(cause, str(self.path), line), saved)
            try:
                if self._replace(*self._content_with(tree, comments), tree):
                    return
            except OSError as error:
                raise self._error(f"cannot be written: {error.strerror}") from None
            except UnicodeError:
                raise self._error("its encoding cannot hold this tree; save it as UTF-8") from None
        raise self._error("another program keeps changing it")

    def _content_with(self, tree: Sentence, comments: list[str]) -> tuple[bytes, _Insertion]:
        """Return the file's bytes with the tree put in, in the file's encoding and line ends."""
        codec = self._codec()
        text = self._content.decode(codec)
        mark = "\ufeff" if text.startswith("\ufeff") else ""
        lines = _LINE.findall(text.removeprefix(mark))
        newline = "\r\n" if "\r\n" in text else "\n"
        new = [*self._label_list(tree), format_tree(tree)]
        if not (place := self._lines_of(sentence_key(tree), lines)):
            end = next((n for n, line in enumerate(lines) if is_unread_marker(line)), len(lines))
            place, new = slice(end, end), [*comments, *new, ""]
            if end and not lines[end - 1].endswith(("\n", "\r")):
                lines[end - 1] += newline
        lines[place] = [line + newline for line in new]
        is_plain = place.start == place.stop and not self._label_list(tree)
        insertion = (place.start, new) if is_plain else None
        return (mark + "".join(lines)).encode(codec), insertion

    def _lines_of(self, key: SentenceKey, lines: list[str]) -> slice | None:
        """Return the lines of a sentence's tree, if they hold nothing that a rewrite would lose.

        A tree with traces or function tags is left as it is. The new one goes last, and so wins.
        """
        if key in self.trees:
            old = self.trees[key].tree
            for written in (format_tree(old), format_indented(old)):
                place = slice(old.line - 1, old.line + written.count("\n"))
                if "".join(lines[place]).split() == written.split():
                    return place
        return None

    def _label_list(self, tree: Sentence) -> list[str]:
        """Return a comment that lists the tree's labels which the file does not list yet."""
        first = next(iter(self.trees.values()), CorrectedTree(tree))
        is_never_mapped = first.is_from_review and not first.offered_labels
        new = sorted({bracket.label for bracket in tree.brackets} - first.offered_labels)
        is_needed = new and self._lists_labels and not is_never_mapped
        return [f"{LABELS_MARK} {' '.join(new)}"] if is_needed else []

    def _replace(self, content: bytes, insertion: _Insertion, tree: Sentence) -> bool:
        """Give the file new content, unless it has changed meanwhile. Say whether that was done.

        The content must first read back as the file's other trees and exactly this one.
        """
        real, line = Path(os.path.realpath(self.path)), format_tree(tree)
        if real.exists() and not os.access(real, os.W_OK):
            raise self._error("cannot be written: it is read-only")
        with temporary_beside(real, content) as draft:
            try:
                read = self._read_back(draft, insertion)
            except CagcError:
                read = []
            trees = {one.tree.words: one.tree for one in read}
            back = trees.pop(sentence_key(tree), None)
            is_same = back and back.brackets == tree.brackets and format_tree(back) == line
            if not is_same or trees.keys() != self.trees.keys() - {sentence_key(tree)}:
                raise self._error("this tree would not read back from the file as it is shown")
            if self._read_bytes() != self._content:
                return False
            os.replace(draft, real)
        self._remember(content, read)
        self._takes_more |= bool(insertion)
        return True

    def _read_back(self, draft: Path, insertion: _Insertion) -> list[CorrectedTree]:
        """Return the trees of the new content.

        Reading a long file for each tree would keep the user waiting. So once one added tree has
        read back, the next ones, which go to the same place, are read alone.
        """
        if not (self._takes_more and insertion and insertion[0] > SAMPLE_LINES):
            return self._read_trees(draft)
        lines = [""] * insertion[0] + insertion[1]
        with _no_warnings():
            added = with_marks(list(read_trees(lines, str(self.path))), lines)
            return [*self.trees.values(), *added]

    def _remember(self, content: bytes, read: list[CorrectedTree]) -> None:
        self._content = content
        self.trees = {one.tree.words: one for one in read}  # a tree file's words are their key

    def _read_bytes(self) -> bytes:
        try:
            return self.path.read_bytes()
        except FileNotFoundError:
            return b""
        except OSError as error:
            raise self._error(f"cannot be read: {error.strerror}") from None

    def _read_trees(self, path: Path) -> list[CorrectedTree]:
        with _no_warnings():
            return read_corrected([path], ReadOptions(encoding=self._encoding))

    def _codec(self) -> str:
        """Return the encoding in which the readers take the file."""
        if detected := detect_encoding(self._content):
            return detected
        with suppress(UnicodeDecodeError):
            self._content.decode()
            return "utf-8"
        return encoding_unless_utf8(self.path, self._encoding) or "cp1252"

    def _error(self, cause: str) -> CagcError:
        return CagcError(Problem(cause, str(self.path)))


def _no_warnings() -> "warnings.catch_warnings[None]":
    """Silence the readers, which would repeat at each save what a run says of the file."""
    return warnings.catch_warnings(action="ignore", category=CagcWarning)
