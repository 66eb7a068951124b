"""Indexes the live rules of a weighted grammar by child, for the CKY kernels.

A tile is one left child with `LANES` neighbouring right children. A tile rule is a tile with one
parent, and holds a weight for each lane.

Most pairs of children never meet. So the right children are cut into bands, and a few words of bits
say in which of them a cell has entries, or a left child has tiles. A strip is the tiles of one left
child in one band: just one, unless the grammar is very large or nearly dense.
"""

from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import (
    LANES,
    Bits,
    Flags,
    Floats,
    Ints,
    aligned,
    group_starts,
    ints,
    round_up,
)
from cagc.chart.binarised import Binarised
from cagc.chart.jit.simd import LOGARITHMIC, Best, Semiring

WORD = 64  # bits
_MOST_WORDS = 4
_DENSE_SHARE = 0.4  # of the possible tiles; above it, looking for the few that meet is a waste


class RuleTables(NamedTuple):
    """A weighted grammar in the form that the CKY kernels read.

    `parents` and `weights` hold the tile rules, then the unary rules, then the lexical ones. Rule
    `r` there has the weights `weights[r * LANES:][:LANES]` if it is a tile rule, and otherwise the
    one weight `weights[r + skip]`.
    """

    start: int
    first_wide: int
    nonterminals: int
    first_prefix: int
    symbols: int
    wide_slots: int
    slot_count: int
    words: int
    strips: int
    skip: int
    has_prefixes: bool
    parents: Ints
    weights: Floats
    bands: Ints  # by symbol, as a right child
    partner_bits: Bits  # by word and left child, like the next two: the bands of its strips
    prefix_bits: Bits  # those of them in which it makes a prefix
    first_strips: Ints
    strip_tiles: Ints  # by strip: its first tile
    tile_slots: Ints
    tile_rules: Ints  # by tile: its first tile rule
    makes_prefixes: Flags  # by tile
    tile_prefixes: Ints  # by tile and lane: the prefix that the pair makes, or -1
    unary_rules: Ints  # by child: its first rule
    lexical_rules: Ints  # by terminal: its first rule
    terminal_symbols: Ints
    slots: Ints
    cycles: Ints
    classes: Ints  # by nonterminal: its class plus 1, so 0 for none


class RuleLayout:
    """The place of each live rule in the tables, which is the same in every semiring.

    `places[i]` is the index of the weight of the user's rule `rules[i]`.
    """

    def __init__(self, grammar: Binarised, classes: Ints, weights: Floats) -> None:
        self.grammar, self.weights = grammar, weights
        live = weights > 0
        self.binary = np.flatnonzero(grammar.live_binary(live))
        own = grammar.binary_rules[self.binary] >= 0
        parents = grammar.binary_parents[self.binary]
        lanes = grammar.slots[grammar.rights[self.binary]] % LANES
        tiles, tile_lefts, tile_slots = self._cut_tiles()
        makes_prefixes = np.bincount(tiles[~own], minlength=len(tile_slots)) > 0
        slot_bands = _bands(grammar, len(tile_slots) / (len(np.unique(tile_lefts)) or 1))
        bands, words = slot_bands[tile_slots], int(slot_bands.max()) // WORD + 1
        owners, size = bands // WORD * grammar.symbols + tile_lefts, words * grammar.symbols
        _, strip_tiles = np.unique(tile_lefts * words * WORD + bands, return_index=True)
        first_strips = np.full(size, len(strip_tiles))
        np.minimum.at(first_strips, owners[strip_tiles], np.arange(len(strip_tiles)))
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
        self._unweighted = RuleTables(
            start=int(grammar.numbers[0]),
            first_wide=grammar.first_wide,
            nonterminals=grammar.nonterminals,
            first_prefix=grammar.first_prefix,
            symbols=grammar.symbols,
            wide_slots=grammar.wide_slots,
            slot_count=grammar.slot_count,
            words=words,
            strips=len(strip_tiles),
            skip=len(keys) * (LANES - 1),
            has_prefixes=not own.all(),
            parents=ints(np.concatenate([keys % grammar.nonterminals, grammar.parents[single]])),
            weights=np.empty(0),
            bands=ints(slot_bands[grammar.slots]),
            partner_bits=_bits(size, owners, bands),
            prefix_bits=_bits(size, owners[makes_prefixes], bands[makes_prefixes]),
            first_strips=ints(first_strips),
            strip_tiles=ints(np.append(strip_tiles, len(tile_slots))),
            tile_slots=tile_slots,
            tile_rules=group_starts(keys // grammar.nonterminals, len(tile_slots)),
            makes_prefixes=makes_prefixes,
            tile_prefixes=tile_prefixes,
            unary_rules=ints(unary_rules),
            lexical_rules=ints(unary_rules[-1] + lexical_rules),
            terminal_symbols=ints(grammar.terminal_symbols),
            slots=ints(grammar.slots),
            cycles=ints(grammar.cycles),
            classes=ints(classes + 1),
        )

    def _cut_tiles(self) -> tuple[np.ndarray, np.ndarray, Ints]:
        """Return each live binary rule's tile, and each tile's left child and first slot."""
        grammar = self.grammar
        row = max(grammar.slot_count, 1)
        slots = grammar.slots[grammar.rights[self.binary]] // LANES * LANES
        keys = grammar.lefts[self.binary].astype(np.int64) * row + slots
        keys, tiles = np.unique(keys, return_inverse=True)
        lefts, slots = np.divmod(keys, row)
        return tiles, lefts, ints(slots)

    def tables(self, ring: Semiring) -> RuleTables:
        """Return the tables, with the weights in the given semiring."""
        weights = aligned(self.size)
        merge = np.maximum if isinstance(ring, Best) else np.add  # duplicate rules share a lane
        merge.at(weights, self.places, self.weights[self.rules])
        if isinstance(ring, LOGARITHMIC):
            with np.errstate(divide="ignore"):
                np.log(weights, out=weights)
        return self._unweighted._replace(weights=weights)


def _bands(grammar: Binarised, tiles_per_left: float) -> np.ndarray:
    """Return the band of each slot.

    No band has both wide and narrow symbols, since only a token's row has both.
    """
    slots = np.arange(grammar.slot_count + 1)
    is_dense = tiles_per_left * LANES > _DENSE_SHARE * grammar.slot_count
    width = round_up(grammar.slot_count // (1 if is_dense else WORD * _MOST_WORDS - 2) + 1, LANES)
    gap = round_up(grammar.wide_slots, width) - grammar.wide_slots
    return np.where(slots < grammar.wide_slots, slots, slots + gap) // width


def _bits(size: int, owners: np.ndarray, bands: np.ndarray) -> Bits:
    """Return a word for each owner, with a bit set for each of its bands."""
    bits = np.zeros(size, np.int64)
    np.bitwise_or.at(bits, owners, 1 << bands % WORD)
    return bits
