"""The paired bootstrap, which tests whether two sets of parses really differ in score."""

from dataclasses import dataclass

import numpy as np

from cagc.scoring.scores import FIGURES, RATIOS, ScoreCounts, Scores
from cagc.support.errors import CagcError


@dataclass(frozen=True)
class ScoreChange:
    """A figure before and after, and the 95% percentile interval of the difference."""

    before: float
    after: float
    low: float
    high: float

    @property
    def change(self) -> float:
        """The figure after, less the figure before."""
        return self.after - self.before

    @property
    def significant(self) -> bool:
        """Whether the interval leaves out 0."""
        return self.low > 0 or self.high < 0


def paired_bootstrap(
    before: Scores, after: Scores, samples: int = 2000, seed: int = 0
) -> dict[str, ScoreChange]:
    """Return the change in coverage and in each of the profile's figures, with its interval.

    Each sample draws the same sentences from both sets of scores.
    """
    _check_paired(before, after)
    size, width = before.sentences, len(ScoreCounts._fields)
    counts = np.array(
        [[scores.counts(tally) for tally in scores.tallies] for scores in (before, after)], float
    ).reshape(2, size, width)
    random = np.random.default_rng(seed)
    totals = np.empty((samples, 2, width))
    for sample in range(samples):
        times_drawn = np.bincount(random.integers(size, size=size), minlength=size)
        totals[sample] = times_drawn.astype(float) @ counts
    column = dict(zip(ScoreCounts._fields, totals.T, strict=True))
    changes = {}
    for name in ("coverage", *FIGURES[before.profile]):
        scale, numerator, denominator = RATIOS[name]
        # Denominators are whole numbers, and where one is 0 so is its numerator.
        old, new = scale * column[numerator] / np.maximum(column[denominator], 1)
        low, high = np.percentile(new - old, [2.5, 97.5])
        changes[name] = ScoreChange(
            before.figure(name), after.figure(name), float(low), float(high)
        )
    return changes


def _check_paired(before: Scores, after: Scores) -> None:
    """Raise an error unless the scores have the same profile, scope and sentences."""
    if (before.profile, before.scope) != (after.profile, after.scope):
        raise CagcError(
            f"{before.profile} scores over {before.scope} sentences cannot be compared with "
            f"{after.profile} scores over {after.scope} sentences"
        )
    if [tally.length for tally in before.tallies] != [tally.length for tally in after.tallies]:
        raise CagcError("the two sets of scores cannot be compared: their sentences differ")
