"""This module lets the grammar choose among the tags that a tagger was unsure of.

All the likely tags go into a lattice, which is parsed once. Each token then takes the tag with the
greatest posterior, so several can change together.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cagc.chart.earley.beam_parser import BeamParser, LatticePosteriors, with_beam
from cagc.chart.earley.lattice import Lattice
from cagc.corpus.sentence import Sentence
from cagc.parsing.chart_tokens import ChartTokens, ParsingModel
from cagc.parsing.decoder import Decoder

# The powers of a tag's probability, and of its terminal's share of all tokens, in an arc's weight.
_TAGGER_POWER, _SHARE_POWER = 1.25, -0.7
_BEAM_FOR_EXACT_PARSING = 1e-8
_REACH = 2  # how far from a token its tag is expected to bear on refinement

# By position in the sentence: the terminals that a token may be, each with its tag and weight.
_Readings = dict[int, dict[int, tuple[str, float]]]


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
        self._factors = (counts / counts.sum()) ** _SHARE_POWER

    def choose_tags(self, batch: Sequence[ChartTokens]) -> list[ChartTokens]:
        """Return each sentence with the tags that the tagger and the grammar together prefer.

        The tagger's own stay if the search finds no parse, or the grammar is too large for it.
        """
        chosen = list(batch)
        if not isinstance(self._search, BeamParser):
            return chosen
        unsure = [i for i, t in enumerate(batch) if t.sentence.doubts and not t.are_tagged_words]
        readings = [self._readings(batch[index]) for index in unsure]
        results = self._search.lattice_posteriors(list(map(self._lattice, readings)))
        for index, own, found in zip(unsure, readings, results, strict=True):
            if found:
                chosen[index] = self._retagged(batch[index], own, found)
        return chosen

    def _retagged(
        self, tokens: ChartTokens, readings: _Readings, found: LatticePosteriors
    ) -> ChartTokens:
        """Give each token the tag whose readings have the greatest posterior."""
        tags, arcs = list(tokens.sentence.tags), iter(found.arcs.tolist())
        for position, own in readings.items():
            posteriors: dict[str, float] = {}
            for tag, _ in own.values():
                posteriors[tag] = posteriors.get(tag, 0.0) + next(arcs)
            tags[position] = max(posteriors, key=posteriors.__getitem__) if len(own) > 1 else tag
        if tuple(tags) != tokens.sentence.tags:
            tokens = tokens.retagged(tuple(tags), self._model)
        return replace(tokens, posteriors=found.spans) if self._is_pruned else tokens

    def _readings(self, tokens: ChartTokens) -> _Readings:
        """Return the readings that the grammar knows of each of the chart's tokens.

        Refinement looks at neighbours, so another tag for one token may give the next a reading.
        """
        sentence, ids, tagset = tokens.sentence, self._ids, self._model.tagset
        readings: _Readings = {
            at: {ids[symbol]: (sentence.tags[at], 1.0)} if symbol in ids else {}
            for at, symbol in zip(tokens.positions, tokens.symbols, strict=True)
        }
        for cost, position, tag in sentence.doubts:
            tags = (*sentence.tags[:position], tag, *sentence.tags[position + 1 :])
            near = [at for at in range(position - _REACH, position + _REACH + 1) if at in readings]
            changed = Sentence(sentence.words, tags, annotation=sentence.annotation)
            context = range(
                max(position - 2 * _REACH, 0), min(position + 2 * _REACH + 1, len(tags))
            )
            symbols = tagset.refine_at(changed, near, context)[1] if tagset else tags
            for at in near:
                if symbols[at] in ids:
                    weight = math.exp(-_TAGGER_POWER * cost) if at == position else 1.0
                    readings[at].setdefault(ids[symbols[at]], (tags[at], weight))
        return readings

    def _lattice(self, readings: _Readings) -> Lattice:
        choices = [{t: weight for t, (_, weight) in own.items()} for own in readings.values()]
        lattice = Lattice.of(choices)
        return lattice._replace(weights=lattice.weights * self._factors[lattice.terminals])
