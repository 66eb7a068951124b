"""Reads the best derivation, the k best, or a cover of fragments from a Viterbi chart."""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Derivation, Ints
from cagc.chart.block import Block
from cagc.chart.cky.backtrace import (
    NODE,
    Hyperedges,
    RulesByParent,
    allocate_edges,
    list_edges,
    trace_best,
)
from cagc.chart.cky.buffers import Workspace
from cagc.chart.cky.inside import NO_ROOM, fill_chart
from cagc.chart.cky.rule_tables import RuleTables
from cagc.chart.jit.simd import Best

ChartNode = tuple[int, int, int]  # entry, cell, end


class _RankedEdge(NamedTuple):
    loss: float  # against the node's best edge
    rule: int
    children: list[ChartNode]


class Forest:
    """All the derivations of one sentence, packed in a filled Viterbi chart.

    It is valid only until the next sentence is filled into the same workspace.
    """

    def __init__(
        self,
        tables: RuleTables,
        index: RulesByParent,
        tokens: Ints,
        space: Workspace,
        edges: Hyperedges,
    ) -> None:
        self._tables, self._length, self._edges = tables, len(tokens), edges
        self._cells, self._chart = space.cells, space.chart
        self._arguments = (tables, index, tokens, space.cells, space.chart, edges)

    def root(self, any_start: bool = False) -> ChartNode | None:
        """Return the start symbol's node over the whole sentence, or None if there is none.

        With `any_start`, it is the most probable nonterminal's.
        """
        if not self._length:
            return None
        cell = int(self._cells.columns[self._length + 1]) - 1
        if any_start:
            return self._likeliest_node(cell, self._length)
        first, end = self._chart.first_entry[cell : cell + 2].tolist()
        found = np.flatnonzero(self._chart.symbols[first:end] == self._tables.start)
        return (first + int(found[0]), cell, self._length) if len(found) else None

    def _likeliest_node(self, cell: int, end: int) -> ChartNode | None:
        first, last = self._chart.first_entry[cell : cell + 2].tolist()
        first += int(np.count_nonzero(self._chart.symbols[first:last] >= self._tables.nonterminals))
        if first == last:
            return None
        return first + int(self._chart.insides[first:last].argmax()), cell, end

    def best(self, node: ChartNode) -> Derivation:
        """Return the best derivation of a node."""
        stack = np.empty((self._length + 1, NODE), np.int32)
        room = 4 * self._length
        while True:
            stack[0], found = node, np.empty((3, room), np.int32)
            size = trace_best(*self._arguments, stack, found)
            if size <= room:
                return Derivation(float(self._chart.insides[node[0]]), *found[:, :size])
            room = size

    def cover(self) -> list[Derivation]:
        """Return derivations that cover the sentence from left to right without overlap.

        They leave the fewest tokens bare, then are the fewest, then the most probable.
        """
        costs = [(0, 0, 0.0)]
        last_pieces: list[ChartNode | None] = [None]
        for end in range(1, self._length + 1):
            bare, pieces, surprisal = costs[-1]
            cost, piece = (bare + 1, pieces, surprisal), None
            for cell in range(self._cells.columns[end], self._cells.valid_ends[end]):
                if node := self._likeliest_node(cell, end):
                    bare, pieces, surprisal = costs[self._cells.starts[cell]]
                    offer = (bare, pieces + 1, surprisal - self._chart.insides[node[0]])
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

    def k_best(self, root: ChartNode, k: int) -> list[Derivation]:
        """Return the `k` best derivations, by Lawler's (1972) partition.

        A derivation is the rank of the edge taken at each node, in pre-order. Each one but the best
        is an earlier one with a single rank raised, at or after its last raised rank, and with the
        best edge taken from there on.
        """
        known: dict[ChartNode, list[_RankedEdge]] = {}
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
                    known[node] = self._ranked_edges(node, k)
                edges, rank = known[node], fixed[position] if position < len(fixed) else 0
                ranks.append(rank)
                if position >= raised and rank + 1 < len(edges):
                    next_cost = cost + (edges[rank + 1].loss - edges[rank].loss)
                    heapq.heappush(queue, (next_cost, next(arrival), ranks, position))
                if edges[rank].rule >= 0:
                    steps.append((edges[rank].rule, self._cells.starts[node[1]], node[2]))
                waiting += reversed(edges[rank].children)
            derivations.append(Derivation(-cost, *np.array(steps, np.int32).T))
        return derivations

    def _ranked_edges(self, node: ChartNode, k: int) -> list[_RankedEdge]:
        """Return a node's `k` or so best edges, starting with the one that `best` takes."""
        entry, cell, end = np.array(node, np.int32)
        size, best = list_edges(*self._arguments, entry, cell, end)
        losses = np.maximum(self._edges.scores[best] - self._edges.scores[:size], 0.0)
        order = np.argsort(losses, kind="stable")[:k]
        ranked = []
        for edge in [best, *order[order != best].tolist()]:
            rule, *fields = self._edges.rows[edge].tolist()
            children = [(fields[0], fields[1], fields[2]), (fields[3], fields[4], fields[5])]
            ranked.append(
                _RankedEdge(float(losses[edge]), rule, list(filter(self._has_derivation, children)))
            )
        return ranked

    def _has_derivation(self, node: ChartNode) -> bool:
        """Say whether a child is there, and is not a terminal."""
        tables = self._tables
        return node[0] >= 0 and not (
            tables.nonterminals <= self._chart.symbols[node[0]] < tables.first_prefix
        )


def forests(
    tables: RuleTables, index: RulesByParent, block: Block, class_count: int
) -> Iterator[Forest]:
    """Fill the Viterbi chart of each sentence in turn, and yield it as a forest."""
    ring, text = Best(), block.text
    space = Workspace(ring, tables, block, class_count)
    edges = allocate_edges(tables, index, int(block.lengths.max(initial=0)))
    for sentence in range(len(block)):
        given = (ring, tables, text, block.evidence, sentence)
        while fill_chart(*given, space.cells, space.chart) == NO_ROOM:
            space.grow()
        tokens = text.tokens[text.offsets[sentence] : text.offsets[sentence + 1]]
        yield Forest(tables, index, tokens, space, edges)
