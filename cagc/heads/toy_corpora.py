"""This module supports the experiments on artificial corpora of de Marcken (1995), 4.1 and 4.2.

Each tag has eight equally likely words, so a word is three fair bits. Two words that share one
of their bits have one bit of mutual information.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cagc.corpus.sentence import Sentence
from cagc.heads.rule_set import START
from cagc.parsing.result import Parse


class LearnedStructure(NamedTuple):
    """Describes a parse by its tree and its links, over categories and not words."""

    tree: str  # such as (AP A (BP B (CP C)))
    links: str  # the head relations without their direction, such as A-B B-C


def commonest_structure(parses: Iterable[tuple[Parse, Sequence[str]]]) -> LearnedStructure | None:
    """Return the structure that most parses have. Each comes with its tokens' categories."""
    found = Counter(_structure(*pair) for pair in parses if not pair[0].tree.is_unparsed)
    return found.most_common(1)[0][0] if found else None


def _structure(parse: Parse, categories: Sequence[str]) -> LearnedStructure:
    tokens = list(categories)
    for start, end, label in reversed(parse.tree.brackets):
        if label != START:
            tokens[start] = f"({label} {tokens[start]}"
            tokens[end - 1] += ")"
    pairs = sorted(sorted(pair) for pair in enumerate(parse.heads) if pair[1] >= 0)
    links = (f"{categories[left]}-{categories[right]}" for left, right in pairs)
    return LearnedStructure(" ".join(tokens), " ".join(links))


_BITS = 3


def abc_corpus(count: int, seed: int) -> list[Sentence]:
    """Generate sentences A B C, where I(A, B) = 1, I(B, C) = 0.189 and I(A, C) = 0 bits.

    A bit that is copied rightly three times in four carries 1 - H(1/4) = 0.189 bits.
    """
    random = np.random.default_rng(seed)
    a, b, c = bits = random.integers(2, size=(3, _BITS, count))
    b[0] = a[0]
    c[1] = b[1] ^ (random.random(count) < 1 / 4)
    return _sentences("ABC", bits)


def abcd_corpus(count: int, seed: int) -> list[Sentence]:
    """Generate sentences A B C D, where B, C and D each share a different bit with A only."""
    a, b, c, d = bits = np.random.default_rng(seed).integers(2, size=(4, _BITS, count))
    b[0], c[1], d[2] = a
    return _sentences("ABCD", bits)


def _sentences(tags: str, bits: NDArray[np.int64]) -> list[Sentence]:
    """Spell out sentences from `bits[tag, bit, sentence]`."""
    numbers = np.einsum("tbs,b->st", bits, 2 ** np.arange(_BITS)).tolist()
    return [
        Sentence(tuple(f"{t.lower()}{n + 1}" for t, n in zip(tags, row, strict=True)), tuple(tags))
        for row in numbers
    ]


GENERATORS = {"abc": abc_corpus, "abcd": abcd_corpus}
