"""Reading tagged sentences and trees from files and folders."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from cagc.corpus.readers.brackets import read_brackets
from cagc.corpus.readers.columns import read_columns
from cagc.corpus.readers.conllu import read_conllu
from cagc.corpus.readers.detect import (
    checked_symbols,
    detect_format,
    opens_tree,
    shortened,
    take_sample,
)
from cagc.corpus.readers.dialects import (
    dialect_of,
    has_comment_blocks,
    read_dialect,
    without_comment_blocks,
)
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.corpus.readers.tagged import read_symbols, read_tagged
from cagc.corpus.readers.trees import read_trees
from cagc.corpus.readers.unsupported import refuse_foreign
from cagc.corpus.sentence import Sentence
from cagc.support.errors import CagcError, Problem, few_of_each, warn
from cagc.support.files import display_name, read_lines


def read_sentences(
    paths: Sequence[str | Path], reading: ReadOptions = DETECTED, *, verbatim: bool = False
) -> Iterator[Sentence]:
    """Stream the sentences of files, folders and `-`, detecting each file's format.

    `verbatim` keeps everything in a tree, as evalb does.
    """
    parse = partial(parse_lines, reading=reading, verbatim=verbatim)
    yield from read_files(list_files(paths), reading.encoding, parse)


def read_files(
    files: Iterable[str | Path],
    encoding: str | None,
    parse: Callable[[Iterator[str], str], Iterator[Sentence]],
) -> Iterator[Sentence]:
    """`parse` takes a file's lines and its name."""
    causes: Counter[str] = Counter()
    for path in files:
        name = display_name(path)
        with few_of_each(causes):  # what is guessed of a file is said at its start
            sentences = parse(read_lines(path, encoding), name)
            first = next(sentences, None)
        if first is None:
            warn(Problem("holds no sentences", name))
        else:
            yield first
            yield from sentences


def parse_lines(
    lines: Iterable[str], path: str, reading: ReadOptions = DETECTED, *, verbatim: bool = False
) -> Iterator[Sentence]:
    """The sentences in lines of any format but `text`. Messages call their source `path`."""
    rest = iter(lines)
    head = take_sample(rest)
    may_be_trees = reading.format in (None, "trees")
    if may_be_trees and has_comment_blocks(head):
        rest = without_comment_blocks(chain(head, rest), path)
        head = take_sample(rest)
    sample, lines = shortened(head), chain(head, rest)
    if reading.format != "symbols":
        refuse_foreign(sample, path)
    if reading.columns and (reading.format or not opens_tree(sample)):
        return read_columns(lines, path, sample, reading)
    if may_be_trees and (dialect := dialect_of(sample)):
        return read_dialect(dialect, lines, path, verbatim)
    match format := reading.format or detect_format(sample, path):
        case "trees":
            return read_trees(lines, path, verbatim)
        case "brackets":
            return read_brackets(lines, path, sample)
        case "tagged":
            return read_tagged(lines, path, sample)
        case "conll" | "table":
            return read_columns(lines, path, sample, replace(reading, format=format))
        case "conllu":
            return read_conllu(lines, path, reading.upos)
        case _:
            return read_symbols(lines if reading.format else checked_symbols(lines, path), path)


def list_files(paths: Sequence[str | Path]) -> list[str | Path]:
    """Each file that the paths name. All missing paths are reported before anything is read."""
    files: list[str | Path] = []
    problems = []
    for path in paths:
        if str(path) != "-" and os.path.isdir(path):
            found = _files_under(Path(path))
            files += found
            if not found:
                problems.append(Problem("this folder holds no files to read", str(path)))
        elif str(path) == "-" or os.path.exists(path):
            files.append(path)
        else:
            problems.append(Problem("no such file or folder", str(path)))
    if problems:
        raise CagcError(*problems)
    return files


def is_corpus_file(name: str) -> bool:
    """Whether to read a file found in a folder: hidden files, backups and READMEs are not."""
    return not (name.lower().startswith((".", "readme", "00readme")) or name.endswith("~"))


def _files_under(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise CagcError(Problem(f"cannot be read: {error.strerror}", str(error.filename)))

    files: list[Path] = []
    visited = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(parent)) in visited:  # a link has led back here
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        files += [Path(parent, name) for name in names if is_corpus_file(name)]
    return sorted(files)
