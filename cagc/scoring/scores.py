"""A corpus's scores, pooled from the tallies of its sentences."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

from cagc.scoring.tally import Status, Tally

ProfileName = Literal["geig", "evalb", "unlabelled", "compatible", "subtrees"]
Scope = Literal["all", "parsed"]

SPAN_FIGURES = ("recall", "precision", "f1", "crossings")
# The figures that each profile reports.
FIGURES = {
    "geig": SPAN_FIGURES,
    "evalb": (
        *SPAN_FIGURES,
        "complete_match",
        "no_crossing",
        "two_or_less_crossing",
        "tagging_accuracy",
    ),
    "unlabelled": ("sentence_f1", *SPAN_FIGURES),
    "compatible": ("bracketing_accuracy", "sentence_accuracy", *SPAN_FIGURES),
    "subtrees": ("recall", "bracketing_accuracy", "precision", "f1", "crossings"),
}
# The one figure that stands for a profile.
MAIN_FIGURE = {
    "geig": "f1",
    "evalb": "f1",
    "unlabelled": "f1",
    "compatible": "bracketing_accuracy",
    "subtrees": "recall",
}
# Which sentences each profile's figures are over, as in the papers that use it.
USUAL_SCOPE: dict[str, Scope] = {
    "geig": "parsed",
    "evalb": "all",
    "unlabelled": "all",
    "compatible": "parsed",
    "subtrees": "all",
}


class ScoreCounts(NamedTuple):
    """What a sentence adds to the totals. Every figure is a ratio of two of their sums."""

    sentences: float = 0
    parsed: float = 0
    scored: float = 0  # sentences within the scope that are neither errors nor skipped
    trees: float = 0  # those of them whose test tree counts
    gold: float = 0
    test: float = 0
    both: float = 0
    matched: float = 0
    crossings: float = 0
    compatible: float = 0
    complete: float = 0
    uncrossed: float = 0
    crossed_at_most_twice: float = 0
    words: float = 0
    correct_tags: float = 0
    f1: float = 0
    with_f1: float = 0


class Ratio(NamedTuple):
    """A figure's definition: `scale` times one field of `ScoreCounts`, over another."""

    scale: int
    numerator: str
    denominator: str


RATIOS = {
    "coverage": Ratio(100, "parsed", "sentences"),
    "recall": Ratio(100, "matched", "gold"),
    "precision": Ratio(100, "matched", "test"),
    "f1": Ratio(200, "matched", "both"),
    "crossings": Ratio(1, "crossings", "trees"),
    "sentence_f1": Ratio(1, "f1", "with_f1"),
    "bracketing_accuracy": Ratio(100, "compatible", "test"),
    "sentence_accuracy": Ratio(100, "uncrossed", "scored"),
    "complete_match": Ratio(100, "complete", "scored"),
    "no_crossing": Ratio(100, "uncrossed", "scored"),
    "two_or_less_crossing": Ratio(100, "crossed_at_most_twice", "scored"),
    "tagging_accuracy": Ratio(100, "correct_tags", "words"),
}


def divide(numerator: float, denominator: float) -> float:
    """Return the quotient, or 0 where the denominator is 0."""
    return numerator / denominator if denominator else 0.0


@dataclass(frozen=True, repr=False)
class Scores:
    """The scores of a set of sentences under one profile.

    Figures are percentages, except `crossings`, and one with nothing to count is 0. `scope` says
    whether they are over all sentences or only over those that parsed.
    """

    profile: str
    tallies: tuple[Tally, ...]
    scope: Scope

    def __repr__(self) -> str:
        figures = ", ".join(f"{name}={value:.2f}" for name, value in self.figures().items())
        return f"Scores({self.profile}, {self.parsed}/{self.sentences} parsed, {figures})"

    def over(self, scope: Scope) -> "Scores":
        """Return the same scores over "all" sentences, or over those that "parsed"."""
        return self if scope == self.scope else replace(self, scope=scope)

    def subset(self, indices: Iterable[int]) -> "Scores":
        """Return the scores of the sentences at these indices."""
        return replace(self, tallies=tuple(self.tallies[index] for index in indices))

    def within(self, shortest: int, longest: int) -> "Scores":
        """Return the scores of the sentences whose length lies between these, both included."""
        return self.subset(i for i, t in enumerate(self.tallies) if shortest <= t.length <= longest)

    def is_scored(self, tally: Tally) -> bool:
        """Tell whether a sentence counts towards the figures in this scope."""
        return tally.status == Status.VALID and (tally.parsed or self.scope == "all")

    def counts(self, tally: Tally) -> ScoreCounts:
        """Return what one sentence adds to the totals."""
        if not self.is_scored(tally):
            return ScoreCounts(sentences=1)
        # evalb takes NOPARSE for one more label. Elsewhere a failure to parse must not pass for a
        # tree without crossings.
        is_tree = tally.parsed or self.profile == "evalb"
        has_f1, gold, test = tally.words >= 2, tally.gold, tally.test
        return ScoreCounts(
            sentences=1,
            parsed=tally.parsed,
            scored=1,
            trees=is_tree,
            gold=gold,
            test=test,
            both=gold + test,
            matched=tally.matched,
            crossings=tally.crossings,
            compatible=test - tally.crossings,
            complete=is_tree and tally.is_exact,
            uncrossed=is_tree and tally.crossings == 0,
            crossed_at_most_twice=is_tree and tally.crossings <= 2,
            words=tally.words,
            correct_tags=tally.correct_tags,
            f1=tally.f1 if has_f1 else 0.0,
            with_f1=has_f1,
        )

    @cached_property
    def totals(self) -> ScoreCounts:
        """The counts summed over all the sentences."""
        return ScoreCounts(*map(sum, zip(*map(self.counts, self.tallies), strict=True)))

    def figure(self, name: str) -> float:
        """Return one figure by its name in `RATIOS`, such as "f1"."""
        scale, numerator, denominator = RATIOS[name]
        return divide(scale * getattr(self.totals, numerator), getattr(self.totals, denominator))

    def figures(self) -> dict[str, float]:
        """Return the figures that the profile reports, by name."""
        return {name: self.figure(name) for name in FIGURES[self.profile]}

    def with_status(self, status: Status) -> int:
        """Return how many sentences have this status."""
        return sum(tally.status == status for tally in self.tallies)

    def as_dict(self) -> dict[str, Any]:
        """Return the counts and figures as `cagc eval --json` and a run's metrics hold them."""
        summary: dict[str, Any] = {
            "profile": self.profile,
            "sentences": self.sentences,
            "parsed": self.parsed,
            "coverage": self.coverage,
            "scope": self.scope,
            **self.figures(),
            "matched_brackets": self.totals.matched,
            "gold_brackets": self.totals.gold,
            "test_brackets": self.totals.test,
        }
        if self.profile == "evalb":
            for status in Status:
                summary[f"{status.name.lower()}_sentences"] = self.with_status(status)
        for scope in get_args(Scope):
            own = self if self.parsed == self.sentences else self.over(scope)
            summary[f"{scope}_sentences"] = own.figures()
        return summary

    @property
    def sentences(self) -> int:
        """The number of sentences, parsed or not."""
        return len(self.tallies)

    @property
    def parsed(self) -> int:
        """The number of valid sentences that have a parse."""
        return int(self.totals.parsed)

    def __getattr__(self, name: str) -> float:
        """Return a figure as an attribute, as in `scores.f1`."""
        if name not in RATIOS:
            raise AttributeError(name)
        return self.figure(name)
