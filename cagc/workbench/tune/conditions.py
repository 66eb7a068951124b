"""Learn the conditions under which an action gains, from trials at as few sites as possible."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cagc.bracketer.patterns.elements import Test
from cagc.workbench.tune.edits import Edit, Proposal
from cagc.workbench.tune.fast_scoring import POINTS
from cagc.workbench.tune.predicates import Predicate, PredicateFinder
from cagc.workbench.tune.site_table import Flags, Positions, SiteTable

# A gain is discounted by this many standard errors, and by more for each condition, since the
# more edits there are to choose from, the likelier it is that one gains by luck.
MARGIN = 1.5
MARGIN_PER_CONDITION = 0.22
_PLAIN_GAIN = 2 * POINTS  # larger gains and losses are dampened
_SEEDS_PER_SUCCESS = 6  # each site that gains allows this many more likely sites to be tried
_MOST_SEEDS = 40
_MOST_CONDITIONS = 60
_MOST_LEARNED = 3


def discounted_gain(gains: Iterable[float], margin: float) -> float:
    """Return an edit's total gain in score, less `margin` standard errors.

    It is positive if the gain is clear.
    """
    dampened = _dampened(np.fromiter(gains, float))
    return float(dampened.sum() - margin * math.sqrt(np.sum(dampened**2)))


def _dampened(gains: NDArray[np.float64]) -> NDArray[np.float64]:
    """Shrink large gains and losses, since one error can spoil many brackets."""
    sizes = np.abs(gains)
    return np.copysign(np.minimum(sizes, np.rint(np.sqrt(_PLAIN_GAIN * sizes))), gains)


def least_support(margin: float) -> int:
    """Return the fewest improved cases that can give an edit a positive `discounted_gain`."""
    return int(margin * margin) + 1


class Slot(NamedTuple):
    """An item that a condition may test, given by its position for each site.

    If `is_typed`, the rule already fixes its category, so only its features are tested. `weight`
    multiplies the cost of a condition on it.
    """

    positions: Positions
    is_typed: bool = False
    can_negate: bool = True
    weight: float = 1


class Condition(NamedTuple):
    """A predicate on one slot, with its cost and the sites at which it holds."""

    cost: float
    slot: int
    predicate: Predicate
    holds: Flags  # by site


class LearnedConditions(NamedTuple):
    """The predicates under which an action gains, with their margin and gains by sentence."""

    predicates: dict[int, Predicate]  # by slot
    margin: float
    gains: list[tuple[int, int]]

    def proposal(self, edit: Edit) -> Proposal:
        """Return a proposal of the edit that puts these conditions into the rules."""
        return Proposal(edit, self.margin, self.gains)


class ActionTrials:
    """The gains of one action at its sites, measured only as they are needed.

    `measure` gives the points that the action gains at a site. With no table, the sites are the
    numbers of sentences.
    """

    def __init__(
        self,
        sites: Positions,
        measure: Callable[[int], int],
        table: SiteTable | None = None,
        margin: float | None = None,
    ) -> None:
        self.sites, self._measure, self._margin = sites, measure, margin or MARGIN
        self._table, self._support = table, least_support(self._margin)
        self._gains = np.zeros(len(sites))
        self._untried = np.ones(len(sites), bool)
        self._others: list[int] = []  # the gains at sites tried after the likely ones

    def _try(self, index: int) -> int:
        self._gains[index] = gain = self._measure(int(self.sites[index]))
        self._untried[index] = False
        return gain

    def is_promising(self, likely: Flags, prefilter: Callable[[int], bool] | None = None) -> bool:
        """Try the likely sites while enough of them gain, and say whether enough did in all.

        Sites that fail the `prefilter` are skipped.
        """
        seeds, helped = _spread(np.flatnonzero(likely))[:_MOST_SEEDS], 0
        seeds = [n for n in seeds if not prefilter or prefilter(int(self.sites[n]))]
        for tried, index in enumerate(seeds):
            if tried >= _SEEDS_PER_SUCCESS * (1 + helped):
                break
            if helped + len(seeds) - tried < self._support:
                break
            helped += self._try(index) > 0
        return helped >= self._support

    def unconditional(self, likely: Flags) -> Iterator[LearnedConditions]:
        """Yield the action with no condition, if it gains."""
        return self.learn([], range(1)) if self.is_promising(likely) else iter(())

    def conditions(self, finder: PredicateFinder, slots: Sequence[Slot]) -> Iterator[Condition]:
        """Yield candidate conditions, going by the sites tried so far.

        They are the predicates that the gaining sites share, and the negations of those that are
        common only at other sites.
        """
        table, helps = self._table, self._gains > 0
        assert table
        for number, slot in enumerate(slots):
            ids = table.ids[slot.positions]
            good, rest = ids[helps].tolist(), ids[~helps][:: 1 + len(ids) // 24].tolist()
            shared, elsewhere = (
                Counter(t for n in some for t in finder.of((table.items[n], slot.is_typed)))
                for some in (good, rest)
            )
            found = [predicate for predicate, count in shared.items() if count >= self._support]
            if slot.can_negate:
                for predicate, count in elsewhere.items():
                    if count >= max(2, len(rest) / 5) and 2 * shared[predicate] < len(good):
                        found.append(predicate.opposite)
            for predicate in found:
                holds = table.passing(finder.test(str(predicate)) or Test())[ids]
                yield Condition(slot.weight * predicate.cost, number, predicate, holds)

    def _likeliest(self, conditions: Iterable[Condition]) -> list[Condition]:
        """Return the conditions that best pick out the gaining sites.

        Of conditions that hold at the same sites, only the cheapest is kept.
        """
        distinct: dict[bytes, Condition] = {}
        for condition in sorted(conditions, key=lambda condition: condition.cost):
            distinct.setdefault(condition.holds.tobytes(), condition)

        def fit(condition: Condition) -> float:
            helped = int(np.count_nonzero(condition.holds & (self._gains > 0)))
            return helped * helped / max(1, int(np.count_nonzero(condition.holds)))

        return sorted(distinct.values(), key=fit, reverse=True)[:_MOST_CONDITIONS]

    def learn(self, conditions: Iterable[Condition], sizes: range) -> Iterator[LearnedConditions]:
        """Yield the best set of conditions, then the best for the sites left, and so on.

        `sizes` has the allowed numbers of conditions, at most two. Only the set that looks best has
        more of its sites tried, until it has none untried.
        """
        always = Condition(0, -9, Predicate(), np.ones(len(self.sites), bool))
        options = [always, *self._likeliest(conditions)]
        pairs = [
            (one, other)
            for one, other in [(0, 0), *combinations(range(len(options)), 2)]
            if (one > 0) + (other > 0) in sizes
            if not other or options[one].slot != options[other].slot
        ]
        holds, costs = np.array([o.holds for o in options]), np.array([o.cost for o in options])
        first, second = np.array(pairs, int).reshape(-1, 2).T
        left, found = always.holds.copy(), 0
        while found < _MOST_LEARNED:
            margins = self._margin + MARGIN_PER_CONDITION * (costs[first] + costs[second])
            changing = left & (self._gains != 0)
            known, gains = holds[:, changing], _dampened(self._gains[changing])
            covers = (known[first] & known[second]).astype(float)
            discounted = covers @ gains - margins * np.sqrt(covers @ gains**2)
            first, second, margins, discounted = (
                values[discounted > 0] for values in (first, second, margins, discounted)
            )
            unknown = holds[:, left & self._untried].astype(float)
            untried = np.einsum("ij,ij->i", unknown[first], unknown[second])
            expected = discounted + untried * min(0, sum(self._others)) / (
                2 * len(self._others) + 6
            )
            if not np.any(expected > 0):
                return
            best = int(np.argmax(expected))
            covered = holds[first[best]] & holds[second[best]] & left
            if untried[best]:
                some = _spread(np.flatnonzero(covered & self._untried))
                self._others += map(self._try, some[: 4 + len(self._others) // 2])
                continue
            chosen = {
                options[n].slot: options[n].predicate for n in (first[best], second[best]) if n
            }
            yield LearnedConditions(
                chosen, float(margins[best]), self._by_sentence(covered & changing)
            )
            left, found = left & ~covered, found + 1

    def _by_sentence(self, chosen: Flags) -> list[tuple[int, int]]:
        """Return (sentence, gain) pairs. Equal gains in a sentence count as one correction."""
        sites = self.sites[chosen]
        numbers = self._table.sentence_at(sites) if self._table else sites
        return [*dict.fromkeys(zip(numbers.tolist(), map(int, self._gains[chosen]), strict=True))]


def _spread(indices: Positions) -> list[int]:
    """Reorder the indices so that neighbours, which are often alike, come far apart."""
    return list(map(int, indices[np.argsort(np.arange(len(indices)) * 0.6180339887 % 1)]))
