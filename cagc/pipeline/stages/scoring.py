"""Computes the figures of a run from its trees and grammars."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import Any

import numpy as np

from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import PCFG, Floats
from cagc.parsing.result import Parse
from cagc.pipeline.config.schema import ReportConfig
from cagc.pipeline.store.metrics import (
    Evaluation,
    Figures,
    GrammarFacts,
    RuleComparison,
    RuleCounts,
)
from cagc.scoring.parseval import score
from cagc.scoring.punctuation import PENN_PUNCTUATION, corpus_punctuation
from cagc.scoring.scores import Scores
from cagc.workbench.partial_scoring import PartialScorer

Bands = dict[str, range]

_BAND_LIMITS = (5, 10, 15, 20, 25, 30, 40)
_LONGEST_COUNTED = 40
_COUNTED_PER_LENGTH = 3


def length_bands(report: ReportConfig, sentences: Sequence[Sentence]) -> Bands:
    """Return the config's bands of sentence length, or the usual ones, less any empty ones."""
    lengths = set(map(len, sentences))
    ends = [*_BAND_LIMITS, max(lengths)]
    usual = [f"{previous + 1}-{end}" for previous, end in zip([0, *ends], ends, strict=False)]
    limits = {name: name.split("-") for name in report.bands or usual}
    bands = {name: range(int(low), int(high) + 1) for name, (low, high) in limits.items()}
    return {name: band for name, band in bands.items() if any(n in band for n in lengths)}


def treebank_punctuation(
    gold: Sequence[Sentence], of_tagset: frozenset[str]
) -> frozenset[str] | None:
    """Return the punctuation tags that scoring erases, or None if they are Penn's.

    `of_tagset` are those that AUTO's tagset declares.
    """
    # The treebank may be in the rules' tagset, or in another if its tags are mapped.
    declared = of_tagset | PENN_PUNCTUATION if of_tagset.isdisjoint(PENN_PUNCTUATION) else ()
    erased = corpus_punctuation(gold, declared)
    return None if erased == PENN_PUNCTUATION else erased


@dataclass(frozen=True)
class RunScorer:
    """Scores trees against the treebank's, or where there is none against AUTO's."""

    reference: Sequence[Sentence]
    profiles: Sequence[str]
    bands: Bands
    punctuation: frozenset[str] | None = None

    def scores(
        self,
        trees: Sequence[Sentence],
        profile: str | None = None,
        known: Mapping[int, Any] | None = None,
    ) -> Scores:
        """Score the trees over the reference's tags, by default under the first profile.

        `known` has the `TallySizes` of some trees, by index. The result then gives only figures.
        """
        pairs = zip(trees, self.reference, strict=True)
        retagged = [t if t.tags == r.tags else replace(t, tags=r.tags) for t, r in pairs]
        erased, profile = self.punctuation or PENN_PUNCTUATION, profile or self.profiles[0]
        return score(self.reference, retagged, profile, punctuation=erased, known=known)

    def evaluate(self, trees: Sequence[Sentence]) -> Evaluation:
        """Score the trees under every profile, and by length under the first."""
        return self.summarised({profile: self.scores(trees, profile) for profile in self.profiles})

    def summarised(self, scores: Mapping[str, Scores]) -> Evaluation:
        """Return the figures of each profile's scores, and those of the first by length."""
        first, lengths = scores[self.profiles[0]], list(map(len, self.reference))
        return Evaluation(
            scores={profile: own.as_dict() for profile, own in scores.items()},
            by_length={
                name: first.subset(i for i, n in enumerate(lengths) if n in band).as_dict()
                for name, band in self.bands.items()
            },
        )


@dataclass(frozen=True)
class CorrectedScorer:
    """Scores trees against corrected test trees, which may be partly bracketed."""

    reference: Sequence[Sentence]
    punctuation: frozenset[str]

    @property
    def profiles(self) -> tuple[str, ...]:
        """Return the unlabelled profile, and the labelled one too if any tree has labels."""
        return ("unlabelled", "evalb") if self._labelled else ("unlabelled",)

    @property
    def partial(self) -> int:
        """Return how many of the reference trees are only partly bracketed."""
        return sum(not PartialScorer(self.punctuation).is_whole(tree) for tree in self.reference)

    def scores(self, trees: Sequence[Sentence], profile: str | None = None) -> Scores:
        """Score the trees over the reference's tags. Labels are scored where a tree has them."""
        retagged = [replace(t, tags=r.tags) for t, r in zip(trees, self.reference, strict=True)]
        scorer = PartialScorer(self.punctuation, profile or self.profiles[0])
        scores = scorer.scores(self.reference, retagged)
        return scores.subset(self._labelled) if profile == "evalb" else scores

    @property
    def _labelled(self) -> list[int]:
        return [i for i, tree in enumerate(self.reference) if all(b.label for b in tree.brackets)]


