"""Subject re-bracketing (section 4.1.5 of Shih & Young)."""

from cagc.bracketer.row import ItemRow
from cagc.bracketer.rule_file import Passes, Procedure, RuleFile
from cagc.support.yaml import Schema


class Report(Schema):
    noun_phrase: str
    moved: str


class RebracketingFile(Schema):
    report: Report
    passes: Passes = {}


def procedures(file: RuleFile, classic: bool) -> list[Procedure]:
    entries = file.document.validate(RebracketingFile, file.problems)
    return file.choose(classic, _Rebracketer(file), entries.passes)


class _Rebracketer:
    """Keeps as the subject only its last noun phrase and what follows. The rest moves up."""

    def __init__(self, file: RuleFile) -> None:
        self.is_noun_phrase = file.test("report", "noun_phrase")
        self.moved = file.phrase("report", "moved").category
        self.source = file.source("report", "moved")

    def __call__(self, row: ItemRow) -> None:
        for part, holders in row.subjects:
            nouns = (i for i, item in enumerate(part.items) if self.is_noun_phrase[item])
            last = max(nouns, default=0)
            if not last:
                continue
            start, cut = part.starts[0], part.starts[last]
            for end, category in holders:
                row.remove(start, end, category, self.source)
                if end > part.starts[last + 1]:
                    row.add(cut, end, category, self.source)
            if last > 1:
                row.add(start, cut, self.moved, self.source)
