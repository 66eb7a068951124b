"""The parsing stage: a stream of sentences through any model's parser, in order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import TypeVar

from cagc.corpus.sentence import Sentence
from cagc.heads.model import HeadModel
from cagc.heads.parser import HeadParser
from cagc.parallel import batches
from cagc.parsing.decoder import Details
from cagc.parsing.options import ParseOptions
from cagc.parsing.parser import Parser
from cagc.parsing.relabelling import Labeller
from cagc.parsing.result import Parse
from cagc.pipeline.model_file import StoredModel
from cagc.training.runners import Runner

Result = TypeVar("Result")

# Small enough to share a few hundred sentences evenly, and large enough to hide the overhead.
_BATCH_TOKENS = 400


@dataclass(frozen=True)
class StoredParser:
    """The parser of a stored model, with its labeller if it has one. Picklable."""

    parser: Parser | HeadParser
    labeller: Labeller | None

    @classmethod
    def of(
        cls,
        stored: StoredModel,
        options: ParseOptions | None = None,
        details: Details | None = None,
    ) -> "StoredParser":
        options = options or stored.model.options
        labeller = stored.labeller if options.trees == "treebank" else None
        if isinstance(stored.model, HeadModel):
            return cls(HeadParser(stored.model, options, details), labeller)
        return cls(Parser(stored.model, options, details), labeller)

    def parse(self, sentences: Sequence[Sentence]) -> list[Parse]:
        parses = self.parser.parse([sentence.with_brackets(()) for sentence in sentences])
        if self.labeller is None:
            return parses
        label = self.labeller.label
        return [
            replace(
                parse,
                tree=label(parse.tree),
                alternatives=tuple(a._replace(tree=label(a.tree)) for a in parse.alternatives),
            )
            for parse in parses
        ]

    def count(self, sentences: Sequence[Sentence]) -> list[int | float]:
        return self.parser.count(sentences)


def parse_stream(
    work: Callable[[Sequence[Sentence]], list[Result]],
    sentences: Iterable[Sentence],
    runner: Runner,
) -> Iterator[Result]:
    """`work` is a parser's `parse` or `count`."""
    return chain.from_iterable(runner.map(work, batches(sentences, _BATCH_TOKENS)))
