"""The input to Earley's algorithm: a sentence with one or more weighted terminals at each place."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints, ints


class Lattice(NamedTuple):
    """A sentence whose token `i` is any one of the arcs from `starts[i]` up to `starts[i + 1]`.

    An arc is a terminal with a weight, which multiplies that of every derivation that uses it.
    """

    starts: Ints
    terminals: Ints
    weights: Floats

    @classmethod
    def of(cls, choices: Sequence[Mapping[int, float]]) -> "Lattice":
        """Build a lattice from each token's weights by terminal."""
        return cls(
            ints(list(accumulate(map(len, choices), initial=0))),
            ints([terminal for choice in choices for terminal in choice]),
            np.array([weight for choice in choices for weight in choice.values()], np.float64),
        )

    @classmethod
    def of_tokens(cls, tokens: Ints) -> "Lattice":
        """Build the lattice of a sentence whose terminals are certain."""
        return cls(np.arange(len(tokens) + 1, dtype=np.int32), tokens, np.ones(len(tokens)))
