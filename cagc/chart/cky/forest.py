"""One sentence's Viterbi chart, and the derivations that can be read from it."""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Ints
from cagc.chart.block import Block
from cagc.chart.cky.backtrace import NODE, RulesByParent, Ways, allocate_ways, list_ways, trace_best
from cagc.chart.cky.buffers import Workspace
from cagc.chart.cky.inside import NO_ROOM, fill_chart
from cagc.chart.cky.rule_tables import Tables
from cagc.chart.cky.semirings import Best
from cagc.chart.derivation import Derivation

Node = tuple[int, int, int]  # entry, cell, end


class _Way(NamedTuple):
    loss: float  # against the node's best way
    rule: int
    children: list[Node]


class Forest:
    """Valid only until the next sentence is filled into the same workspace."""

    def __init__(
        self, tables: Tables, index: RulesByParent, tokens: Ints, space: Workspace, ways: Ways
    ) -> None:
        self._tables, self._length, self._ways = tables, len(tokens), ways
        self._cells, self._chart = space.cells, space.chart
        self._arguments = (tables, index, tokens, space.cells, space.chart, ways)

    def root(self, any_start: bool = False) -> Node | None:
        """The start symbol over the whole sentence or, if allowed, the most probable symbol."""
        if not self._length:
            return None
        cell = int(self._cells.columns[self._length + 1]) - 1
        if any_start:
            return self._likeliest(cell, self._length)
        first, end = self._chart.first_entry[cell : cell + 2].tolist()
        found = np.flatnonzero(self._chart.symbols[first:end] == self._tables.start)
        return (first + int(found[0]), cell, self._length) if len(found) else None

    def _likeliest(self, cell: int, end: int) -> Node | None:
        first, last = self._chart.first_entry[cell : cell + 2].tolist()
        first += int(np.count_nonzero(self._chart.symbols[first:last] >= self._tables.nonterminals))
        if first == last:
            return None
        return first + int(self._chart.insides[first:last].argmax()), cell, end

    def best(self, node: Node) -> Derivation:
        stack = np.empty((self._length + 1, NODE), np.int32)
        room = 4 * self._length
        while True:
            stack[0], found = node, np.empty((3, room), np.int32)
            size = trace_best(*self._arguments, stack, found)
            if size <= room:
                return Derivation(float(self._chart.insides[node[0]]), *found[:, :size])
            room = size

    def cover(self) -> list[Derivation]:
        """Leave the fewest tokens bare, then use the fewest pieces, then the most probable."""
        costs = [(0, 0, 0.0)]
        last_pieces: list[Node | None] = [None]
        for end in range(1, self._length + 1):
            bare, pieces, surprise = costs[-1]
            cost, piece = (bare + 1, pieces, surprise), None
            for cell in range(self._cells.columns[end], self._cells.valid_ends[end]):
                if node := self._likeliest(cell, end):
                    bare, pieces, surprise = costs[self._cells.starts[cell]]
                    offer = (bare, pieces + 1, surprise - self._chart.insides[node[0]])
                    if offer < cost:
                        cost, piece = offer, node
            costs.append(cost)
            last_pieces.append(piece)
        cover, end = [], self._length
        while end:
            if piece := last_pieces[end]:
                cover.append(self.best(piece))
            end = int(self._cells.starts[piece[1]]) if piece else end - 1
        return cover[::-1]

    def k_best(self, root: Node, k: int) -> list[Derivation]:
        """The `k` best derivations, by Lawler's (1972) partition.

        A derivation is the rank of the way taken at each node, in pre-order. Each one but the
        best is an earlier one with a single rank raised, at or after its last raised rank, and
        with the best way taken from there on.
        """
        known: dict[Node, list[_Way]] = {}
        arrival = count()
        queue: list[tuple[float, int, list[int], int]]
        queue = [(-float(self._chart.insides[root[0]]), next(arrival), [], -1)]
        derivations: list[Derivation] = []
        while queue and len(derivations) < k:
            cost, _, earlier, raised = heapq.heappop(queue)
            fixed = [*earlier[:raised], earlier[raised] + 1] if earlier else []
            ranks: list[int] = []
            steps, waiting = [], [root]
            while waiting:
                node, position = waiting.pop(), len(ranks)
                if node not in known:
                    known[node] = self._ranked_ways(node, k)
                ways, rank = known[node], fixed[position] if position < len(fixed) else 0
                ranks.append(rank)
                if position >= raised and rank + 1 < len(ways):
                    next_cost = cost + (ways[rank + 1].loss - ways[rank].loss)
                    heapq.heappush(queue, (next_cost, next(arrival), ranks, position))
                if ways[rank].rule >= 0:
                    steps.append((ways[rank].rule, self._cells.starts[node[1]], node[2]))
                waiting += reversed(ways[rank].children)
            derivations.append(Derivation(-cost, *np.array(steps, np.int32).T))
        return derivations

    def _ranked_ways(self, node: Node, k: int) -> list[_Way]:
        entry, cell, end = np.array(node, np.int32)
        size, best = list_ways(*self._arguments, entry, cell, end)
        losses = np.maximum(self._ways.scores[best] - self._ways.scores[:size], 0.0)
        order = np.argsort(losses, kind="stable")[:k]
        ranked = []
        for way in [best, *order[order != best].tolist()]:
            rule, *fields = self._ways.rows[way].tolist()
            children = [(fields[0], fields[1], fields[2]), (fields[3], fields[4], fields[5])]
            ranked.append(_Way(float(losses[way]), rule, list(filter(self._is_built, children))))
        return ranked

    def _is_built(self, node: Node) -> bool:
        """Whether a child is there, and is not a terminal."""
        tables = self._tables
        return node[0] >= 0 and not (
            tables.nonterminals <= self._chart.symbols[node[0]] < tables.first_prefix
        )


def forests(
    tables: Tables, index: RulesByParent, block: Block, class_count: int
) -> Iterator[Forest]:
    ring, text = Best(), block.text
    space = Workspace(ring, tables, block, class_count)
    ways = allocate_ways(tables, index, int(block.lengths.max(initial=0)))
    for sentence in range(len(block)):
        given = (ring, tables, text, block.evidence, sentence)
        while fill_chart(*given, space.cells, space.chart) == NO_ROOM:
            space.grow()
        tokens = text.tokens[text.offsets[sentence] : text.offsets[sentence + 1]]
        yield Forest(tables, index, tokens, space, ways)
