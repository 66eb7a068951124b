"""This module selects the tokens that the chart sees, and maps results back to the sentence.

Punctuation that the grammar does not know is set aside before parsing, and put back afterwards.
"""

from bisect import bisect_left
from collections.abc import Container, Iterable, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import Protocol

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.tagset import Tagset
from cagc.grammar.pcfg import PCFG, Floats

_MOST_PIECES = 8  # tokens that one terminal is looked for across


class ParsingModel(Protocol):
    """Lists what parsing needs of a model. `GrammarModel` provides it."""

    grammar: PCFG
    unpruned: PCFG | None
    labels: dict[str, str]
    fragment: str
    bracketer: Bracketer | None
    counts: Floats | None
    tagset: Tagset | None

    def symbols(self, sentence: Sentence) -> tuple[str, ...]:
        """Return the terminal that the grammar sees for each token."""

    def marks(self, sentence: Sentence, symbols: Sequence[str]) -> list[bool]:
        """Return whether each token is punctuation."""


@dataclass(frozen=True, slots=True)
class ChartTokens:
    """Holds the terminals of a sentence that the chart parses: all but unknown punctuation."""

    sentence: Sentence
    symbols: tuple[str, ...]
    positions: tuple[int, ...]  # of each symbol in the sentence
    marks: tuple[bool, ...]  # which symbols are punctuation
    # By [start, end, class], if choosing the tags has already found them.
    posteriors: Floats | None = field(default=None, compare=False)

    @classmethod
    def of(cls, sentence: Sentence, model: ParsingModel, known: Container[str]) -> "ChartTokens":
        """Select a sentence's tokens, leaving out punctuation that is not among `known`."""
        symbols = model.symbols(sentence)
        marks = model.marks(sentence, symbols)
        kept = tuple(i for i, symbol in enumerate(symbols) if symbol in known or not marks[i])
        return cls(sentence, tuple(symbols[i] for i in kept), kept, tuple(marks[i] for i in kept))

    def retagged(self, tags: tuple[str, ...], model: ParsingModel) -> "ChartTokens":
        """Return the same tokens of the sentence with other tags."""
        sentence, kept = replace(self.sentence, tags=tags), self.positions
        symbols = model.symbols(sentence)
        marks = model.marks(sentence, symbols)
        return ChartTokens(
            sentence, tuple(symbols[i] for i in kept), kept, tuple(marks[i] for i in kept)
        )

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def are_tagged_words(self) -> bool:
        """Say whether the grammar reads the words of a sentence that has tags too."""
        words, tags = self.sentence.words, self.sentence.tags
        pairs = zip(self.positions, self.symbols, strict=True)
        return any(tags) and tags != words and all(words[at] == symbol for at, symbol in pairs)

    def split_terminal_hint(self, known: Iterable[str]) -> str:
        """Return a clause that names a terminal which the sentence has as several tokens, or ''."""
        words = self.sentence.words
        sizes = range(2, _MOST_PIECES + 1)
        joined = {"".join(words[at : at + n]) for n in sizes for at in range(len(words) - n + 1)}
        split = [t for t in known if "".join(t.split()) in joined and t not in words]
        if not split:
            return ""
        return (
            f"; the terminal '{min(split)}' matches one token only, but is several here, "
            "so write each as a terminal of its own"
        )

    def retagged_tree(self, brackets: Sequence[Bracket], preterminals: Set[str] | None) -> Sentence:
        """Do as `tree`, but make a preterminal bracket over one word into that word's tag.

        Tags that a tagger gave to prose are dropped, unless `preterminals` is None.
        """
        tags = list(self.sentence.tags)
        if self.sentence.source and preterminals is not None:
            for at in self.positions:
                tags[at] = ""
        elif not preterminals or preterminals.isdisjoint(tags):
            preterminals = None  # they are no tags of this text, and may be phrases
        lowest = {b.start: index for index, b in enumerate(brackets) if b.end - b.start == 1}
        phrases = []
        for index, bracket in enumerate(brackets):
            at = self.positions[bracket.start]
            is_tag = bracket.label in (preterminals or ()) or bracket.label == tags[at]
            if is_tag and lowest.get(bracket.start) == index:
                tags[at] = bracket.label
            else:
                phrases.append(bracket)
        return replace(self.tree(phrases), tags=tuple(tags))

    def narrowed(self, brackets: Sequence[Bracket]) -> list[Bracket]:
        """Convert brackets over the sentence to brackets over the chart's tokens."""
        if len(self) == len(self.sentence):
            return list(brackets)
        moved = (
            Bracket(bisect_left(self.positions, start), bisect_left(self.positions, end), label)
            for start, end, label in brackets
        )
        return [bracket for bracket in moved if bracket.start < bracket.end]

    def widened(self, start: int, end: int) -> tuple[int, int]:
        """Convert a span of the chart's tokens to a span of the sentence."""
        return self.positions[start], self.positions[end - 1] + 1

    def tree(self, brackets: Sequence[Bracket]) -> Sentence:
        """Return the sentence's tree, given brackets over the chart's tokens.

        Punctuation that was set aside joins the lowest phrase round it, or else the highest phrase.
        """
        if len(self) < len(self.sentence):
            has_root = bool(brackets) and brackets[0][:2] == (0, len(self))
            brackets = [Bracket(*self.widened(start, end), label) for start, end, label in brackets]
            if has_root and (len(self) > 1 or self.sentence.tags[self.positions[0]]):
                brackets[0] = Bracket(0, len(self.sentence), brackets[0].label)
        return self.sentence.with_brackets(brackets)

    def heads(self, heads: Sequence[int]) -> tuple[int, ...]:
        """Convert head positions to the sentence's. Set-aside punctuation depends on the root."""
        restored = [self.positions[heads.index(-1)]] * len(self.sentence)
        for position, head in zip(self.positions, heads, strict=True):
            restored[position] = self.positions[head] if head >= 0 else -1
        return tuple(restored)
