"""Reading sentence weights from a file with one number a line."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from cagc.corpus.sentence import Sentence
from cagc.support.errors import CagcError, Problem
from cagc.support.files import display_name, read_lines


def with_weights(sentences: Iterable[Sentence], path: str | Path) -> Iterator[Sentence]:
    """Give each sentence, in order, its weight. Blank lines and `#` comments are skipped."""
    pairs = zip_longest(sentences, _read_weights(path))
    for count, (sentence, weight) in enumerate(pairs):
        if sentence is None or weight is None:
            longer = count + 1 + sum(1 for _ in pairs)
            weights, wanted = (count, longer) if weight is None else (longer, count)
            cause = f"{weights:,} weights for {wanted:,} sentences; give one number a sentence"
            raise CagcError(Problem(cause, display_name(path)))
        yield replace(sentence, weight=weight)


def _read_weights(path: str | Path) -> Iterator[float]:
    for number, line in enumerate(read_lines(path), 1):
        if not (text := line.partition("#")[0].strip()):
            continue
        try:
            weight = float(text)
        except ValueError:
            weight = math.nan
        if not 0 <= weight < math.inf:
            cause = "a weight must be one number, 0 or more, such as 2 or 0.5"
            raise CagcError(Problem(cause, display_name(path), number, 0, line))
        yield weight
