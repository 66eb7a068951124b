"""This module parses with a head-driven model."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from cagc.chart.arrays import Floats, ints
from cagc.corpus.sentence import Bracket, Sentence
from cagc.heads.derivations import DerivationNode, nodes_of
from cagc.heads.encoding import EncodedHeadSentence, head_block
from cagc.heads.engine import HeadEngine, HeadLinks
from cagc.heads.grammar import HeadGrammar
from cagc.heads.rule_set import START, phrase
from cagc.heads.sentence_grammar import SentenceGrammar
from cagc.parsing.any_parser import AnyParser
from cagc.parsing.consensus import consensus
from cagc.parsing.decoder import Details
from cagc.parsing.options import ParseOptions
from cagc.parsing.result import NO_DERIVATION, Parse, ScoredTree, likely_spans, why_unparsable


class HeadParser:
    """Parses with a head-driven model. It is picklable and thread-safe.

    The unpruned rules derive every sentence of known tags, so they serve for any fallback.
    """

    def __init__(
        self, model: HeadGrammar, options: ParseOptions, details: Details, over_tags: AnyParser
    ) -> None:
        self.model, self.options, self.details = model, options, details
        self._over_tags = over_tags
        self._engine = model.engine()
        self._labels = [START, *map(phrase, model.categories)]
        rules, shown = model.rule_set, set(self._labels)
        mothers = [rules.nonterminals[parent] for parent in rules.parents.tolist()]
        self._rule_labels = [mother if mother in shown else "" for mother in mothers]
        self._places_in_grammar = (np.cumsum(model.probabilities > 0) - 1).tolist()

    def __reduce__(self) -> tuple[Any, ...]:
        return HeadParser, (self.model, self.options, self.details, self._over_tags)

    def parse(self, sentences: Sequence[Sentence]) -> list[Parse]:
        """Parse each sentence. One with no tree gets a `Parse` that says why."""
        encoded = [self._encode(sentence) for sentence in sentences]
        waiting = {
            at: item for at, item in enumerate(encoded) if isinstance(item, EncodedHeadSentence)
        }
        parses = self._parse_encoded(self._engine, sentences, waiting)
        waiting = {at: item for at, item in waiting.items() if at not in parses}
        if waiting and self.options.fallbacks:
            for at, parse in self._parse_encoded(self._unpruned, sentences, waiting).items():
                parses[at] = replace(parse, route="unpruned", cause=NO_DERIVATION, rules=())
        return [
            parses.get(at) or Parse.failure(sentence, self.why_no_parse(sentence))
            for at, sentence in enumerate(sentences)
        ]

    def count(self, sentences: Sequence[Sentence], exact: bool = True) -> list[int | float]:
        """Return each sentence's number of derivations, which the words do not affect."""
        return self._over_tags.count(sentences, exact)

    def why_no_parse(self, sentence: Sentence) -> str:
        """Explain why the grammar gives no tree for a sentence that it failed on."""
        encoded = self._encode(sentence)
        return encoded if isinstance(encoded, str) else NO_DERIVATION

    @cached_property
    def _unpruned(self) -> HeadEngine:
        return self.model.engine(unpruned=True)

    def _encode(self, sentence: Sentence) -> EncodedHeadSentence | str:
        """Return the sentence as numbers, or else the reason why it cannot be parsed."""
        if cause := why_unparsable(sentence):
            return cause
        categories, words = self.model.head_tokens(sentence)
        ids = self.model.category_ids
        if unknown := [category for category in categories if category not in ids]:
            return f"the grammar has no rule for the terminal '{unknown[0]}'"
        return EncodedHeadSentence(
            [ids[name] for name in categories], list(map(self.model.word_id, words))
        )

    def _parse_encoded(
        self,
        engine: HeadEngine,
        sentences: Sequence[Sentence],
        encoded: dict[int, EncodedHeadSentence],
    ) -> dict[int, Parse]:
        """Parse the encoded sentences, and return those with a derivation, by their index."""
        block = head_block(list(encoded.values()))
        parses = {
            at: self._parse(engine, sentences[at], item, *best)
            for (at, item), best in zip(encoded.items(), engine.viterbi(block), strict=True)
            if best
        }
        if self.details.probability:
            totals = dict(zip(encoded, engine.log_probabilities(block).tolist(), strict=True))
            return {at: replace(parse, log_probability=totals[at]) for at, parse in parses.items()}
        return parses

    def _parse(
        self,
        engine: HeadEngine,
        sentence: Sentence,
        item: EncodedHeadSentence,
        log: float,
        links: HeadLinks,
    ) -> Parse:
        """Build one sentence's parse from its best derivation, with the details asked for."""
        model, details = self.model, self.details
        nodes = nodes_of(model.settings.model, len(model.categories), item.categories, links)
        ranked = [(log, nodes, links.heads.tolist())]
        by_span = self.options.decode == "consensus" or details.spans
        if details.best <= 1 and not by_span:
            return self._parse_of(sentence, ranked)
        grammar = SentenceGrammar(engine, ints(item.categories), ints(item.words))
        if details.best > 1:
            listed = details.distinct_trees(
                lambda count: list(grammar.best(count)), lambda one: self._tree(sentence, one[1])
            )
            ranked = listed or ranked
        parse = self._parse_of(sentence, ranked)
        return self._with_posteriors(parse, grammar.span_posteriors()) if by_span else parse

    def _parse_of(
        self, sentence: Sentence, ranked: Sequence[tuple[float, list[DerivationNode], list[int]]]
    ) -> Parse:
        """Build a parse from (log probability, nodes, heads) of derivations, best first."""
        trees = [ScoredTree(self._tree(sentence, nodes), log) for log, nodes, _ in ranked]
        _, nodes, heads = ranked[0]
        rules = tuple(self._places_in_grammar[node.rule] for node in nodes)
        return Parse(trees[0].tree, alternatives=tuple(trees), heads=tuple(heads), rules=rules)

    def _tree(self, sentence: Sentence, nodes: Sequence[DerivationNode]) -> Sentence:
        brackets = [Bracket(start, end, self._rule_labels[rule]) for rule, start, end in nodes]
        return sentence.with_brackets(bracket for bracket in brackets if bracket.label)

    def _with_posteriors(self, parse: Parse, posteriors: Floats) -> Parse:
        """Add the consensus tree and the likely spans to a parse, where they are wanted."""
        labels = self._labels[: posteriors.shape[2]]
        if self.options.decode == "consensus":
            brackets = consensus(posteriors, labels, self.options.threshold)
            parse = replace(parse, tree=parse.tree.with_brackets(brackets))
        if not self.details.spans:
            return parse
        return replace(parse, spans=tuple(likely_spans(posteriors, labels)))
