"""This module streams sentences through a parser, in batches and in order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

from cagc.corpus.sentence import Sentence
from cagc.runners.parallel_map import batches
from cagc.runners.runner import Result, Runner

# Batches start small, to share a few sentences evenly, and grow, since AUTO is quicker on many.
_BATCH_TOKENS = (400,) * 8 + (800,) * 8
_LATER_TOKENS = 1600


def parse_stream(
    work: Callable[[Sequence[Sentence]], list[Result]],
    sentences: Iterable[Sentence],
    runner: Runner,
) -> Iterator[Result]:
    """Apply `work`, a parser's `parse` or `count`, in batches, and yield the results in order."""
    rest = iter(sentences)
    first = (batch for size in _BATCH_TOKENS for batch in islice(batches(rest, size), 1))
    return chain.from_iterable(runner.map(work, chain(first, batches(rest, _LATER_TOKENS))))
