"""Cuts a stream of sentences into the fixed blocks that threads and cluster workers count.

The cuts depend on the corpus alone. Since counts are added block by block, in order, the
model is then the same bit for bit wherever the blocks run.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np

from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import Floats
from cagc.support.errors import Problem
from cagc.support.limits import SENTENCE_TOKENS

Item = TypeVar("Item")

# The stream is cut one window at a time. The first windows give many blocks, so that a small
# corpus keeps every thread busy; later ones give fewer, since each block costs a count vector.
_WINDOW_TOKENS = 200_000
_MOST_BLOCKS_PER_WINDOW = 32
_FEWEST_BLOCKS_PER_WINDOW = 8
_SMALLEST_BLOCK_COST = 20_000


class Unusable(NamedTuple):
    """Stands in for the encoding of a sentence that cannot be trained on."""

    cause: str
    detail: str = ""


class LeftOut(NamedTuple):
    """Counts the sentences left out of training for one cause, and locates the first."""

    cause: str
    sentences: int
    detail: str = ""
    path: str = ""
    line: int = 0

    def problem(self) -> Problem:
        """Return the warning about these sentences."""
        amount = "1 sentence" if self.sentences == 1 else f"{self.sentences:,} sentences"
        first = ", the first of them here" if self.line and self.sentences > 1 else ""
        detail = f" ({self.detail})" if self.detail else ""
        cause = f"{amount} left out of training{first}: {self.cause}{detail}"
        return Problem(cause, self.path, self.line)


@dataclass
class EncodedCorpus:
    """Holds an encoded corpus. `lengths` and `weights` cover the blocks' sentences, in order."""

    blocks: list[Any] = field(default_factory=list)
    lengths: "array[int]" = field(default_factory=lambda: array("q"))
    weights: "array[float]" = field(default_factory=lambda: array("d"))
    skipped: dict[str, LeftOut] = field(default_factory=dict)
    bracketed: bool = False
    numbers: "array[int]" = field(default_factory=lambda: array("q"))  # in the whole stream
    causes: dict[int, str] = field(default_factory=dict)  # of the skipped ones, by that number
    _lines: "array[int]" = field(default_factory=lambda: array("q"))
    _paths: list[str] = field(default_factory=list)

    @property
    def sentences(self) -> int:
        """Return how many sentences were given, the skipped ones included."""
        return len(self.lengths) + len(self.causes)

    @property
    def tokens(self) -> int:
        """Return how many tokens the blocks hold."""
        return sum(self.lengths)

    def place(self, index: int) -> tuple[str, int]:
        """Return the file and the line of a sentence, by its index among those in the blocks."""
        return self._paths[index], self._lines[index]

    def _add(self, sentence: Sentence) -> None:
        self.numbers.append(self.sentences)
        self.lengths.append(len(sentence))
        self.weights.append(sentence.weight)
        self.bracketed |= bool(sentence.brackets)
        self._lines.append(sentence.line)
        self._paths.append(sentence.path)

    def _skip(self, sentence: Sentence, why: Unusable) -> None:
        self.causes[self.sentences] = f"{why.cause} ({why.detail})" if why.detail else why.cause
        first = LeftOut(why.cause, 0, why.detail, sentence.path, sentence.line)
        group = self.skipped.get(why.cause, first)
        self.skipped[why.cause] = group._replace(sentences=group.sentences + 1)


def cut_blocks(
    encoded: Iterable[tuple[Sentence, Item | Unusable]], build: Callable[[list[Item]], Any]
) -> EncodedCorpus:
    """Group the sentences' encodings, in order, and `build` a picklable block from each group."""
    corpus = EncodedCorpus()
    for number, (items, costs) in enumerate(_windows(encoded, corpus), 1):
        most = max(_MOST_BLOCKS_PER_WINDOW // number, _FEWEST_BLOCKS_PER_WINDOW)
        for start, end in pairwise(_even_cuts(costs, most)):
            corpus.blocks.append(build(items[start:end]))
    return corpus


def _windows(
    encoded: Iterable[tuple[Sentence, Item | Unusable]], corpus: EncodedCorpus
) -> Iterator[tuple[list[Item], list[float]]]:
    """Yield the usable encodings and their costs, a window of tokens at a time.

    Every sentence, used or skipped, is recorded in `corpus`.
    """
    longest = SENTENCE_TOKENS.value
    items: list[Item] = []
    costs: list[float] = []
    tokens = 0
    for sentence, item in encoded:
        length = len(sentence)
        if length == 0:
            corpus._skip(sentence, Unusable("no tokens"))
        elif length > longest:
            corpus._skip(sentence, Unusable("too long", SENTENCE_TOKENS.cause("it")))
        elif isinstance(item, Unusable):
            corpus._skip(sentence, item)
        else:
            corpus._add(sentence)
            items.append(item)
            costs.append(_cost(length, len(sentence.brackets)))
            tokens += length
            if tokens >= _WINDOW_TOKENS:
                yield items, costs
                items, costs, tokens = [], [], 0
    if items:
        yield items, costs


def _cost(length: int, brackets: int) -> float:
    """Estimate a sentence's chart work, as if each bracket were a small chart of equal width."""
    charts = brackets + 1
    width = length / charts + 1
    return charts * width * width * (width + 16)


def _even_cuts(costs: Sequence[float], most: int) -> list[int]:
    """Return the boundaries of at most `most` consecutive blocks of about equal cost."""
    so_far: Floats = np.cumsum(costs)
    count = min(most, max(1, int(so_far[-1] // _SMALLEST_BLOCK_COST)))
    middles = so_far - np.asarray(costs) / 2
    inner = np.searchsorted(middles, so_far[-1] * np.arange(1, count) / count)
    return sorted({0, *inner.tolist(), len(costs)})
