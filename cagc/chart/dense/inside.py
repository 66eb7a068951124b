"""The inside pass for dense grammars of binary rules, as products of small matrices.

    pair[B, C]      = sum over inner splits k of inside[B, i, k] * inside[C, k, j]
    inside[A, i, j] = pair @ rules + inside[:, i + 1, j] @ after[token i]
                                   + inside[:, i, j - 1] @ before[token j - 1]

`after` and `before` are the rules with a token already put in as the left or the right child. So
only splits between two wide cells cost a pass over all rules, and preterminals cost nothing. A
group of sentences is laid end to end and filled width by width, so that even bracketed ones give
batches of cells that share each load of the rules.
"""

from typing import NamedTuple

from cagc.chart.arrays import Flags, Floats, Ints
from cagc.chart.block import EncodedText
from cagc.chart.cky.cells import EMPTY, Cells, list_splits
from cagc.chart.cky.inside import LARGEST_SHIFT, choose_scale
from cagc.chart.dense.matrix_product import COLUMNS, REAL, multiply
from cagc.chart.jit import helper
from cagc.chart.jit.simd import (
    LANES,
    add_product,
    exponent_of,
    load,
    load_one,
    pointer_to,
    power_of_two,
    splat,
    store,
    times,
)
from cagc.chart.underflow import OVERFLOW

BATCH = 12


class DenseRules(NamedTuple):
    """A weighted grammar as flat matrices.

    The last four have a row for each terminal that the sentences use.
    """

    wide: int  # how many symbols can cover several tokens, with padding; they come first
    symbols: int
    binary: Floats  # [left, right, parent], all wide
    by_parent: Floats  # its transpose
    roots: Floats  # the weight with which each symbol stands for the start symbol
    tokens: Floats  # [terminal, symbol], scaled
    token_exponents: Ints
    token_floors: Ints
    token_rules: Floats  # [terminal, child, parent]: `after`, then `before` for wide children


class DenseChart(NamedTuple):
    """The inside and outside values of a group of sentences, with scratch space."""

    has_pairs: Flags  # by cell, like the next two
    ends: Ints
    owners: Ints  # its sentence, counted from the first of the group
    order: Ints  # the cells by width
    width_ends: Ints  # by width: where its cells end in `order`
    least: Ints  # by sentence: the least exponent, as the CKY inside pass returns it
    batch: Ints  # the cells that wait for the rules
    insides: Floats  # [cell, wide]; a token's values are in the rules
    outsides: Floats
    pairs: Floats  # [batch, left, right]
    parents: Floats  # [batch, wide]
    pair_outsides: Floats
    transposed: Floats  # one cell's pair outsides, as [right, left]
    lefts: Floats  # [split, wide], like the next two
    rights: Floats
    child_outsides: Floats


@helper
def list_group(text: EncodedText, first: int, last: int, cells: Cells, chart: DenseChart) -> int:
    """Lay out some sentences as if they were one, and return the greatest width."""
    origin, cell, widest = text.offsets[first], 0, 0
    for sentence in range(first, last):
        widest = max(widest, text.offsets[sentence + 1] - text.offsets[sentence])
        chart.least[sentence - first] = 0
    for width in range(widest + 2):
        chart.width_ends[width] = 0
    for sentence in range(first, last):
        base = text.offsets[sentence]
        for token in range(base, text.offsets[sentence + 1]):
            end, start = token + 1 - origin, token
            cells.columns[end], cells.depths[end - 1] = cell, text.depth[token]
            for _ in range(text.valid[token]):
                cells.starts[cell], chart.ends[cell] = start - origin, end
                chart.owners[cell] = sentence - first
                chart.width_ends[token + 2 - start] += 1
                cell += 1
                start = base + text.below[start]
            cells.valid_ends[end] = cells.columns[end + 1] = cell
    for width in range(1, widest + 1):
        chart.width_ends[width + 1] += chart.width_ends[width]
    for listed in range(cell):
        width = chart.ends[listed] - cells.starts[listed]
        chart.order[chart.width_ends[width]] = listed
        chart.width_ends[width] += 1
    return widest


@helper
def fill_group(
    rules: DenseRules, tokens: Ints, widest: int, cells: Cells, chart: DenseChart
) -> None:
    """Compute the inside values of a group of sentences, narrowest cells first.

    `tokens` are those of the group, as rows of the rules' tables.
    """
    wide, square = rules.wide, rules.wide * rules.wide
    for index in range(chart.width_ends[1]):
        cell = chart.order[index]
        terminal = tokens[cells.starts[cell]]
        cells.exponents[cell] = rules.token_exponents[terminal]
        cells.floors[cell] = rules.token_floors[terminal]
    for width in range(2, widest + 1):
        first, last, waiting = chart.width_ends[width - 1], chart.width_ends[width], 0
        for index in range(first, last):
            cell = chart.order[index]
            chart.has_pairs[cell] = _sum_splits(rules, tokens, cells, chart, cell, waiting)
            chart.batch[waiting] = cell
            waiting += chart.has_pairs[cell]
            if waiting == BATCH or (waiting and index == last - 1):
                shape = (waiting, square, wide)
                multiply(chart.parents, chart.pairs, square, 1, rules.binary, shape, False)
                for row in range(waiting):
                    inside = pointer_to(chart.insides, chart.batch[row] * wide)
                    add_row(inside, pointer_to(chart.parents, row * wide), 1.0, wide)
                waiting = 0
        for index in range(first, last):
            _rescale(cells, chart, chart.order[index], wide)


