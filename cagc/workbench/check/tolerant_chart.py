"""A chart recogniser in which rules may have a cost, for finding the cheapest parse.

A *variant* is a category with its feature values, and a *packed rule* is a set of one rule's
expansions (see `grammar.variants`). Each daughter of each packed rule is one bit, and the daughters
of one rule are neighbours. A set of partly matched rules is then one integer, and shifting it moves
them all past a constituent at once.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from cagc.grammar.variants import PackedRules

Span = tuple[int, int]


class VariantSpan(NamedTuple):
    """A variant over a span, with the cost of its cheapest derivation."""

    variant: int
    start: int
    end: int
    cost: int = 0


class RuleApplication(NamedTuple):
    """One use of a rule in a derivation."""

    mother: VariantSpan
    rule: int
    daughters: list[VariantSpan]


def _mask(bits: Iterable[int], width: int) -> int:
    data = bytearray(width // 8 + 1)
    for bit in bits:
        data[bit // 8] |= 1 << bit % 8
    return int.from_bytes(data, "little")


class BitLayout:
    """Assigns a bit to each daughter of each packed rule. `costs` has one entry for each rule.

    `first` has the bits of first daughters, `places` those of the daughters that each variant can
    be, and `ending_at` gives a packed rule by its last bit.
    """

    def __init__(self, packed_rules: Sequence[PackedRules], costs: Sequence[int]) -> None:
        self.ending_at: dict[int, PackedRules] = {}
        self.costs = costs
        firsts, places, width = [], defaultdict(list), 0
        for packed in packed_rules:
            firsts.append(width)
            for bit, variants in enumerate(packed.daughters, width):
                for variant in variants:
                    places[variant].append(bit)
            width += len(packed.daughters)
            self.ending_at[width - 1] = packed
        self.width = width
        self.first = _mask(firsts, width)
        self.places = {variant: _mask(bits, width) for variant, bits in places.items()}

    def last(self, cost: int, banned: Collection[int]) -> int:
        """Return the last daughters' bits for the rules with this cost, except those `banned`."""
        rules = {rule for rule, of_rule in enumerate(self.costs) if of_rule == cost} - {*banned}
        return _mask((bit for bit, b in self.ending_at.items() if b.rule in rules), self.width)


class TolerantChart:
    """The chart of one sentence, filled one cost at a time as it is needed.

    `cells[cost][span]` maps each variant whose cheapest derivation of the span costs that much to
    the last bit of the packed rule that built it. A leaf has the bit -1.
    """

    def __init__(
        self, layout: BitLayout, leaves: Sequence[list[int]], banned: Collection[int] = ()
    ):
        self.layout, self.leaves, self.banned = layout, leaves, banned
        self.cells: list[dict[Span, dict[int, int]]] = []
        self._fits: list[dict[Span, int]] = []  # the daughters that a span can be
        self._matched: list[dict[Span, int]] = []  # the daughters up to which a span matches
        self._expected: list[dict[int, list[tuple[int, int]]]] = []  # start -> end, next daughters
        self._last: list[int] = []  # by cost, the last daughters of the rules with that cost

    def nodes(self, start: int, end: int, cost: int) -> list[VariantSpan]:
        """Return the variants over a span at this cost. A mother follows her only daughter."""
        while len(self.cells) <= cost:
            self._add_level()
        return [VariantSpan(v, start, end, cost) for v in self.cells[cost].get((start, end), ())]

    def derivation(self, root: VariantSpan) -> Iterator[RuleApplication]:
        """Yield the rule uses of one cheapest derivation of `root`, in pre-order."""
        waiting = [root]
        while waiting:
            node = waiting.pop()
            if (bit := self.cells[node.cost][node.start, node.end][node.variant]) >= 0:
                daughters = self._daughters(node, bit)
                yield RuleApplication(node, self.layout.ending_at[bit].rule, daughters)
                waiting += reversed(daughters)

    def _add_level(self) -> None:
        """Fill every cell for the next higher cost."""
        cost, length = len(self.cells), len(self.leaves)
        self.cells.append({})
        self._fits.append({})
        self._matched.append({})
        self._expected.append(defaultdict(list))
        self._last.append(self.layout.last(cost, self.banned))
        for width in range(1, length + 1):
            for start in range(length - width + 1):
                self._fill(start, start + width, cost)

    def _fill(self, start: int, end: int, cost: int) -> None:
        """Fill one cell: combine the shorter spans, then close it under unary rules."""
        layout, span = self.layout, (start, end)
        matched = fits = finished = done = 0
        for spent in range(cost + 1):
            right = self._fits[cost - spent]
            for middle, expected in self._expected[spent][start]:
                matched |= expected & right.get((middle, end), 0)
            if spent < cost:
                finished |= self._matched[spent].get(span, 0) & self._last[cost - spent]
        is_leaf = end == start + 1 and cost == 0
        cell = dict.fromkeys(self.leaves[start] if is_leaf else (), -1)
        cheaper = {variant for level in self.cells[:cost] for variant in level.get(span, ())}
        new = list(cell)
        while True:
            for variant in new:
                fits |= layout.places.get(variant, 0)
            matched |= fits & layout.first
            finished |= matched & self._last[0]
            if finished == done:
                break
            new = []
            for one in re.finditer("1", bin(finished ^ done)[::-1]):
                for mother in layout.ending_at[one.start()].mothers:
                    if mother not in cell and mother not in cheaper:
                        cell[mother] = one.start()
                        new.append(mother)
            done = finished
        if cell:
            self.cells[cost][span], self._fits[cost][span] = cell, fits
        if matched:
            self._matched[cost][span] = matched
            self._expected[cost][start].append((end, matched << 1 & ~layout.first))

    def _daughters(self, node: VariantSpan, bit: int) -> list[VariantSpan]:
        """Recover the daughters of a node from right to left, given its rule's last bit."""
        packed = self.layout.ending_at[bit]
        end, budget = node.end, node.cost - self.layout.costs[packed.rule]
        daughters = []
        for variants in reversed(packed.daughters):
            start, cost = node.start, budget
            if not self.layout.first >> bit & 1:
                start, cost = next(
                    (middle, budget - spent)
                    for middle in range(node.start + 1, end)
                    for spent in range(budget + 1)
                    if self._matched[spent].get((node.start, middle), 0) >> bit - 1 & 1
                    and self._fits[budget - spent].get((middle, end), 0) >> bit & 1
                )
            daughters.append(next(n for n in self.nodes(start, end, cost) if n.variant in variants))
            end, budget, bit = start, budget - cost, bit - 1
        return daughters[::-1]
