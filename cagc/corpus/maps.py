"""Mapping a corpus's tags to another tagset, and its phrase labels to other labels."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial

from cagc.corpus.readers.trees import TRACE
from cagc.corpus.sentence import EMPTY, Annotation, Bracket, Sentence
from cagc.corpus.tagset import Tagset, load_tagset, symbol
from cagc.corpus.wildcards import look_up
from cagc.support.errors import CagcError
from cagc.support.packaged import on_disk_or_packaged
from cagc.support.yaml import load_yaml


def with_mapped_tags(sentences: Iterable[Sentence], path: str | None) -> Iterator[Sentence]:
    """Map each sentence's tags by the tag file at `path`, if there is one.

    What an old tag says beyond the new one is kept as FEATS, where the map tells how.
    """
    return map(_mapper(load_tagset(path)), sentences) if path else iter(sentences)


def with_unmapped_tags_mapped(sentences: Iterable[Sentence], mapping: Tagset) -> Iterator[Sentence]:
    """Apply a tag map to the sentences that still have its source tags, and leave the others.

    A sentence is in the old tags if the map changes a tag of it that the map never gives.
    """
    files, mapped = mapping.to_data(), _mapper(mapping)
    given = {symbol(tag) for file in files for tag in file.get("aliases", {}).values()}
    given |= {symbol(rule["to"]) for file in files for rule in file.get("refine", ())}
    for sentence in sentences:
        old = {tag for tag in sentence.tags if tag and tag not in given and mapping.known(tag)}
        new = mapped(sentence) if old else sentence
        pairs = zip(sentence.tags, new.tags, strict=True)
        yield new if any(tag in old and tag != other for tag, other in pairs) else sentence


def _mapper(mapping: Tagset) -> Callable[[Sentence], Sentence]:
    """Return a function that maps a sentence's tags, and adds the FEATS that they imply."""
    features = cache(mapping.features_of)

    def mapped(sentence: Sentence) -> Sentence:
        if mapping.features:
            given = sentence.annotation or Annotation.of_tags(sentence.tags)
            pairs = zip(given.feats, sentence.tags, strict=True)
            feats = tuple(features(tag) if own == EMPTY else own for own, tag in pairs)
            sentence = replace(sentence, annotation=given._replace(feats=feats))
        return replace(sentence, tags=mapping.refine(sentence))

    return mapped


def with_mapped_labels(
    sentences: Iterable[Sentence], labels: str | Mapping[str, str] | None
) -> Iterator[Sentence]:
    """Rename each sentence's phrases by `labels`, which is a table or the path of one.

    A phrase that becomes `-NONE-` loses its bracket.
    """
    if not labels:
        return iter(sentences)
    renamed = cache(partial(look_up, _label_file(labels) if isinstance(labels, str) else labels))

    def brackets(sentence: Sentence) -> Iterator[Bracket]:
        for start, end, label in sentence.brackets:
            if (new := renamed(label)) not in ("", TRACE):
                yield Bracket(start, end, new or label)

    return (replace(sentence, brackets=tuple(brackets(sentence))) for sentence in sentences)


def _label_file(path: str) -> dict[str, str]:
    """Load a table of labels from a YAML file."""
    document = load_yaml(on_disk_or_packaged(path))
    entries = document.root.value
    cause = "a map of labels is a list of lines such as 'sn*: NP'"
    if not isinstance(entries, dict):
        raise CagcError(document.problem((), cause))
    faulty = [
        k for k, node in entries.items() if not isinstance(node.value, str) or " " in node.value
    ]
    if problems := [*document.problems, *(document.problem((key,), cause) for key in faulty)]:
        raise CagcError(*problems)
    return {label: str(node.value) for label, node in entries.items()}
