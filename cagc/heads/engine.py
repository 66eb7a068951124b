"""This module runs either head-driven chart over a block of sentences, for EM and for parsing."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.jit import helper, kernel
from cagc.heads.dependency_chart import analyse_dependencies
from cagc.heads.encoding import HeadBlock
from cagc.heads.lexicon import HeadLexicon, Longs
from cagc.heads.options import Kind
from cagc.heads.phrase_chart import analyse_phrases
from cagc.heads.step_weights import HeadTables, StepValues, WordPairs, add_counts, fill_step_weights


class HeadLinks(NamedTuple):
    """Holds a derivation as arrays by token."""

    heads: Ints  # a position in the sentence; -1 for the root
    firsts: Ints  # 1 where the token is attached by a `first` rule
    widths: Ints  # of the node that attaches it; the phrase model orders dependents by this


@dataclass(frozen=True, eq=False)
class HeadStructure:
    """Holds the part of a head-driven model that training does not change.

    The parameters that `engine` takes are the rules' probabilities and then the lexicon's shares.
    """

    kind: Kind
    unigrams: Floats
    offsets: Longs
    dependents: Ints
    counts_best: bool = False  # whether counts and their probabilities are the best derivation's

    @classmethod
    def of(cls, kind: Kind, lexicon: HeadLexicon, counts_best: bool = False) -> "HeadStructure":
        """Return the structure of a model of this kind with this lexicon."""
        return cls(kind, lexicon.unigrams, lexicon.offsets, lexicon.dependents, counts_best)

    def engine(self, parameters: Floats) -> "HeadEngine":
        """Return the engine that runs this structure with these parameters."""
        return HeadEngine(self, parameters)


@dataclass(frozen=True, eq=False)
class HeadEngine:
    """Computes counts, probabilities and best derivations for a head-driven model.

    It is thread-safe. Logarithms are natural, and are of the categories and the words together.
    """

    structure: HeadStructure
    parameters: Floats

    @property
    def tables(self) -> HeadTables:
        """Return the model's arrays in the form that the kernels take."""
        fixed = self.structure
        rules, shares = np.split(self.parameters, [len(self.parameters) - len(fixed.dependents)])
        return HeadTables(rules, shares, fixed.unigrams, fixed.offsets, fixed.dependents)

    def expected_counts(self, block: HeadBlock) -> tuple[Floats, Floats]:
        """Return each parameter's expected count, and each sentence's log probability.

        A word pair's count is that of its attachments; backing off is given none.
        """
        counts = np.zeros(len(self.parameters))
        return counts, self._run(block, self.structure.counts_best, counts, _empty_links(0))

    def log_probabilities(self, block: HeadBlock) -> Floats:
        """Return each sentence's log probability, summed over its derivations."""
        return self._run(block, False, np.zeros(0), _empty_links(0))

    def viterbi(self, block: HeadBlock) -> list[tuple[float, HeadLinks] | None]:
        """Return each sentence's best derivation as (log probability, links), or None."""
        links = _empty_links(len(block.words))
        logs = self._run(block, True, np.zeros(0), links).tolist()
        return [
            (log, HeadLinks._make(part[tokens] for part in links)) if log > -math.inf else None
            for log, tokens in zip(logs, block.sentences(), strict=True)
        ]

    def word_probabilities(self, categories: Ints, words: Ints) -> tuple[Floats, Floats]:
        """Return each word's probability as the root, [token], and by [dependent, head]."""
        unigrams = self.structure.unigrams[categories, words]
        pairs = _step_weights(self.tables, categories, words, 0)[1]
        return unigrams, pairs.ratios * unigrams[:, np.newaxis]

    def _run(self, block: HeadBlock, best: bool, counts: Floats, links: HeadLinks) -> Floats:
        logs = np.empty(len(block.weights))
        _analyse(self.tables, self.structure.kind == "phrases", block, best, logs, counts, links)
        return logs


def _empty_links(tokens: int) -> HeadLinks:
    return HeadLinks(np.full(tokens, -1, np.int32), *np.zeros((2, tokens), np.int32))


@kernel
def _analyse(
    tables: HeadTables,
    phrases: bool,
    block: HeadBlock,
    best: bool,
    logs: Floats,
    counts: Floats,
    links: HeadLinks,
) -> None:
    """Run the chart on each sentence of a block.

    It fills `logs[sentence]`, and whichever of `counts[parameter]` and `links` is not empty.
    """
    text, closings = block.text, 1 if phrases else 4
    for sentence in range(len(logs)):
        start, end = text.offsets[sentence], text.offsets[sentence + 1]
        categories, words = text.tokens[start:end], block.words[start:end]
        weights, pairs = _step_weights(tables, categories, words, closings)
        uses = _zero_steps(len(words) if len(counts) or len(links.heads) else 0, closings)
        widths = np.zeros(len(words), np.int32)
        if phrases:
            below, valid = text.below[start:end], text.valid[start:end]
            log = analyse_phrases(weights, below, valid, best, uses, widths)
        else:
            low, high = block.bracket_offsets[sentence], block.bracket_offsets[sentence + 1]
            log = analyse_dependencies(weights, block.brackets[low:high], best, uses)
        for token in range(len(words)):
            log += math.log(tables.unigrams[categories[token], words[token]])
        logs[sentence] = log
        if len(counts):
            add_counts(tables, categories, uses, pairs, block.weights[sentence], counts)
        if len(links.heads):
            _read_links(uses, widths, start, links)


@kernel
def _zero_steps(length: int, closings: int) -> StepValues:
    return StepValues(np.zeros(length), np.zeros((2, length, length)), np.zeros((closings, length)))


@kernel
def _step_weights(
    tables: HeadTables, categories: Ints, words: Ints, closings: int
) -> tuple[StepValues, WordPairs]:
    length = len(words)
    weights = _zero_steps(length, closings)
    pairs = WordPairs(np.empty((length, length), np.int64), np.empty((length, length)))
    fill_step_weights(tables, categories, words, weights, pairs)
    return weights, pairs


@helper
def _read_links(uses: StepValues, widths: Ints, start: int, links: HeadLinks) -> None:
    """Copy the best derivation from `uses` into `links`, whose sentence begins at `start`."""
    for dependent in range(len(widths)):
        links.widths[start + dependent] = widths[dependent]
        for first in range(2):
            for head in range(len(widths)):
                if uses.arcs[first, dependent, head] > 0:
                    links.heads[start + dependent], links.firsts[start + dependent] = head, first
