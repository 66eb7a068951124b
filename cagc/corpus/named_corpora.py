"""The corpora that a config can name: NLTK's samples and the packaged demo."""

import io
import os
import sys
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterable
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import NamedTuple

from cagc.corpus.download import DownloadFailed, download
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.corpus.readers.tree_dialects import TreeLayout, read_with_lemmas
from cagc.corpus.readers.trees import read_trees
from cagc.corpus.sentence import Sentence
from cagc.support.errors import CagcError, CagcWarning, Problem, did_you_mean, warn
from cagc.support.files import decode_lines, read_lines
from cagc.support.files_read import record_file


class _NltkCorpus(NamedTuple):
    """This says which files make up one of NLTK's corpora, how to read them, and on what terms."""

    patterns: tuple[str, ...]
    files: int
    read: Callable[[list[str], str], Iterable[Sentence]]
    terms: str
    encoding: str | None = None


def _read_cess(lines: list[str], path: str) -> list[Sentence]:
    with warnings.catch_warnings(action="ignore", category=CagcWarning):  # of three known slips
        return list(TreeLayout(read_with_lemmas).read(lines, path))


_CORPORA = {
    "treebank": _NltkCorpus(
        ("combined/*.mrg",),
        199,
        read_trees,
        "a sample of the Penn Treebank, (C) LDC 1995, for non-commercial use only",
    ),
    "conll2000": _NltkCorpus(
        ("train.txt", "test.txt"),
        2,
        partial(parse_lines, reading=ReadOptions("conll")),
        "the data of the CoNLL-2000 shared task (Tjong Kim Sang and Buchholz), derived from the "
        "Penn Treebank, (C) LDC",
    ),
    "cess_esp": _NltkCorpus(
        ("*.tbf",),
        609,
        _read_cess,
        "the Spanish treebank of the CESS-ECE project (Martí, Taulé, Màrquez and Bertran 2007), "
        "for research",
        "latin-1",
    ),
}
_DAMAGE = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)


class CorpusUnavailable(CagcError):
    """A named corpus is not installed and could not be downloaded."""


def load_demo() -> list[Sentence]:
    """Return the trees of the packaged demo corpus."""
    path = Path(__file__).with_name("demo.mrg")
    return list(read_trees(read_lines(path), path.name))


def load_nltk_corpus(name: str, announce: Callable[[str], None] = warn) -> list[Sentence]:
    """Return a corpus from NLTK's data path. Before any download, `announce` is told its terms."""
    if name not in _CORPORA:
        hint = did_you_mean(name, _CORPORA) or f"; it knows {', '.join(_CORPORA)}"
        raise CagcError(f"cagc does not know the NLTK corpus '{name}'{hint}")
    if sentences := load_if_installed(name):
        return sentences
    if os.environ.get("CAGC_OFFLINE", "0") not in ("", "0"):
        reason = "CAGC_OFFLINE forbids downloading it"
    else:
        announce(f"Downloading NLTK's '{name}': {_CORPORA[name].terms}.")
        try:
            if sentences := _load_from(download(name), name):
                return sentences
            reason = "its download held no sentences"
        except DownloadFailed as failure:
            reason = str(failure)
    raise CorpusUnavailable(
        f"NLTK's corpus '{name}' is not installed, and {reason}. "
        f"Get it with `python -m nltk.downloader {name}`, or set NLTK_DATA to where it is."
    )


def load_if_installed(name: str) -> list[Sentence]:
    """Return a corpus from NLTK's data path, or no sentences. This never downloads."""
    for folder in _likeliest_folders():
        if sentences := _load_from(folder, name):
            return sentences
    import nltk.data

    for folder in nltk.data.path:
        if sentences := _load_from(Path(str(folder)), name):
            return sentences
    return []


def _likeliest_folders() -> list[Path]:
    """Return the start of NLTK's data path, to save importing NLTK where the corpus is there."""
    if "nltk.data" in sys.modules:  # the program may have changed the path
        return []
    named = [folder for folder in os.environ.get("NLTK_DATA", "").split(os.pathsep) if folder]
    return [Path(os.path.expanduser(folder)) for folder in [*named, "~/nltk_data"]]


def _load_from(data_folder: Path, name: str) -> list[Sentence]:
    """Return a corpus from one data folder, zipped or not, or no sentences if it is not there."""
    corpus = _CORPORA[name]
    folder = data_folder / "corpora" / name
    archive, members = folder.with_suffix(".zip"), [f"{name}/{own}" for own in corpus.patterns]
    paths = [path for pattern in corpus.patterns for path in sorted(folder.glob(pattern))]
    if os.path.isfile(archive) and (not paths or _is_partly_unzipped(archive, members)):
        files = _unzipped(archive, members, corpus.encoding)
    else:
        files = {str(path): list(read_lines(path, corpus.encoding)) for path in paths}
    sentences: list[Sentence] = []
    for path, lines in files.items():
        sentences += corpus.read(lines, path)
    if 0 < len(files) < corpus.files:
        cause = (
            f"holds only {len(files)} of the corpus's {corpus.files} files; "
            "delete it, so that it can be downloaded again"
        )
        warn(Problem(cause, str(folder if paths else archive)))
    return sentences


def _is_partly_unzipped(path: Path, patterns: list[str]) -> bool:
    """Tell whether the folder beside a zip lacks a file, or has one that is cut short."""
    try:
        with zipfile.ZipFile(path) as archive:
            for member in archive.infolist():
                if any(fnmatchcase(member.filename, pattern) for pattern in patterns):
                    copy = path.parent / member.filename
                    if not copy.is_file():
                        return True
                    is_shorter = copy.stat().st_size < member.file_size
                    if is_shorter and archive.read(member).startswith(copy.read_bytes()):
                        return True
    except _DAMAGE:
        pass
    return False


def _unzipped(path: Path, patterns: list[str], encoding: str | None) -> dict[str, list[str]]:
    """Return the lines of each file in a zip that matches a pattern, by the file's name."""
    record_file(path)
    files = {}
    try:
        with zipfile.ZipFile(path) as archive:
            members = sorted(archive.namelist())
            for member in (m for pattern in patterns for m in members if fnmatchcase(m, pattern)):
                with archive.open(member) as stream:
                    assert isinstance(stream, io.BufferedIOBase)
                    files[f"{path}/{member}"] = list(
                        decode_lines(stream, f"{path}/{member}", encoding)
                    )
    except _DAMAGE as error:
        cause = f"cannot be read ({error}); delete it, so that it can be downloaded again"
        raise CorpusUnavailable(Problem(cause, str(path))) from None
    return files
