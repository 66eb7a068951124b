"""Counts a sentence's parses exactly, however many there are, with no big integers in the chart.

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
from cagc.chart.cky.backtrace import index_by_parent
from cagc.chart.cky.buffers import Workspace
from cagc.chart.cky.forest import forests
from cagc.chart.cky.outside import CkyResults, inside_outside
from cagc.chart.cky.rule_tables import RuleLayout, RuleTables
from cagc.chart.jit.simd import Best, Scaled
from cagc.chart.sums import InsideOutside
from cagc.chart.underflow import UnderflowLimits

_TRUSTED_BITS = 24  # of the floating-point count; rounding costs it far fewer than the other 29


class ParseCounter:
    """Counts the derivations of a grammar all of whose rules are live."""

    def __init__(self, grammar: Binarised) -> None:
        no_classes: Ints = np.full(grammar.nonterminals, -1, np.int32)
        on_cycle = grammar.cycles[grammar.parents, 1] > 0
        # A parse with a symbol that is on a cycle can go round it any number of times.
        finite = RuleLayout(grammar, no_classes, np.where(on_cycle, 0.0, 1.0))
        self._sums = InsideOutside(lambda: finite, grammar, finite.weights, 0)
        self._tables = finite.tables(Scaled())
        self._cycle_finder = None
        if on_cycle.any():
            # The best derivation then scores above zero if it can leave some cycle.
            weights: Floats = np.where(on_cycle, 2.0, 1.0)
            first, size, _ = grammar.cycles[grammar.unary_children].T
            weights[grammar.unary_rules[grammar.parents[grammar.unary_rules] < first + size]] = 1.0
            layout = RuleLayout(grammar, no_classes, weights)
            self._cycle_finder = layout.tables(Best()), index_by_parent(layout)

    def count(self, block: Block, exact: bool = True) -> list[int | float]:
        """Return each sentence's number of derivations, or `math.inf` if one can use a cycle.

        Unless it is to be `exact`, a large count is right only in its leading digits.
        """
        block = replace(block, evidence=pack_guides(block.lengths, ()))
        _, log_counts = self._sums.totals(block, wants_counts=False)
        space = Workspace(Scaled(), self._tables, block, 0)
        counts: list[int | float] = [
            self._whole(block, sentence, log_count, space, exact)
            for sentence, log_count in enumerate(log_counts.tolist())
        ]
        if self._cycle_finder is not None:
            for sentence, forest in enumerate(forests(*self._cycle_finder, block, 0)):
                if (root := forest.root()) and forest.best(root).log_probability > 0:
                    counts[sentence] = math.inf
        return counts

    def _whole(
        self, block: Block, sentence: int, log_count: float, space: Workspace, exact: bool
    ) -> int:
        """Turn an approximate log count into a whole number, and correct it if `exact`."""
        if log_count == -math.inf:
            return 0
        bits = log_count / math.log(2)
        estimate = Fraction(2 ** (bits % 1)) * Fraction(2) ** math.floor(bits)
        # Residues lie within half the modulus of zero, and a pair sums one product per split.
        primes = _primes_below(math.isqrt(2**54 // max(int(block.lengths[sentence]), 16)))
        residue, modulus = 0, 1
        while exact and modulus << _TRUSTED_BITS < estimate:
            prime = next(primes)
            found = _residue(prime, self._tables, block, sentence, space)
            residue += modulus * ((found - residue) * pow(modulus, -1, prime) % prime)
            modulus *= prime
        return residue + modulus * round((estimate - residue) / modulus)


def _residue(prime: int, tables: RuleTables, block: Block, sentence: int, space: Workspace) -> int:
    """Return a sentence's number of parses modulo a prime."""
    ring = Scaled(modulus=float(prime))
    results = CkyResults(False, np.empty(len(block)), np.empty(0), np.empty((0, 0, 0)))
    given = (
        ring,
        tables,
        UnderflowLimits(0.0, 0.0, 0.0),
        block.text,
        block.evidence,
        block.weights,
    )
    while (
        inside_outside(*given, sentence, sentence + 1, space.cells, space.chart, results)
        == sentence
    ):
        space.grow()
    found = results.log_probabilities[sentence]  # with a modulus, the inside value itself
    return int(found) if found > -math.inf else 0


def _primes_below(limit: int) -> Iterator[int]:
    divisors = np.arange(3, math.isqrt(limit) + 1, 2)
    return (number for number in range(limit - 1 - limit % 2, 2, -2) if (number % divisors).all())
