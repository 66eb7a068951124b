"""Uses a bracketer's labels as soft evidence in training."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cagc.chart.block import EVERY_CLASS, Block, Guide
from cagc.corpus.sentence import SOME_PHRASE, Bracket
from cagc.grammar.pcfg import Floats
from cagc.runners.runner import Countable, CountingPass, Item, Result, Runner


def guide(brackets: Sequence[Bracket], class_ids: Mapping[str, int], weight: float) -> Guide:
    """Return the factors by which a sentence's labelled brackets weight the nodes of its chart.

    A node that the brackets have is multiplied by `weight`, and one that they lack is divided by
    it. A node over the right span under another label is unchanged.
    """
    spans = [
        (i, j, EVERY_CLASS, weight if label == SOME_PHRASE else 1.0) for i, j, label in brackets
    ]
    nodes = [(i, j, class_ids[label], weight) for i, j, label in brackets if label in class_ids]
    return Guide([1 / weight] * len(class_ids), spans + nodes)


@dataclass(frozen=True)
class GuidedRunner:
    """Wraps a runner, and takes the labels' factors back out of the log probabilities.

    The counts stay as they are. A derivation that agrees with every bracket then has its own
    probability, and any other less.
    """

    runner: Runner

    def counting(self, structure: Countable, blocks: Sequence[Block]) -> CountingPass:
        """Return the wrapped runner's counting pass, with corrected log probabilities."""
        count = self.runner.counting(structure, blocks)
        gains = [_log_gains(block) for block in blocks]
        return lambda parameters: (
            (counts, logs - gain)
            for (counts, logs), gain in zip(count(parameters), gains, strict=True)
        )

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Apply a function to each item on the wrapped runner."""
        return self.runner.map(function, items)


def _log_gains(block: Block) -> Floats:
    """Return, for each sentence of a block, the log of the product of its factors."""
    running = np.concatenate([[0.0], np.cumsum(np.log(block.evidence.factors))])
    return np.diff(running[block.evidence.offsets])
