"""This module lets the grammar choose among the tags that a tagger was unsure of.

All the likely tags go into a lattice, which is parsed once. Each token then takes the tag with the
greatest posterior, so several can change together.
"""

import math
from dataclasses import replace

import numpy as np

from cagc.chart.earley.beam import BeamParser, with_beam
from cagc.chart.earley.lattice import Lattice
from cagc.parsing.chart_tokens import ChartTokens, ParsingModel
from cagc.parsing.decoder import Decoder

# The powers of a tag's probability, and of its terminal's share of all tokens, in an arc's weight.
_TAGGER_POWER, _SHARE_POWER = 1.25, -0.7
_BEAM_FOR_EXACT_PARSING = 1e-8

# The terminals that one token may be, each with the tag that gives it and that tag's cost.
_Readings = dict[str, tuple[str, float]]


class TagChooser:
    """Weighs a tagger's alternative tags by how likely the grammar finds them."""

    def __init__(self, model: ParsingModel, decoder: Decoder) -> None:
        """Take a trained model, whose counts tell how common each terminal is."""
        assert model.counts is not None
        self._model, self._ids = model, decoder.terminal_ids
        self._is_pruned = bool(decoder.options.beam)
        self._search = (
            decoder.search
            if self._is_pruned
            else with_beam(decoder.engine, _BEAM_FOR_EXACT_PARSING)
        )
        grammar = model.grammar
        uses = np.repeat(model.counts, np.diff(grammar.offsets))
        first = len(grammar.nonterminals)
        counts = 1 + np.bincount(grammar.children, uses, first + len(grammar.terminals))[first:]
        # The tagger has already allowed for how common each tag is, which must not count twice.
        factors = (counts / counts.sum()) ** _SHARE_POWER
        self._factors = dict(zip(grammar.terminals, factors.tolist(), strict=True))

    def choose_tags(self, tokens: ChartTokens) -> ChartTokens:
        """Return the tokens with the tags that the tagger and the grammar together prefer.

        The tagger's own stay if the search finds no parse, or the grammar is too large for it.
        """
        if not (tokens and tokens.sentence.doubts and isinstance(self._search, BeamParser)):
            return tokens
        readings = self._readings(tokens)
        found = self._search.lattice_posteriors(Lattice.of(list(map(self._weights, readings))))
        if not found:
            return tokens
        tags, arcs = list(tokens.sentence.tags), iter(found.arcs.tolist())
        for position, own in zip(tokens.positions, readings, strict=True):
            posteriors: dict[str, float] = {}
            for tag, _ in own.values():
                posteriors[tag] = posteriors.get(tag, 0.0) + next(arcs)
            tags[position] = max(posteriors, key=posteriors.__getitem__)
        if tuple(tags) != tokens.sentence.tags:
            tokens = tokens.retagged(tuple(tags), self._model)
        return replace(tokens, posteriors=found.spans) if self._is_pruned else tokens

    def _readings(self, tokens: ChartTokens) -> list[_Readings]:
        """Return the readings that the grammar knows of each of the chart's tokens.

        Refinement looks at neighbours, so another tag for one token may give the next a reading.
        """
        sentence = tokens.sentence
        given = list(zip(tokens.positions, tokens.symbols, strict=True))
        readings = [{symbol: (sentence.tags[at], 0.0)} for at, symbol in given]
        for cost, position, tag in sentence.doubts:
            tags = (*sentence.tags[:position], tag, *sentence.tags[position + 1 :])
            symbols = self._model.symbols(replace(sentence, tags=tags))
            for (at, symbol), own in zip(given, readings, strict=True):
                if symbols[at] != symbol:
                    own.setdefault(symbols[at], (tags[at], cost if at == position else 0.0))
        return [{s: own[s] for s in own if s in self._ids} for own in readings]

    def _weights(self, readings: _Readings) -> dict[int, float]:
        """Return the weight of each of a token's terminals."""
        return {
            self._ids[symbol]: math.exp(-_TAGGER_POWER * cost) * self._factors[symbol]
            for symbol, (_, cost) in readings.items()
        }
