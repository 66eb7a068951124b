"""This module reads a user's files as a model's own corpus was read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from cagc.corpus.maps import with_mapped_tags
from cagc.corpus.readers.cells import split_columns
from cagc.corpus.readers.conllu import CONLLU_COLUMNS, UNIVERSAL_TAGS
from cagc.corpus.readers.detect.sample import first_lines
from cagc.corpus.readers.formats import UNTAGGED
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import list_files, parse_lines, read_files
from cagc.corpus.readers.tokens import is_penn_tag
from cagc.corpus.sentence import EMPTY, Sentence
from cagc.model.interface import TrainedModel
from cagc.support.defaults import language_defaults
from cagc.text.prose import ProseReader
from cagc.text.read_input import read_input, read_prose


def prose_reader(
    model: TrainedModel, upos: bool, with_doubts: bool = True, for_map: bool = False
) -> ProseReader:
    """Return a reader that splits and tags prose as the model's corpus was.

    `for_map` says that a tag map reads the result, and so needs just the tagger's first choices.
    """
    return ProseReader(
        model.tagger,
        None if for_map else model.tagset,
        upos=upos,
        with_doubts=with_doubts and not for_map,
        skips_long=not for_map,
        conventions=model.conventions,
        morphology=model.morphology,
    )


def read_for(
    model: TrainedModel, paths: Sequence[Path], reading: ReadOptions, with_doubts: bool = False
) -> Iterator[Sentence]:
    """Stream the sentences of a user's files, tagged or mapped into the model's tagset.

    A map in `reading` takes the place of the model's.
    """
    usual = reading.preferring_upos(model.upos)
    if reading.format in UNTAGGED:
        reader = prose_reader(model, usual.upos, with_doubts, for_map=bool(reading.map_tags))
        prose = read_prose(paths, reading, reader)
        if reading.map_tags or not _reads_words(model):
            return with_mapped_tags(prose, reading.map_tags)
        return map(_with_only_marks_tagged, prose)
    if reading.map_tags or not model.tag_map:
        return read_input(paths, usual)

    def parse(lines: Iterator[str], path: str) -> Iterator[Sentence]:
        head = first_lines(lines)
        upos = reading.upos or _is_upos_better(model, head)
        return parse_lines(chain(head, lines), path, replace(reading, upos=upos))

    return model.mapped(read_files(list_files(paths), reading.encoding, parse))


def _reads_words(model: TrainedModel) -> bool:
    """Say whether the model has no use for the packaged tagger's tags, except for punctuation."""
    if model.tagset or model.tagger or model.labeller:
        return False
    return not any(is_penn_tag(t) or t in UNIVERSAL_TAGS for t in model.grammar.terminals)


def _with_only_marks_tagged(sentence: Sentence) -> Sentence:
    """Drop the tags of words. Punctuation keeps its own, by which a parser sets it aside."""
    marks = language_defaults().punctuation
    return replace(sentence, tags=tuple(t if t in marks else "" for t in sentence.tags), doubts=())


def _is_upos_better(model: TrainedModel, head: Sequence[str]) -> bool:
    """Say whether to read UPOS: the corpus's column if the map knows it, or else the model's."""
    assert model.tag_map
    rows = [r for r in map(split_columns, head) if len(r) == CONLLU_COLUMNS and r[0].isdigit()]
    tags = [row[3 if model.maps_upos else 4] for row in rows]
    known = sum(tag != EMPTY and bool(model.tag_map.known(tag)) for tag in tags)
    return model.maps_upos if known > 0.9 * len(tags) else model.upos
