"""What changed between two runs: their scores, their rules and their test trees."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.pcfg import PCFG, Floats, Source
from cagc.scoring.bootstrap import ScoreChange, most_changed
from cagc.scoring.scores import Scores
from cagc.scoring.tally import Tally
from cagc.workbench.rule_usage import UNUSED_BELOW, sources_of

# A rule's expected count must move this far to be worth a line.
_LEAST_SHIFT = 1.0


class RuleChange(NamedTuple):
    """Expected uses in training; None where that run's grammar has no such rule."""

    source: Source
    before: float | None
    after: float | None

    @property
    def shift(self) -> float:
        return (self.after or 0) - (self.before or 0)

    @property
    def is_edit(self) -> bool:
        """Whether the rule was written into the grammar's file, or struck out of it."""
        return self.source.line > 0 and None in (self.before, self.after)


@dataclass(frozen=True)
class RuleChanges:
    """In each list the edits come first, and then the largest shifts."""

    gained: list[RuleChange]
    lost: list[RuleChange]
    shifted: list[RuleChange]  # in use in both runs


class BracketChange(NamedTuple):
    bracket: Bracket
    is_added: bool
    is_right: bool


class SentenceChange(NamedTuple):
    number: int  # among the second run's test sentences, from 1
    words: tuple[str, ...]
    before: Tally
    after: Tally

    def brackets(self) -> list[BracketChange]:
        """The scored brackets that only one of the two trees has, from left to right."""
        old, new = self.before, self.after
        changes = [
            *(BracketChange(b, True, True) for b in new.found if b not in old.found),
            *(BracketChange(b, False, True) for b in old.found if b not in new.found),
            *(BracketChange(b, True, False) for b in new.wrong if b not in old.wrong),
            *(BracketChange(b, False, False) for b in old.wrong if b not in new.wrong),
        ]
        return sorted(changes, key=lambda change: (change.bracket.start, -change.bracket.end))


@dataclass(frozen=True)
class Comparison:
    names: tuple[str, str]
    corpus: str
    sentences: int
    changed_trees: int
    against: str  # "treebank", "AUTO", or "" where there is neither
    scores: dict[str, dict[str, ScoreChange]]  # by profile; the first ranks the sentences
    auto: dict[str, ScoreChange]  # AUTO's own scores, where its trees changed
    totals: dict[str, tuple[float | None, float | None]]  # figures kept for whole runs only
    rules: RuleChanges
    listed: str  # which sentences the next two are drawn from
    better: list[SentenceChange]
    worse: list[SentenceChange]


def shared_sentences(
    before: Sequence[Sentence], after: Sequence[Sentence]
) -> list[tuple[int, int]]:
    """The indices of the sentences with the same words in both. Repeats pair up in order."""
    places: defaultdict[tuple[str, ...], deque[int]] = defaultdict(deque)
    for index, sentence in enumerate(before):
        places[sentence.words].append(index)
    return [(places[s.words].popleft(), index) for index, s in enumerate(after) if places[s.words]]


def sentence_changes(
    before: Scores, after: Scores, sentences: Sequence[Sentence], numbers: Sequence[int]
) -> tuple[list[SentenceChange], list[SentenceChange]]:
    """All that got better and all that got worse, the largest change in F1 first."""
    better, worse = (
        [
            SentenceChange(numbers[i], sentences[i].words, before.tallies[i], after.tallies[i])
            for i in indices
        ]
        for indices in most_changed(before, after, len(sentences))
    )
    return better, worse


def rule_changes(before: tuple[PCFG, Floats], after: tuple[PCFG, Floats]) -> RuleChanges:
    """By source rule, of two grammars with their expected counts."""
    old, new = _uses(*before), _uses(*after)
    changes = [
        RuleChange(source, *(side[key][1] if key in side else None for side in (old, new)))
        for key, (source, _) in (old | new).items()
    ]
    changes.sort(key=lambda change: (not change.is_edit, -abs(change.shift)))
    groups = RuleChanges([], [], [])
    for change in changes:
        was_used, is_used = ((count or 0) >= UNUSED_BELOW for count in change[1:])
        if change.is_edit:
            (groups.gained if change.before is None else groups.lost).append(change)
        elif was_used != is_used:
            (groups.gained if is_used else groups.lost).append(change)
        elif abs(change.shift) >= _LEAST_SHIFT:
            groups.shifted.append(change)
    return groups


def _uses(grammar: PCFG, counts: Floats) -> dict[tuple[str, str], tuple[Source, float]]:
    """A rule stays the same rule when it moves to another line, or is spaced differently."""
    sources, source_ids = sources_of(grammar)
    totals = np.bincount(source_ids, counts, len(sources)).tolist()
    uses: dict[tuple[str, str], tuple[Source, float]] = {}
    for source, count in zip(sources, totals, strict=True):
        key = source.kind, " ".join(source.text.replace(",", ", ").split())
        first, earlier = uses.get(key, (source, 0.0))
        uses[key] = first, earlier + count
    return uses
