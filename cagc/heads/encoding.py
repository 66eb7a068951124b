"""This module encodes sentences as blocks of numbers for the head-driven charts."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import Floats, Ints, ints
from cagc.chart.block import EncodedText, make_block
from cagc.corpus.sentence import Sentence
from cagc.training.blocks import EncodedCorpus, Unusable, cut_blocks


class EncodedHeadSentence(NamedTuple):
    """Holds one sentence as numbers of categories and words, with its brackets and weight."""

    categories: Sequence[int]
    words: Sequence[int]
    brackets: Sequence[tuple[int, int]] = ()
    weight: float = 1.0


class HeadBlock(NamedTuple):
    """Holds a block of sentences as flat arrays for the kernels."""

    text: EncodedText  # its tokens are categories
    words: Ints
    bracket_offsets: Ints
    brackets: Ints  # [brackets, 2]
    weights: Floats

    def sentences(self) -> Iterator[slice]:
        """Yield the slice of the token arrays that each sentence takes up."""
        return (slice(start, end) for start, end in pairwise(self.text.offsets.tolist()))


class HeadTokens(NamedTuple):
    """Holds a sentence's categories and folded words, as a head-driven model sees them."""

    categories: Sequence[str]
    words: Sequence[str]


def head_block(sentences: Sequence[EncodedHeadSentence]) -> HeadBlock:
    """Join encoded sentences into one block."""
    brackets = [sentence.brackets for sentence in sentences]
    plain = make_block([s.categories for s in sentences], brackets, [s.weight for s in sentences])
    return HeadBlock(
        plain.text,
        np.fromiter(chain.from_iterable(sentence.words for sentence in sentences), np.int32),
        ints(np.cumsum([0, *map(len, brackets)])),
        ints(list(chain.from_iterable(brackets))).reshape(-1, 2),
        plain.weights,
    )


def encode(
    sentences: Iterable[Sentence],
    read: Callable[[Sentence], HeadTokens],
    category_ids: Mapping[str, int],
    word_id: Callable[[str], int],
) -> EncodedCorpus:
    """Encode a corpus in blocks, with each sentence's brackets and weight, in one pass."""

    def encoded(sentence: Sentence) -> EncodedHeadSentence | Unusable:
        reading = read(sentence)
        try:
            categories = [category_ids[category] for category in reading.categories]
        except KeyError as error:
            return Unusable("unknown tag", f"the model has no '{error.args[0]}'")
        spans = {(start, end): None for start, end, _ in sentence.brackets if end - start > 1}
        return EncodedHeadSentence(
            categories, list(map(word_id, reading.words)), list(spans), sentence.weight
        )

    return cut_blocks(((sentence, encoded(sentence)) for sentence in sentences), head_block)
