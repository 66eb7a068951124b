"""Pruned parsing behind the engine's calls: a beam, then other beams, then the whole chart."""

import math
from collections.abc import Iterator

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.block import Block, make_block
from cagc.chart.earley.buffers import NODES, Thicket, own_thicket, root_outsides
from cagc.chart.earley.edges import add_outsides, trace_best
from cagc.chart.earley.lookahead import has_lookahead, lookahead
from cagc.chart.earley.search import search
from cagc.chart.engine import Derivation, Engine
from cagc.chart.jit.decorators import expect

# A wider beam finds what the first lost, and a narrower one fits where the first had no room.
_RETRIES = (1, 1e-4, 100)
_ROOM_PER_TOKEN = 8192  # a beam that keeps more is no quicker than the whole chart


def pruned(engine: Engine, beam: float) -> "Beam | Engine":
    """The engine itself if the beam is 0, or if the grammar has too many symbols for one."""
    return Beam(engine, beam) if beam and has_lookahead(engine.structure.binarised) else engine


class Beam:
    """Answers as an `Engine` would if it knew only the derivations that survive.

    So a sentence parses just when it does exactly, and its probability is a lower bound. Blocks
    must have no brackets or guides. Any number of threads may use one at once.
    """

    def __init__(self, engine: Engine, beam: float) -> None:
        self._engine, self._beams = engine, [beam * factor for factor in _RETRIES]
        grammar, classes = engine.structure.binarised, engine.structure.classes
        self._rules = lookahead(grammar, classes[np.argsort(grammar.numbers)], engine.weights)

    def log_probabilities(self, block: Block) -> Floats:
        return np.array(
            [
                self._engine.log_probabilities(lost)[0] if lost else total
                for _, _, total, lost in self._searches(block)
            ]
        )

    def span_posteriors(self, block: Block) -> list[tuple[float, Floats]]:
        found, classes = [], self._engine.structure.class_count
        unused = np.zeros(len(self._rules.weights))
        for length, (thicket, root, total, lost) in zip(
            block.lengths.tolist(), self._searches(block), strict=True
        ):
            posteriors = np.zeros((length + 1, length + 1, classes))
            if root:
                outsides = root_outsides(thicket, root, 1.0)
                add_outsides(self._rules, thicket, outsides, unused, posteriors)
            found.append(self._engine.span_posteriors(lost)[0] if lost else (total, posteriors))
        return found

    def viterbi(self, block: Block) -> list[Derivation | None]:
        return [
            self._best(thicket, root) if root else self._engine.viterbi(lost)[0] if lost else None
            for thicket, root, _, lost in self._searches(block)
        ]

    def _best(self, thicket: Thicket, root: int) -> Derivation:
        nodes = int(thicket.sizes[NODES])
        scores, work = np.zeros(nodes), np.full((2, nodes), -1, np.int32)
        found = np.empty((3, nodes), np.int32)
        size = trace_best(self._rules, thicket, root, scores, work, found)
        return Derivation(float(scores[root]), *found[:, :size].copy())

    def _searches(self, block: Block) -> Iterator[tuple[Thicket, int, float, Block | None]]:
        """By sentence: its root and log probability, or the sentence alone if the beam lost it."""
        expect(len(block.text.tokens))
        longest, offsets = int(block.lengths.max(initial=1)), block.text.offsets
        thicket = own_thicket(self._rules, longest, _ROOM_PER_TOKEN * longest)
        for sentence in range(len(block)):
            tokens = block.text.tokens[offsets[sentence] : offsets[sentence + 1]]
            if not len(tokens) or tokens.min() < 0:
                yield thicket, 0, -math.inf, None
                continue
            for beam in self._beams:
                root, total = search(
                    self._rules, tokens, beam, _ROOM_PER_TOKEN * len(tokens), thicket
                )
                if root:
                    break
            yield thicket, root, total, None if root else make_block([tokens.tolist()])
