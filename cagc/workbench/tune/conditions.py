"""Under what conditions an action pays, learnt from its effect at as few sites as possible."""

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
from cagc.workbench.tune.table import Flags, Positions, Table
from cagc.workbench.tune.traits import Trait, Traits

# A gain is discounted by this many standard errors, and by more for each condition, since the
# more edits there are to choose from, the likelier it is that one gains by luck.
CAUTION = 1.5
CAUTION_A_CONDITION = 0.22
_PLAIN_GAIN = 2 * POINTS
_SEEDS_A_SUCCESS = 6
_MOST_SEEDS = 40
_MOST_CONDITIONS = 60
_MOST_FINDINGS = 3


def merit(gains: Iterable[float], caution: float) -> float:
    """What is left of the gains after allowing for luck. It is positive if they are convincing."""
    tempered = _tempered(np.fromiter(gains, float))
    return float(tempered.sum() - caution * math.sqrt(np.sum(tempered**2)))


def _tempered(gains: NDArray[np.float64]) -> NDArray[np.float64]:
    """One fault can spoil many brackets, so a large gain or loss says less than its size."""
    sizes = np.abs(gains)
    return np.copysign(np.minimum(sizes, np.rint(np.sqrt(_PLAIN_GAIN * sizes))), gains)


def support(caution: float) -> int:
    """The fewest gains whose merit can be positive."""
    return int(caution * caution) + 1


class Slot(NamedTuple):
    """An item near each site. The category of a typed one is settled, so only features count."""

    positions: Positions
    is_typed: bool = False
    can_deny: bool = True
    weight: float = 1


class Condition(NamedTuple):
    cost: float
    slot: int
    trait: Trait
    holds: Flags  # by site


class Finding(NamedTuple):
    traits: dict[int, Trait]  # by slot
    caution: float
    gains: list[tuple[int, int]]

    def of(self, edit: Edit) -> Proposal:
        return Proposal(edit, self.caution, self.gains)


class Inquiry:
    """The effects of one action. `measure` gives the points that it gains at a site.

    With no table, the sites are the numbers of sentences.
    """

    def __init__(
        self,
        sites: Positions,
        measure: Callable[[int], int],
        table: Table | None = None,
        caution: float | None = None,
    ) -> None:
        self.sites, self._measure, self._caution = sites, measure, caution or CAUTION
        self._table, self._support = table, support(self._caution)
        self._gains = np.zeros(len(sites))
        self._untried = np.ones(len(sites), bool)
        self._others: list[int] = []  # the gains at sites that were not suspected

    def _try(self, index: int) -> int:
        self._gains[index] = gain = self._measure(int(self.sites[index]))
        self._untried[index] = False
        return gain

    def is_promising(self, suspected: Flags, sieve: Callable[[int], bool] | None = None) -> bool:
        """Try the suspected sites that pass the sieve, for as long as enough of them gain."""
        seeds, helped = _spread(np.flatnonzero(suspected))[:_MOST_SEEDS], 0
        seeds = [n for n in seeds if not sieve or sieve(int(self.sites[n]))]
        for tried, index in enumerate(seeds):
            if tried >= _SEEDS_A_SUCCESS * (1 + helped):
                break
            if helped + len(seeds) - tried < self._support:
                break
            helped += self._try(index) > 0
        return helped >= self._support

    def plain(self, suspected: Flags) -> Iterator[Finding]:
        """The action with no condition, if it pays."""
        return self.findings([], range(1)) if self.is_promising(suspected) else iter(())

    def conditions(self, traits: Traits, slots: Sequence[Slot]) -> Iterator[Condition]:
        """The traits that sites which gain share, and the lack of those that only others have."""
        table, helps = self._table, self._gains > 0
        assert table
        for number, slot in enumerate(slots):
            ids = table.ids[slot.positions]
            good, rest = ids[helps].tolist(), ids[~helps][:: 1 + len(ids) // 24].tolist()
            shared, alien = (
                Counter(t for n in some for t in traits.of((table.items[n], slot.is_typed)))
                for some in (good, rest)
            )
            found = [trait for trait, count in shared.items() if count >= self._support]
            for trait, count in alien.items() if slot.can_deny else ():
                if count >= max(2, len(rest) / 5) and 2 * shared[trait] < len(good):
                    found.append(trait.opposite)
            for trait in found:
                holds = table.passing(traits.test(str(trait)) or Test())[ids]
                yield Condition(slot.weight * trait.cost, number, trait, holds)

    def _likeliest(self, conditions: Iterable[Condition]) -> list[Condition]:
        """Of those that hold at the same sites, only the cheapest."""
        distinct: dict[bytes, Condition] = {}
        for condition in sorted(conditions, key=lambda condition: condition.cost):
            distinct.setdefault(condition.holds.tobytes(), condition)

        def fit(condition: Condition) -> float:
            helped = int(np.count_nonzero(condition.holds & (self._gains > 0)))
            return helped * helped / max(1, int(np.count_nonzero(condition.holds)))

        return sorted(distinct.values(), key=fit, reverse=True)[:_MOST_CONDITIONS]

    def findings(self, conditions: Iterable[Condition], sizes: range) -> Iterator[Finding]:
        """The best set of up to two conditions, then the best for the sites left, and so on.

        Only the set that looks best has more of its sites tried, until it has none untried.
        """
        always = Condition(0, -9, Trait(), np.ones(len(self.sites), bool))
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
        while found < _MOST_FINDINGS:
            cautions = self._caution + CAUTION_A_CONDITION * (costs[first] + costs[second])
            telling = left & (self._gains != 0)
            known, gains = holds[:, telling], _tempered(self._gains[telling])
            covers = (known[first] & known[second]).astype(float)
            merits = covers @ gains - cautions * np.sqrt(covers @ gains**2)
            first, second, cautions, merits = (
                values[merits > 0] for values in (first, second, cautions, merits)
            )
            unknown = holds[:, left & self._untried].astype(float)
            untried = np.einsum("ij,ij->i", unknown[first], unknown[second])
            hopes = merits + untried * min(0, sum(self._others)) / (2 * len(self._others) + 6)
            if not np.any(hopes > 0):
                return
            best = int(np.argmax(hopes))
            covered = holds[first[best]] & holds[second[best]] & left
            if untried[best]:
                some = _spread(np.flatnonzero(covered & self._untried))
                self._others += map(self._try, some[: 4 + len(self._others) // 2])
                continue
            chosen = {options[n].slot: options[n].trait for n in (first[best], second[best]) if n}
            yield Finding(chosen, float(cautions[best]), self._by_sentence(covered & telling))
            left, found = left & ~covered, found + 1

    def _by_sentence(self, chosen: Flags) -> list[tuple[int, int]]:
        """Two sites of a sentence that gain the same are taken to mend the same fault."""
        sites = self.sites[chosen]
        numbers = self._table.sentence_at(sites) if self._table else sites
        return [*dict.fromkeys(zip(numbers.tolist(), map(int, self._gains[chosen]), strict=True))]


def _spread(indices: Positions) -> list[int]:
    """In an order that takes neighbours, which are often alike, far apart."""
    return list(map(int, indices[np.argsort(np.arange(len(indices)) * 0.6180339887 % 1)]))
