"""The memory in which one thread runs Earley's algorithm, a sentence at a time."""

import threading
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.earley.rule_tables import EarleyRules, Indices

SYMBOL, START, END, NEXT = range(4)  # of a node; the next over its span has a higher symbol
LEFT, RULE, RIGHT, PARENT = range(4)  # of an edge, and the first two of a candidate or an item
ORIGIN, RESULT = 2, 3  # of an item: its start, and its rule's parent
CHILD, SORTED = 2, 3  # of a candidate: what it waits for, and which is sorted to its place
NODES, EDGES, ITEMS, CANDIDATES = range(4)  # of the sizes
Index = int | np.uint32
NONE = np.uint32(0)  # no node, or the empty one that is on the left of an only child

_thread_local = threading.local()


class EarleyChart(NamedTuple):
    """The part of one sentence's chart that survives the beam.

    A node is a symbol over a span, and an edge builds a node by a rule from its children. An item
    is a rule that has its first child and waits for its second; a candidate is an item not yet
    pruned. Each is a row of four numbers, named above. Insides are scaled at each token.
    """

    sizes: Indices
    nodes: Indices
    insides: Floats  # by node
    edges: Indices
    candidates: Indices  # the items of the current position, before they are sorted
    candidate_forwards: Floats
    items: Indices  # by position, and then by the child that they wait for
    forwards: Floats
    waiting: Indices  # [position, child]: where those items start
    expected: Floats  # [position, symbol]: the forward probability of one that starts there
    open_nodes: Indices  # [start, symbol]: its node up to the current token, until that is used
    lowest: Indices  # by start: the first of those nodes
    firsts: Floats  # by symbol: the rules' `firsts`, summed over the next token's weighted arcs
    follows: Floats  # and their `follows`


def thread_chart(rules: EarleyRules, longest: int, room: int) -> EarleyChart:
    """Return this thread's chart, with room for a sentence of `longest` tokens.

    It is reused, since the system takes as long to give fresh pages as the search to fill them.
    """
    room, symbols = room + len(rules.parents) + 1, len(rules.classes)
    kept: EarleyChart | None = getattr(_thread_local, "chart", None)
    lengths, width = kept.expected.shape if kept else (0, 0)
    if not kept or len(kept.insides) < room or lengths < longest or width < symbols:
        kept = _thread_local.chart = _allocate_chart(longest, symbols, room)
    return kept


def _allocate_chart(longest: int, symbols: int, room: int) -> EarleyChart:
    return EarleyChart(
        sizes=np.empty(4, np.uint32),
        nodes=np.empty((room, 4), np.uint32),
        insides=np.empty(room),
        edges=np.empty((room, 4), np.uint32),
        candidates=np.empty((room, 4), np.uint32),
        candidate_forwards=np.empty(room),
        items=np.empty((room, 4), np.uint32),
        forwards=np.empty(room),
        waiting=np.empty((longest, symbols + 1), np.uint32),
        expected=np.empty((longest, symbols)),
        open_nodes=np.empty((longest, symbols), np.uint32),
        lowest=np.empty(longest, np.uint32),
        firsts=np.empty(symbols),
        follows=np.empty(symbols),
    )


def root_outsides(chart: EarleyChart, root: int, weight: float) -> Floats:
    """Return outsides by node, all zero but the root's.

    Once they are passed down, insides times outsides are `weight` times the posteriors.
    """
    outsides = np.zeros(chart.sizes[NODES])
    outsides[root] = weight / chart.insides[root]
    return outsides
