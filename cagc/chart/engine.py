"""The interface to the chart: probabilities, counts and parses for any PCFG without empty rules.

It checks its arguments, which the kernels do not.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from cagc.chart.arrays import Derivation, Floats, ints
from cagc.chart.binarised import Binarised
from cagc.chart.block import Block
from cagc.chart.earley.exact_counts import sparse_rules
from cagc.chart.earley.rule_tables import EarleyRules

if TYPE_CHECKING:  # these load numba, which a beam may never need
    from cagc.chart.cky.backtrace import RulesByParent
    from cagc.chart.cky.forest import Forest
    from cagc.chart.cky.parse_counts import ParseCounter
    from cagc.chart.cky.rule_tables import RuleLayout, RuleTables
    from cagc.chart.dense.sums import DenseShape
    from cagc.chart.sums import InsideOutside

__all__ = ["Derivation", "Engine", "GrammarStructure"]


class GrammarStructure:
    """A grammar's rules without their weights, analysed once.

    Rule `r` is `parents[r] -> children[offsets[r]:offsets[r + 1]]`. Nonterminals are numbered
    first, from the start symbol 0, and then terminals. `classes` puts each nonterminal in a class
    for guides and span posteriors, or in none with -1; by default all are in class 0.
    """

    def __init__(
        self,
        nonterminal_count: int,
        terminal_count: int,
        parents: ArrayLike,
        offsets: ArrayLike,
        children: ArrayLike,
        classes: ArrayLike | None = None,
    ) -> None:
        self.nonterminal_count, self.terminal_count = int(nonterminal_count), int(terminal_count)
        self.parents, self.offsets, self.children = ints(parents), ints(offsets), ints(children)
        self.classes = ints(np.zeros(nonterminal_count) if classes is None else classes)
        self._check()
        self.class_count = int(self.classes.max()) + 1
        self.binarised = Binarised(
            self.nonterminal_count, self.terminal_count, self.parents, self.offsets, self.children
        )

    @cached_property
    def dense_shape(self) -> DenseShape | None:
        """Return the rules' layout for the dense kernels, or None if those do not suit them."""
        from cagc.chart.dense.sums import dense_shape

        return dense_shape(self.binarised)

    @cached_property
    def sparse_rules(self) -> EarleyRules | None:
        """Return the tables for exact Earley counts, or None if those do not suit the grammar."""
        return sparse_rules(self.binarised)

    def __getstate__(self) -> dict[str, object]:
        """Leave the Earley tables out of a pickle: they are quicker to make than to send."""
        return {name: value for name, value in vars(self).items() if name != "sparse_rules"}

    def _check(self) -> None:
        nonterminals, offsets = self.nonterminal_count, self.offsets
        if nonterminals < 1 or self.terminal_count < 0:
            raise ValueError("a grammar needs a start symbol")
        if self.parents.ndim != 1 or offsets.shape != (len(self.parents) + 1,):
            raise ValueError("there must be one more offset than there are rules")
        if offsets[0] != 0 or self.children.shape != (offsets[-1],):
            raise ValueError("the offsets must run from 0 to the number of children")
        if np.any(np.diff(offsets) < 1):
            raise ValueError("every rule needs a child")
        if np.any((self.parents < 0) | (self.parents >= nonterminals)):
            raise ValueError("a rule's parent must be a nonterminal")
        if np.any((self.children < 0) | (self.children >= nonterminals + self.terminal_count)):
            raise ValueError("a rule's child must be one of the grammar's symbols")
        if self.classes.shape != (nonterminals,) or self.classes.min() < -1:
            raise ValueError("each nonterminal needs a class, or -1")

    def engine(self, weights: ArrayLike) -> Engine:
        """Return an engine for these rules with the given weights."""
        return Engine(self, weights)


