"""This module prepares tagged text for the CRF, and fits the tagger's weights to it."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

import numpy as np

from cagc.corpus.sentence import Sentence
from cagc.support.packed_arrays import pack_array
from cagc.text.normalise import normalise_word, sure_tag
from cagc.text.tagger.crf_tagging import UNIT, Crf
from cagc.text.tagger.crf_training import adagrad_pass
from cagc.text.tagger.features import Features
from cagc.text.tagger.lexicon import count_tags, lexicons

Tagged = list[tuple[str, str]]

_FOLDS = 6
# Passes and their rate. A small text is in someone's loop of edits, where time matters more.
_LARGE_TEXT_PASSES = (5, 0.08)
_SMALL_TEXT_PASSES = (2, 0.12)
_SMALL_TOKENS = 100_000
_MARGIN = 1.5
# Each pass hides this share of the features, so that none is leant on alone.
_DROPOUT = 0.3
_MOST_WEIGHTS = 50_000_000
_LEAST_WEIGHT = 0.06


def train_crf(sentences: Sequence[Sentence]) -> Crf:
    """Train a CRF on tagged sentences.

    The text is cut into folds, and each fold's features use the lexicon of the others. So training
    meets unknown and rare words about as often as new text will bring them.
    """
    tags = sorted({tag for sentence in sentences for tag in sentence.tags})
    columns = {tag: column for column, tag in enumerate(tags)}
    text = [_normalised_tokens(sentence, tags) for sentence in sentences]
    cuts = sorted({len(text) * part // _FOLDS for part in range(_FOLDS + 1)})
    folds = [text[start:end] for start, end in pairwise(cuts)]
    lexicon, *others = lexicons([count_tags(chain(*fold)) for fold in folds])
    folds = [list(_with_typing_noise(fold)) for fold in folds]
    rows = np.vstack(
        [
            Features(other).keys([[word for word, _ in tokens] for tokens in fold])
            for other, fold in zip(others, folds, strict=True)
        ]
    )
    keys = _number_features(rows, _MOST_WEIGHTS // len(tags))
    starts = np.cumsum([0, *map(len, chain(*folds))])
    answers = np.array([columns[tag] for tokens in chain(*folds) for _, tag in tokens])
    weights, steps = _fit_weights(rows, answers, starts, len(keys), len(tags))
    used = np.flatnonzero(weights.any(1)) if weights.any() else np.zeros(1, int)
    used = used[np.unique(keys[used], return_index=True)[1]]
    gaps = pack_array(np.diff(keys[used], prepend=0), "<u4")
    return Crf(1, tags, lexicon, gaps, pack_array(weights[used], "i1"), pack_array(steps, "i1"))


def _normalised_tokens(sentence: Sentence, tags: Sequence[str]) -> Tagged:
    """Return (word, tag) pairs, with words normalised and tags as Penn's guidelines give them."""
    tokens = []
    for word, tag in zip(sentence.words, sentence.tags, strict=True):
        sure = "CD" if word.isdigit() and tag in ("NN", "NNP") else sure_tag(word)
        tokens.append((normalise_word(word), sure if sure and sure in tags else tag))
    return tokens


def _with_typing_noise(sentences: Sequence[Tagged]) -> Iterator[Tagged]:
    """Yield the sentences, some without their stops or capitals, as when people type in haste."""
    for number, tokens in enumerate(sentences, 1):
        if number % 10 == 0 and len(tokens) > 1 and tokens[-1][0] in (".", "?", "!"):
            tokens = tokens[:-1]
        yield tokens if number % 17 else [(word.lower(), tag) for word, tag in tokens]


def _number_features(features: np.ndarray, most: int) -> np.ndarray:
    """Replace each key in `features` by its index in the returned keys, and a rare one by 0."""
    # A key with its token's number in the low half sorts several times sooner than by `argsort`.
    ordered = features.T.astype(np.int64, order="C")
    ordered <<= 32
    ordered |= np.arange(len(features))
    ordered.sort()
    firsts = [np.flatnonzero(np.diff(column >> 32, prepend=2**32)) for column in ordered]
    counts = [np.diff(first, append=len(features)) for first in firsts]
    ranked = np.sort(np.concatenate(counts))
    too_rare = ranked[-most] if len(ranked) > most else 1
    keys, total = [np.zeros(1, np.uint32)], 1
    for feature, (column, first, count) in enumerate(zip(ordered, firsts, counts, strict=True)):
        is_kept = count > too_rare
        numbers = np.empty(len(column), np.uint32)
        numbers[column & 0xFFFFFFFF] = np.repeat((is_kept.cumsum() + total - 1) * is_kept, count)
        features[:, feature] = numbers
        keys.append((column[first[is_kept]] >> 32).astype(np.uint32))
        total += len(keys[-1])
    return np.concatenate(keys)


def _fit_weights(
    rows: np.ndarray, gold: np.ndarray, starts: np.ndarray, features: int, tags: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return the trained feature and transition weights, in the units in which they are stored."""
    weights, squares = np.zeros((2, features, tags), np.float32)
    steps, step_squares = np.zeros((2, tags, tags), np.float32)
    generator = np.random.RandomState(0)  # numpy never changes this one's stream
    passes, rate = _SMALL_TEXT_PASSES if len(rows) < _SMALL_TOKENS else _LARGE_TEXT_PASSES
    for _ in range(passes):
        shown = rows * (generator.randint(0, 256, rows.shape, np.uint8) >= 256 * _DROPOUT)
        order = generator.permutation(len(starts) - 1)
        adagrad_pass(
            shown, gold, starts, order, weights, squares, steps, step_squares, rate, _MARGIN
        )
    weights *= (1 - _DROPOUT) / UNIT
    weights *= np.abs(weights, out=squares) >= _LEAST_WEIGHT / UNIT
    return _quantised(weights), _quantised(steps / UNIT)


def _quantised(values: np.ndarray) -> np.ndarray:
    return values.round(out=values).clip(-127, 127, out=values).astype(np.int8)
