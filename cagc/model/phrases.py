"""This module lists the phrases that a model finds, each as it was written and with its place."""

import re
from collections.abc import Container, Iterable, Iterator
from typing import Any

from cagc.corpus.sentence import NO_SPACE, Bracket, Sentence
from cagc.model.interface import TrainedModel
from cagc.support.errors import CagcError, did_you_mean
from cagc.support.files import display_name


def phrase_labels(given: str, model: TrainedModel, trees: str, name: str) -> frozenset[str]:
    """Return the labels in the setting called `name`. A comma in square brackets is part of one."""
    wanted = re.findall(r"(?:[^\s,\[]|\[[^\]]*\]?)+", given)
    if not wanted:
        raise CagcError(f"{name} needs a label, such as NP")
    if model.labeller and trees == "treebank":  # it gives the labels of its treebank
        return frozenset(wanted)
    known = set(model.labels.values() if trees == "treebank" else ())
    known = known or {symbol.partition("[")[0] for symbol in model.grammar.nonterminals}
    if model.vote and trees == "treebank":
        known.update(model.vote.labels)
    known.add(getattr(model, "fragment", ""))
    for label in wanted:
        if label not in known and label not in model.grammar.nonterminals:
            hint = did_you_mean(label, known) or f"; it has {', '.join(sorted(known - {''})[:30])}"
            raise CagcError(f"{name}: the model has no phrase '{label}'{hint}")
    return frozenset(wanted)


def with_labels(tree: Sentence, labels: Container[str]) -> list[Bracket]:
    """Return the phrases with one of the labels, with or without its features, outer ones first."""
    found = (b for b in tree.brackets if b.label in labels or b.label.partition("[")[0] in labels)
    return list(dict.fromkeys(found))


def numbered(sentences: Iterable[Sentence]) -> Iterator[tuple[Sentence, dict[str, Any]]]:
    """Yield each sentence with its place: its `file`, and which `sentence` of that file it is."""
    last, number = None, 0
    for sentence in sentences:
        goes_on = last is not None and last.path == sentence.path and last.line <= sentence.line
        last, number = sentence, number + 1 if goes_on else 0
        file = "-" if sentence.path == display_name("-") else sentence.path or None
        yield sentence, {"file": file, "sentence": number}


def phrase_record(phrase: Bracket, sentence: Sentence, place: dict[str, Any]) -> dict[str, Any]:
    """Describe a phrase of a sentence as it was read. Only prose gives a `start` and an `end`."""
    start = end = None
    if source := sentence.source:
        start, end = source.offsets[phrase.start][0], source.offsets[phrase.end - 1][1]
        text = source.text[start - source.start : end - source.start]
    else:
        misc = sentence.annotation.misc if sentence.annotation else ("",) * len(sentence)
        text = "".join(
            sentence.words[at] + ("" if NO_SPACE in misc[at].split("|") else " ")
            for at in range(phrase.start, phrase.end)
        ).rstrip(" ")
    return {"label": phrase.label, "text": text, **place, "start": start, "end": end}