class Engine:
    """Parses and counts with one weighted grammar. Any number of threads may use it at once.

    Weights need not sum to 1, and a rule of weight 0 is absent; the others are called live.
    Logarithms are natural, and include the factors of a sentence's guide.
    """

    def __init__(self, structure: GrammarStructure, weights: ArrayLike) -> None:
        self.structure, self.weights = structure, np.array(weights, np.float64)
        if self.weights.shape != structure.parents.shape:
            raise ValueError("there must be one weight for each rule")
        if not np.all((self.weights >= 0) & (self.weights < np.inf)):
            raise ValueError("weights must be finite and not negative")
        # Not a method: a cycle through `self` would keep old tables until a collection.
        self._layout = cache(partial(_layout_of, structure, self.weights))

    def __reduce__(self) -> tuple[type, tuple[GrammarStructure, Floats]]:
        return Engine, (self.structure, self.weights)  # the tables are quicker to make than to send

    def expected_counts(self, block: Block) -> tuple[Floats, Floats]:
        """Return each rule's expected count in the block, and each sentence's log probability."""
        return self._sums.totals(self._checked(block), wants_counts=True)

    def log_probabilities(self, block: Block) -> Floats:
        """Return each sentence's log probability, or -inf if no derivation fits its brackets."""
        return self._sums.totals(self._checked(block), wants_counts=False)[1]

    def span_posteriors(self, block: Block) -> list[tuple[float, Floats]]:
        """Return each sentence's log probability, and its expected nodes by [start, end, class]."""
        return self._sums.posteriors(self._checked(block))

    def viterbi(self, block: Block, any_start: bool = False) -> list[Derivation | None]:
        """Return each sentence's best derivation, or None where it has none.

        Its root is the start symbol or, with `any_start`, any nonterminal.
        """
        return [
            forest.best(root) if (root := forest.root(any_start)) else None
            for forest in self._forests(block)
        ]

    def best(self, block: Block, k: int) -> list[list[Derivation]]:
        """Return each sentence's `k` best derivations, or all if it has fewer, the best first."""
        if k < 1:
            raise ValueError("k must be at least 1")
        return [
            forest.k_best(root, k) if (root := forest.root()) else []
            for forest in self._forests(block)
        ]

    def fragments(self, block: Block) -> list[list[Derivation]]:
        """Cover each sentence with partial derivations, left to right.

        A token that nothing derives is left out.
        """
        return [forest.cover() for forest in self._forests(block)]

    def count_parses(self, block: Block, exact: bool = True) -> list[int | float]:
        """Return each sentence's number of derivations, or `math.inf`, ignoring guides.

        Unless it is to be `exact`, a large count is right only in its leading digits.
        """
        return self._counter.count(self._checked(block), exact)

    def _checked(self, block: Block) -> Block:
        if block.text.tokens.max(initial=-1) >= self.structure.terminal_count:
            raise ValueError("the block has a token that is not one of this grammar's terminals")
        if block.guided and block.evidence.defaults.shape[1] < self.structure.class_count:
            raise ValueError("the block's guides have fewer classes than the grammar")
        return block

    def _forests(self, block: Block) -> Iterator[Forest]:
        from cagc.chart.cky.forest import forests

        return forests(*self._viterbi_tables, self._checked(block), self.structure.class_count)

    @cached_property
    def _sums(self) -> InsideOutside:
        from cagc.chart.dense.sums import DenseSums
        from cagc.chart.sums import InsideOutside

        structure, weights = self.structure, self.weights
        shape = structure.dense_shape
        dense = DenseSums(shape, weights) if shape and shape.suits(weights) else None
        given = (self._layout, structure.binarised, weights, structure.class_count)
        return InsideOutside(*given, dense, lambda: structure.sparse_rules)

    @cached_property
    def _viterbi_tables(self) -> tuple[RuleTables, RulesByParent]:
        from cagc.chart.cky.backtrace import index_by_parent
        from cagc.chart.jit.simd import Best

        return self._layout().tables(Best()), index_by_parent(self._layout())

    @cached_property
    def _counter(self) -> ParseCounter:
        from cagc.chart.cky.parse_counts import ParseCounter

        structure, live = self.structure, self.weights > 0
        lengths = np.diff(structure.offsets)
        offsets = ints(np.concatenate([[0], np.cumsum(lengths[live])]))
        rules = (structure.parents[live], offsets, structure.children[np.repeat(live, lengths)])
        return ParseCounter(
            Binarised(structure.nonterminal_count, structure.terminal_count, *rules)
        )


def _layout_of(structure: GrammarStructure, weights: Floats) -> RuleLayout:
    from cagc.chart.cky.rule_tables import RuleLayout

    grammar = structure.binarised
    return RuleLayout(grammar, structure.classes[np.argsort(grammar.numbers)], weights)
