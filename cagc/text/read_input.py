"""Reading a user's input, whether it comes with tags or is prose that needs them."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from cagc.corpus.maps import with_mapped_tags
from cagc.corpus.readers.formats import UNTAGGED
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.corpus.readers.read import list_files, read_files, read_sentences
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Tagset
from cagc.text.prose import ProseReader


def read_input(
    paths: Sequence[str | Path], reading: ReadOptions = DETECTED, *, tagset: Tagset | None = None
) -> Iterator[Sentence]:
    """Stream tagged sentences from files of any format, with their tags mapped if that is asked.

    Prose is tagged as English, for the rules that have this `tagset`.
    """
    if reading.format in UNTAGGED:
        if reading.map_tags:  # the map takes the tagger's own first choices
            tagset = None
        sentences = read_prose(paths, reading, ProseReader(None, tagset, upos=reading.upos))
    else:
        sentences = read_sentences(paths, reading)
    yield from with_mapped_tags(sentences, reading.map_tags)


def read_prose(
    paths: Sequence[str | Path], reading: ReadOptions, prose: ProseReader
) -> Iterator[Sentence]:
    """Stream the sentences of files in one of the untagged formats."""
    parse = getattr(prose, str(reading.format))
    return read_files(list_files(paths), reading.encoding, parse, whole=True)
