"""Set quotation marks aside before bracketing, as Shih & Young do, and put them back afterwards."""

from itertools import compress, count
from operator import not_

from cagc.bracketer.item_row import Item, ItemChange
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.rule_file import RuleFile
from cagc.corpus.paired_marks import partners_of
from cagc.corpus.sentence import Bracket


class Quotes:
    """Finds quotation marks by the `quotes` tests of categories.yaml."""

    def __init__(self, file: RuleFile) -> None:
        self._opens = file.test("quotes", "opening")
        self._closes = file.test("quotes", "closing")
        self._first, self._last = (
            Memo(ItemChange(add=frozenset({mark})).of).__getitem__
            for mark in ("opens-quote", "closes-quote")
        )
        self.is_mark = Memo[Item, bool](lambda item: self._opens[item] or self._closes[item])

    def set_aside(self, tokens: list[Item]) -> tuple[list[Item], list[int] | None]:
        """Return the tokens other than quotation marks, and their old positions.

        The first and last token of a quotation get the marks `opens-quote` and `closes-quote`. The
        positions are None if nothing was set aside.
        """
        quoted = list(map(self.is_mark.__getitem__, tokens))
        if True not in quoted or False not in quoted:
            return tokens.copy(), None
        items = tokens.copy()
        for place in compress(count(), quoted):
            if self._opens[tokens[place]]:
                items[place + 1 : place + 2] = map(self._first, items[place + 1 : place + 2])
            elif place:
                items[place - 1] = self._last(items[place - 1])
        keep = list(map(not_, quoted))
        return list(compress(items, keep)), list(compress(count(), keep))

    def put_back(
        self, brackets: list[Bracket], tokens: list[Item], kept: list[int]
    ) -> list[Bracket]:
        """Move brackets over the `kept` tokens to their positions among all the tokens.

        A quotation mark stands as high in the tree as it can, but inside a phrase that holds its
        partner.
        """
        partners = partners_of(
            map(self._opens.__getitem__, tokens), map(self._closes.__getitem__, tokens)
        )
        restored = []
        for first, last, label in brackets:
            start, end = kept[first], kept[last - 1] + 1
            if start < partners.get(end, -1) < end:
                end += 1
            if start < partners.get(start - 1, -1) < end - 1:
                start -= 1
            restored.append(Bracket(start, end, label))
        return restored
