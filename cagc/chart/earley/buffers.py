"""The memory in which one thread runs Earley's algorithm, a sentence at a time."""

import threading
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats
from cagc.chart.earley.lookahead import Indices, Lookahead

SYMBOL, START, END, NEXT = range(4)  # of a node; the next over its span has a higher symbol
LEFT, RULE, RIGHT, PARENT = range(4)  # of an edge, and the first two of a candidate or an item
FROM, MAKES = 2, 3  # of an item: its start, and its rule's parent
CHILD, SORTED = 2, 3  # of a candidate: what it waits for, and which is sorted to its place
NODES, EDGES, ITEMS, CANDIDATES = range(4)  # of the sizes
Index = int | np.uint32
NONE = np.uint32(0)  # no node, or the empty one that is on the left of an only child

_own = threading.local()


class Thicket(NamedTuple):
    """What the beam leaves of one sentence's chart. Insides are scaled at each token."""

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
    growing: Indices  # [start, symbol]: its node up to the current token, until that is used
    lowest: Indices  # by start: the first of those nodes


def own_thicket(rules: Lookahead, longest: int, room: int) -> Thicket:
    """This thread's, which is kept: the system takes as long to give fresh pages as we to fill."""
    room, symbols = room + len(rules.parents) + 1, len(rules.classes)
    kept: Thicket | None = getattr(_own, "thicket", None)
    if (
        not kept
        or len(kept.insides) < room
        or min(np.subtract(kept.expected.shape, (longest, symbols))) < 0
    ):
        kept = _own.thicket = _empty(longest, symbols, room)
    return kept


def _empty(longest: int, symbols: int, room: int) -> Thicket:
    return Thicket(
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
        growing=np.empty((longest, symbols), np.uint32),
        lowest=np.empty(longest, np.uint32),
    )


def root_outsides(thicket: Thicket, root: int, weight: float) -> Floats:
    """By node, such that insides times outsides will be `weight` times the posteriors."""
    outsides = np.zeros(thicket.sizes[NODES])
    outsides[root] = weight / thicket.insides[root]
    return outsides
