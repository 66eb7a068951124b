"""Subject-predicate nomination (section 4.1.4 of Shih & Young)."""

from cagc.bracketer.row import ItemRow, Subject
from cagc.bracketer.rule_file import Passes, Procedure, RuleFile
from cagc.support.yaml import Schema


class Report(Schema):
    verb_group: str
    sentence: str
    subject: str
    predicate: str
    object: str
    phrases: dict[str, str] = {}


class NominationFile(Schema):
    report: Report
    passes: Passes = {}


def procedures(file: RuleFile, classic: bool) -> list[Procedure]:
    entries = file.document.validate(NominationFile, file.problems)
    return file.choose(classic, _Nominator(file, entries.report), entries.passes)


class _Nominator:
    """Divides the sentence and each clause at every verb group, from left to right."""

    def __init__(self, file: RuleFile, report: Report) -> None:
        self.punctuation = file.tagset.punctuation
        self.is_verb_group = file.test("report", "verb_group")
        self.sentence, self.subject, self.predicate, self.object = (
            (file.phrase("report", role), file.source("report", role))
            for role in ("sentence", "subject", "predicate", "object")
        )
        paths = [("report", "phrases", leader) for leader in report.phrases]
        self.phrases = [
            (file.test(*path, key=True), file.phrase(*path), file.source(*path)) for path in paths
        ]

    def __call__(self, row: ItemRow) -> None:
        for clause in [row.part(0, row.end_before(self.punctuation)), *row.inner]:
            self._divide(clause, row.subjects)
        row.join(0, len(row.items), 0, *self.sentence)

    def _divide(self, clause: ItemRow, subjects: list[Subject]) -> None:
        starts, first = clause.starts, 0
        for verb, item in enumerate(clause.items):
            if not self.is_verb_group[item]:
                continue
            subject = self._with_phrases(clause.part(first, verb))
            holders = [(starts[verb], self.subject)] if len(subject.items) > 1 else []
            holders += [(starts[-1], self.object)] if 0 < first < verb else []
            for end, (phrase, source) in holders:
                clause.add(starts[first], end, phrase.category, source)
            subjects.append((subject, [(end, phrase.category) for end, (phrase, _) in holders]))
            clause.add(starts[verb], starts[-1], self.predicate[0].category, self.predicate[1])
            first = verb + 1
        # What is left is an object without a verb group, whose own bracket the report undoes.
        self._with_phrases(clause.part(first, len(clause.items)))

    def _with_phrases(self, part: ItemRow) -> ItemRow:
        """Each gerund, participle, infinitive or preposition takes all that is to its right."""
        closing = len(part.items) - part.end_before(self.punctuation)
        for index in reversed(range(len(part.items) - closing - 1)):
            for leads, phrase, source in self.phrases:
                if leads[part.items[index]]:
                    part.join(index, len(part.items) - closing, index, phrase, source)
                    break
        return part
