"""Decides which grammars suit the dense kernels, and runs those with the weights as matrices."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

import numpy as np

from cagc.chart.arrays import Floats, Ints, aligned, ints, round_up
from cagc.chart.binarised import Binarised
from cagc.chart.block import Block, EncodedText
from cagc.chart.cky.cells import EMPTY, Cells, cells_before, empty_cells
from cagc.chart.dense.inside import BATCH, DenseChart, DenseRules
from cagc.chart.dense.matrix_product import COLUMNS, ROWS, product
from cagc.chart.dense.outside import Derivatives, dense_inside_outside
from cagc.chart.underflow import UnderflowLimits

_LEAST_DENSITY = 1 / 16  # of the padded cube of binary rules; the CKY kernels win below it
_GROUP_CELLS = 1024  # enough for full batches, and few enough to stay in the second-level cache
_TABLE_VALUES = 2**21  # bounds the terminals' tables, however large the vocabulary
_FEW_TERMINALS = 100  # a block uses so many of these that their tables are best made once for all


class DenseShape:
    """Where each rule's weight goes in one flat array: binary rules, roots, then the lexicon."""

    def __init__(self, grammar: Binarised, used: Ints, wide: int) -> None:
        """Lay out the rules. `used` lists the symbols that a cell can hold, `wide` ones first."""
        self.wide, self.symbols = round_up(wide, COLUMNS), round_up(len(used), COLUMNS)
        self.cube = self.symbols * self.symbols * self.wide
        self._binary_rules = grammar.binary_rules
        numbers = np.zeros(grammar.symbols, np.int64)
        numbers[used] = np.arange(len(used))
        lexicon = self.cube + self.symbols
        self.size = lexicon + (grammar.terminals + 1) * self.symbols  # the last is for token -1
        self.places = np.empty(grammar.rule_count, np.int64)
        pairs = numbers[grammar.lefts] * self.symbols + numbers[grammar.rights]
        self.places[grammar.binary_rules] = pairs * self.wide + numbers[grammar.binary_parents]
        self.places[grammar.unary_rules] = self.cube + numbers[grammar.unary_children]
        rows = lexicon + np.arange(grammar.terminals) * self.symbols
        parents = numbers[grammar.parents[grammar.lexical_rules]]
        self.places[grammar.lexical_rules] = rows[grammar.lexical_terminals] + parents
        # The start symbol stands for itself, and so does a terminal beside other symbols.
        own = grammar.terminal_symbols >= 0
        self.ones = rows[own] + numbers[grammar.terminal_symbols[own]]
        if grammar.numbers[0] in used:
            self.ones = np.append(self.ones, self.cube + numbers[grammar.numbers[0]])

    def suits(self, weights: Floats) -> bool:
        """Say whether enough binary rules are live for the dense kernels to be the fastest."""
        return int(np.count_nonzero(weights[self._binary_rules])) >= _LEAST_DENSITY * self.cube

    def parts(self, flat: Floats) -> tuple[Floats, Floats, Floats]:
        """Return views of `flat` by [left, right, parent], by symbol, and by [terminal, symbol]."""
        symbols, rows = self.symbols, flat[self.cube :].reshape(-1, self.symbols)
        return flat[: self.cube].reshape(symbols, symbols, self.wide), rows[0], rows[1:]


def dense_shape(grammar: Binarised) -> DenseShape | None:
    """Return a grammar's layout for the dense kernels, or None if they do not suit it.

    Its rules must be many, and binary or lexical. Only the start symbol may have unary rules, and
    then it must be nobody's child.
    """
    start, children = grammar.numbers[0], np.concatenate([grammar.lefts, grammar.rights])
    if grammar.symbols > grammar.first_prefix or not len(children):
        return None
    unary_parents = grammar.parents[grammar.unary_rules]
    if len(unary_parents) and (
        np.any(unary_parents != start) or start in children or start in grammar.unary_children
    ):
        return None
    wide = np.unique(grammar.binary_parents)
    others = (children, grammar.unary_children, grammar.parents[grammar.lexical_rules])
    used = ints(np.concatenate([wide, np.setdiff1d(np.concatenate(others), wide)]))
    cube = round_up(len(used), COLUMNS) ** 2 * round_up(len(wide), COLUMNS)
    is_dense = len(grammar.binary_rules) >= _LEAST_DENSITY * cube
    return DenseShape(grammar, used, len(wide)) if is_dense else None


