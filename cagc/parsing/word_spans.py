"""Converts between a sentence's brackets and spans that count only its words."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from cagc.corpus.sentence import Bracket
from cagc.grammar.pcfg import Floats
from cagc.parsing.chart_tokens import ChartTokens

WordSpan = tuple[int, int]


class WordSpans:
    """Knows which of a sentence's tokens are words. The others are punctuation, or *marks*."""

    def __init__(self, tokens: ChartTokens) -> None:
        pairs = zip(tokens.positions, tokens.marks, strict=True)
        self.positions = [position for position, is_mark in pairs if not is_mark]
        self.marks = [True] * len(tokens.sentence)
        for position in self.positions:
            self.marks[position] = False
        self._words_before = list(accumulate((not mark for mark in self.marks), initial=0))
        self._bounds = [-1, *self.positions, len(self.marks)]

    def __len__(self) -> int:
        return len(self.positions)

    def tokens_of(self, start: int, end: int) -> tuple[int, int]:
        """Return the tokens that a span covers, without the marks at its edges."""
        return self.positions[start], self.positions[end - 1] + 1

    def marks_around(self, start: int, end: int) -> tuple[int, int]:
        """Return how many marks stand just before a span, and how many just after it."""
        bounds = self._bounds
        return bounds[start + 1] - bounds[start] - 1, bounds[end + 1] - bounds[end] - 1

    def labels_by_span(self, brackets: Iterable[Bracket]) -> dict[WordSpan, list[str]]:
        """Return the labels over each span, in the brackets' order. Those with no word are lost."""
        before, labels = self._words_before, dict[WordSpan, list[str]]()
        for start, end, label in brackets:
            if before[start] < before[end]:
                labels.setdefault((before[start], before[end]), []).append(label)
        return labels

    def marks_taken(self, brackets: Iterable[Bracket]) -> dict[WordSpan, tuple[int, int]]:
        """Return how many marks the outermost bracket of a span has at each edge, if it has any."""
        before, marks, taken = self._words_before, self.marks, dict[WordSpan, tuple[int, int]]()
        for start, end, _ in brackets:
            if (marks[start] or marks[end - 1]) and before[start] < before[end]:
                left, right = self.tokens_of(before[start], before[end])
                taken.setdefault((before[start], before[end]), (left - start, end - right))
        return taken

    def confidences(
        self, brackets: Iterable[Bracket], probabilities: Floats, labels: Sequence[str]
    ) -> tuple[float, ...]:
        """Return each bracket's probability, from `probabilities[start, end, label]` over words."""
        before = self._words_before
        return tuple(
            min(1.0, float(probabilities[before[start], before[end], labels.index(label)]))
            for start, end, label in brackets
        )
