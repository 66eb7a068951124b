"""Reads files of corrected trees, with the marks that `cagc review` left in their comments."""

import os
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import list_files, parse_lines, read_files
from cagc.corpus.readers.trees import UNREAD_MARKER
from cagc.corpus.sentence import Sentence
from cagc.support.errors import Problem, warn
from cagc.support.files import encoding_unless_utf8
from cagc.workbench.review import LABELS_MARK, OFFERED_MARK, TEST_MARK, tree_checksum

# A `#` with no tag: neither `(# #)`, nor the word in `(SYM #)`.
_INNER_COMMENT = re.compile(r"(?:^|\)|\s)(# [^()]++|#[^()]*+(?!\)))")


class CorrectedTree(NamedTuple):
    """Holds a tree as it was read, and what the comments of its file say about it."""

    tree: Sentence
    is_test: bool = False
    offered_as: str = ""  # the checksum of the tree that was offered, if the file gives it
    is_from_review: bool = False
    offered_labels: frozenset[str] = frozenset()  # all that review wrote, if the file lists them

    @property
    def is_unchanged(self) -> bool:
        """Say whether the tree is known to be just as it was offered."""
        return bool(self.offered_as) and self.offered_as == tree_checksum(self.tree)


def read_corrected(paths: Sequence[str | Path], reading: ReadOptions) -> list[CorrectedTree]:
    """Read files of trees, whole or partial. Each is in UTF-8, or else in `reading`'s encoding.

    A tree with a comment inside it is left out, with a warning.
    """
    found: list[CorrectedTree] = []

    def parse(stream: Iterator[str], name: str) -> Iterator[Sentence]:
        lines = list(stream)
        trees = list(parse_lines(lines, name, reading))
        found.extend(one for one in with_marks(trees, lines) if not _has_comment(one.tree, lines))
        return iter(trees)

    for path in list_files(paths):
        encoding = reading.encoding
        if os.path.isfile(path):  # a pipe cannot be read twice
            encoding = encoding_unless_utf8(path, encoding)
        list(read_files([path], encoding, parse))
    return found


def with_marks(trees: list[Sentence], lines: list[str]) -> Iterator[CorrectedTree]:
    """Pair each tree with what `cagc review` noted in the comments above it.

    A numbered heading starts afresh, so the marks of a deleted tree do not pass to the next.
    """
    comments = [(n, line.strip()) for n, line in enumerate(lines, 1) if line.lstrip()[:1] == "#"]
    numbers = [number for number, _ in comments]
    listed = (text.partition(LABELS_MARK)[2] for _, text in comments)
    labels = frozenset(" ".join(listed).split())
    marks = (UNREAD_MARKER, OFFERED_MARK, TEST_MARK)
    is_from_review = any(text.startswith(marks) for _, text in comments)
    previous = 0
    for tree in trees:
        is_test, offered_as = False, ""
        for _, text in comments[bisect_left(numbers, previous) : bisect_left(numbers, tree.line)]:
            if re.match(r"# \d+\. ", text):
                is_test, offered_as = False, ""
            elif text.startswith(TEST_MARK):
                is_test = True
            elif text.startswith(OFFERED_MARK):
                offered_as = text.removeprefix(OFFERED_MARK).strip()
        yield CorrectedTree(tree, is_test, offered_as, is_from_review, labels)
        previous = tree.line


def _has_comment(tree: Sentence, lines: list[str]) -> bool:
    """Say whether a comment was read as words of a tagged tree, and warn if so."""
    bare = (word for word, tag in zip(tree.words, tree.tags, strict=True) if not tag)
    if not (any(tree.tags) and any(word.startswith("#") for word in bare)):
        return False
    problem = Problem("", tree.path, tree.line)
    comment = "#"
    for number, line in enumerate(lines[tree.line - 1 :], tree.line):
        if found := _INNER_COMMENT.search(line.rstrip()):
            comment, problem = found[1].strip(), replace(problem, line=number)
            break
    cause = f"'{comment}' is read as words, so this tree is not used; put comments above a tree"
    warn(replace(problem, cause=cause))
    return True
