"""AUTO's fourth stage, subject-predicate nomination, as in section 4.1.4 of Shih & Young."""

from cagc.bracketer.item_row import ItemRow, Subject
from cagc.bracketer.rule_file import RuleFile
from cagc.support.yaml import Schema


class NominationSection(Schema):
    """Describes the `report` section of nomination.yaml."""

    verb_group: str
    sentence: str
    subject: str
    predicate: str
    object: str
    phrases: dict[str, str] = {}


class Nominator:
    """Divides the sentence and each clause into subject and predicate at every verb group."""

    def __init__(self, file: RuleFile) -> None:
        self.punctuation = file.tagset.punctuation
        self.is_verb_group = file.test("report", "verb_group")
        self.sentence, self.subject, self.predicate, self.object = (
            (file.phrase("report", role), file.source("report", role))
            for role in ("sentence", "subject", "predicate", "object")
        )
        self.phrases = file.phrases_by_leader("phrases")

    def __call__(self, row: ItemRow) -> None:
        for clause in [row.part(0, row.end_before(self.punctuation)), *row.inner]:
            self._divide(clause, row.subjects)
        row.join(0, len(row.items), 0, *self.sentence)

    def _divide(self, clause: ItemRow, subjects: list[Subject]) -> None:
        """Bracket one clause from left to right, and add its subjects to `subjects`."""
        starts, first = clause.starts, 0
        for verb, item in enumerate(clause.items):
            if not self.is_verb_group[item]:
                continue
            subject = self._with_phrases(clause.part(first, verb))
            brackets = []
            if len(subject.items) > 1:
                brackets.append((starts[verb], self.subject))
            if 0 < first < verb:
                brackets.append((starts[-1], self.object))
            for end, (phrase, source) in brackets:
                clause.add(starts[first], end, phrase.category, source)
            subjects.append((subject, [(end, phrase.category) for end, (phrase, _) in brackets]))
            clause.add(starts[verb], starts[-1], self.predicate[0].category, self.predicate[1])
            first = verb + 1
        # What is left is an object without a verb group, whose own bracket the report undoes.
        self._with_phrases(clause.part(first, len(clause.items)))

    def _with_phrases(self, part: ItemRow) -> ItemRow:
        """Join each item that leads a phrase, such as a preposition, with all to its right."""
        final_marks = len(part.items) - part.end_before(self.punctuation)
        for index in reversed(range(len(part.items) - final_marks - 1)):
            for leads, phrase, source in self.phrases:
                if leads[part.items[index]]:
                    part.join(index, len(part.items) - final_marks, index, phrase, source)
                    break
        return part
