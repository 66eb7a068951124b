"""Marks for many trees over one sentence. They are the judge's, at a tenth of the cost."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from cagc.bracketer.memo import Memo
from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.span_profiles import kept_tokens
from cagc.scoring.tally import crossing_spans
from cagc.workbench.partial_scoring import Judge

# What one more right bracket is worth, in place of a wrong one.
POINTS = 10


class Marks(NamedTuple):
    matched: int
    test: int

    @property
    def points(self) -> int:
        """In proportion to what the sentence adds to an F1 near 80."""
        return POINTS * self.matched - 4 * self.test


class Marker:
    """`at` gives each position among the tokens that count."""

    def __init__(self, gold: Sentence, judge: Judge) -> None:
        profile, parameters = judge.profile_for(gold), judge.evalb_parameters
        self._parameters = parameters if profile == "evalb" else None
        if self._parameters:
            kept = [tag not in parameters.delete_label for tag in gold.tags]
        else:
            kept = kept_tokens(gold, profile, judge.punctuation)
        self.at = list(accumulate(kept, initial=0))
        self.seen = Memo(self._seen).__getitem__
        # These count the sentence as a span, whether or not a bracket is over it.
        self._free = int(profile in ("geig", "compatible") and self.at[-1] > 1)
        self._only_crossing = not judge.is_whole(gold) or profile in ("compatible", "subtrees")
        wanted = list(filter(None, map(self.seen, gold.brackets)))
        self._spans = [bracket[:2] for bracket in wanted]
        self.wanted = Counter(wanted if self._parameters else dict.fromkeys(wanted, 1))
        self._repeated = [(bracket, n) for bracket, n in self.wanted.items() if n > 1]
        self.size = self.wanted.total() + self._free

    def _seen(self, bracket: Bracket) -> Bracket | None:
        """The bracket as it is compared, if it is."""
        start, end = self.at[bracket.start], self.at[bracket.end]
        if not (parameters := self._parameters):
            return Bracket(start, end) if 2 <= end - start < self.at[-1] else None
        label = bracket.label.partition("-")[0].partition("=")[0]
        alike = {label}.union(*(pair for pair in parameters.eq_label if label in pair))
        if start == end or not alike.isdisjoint(parameters.delete_label):
            return None
        return Bracket(start, end, min(alike) if parameters.labeled else "")

    def label(self, label: str) -> str:
        """As it is compared."""
        seen = self.seen(Bracket(0, len(self.at) - 1, label))
        return seen.label if seen else label * bool(self._parameters)

    def __call__(self, brackets: Sequence[Bracket]) -> Marks:
        made = list(filter(None, map(self.seen, brackets)))
        different = set(made)
        matched = len(self.wanted.keys() & different)
        if not self._parameters:
            made = list(different)
        for bracket, times in self._repeated:
            matched += max(0, min(times, made.count(bracket)) - 1)
        test = len(made)
        if self._only_crossing:
            crossing = crossing_spans(self._spans, (b[:2] for b in made), self.at[-1])
            test = matched + sum(bracket[:2] in crossing for bracket in made)
        return Marks(matched + self._free, test + self._free)
