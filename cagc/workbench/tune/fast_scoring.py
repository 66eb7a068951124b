"""Score the many trees that the search makes for one sentence, comparing each only once."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.evalb import without_function_tags
from cagc.scoring.span_profiles import kept_tokens
from cagc.workbench.partial_scoring import PartialScorer

# The points that a sentence gains when a right bracket replaces a wrong one.
POINTS = 10


class BracketCounts(NamedTuple):
    """How many of a tree's brackets match the gold tree's, and how many are scored at all."""

    matched: int
    test: int

    @property
    def points(self) -> int:
        """Return a score in proportion to what the sentence adds to a corpus F1 near 80."""
        return POINTS * self.matched - 4 * self.test


class ScoringTarget:
    """One gold tree, with a cache of the scores of the trees that were compared with it.

    `at[i]` is the number of scored tokens before token i. `wanted` holds the normalised gold
    brackets, and `size` is the scorer's number of them. `normalised` and `label` are cached forms
    of `_normalise` and `_scored_label`.
    """

    def __init__(self, gold: Sentence, scorer: PartialScorer) -> None:
        self._gold, self._scorer = gold, scorer
        profile, parameters = scorer.profile_for(gold), scorer.evalb_parameters
        self._parameters = parameters if profile == "evalb" else None
        if self._parameters:
            kept = [tag not in parameters.delete_label for tag in gold.tags]
        else:
            kept = kept_tokens(gold, profile, scorer.punctuation)
        self.at = list(accumulate(kept, initial=0))
        self.normalised = Memo(self._normalise).__getitem__
        self.label = Memo(self._scored_label).__getitem__
        wanted = list(filter(None, map(self.normalised, gold.brackets)))
        self.wanted = Counter(wanted if self._parameters else dict.fromkeys(wanted, 1))
        self._counts: dict[tuple[Bracket, ...], BracketCounts] = {}
        self.size = self.counts(gold.brackets).matched

    def _normalise(self, bracket: Bracket) -> Bracket | None:
        """Return the bracket in scored positions and with its scored label; None if unscored."""
        start, end = self.at[bracket.start], self.at[bracket.end]
        if not (parameters := self._parameters):
            return Bracket(start, end) if 2 <= end - start < self.at[-1] else None
        label = without_function_tags(bracket).label
        alike = {label}.union(*(pair for pair in parameters.eq_label if label in pair))
        if start == end or not alike.isdisjoint(parameters.delete_label):
            return None
        return Bracket(start, end, min(alike) if parameters.labeled else "")

    def _scored_label(self, label: str) -> str:
        """Return the label as it is scored, which is empty where only spans are compared."""
        if bracket := self.normalised(Bracket(0, len(self.at) - 1, label)):
            return bracket.label
        return label if self._parameters else ""

    def counts(self, brackets: Sequence[Bracket]) -> BracketCounts:
        """Return the scorer's counts for a tree with these brackets."""
        key = tuple(filter(None, map(self.normalised, brackets)))
        if key not in self._counts:
            tally = self._scorer.tally(self._gold, self._gold.with_brackets(brackets))
            self._counts[key] = BracketCounts(tally.matched, len(tally.correct) + len(tally.wrong))
        return self._counts[key]