def finite(value: float) -> float | None:
    """Return the value, or None if JSON cannot hold it."""
    return value if math.isfinite(value) else None


def cross_entropy(parses: Iterable[Parse]) -> float | None:
    """Return the bits per token, over the sentences that the grammar itself parses."""
    parsed = [p for p in parses if p.route == "grammar" and math.isfinite(p.log_probability)]
    tokens = sum(len(parse.tree) for parse in parsed)
    total = math.fsum(parse.log_probability for parse in parsed)
    return -total / (tokens * math.log(2)) if tokens else None


def grammar_facts(initial: PCFG, trained: PCFG) -> GrammarFacts:
    """Count a grammar's symbols, and its rules as written, as expanded and as trained."""
    return GrammarFacts(
        nonterminals=len(initial.nonterminals),
        terminals=len(initial.terminals),
        written=_rule_counts(source.kind for source in initial.sources),
        initial=_rule_counts(initial.kinds.tolist()),
        trained=_rule_counts(trained.kinds.tolist()),
    )


def _rule_counts(kinds: Iterable[str]) -> RuleCounts:
    counts = Counter(kinds)
    named = {kind: counts[kind] for kind in ("explicit", "implicit", "lexical")}
    return RuleCounts(total=counts.total(), **named)


def likeliest_rules(grammar: PCFG, counts: Floats | None, most: int) -> list[tuple[str, float]]:
    """Return the `most` most used rules with their probabilities, grouped by parent."""
    if counts is None:
        return []
    used = [index for index in np.argsort(-counts, kind="stable")[:most] if counts[index] >= 1]
    used.sort(key=lambda index: (grammar.parents[index], -grammar.probabilities[index]))
    rules = map(grammar.rule, used)
    return [(f"{rule.parent} -> {' '.join(rule.children)}", rule.probability) for rule in rules]


def sentences_to_count(sentences: Sequence[Sentence]) -> list[Sentence]:
    """Choose the sentences whose parses are counted: the first few of each length.

    Counting is slow, and counts vary little within a length.
    """
    seen: Counter[int] = Counter()
    chosen = []
    for sentence in sentences:
        seen[len(sentence)] += 1
        if len(sentence) <= _LONGEST_COUNTED and seen[len(sentence)] <= _COUNTED_PER_LENGTH:
            chosen.append(sentence)
    return chosen


def median_log_counts(
    sentences: Sequence[Sentence], counts: Sequence[int | float], bands: Bands
) -> Figures:
    """Return the median log10 of the numbers of parses in each band, leaving out zeros."""
    pairs = [(len(s), math.log10(n)) for s, n in zip(sentences, counts, strict=True) if n]
    logs = {name: [log for length, log in pairs if length in band] for name, band in bands.items()}
    return {name: finite(median(values)) for name, values in logs.items() if values}


def parsed_by_all(parses: Iterable[Sequence[Parse]]) -> list[int]:
    """Return the indices of the sentences that have a tree in every list of parses."""
    together = zip(*parses, strict=True)
    return [i for i, own in enumerate(together) if not any(p.tree.is_unparsed for p in own)]


def compare_rules(
    pair: Mapping[str, tuple[PCFG, Sequence[Parse]]], scorer: RunScorer
) -> dict[str, RuleComparison]:
    """Count the rules that only one of two grammars has, and score the parses that use them.

    Such rules are used by both parses in group A, only the second in B, only the first in C, and
    neither in D.
    """
    rules = {name: [rule[:2] for rule in grammar.rules()] for name, (grammar, _) in pair.items()}
    shared = set.intersection(*map(set, rules.values()))
    involved = {
        name: {
            i for i, p in enumerate(parses) if any(rules[name][r] not in shared for r in p.rules)
        }
        for name, (_, parses) in pair.items()
    }
    both_parse = set(parsed_by_all(parses for _, parses in pair.values()))
    first, second = ((own & both_parse) for own in involved.values())
    groups = {
        "A": first & second,
        "B": second - first,
        "C": first - second,
        "D": both_parse - first - second,
        "all": both_parse,
    }
    sides = {}
    for name, (grammar, parses) in pair.items():
        scores = scorer.scores([parse.tree for parse in parses])
        kinds = zip(rules[name], grammar.kinds.tolist(), strict=True)
        sides[name] = RuleComparison(
            rules=len(grammar),
            unique=_rule_counts(kind for rule, kind in kinds if rule not in shared),
            involved=scores.subset(sorted(involved[name])).as_dict(),
            groups={group: scores.subset(sorted(own)).as_dict() for group, own in groups.items()},
        )
    return sides
