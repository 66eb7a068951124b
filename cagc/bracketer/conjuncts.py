"""Conjunct linking (section 4.1.2 of Shih & Young)."""

from cagc.bracketer.row import ItemRow, RowChange
from cagc.bracketer.rule_file import Passes, Procedure, RuleFile
from cagc.support.yaml import Schema

# How many constituents a conjunct of the second pattern may have.
_LONGEST_CONJUNCT = 12


class Report(Schema):
    conjunction: str
    alike: str = ""
    sequences: dict[str, str] = {}


class ConjunctsFile(Schema):
    report: Report
    passes: Passes = {}


def procedures(file: RuleFile, classic: bool) -> list[Procedure]:
    entries = file.document.validate(ConjunctsFile, file.problems)
    return file.choose(classic, _Linker(file, entries.report), entries.passes)


class _Linker:
    """Links `X cj X` and `Y... cj Y... cj Y...`, from right to left."""

    def __init__(self, file: RuleFile, report: Report) -> None:
        self.is_conjunction = file.test("report", "conjunction")
        self.is_conjunct = file.test("report", "alike")
        self.alike_source = file.source("report", "alike")
        self.phrases = file.vocabulary.phrases
        paths = [("report", "sequences", leader) for leader in report.sequences]
        self.sequences = [(file.test(*path, key=True), file.phrase(*path)) for path in paths]
        self.sequence_source = file.source("report", "sequences")

    def __call__(self, row: ItemRow) -> None:
        index = len(row.items) - 2
        while index > 0:
            if self.is_conjunction[row.items[index]]:
                index = self._link_alike(row, index) or self._link_sequences(row, index) or index
            index -= 1

    def _link_alike(self, row: ItemRow, index: int) -> int | None:
        """The place just after the start of the new phrase, if there is one."""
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
        row.join(first, index + 2, first, RowChange(category), self.alike_source)
        return max(first, 1)

    def _link_sequences(self, row: ItemRow, index: int) -> int | None:
        items, leader = row.items, row.items[index + 1]
        found = next((pair for pair in self.sequences if pair[0][leader]), None)
        if found is None:
            return None
        leads, phrase = found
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
