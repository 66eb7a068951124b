"""Cuts a trained grammar down to its likeliest rules."""

import numpy as np
from numpy.typing import NDArray

from cagc.grammar.pcfg import PCFG, Floats
from cagc.training.options import ReductionOptions


def rules_to_keep(
    grammar: PCFG, options: ReductionOptions, counts: Floats | None = None
) -> NDArray[np.bool_]:
    """Return a mask of the rules that are within the reduction's threshold and rank limits.

    `top` ranks by `counts` where they are given, since probabilities under different parents do not
    say which rule is used more. Of two rules that rank equally, the earlier wins.
    """
    keep = (grammar.probabilities >= options.threshold) & (grammar.probabilities > 0)
    lexical = grammar.is_lexical
    for kind, most in ((~lexical, options.top_phrasal), (lexical, options.top_lexical)):
        if most is not None:
            rules = np.flatnonzero(kind & keep)
            rules = rules[np.lexsort((-grammar.probabilities[rules], grammar.parents[rules]))]
            parents = grammar.parents[rules]
            rank = np.arange(len(rules)) - np.searchsorted(parents, parents)
            keep[rules[rank >= most]] = False
    if options.top is not None:
        rules = np.flatnonzero(keep)
        scores = (grammar.probabilities if counts is None else counts)[rules]
        keep[rules[np.argsort(-scores, kind="stable")[options.top :]]] = False
    return keep
