"""AUTO's third stage, clause forming, as in section 4.1.3 of Shih & Young."""

from cagc.bracketer.item_row import ItemRow
from cagc.bracketer.rule_file import RuleFile
from cagc.support.yaml import Schema


class ClausesSection(Schema):
    """Describes the `report` section of clauses.yaml."""

    subordinator: str = ""
    wh_word: str = ""
    verb_group: str
    clause: str
    antecedent: str = ""
    relative: str


class ClauseFormer:
    """Makes a clause at each subordinator and wh-word, from right to left.

    A subordinate clause runs to the end of the sentence. A wh-clause ends before its second verb
    group, and then joins its antecedent.
    """

    def __init__(self, file: RuleFile) -> None:
        self.punctuation = file.tagset.punctuation
        self.is_subordinator = file.test("report", "subordinator")
        self.is_wh_word = file.test("report", "wh_word")
        self.is_verb_group = file.test("report", "verb_group")
        self.is_antecedent = file.test("report", "antecedent")
        self.clause = file.phrase("report", "clause")
        self.relative = file.phrase("report", "relative")
        self.sources = {
            key: file.source("report", key) for key in ("subordinator", "wh_word", "relative")
        }

    def __call__(self, row: ItemRow) -> None:
        items = row.items
        index = row.end_before(self.punctuation)
        final_marks = len(items) - index
        while index:
            index -= 1
            end = len(items) - final_marks
            if self.is_subordinator[items[index]]:
                self._form(row, index, end, "subordinator")
            elif self.is_wh_word[items[index]]:
                verbs = (i for i in range(index, end) if self.is_verb_group[items[i]])
                next(verbs, None)
                self._form(row, index, next(verbs, end), "wh_word")
                if index and self.is_antecedent[items[index - 1]]:
                    index -= 1
                    row.join(index, index + 2, index, self.relative, self.sources["relative"])

    def _form(self, row: ItemRow, first: int, last: int, leader: str) -> None:
        """Join the items `first` to `last - 1` into a clause, if there are at least two."""
        if last - first > 1:
            row.inner.append(row.part(first, last))
            row.join(first, last, first, self.clause, self.sources[leader])
