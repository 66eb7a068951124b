"""AUTO's last stage, subject re-bracketing, as in section 4.1.5 of Shih & Young."""

from cagc.bracketer.item_row import ItemRow
from cagc.bracketer.rule_file import RuleFile
from cagc.support.yaml import Schema


class RebracketingSection(Schema):
    """Describes the `report` section of rebracketing.yaml."""

    noun_phrase: str
    moved: str


class Rebracketer:
    """Shortens each subject to its last noun phrase and what follows. The rest moves up a level."""

    def __init__(self, file: RuleFile) -> None:
        self.is_noun_phrase = file.test("report", "noun_phrase")
        self.moved = file.phrase("report", "moved").category
        self.source = file.source("report", "moved")

    def __call__(self, row: ItemRow) -> None:
        for part, brackets in row.subjects:
            nouns = (i for i, item in enumerate(part.items) if self.is_noun_phrase[item])
            last = max(nouns, default=0)
            if not last:
                continue
            start, cut = part.starts[0], part.starts[last]
            for end, category in brackets:
                row.remove(start, end, category, self.source)
                if end > part.starts[last + 1]:
                    row.add(cut, end, category, self.source)
            if last > 1:
                row.add(start, cut, self.moved, self.source)
