"""The corpora that a config can name."""

import os
import zipfile
from pathlib import Path

from cagc.corpus.sentence import Sentence
from cagc.corpus.trees import read_trees
from cagc.errors import CagcError


class CorpusUnavailable(CagcError):
    """A named corpus is not installed and could not be downloaded."""


def load_demo() -> list[Sentence]:
    text = Path(__file__).with_name("demo.mrg").read_text("utf-8")
    return list(read_trees(text.splitlines(), "demo.mrg"))


def load_nltk_corpus(name: str) -> list[Sentence]:
    path = Path(os.environ.get("NLTK_DATA", ""), "corpora", name + ".zip")
    if not path.is_file():
        raise CorpusUnavailable(f"{name} is not installed")
    with zipfile.ZipFile(path) as archive:
        return [
            sentence
            for member in sorted(archive.namelist())
            if member.endswith(".mrg")
            for sentence in read_trees(archive.read(member).decode().splitlines(), member)
        ]
