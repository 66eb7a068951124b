"""Runs either chart over a block of sentences, in the form that the EM loop asks for."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.jit.decorators import helper, kernel
from cagc.heads.arcs import Pairs, Steps, Tables, add_counts, weigh
from cagc.heads.dependency_chart import analyse_dependencies
from cagc.heads.encoding import HeadBlock
from cagc.heads.lexicon import Lexicon, Longs
from cagc.heads.options import Kind
from cagc.heads.phrase_chart import analyse_phrases


class Links(NamedTuple):
    """A derivation, by token."""

    heads: Ints  # a position in the sentence; -1 for the root
    firsts: Ints  # 1 where the token is attached by a `first` rule
    widths: Ints  # of the node that attaches it; only for phrases


@dataclass(frozen=True, eq=False)
class HeadStructure:
    """All but the parameters, which are the rules' probabilities and then the lexicon's shares."""

    kind: Kind
    unigrams: Floats
    offsets: Longs
    dependents: Ints
    counts_best: bool = False  # whether counts and their probabilities are the best derivation's

    @classmethod
    def of(cls, kind: Kind, lexicon: Lexicon, counts_best: bool = False) -> "HeadStructure":
        return cls(kind, lexicon.unigrams, lexicon.offsets, lexicon.dependents, counts_best)

    def engine(self, parameters: Floats) -> "HeadEngine":
        return HeadEngine(self, parameters)


@dataclass(frozen=True, eq=False)
class HeadEngine:
    """Thread-safe. Logarithms are natural, and are of the categories and the words together."""

    structure: HeadStructure
    parameters: Floats

    @property
    def tables(self) -> Tables:
        fixed = self.structure
        rules, shares = np.split(self.parameters, [len(self.parameters) - len(fixed.dependents)])
        return Tables(rules, shares, fixed.unigrams, fixed.offsets, fixed.dependents)

    def expected_counts(self, block: HeadBlock) -> tuple[Floats, Floats]:
        """A pair's count is that of its attachments; backing off is given none."""
        counts = np.zeros(len(self.parameters))
        return counts, self._run(block, self.structure.counts_best, counts, _links(0))

    def log_probabilities(self, block: HeadBlock) -> Floats:
        return self._run(block, False, np.zeros(0), _links(0))

    def viterbi(self, block: HeadBlock) -> list[tuple[float, Links] | None]:
        """Each sentence's best derivation, after its log probability."""
        links = _links(len(block.words))
        logs = self._run(block, True, np.zeros(0), links).tolist()
        return [
            (log, Links._make(part[tokens] for part in links)) if log > -math.inf else None
            for log, tokens in zip(logs, block.sentences(), strict=True)
        ]

    def word_probabilities(self, categories: Ints, words: Ints) -> tuple[Floats, Floats]:
        """Of each word of a sentence as the root, and by [dependent, head]."""
        unigrams = self.structure.unigrams[categories, words]
        pairs = _weighed(self.tables, categories, words, 0)[1]
        return unigrams, pairs.ratios * unigrams[:, np.newaxis]

    def _run(self, block: HeadBlock, best: bool, counts: Floats, links: Links) -> Floats:
        logs = np.empty(len(block.weights))
        _analyse(self.tables, self.structure.kind == "phrases", block, best, logs, counts, links)
        return logs


def _links(tokens: int) -> Links:
    return Links(np.full(tokens, -1, np.int32), *np.zeros((2, tokens), np.int32))


@kernel
def _analyse(
    tables: Tables,
    phrases: bool,
    block: HeadBlock,
    best: bool,
    logs: Floats,
    counts: Floats,
    links: Links,
) -> None:
    """Fills `logs`, and whichever of `counts` and `links` is not empty."""
    text, closings = block.text, 1 if phrases else 4
    for sentence in range(len(logs)):
        start, end = text.offsets[sentence], text.offsets[sentence + 1]
        categories, words = text.tokens[start:end], block.words[start:end]
        weights, pairs = _weighed(tables, categories, words, closings)
        uses = _steps(len(words) if len(counts) or len(links.heads) else 0, closings)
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
def _steps(length: int, closings: int) -> Steps:
    return Steps(np.zeros(length), np.zeros((2, length, length)), np.zeros((closings, length)))


@kernel
def _weighed(tables: Tables, categories: Ints, words: Ints, closings: int) -> tuple[Steps, Pairs]:
    length = len(words)
    weights = _steps(length, closings)
    pairs = Pairs(np.empty((length, length), np.int64), np.empty((length, length)))
    weigh(tables, categories, words, weights, pairs)
    return weights, pairs


@helper
def _read_links(uses: Steps, widths: Ints, start: int, links: Links) -> None:
    for dependent in range(len(widths)):
        links.widths[start + dependent] = widths[dependent]
        for first in range(2):
            for head in range(len(widths)):
                if uses.arcs[first, dependent, head] > 0:
                    links.heads[start + dependent], links.firsts[start + dependent] = head, first
