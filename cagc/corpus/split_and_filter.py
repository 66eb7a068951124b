"""The split into training and test parts, and the sentence filter of Shih & Young's report."""

from collections.abc import Iterable

from cagc.corpus.sentence import Sentence

_DROPPED = frozenset({"``", "''"})
_FINAL = "."
_PUNCTUATION = frozenset({",", ":", _FINAL, "-LRB-", "-RRB-", "(", ")"})


def split(sentences: Iterable[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
    """Return the training part and the test part, which is every fourth sentence."""
    train: list[Sentence] = []
    test: list[Sentence] = []
    for number, sentence in enumerate(sentences):
        (test if number % 4 == 3 else train).append(sentence)
    return train, test


def report_protocol(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Filter sentences as Shih & Young's report does.

    Quotation marks and final stops are dropped. A sentence is kept if it then has at least two
    tokens and no punctuation.
    """
    kept = []
    for sentence in sentences:
        keep = [tag not in _DROPPED for tag in sentence.tags]
        for position in reversed(range(len(sentence))):
            if keep[position] and sentence.tags[position] != _FINAL:
                break
            keep[position] = False
        tags = [tag for tag, wanted in zip(sentence.tags, keep, strict=True) if wanted]
        if len(tags) >= 2 and _PUNCTUATION.isdisjoint(tags):
            kept.append(sentence.keeping(keep))
    return kept
