"""Blame a grammar's rules, by turning its best derivations into steps like AUTO's."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from cagc.bracketer.item_row import ItemChange, RuleOrigin, TraceStep
from cagc.chart.block import make_block
from cagc.chart.engine import Derivation, GrammarStructure
from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.pcfg import PCFG
from cagc.grammar.useful_rules import reachable_terminals
from cagc.model.grammar_model import GrammarModel
from cagc.parsing.chart_tokens import ChartTokens
from cagc.runners.parallel_map import batches, thread_map
from cagc.workbench.blame.attribution import blame_steps
from cagc.workbench.blame.first_errors import ErrorTracer
from cagc.workbench.blame.ranking import Blame, rank_rules
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.rule_usage import sources_of

_BATCH_TOKENS = 400
_ANY_PHRASE = "X"


class DerivedTree(NamedTuple):
    """A sentence's best tree under the grammar, and a step for each rule used, smallest first."""

    tree: Sentence
    steps: list[TraceStep]


class GrammarBlamer:
    """Parses with the grammar alone, with no vote or fallback, and blames its source rules."""

    def __init__(self, model: GrammarModel, file: str) -> None:
        self.model, grammar = model, model.grammar
        self.labels = model.labels or dict.fromkeys(grammar.nonterminals, _ANY_PHRASE)
        written, self._source_ids = sources_of(grammar)
        self._sources = [RuleOrigin(s.text, file if s.line else "", s.line) for s in written]
        self._known = reachable_terminals(grammar)
        self._engine = GrammarStructure(*grammar.shape).engine(grammar.probabilities)

    def derive(self, sentences: Sequence[Sentence], jobs: int | None) -> Iterator[DerivedTree]:
        """Parse each sentence. One with no derivation is marked as unparsed, and has no steps."""
        return chain.from_iterable(thread_map(self._batch, batches(sentences, _BATCH_TOKENS), jobs))

    def blame(
        self, gold: Sequence[Sentence], found: Sequence[DerivedTree], scorer: PartialScorer
    ) -> Blame:
        """Rank the grammar's rules, given the result of `derive` for these gold sentences."""
        sentence_blames = [
            blame_steps(
                ErrorTracer(sentence, steps, self.labels, scorer.punctuation),
                tree,
                scorer.tally(sentence, tree),
            )
            for sentence, (tree, steps) in zip(gold, found, strict=True)
        ]
        return rank_rules(
            gold, sentence_blames, (source for source in self._sources if source.line)
        )

    def _batch(self, sentences: Sequence[Sentence]) -> list[DerivedTree]:
        ids = self.model.grammar.terminal_ids
        batch = [ChartTokens.of(sentence, self.model, self._known) for sentence in sentences]
        block = make_block([[ids.get(s, -1) for s in tokens.symbols] for tokens in batch if tokens])
        found = iter(self._engine.viterbi(block))
        return [self._derived(tokens, next(found) if tokens else None) for tokens in batch]

    def _derived(self, tokens: ChartTokens, derivation: Derivation | None) -> DerivedTree:
        """Turn one derivation into a tree and its steps."""
        if derivation is None:
            return DerivedTree(tokens.sentence.unparsed(), [])
        brackets, steps = [], list[TraceStep]()
        for rule, bounds in daughter_bounds(self.model.grammar, derivation):
            symbol = self.model.grammar.nonterminals[self.model.grammar.parents[rule]]
            if symbol in self.labels:
                brackets.append(Bracket(bounds[0], bounds[-1], self.labels[symbol]))
            start, end = tokens.widened(bounds[0], bounds[-1])
            starts = [*(tokens.positions[bound] for bound in bounds[:-1]), end]
            source = self._sources[self._source_ids[rule]]
            step = TraceStep(start, end, "phrase", ItemChange(symbol), source, (), starts)
            below = steps[-1] if steps and steps[-1][:2] == step[:2] else None
            if below and len(below.starts) > 2 and below.change.category not in self.labels:
                # A unary rule only relabels, so the rule below it answers for the span.
                steps[-1], step = step._replace(kind="change"), below._replace(change=step.change)
            steps.append(step)
        steps.sort(key=lambda step: step.end - step.start)
        return DerivedTree(tokens.tree(brackets[::-1]), steps)


def daughter_bounds(grammar: PCFG, derivation: Derivation) -> Iterator[tuple[int, list[int]]]:
    """Yield each node's rule and the bounds of its daughters, in reversed pre-order."""
    ends: list[int] = []  # of the finished nodes, with the leftmost on top
    for rule, start in zip(derivation.rules[::-1].tolist(), derivation.starts[::-1], strict=True):
        bounds = [int(start)]
        for child in grammar.children[grammar.offsets[rule] : grammar.offsets[rule + 1]].tolist():
            bounds.append(ends.pop() if child < len(grammar.nonterminals) else bounds[-1] + 1)
        ends.append(bounds[-1])
        yield rule, bounds
