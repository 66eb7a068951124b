"""The edits that tune can propose. Each says what one rule, word or distituent is to become."""

from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class RuleEdit:
    """The new state of a rule in the pass numbered `stage`. Empty text removes the rule.

    The rules of a pass are ordered by `rank`, and those of the file have 0, 1, 2 and so on. A
    proposed new rule has an infinite rank: negative to go first, positive to go last. `rows` fill
    the blanks of a template rule.
    """

    stage: int
    name: str
    text: str
    rank: float
    rows: tuple[str, ...] = ()
    actions: tuple[str, ...] = field(default=(), compare=False)  # such as "add" or "narrow"

    @property
    def key(self) -> tuple[object, ...]:
        """Identify the rule, so that a later edit to it replaces this one."""
        return "rule", self.stage, self.name


@dataclass(frozen=True)
class WordEdit:
    """A word to add to a word class, or to remove from it."""

    word_class: str
    word: str
    is_listed: bool

    @property
    def key(self) -> tuple[object, ...]:
        """Identify the class and word, so that a later edit to them replaces this one."""
        return "word", self.word_class, self.word


@dataclass(frozen=True)
class DistituentEdit:
    """A distituent to add or to remove."""

    text: str
    is_listed: bool

    @property
    def key(self) -> tuple[object, ...]:
        """Identify the distituent, so that a later edit to it replaces this one."""
        return "distituent", self.text


Edit = RuleEdit | WordEdit | DistituentEdit


class Proposal(NamedTuple):
    """An edit that gained in trials, and the margin in standard errors that it must clear."""

    edit: Edit
    margin: float
    gains: list[tuple[int, int]]  # (sentence, points), for each site where the score changes
