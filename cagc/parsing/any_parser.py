"""This module lists the calls that any parser answers, and wraps a parser to label its trees."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from cagc.corpus.sentence import Sentence
from cagc.parsing.labelling import Labeller
from cagc.parsing.result import Parse


class AnyParser(Protocol):
    """Lists the calls that every model's parser answers.

    A parser is picklable and thread-safe, and ignores any brackets in its input.
    """

    def parse(self, sentences: Sequence[Sentence]) -> list[Parse]:
        """Parse each sentence. One with no tree gets a `Parse` that says why."""

    def count(self, sentences: Sequence[Sentence], exact: bool = True) -> list[int | float]:
        """Return each sentence's number of derivations: `exact`, or else to its leading digits."""

    def why_no_parse(self, sentence: Sentence) -> str:
        """Explain why the grammar gives no tree for a sentence that it failed on."""


@dataclass(frozen=True)
class LabellingParser:
    """Wraps a parser, and gives its trees treebank labels."""

    parser: AnyParser
    labeller: Labeller

    def parse(self, sentences: Sequence[Sentence]) -> list[Parse]:
        """Parse each sentence, and label its tree and any alternatives."""
        label = self.labeller.label
        return [
            replace(
                parse,
                tree=label(parse.tree),
                alternatives=tuple(a._replace(tree=label(a.tree)) for a in parse.alternatives),
            )
            for parse in self.parser.parse(sentences)
        ]

    def count(self, sentences: Sequence[Sentence], exact: bool = True) -> list[int | float]:
        """Return the wrapped parser's counts of derivations."""
        return self.parser.count(sentences, exact)

    def why_no_parse(self, sentence: Sentence) -> str:
        """Return the wrapped parser's explanation."""
        return self.parser.why_no_parse(sentence)
