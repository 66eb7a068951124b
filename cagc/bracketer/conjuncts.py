"""AUTO's second stage, conjunct linking, as in section 4.1.2 of Shih & Young."""

from cagc.bracketer.item_row import ItemChange, ItemRow
from cagc.bracketer.rule_file import RuleFile
from cagc.support.yaml import Schema

# The most constituents that one conjunct of `Y... cj Y...` may have.
_LONGEST_CONJUNCT = 12


class ConjunctsSection(Schema):
    """Describes the `report` section of conjuncts.yaml."""

    conjunction: str
    alike: str = ""
    sequences: dict[str, str] = {}


class ConjunctLinker:
    """Joins `X cj X` and `Y... cj Y... cj Y...` (cj is a conjunction), from right to left."""

    def __init__(self, file: RuleFile) -> None:
        self.is_conjunction = file.test("report", "conjunction")
        self.is_conjunct = file.test("report", "alike")
        self.alike_source = file.source("report", "alike")
        self.phrases = file.vocabulary.phrases
        self.sequences = file.phrases_by_leader("sequences")
        self.sequence_source = file.source("report", "sequences")

    def __call__(self, row: ItemRow) -> None:
        index = len(row.items) - 2
        while index > 0:
            if self.is_conjunction[row.items[index]]:
                index = self._link_alike(row, index) or self._link_sequences(row, index) or index
            index -= 1

    def _link_alike(self, row: ItemRow, index: int) -> int | None:
        """Join phrases of one category round the conjunction at `index`.

        Return the index at which the sweep goes on, or None if nothing was joined.
        """
        items, first = row.items, index + 1
        category = items[first].category
        if not (self.is_conjunct[items[first]] and category in self.phrases):
            return None
        while first > 1 and self.is_conjunction[items[first - 1]]:
            if items[first - 2].category != category:
                break
            first -= 2
        if first > index:
            return None
        row.join(first, index + 2, first, ItemChange(category), self.alike_source)
        return max(first, 1)

    def _link_sequences(self, row: ItemRow, index: int) -> int | None:
        """Join sequences that start alike round the conjunction, and return as `_link_alike`."""
        items, leader = row.items, row.items[index + 1]
        found = next((entry for entry in self.sequences if entry[0][leader]), None)
        if found is None:
            return None
        leads, phrase, _ = found
        conjuncts, end = [], index
        while end > 0 and self.is_conjunction[items[end]]:
            earlier = range(end - 1, max(end - 1 - _LONGEST_CONJUNCT, -1), -1)
            stops = (i for i in earlier if leads[items[i]] or self.is_conjunction[items[i]])
            start = next(stops, None)
            if start is None or not leads[items[start]]:
                break
            conjuncts.append((start, end))
            end = start - 1
        if not conjuncts:
            return None
        # The report does not say where the last conjunct ends: it mirrors the one before it.
        end = index + 2
        for model in items[conjuncts[0][0] + 1 : index]:
            if end == len(items) or items[end].category != model.category:
                break
            end += 1
        for start, stop in [(index + 1, end), *conjuncts]:
            if stop - start > 1:
                row.inner.append(row.part(start, stop))
                row.join(start, stop, start, phrase, self.sequence_source)
        first = conjuncts[-1][0]
        row.join(first, first + 2 * len(conjuncts) + 1, first, phrase, self.sequence_source)
        return max(first, 1)
