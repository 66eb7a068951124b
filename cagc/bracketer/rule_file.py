"""One file of a rules folder, and the reading of the patterns and passes in it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from pydantic import Field

from cagc.bracketer.memo import Memo
from cagc.bracketer.patterns.elements import Pattern, Test
from cagc.bracketer.patterns.notation import NotationError, Reader, Vocabulary
from cagc.bracketer.rewriting import Pass, Written
from cagc.bracketer.row import Item, ItemRow, RowChange, RuleOrigin
from cagc.corpus.tagset import Tagset
from cagc.support.errors import Problem
from cagc.support.yaml import Document, Schema

Result = TypeVar("Result")
KeyPath = tuple[str | int, ...]
Procedure = Callable[[ItemRow], None]

_BLANK = re.compile(r"%(\d)")


class Template(Schema):
    """One rule for each entry of `for`, whose parts fill the blanks %1, %2 and so on."""

    rows: list[str] = Field(alias="for")
    rule: str


class PassEntry(Schema):
    sweep: Literal["leftward", "rightward"]
    rules: dict[str, str | Template] = {}


Passes = dict[str, PassEntry]


@dataclass
class RuleFile:
    """Faults are added to `problems`, and a stand-in is returned, so that all get reported."""

    name: str
    document: Document
    tagset: Tagset
    vocabulary: Vocabulary
    problems: list[Problem]
    used: list[Pass] = field(default_factory=list)
    others: dict[RuleOrigin, Sequence[Test]] = field(default_factory=dict)  # in use, and in no pass

    def source(self, *path: str | int, name: str = "") -> RuleOrigin:
        node = self.document.node(path)
        return RuleOrigin(name or str(path[-1]), self.name, (node.key_place or node.place).line)

    def read(
        self, part: Callable[[Reader], Result], path: KeyPath, text: str = "", key: bool = False
    ) -> Result | None:
        """The value at `path`, or its key, or else `text` if that stands for the value."""
        written = str(path[-1] if key else self.document.node(path).value)
        try:
            return Reader(text or written, self.vocabulary).whole(part)
        except NotationError as error:
            for offset, cause in error.faults:
                if text:  # the offset is into a filled template
                    offset = max(0, written.find(text[offset : offset + 4]))
                self.problems.append(self.document.problem(path, cause, offset, key))
            return None

    def plain_test(self, *path: str | int, key: bool = False) -> Test:
        """The test at `path`, which nothing passes if the file leaves it out."""
        value = self.document.node(path).value
        is_given = key or (isinstance(value, str) and value != "")
        test = self.read(Reader.test, path, key=key) if is_given else None
        return test or Test()

    def test(self, *path: str | int, key: bool = False) -> Memo[Item, bool]:
        return Memo(self.plain_test(*path, key=key).__call__)

    def phrase(self, *path: str | int) -> RowChange:
        return self.read(Reader.phrase, path) or RowChange()

    def passes(self, key: str, entries: Passes, is_used: bool) -> list[Procedure]:
        """Those that are not used are still read, for their faults."""
        passes = [
            Pass(
                list(self._rules((key, name, "rules"), entry)),
                entry.sweep == "leftward",
                (self.name, key, name),
                {name: _written(rule) for name, rule in entry.rules.items()},
            )
            for name, entry in entries.items()
        ]
        self.used += passes * is_used
        return [one for one in passes if is_used]

    def choose(self, classic: bool, report: Procedure, entries: Passes) -> list[Procedure]:
        """A stage's passes take the place of the report's procedure, unless it has none."""
        return self.passes("passes", entries, not classic) or [report]

    def _rules(self, path: KeyPath, entry: PassEntry) -> Iterator[tuple[RuleOrigin, Pattern]]:
        for name, rule in entry.rules.items():
            at = (*path, name)
            if isinstance(rule, str):
                patterns = [self.read(Reader.pattern, at)]
            else:
                patterns = [self._filled(at, rule, row) for row in range(len(rule.rows))]
            yield from ((self.source(*at), pattern) for pattern in patterns if pattern)

    def _filled(self, path: KeyPath, template: Template, row: int) -> Pattern | None:
        parts = template.rows[row].split()
        needed = max(map(int, _BLANK.findall(template.rule)), default=0)
        if len(parts) != needed:
            cause = f"the rule has {needed} kinds of blank, but this entry has {len(parts)} parts"
            self.problems.append(self.document.problem((*path, "for", row), cause))
            return None
        return self.read(Reader.pattern, (*path, "rule"), filled(template.rule, template.rows[row]))


def filled(template: str, row: str) -> str:
    return _BLANK.sub(lambda blank: row.split()[int(blank[1]) - 1], template)


def _written(rule: str | Template) -> Written:
    return Written(rule) if isinstance(rule, str) else Written(rule.rule, tuple(rule.rows))
