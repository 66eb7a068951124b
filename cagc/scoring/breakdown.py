"""Breakdowns of scores: each label's figures, and the commonest errors."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from cagc.corpus.sentence import Sentence
from cagc.scoring.scores import Scores, divide


@dataclass(frozen=True)
class LabelScore:
    """The counts of the gold and the test brackets that have one label."""

    label: str
    gold: int
    found: int
    test: int
    correct: int

    @property
    def recall(self) -> float:
        """The percentage of the gold brackets that were found."""
        return divide(100 * self.found, self.gold)

    @property
    def precision(self) -> float:
        """The percentage of the test brackets that are correct."""
        return divide(100 * self.correct, self.test)

    @property
    def f1(self) -> float:
        """The harmonic mean of recall and precision."""
        return divide(2 * self.recall * self.precision, self.recall + self.precision)

    def as_dict(self) -> dict[str, Any]:
        """Return the counts and figures as `cagc eval --json` writes them."""
        return asdict(self) | {"recall": self.recall, "precision": self.precision, "f1": self.f1}


def by_label(scores: Scores) -> list[LabelScore]:
    """Return each label's counts over the scored sentences, the commonest gold label first."""
    tallies = list(filter(scores.is_scored, scores.tallies))
    found = Counter(bracket.label for tally in tallies for bracket in tally.found)
    correct = Counter(bracket.label for tally in tallies for bracket in tally.correct)
    gold = found + Counter(bracket.label for tally in tallies for bracket in tally.missing)
    test = correct + Counter(bracket.label for t in tallies for bracket in t.wrong + t.unjudged)
    return [
        LabelScore(label, gold[label], found[label], test[label], correct[label])
        for label in sorted(gold | test, key=lambda label: (-gold[label], -test[label], label))
    ]


@dataclass(frozen=True)
class FrequentError:
    """The wrong or missing brackets of one label, and an example of their commonest shape."""

    label: str
    count: int
    tags: str  # the commonest tags under those brackets
    tags_count: int
    example: str  # words with those tags
    sentence: int  # the example's index in the corpus


def frequent_errors(
    scores: Scores, gold: Sequence[Sentence], kind: Literal["wrong", "missing"], limit: int = 10
) -> list[FrequentError]:
    """Group the wrong test brackets, or the missing gold ones, by label; the commonest first."""
    examples: defaultdict[str, defaultdict[str, list[tuple[int, int, int]]]]
    examples = defaultdict(lambda: defaultdict(list))
    for index, (tally, sentence) in enumerate(zip(scores.tallies, gold, strict=True)):
        if scores.is_scored(tally):
            for start, end, label in getattr(tally, kind):
                examples[label][_shortened(sentence.tags[start:end], 4)].append((index, start, end))
    errors = []
    for label, by_tags in examples.items():
        tags, places = max(by_tags.items(), key=lambda item: len(item[1]))
        index, start, end = min(places, key=lambda place: place[2] - place[1])
        words = _shortened(gold[index].words[start:end], 10)
        count = sum(map(len, by_tags.values()))
        errors.append(FrequentError(label, count, tags, len(places), words, index))
    return sorted(errors, key=lambda error: (-error.count, error.label))[:limit]


def _shortened(symbols: Sequence[str], most: int) -> str:
    if len(symbols) > most:
        symbols = [*symbols[: most - 2], "...", symbols[-1]]
    return " ".join(symbols)
