"""A stream of sentences through any model's parser, in order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Protocol

from cagc.corpus.sentence import Sentence
from cagc.parsing.labelling import Labeller
from cagc.parsing.result import Parse
from cagc.runners.parallel_map import batches
from cagc.runners.threads import Result, Runner

# Batches start small, to share a few sentences evenly, and grow, since AUTO is quicker on many.
_BATCH_TOKENS = (400,) * 8 + (800,) * 8
_LATER_TOKENS = 1600


class AnyParser(Protocol):
    """Picklable, and safe to share between threads. Brackets in the input have no say."""

    def parse(self, sentences: Sequence[Sentence]) -> list[Parse]: ...

    def count(self, sentences: Sequence[Sentence]) -> list[int | float]: ...

    def why_no_parse(self, sentence: Sentence) -> str: ...


@dataclass(frozen=True)
class LabellingParser:
    parser: AnyParser
    labeller: Labeller

    def parse(self, sentences: Sequence[Sentence]) -> list[Parse]:
        label = self.labeller.label
        return [
            replace(
                parse,
                tree=label(parse.tree),
                alternatives=tuple(a._replace(tree=label(a.tree)) for a in parse.alternatives),
            )
            for parse in self.parser.parse(sentences)
        ]

    def count(self, sentences: Sequence[Sentence]) -> list[int | float]:
        return self.parser.count(sentences)

    def why_no_parse(self, sentence: Sentence) -> str:
        return self.parser.why_no_parse(sentence)


def parse_stream(
    work: Callable[[Sequence[Sentence]], list[Result]],
    sentences: Iterable[Sentence],
    runner: Runner,
) -> Iterator[Result]:
    """`work` is a parser's `parse` or `count`."""
    rest = iter(sentences)
    first = (batch for size in _BATCH_TOKENS for batch in islice(batches(rest, size), 1))
    return chain.from_iterable(runner.map(work, chain(first, batches(rest, _LATER_TOKENS))))
