"""The bootstrap, which gives the interval of a score, or of the difference between two."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cagc.scoring.scores import FIGURES, RATIOS, ScoreCounts, Scores
from cagc.support.errors import CagcError

# Bootstrap samples of fewer sentences vary so little that any figure would look certain.
LEAST_SENTENCES = 10
_ENDS = (2.5, 97.5)
_DRAWS_AT_A_TIME = 50_000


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
    changes = {}
    names = ("coverage", *FIGURES[before.profile])
    for name, (old, new) in _resampled((before, after), names, samples, seed).items():
        low, high = np.percentile(new - old, _ENDS)
        changes[name] = ScoreChange(
            before.figure(name), after.figure(name), float(low), float(high)
        )
    return changes


def interval(scores: Scores, name: str, samples: int = 2000, seed: int = 0) -> tuple[float, float]:
    """Return the 95% percentile interval of one figure, such as "f1"."""
    low, high = np.percentile(_resampled([scores], [name], samples, seed)[name], _ENDS)
    return float(low), float(high)


def _resampled(
    systems: Sequence[Scores], names: Sequence[str], samples: int, seed: int
) -> dict[str, np.ndarray]:
    """Return each named figure on samples of the sentences, as an array of systems by samples."""
    size, width = systems[0].sentences, len(ScoreCounts._fields)
    counts = np.array(
        [[scores.counts(tally) for tally in scores.tallies] for scores in systems], float
    ).reshape(len(systems), size, width)
    random = np.random.default_rng(seed)
    totals = np.empty((samples, len(systems), width))
    step = max(1, _DRAWS_AT_A_TIME // max(size, 1))
    for some in np.split(totals, range(step, samples, step)):
        # Each sample counts its draws in a range of bins of its own.
        draws = random.integers(size, size=(len(some), size)) + size * np.arange(len(some))[:, None]
        times_drawn = np.bincount(draws.ravel(), minlength=draws.size).reshape(draws.shape)
        some[:] = (times_drawn.astype(float) @ counts).swapaxes(0, 1)
    column = dict(zip(ScoreCounts._fields, totals.T, strict=True))
    figures = {}
    for name in names:
        scale, numerator, denominator = RATIOS[name]
        # Denominators are whole numbers, and where one is 0 so is its numerator.
        figures[name] = scale * column[numerator] / np.maximum(column[denominator], 1)
    return figures


def _check_paired(before: Scores, after: Scores) -> None:
    """Raise an error unless the scores have the same profile, scope and sentences."""
    if (before.profile, before.scope) != (after.profile, after.scope):
        raise CagcError(
            f"{before.profile} scores over {before.scope} sentences cannot be compared with "
            f"{after.profile} scores over {after.scope} sentences"
        )
    if [tally.length for tally in before.tallies] != [tally.length for tally in after.tallies]:
        raise CagcError("the two sets of scores cannot be compared: their sentences differ")
