"""Warns of the slips that people make when they correct trees."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby, islice, takewhile
from os.path import commonprefix

from cagc.corpus.readers.tokens import is_phrase_label
from cagc.corpus.readers.trees import UNREAD_MARKER
from cagc.corpus.sentence import Sentence
from cagc.pipeline.corrected.reading import CorrectedTree
from cagc.support.errors import Problem, warn
from cagc.workbench.review import SentenceKey, sentence_key

_MOST_WARNINGS = 10  # of one kind
_SHORTEST_TAIL = 10
_UNLIKELY = 0.01


def check_trees(corrected: Sequence[CorrectedTree], known_labels: Iterable[str] = ()) -> None:
    """Warn of mistyped labels, two trees for one sentence, and many unedited trees at the end."""
    _warn_of(_mistyped_labels(corrected, known_labels))
    _warn_of(_conflicts(one.tree for one in corrected if one.is_from_review))
    _warn_of(_unchanged_tails(corrected))


def check_words(
    trees: Iterable[Sentence], corpus: Collection[SentenceKey]
) -> dict[SentenceKey, SentenceKey]:
    """Warn of corrected trees that match a corpus sentence but for a few lost or added words.

    The result maps the words of each such tree to those of its sentence.
    """
    strays = {key: tree for tree in trees if (key := sentence_key(tree)) not in corpus}
    by_edge = defaultdict(list)  # one slip leaves a sentence's start or its end as it was
    for key in corpus if strays else ():
        by_edge[key[:2]].append(key)
        by_edge[key[-2:]].append(key)
    meant, problems = {}, []
    for key, tree in strays.items():
        most = max(1, len(key) // 4)
        near = [k for k in by_edge[key[:2]] + by_edge[key[-2:]] if abs(len(k) - len(key)) <= most]
        slips = [
            (len(lost + added), k, lost, added) for k in near for lost, added in [_slip(k, key)]
        ]
        if slips and min(slips)[0] <= most:
            _, meant[key], lost, added = min(slips)
            parts = {"lacks": " ".join(lost), "adds": " ".join(added)}
            slip = " and ".join(f"{verb} '{words}'" for verb, words in parts.items() if words)
            cause = f"this tree {slip}, compared with its sentence in the corpus"
            problems.append(Problem(cause, tree.path, tree.line))
    _warn_of(iter(problems))
    return meant


def _slip(sentence: SentenceKey, tree: SentenceKey) -> tuple[SentenceKey, SentenceKey]:
    """Return the words of each side that lie between their common start and their common end."""
    start = len(commonprefix([sentence, tree]))
    end = len(commonprefix([sentence[start:][::-1], tree[start:][::-1]]))
    return sentence[start : len(sentence) - end], tree[start : len(tree) - end]


def _mistyped_labels(corrected: Sequence[CorrectedTree], known: Iterable[str]) -> Iterator[Problem]:
    counts = Counter(bracket.label for one in corrected for bracket in one.tree.brackets)
    usual = {label for label, count in counts.items() if count > 1}
    usual = usual.union(known, *{one.offered_labels for one in corrected})
    for tree, *_ in corrected:
        for start, end, label in tree.brackets:
            if label in usual or (label.isupper() and is_phrase_label(label)):
                continue
            if near := [other for other in usual if _is_near(label.casefold(), other.casefold())]:
                meant = min(near, key=lambda other: (-counts[other], other))
                words = " ".join(tree.words[start:end])
                cause = f"the label '{label}' is only on '{words}'; did you mean '{meant}'?"
                yield Problem(cause, tree.path, tree.line)


def _is_near(label: str, other: str) -> bool:
    """Say whether two labels have the same letters, or nearly the same spelling."""
    return set(label) == set(other) or SequenceMatcher(None, label, other).ratio() >= 0.8


def _conflicts(trees: Iterable[Sentence]) -> Iterator[Problem]:
    latest: dict[SentenceKey, Sentence] = {}
    for tree in trees:
        if (other := latest.get(key := sentence_key(tree))) and other.brackets != tree.brackets:
            cause = f"this sentence has another tree at {other.path}:{other.line}; the last is used"
            yield Problem(cause, tree.path, tree.line)
        latest[key] = tree


def _unchanged_tails(corrected: Sequence[CorrectedTree]) -> Iterator[Problem]:
    """Yield a problem for each file that ends with more unchanged trees than chance would give."""
    for path, group in groupby(corrected, lambda one: one.tree.path):
        unchanged = [(one.is_unchanged, one.tree.line) for one in group]
        tail = list(takewhile(lambda pair: pair[0], reversed(unchanged)))
        before = [is_same for is_same, _ in unchanged[: -len(tail)]]
        share = (sum(before) + 1) / (len(before) + 2)
        if len(tail) >= _SHORTEST_TAIL and share ** len(tail) < _UNLIKELY:
            cause = (
                f"the {len(tail):,} trees from here to the end are just as they were offered, and "
                f"count as right; if you have not read them, put '{UNREAD_MARKER}' above this line"
            )
            yield Problem(cause, path, tail[-1][1])


def _warn_of(problems: Iterator[Problem]) -> None:
    for problem in islice(problems, _MOST_WARNINGS):
        warn(problem)
    if rest := list(problems):
        warn(Problem(f"{len(rest):,} more like that, from here on", rest[0].path, rest[0].line))
