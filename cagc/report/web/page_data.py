"""The sentences and the rules as compact data, which the page's script lists and draws."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.pcfg import PCFG, Floats
from cagc.pipeline.store.metrics import Examples
from cagc.report.tables import figure_title
from cagc.scoring.evalb import without_function_tags
from cagc.scoring.scores import Scores
from cagc.scoring.tally import Tally
from cagc.workbench.rule_usage import sources_of

MOST_RULES = 200_000

# How a bracket is marked, as in sentences.js.
PLAIN, WRONG, CROSSING, MISSING = range(4)


@dataclass(frozen=True)
class SystemTrees:
    """The trees that gold, AUTO or the grammar gives the sentences.

    `scores` is None for the reference trees, which the others are scored against.
    """

    name: str
    sentences: Sequence[Sentence]
    scores: Scores | None = None


def sentence_data(systems: Sequence[SystemTrees]) -> dict[str, Any]:
    """Return the sentences' words, trees and scores. `systems` runs from reference to grammar.

    A tree is a flat list with a start, an end, a label's number and a mark for each bracket.
    """
    grammar, labels = systems[-1], dict[str, int]()

    def flat(system: SystemTrees, index: int) -> list[int] | None:
        tree, marks = system.sentences[index], {}
        if tree.is_unparsed:
            return None
        if system.scores:
            tally = system.scores.tallies[index]
            marks = _marks(tally.wrong, WRONG) | _marks(tally.crossing, CROSSING)
        elif grammar.scores and grammar.scores.tallies[index].parsed:
            marks = _marks(grammar.scores.tallies[index].missing, MISSING)
        numbers: list[int] = []
        for bracket in tree.brackets:
            label = labels.setdefault(bracket.label, len(labels))
            numbers += (
                bracket.start,
                bracket.end,
                label,
                marks.get(without_function_tags(bracket), PLAIN),
            )
        return numbers

    rows = [
        {
            "words": sentence.words,
            "tags": sentence.tags,
            "trees": [flat(system, index) for system in systems],
            "scores": [
                _figures(own.scores, own.scores.tallies[index]) if own.scores else None
                for own in systems
            ],
        }
        for index, sentence in enumerate(systems[0].sentences)
    ]
    f1 = figure_title("f1", grammar.scores.profile) if grammar.scores else ""
    names = [system.name for system in systems]
    return {"systems": names, "labels": list(labels), "rows": rows, "f1": f1}


def blame_data(examples: Examples | None) -> dict[str, Any]:
    """Return AUTO's rules with their mistakes, and the rule behind each of its brackets."""
    rules = [[r.name, r.place, r.made, r.cases] for r in examples.rules] if examples else []
    return {"rules": rules, "makers": examples.makers if examples else []}


def _figures(scores: Scores, tally: Tally) -> tuple[float, int] | None:
    """Return a sentence's F1 and number of crossings, or None if it was not scored."""
    return (round(tally.f1, 1), tally.crossings) if scores.is_scored(tally) else None


def _marks(brackets: Iterable[Bracket], mark: int) -> dict[Bracket, int]:
    return {without_function_tags(bracket): mark for bracket in brackets}


def rule_data(grammar: PCFG, counts: Floats | None) -> dict[str, Any]:
    """Return the grammar's rules as one list a field.

    Only the `MOST_RULES` most used are listed.
    """
    counts = np.zeros(len(grammar)) if counts is None else counts
    sources, source_ids = sources_of(grammar) if grammar.sources else ([], np.zeros(0, np.int32))
    written = []
    listed = np.zeros(len(grammar), bool)
    listed[np.lexsort((-grammar.probabilities, -counts))[:MOST_RULES]] = True
    if sources:
        totals = np.bincount(source_ids, counts, len(sources)).round(2).tolist()
        sizes = np.bincount(source_ids, minlength=len(sources)).tolist()
        written = [[*row, *rest] for row, *rest in zip(sources, totals, sizes, strict=True)]
        source_ids = source_ids[listed]
    kept = grammar.keeping(listed)
    return {
        "written": written,  # text, kind, line, count, expansions
        "symbols": grammar.symbols,
        "parents": kept.parents.tolist(),
        "lengths": np.diff(kept.offsets).tolist(),
        "children": kept.children.tolist(),
        "sources": source_ids.tolist(),
        "probabilities": [float(f"{share:.3g}") for share in kept.probabilities.tolist()],
        "counts": counts[listed].round(2).tolist(),
    }
