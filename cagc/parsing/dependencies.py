"""This module reads head relations off a derivation, through the head daughter of each rule."""

from collections.abc import Sequence

import numpy as np

from cagc.chart.engine import Derivation
from cagc.grammar.pcfg import PCFG


def head_positions(
    grammar: PCFG, fragments: Sequence[Derivation], length: int, marks: Sequence[bool] = ()
) -> list[int]:
    """Return the position of each token's head, or -1 for the root.

    The widest fragment's head is the root, and governs the other fragments. Punctuation, which
    `marks` points out, heads a phrase only if that has no word.
    """
    heads, marks = [-1] * length, marks or [False] * length
    tops = [(f.ends[0] - f.starts[0], _link(grammar, f, marks, heads)) for f in fragments]
    root = max(tops, key=lambda top: (not marks[top[1]], top[0]))[1] if tops else 0
    return [root if head < 0 and token != root else head for token, head in enumerate(heads)]


def _link(grammar: PCFG, derivation: Derivation, marks: Sequence[bool], heads: list[int]) -> int:
    """Write one derivation's head relations into `heads`, and return the position of its root."""
    # In reversed pre-order, a node's daughters lie on the stack with the leftmost on top.
    done: list[tuple[int, int]] = []  # the head and end of each finished node
    rules, starts = derivation.rules[::-1], derivation.starts[::-1]
    columns = starts, grammar.offsets[rules], grammar.offsets[rules + 1], grammar.heads[rules]
    symbols, first_terminal = grammar.children.data, len(grammar.nonterminals)
    for position, first, last, head_daughter in np.transpose(columns).tolist():
        daughters = []
        for child in symbols[first:last]:
            daughter, position = done.pop() if child < first_terminal else (position, position + 1)
            daughters.append(daughter)
        head = daughters[head_daughter]
        if marks[head]:
            head = next((daughter for daughter in daughters if not marks[daughter]), head)
        for daughter in daughters:
            if daughter != head:
                heads[daughter] = head
        done.append((head, position))
    return done[0][0]
