"""Split each tag by the words, lemmas, features or endings that best predict attachment."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from cagc.workbench.starter.linked_tokens import LinkedText, LinkedToken, can_be_listed
from cagc.workbench.starter.typology import typology

_ENOUGH = 15  # tokens on each side of a split
_LEAST_GAIN = 10.0  # nats, beyond what chance would give
_OPEN = ("NOUN", "PROPN", "VERB", "ADJ")
_MARKERS = ("PREP", "POSTP", "SUB", "SUBEND", "AUX", "PART", "ENCLITIC", "DET")
# What matters to syntax. The rest, such as gender, would only thin the counts.
_FEATURES = re.compile(
    r"(Case|VerbForm|Mood|PronType|Poss|Reflex|Definite|Polarity|Voice|\w+\[psor\])=\w+"
)
_NAME = re.compile(r"""[^\s\[\],|=?'"*#:{}<>&!%@`()+-]+""")

Test = tuple[str, str]


class TagSplit(NamedTuple):
    """One finer tag: the tokens of `tag` that have a given word, lemma, feature or ending."""

    tag: str
    name: str  # the value of a feature in the grammar
    key: str  # of the refinement rule
    value: str
    example: str


def find_splits(text: LinkedText) -> dict[str, list[TagSplit]]:
    """Find how to divide each tag into finer ones, in the order in which to try the divisions."""
    by_tag = defaultdict(list)
    for tokens in text.sentences:
        for token in tokens:
            by_tag[token.refined].append(token)
    return {
        tag: list(_splits(tag, by_tag[tag], most, text.has_heads))
        for tag, most in typology().splits.items()
    }


def _splits(tag: str, tokens: list[LinkedToken], most: int, has_heads: bool) -> Iterator[TagSplit]:
    """Split off the most distinctive group of tokens, up to `most` times, while that gains."""
    is_inflected = sum(bool(token.feats) for token in tokens) > len(tokens) / 2
    left = [(t, set(_tests(t, is_inflected)), _observations(t, has_heads)) for t in tokens]
    names: set[str] = set()
    for number in range(1, most + 1):
        whole = Counter(seen for _, _, observations in left for seen in observations)
        parts: defaultdict[Test, Counter[tuple[int, Hashable]]] = defaultdict(Counter)
        sizes = Counter(test for _, tests, _ in left for test in tests)
        for _, tests, observations in left:
            for test in tests:
                if _ENOUGH <= sizes[test] <= len(left) - _ENOUGH:
                    parts[test].update(observations)
        gains = {
            test: _gain(part, whole, sizes[test] / len(left))
            for test, part in sorted(parts.items())
        }
        best = max(gains, key=gains.__getitem__, default=None)
        if best is None or gains[best] < _LEAST_GAIN:
            return
        words = Counter(token.written for token, tests, _ in left if best in tests)
        left = [entry for entry in left if best not in entry[1]]
        name = _name(*best)
        name = name if _NAME.fullmatch(name) and name not in names else f"{tag.lower()}{number}"
        names.add(name)
        example = " ".join(word for word, _ in words.most_common(3) if word.isprintable())
        yield TagSplit(tag, name, *best, example)


def _name(key: str, value: str) -> str:
    """Name a split after its word, ending or feature."""
    if key != "feats":
        return f"_{value}" if key == "endings" else value
    feature, _, value = value.partition("=")
    return "Possessed" if "[" in feature else feature if value == "Yes" else value


def _tests(token: LinkedToken, is_inflected: bool) -> Iterator[Test]:
    """Yield the (key, value) tests that this token passes, by which its tag could be split."""
    yield from (("feats", feature) for feature in token.feats if _FEATURES.fullmatch(feature))
    if token.refined not in _OPEN and can_be_listed(token.word):
        yield "words", token.word
    if token.refined in ("AUX", "VERB") and can_be_listed(token.lemma):
        yield "lemmas", token.lemma
    if token.refined in _OPEN and not is_inflected and can_be_listed(token.word):
        sizes = range(1, min(4, len(token.word)))
        yield from (("endings", token.word[-size:]) for size in sizes)


def _observations(token: LinkedToken, has_heads: bool) -> list[tuple[int, Hashable]]:
    """Return two numbered facts about how a token attaches, or else its neighbours' tags.

    For a marker, such as an adposition, they describe the phrase that it marks.
    """
    if not has_heads:
        return list(enumerate([token.before.refined, token.after.refined]))
    phrase = token.head if token.head and token.refined in _MARKERS else token
    attachment = (phrase.side, phrase.head.tag) if phrase.head else None
    if phrase is not token:
        return list(enumerate([attachment, (token.side, phrase.tag)]))
    sides = {t.side for t in token.dependents if t.tag in (*_OPEN, "PRON")}
    return list(enumerate([attachment, frozenset(sides)]))


def _gain(
    part: Counter[tuple[int, Hashable]], whole: Counter[tuple[int, Hashable]], size: float
) -> float:
    """Return the gain in log likelihood from splitting off `part`, less a nat for each new count.

    `size` is the part's share of the tokens.
    """
    gain = 0.0
    for seen, count in whole.items():
        for own, expected in ((part[seen], count * size), (count - part[seen], count * (1 - size))):
            gain += own * math.log(own / expected) if own else 0.0
    return gain - len(part)
