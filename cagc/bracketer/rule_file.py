"""Read the patterns, tests and passes in one file of a rules folder."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from pydantic import Field

from cagc.bracketer.item_row import Item, ItemChange, ItemRow, RuleOrigin
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.patterns.elements import Pattern, Test, features_tested
from cagc.bracketer.patterns.notation import PatternReader, Vocabulary
from cagc.bracketer.rewriting import Pass, RuleText
from cagc.corpus.tagset import Tagset
from cagc.support.errors import NotationError, Problem
from cagc.support.yaml import Document, Schema
from cagc.support.yaml.document import KeyPath

Result = TypeVar("Result")
# One step of a stage, which changes a row in place.
Procedure = Callable[[ItemRow], None]

_BLANK = re.compile(r"%(\d)")


class Template(Schema):
    """Describes a rule that is repeated for each entry of `for`, whose parts fill %1, %2, etc."""

    rows: list[str] = Field(alias="for")
    rule: str


class PassEntry(Schema):
    """Describes one pass in a rule file: the direction of its sweep, and its rules by name."""

    sweep: Literal["leftward", "rightward"]
    rules: dict[str, str | Template] = {}


Passes = dict[str, PassEntry]


@dataclass
class RuleFile:
    """Reads values of one rule file as pattern notation, and keeps the rules that are in use.

    Faults are added to `problems` and a placeholder is returned, so that all get reported. `used`
    has the passes in use, and `others` the tests of the constituents and distituents.
    `setting_features` are those tested outside any rule, as for quotation marks.
    """

    name: str
    document: Document
    tagset: Tagset
    vocabulary: Vocabulary
    problems: list[Problem]
    used: list[Pass] = field(default_factory=list)
    others: dict[RuleOrigin, Sequence[Test]] = field(default_factory=dict)
    setting_features: set[str] = field(default_factory=set)

    def source(self, *path: str | int, name: str = "") -> RuleOrigin:
        """Return the name and line of the entry at `path`. The name is by default its key."""
        node = self.document.node(path)
        return RuleOrigin(name or str(path[-1]), self.name, (node.key_place or node.place).line)

    def read(
        self,
        part: Callable[[PatternReader], Result],
        path: KeyPath,
        text: str = "",
        key: bool = False,
    ) -> Result | None:
        """Parse the value at `path`, or its key, with the reader's method `part`.

        If `text` is given, such as a filled template, it is parsed in place of the value. The
        result is None after a fault.
        """
        written = str(path[-1] if key else self.document.node(path).value)
        try:
            return PatternReader(text or written, self.vocabulary).whole(part)
        except NotationError as error:
            for offset, cause in error.faults:
                if text:  # the offset is into a filled template
                    offset = max(0, written.find(text[offset : offset + 4]))
                self.problems.append(self.document.problem(path, cause, offset, key))
            return None

    def plain_test(self, *path: str | int, key: bool = False) -> Test:
        """Read the test at `path`. If the file leaves it out, no item passes it."""
        value = self.document.node(path).value
        is_given = key or (isinstance(value, str) and value != "")
        test = self.read(PatternReader.test, path, key=key) if is_given else None
        return test or Test()

    def test(self, *path: str | int, key: bool = False) -> Memo[Item, bool]:
        """Read the test at `path`, as a cached mapping from an item to whether it passes."""
        test = self.plain_test(*path, key=key)
        self.setting_features |= features_tested([test])
        return Memo(test.__call__)

    def phrase(self, *path: str | int) -> ItemChange:
        """Read the kind of phrase at `path`, with its marks."""
        return self.read(PatternReader.phrase, path) or ItemChange()

    def phrases_by_leader(self, key: str) -> list[tuple[Memo[Item, bool], ItemChange, RuleOrigin]]:
        """Read a mapping in the `report` section, from a phrase's first item to its kind.

        Each entry gives the test for that item, the phrase, and where it is written.
        """
        paths = [("report", key, leader) for leader in self.document.data["report"].get(key) or {}]
        return [(self.test(*at, key=True), self.phrase(*at), self.source(*at)) for at in paths]

    def passes(self, key: str, entries: Passes, is_used: bool) -> list[Procedure]:
        """Read the passes under `key`. Unless `is_used`, only check them, and return none."""
        passes = [
            Pass(
                list(self._rules((key, name, "rules"), entry)),
                entry.sweep == "leftward",
                (self.name, key, name),
                {name: _written(rule) for name, rule in entry.rules.items()},
            )
            for name, entry in entries.items()
        ]
        if not is_used:
            return []
        self.used += passes
        return list(passes)

    def _rules(self, path: KeyPath, entry: PassEntry) -> Iterator[tuple[RuleOrigin, Pattern]]:
        for name, rule in entry.rules.items():
            at = (*path, name)
            if isinstance(rule, str):
                patterns = [self.read(PatternReader.pattern, at)]
            else:
                patterns = [self._filled(at, rule, row) for row in range(len(rule.rows))]
            yield from ((self.source(*at), pattern) for pattern in patterns if pattern)

    def _filled(self, path: KeyPath, template: Template, row: int) -> Pattern | None:
        """Read the pattern that one row of a template makes, or return None after a fault."""
        parts = template.rows[row].split()
        needed = max(map(int, _BLANK.findall(template.rule)), default=0)
        if len(parts) != needed:
            cause = f"the rule has {needed} kinds of blank, but this entry has {len(parts)} parts"
            self.problems.append(self.document.problem((*path, "for", row), cause))
            return None
        return self.read(
            PatternReader.pattern, (*path, "rule"), fill_template(template.rule, template.rows[row])
        )


def fill_template(template: str, row: str) -> str:
    """Return the template with %1, %2 and so on replaced by the words of `row`."""
    return _BLANK.sub(lambda blank: row.split()[int(blank[1]) - 1], template)


def _written(rule: str | Template) -> RuleText:
    return RuleText(rule) if isinstance(rule, str) else RuleText(rule.rule, tuple(rule.rows))
