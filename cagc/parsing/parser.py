"""This module parses with a PCFG model: the grammar first, then each fallback in turn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from threading import Lock
from typing import Any

import numpy as np

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.useful_rules import reachable_terminals, used_terminals
from cagc.parsing.chart_tokens import ChartTokens, ParsingModel
from cagc.parsing.decoder import Decoder, Details
from cagc.parsing.options import ParseOptions
from cagc.parsing.result import NO_DERIVATION, LabelPosteriors, Parse, Route, why_unparsable
from cagc.parsing.smoothing import smoothed
from cagc.parsing.tag_choice import TagChooser
from cagc.parsing.vote.model import LearnedVote
from cagc.parsing.vote.spans import SpanTable, describe_spans

# Span posteriors take memory by the square of the length, so batches are cut by that.
_BATCH_CELLS = 60_000


class GrammarParser:
    """Parses with a PCFG model and its fallbacks. It is picklable and thread-safe."""

    def __init__(
        self,
        model: ParsingModel,
        options: ParseOptions,
        details: Details,
        vote: LearnedVote | None = None,
    ) -> None:
        self.model, self.options, self.details, self.vote = model, options, details, vote
        votes = (vote or options.auto_vote) and options.allows_votes and model.labels
        self._voter = model.bracketer if votes else None
        self._decoders: dict[tuple[bool, bool], Decoder] = {}
        self._lock = Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return GrammarParser, (self.model, self.options, self.details, self.vote)

    def count(self, sentences: Sequence[Sentence], exact: bool = True) -> list[int | float]:
        """Return each sentence's number of derivations; infinity for a unary cycle."""
        batch = [ChartTokens.of(sentence, self.model, self._known) for sentence in sentences]
        counts: list[int | float] = [0] * len(batch)
        usable = [
            i for i, tokens in enumerate(batch) if tokens and not why_unparsable(tokens.sentence)
        ]
        decoder = self._decoder(unpruned=False, smooth=False)
        block = decoder.block([batch[index] for index in usable])
        found = decoder.engine.count_parses(block, exact)
        for index, count in zip(usable, found, strict=True):
            counts[index] = count
        return counts

    def why_no_parse(self, sentence: Sentence) -> str:
        """Explain why the grammar gives no tree for a sentence that it failed on."""
        return why_unparsable(sentence) or self._cause(
            ChartTokens.of(sentence, self.model, self._known)
        )

    def parse(self, sentences: Sequence[Sentence]) -> list[Parse]:
        """Parse each sentence. One that no fallback parses gets a `Parse` that says why."""
        return [parse for batch in _batches(sentences) for parse in self._voted(self._parse(batch))]

    def span_tables(self, sentences: Sequence[Sentence]) -> list[SpanTable | None]:
        """Return what the learned vote sees of each sentence, or None where it has no say."""
        return [table for batch in _batches(sentences) for _, table in self._parse(batch)]

    def _parse(self, sentences: Sequence[Sentence]) -> list[tuple[Parse, SpanTable | None]]:
        """Return each sentence's parse, and its spans if the learned vote is to choose the tree."""
        causes = [why_unparsable(sentence) for sentence in sentences]
        accepted = [s for s, cause in zip(sentences, causes, strict=True) if not cause]
        found = ((p, self._span_table(tokens, p)) for tokens, p in self._parse_batch(accepted))
        return [
            (Parse.failure(sentence, cause), None) if cause else next(found)
            for sentence, cause in zip(sentences, causes, strict=True)
        ]

    def _parse_batch(self, sentences: Sequence[Sentence]) -> Iterator[tuple[ChartTokens, Parse]]:
        """Choose the sentences' tags, bracket them if AUTO has a vote, and parse them."""
        batch = [ChartTokens.of(sentence, self.model, self._known) for sentence in sentences]
        if self.model.counts is not None and any(sentence.doubts for sentence in sentences):
            batch = self._tag_chooser.choose_tags(batch)
        sentences = [tokens.sentence for tokens in batch]
        if self._voter:
            sentences = self._voter.bracket_all(sentences)
        else:  # brackets that came with the input must not vote
            sentences = [replace(sentence, brackets=(), doubts=()) for sentence in sentences]
        batch = [replace(t, sentence=s) for t, s in zip(batch, sentences, strict=True)]
        return zip(batch, self._parse_with_fallbacks(batch), strict=True)

    def _span_table(self, tokens: ChartTokens, parse: Parse) -> SpanTable | None:
        """Describe the sentence's spans, if the learned vote is to choose its tree."""
        if not self.vote or parse.route == "none" or all(tokens.marks):
            return None
        posteriors, auto_vote, labels = parse.posteriors, self.vote.auto_vote, self.vote.labels
        if not posteriors:  # the last fallbacks give none, so AUTO has the grammar's share too
            size, auto_vote = len(tokens) + 1, 1.0
            posteriors = LabelPosteriors(np.zeros((size, size, len(labels))), labels)
        return describe_spans(tokens, posteriors, auto_vote, labels, self.vote.floor)

    def _voted(self, found: Sequence[tuple[Parse, SpanTable | None]]) -> Iterator[Parse]:
        """Yield the parses, each with the tree that the learned vote chooses from its table."""
        chosen = iter(self.vote.choose_trees([t for _, t in found if t]) if self.vote else ())
        for parse, table in found:
            if table:
                tree, confidences = next(chosen)
                confidences = confidences if self.details.confidence else ()
                parse = replace(parse, tree=tree, confidences=confidences, posteriors=None)
            yield parse

    def _parse_with_fallbacks(self, batch: Sequence[ChartTokens]) -> list[Parse]:
        """Try the grammar, and then each fallback on the sentences that are left.

        Smoothing and the unpruned grammar, once reached, stay for the later fallbacks.
        """
        parses: dict[int, Parse] = {}
        routes: tuple[Route, ...] = ("grammar", *self.options.fallbacks)
        unpruned = smooth = False
        for route in routes:
            waiting = [
                i for i, t in enumerate(batch) if i not in parses and self._may_help(route, t)
            ]
            if not waiting or (route == "unpruned" and self.model.unpruned is None):
                continue
            unpruned, smooth = unpruned or route == "unpruned", smooth or route == "smoothed"
            decoder = self._decoder(unpruned, smooth)
            left = [batch[index] for index in waiting]
            if route != "grammar":  # any posteriors came from that route
                left = [replace(tokens, posteriors=None) for tokens in left]
            found = _parse_by_route(decoder, route, left)
            for index, parse in zip(waiting, found, strict=True):
                if parse and route != "grammar":
                    parse = replace(parse, route=route, cause=self._cause(batch[index]), rules=())
                if parse:
                    parses[index] = parse
        return [parses.get(index) or self._last_resort(t) for index, t in enumerate(batch)]

    def _may_help(self, route: Route, tokens: ChartTokens) -> bool:
        """Say whether trying a route could change the result for a sentence."""
        if route == "smoothed":  # it adds rules only for unknown terminals
            return not self._known.issuperset(tokens.symbols)
        if route == "fragments" and self.vote and not all(tokens.marks):
            return self.details.derivation  # the vote chooses the tree, but gives no heads
        return bool(tokens)

    def _last_resort(self, tokens: ChartTokens) -> Parse:
        """Return one flat fragment if fragments are allowed, and otherwise a failure."""
        sentence, cause = tokens.sentence, self._cause(tokens)
        if "fragments" in self.options.fallbacks:
            tree = sentence.with_brackets([Bracket(0, len(sentence), self.model.fragment)])
            return Parse(tree, route="fragments", cause=cause)
        return Parse.failure(sentence, cause)

    def _cause(self, tokens: ChartTokens) -> str:
        """Explain why the grammar does not derive these tokens."""
        if not tokens:
            return "the sentence is all punctuation that the grammar does not know"
        unknown = [f"'{s}'" for s in dict.fromkeys(tokens.symbols) if s not in self._known]
        if not unknown:
            return NO_DERIVATION
        more = f" and {len(unknown) - 5} more" if len(unknown) > 5 else ""
        plural = "s" if len(unknown) > 1 else ""
        lacking = f"no rule for the terminal{plural} {', '.join(unknown[:5])}{more}"
        if self._unreachable.isdisjoint(tokens.symbols):
            return f"the grammar has {lacking}{tokens.split_terminal_hint(self._known)}"
        return f"the start symbol is '{self.model.grammar.start}', which leads to {lacking}"

    def _decoder(self, unpruned: bool, smooth: bool) -> Decoder:
        """Return the decoder for one variant of the grammar, building it on first use."""
        with self._lock:
            if (unpruned, smooth) not in self._decoders:
                model = self.model
                grammar = model.unpruned if unpruned and model.unpruned else model.grammar
                grammar = smoothed(grammar) if smooth else grammar
                self._decoders[unpruned, smooth] = Decoder(
                    grammar, model, self.options, self.details, leaves_choice=bool(self.vote)
                )
            return self._decoders[unpruned, smooth]

    @cached_property
    def _tag_chooser(self) -> TagChooser:
        return TagChooser(self.model, self._decoder(unpruned=False, smooth=False))

    @cached_property
    def _known(self) -> frozenset[str]:
        return reachable_terminals(self.model.grammar)

    @cached_property
    def _unreachable(self) -> set[str]:
        return used_terminals(self.model.grammar) - self._known


def _parse_by_route(
    decoder: Decoder, route: Route, batch: Sequence[ChartTokens]
) -> Sequence[Parse | None]:
    if route == "any-start":
        return decoder.parse_from_any_start(batch)
    return decoder.parse_in_fragments(batch) if route == "fragments" else decoder.parse(batch)


def _batches(sentences: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    """Cut the sentences into batches of about `_BATCH_CELLS` chart cells."""
    start = cells = 0
    for end, sentence in enumerate(sentences, 1):
        cells += len(sentence) ** 2
        if cells >= _BATCH_CELLS or end == len(sentences):
            yield sentences[start:end]
            start, cells = end, 0
