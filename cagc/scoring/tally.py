"""One sentence's matched, missing, wrong and crossing brackets, from which scores are pooled."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from cagc.corpus.sentence import Bracket

Span = tuple[int, int]


class Status(IntEnum):
    """Whether a sentence was scored, in evalb's codes. Under other profiles all are valid."""

    VALID = 0
    ERROR = 1
    SKIPPED = 2


@dataclass(frozen=True, slots=True)
class Tally:
    """The result of comparing one test tree with its gold tree.

    Its brackets are in the positions of the tokens before erasure.
    """

    length: int  # gold tokens, punctuation included
    words: int = 0  # tokens left after erasure
    parsed: bool = False
    status: Status = Status.VALID
    found: tuple[Bracket, ...] = ()  # gold brackets that the test tree has
    missing: tuple[Bracket, ...] = ()  # and those that it lacks
    correct: tuple[Bracket, ...] = ()  # test brackets that the gold tree has
    wrong: tuple[Bracket, ...] = ()  # and those that it lacks
    crossing: tuple[Bracket, ...] = ()  # every test bracket that crosses a gold one
    crossings: int = 0  # fewer than those where several share a span that counts once
    correct_tags: int = 0
    # Under `subtrees` a test bracket is wrong only if it crosses. These neither match nor cross.
    unjudged: tuple[Bracket, ...] = ()

    @property
    def matched(self) -> int:
        """The number of gold brackets that the test tree has."""
        return len(self.found)

    @property
    def gold(self) -> int:
        """The number of gold brackets that are scored."""
        return len(self.found) + len(self.missing)

    @property
    def test(self) -> int:
        """The number of test brackets that are scored."""
        return len(self.correct) + len(self.wrong) + len(self.unjudged)

    @property
    def is_exact(self) -> bool:
        """Whether no bracket is missing or wrong."""
        return not (self.missing or self.wrong)

    @property
    def f1(self) -> float:
        """The sentence's F1, as a percentage.

        Two trees with no brackets score 100, but a failure to parse scores 0.
        """
        total = self.gold + self.test
        if total:
            return 200 * self.matched / total
        return 100.0 if self.parsed else 0.0


class TallySizes(NamedTuple):
    """The numbers of a `Tally` without its brackets. It can stand in for one in pooled figures."""

    length: int
    words: int
    parsed: bool
    status: int
    matched: int
    gold: int
    test: int
    is_exact: bool
    crossings: int
    correct_tags: int
    f1: float

    @classmethod
    def of(cls, tally: "Tally | TallySizes") -> "TallySizes":
        """Return the numbers of a tally."""
        if isinstance(tally, TallySizes):
            return tally
        return cls(*(getattr(tally, name) for name in cls._fields))._replace(
            status=tally.status.value
        )


def crossing_spans(gold: Iterable[Span], test: Collection[Span], length: int) -> set[Span]:
    """Return the test spans that partly overlap a gold span.

    The gold spans must nest, and an outer one must come before those inside it.
    """
    if not test:
        return set()
    # Of the gold spans around a boundary between tokens, the innermost is the first to be crossed.
    innermost = [(0, length)] * (length + 1)
    for start, end in gold:
        innermost[start + 1 : end] = [(start, end)] * (end - start - 1)
    return {
        (start, end)
        for start, end in test
        if innermost[start][1] < end or innermost[end][0] > start
    }
