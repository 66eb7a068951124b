"""Exact numbers of parses, however large, without big integers in the chart.

With every weight 1, a sentence's inside value is its number of parses. Floating point gives the
leading bits. The rest come from passes modulo small primes, by the Chinese remainder theorem.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.binarised import Binarised
from cagc.chart.block import Block, pack_guides
from cagc.chart.inside import NO_ROOM, fill_chart
from cagc.chart.semirings import Best, Modular, Semiring
from cagc.chart.sums import Sums
from cagc.chart.tables import Layout, Tables
from cagc.chart.trust import Trust
from cagc.chart.workspace import Workspace

_TRUSTED_BITS = 24  # of the floating-point count; rounding costs it far fewer than the other 29


class ParseCounter:
    """Counts the derivations of a grammar all of whose rules are live."""

    def __init__(self, grammar: Binarised) -> None:
        no_classes: Ints = np.full(grammar.nonterminals, -1, np.int32)
        on_cycle = grammar.cycles[grammar.parents, 1] > 0
        # A parse with a symbol that is on a cycle can go round it any number of times.
        finite = Layout(grammar, no_classes, np.where(on_cycle, 0.0, 1.0))
        self._sums = Sums(lambda: finite, Trust(grammar, finite.weights), 0)
        self._tables = finite.tables(Modular(1.0))
        self._cycle_finder = None
        if on_cycle.any():
            # The best derivation then scores above zero if it can leave some cycle.
            weights: Floats = np.where(on_cycle, 2.0, 1.0)
            first, size, _ = grammar.cycles[grammar.unary_children].T
            weights[grammar.unary_rules[grammar.parents[grammar.unary_rules] < first + size]] = 1.0
            self._cycle_finder = Layout(grammar, no_classes, weights).tables(Best())

    def count(self, block: Block) -> list[int | float]:
        block = replace(block, evidence=pack_guides(block.lengths, ()))
        _, log_counts = self._sums.totals(block, wants_counts=False)
        space = Workspace(Modular(1.0), self._tables, block, 0)
        counts: list[int | float] = [
            self._exact(block, sentence, log_count, space)
            for sentence, log_count in enumerate(log_counts.tolist())
        ]
        if self._cycle_finder is not None:
            space = Workspace(Best(), self._cycle_finder, block, 0)
            for sentence in range(len(block)):
                if _root_value(Best(), self._cycle_finder, block, sentence, space) > 0:
                    counts[sentence] = math.inf
        return counts

    def _exact(self, block: Block, sentence: int, log_count: float, space: Workspace) -> int:
        if log_count == -math.inf:
            return 0
        bits = log_count / math.log(2)
        estimate = Fraction(2 ** (bits % 1)) * Fraction(2) ** math.floor(bits)
        # Residues lie within half the modulus of zero, and a pair sums one product per split.
        primes = _primes_below(math.isqrt(2**54 // max(int(block.lengths[sentence]), 16)))
        residue, modulus = 0, 1
        while modulus << _TRUSTED_BITS < estimate:
            prime = next(primes)
            found = int(_root_value(Modular(float(prime)), self._tables, block, sentence, space))
            residue += modulus * ((found - residue) * pow(modulus, -1, prime) % prime)
            modulus *= prime
        return residue + modulus * round((estimate - residue) / modulus)


def _root_value(
    ring: Semiring, tables: Tables, block: Block, sentence: int, space: Workspace
) -> float:
    given = (ring, tables, block.text, block.evidence, sentence)
    while fill_chart(*given, space.cells, space.chart) == NO_ROOM:
        space.grow()
    length = block.lengths[sentence]
    if length:
        root = space.cells.columns[length + 1] - 1
        entries = slice(*space.chart.first_entry[root : root + 2])
        for value in space.chart.insides[entries][space.chart.symbols[entries] == tables.start]:
            return float(value)
    return ring.zero


def _primes_below(limit: int) -> Iterator[int]:
    divisors = np.arange(3, math.isqrt(limit) + 1, 2)
    return (number for number in range(limit - 1 - limit % 2, 2, -2) if (number % divisors).all())
