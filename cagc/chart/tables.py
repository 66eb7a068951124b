"""The live rules of a weighted grammar, indexed by child for the general kernels.

A tile is one left child with `LANES` neighbouring right children. A tile rule is a tile with one
parent, and holds a weight for each lane. A left child's tiles come in four runs, so that those
which one split can use are always contiguous:

    0 narrow right children | 1 wide ones | 2 wide, making a prefix | 3 narrow, making a prefix
"""

from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints, aligned, group_starts, ints
from cagc.chart.binarised import Binarised
from cagc.chart.lanes import LANES
from cagc.chart.semirings import LOGARITHMIC, Best, Semiring

RUNS = 4


class Tables(NamedTuple):
    """`parents` and `weights` hold the tile rules, then the unary rules, then the lexical ones.

    Rule `r` there has the weights `weights[r * LANES:][:LANES]` if it is a tile rule, and
    otherwise the one weight `weights[r + skip]`.
    """

    start: int
    first_wide: int
    nonterminals: int
    first_prefix: int
    wide_slots: int
    slot_count: int
    skip: int
    has_prefixes: bool
    parents: Ints
    weights: Floats
    runs: Ints  # by left child and run: the first tile
    tile_slots: Ints
    tile_rules: Ints  # by tile: its first tile rule
    tile_prefixes: Ints  # by tile and lane: the prefix that the pair makes, or -1
    unary_rules: Ints  # by child: its first rule
    lexical_rules: Ints  # by terminal: its first rule
    terminal_symbols: Ints
    slots: Ints
    cycles: Ints
    classes: Ints  # by nonterminal, or -1


class Layout:
    """Where each live rule goes in the tables. `places[i]` is the weight index of `rules[i]`."""

    def __init__(self, grammar: Binarised, classes: Ints, weights: Floats) -> None:
        self.grammar, self.weights = grammar, weights
        live = weights > 0
        self.binary = np.flatnonzero(grammar.live_binary(live))
        own = grammar.binary_rules[self.binary] >= 0
        parents = grammar.binary_parents[self.binary]
        lanes = grammar.slots[grammar.rights[self.binary]] % LANES
        tiles, runs, tile_slots = self._cut_tiles(~own)
        tile_prefixes = np.full(len(tile_slots) * LANES, -1, np.int32)
        tile_prefixes[tiles[~own] * LANES + lanes[~own]] = parents[~own]
        keys = tiles[own] * grammar.nonterminals + parents[own]
        keys, tile_rules = np.unique(keys, return_inverse=True)

        unary, lexical = live[grammar.unary_rules], live[grammar.lexical_rules]
        single = np.concatenate([grammar.unary_rules[unary], grammar.lexical_rules[lexical]])
        self.rules = np.concatenate([grammar.binary_rules[self.binary][own], single])
        self.single_rules = ints(np.concatenate([np.full(len(keys), -1), single]))
        self.places = np.concatenate(
            [tile_rules * LANES + lanes[own], len(keys) * LANES + np.arange(len(single))]
        )
        self.size = len(keys) * LANES + len(single)
        unary_rules = len(keys) + group_starts(grammar.unary_children[unary], grammar.nonterminals)
        lexical_rules = group_starts(grammar.lexical_terminals[lexical], grammar.terminals)
        self._unweighted = Tables(
            start=int(grammar.numbers[0]),
            first_wide=grammar.first_wide,
            nonterminals=grammar.nonterminals,
            first_prefix=grammar.first_prefix,
            wide_slots=grammar.wide_slots,
            slot_count=grammar.slot_count,
            skip=len(keys) * (LANES - 1),
            has_prefixes=not own.all(),
            parents=ints(np.concatenate([keys % grammar.nonterminals, grammar.parents[single]])),
            weights=np.empty(0),
            runs=runs,
            tile_slots=tile_slots,
            tile_rules=group_starts(keys // grammar.nonterminals, len(tile_slots)),
            tile_prefixes=tile_prefixes,
            unary_rules=ints(unary_rules),
            lexical_rules=ints(unary_rules[-1] + lexical_rules),
            terminal_symbols=ints(grammar.terminal_symbols),
            slots=ints(grammar.slots),
            cycles=ints(grammar.cycles),
            classes=ints(classes),
        )

    def _cut_tiles(self, makes_prefix: np.ndarray) -> tuple[np.ndarray, Ints, Ints]:
        """Each live binary rule's tile, where each run starts, and each tile's first slot."""
        grammar = self.grammar
        row = max(grammar.slot_count, 1)
        slots = grammar.slots[grammar.rights[self.binary]] // LANES * LANES
        keys = grammar.lefts[self.binary].astype(np.int64) * row + slots
        keys, tiles = np.unique(keys, return_inverse=True)
        lefts, slots = np.divmod(keys, row)
        wide = slots < grammar.wide_slots
        prefixing = np.bincount(tiles[makes_prefix], minlength=len(keys)) > 0
        runs = lefts * RUNS + np.where(prefixing, 3 - wide, wide)
        order = np.argsort(runs, kind="stable")
        starts = group_starts(runs, grammar.symbols * RUNS)
        return np.argsort(order)[tiles], starts, ints(slots[order])

    def tables(self, ring: Semiring) -> Tables:
        weights = aligned(self.size)
        merge = np.maximum if isinstance(ring, Best) else np.add  # duplicate rules share a lane
        merge.at(weights, self.places, self.weights[self.rules])
        if isinstance(ring, LOGARITHMIC):
            with np.errstate(divide="ignore"):
                np.log(weights, out=weights)
        return self._unweighted._replace(weights=weights)