class DenseSums:
    """Runs the dense inside-outside kernel for one weighted grammar."""

    def __init__(self, shape: DenseShape, weights: Floats) -> None:
        self._shape, self._weights, wide = shape, weights, shape.wide
        flat = np.zeros(shape.size)
        np.add.at(flat, shape.places, weights)  # duplicate rules share a place
        flat[shape.ones] = 1.0
        cube, roots, lexicon = shape.parts(flat)
        binary = cube[:wide, :wide].reshape(-1, wide)
        self._fixed = (
            wide,
            shape.symbols,
            _aligned_copy(binary),
            _aligned_copy(binary.T),
            _aligned_copy(roots),
        )
        # By the token's symbol: its rules as the left child, then as the right one.
        token_rules = np.concatenate([cube, cube[:wide].transpose(1, 0, 2)], axis=1)
        self._token_rules = token_rules.reshape(shape.symbols, -1)
        self._token_rules_transposed = np.ascontiguousarray(self._token_rules.T)
        self._exponents = ints(np.frexp(lexicon.max(axis=1))[1])
        self._tokens = np.ldexp(lexicon, -self._exponents[:, None])
        least = lexicon.min(axis=1, initial=np.inf, where=lexicon > 0)
        floors = np.frexp(least)[1] - 1 - self._exponents
        self._floors = ints(np.where(least < np.inf, floors, EMPTY))
        self._every_terminal = ints(np.arange(len(lexicon)))
        is_few = len(lexicon) <= _FEW_TERMINALS
        self._shared_rules = self._rules_for(self._every_terminal) if is_few else None

    def totals(
        self, block: Block, limits: UnderflowLimits, wants_counts: bool
    ) -> tuple[Floats, Floats]:
        """Return expected counts and log probabilities, which are NaN where they may be wrong."""
        text, scores = block.text, np.empty(len(block))
        before = cells_before(text, has_prefixes=False)
        groups = _cut_points(before, _GROUP_CELLS)
        space = self._workspace(text, groups, before)
        derivatives = np.zeros(self._shape.size)
        for run, terminals, tokens in self._runs(text, groups):
            rules = self._shared_rules or self._rules_for(terminals)
            shapes = (rules.binary, rules.roots, rules.tokens, rules.token_rules)
            found = Derivatives(*_allocate_together([len(part) for part in shapes], 0.0))
            given = (rules, limits, text._replace(tokens=tokens), block.weights, run)
            dense_inside_outside(*given, *space, scores, wants_counts, found)
            if wants_counts:
                self._add_derivatives(derivatives, terminals, rules, found)
        return self._weights * derivatives[self._shape.places], scores

    def _runs(self, text: EncodedText, groups: Ints) -> Iterator[tuple[Ints, Ints, Ints]]:
        """Cut the groups of sentences into runs whose terminals' tables fit in memory.

        Each run is yielded with its terminals, and with the tokens as indices of those.
        """
        if self._shared_rules:
            yield groups, self._every_terminal, text.tokens % len(self._every_terminal)
            return
        most, rows = _TABLE_VALUES // self._token_rules.shape[1] + 1, np.empty_like(text.tokens)
        for first, last in pairwise(_cut_points(text.offsets[groups], most)):
            span = slice(text.offsets[groups[first]], text.offsets[groups[last]])
            terminals, rows[span] = np.unique(text.tokens[span], return_inverse=True)
            yield groups[first : last + 1], terminals, rows

    def _rules_for(self, terminals: Ints) -> DenseRules:
        tokens = np.zeros((round_up(len(terminals) or 1, ROWS), self._shape.symbols))
        tokens[: len(terminals)] = self._tokens[terminals]
        scales = (self._exponents[terminals], self._floors[terminals])
        tables = product(tokens, self._token_rules)
        return DenseRules(*self._fixed, tokens.ravel(), *scales, tables.ravel())

    def _add_derivatives(
        self, derivatives: Floats, terminals: Ints, rules: DenseRules, found: Derivatives
    ) -> None:
        """Carry the kernel's derivatives back through the terminals' tables to the weights."""
        wide, symbols = rules.wide, rules.symbols
        cube, roots, lexicon = self._shape.parts(derivatives)
        tokens = rules.tokens.reshape(-1, symbols)
        tables = found.token_rules.reshape(len(tokens), -1)
        token_rules = product(tokens.T, tables).reshape(symbols, -1, wide)
        cube += token_rules[:, :symbols]
        cube[:wide] += token_rules[:, symbols:].transpose(1, 0, 2)
        cube[:wide, :wide] += found.binary.reshape(wide, wide, wide)
        roots += found.roots
        scaled = product(tables, self._token_rules_transposed) + found.tokens.reshape(-1, symbols)
        lexicon[terminals] += np.ldexp(scaled[: len(terminals)], -rules.token_exponents[:, None])

    def _workspace(
        self, text: EncodedText, groups: Ints, before: np.ndarray
    ) -> tuple[Cells, DenseChart]:
        wide = self._shape.wide
        cells = int(np.diff(before[groups]).max(initial=0))
        positions = int(np.diff(text.offsets[groups]).max(initial=0)) + 2
        splits = int(text.valid.max(initial=0)) + ROWS
        counts = (cells, cells, cells, positions, int(groups[-1]), BATCH)
        sizes = (cells, cells, BATCH * wide, BATCH, BATCH * wide, wide, splits, splits, splits)
        chart = DenseChart._make(
            [
                np.empty(cells, np.bool_),
                *(np.empty(count, np.int64) for count in counts),
                *_allocate_together([size * wide for size in sizes], None),
            ]
        )
        return empty_cells(cells, positions, 0), chart


def _allocate_together(sizes: list[int], fill: float | None) -> list[Floats]:
    """Cut arrays from one allocation, since a small block's time goes mostly on allocating."""
    whole = aligned(sum(sizes), fill)
    return [whole[start:end] for start, end in pairwise(accumulate(sizes, initial=0))]


def _aligned_copy(values: Floats) -> Floats:
    copy = aligned(values.size, None)
    copy.reshape(values.shape)[:] = values
    return copy


def _cut_points(before: np.ndarray, size: int) -> Ints:
    """Return where to cut a list whose running total is `before` into pieces of about `size`."""
    pieces = before // size
    inner = (pieces[1:] != pieces[:-1]).nonzero()[0] + 1
    return ints(sorted({0, *inner.tolist(), len(before) - 1}))
