"""The sentences and the rules as compact data, which the page's script lists and draws."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.pcfg import PCFG, Floats
from cagc.pipeline.store.metrics import Examples
from cagc.scoring.evalb import as_scored
from cagc.scoring.scores import Scores
from cagc.scoring.tally import Tally
from cagc.workbench.rule_usage import sources_of

MOST_RULES = 200_000

# How a bracket is marked, as in trees.js.
PLAIN, WRONG, CROSSING, MISSING = range(4)


@dataclass(frozen=True)
class Trees:
    """One system's trees of the sentences. Those that others are scored against have none."""

    name: str
    sentences: Sequence[Sentence]
    scores: Scores | None = None


def sentence_data(systems: Sequence[Trees]) -> dict[str, Any]:
    """`systems` has the reference first and the grammar last.

    A tree is a flat list with a start, an end, a label's number and a mark for each bracket.
    """
    grammar, labels = systems[-1], dict[str, int]()

    def flat(system: Trees, index: int) -> list[int] | None:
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
            numbers += bracket.start, bracket.end, label, marks.get(as_scored(bracket), PLAIN)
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
    return {"systems": [system.name for system in systems], "labels": list(labels), "rows": rows}


def blame_data(examples: Examples | None) -> dict[str, Any]:
    """AUTO's rules with their mistakes, and by sentence the rule behind each of its brackets."""
    rules = [[r.name, r.place, r.made, r.cases] for r in examples.rules] if examples else []
    return {"rules": rules, "makers": examples.makers if examples else []}


def _figures(scores: Scores, tally: Tally) -> tuple[float, int] | None:
    return (round(tally.f1, 1), tally.crossings) if scores.is_scored(tally) else None


def _marks(brackets: Iterable[Bracket], mark: int) -> dict[Bracket, int]:
    return {as_scored(bracket): mark for bracket in brackets}


def rule_data(grammar: PCFG, counts: Floats | None) -> dict[str, Any]:
    """One list per field. Past `MOST_RULES`, only the most used rules are listed."""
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
