"""Keeps the test sentences that `cagc review` marked out of a stream of training text."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import list_files
from cagc.corpus.sentence import Sentence
from cagc.pipeline.corrected.reading import read_corrected
from cagc.support.errors import counted
from cagc.support.files import read_lines
from cagc.workbench.review import TEST_MARK, sentence_key


def without_test_sentences(
    sentences: Iterable[Sentence],
    paths: Sequence[Path],
    reading: ReadOptions,
    announce: Callable[[str], None],
) -> Iterator[Sentence]:
    """Yield the sentences not marked as test sentences, and announce how many were left out.

    The files are read once more for their marks, so those in a pipe are not seen.
    """
    files = (path for path in list_files(paths) if os.path.isfile(path))
    marked = [
        f for f in files if any(TEST_MARK in line for line in read_lines(f, reading.encoding))
    ]
    tested = {sentence_key(one.tree) for one in read_corrected(marked, reading) if one.is_test}
    count = 0
    for sentence in sentences:
        if tested and sentence_key(sentence) in tested:
            count += 1
        else:
            yield sentence
    if count:
        announce(skipped_line(count))


def skipped_line(count: int) -> str:
    """Return the line that says how many trees of test sentences were left out."""
    return f"Skipped {counted(count, 'tree')} of test sentences, which only a run's scores may use."
