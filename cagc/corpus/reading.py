"""Reading sentences from files in any format."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from cagc.corpus.sentence import Sentence
from cagc.corpus.trees import read_trees
from cagc.files import display_name, read_lines


def read_sentences(
    paths: Sequence[str | Path],
    format: str | None = None,
    encoding: str | None = None,
    *,
    upos: bool = False,
    verbatim: bool = False,
    tagger: object = None,
) -> Iterator[Sentence]:
    for path in paths:
        yield from read_trees(read_lines(path, encoding), display_name(path), verbatim)
