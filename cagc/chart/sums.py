"""Sums over all derivations: scaled numbers first, and logarithms where they might be wrong."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from cagc.chart.arrays import Floats, aligned
from cagc.chart.binarised import Binarised
from cagc.chart.block import Block
from cagc.chart.cky.buffers import Workspace
from cagc.chart.cky.outside import Results, sweep
from cagc.chart.cky.rule_tables import Layout
from cagc.chart.cky.semirings import LogSum, Scaled
from cagc.chart.cky.unary import DIVERGENT
from cagc.chart.dense.weights import DenseSums
from cagc.chart.earley.exact_counts import is_unbracketed, unbracketed_totals
from cagc.chart.earley.lookahead import Lookahead
from cagc.chart.underflow import Safety, Trust
from cagc.support.errors import CagcError

_NO_POSTERIORS = np.empty((0, 0, 0))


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

    def totals(self, block: Block, safety: Safety, wants_counts: bool) -> tuple[Floats, Floats]:
        results = Results(wants_counts, np.empty(len(block)), aligned(self.size), _NO_POSTERIORS)
        self.sweep(block, range(len(block)), safety, self.workspace(block), results)
        return self.counts(results.derivatives), results.log_probabilities

    def redo(self, block: Block, safety: Safety, wants_counts: bool, scores: Floats) -> Floats:
        """Replace the scores that are NaN, and return the counts of those sentences."""
        derivatives, space = aligned(self.size, self._ring.zero), self.workspace(block)
        results = Results(wants_counts, scores, derivatives, _NO_POSTERIORS)
        for sentence in np.flatnonzero(np.isnan(scores)).tolist():
            self.sweep(block, range(sentence, sentence + 1), safety, space, results)
        return self.counts(derivatives)

    def counts(self, derivatives: Floats) -> Floats:
        layout = self._layout
        counts = np.zeros(len(layout.weights))
        weights, found = layout.weights[layout.rules], derivatives[layout.places]
        scaled = isinstance(self._ring, Scaled)
        counts[layout.rules] = weights * found if scaled else np.exp(np.log(weights) + found)
        return counts


class Sums:
    """The layout and the sparse rules are asked for only when a block needs them."""

    def __init__(
        self,
        layout: Callable[[], Layout],
        grammar: Binarised,
        weights: Floats,
        class_count: int,
        dense: DenseSums | None = None,
        sparse_rules: Callable[[], Lookahead | None] = lambda: None,
    ) -> None:
        self._layout, self._weights, self._class_count = layout, weights, class_count
        self._trust, self._dense, self._sparse_rules = Trust(grammar, weights), dense, sparse_rules

    @cached_property
    def _fast(self) -> SparseSums:
        return SparseSums(Scaled(), self._layout(), self._class_count)

    @cached_property
    def _slow(self) -> SparseSums:
        return SparseSums(LogSum(), self._layout(), self._class_count)

    def totals(self, block: Block, wants_counts: bool) -> tuple[Floats, Floats]:
        """Expected counts (all zero unless wanted) and log probabilities."""
        safety = self._trust.safety(block)
        with np.errstate(over="ignore", invalid="ignore"):
            counts, scores = self._quickest(block, safety, wants_counts)
        if not np.isfinite(counts).all():
            counts[:], scores[:] = 0.0, np.nan
        if np.isnan(scores).any():
            counts += self._slow.redo(block, safety, wants_counts, scores)
            _check_convergence(scores)
        return counts, scores

    def _quickest(self, block: Block, safety: Safety, wants_counts: bool) -> tuple[Floats, Floats]:
        if self._dense and not block.guided:
            return self._dense.totals(block, safety, wants_counts)
        # Probabilities alone are seldom many, and do not repay the compiling of another kernel.
        rules = self._sparse_rules() if wants_counts and is_unbracketed(block) else None
        if not rules:
            return self._fast.totals(block, safety, wants_counts)
        counts, scores = unbracketed_totals(rules, self._weights, block, safety)
        if np.isnan(scores).any():
            counts += self._fast.redo(block, safety, wants_counts, scores)
        return counts, scores

    def posteriors(self, block: Block) -> list[tuple[float, Floats]]:
        safety, scores = self._trust.safety(block), np.empty(len(block))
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


def _check_convergence(log_probabilities: Floats) -> None:
    if np.any(log_probabilities > DIVERGENT / 2):
        raise CagcError(
            "a cycle of unary rules has a total weight of 1 or more, so the sum over derivations "
            "is infinite; lower those weights or remove a rule of the cycle"
        )
