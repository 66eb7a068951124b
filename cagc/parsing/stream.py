"""This module defines what any parser offers, and streams sentences through one in order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Protocol

from cagc.corpus.sentence import Sentence
from cagc.parsing.labelling import Labeller
from cagc.parsing.result import Parse
from cagc.runners.parallel_map import batches
from cagc.runners.runner import Result, Runner

# Batches start small, to share a few sentences evenly, and grow, since AUTO is quicker on many.
_BATCH_TOKENS = (400,) * 8 + (800,) * 8
_LATER_TOKENS = 1600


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


def parse_stream(
    work: Callable[[Sequence[Sentence]], list[Result]],
    sentences: Iterable[Sentence],
    runner: Runner,
) -> Iterator[Result]:
    """Apply `work`, a parser's `parse` or `count`, in batches, and yield the results in order."""
    rest = iter(sentences)
    first = (batch for size in _BATCH_TOKENS for batch in islice(batches(rest, size), 1))
    return chain.from_iterable(runner.map(work, chain(first, batches(rest, _LATER_TOKENS))))
