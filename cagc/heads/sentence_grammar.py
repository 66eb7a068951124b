"""This module writes one sentence's lexicalised rules as an ordinary grammar over its positions.

The common chart then gives what the head-driven charts do not: the k best derivations and the
posteriors of spans. It is slower, since it does not factor the choice of the two head words.
"""

from collections.abc import Iterator
from itertools import permutations, product

import numpy as np

from cagc.chart.arrays import Floats, Ints, ints
from cagc.chart.block import make_block
from cagc.chart.engine import GrammarStructure
from cagc.grammar.pcfg import PCFG, Rule
from cagc.heads import rule_set
from cagc.heads.derivations import DerivationNode
from cagc.heads.engine import HeadEngine
from cagc.parsing.dependencies import head_positions


class SentenceGrammar:
    """Holds a head-driven model's rules for one sentence, for the general chart engine."""

    def __init__(self, engine: HeadEngine, categories: Ints, words: Ints) -> None:
        numbers, rules, factors = zip(*_rules(engine, categories, words), strict=True)
        self._numbers, self._length = np.array(numbers), len(words)
        self._grammar = PCFG.from_rules(rule_set.START, rules)
        classes = {rule_set.phrase(str(at)): 1 + kind for at, kind in enumerate(categories)}
        classes[rule_set.START] = 0
        by_symbol = ints([classes.get(name, -1) for name in self._grammar.nonterminals])
        weights = engine.parameters[self._numbers] * np.array(factors)
        self._engine = GrammarStructure(*self._grammar.shape, by_symbol).engine(weights)
        positions = [self._grammar.terminal_ids[str(at)] for at in range(len(words))]
        self._block = make_block([positions])

    def best(self, count: int) -> Iterator[tuple[float, list[DerivationNode], list[int]]]:
        """Yield the log probability, nodes and heads of the `count` best derivations, in order."""
        for found in self._engine.best(self._block, count)[0]:
            columns = (self._numbers[list(found.rules)], found.starts, found.ends)
            nodes = [DerivationNode(*map(int, node)) for node in zip(*columns, strict=True)]
            yield found.log_probability, nodes, head_positions(self._grammar, [found], self._length)

    def span_posteriors(self) -> Floats:
        """Return the posteriors by [start, end, label].

        Label 0 is the start symbol, and label 1 + c is the phrase of category c.
        """
        return self._engine.span_posteriors(self._block)[0][1]


def _rules(engine: HeadEngine, categories: Ints, words: Ints) -> Iterator[tuple[int, Rule, float]]:
    """Yield (number in the model, rule, probability of the word it chooses) for each rule."""
    kind, size = engine.structure.kind, len(engine.structure.unigrams)
    as_root, as_dependent = engine.word_probabilities(categories, words)
    kinds = categories.tolist()
    for head, category in enumerate(kinds):
        yield category, rule_set.root_rule(str(head)), as_root[head]
        for closing, rule in enumerate(rule_set.closing_rules(kind, str(head))):
            yield rule_set.closing_number(size, category, closing), rule, 1.0
    for (head, dependent), first in product(permutations(range(len(kinds)), 2), (0, 1)):
        side = rule_set.LEFT if dependent < head else rule_set.RIGHT
        yield (
            rule_set.attachment_number(size, kinds[head], side, first, kinds[dependent]),
            rule_set.attachment_rule(kind, str(head), side, first, str(dependent)),
            as_dependent[dependent, head],
        )
