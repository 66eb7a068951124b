"""Sums over all derivations: scaled numbers first, and logarithms where they might be wrong."""

import math
from functools import cached_property

import numpy as np

from cagc.chart.arrays import Floats, aligned
from cagc.chart.block import Block
from cagc.chart.outside import Results, Safety, sweep
from cagc.chart.semirings import LogSum, Scaled
from cagc.chart.tables import Layout
from cagc.chart.unary import DIVERGENT
from cagc.chart.workspace import Workspace
from cagc.errors import CagcError

_NO_POSTERIORS = np.empty((0, 0, 0))
_LEAST_EXPONENT = -960  # leaves room for a full mantissa above the denormals
_LEAST_LOG_PROBABILITY = -850 * math.log(2)


class SparseSums:
    """The general kernels in one semiring."""

    def __init__(self, ring: Scaled | LogSum, layout: Layout, class_count: int) -> None:
        self._ring, self._layout, self._class_count = ring, layout, class_count
        self._tables = layout.tables(ring)
        self.size = layout.size

    def workspace(self, block: Block) -> Workspace:
        return Workspace(self._ring, self._tables, block, self._class_count)

    def sweep(
        self, block: Block, sentences: range, safety: Safety, space: Workspace, results: Results
    ) -> None:
        given = (self._ring, self._tables, safety, block.text, block.evidence, block.weights)
        first, last = sentences.start, sentences.stop
        while (first := sweep(*given, first, last, space.cells, space.chart, results)) < last:
            space.grow()

    def counts(self, derivatives: Floats) -> Floats:
        layout = self._layout
        counts = np.zeros(len(layout.weights))
        weights, found = layout.weights[layout.rules], derivatives[layout.places]
        scaled = isinstance(self._ring, Scaled)
        counts[layout.rules] = weights * found if scaled else np.exp(np.log(weights) + found)
        return counts


class Sums:
    def __init__(self, layout: Layout, class_count: int) -> None:
        self._layout, self._class_count = layout, class_count
        self._fast = SparseSums(Scaled(), layout, class_count)
        weights = layout.weights
        self._weight_bits = _bits_spanned(weights)
        heaviest = np.bincount(layout.grammar.parents, weights, 1).max()
        self._log_growth = math.log(max(heaviest, 1.0))
        self._nodes_per_token = 2 * (1 + len(np.unique(layout.grammar.unary_children)))

    @cached_property
    def _slow(self) -> SparseSums:
        return SparseSums(LogSum(), self._layout, self._class_count)

    def _safety(self, block: Block) -> Safety:
        """What underflows is under 2 ** -1022, and its outside is at most 1 in a proper grammar."""
        factors = np.concatenate([block.evidence.defaults.ravel(), block.evidence.factors])
        growth = self._log_growth + math.log(factors.max(initial=1.0))
        bits = self._weight_bits + _bits_spanned(factors) + _bits_spanned(block.weights)
        least = _LEAST_LOG_PROBABILITY + math.log(block.weights.max(initial=1.0))
        return Safety(_LEAST_EXPONENT + bits, least, growth * self._nodes_per_token)

    def totals(self, block: Block, wants_counts: bool) -> tuple[Floats, Floats]:
        """Expected counts (all zero unless wanted) and log probabilities."""
        safety, scores = self._safety(block), np.empty(len(block))
        results = Results(wants_counts, scores, aligned(self._fast.size), _NO_POSTERIORS)
        self._fast.sweep(block, range(len(block)), safety, self._fast.workspace(block), results)
        counts = self._fast.counts(results.derivatives)
        if not np.isfinite(counts).all():
            counts[:], scores[:] = 0.0, np.nan
        if doubtful := np.flatnonzero(np.isnan(scores)).tolist():
            results = results._replace(derivatives=aligned(self._slow.size, -np.inf))
            space = self._slow.workspace(block)
            for sentence in doubtful:
                self._slow.sweep(block, range(sentence, sentence + 1), safety, space, results)
            _check_convergence(scores)
            counts += self._slow.counts(results.derivatives)
        return counts, scores

    def posteriors(self, block: Block) -> list[tuple[float, Floats]]:
        safety, scores = self._safety(block), np.empty(len(block))
        unused, space = aligned(self._fast.size), self._fast.workspace(block)
        spans = []
        for sentence, length in enumerate(block.lengths.tolist()):
            posteriors = np.zeros((length + 1, length + 1, self._class_count))
            only = range(sentence, sentence + 1)
            self._fast.sweep(block, only, safety, space, Results(False, scores, unused, posteriors))
            if np.isnan(scores[sentence]) or not np.isfinite(posteriors.sum()):
                posteriors[:] = 0.0
                results = Results(False, scores, aligned(self._slow.size, -np.inf), posteriors)
                self._slow.sweep(block, only, safety, self._slow.workspace(block), results)
            spans.append(posteriors)
        _check_convergence(scores)
        return list(zip(scores.tolist(), spans, strict=True))


def _bits_spanned(factors: Floats) -> float:
    """How far these factors can move a number's binary exponent, down and up together."""
    least = factors.min(initial=1.0, where=factors > 0)
    return math.log2(factors.max(initial=1.0)) - math.log2(least)


def _check_convergence(log_probabilities: Floats) -> None:
    if np.any(log_probabilities > DIVERGENT / 2):
        raise CagcError(
            "a cycle of unary rules has a total weight of 1 or more, so the sum over derivations "
            "is infinite; lower those weights or remove a rule of the cycle"
        )
