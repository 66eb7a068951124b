"""This module runs the chart engine for one PCFG, and turns its results into trees."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from cagc.chart.block import Block, make_block
from cagc.chart.earley.beam_parser import BeamParser, with_beam
from cagc.chart.engine import Derivation, Engine, GrammarStructure
from cagc.corpus.readers.trees import TOP
from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.labels import HIDDEN, NonterminalLabels
from cagc.grammar.pcfg import PCFG, Floats
from cagc.parsing.chart_tokens import ChartTokens, ParsingModel
from cagc.parsing.consensus import consensus_of_words, pooled, with_vote
from cagc.parsing.dependencies import head_positions
from cagc.parsing.options import ParseOptions
from cagc.parsing.result import LabelPosteriors, Parse, ScoredTree, SpanPosterior, likely_spans
from cagc.parsing.smoothing import ANY_TERMINAL
from cagc.parsing.word_spans import WordSpans

Found = TypeVar("Found")

_MOST_DERIVATIONS_PER_TREE = 256


@dataclass(frozen=True)
class Details:
    """Says what a parser should compute besides the tree. Each item costs time."""

    probability: bool = False
    best: int = 0  # how many different trees to list
    spans: bool = False
    derivation: bool = False  # `rules` and `heads`, which Viterbi decoding gives in any case
    postprocess: Callable[[Sentence], Sentence] | None = None  # applied to compare trees
    bound: bool = False  # a beam's lower bound will do for the probability
    confidence: bool = False  # `confidences`, which only consensus decoding gives

    def distinct_trees(
        self, likeliest: Callable[[int], Sequence[Found]], tree: Callable[[Found], Sentence]
    ) -> list[Found]:
        """Return the likeliest derivation of each of the `best` likeliest different trees.

        `likeliest(k)` lists k derivations, and `tree` converts one. Several derivations may give
        the same tree, so more are asked for until there are enough.
        """
        wanted, done = self.best, 0
        first: dict[object, Found] = {}
        while True:
            ranked = likeliest(wanted)
            for found in ranked[done:]:
                own = self.postprocess(tree(found)) if self.postprocess else tree(found)
                first.setdefault((own.tags, own.brackets), found)
                if len(first) == self.best:
                    return list(first.values())
            if len(ranked) < wanted or wanted >= self.best * _MOST_DERIVATIONS_PER_TREE:
                return list(first.values())
            wanted, done = 4 * wanted, len(ranked)


def _nonterminal_labels(grammar: PCFG) -> dict[str, str]:
    """Label each nonterminal with its own name.

    A start symbol TOP that is only ever the root is left out, since every tree is written under
    TOP.
    """
    only_root = grammar.start == TOP and 0 not in grammar.children
    return {name: name for name in grammar.nonterminals[only_root:]}


class Decoder:
    """Parses with one PCFG, by Viterbi or consensus decoding, with no fallback."""

    def __init__(
        self,
        grammar: PCFG,
        model: ParsingModel,
        options: ParseOptions,
        details: Details,
        leaves_choice: bool = False,
    ) -> None:
        """If it `leaves_choice`, consensus decoding gives `Parse.posteriors` and no new tree."""
        self._leaves_choice = leaves_choice
        self.grammar, self.options, self.details = grammar, options, details
        self._fragment = model.fragment
        self._treebank_style = bool(model.labels) and options.trees == "treebank"
        self._naming = NonterminalLabels(
            grammar, model.labels if self._treebank_style else _nonterminal_labels(grammar)
        )
        by_span = self._naming.labels and (options.decode == "consensus" or details.spans)
        structure = GrammarStructure(*grammar.shape, self._naming.classes if by_span else None)
        self.engine = structure.engine(grammar.probabilities)
        used = np.unique(grammar.children) - len(grammar.nonterminals)
        self.terminal_ids = {grammar.terminals[index]: index for index in used[used >= 0].tolist()}
        self._has_heads = grammar.has_heads

    def block(self, batch: Sequence[ChartTokens]) -> Block:
        """Encode the sentences as terminal numbers for the chart engine."""
        unknown = self.terminal_ids.get(ANY_TERMINAL, -1)
        return make_block([[self.terminal_ids.get(s, unknown) for s in t.symbols] for t in batch])

    def parse(self, batch: Sequence[ChartTokens]) -> list[Parse | None]:
        """Parse each sentence. The result is None where there is no derivation.

        In consensus decoding, a sentence's own brackets are taken as AUTO's, and vote.
        """
        block, details, search = self.block(batch), self.details, self.search
        by_consensus = self.options.decode == "consensus"
        ranked: Sequence[Sequence[Derivation]] = [()] * len(batch)
        needs_derivation = details.best or details.derivation or not by_consensus
        if details.best > 1:
            ranked = list(map(self._k_best, batch))
        elif needs_derivation:
            found = (self.engine if details.best else search).viterbi(block)
            ranked = [[best] if best else [] for best in found]
        parses = [self._parse_of(*pair) for pair in zip(batch, ranked, strict=True)]
        sums: Sequence[tuple[float, Floats]] = ()
        if by_consensus:
            sums = self._span_posteriors(batch)
            # Tags that were each chosen by their own posterior may together have no derivation.
            parses = [
                self._by_consensus(parse, tokens, posteriors)
                if total > -np.inf and (parse or not needs_derivation)
                else None
                for parse, tokens, (total, posteriors) in zip(parses, batch, sums, strict=True)
            ]
        if details.spans or details.probability:
            return self._with_probabilities(parses, batch, block, sums)
        return parses

    def _span_posteriors(self, batch: Sequence[ChartTokens]) -> list[tuple[float, Floats]]:
        """Return each sentence's log probability and span posteriors.

        Posteriors that came with the tokens are used. They sum over several taggings, and so
        have no probability to go with them: 0 stands for it.
        """
        waiting = [tokens for tokens in batch if tokens.posteriors is None]
        found = iter(self.search.span_posteriors(self.block(waiting)))
        return [next(found) if t.posteriors is None else (0.0, t.posteriors) for t in batch]

    def _with_probabilities(
        self,
        parses: Sequence[Parse | None],
        batch: Sequence[ChartTokens],
        block: Block,
        sums: Sequence[tuple[float, Floats]],
    ) -> list[Parse | None]:
        """Add each sentence's probability, and its span posteriors if they are wanted.

        `sums` holds any totals and posteriors that decoding has already computed.
        """
        details = self.details
        engine = self.search if details.bound and not details.spans else self.engine
        over_lattices = any(tokens.posteriors is not None for tokens in batch)
        if engine is not self.search or not sums or over_lattices:
            sums = engine.span_posteriors(block) if details.spans else ()
        totals = [total for total, _ in sums] or engine.log_probabilities(block).tolist()
        return [
            parse
            and replace(
                parse,
                log_probability=totals[index],
                spans=tuple(self._spans(batch[index], sums[index][1])) if details.spans else (),
                is_pruned=engine is not self.engine,
            )
            for index, parse in enumerate(parses)
        ]

    @cached_property
    def search(self) -> BeamParser | Engine:
        """Return the engine that chooses trees: a beam search if one is set, else the exact one."""
        return with_beam(self.engine, self.options.beam)

    def _k_best(self, tokens: ChartTokens) -> list[Derivation]:
        """Return the best derivation of each of the sentence's likeliest different trees."""
        block = self.block([tokens])
        return self.details.distinct_trees(
            lambda count: self.engine.best(block, count)[0],
            lambda derivation: self._tree(tokens, self._brackets([derivation])),
        )

    def parse_from_any_start(self, batch: Sequence[ChartTokens]) -> list[Parse | None]:
        """Parse each sentence by Viterbi decoding, with any nonterminal allowed as the root."""
        found = self.engine.viterbi(self.block(batch), any_start=True)
        return [
            self._parse_of(tokens, [best] if best else [])
            for tokens, best in zip(batch, found, strict=True)
        ]

    def parse_in_fragments(self, batch: Sequence[ChartTokens]) -> list[Parse]:
        """Parse each sentence as a sequence of partial trees under the model's fragment label."""
        covers = self.engine.fragments(self.block(batch))
        return [self._join_fragments(*pair) for pair in zip(batch, covers, strict=True)]

    def _join_fragments(self, tokens: ChartTokens, fragments: Sequence[Derivation]) -> Parse:
        brackets = [Bracket(0, len(tokens), self._fragment), *self._brackets(fragments)]
        return Parse(self._tree(tokens, brackets), heads=self._heads(tokens, fragments))

    def _parse_of(self, tokens: ChartTokens, ranked: Sequence[Derivation]) -> Parse | None:
        """Build a parse from derivations ranked best first, or return None if there are none."""
        if not ranked:
            return None
        trees = [
            ScoredTree(self._tree(tokens, self._brackets([d])), float(d.log_probability))
            for d in ranked
        ]
        return Parse(
            trees[0].tree,
            alternatives=tuple(trees),
            heads=self._heads(tokens, ranked[:1]),
            rules=tuple(ranked[0].rules.tolist()),
        )

    def _by_consensus(self, parse: Parse | None, tokens: ChartTokens, posteriors: Floats) -> Parse:
        """Return the parse with the consensus tree as its tree."""
        labels, parse = self._naming.labels, parse or Parse(tokens.sentence)
        if self._leaves_choice and not all(tokens.marks):
            return replace(parse, posteriors=LabelPosteriors(posteriors, tuple(labels)))
        votes = posteriors[:, :, : len(labels)]
        if voted := tokens.narrowed(tokens.sentence.brackets):
            votes = with_vote(votes, labels, voted, self.options.auto_vote)
        brackets = consensus_of_words(votes, labels, self.options.threshold, tokens.marks)
        tree = self._tree(tokens, brackets)
        if self.details.confidence and not all(tokens.marks):
            sure = WordSpans(tokens).confidences(tree.brackets, pooled(votes, tokens.marks), labels)
            return replace(parse, tree=tree, confidences=sure)
        return replace(parse, tree=tree)

    def _spans(self, tokens: ChartTokens, posteriors: Floats) -> Iterator[SpanPosterior]:
        """Yield the likely spans, at their positions in the whole sentence."""
        labels = self._naming.labels
        for start, end, label, posterior in likely_spans(posteriors[:, :, : len(labels)], labels):
            yield SpanPosterior(*tokens.widened(start, end), label, posterior)

    def _brackets(self, fragments: Sequence[Derivation]) -> list[Bracket]:
        """Return the labelled brackets of the derivations, without those of hidden symbols."""
        names, parents = self._naming.names, self.grammar.parents
        return [
            Bracket(start, end, names[parent])
            for part in fragments
            for parent, start, end in np.transpose(
                [parents[part.rules], part.starts, part.ends]
            ).tolist()
            if names[parent] != HIDDEN
        ]

    def _tree(self, tokens: ChartTokens, brackets: Sequence[Bracket]) -> Sentence:
        """Build the whole sentence's tree from brackets over the chart's tokens."""
        if tokens.are_tagged_words:
            return tokens.retagged_tree(brackets, self._preterminals)
        tree = tokens.tree(brackets)
        if self._treebank_style and self._has_heads and not all(tree.tags):
            # The symbols that derive untagged tokens are hidden, and such tokens are tags.
            tags = tuple(tag or word for tag, word in zip(tree.tags, tree.words, strict=True))
            return replace(tree, tags=tags)
        return tree

    @cached_property
    def _preterminals(self) -> set[str] | None:
        """Return the symbols that only ever stand over one word, which can serve as tags.

        A core grammar's symbols are never tags, so it gives None.
        """
        grammar = self.grammar
        if grammar.is_from_core:
            return None
        phrases = set(grammar.parents[~grammar.is_lexical].tolist())
        return {name for index, name in enumerate(self._naming.names) if index not in phrases}

    def _heads(self, tokens: ChartTokens, fragments: Sequence[Derivation]) -> tuple[int, ...]:
        if not self._has_heads:
            return ()
        return tokens.heads(head_positions(self.grammar, fragments, len(tokens), tokens.marks))
