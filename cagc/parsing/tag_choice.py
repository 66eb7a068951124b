"""This module lets the grammar choose among the tags that a tagger was unsure of."""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from cagc.corpus.sentence import Sentence
from cagc.parsing.chart_tokens import ChartTokens, ParsingModel
from cagc.parsing.decoder import Decoder

# Each doubt costs an inside pass, so only the cheapest are tried, and fewer in a long sentence.
_MOST_DOUBTS = 6
_MOST_WORK = 100**3
# The grammar's evidence counts for this much beside the tagger's.
_GRAMMAR_WEIGHT = 0.7
_NO_DERIVATION = -1e4


class TagChooser:
    """Weighs a tagger's alternative taggings by how likely the grammar finds them."""

    def __init__(self, model: ParsingModel, decoder: Decoder, known: Container[str]) -> None:
        """Take a trained model, whose counts tell how common each terminal is."""
        assert model.counts is not None
        self._model, self._decoder, self._known = model, decoder, known
        grammar = model.grammar
        uses = np.repeat(model.counts, np.diff(grammar.offsets))
        first = len(grammar.nonterminals)
        counts = 1 + np.bincount(grammar.children, uses, first + len(grammar.terminals))[first:]
        self._log_shares = dict(zip(grammar.terminals, np.log(counts / counts.sum()), strict=True))

    def choose_tags(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """Return each sentence with the tags that the tagger and the grammar together prefer."""
        return [
            self._best_tagging(sentence) if sentence.doubts else sentence for sentence in sentences
        ]

    def _best_tagging(self, sentence: Sentence) -> Sentence:
        """Apply the one alternative that gains most over its cost, if any gains."""
        given = ChartTokens.of(sentence, self._model, self._known)
        candidates = {given.symbols: (0.0, given)}
        for doubt in sentence.doubts:
            if len(candidates) > min(_MOST_DOUBTS, _MOST_WORK // len(sentence) ** 3):
                break
            changed = replace(sentence, tags=doubt.applied(sentence.tags))
            tokens = ChartTokens.of(changed, self._model, self._known)
            if tokens.positions == given.positions:
                candidates.setdefault(tokens.symbols, (doubt.cost, tokens))
        if len(candidates) == 1 or not given:
            return sentence
        costs, batch = zip(*candidates.values(), strict=True)
        return batch[
            np.argmax(_GRAMMAR_WEIGHT * self._log_likelihood_ratios(batch) - costs)
        ].sentence

    def _log_likelihood_ratios(self, batch: Sequence[ChartTokens]) -> np.ndarray:
        """Return the log of how much likelier the grammar finds each string than chance does.

        The tagger has already allowed for how common each tag is, which must not count twice.
        """
        found = self._decoder.search.log_probabilities(self._decoder.block(batch))
        chance = [sum(self._log_shares.get(s, 0.0) for s in tokens.symbols) for tokens in batch]
        return np.maximum(found - chance, _NO_DERIVATION)
