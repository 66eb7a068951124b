"""The table of formats, and the detection of a file's layout by means of it."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, Protocol

from cagc.corpus.readers.detect import columns, text, trees
from cagc.corpus.readers.detect.sample import Sample
from cagc.corpus.readers.detect.unsupported import refuse_unsupported
from cagc.corpus.sentence import Sentence


class FileLayout(Protocol):
    """A layout says all that must be known to read one file."""

    def read(self, lines: Iterable[str], path: str) -> Iterator[Sentence]:
        """Yield the sentences in the lines. Messages call their source `path`."""


class FileFormat(NamedTuple):
    """One row of the table says how to recognise a format, and how to describe a file in it."""

    recognises: Callable[[Sample], bool]
    describe: Callable[[Sample], FileLayout]
    has_columns: bool = False


# Detection takes the first format that recognises the file.
FILE_FORMATS = {
    "trees": FileFormat(trees.is_trees, trees.describe_trees),
    "conllu": FileFormat(columns.is_conllu, columns.describe_conllu, has_columns=True),
    "table": FileFormat(columns.is_table, columns.describe_table, has_columns=True),
    "conll": FileFormat(columns.is_conll, columns.describe_conll, has_columns=True),
    "brackets": FileFormat(text.is_brackets, text.describe_brackets),
    "tagged": FileFormat(text.is_tagged, text.describe_tagged),
    "symbols": FileFormat(text.is_symbols, text.describe_symbols),
}
# Prose is never detected. It needs a tagger, so `cagc.text` reads it.
UNTAGGED = ("text", "lines", "tokens")


def detect(sample: Sample) -> FileLayout:
    """Return the layout of the file that starts with `sample`, or raise if that is in doubt."""
    name = sample.format
    if name != "symbols":
        refuse_unsupported(sample)
    if sample.columns:  # they may be meant for other files, if this one holds trees
        name = "trees" if not name and trees.is_trees(sample) else "table"
    name = name or next((n for n, row in FILE_FORMATS.items() if row.recognises(sample)), None)
    if name is None:
        raise text.why_unrecognised(sample)
    return FILE_FORMATS[name].describe(sample)
