"""Turns sentences into blocks for the chart engine."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from cagc.chart.block import Block, Guide, make_block
from cagc.corpus.sentence import Sentence
from cagc.training.blocks import EncodedCorpus, Unusable, cut_blocks


class Example(NamedTuple):
    """Pairs a sentence with the terminal of each token. Its brackets and its weight are used."""

    sentence: Sentence
    symbols: Sequence[str]
    guide: Guide | None = None


class _Encoded(NamedTuple):
    terminals: list[int]
    spans: list[tuple[int, int]]
    weight: float
    guide: Guide | None


def encode(examples: Iterable[Example], terminal_ids: Mapping[str, int]) -> EncodedCorpus:
    """Encode the examples as blocks, in one pass. Any with an unknown terminal is left out."""
    return cut_blocks(((e.sentence, _encode(e, terminal_ids)) for e in examples), _build)


def _encode(example: Example, terminal_ids: Mapping[str, int]) -> _Encoded | Unusable:
    try:
        terminals = [terminal_ids[symbol] for symbol in example.symbols]
    except KeyError as error:
        return Unusable("unknown terminal", f"the grammar has no '{error.args[0]}'")
    spans = [bracket[:2] for bracket in example.sentence.brackets]
    return _Encoded(terminals, spans, example.sentence.weight, example.guide)


def _build(items: list[_Encoded]) -> Block:
    terminals, spans, weights, guides = zip(*items, strict=True)
    guided = any(guide is not None for guide in guides)
    return make_block(terminals, spans, weights, guides if guided else None)
