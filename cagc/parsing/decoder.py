"""One grammar's chart, turned into trees."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cagc.chart.block import Block, make_block
from cagc.chart.engine import Derivation, Structure
from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.labels import HIDDEN
from cagc.grammar.pcfg import PCFG, Floats
from cagc.parsing.consensus import consensus
from cagc.parsing.dependencies import head_positions
from cagc.parsing.evidence import guide
from cagc.parsing.naming import Naming
from cagc.parsing.options import ParseOptions
from cagc.parsing.result import Parse, ScoredTree, SpanPosterior
from cagc.parsing.tokens import Tokens

ANY_TERMINAL = "<any terminal>"
_LEAST_POSTERIOR = 1e-4
_ROOT = "TOP"


@dataclass(frozen=True)
class Details:
    """What to work out besides the tree. Each costs time, so none is given unasked."""

    probability: bool = False
    best: int = 0  # how many derivations to list
    spans: bool = False
    derivation: bool = False  # `rules` and `heads`, which Viterbi decoding gives in any case


class Decoder:
    def __init__(
        self, grammar: PCFG, labels: dict[str, str], options: ParseOptions, details: Details
    ) -> None:
        self.grammar, self.options, self.details = grammar, options, details
        names = [HIDDEN if name == _ROOT else name for name in grammar.nonterminals]
        self._labelled = Naming(grammar, [labels.get(name, HIDDEN) for name in names])
        self._flat = bool(labels) and options.trees == "treebank"
        self._naming = self._labelled if self._flat else Naming(grammar, names)
        # The chart has one set of classes, so evidence can steer only where that is the labels.
        by_span = options.decode == "consensus" or details.spans
        self._classed = self._naming if by_span else self._labelled
        self.takes_evidence = self._classed is self._labelled and bool(labels)
        self.engine = Structure(
            len(grammar.nonterminals),
            len(grammar.terminals),
            grammar.parents,
            grammar.offsets,
            grammar.children,
            self._classed.classes if self._classed.labels else None,
        ).engine(grammar.probabilities)
        used = np.unique(grammar.children) - len(grammar.nonterminals)
        self._terminal_ids = {grammar.terminals[index]: index for index in used[used >= 0].tolist()}
        self._has_heads = bool((grammar.heads >= 0).any())

    def block(self, batch: Sequence[Tokens], guided: bool = False) -> Block:
        unknown = self._terminal_ids.get(ANY_TERMINAL, -1)
        encoded = [[self._terminal_ids.get(s, unknown) for s in tokens.symbols] for tokens in batch]
        guides = None
        if guided and self.takes_evidence:
            class_ids, weight = self._labelled.class_ids, self.options.auto_weight
            guides = [guide(t.narrowed(t.sentence.brackets), class_ids, weight) for t in batch]
        return make_block(encoded, None, guides=guides)

    def parse(self, batch: Sequence[Tokens], guided: bool) -> list[Parse | None]:
        """With `guided`, each sentence's own brackets are evidence. None for no derivation."""
        block, details = self.block(batch, guided), self.details
        by_consensus = self.options.decode == "consensus"
        ranked: Sequence[Sequence[Derivation]] = [()] * len(batch)
        if details.best > 1:
            ranked = self.engine.best(block, details.best)
        elif details.best or details.derivation or not by_consensus:
            ranked = [[best] if best else [] for best in self.engine.viterbi(block)]
        parses = [self._derived(*pair) for pair in zip(batch, ranked, strict=True)]
        if by_consensus or details.spans:
            for index, (total, posteriors) in enumerate(self.engine.span_posteriors(block)):
                if total > -np.inf:
                    parses[index] = self._with_posteriors(parses[index], batch[index], posteriors)
        if details.probability:
            totals = self.engine.log_probabilities(self.block(batch))
            parses = [
                parse and replace(parse, log_probability=float(total))
                for parse, total in zip(parses, totals, strict=True)
            ]
        return parses

    def parse_from_any_start(self, batch: Sequence[Tokens], guided: bool) -> list[Parse | None]:
        found = self.engine.viterbi(self.block(batch, guided), any_start=True)
        return [
            self._derived(tokens, [best] if best else [])
            for tokens, best in zip(batch, found, strict=True)
        ]

    def parse_in_fragments(self, batch: Sequence[Tokens], guided: bool) -> list[Parse]:
        covers = self.engine.fragments(self.block(batch, guided))
        return [self._covered(*pair) for pair in zip(batch, covers, strict=True)]

    def _covered(self, tokens: Tokens, fragments: Sequence[Derivation]) -> Parse:
        brackets = [Bracket(0, len(tokens), "FRAG"), *self._naming.brackets(fragments)]
        return Parse(self._tree(tokens, brackets), heads=self._heads(tokens, fragments))

    def _derived(self, tokens: Tokens, ranked: Sequence[Derivation]) -> Parse | None:
        if not ranked:
            return None
        trees = [self._scored(tokens, derivation) for derivation in ranked]
        return Parse(
            trees[0].tree,
            alternatives=tuple(trees),
            heads=self._heads(tokens, ranked[:1]),
            rules=tuple(map(int, ranked[0].rules)),
        )

    def _scored(self, tokens: Tokens, derivation: Derivation) -> ScoredTree:
        # From the rules themselves, because the chart's score includes any evidence.
        log_probability = np.log(self.grammar.probabilities[list(derivation.rules)]).sum()
        tree = self._tree(tokens, self._naming.brackets([derivation]))
        return ScoredTree(tree, float(log_probability))

    def _with_posteriors(self, parse: Parse | None, tokens: Tokens, posteriors: Floats) -> Parse:
        parse = parse or Parse(tokens.sentence)
        if self.options.decode == "consensus":
            brackets = consensus(posteriors, self._naming.labels, self.options.threshold)
            parse = replace(parse, tree=self._tree(tokens, brackets))
        if self.details.spans:
            parse = replace(parse, spans=tuple(self._spans(tokens, posteriors)))
        return parse

    def _spans(self, tokens: Tokens, posteriors: Floats) -> Iterator[SpanPosterior]:
        for start, end, label in np.argwhere(posteriors >= _LEAST_POSTERIOR).tolist():
            posterior = float(posteriors[start, end, label])
            yield SpanPosterior(*tokens.widened(start, end), self._naming.labels[label], posterior)

    def _tree(self, tokens: Tokens, brackets: Sequence[Bracket]) -> Sentence:
        tree = tokens.tree(brackets)
        if self._flat and not all(tree.tags):
            # The symbols that derive untagged tokens are hidden, and such tokens are tags.
            tags = tuple(tag or word for tag, word in zip(tree.tags, tree.words, strict=True))
            return replace(tree, tags=tags)
        return tree

    def _heads(self, tokens: Tokens, fragments: Sequence[Derivation]) -> tuple[int, ...]:
        if not self._has_heads:
            return ()
        return tokens.heads(head_positions(self.grammar, fragments, len(tokens)))