@helper
def _sum_splits(
    rules: DenseRules, tokens: Ints, cells: Cells, chart: DenseChart, cell: int, row: int
) -> bool:
    """Add a cell's outermost splits to its insides, and put the pairs of the others in a batch.

    The result says whether there were any others.
    """
    wide, end = rules.wide, chart.ends[cell]
    for place in range(cell * wide, (cell + 1) * wide, LANES):
        store(chart.insides, place, 0.0)
        store(chart.outsides, place, 0.0)
    splits = list_splits(cells, cell, end)
    cells.exponents[cell] = 0
    if not splits:
        return False
    cells.exponents[cell], lowest = choose_scale(cells, splits)
    chart.least[chart.owners[cell]] = min(chart.least[chart.owners[cell]], lowest)
    first, last = inner_splits(cells, cell, end, splits)
    for side in range(1 - first, 1 + splits - last):
        factor, table, is_token, child, size = outer_split(
            rules, tokens, cells, cell, end, splits, side
        )
        values = pointer_to(rules.tokens if is_token else chart.insides, child)
        inside = pointer_to(chart.insides, cell * wide)
        _add_vector_product(
            inside, values, factor, pointer_to(rules.token_rules, table), size, wide
        )
    if first < last:
        sum_inner_pairs(cells, chart, cell, first, last, row, wide)
    return first < last


@helper
def outer_split(
    rules: DenseRules, tokens: Ints, cells: Cells, cell: int, end: int, splits: int, side: int
) -> tuple[float, int, bool, int, int]:
    """Describe the split after a cell's first token (side 0) or before its last (side 1).

    The result is its scale and where that token's table starts; and of the other child, whether it
    is a token too, where its values start, and how many it has.
    """
    wide, symbols = rules.wide, rules.symbols
    split, terminal = (splits - 1, tokens[end - 1]) if side else (0, tokens[cells.starts[cell]])
    factor = split_scale(cells, cell, split)
    table = (terminal * (symbols + wide) + side * symbols) * wide
    child = cells.lefts[split] if side else cells.rights[split]
    if child == cells.columns[end]:
        return factor, table, True, tokens[end - 1] * symbols, symbols
    return factor, table, False, child * wide, wide


@helper
def inner_splits(cells: Cells, cell: int, end: int, splits: int) -> tuple[int, int]:
    """Return the range of the listed splits at which neither child is a token."""
    first = 1 if cells.starts[cells.rights[0]] == cells.starts[cell] + 1 else 0
    ends_in_token = splits > first and cells.rights[splits - 1] == cells.columns[end]
    return first, splits - 1 if ends_in_token else splits


@helper
def split_scale(cells: Cells, cell: int, split: int) -> float:
    """Return the factor that brings a product of a split's children to the cell's scale."""
    left, right = load_one(cells.lefts, split), load_one(cells.rights, split)
    exponent = load_one(cells.exponents, left) + load_one(cells.exponents, right)
    return power_of_two(exponent - load_one(cells.exponents, cell))


@helper
def sum_inner_pairs(
    cells: Cells, chart: DenseChart, cell: int, first: int, last: int, row: int, wide: int
) -> None:
    """Gather the children into `lefts` and `rights`, and give their product a row of the batch."""
    for split in range(first, last):
        left, right = load_one(cells.lefts, split) * wide, load_one(cells.rights, split) * wide
        factor, place = split_scale(cells, cell, split), (split - first) * wide
        for step in range(0, wide, LANES):
            store(chart.lefts, place + step, times(REAL, load(chart.insides, left + step), factor))
            store(chart.rights, place + step, load(chart.insides, right + step))
    pairs = pointer_to(chart.pairs, row * wide * wide)
    multiply(pairs, chart.lefts, 1, wide, chart.rights, (wide, last - first, wide), False)


@helper
def add_row(target: Floats, source: Floats, factor: float, size: int) -> None:
    """Add `factor * source[:size]` to `target`."""
    for step in range(0, size, LANES):
        store(target, step, add_product(REAL, load(target, step), load(source, step), factor))


@helper
def _add_vector_product(
    inside: Floats, values: Floats, factor: float, table: Floats, size: int, wide: int
) -> None:
    """Add `factor * values @ table` to `inside`. The table is [size, wide]."""
    for column in range(0, wide, COLUMNS):
        low = high = splat(0.0)
        for child in range(size):
            value, place = load_one(values, child), child * wide + column
            low = add_product(REAL, low, value, load(table, place))
            high = add_product(REAL, high, value, load(table, place + LANES))
        store(inside, column, add_product(REAL, load(inside, column), low, factor))
        store(inside, column + LANES, add_product(REAL, load(inside, column + LANES), high, factor))


@helper
def _rescale(cells: Cells, chart: DenseChart, cell: int, wide: int) -> None:
    """Bring a cell's largest value near 1, and note how small the others are."""
    highest, lowest = -LARGEST_SHIFT, 2 * LARGEST_SHIFT
    for place in range(cell * wide, (cell + 1) * wide):
        value = load_one(chart.insides, place)
        highest = max(highest, exponent_of(value))
        lowest = min(lowest, exponent_of(value) if value != 0 else lowest)
    if lowest == 2 * LARGEST_SHIFT:
        cells.floors[cell] = EMPTY
        return
    factor = power_of_two(-highest)
    for place in range(cell * wide, (cell + 1) * wide, LANES):
        store(chart.insides, place, times(REAL, load(chart.insides, place), factor))
    cells.exponents[cell] += highest
    cells.floors[cell] = lowest - highest
    least = OVERFLOW if highest > LARGEST_SHIFT else min(lowest, lowest - highest)
    chart.least[chart.owners[cell]] = min(chart.least[chart.owners[cell]], least)
