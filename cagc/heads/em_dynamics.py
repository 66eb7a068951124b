"""This module computes how EM moves between two rival grammars (de Marcken 1995, Figure 4.1).

Grammar K has the rules AP -> A BP, BP -> B and CP -> AP C, with the probabilities pA, pB and pC.
The rest of each goes to a rule of the better grammar L: AP -> A, BP -> AP B and CP -> BP C.
`alpha` is how many times likelier L finds a sentence's words than K does.
"""

from typing import NamedTuple

import numpy as np

from cagc.grammar.pcfg import Floats


class VectorField(NamedTuple):
    """Holds the result of EM from each starting point. Every array is a grid by [pB, pA]."""

    p_a: Floats
    p_b: Floats
    moved_to: Floats  # the value that all three probabilities have after one iteration
    reaches_optimum: Floats  # 1 where the iterations end in L, and 0 where they end in K


def posterior_of_k(p_a: Floats, p_b: Floats, p_c: Floats | float, alpha: float) -> Floats:
    """Return the posterior of grammar K, which is also the next estimate of pA, pB and pC."""
    k = p_a * p_b * p_c
    return k / (k + alpha * (1 - p_a) * (1 - p_b) * (1 - p_c))


def vector_field(points: int) -> VectorField:
    """Compute EM's steps in de Marcken's Figure 4.1, on a grid of `points` by `points`."""
    alpha, p_c = 2.0, 0.5  # as in the paper's figure
    steps = (np.arange(points) + 0.5) / points
    p_a, p_b = np.meshgrid(steps, steps)
    moved_to = posterior_of_k(p_a, p_b, p_c, alpha)
    # From then on the odds for K go from x to x^3 / alpha, which repels from the root of alpha.
    reaches_optimum = moved_to < np.sqrt(alpha) * (1 - moved_to)
    return VectorField(p_a, p_b, moved_to, reaches_optimum.astype(np.float64))
