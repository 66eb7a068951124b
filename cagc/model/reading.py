"""This module reads a user's files as a model's own corpus was read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from cagc.corpus.maps import with_mapped_tags
from cagc.corpus.readers.cells import split_columns
from cagc.corpus.readers.conllu import CONLLU_COLUMNS
from cagc.corpus.readers.detect.sample import first_lines
from cagc.corpus.readers.formats import UNTAGGED
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import list_files, parse_lines, read_files
from cagc.corpus.sentence import EMPTY, Sentence
from cagc.model.interface import TrainedModel
from cagc.text.prose import ProseReader
from cagc.text.read_input import read_input, read_prose


def prose_reader(model: TrainedModel, upos: bool, with_doubts: bool = True) -> ProseReader:
    """Return a reader that splits and tags prose as the model's corpus was."""
    return ProseReader(
        model.tagger,
        model.tagset,
        upos=upos,
        with_doubts=with_doubts,
        conventions=model.conventions,
        morphology=model.morphology,
    )


def read_for(
    model: TrainedModel, paths: Sequence[Path], reading: ReadOptions, with_doubts: bool = False
) -> Iterator[Sentence]:
    """Stream sentences in the model's tags. A map in `reading` takes the place of the model's."""
    usual = reading.preferring_upos(model.upos)
    if reading.format in UNTAGGED:
        if reading.map_tags:  # the map takes the tagger's own first choices
            model, with_doubts = replace(model, tagset=None), False
        prose = read_prose(paths, reading, prose_reader(model, usual.upos, with_doubts))
        return with_mapped_tags(prose, reading.map_tags)
    if reading.map_tags or not model.tag_map:
        return read_input(paths, usual)

    def parse(lines: Iterator[str], path: str) -> Iterator[Sentence]:
        head = first_lines(lines)
        upos = reading.upos or _is_upos_better(model, head)
        return parse_lines(chain(head, lines), path, replace(reading, upos=upos))

    return model.mapped(read_files(list_files(paths), reading.encoding, parse))


def _is_upos_better(model: TrainedModel, head: Sequence[str]) -> bool:
    """Say whether to read UPOS: the corpus's column if the map knows it, or else the model's."""
    assert model.tag_map
    rows = [r for r in map(split_columns, head) if len(r) == CONLLU_COLUMNS and r[0].isdigit()]
    tags = [row[3 if model.maps_upos else 4] for row in rows]
    known = sum(tag != EMPTY and bool(model.tag_map.known(tag)) for tag in tags)
    return model.maps_upos if known > 0.9 * len(tags) else model.upos
