"""Computes exact counts for a sparse grammar without brackets, by Earley's algorithm with no beam.

It touches only the pairs of children that meet, and that the neighbouring tokens allow.
"""

import math

import numpy as np

from cagc.chart.arrays import Floats, ints
from cagc.chart.binarised import Binarised
from cagc.chart.block import Block
from cagc.chart.earley.buffers import root_outsides, thread_chart
from cagc.chart.earley.edge_passes import add_outsides
from cagc.chart.earley.lattice import Lattice
from cagc.chart.earley.rule_tables import EarleyRules, earley_rules, tables_fit
from cagc.chart.earley.search import search
from cagc.chart.underflow import UnderflowLimits

_MOST_PAIRS = 0.1  # of all that its children could make
_FEWEST_CELLS = 500  # in a block that is worth the tables
_LONGEST, _ROOM_PER_TOKEN = 100, 2**15  # the edges take memory by the cube of the length
# An edge is lost if its inside, times two of the tables' numbers, underflows. It is then under
# 1e-228, which is negligible in a sentence that is this much likelier than the limits demand.
# The tables round up what is too small for 32 bits, so the bound must lie above that.
_LEAST_IN_TABLES, _MARGIN = 1e-37, math.log(1e50)
_NO_POSTERIORS = np.empty((0, 0, 0))


def is_unbracketed(block: Block) -> bool:
    """Say whether a block has no brackets or guides, and is large enough to repay the tables."""
    lengths = block.lengths.astype(np.int64)
    cells = int((lengths * (lengths + 1) // 2).sum())
    return not block.guided and cells >= _FEWEST_CELLS and block.text.valid.sum() == cells


def sparse_rules(grammar: Binarised) -> EarleyRules | None:
    """Return Earley tables that serve for any weights, or None if CKY would do better."""
    pairs = len(np.unique(grammar.lefts.astype(np.int64) * grammar.symbols + grammar.rights))
    possible = len(np.unique(grammar.lefts)) * len(np.unique(grammar.rights))
    is_sparse = len(grammar.lefts) < 2 * pairs and pairs < _MOST_PAIRS * possible
    if not is_sparse or grammar.closure_size or not tables_fit(grammar):
        return None
    rules = earley_rules(grammar, ints([-1] * grammar.nonterminals), np.ones(grammar.rule_count))
    tables = (rules.corners, rules.firsts, rules.follows)
    least = min(table.min(initial=1.0, where=table != 0) for table in tables)
    return rules if least > _LEAST_IN_TABLES else None


def unbracketed_totals(
    rules: EarleyRules, weights: Floats, block: Block, limits: UnderflowLimits
) -> tuple[Floats, Floats]:
    """Return each rule's expected count and each sentence's log probability.

    A score is NaN, and its sentence is not counted, where CKY must decide.
    """
    rules = rules._replace(weights=np.append(weights, 1.0)[rules.numbers])
    longest = min(int(block.lengths.max()), _LONGEST)
    chart = thread_chart(rules, longest, _ROOM_PER_TOKEN * longest)
    found, scores = np.zeros(len(rules.weights)), np.full(len(block), np.nan)
    for sentence, tokens in enumerate(np.split(block.text.tokens, block.text.offsets[1:-1])):
        if not 0 < len(tokens) <= longest or tokens.min() < 0:
            continue
        lattice = Lattice.of_tokens(tokens)
        root, score = search(rules, lattice, 0.0, _ROOM_PER_TOKEN * len(tokens), chart)
        least = limits.least_log_probability + len(tokens) * limits.log_growth + _MARGIN
        if least < score < math.inf:
            scores[sentence] = score
            outsides = root_outsides(chart, root, block.weights[sentence])
            add_outsides(rules, chart, outsides, found, _NO_POSTERIORS)
    counts = np.zeros(len(weights) + 1)  # the last is for the rules that are not the user's
    counts[rules.numbers] = found
    return counts[:-1], scores
