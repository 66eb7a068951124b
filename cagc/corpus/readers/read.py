"""Reading tagged sentences and trees from files and folders."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path

from cagc.corpus.readers.detect.sample import Sample, first_lines
from cagc.corpus.readers.detect.trees import has_comment_blocks
from cagc.corpus.readers.formats import detect
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.corpus.readers.tree_dialects import without_comment_blocks
from cagc.corpus.sentence import Sentence
from cagc.support.errors import CagcError, Problem, limit_repeated_warnings, warn
from cagc.support.files import check_size, display_name, read_lines
from cagc.support.files_read import record_file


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
    whole: bool = False,
) -> Iterator[Sentence]:
    """Stream the sentences that `parse` finds in each file, given its lines and its name.

    `whole` is that of `read_lines`.
    """
    causes: Counter[str] = Counter()
    for path in files:
        name = display_name(path)
        with limit_repeated_warnings(causes):  # what is guessed of a file is said at its start
            sentences = parse(read_lines(path, encoding, whole), name)
            first = next(sentences, None)
        if first is None:
            warn(Problem("holds no sentences", name))
        else:
            yield first
            yield from sentences


def parse_lines(
    lines: Iterable[str], path: str, reading: ReadOptions = DETECTED, *, verbatim: bool = False
) -> Iterator[Sentence]:
    """Detect the layout of some lines and read them by it. Messages call their source `path`."""
    rest = iter(lines)
    head = first_lines(rest)
    if reading.format in (None, "trees") and has_comment_blocks(head):  # they may fill the sample
        rest = without_comment_blocks(chain(head, rest), path)
        head = first_lines(rest)
    layout = detect(Sample(head, path, reading.format, reading.roles(), reading.upos, verbatim))
    return layout.read(chain(head, rest), path)


def list_files(paths: Sequence[str | Path]) -> list[str | Path]:
    """Return each file that the paths name. A missing or oversized one is refused at once."""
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
    for path in files:
        check_size(path)
    return files


def is_corpus_file(name: str) -> bool:
    """Tell whether to read a file found in a folder. Hidden files, backups and READMEs are not."""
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
        record_file(parent)  # a file may be added to it
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        files += [Path(parent, name) for name in names if is_corpus_file(name)]
    return sorted(files)
