"""This module smooths a grammar's lexical rules (Schabes, Roth & Osborne 1993, section 4)."""

from dataclasses import replace

import numpy as np

from cagc.grammar.pcfg import PCFG

ANY_TERMINAL = "<any terminal>"
_PROBABILITY = 1e-8


def smoothed(grammar: PCFG) -> PCFG:
    """Return the grammar plus an unlikely rule from each nonterminal to any unknown terminal.

    Where some nonterminals introduce terminals and others do not, only the former get one.
    """
    is_lexical = grammar.is_lexical
    parents = np.unique(grammar.parents[is_lexical] if is_lexical.any() else grammar.parents)

    def extended(column: np.ndarray, values: object) -> np.ndarray:
        return np.concatenate([column, np.full(len(parents), values, column.dtype)])

    return replace(
        grammar,
        terminals=(*grammar.terminals, ANY_TERMINAL),
        parents=extended(grammar.parents, parents),
        offsets=extended(grammar.offsets, grammar.offsets[-1] + 1 + np.arange(len(parents))),
        children=extended(grammar.children, len(grammar.symbols)),
        probabilities=extended(grammar.probabilities, _PROBABILITY),
        heads=extended(grammar.heads, 0 if grammar.has_heads else -1),
        source_ids=extended(grammar.source_ids, -1),
        pseudocounts=extended(grammar.pseudocounts, np.nan),
    )
