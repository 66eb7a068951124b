"""Runs inside-outside on a block, with whichever of the three algorithms is fastest for it.

They compute in scaled numbers. A sentence that may have underflowed is done again by CKY in
logarithms.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from cagc.chart.arrays import Floats, aligned
from cagc.chart.binarised import Binarised
from cagc.chart.block import Block
from cagc.chart.cky.buffers import Workspace
from cagc.chart.cky.outside import CkyResults, inside_outside
from cagc.chart.cky.rule_tables import RuleLayout
from cagc.chart.cky.unary import DIVERGENT
from cagc.chart.dense.sums import DenseSums
from cagc.chart.earley.exact_counts import is_unbracketed, unbracketed_totals
from cagc.chart.earley.rule_tables import EarleyRules
from cagc.chart.jit.simd import LogSum, Scaled
from cagc.chart.underflow import UnderflowBounds, UnderflowLimits
from cagc.support.errors import CagcError

_NO_POSTERIORS = np.empty((0, 0, 0))


class CkySums:
    """Runs the CKY inside-outside kernel in one semiring."""

    def __init__(self, ring: Scaled | LogSum, layout: RuleLayout, class_count: int) -> None:
        self._ring, self._layout, self._class_count = ring, layout, class_count
        self._tables = layout.tables(ring)
        self.size = layout.size

    def workspace(self, block: Block) -> Workspace:
        """Allocate a chart for the block's sentences."""
        return Workspace(self._ring, self._tables, block, self._class_count)

    def inside_outside(
        self,
        block: Block,
        sentences: range,
        limits: UnderflowLimits,
        space: Workspace,
        results: CkyResults,
    ) -> None:
        """Fill `results` for a range of sentences, growing the chart when it runs out."""
        given = (self._ring, self._tables, limits, block.text, block.evidence, block.weights)
        first, last = sentences.start, sentences.stop
        while (
            first := inside_outside(*given, first, last, space.cells, space.chart, results)
        ) < last:
            space.grow()

    def totals(
        self, block: Block, limits: UnderflowLimits, wants_counts: bool
    ) -> tuple[Floats, Floats]:
        """Return expected counts and log probabilities, which are NaN where they may be wrong."""
        results = CkyResults(wants_counts, np.empty(len(block)), aligned(self.size), _NO_POSTERIORS)
        self.inside_outside(block, range(len(block)), limits, self.workspace(block), results)
        return self.counts(results.derivatives), results.log_probabilities

    def recompute(
        self, block: Block, limits: UnderflowLimits, wants_counts: bool, scores: Floats
    ) -> Floats:
        """Replace the scores that are NaN, and return the counts of those sentences."""
        derivatives, space = aligned(self.size, self._ring.zero), self.workspace(block)
        results = CkyResults(wants_counts, scores, derivatives, _NO_POSTERIORS)
        for sentence in np.flatnonzero(np.isnan(scores)).tolist():
            self.inside_outside(block, range(sentence, sentence + 1), limits, space, results)
        return self.counts(derivatives)

    def counts(self, derivatives: Floats) -> Floats:
        """Turn the derivatives by the tables' weights into an expected count for each rule."""
        layout = self._layout
        counts = np.zeros(len(layout.weights))
        weights, found = layout.weights[layout.rules], derivatives[layout.places]
        scaled = isinstance(self._ring, Scaled)
        counts[layout.rules] = weights * found if scaled else np.exp(np.log(weights) + found)
        return counts


class InsideOutside:
    """Sums over all derivations under one weighted grammar, choosing the algorithm by block.

    `layout` and `sparse_rules` are functions, so that their tables are made only when needed.
    """

    def __init__(
        self,
        layout: Callable[[], RuleLayout],
        grammar: Binarised,
        weights: Floats,
        class_count: int,
        dense: DenseSums | None = None,
        sparse_rules: Callable[[], EarleyRules | None] = lambda: None,
    ) -> None:
        self._layout, self._weights, self._class_count = layout, weights, class_count
        self._dense, self._sparse_rules = dense, sparse_rules
        self._bounds = UnderflowBounds(grammar, weights)

    @cached_property
    def _scaled(self) -> CkySums:
        return CkySums(Scaled(), self._layout(), self._class_count)

    @cached_property
    def _logarithmic(self) -> CkySums:
        return CkySums(LogSum(), self._layout(), self._class_count)

    def totals(self, block: Block, wants_counts: bool) -> tuple[Floats, Floats]:
        """Return each rule's expected count (0 unless wanted) and the log probabilities."""
        limits = self._bounds.limits(block)
        with np.errstate(over="ignore", invalid="ignore"):
            counts, scores = self._scaled_totals(block, limits, wants_counts)
        if not np.isfinite(counts).all():
            counts[:], scores[:] = 0.0, np.nan
        if np.isnan(scores).any():
            counts += self._logarithmic.recompute(block, limits, wants_counts, scores)
            _check_convergence(scores)
        return counts, scores

    def _scaled_totals(
        self, block: Block, limits: UnderflowLimits, wants_counts: bool
    ) -> tuple[Floats, Floats]:
        """Run the fastest algorithm that fits. A score is NaN where it may be wrong."""
        if self._dense and not block.guided:
            return self._dense.totals(block, limits, wants_counts)
        # Probabilities alone are seldom many, and do not repay the compiling of another kernel.
        rules = self._sparse_rules() if wants_counts and is_unbracketed(block) else None
        if not rules:
            return self._scaled.totals(block, limits, wants_counts)
        counts, scores = unbracketed_totals(rules, self._weights, block, limits)
        if np.isnan(scores).any():
            counts += self._scaled.recompute(block, limits, wants_counts, scores)
        return counts, scores

    def posteriors(self, block: Block) -> list[tuple[float, Floats]]:
        """Return each sentence's log probability, and its expected nodes by [start, end, class]."""
        limits, scores = self._bounds.limits(block), np.empty(len(block))
        unused, space = aligned(self._scaled.size), self._scaled.workspace(block)
        spans = []
        for sentence, length in enumerate(block.lengths.tolist()):
            posteriors = np.zeros((length + 1, length + 1, self._class_count))
            only = range(sentence, sentence + 1)
            self._scaled.inside_outside(
                block, only, limits, space, CkyResults(False, scores, unused, posteriors)
            )
            if np.isnan(scores[sentence]) or not np.isfinite(posteriors.sum()):
                posteriors[:] = 0.0
                results = CkyResults(
                    False, scores, aligned(self._logarithmic.size, -np.inf), posteriors
                )
                self._logarithmic.inside_outside(
                    block, only, limits, self._logarithmic.workspace(block), results
                )
            spans.append(posteriors)
        _check_convergence(scores)
        return list(zip(scores.tolist(), spans, strict=True))


def _check_convergence(log_probabilities: Floats) -> None:
    if np.any(log_probabilities > DIVERGENT / 2):
        raise CagcError(
            "a cycle of unary rules has a total weight of 1 or more, so the sum over derivations "
            "is infinite; lower those weights or remove a rule of the cycle"
        )
