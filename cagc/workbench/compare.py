"""Finds what changed between two runs: the rules' expected uses, and the sentences' trees."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.pcfg import PCFG, Floats, Source
from cagc.scoring.bootstrap import ScoreChange
from cagc.scoring.tally import Tally
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.rule_usage import UNUSED_BELOW, sources_of

# A rule's expected count must move this far to be worth a line.
_LEAST_SHIFT = 1.0


class RuleChange(NamedTuple):
    """A rule's expected uses in training in two runs; None where a grammar lacks the rule."""

    source: Source
    before: float | None
    after: float | None

    @property
    def shift(self) -> float:
        """The rise in the rule's expected uses."""
        return (self.after or 0) - (self.before or 0)

    @property
    def is_edit(self) -> bool:
        """Whether the rule was written into the grammar's file, or struck out of it."""
        return self.source.line > 0 and None in (self.before, self.after)


@dataclass(frozen=True)
class RuleChanges:
    """The rules gained, lost and shifted. Each list has edits first, then the largest shifts."""

    gained: list[RuleChange]
    lost: list[RuleChange]
    shifted: list[RuleChange]  # in use in both runs


class BracketChange(NamedTuple):
    """A bracket that a tree gained or lost, and whether the gold tree has it."""

    bracket: Bracket
    is_added: bool
    is_right: bool


class SentenceChange(NamedTuple):
    """A sentence, and how its old and its new tree scored."""

    number: int  # among the second run's sentences, from 1
    words: tuple[str, ...]
    before: Tally
    after: Tally
    profile: str

    @property
    def gain(self) -> float:
        """The rise in the sentence's F1."""
        return self.after.f1 - self.before.f1

    def brackets(self) -> list[BracketChange]:
        """Return the scored brackets that only one of the two trees has, from left to right."""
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
    """All that differs between two runs, as `cagc compare` reports it."""

    names: tuple[str, str]
    corpus: str
    sentences: int
    changed_trees: int
    against: str  # "corrected", "treebank", "AUTO", or "" where there is none
    scored: int  # how many of the sentences
    scores: dict[str, dict[str, ScoreChange]]  # by profile; the first ranks the sentences
    auto: dict[str, dict[str, ScoreChange]]  # AUTO's own scores, where its trees changed
    totals: dict[str, tuple[float | None, float | None]]  # figures kept for whole runs only
    rules: RuleChanges
    listed: str  # which sentences the next two are drawn from
    better: list[SentenceChange]
    worse: list[SentenceChange]


def shared_sentences(
    before: Sequence[Sentence], after: Sequence[Sentence]
) -> list[tuple[int, int]]:
    """Return the pairs of indices of sentences with the same words. Repeats pair up in order."""
    places: defaultdict[tuple[str, ...], deque[int]] = defaultdict(deque)
    for index, sentence in enumerate(before):
        places[sentence.words].append(index)
    return [(places[s.words].popleft(), index) for index, s in enumerate(after) if places[s.words]]


def changed_trees(before: Sequence[Sentence], after: Sequence[Sentence]) -> list[int]:
    """Return the indices at which the trees differ. There are none if either side has no trees."""
    pairs = enumerate(zip(before, after, strict=False))
    return [index for index, (old, new) in pairs if old.brackets != new.brackets]


def sentence_changes(
    gold: Mapping[int, Sentence],
    before: Sequence[Sentence],
    after: Sequence[Sentence],
    scorer: PartialScorer,
) -> Iterator[SentenceChange]:
    """Score the old and the new tree of each shared sentence whose tree changed.

    `gold` has the right trees by their index in `after`. A sentence without one is passed over.
    """
    for i, j in shared_sentences(before, after):
        if j in gold and before[i].brackets != after[j].brackets:
            old, new = (replace(tree, tags=gold[j].tags) for tree in (before[i], after[j]))
            tallies = scorer.tally(gold[j], old), scorer.tally(gold[j], new)
            yield SentenceChange(j + 1, gold[j].words, *tallies, scorer.profile_for(gold[j]))


def better_and_worse(
    changes: Iterable[SentenceChange],
) -> tuple[list[SentenceChange], list[SentenceChange]]:
    """Return the sentences whose F1 rose and those whose F1 fell, the largest change first."""
    ranked = sorted(changes, key=lambda change: -abs(change.gain))
    return [one for one in ranked if one.gain > 0], [one for one in ranked if one.gain < 0]


def rule_changes(before: tuple[PCFG, Floats], after: tuple[PCFG, Floats]) -> RuleChanges:
    """Compare two grammars, each with its expected counts, by the rules as they were written."""
    old, new = _uses_by_rule(*before), _uses_by_rule(*after)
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


def _uses_by_rule(grammar: PCFG, counts: Floats) -> dict[tuple[str, str], tuple[Source, float]]:
    """Sum the counts of each written rule's expansions, keyed by the rule's kind and text.

    A rule then stays the same rule when it moves to another line, or is spaced differently.
    """
    sources, source_ids = sources_of(grammar)
    totals = np.bincount(source_ids, counts, len(sources)).tolist()
    uses: dict[tuple[str, str], tuple[Source, float]] = {}
    for source, count in zip(sources, totals, strict=True):
        key = source.kind, " ".join(source.text.replace(",", ", ").split())
        first, earlier = uses.get(key, (source, 0.0))
        uses[key] = first, earlier + count
    return uses
