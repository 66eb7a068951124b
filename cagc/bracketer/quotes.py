"""Quotation marks are set aside before bracketing, as in the report, and put back afterwards."""

from cagc.bracketer.memo import Memo
from cagc.bracketer.row import Change, Item
from cagc.bracketer.rulefile import RuleFile
from cagc.corpus.sentence import Bracket


class Quotes:
    def __init__(self, file: RuleFile) -> None:
        self._opens = file.test("quotes", "opening")
        self._closes = file.test("quotes", "closing")
        self._first, self._last = (
            Change(add=frozenset({mark}) & file.vocabulary.marks)
            for mark in ("opens-quote", "closes-quote")
        )
        self._is_quote = Memo(lambda item: self._opens[item] or self._closes[item])

    def set_aside(self, tokens: list[Item]) -> tuple[list[Item], list[int] | None]:
        """The other tokens, marked where a quotation starts or ends, and their old positions."""
        if not any(map(self._is_quote.__getitem__, tokens)):
            return list(tokens), None
        kept = [position for position, token in enumerate(tokens) if not self._is_quote[token]]
        if not kept:
            return list(tokens), None
        items = []
        for position in kept:
            item = tokens[position]
            if position and self._opens[tokens[position - 1]]:
                item = self._first.of(item)
            if position + 1 < len(tokens) and self._closes[tokens[position + 1]]:
                item = self._last.of(item)
            items.append(item)
        return items, kept

    def put_back(
        self, brackets: list[Bracket], tokens: list[Item], kept: list[int]
    ) -> list[Bracket]:
        """A mark stands as high as it can, but inside a phrase that holds its partner."""
        partners, unclosed = {}, []
        for position, token in enumerate(tokens):
            if self._opens[token]:
                unclosed.append(position)
            elif self._closes[token] and unclosed:
                partners[position] = opening = unclosed.pop()
                partners[opening] = position
        restored = []
        for first, last, label in brackets:
            start, end = kept[first], kept[last - 1] + 1
            if start < partners.get(end, -1) < end:
                end += 1
            if start < partners.get(start - 1, -1) < end - 1:
                start -= 1
            restored.append(Bracket(start, end, label))
        return restored
