"""Parses with a beam. Where that finds nothing, it tries other beams and then the whole chart."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.block import Block, make_block
from cagc.chart.earley.buffers import NODES, SYMBOL, EarleyChart, root_outsides, thread_chart
from cagc.chart.earley.edge_passes import add_outsides, trace_best
from cagc.chart.earley.lattice import Lattice
from cagc.chart.earley.rule_tables import earley_rules, tables_fit
from cagc.chart.earley.search import search
from cagc.chart.engine import Derivation, Engine
from cagc.chart.jit import expect_tokens

# A wider beam finds what the first lost, and a narrower one fits where the first had no room.
_BEAM_FACTORS = (1, 1e-4, 100)
_ROOM_PER_TOKEN = 8192  # a beam that keeps more is no quicker than the whole chart


class LatticePosteriors(NamedTuple):
    """What the derivations of all the paths through a lattice add up to."""

    log_weight: float
    spans: Floats  # the expected nodes, by [start, end, class]
    arcs: Floats  # the probability of each arc


def with_beam(engine: Engine, beam: float) -> "BeamParser | Engine":
    """Return a parser that prunes with this beam.

    It is the engine itself if the beam is 0, or if the grammar is too large for Earley's tables.
    """
    return BeamParser(engine, beam) if beam and tables_fit(engine.structure.binarised) else engine


class BeamParser:
    """A pruned parser, which answers as an `Engine` would from the derivations that survive.

    A sentence has a parse just when it has one without pruning, and its probability is a lower
    bound. Blocks must have no brackets or guides. Any number of threads may use it at once.
    """

    def __init__(self, engine: Engine, beam: float) -> None:
        self._engine, self._beams = engine, [beam * factor for factor in _BEAM_FACTORS]
        grammar, classes = engine.structure.binarised, engine.structure.classes
        self._rules = earley_rules(grammar, classes[np.argsort(grammar.numbers)], engine.weights)

    def log_probabilities(self, block: Block) -> Floats:
        """Return each sentence's log probability, or -inf if it has no derivation."""
        return np.array(
            [
                self._engine.log_probabilities(lost)[0] if lost else total
                for _, _, total, lost in self._searches(block)
            ]
        )

    def span_posteriors(self, block: Block) -> list[tuple[float, Floats]]:
        """Return each sentence's log probability, and its expected nodes by [start, end, class]."""
        found = []
        for length, (chart, root, total, lost) in zip(
            block.lengths.tolist(), self._searches(block), strict=True
        ):
            if lost:
                found.append(self._engine.span_posteriors(lost)[0])
            else:
                found.append((total, self._pass_down(chart, root, length)[0]))
        return found

    def lattice_posteriors(self, lattices: Sequence[Lattice]) -> list[LatticePosteriors | None]:
        """Parse all of each lattice's paths at once. The result is None if no beam finds any."""
        expect_tokens(sum(len(lattice.terminals) for lattice in lattices))
        return list(map(self._lattice_posteriors, lattices))

    def _lattice_posteriors(self, lattice: Lattice) -> LatticePosteriors | None:
        rules, widths = self._rules, np.diff(lattice.starts)
        if not len(widths) or widths.min() < 1:
            return None
        if not 0 <= lattice.terminals.min() <= lattice.terminals.max() < len(rules.firsts):
            raise ValueError("the lattice has an arc that is not one of this grammar's terminals")
        chart, root, total = self._search(lattice)
        if not root:
            return None
        spans, outsides = self._pass_down(chart, root, len(widths))
        symbols = chart.nodes[1 : len(outsides), SYMBOL]
        arcs = 1 + np.flatnonzero((symbols >= rules.first_terminal) & (symbols < symbols[root - 1]))
        return LatticePosteriors(total, spans, chart.insides[arcs] * outsides[arcs])

    def _pass_down(self, chart: EarleyChart, root: int, length: int) -> tuple[Floats, Floats]:
        """Return the expected nodes by [start, end, class], and each node's outside."""
        posteriors = np.zeros((length + 1, length + 1, self._engine.structure.class_count))
        if not root:
            return posteriors, np.empty(0)
        outsides = root_outsides(chart, root, 1.0)
        add_outsides(self._rules, chart, outsides, np.empty(0), posteriors)
        return posteriors, outsides

    def viterbi(self, block: Block) -> list[Derivation | None]:
        """Return each sentence's best surviving derivation, or None where it has no derivation."""
        found: list[Derivation | None] = []
        for chart, root, _, lost in self._searches(block):
            if lost:
                found.append(self._engine.viterbi(lost)[0])
            else:
                found.append(self._best(chart, root) if root else None)
        return found

    def _best(self, chart: EarleyChart, root: int) -> Derivation:
        nodes = int(chart.sizes[NODES])
        scores, work = np.zeros(nodes), np.full((2, nodes), -1, np.int32)
        found = np.empty((3, nodes), np.int32)
        size = trace_best(self._rules, chart, root, scores, work, found)
        return Derivation(float(scores[root]), *found[:, :size].copy())

    def _searches(self, block: Block) -> Iterator[tuple[EarleyChart, int, float, Block | None]]:
        """Search each sentence, and yield the chart, its root node and its log probability.

        The fourth item is None, or the sentence as a block of its own if every beam lost it.
        """
        expect_tokens(len(block.text.tokens))
        offsets = block.text.offsets
        for sentence in range(len(block)):
            tokens = block.text.tokens[offsets[sentence] : offsets[sentence + 1]]
            if not len(tokens) or tokens.min() < 0:
                yield thread_chart(self._rules, 1, 0), 0, -math.inf, None
                continue
            chart, root, total = self._search(Lattice.of_tokens(tokens))
            yield chart, root, total, None if root else make_block([tokens.tolist()])

    def _search(self, lattice: Lattice) -> tuple[EarleyChart, int, float]:
        """Try each beam until one finds a root. Return the chart, the root and its log weight."""
        length = len(lattice.starts) - 1
        chart = thread_chart(self._rules, length, _ROOM_PER_TOKEN * length)
        for beam in self._beams:
            root, total = search(self._rules, lattice, beam, _ROOM_PER_TOKEN * length, chart)
            if root:
                break
        return chart, root, total
