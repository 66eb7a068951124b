"""Explain why a core grammar rejects a sentence, by its fragments and the features that clash.

Every rule is given looser copies, each of which ignores a feature at a cost. The cheapest parse of
the whole sentence, up to a cost of three, then shows which unifications stand in its way. If there
is no such parse, a rule is missing.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from cagc.corpus.sentence import Bracket
from cagc.grammar.core import CoreGrammar
from cagc.grammar.declarations import Category
from cagc.grammar.feature_rule import FeatureRule
from cagc.grammar.pcfg import Source, Terminal
from cagc.grammar.symbols import SymbolPattern, category_of, features_of
from cagc.grammar.variants import Variants
from cagc.workbench.check.core_grammar import reachable_categories
from cagc.workbench.check.tolerant_chart import (
    BitLayout,
    RuleApplication,
    Span,
    TolerantChart,
    VariantSpan,
)
from cagc.workbench.quoting import abridged

_START = "the start"  # no declared category holds a space
MOST_CLASHES = 3
_READINGS_TRIED = 12
_READINGS_SHOWN = 3


class ClashKind(IntEnum):
    """Where features clash, from the likeliest explanation of a failure to the least likely.

    A clash on the head most often means only that the wrong rule was tried.
    """

    AGREEMENT = 0
    COMPLEMENT = 1
    HEAD = 2


class Clash(NamedTuple):
    """One failed unification in a rule, explained in words."""

    source: Source
    cause: str
    kind: ClashKind


class _RelaxedParse(NamedTuple):
    """A parse that succeeds only by ignoring some clashes."""

    clashes: tuple[Clash, ...]
    pieces: list[VariantSpan]  # its largest parts with no clash in them

    @property
    def penalty(self) -> int:
        """Return a number that is lower for a likelier explanation."""
        return sum(clash.kind for clash in self.clashes)


@dataclass(frozen=True)
class Diagnosis:
    """Why a sentence has no parse: the fragments that do parse, and any clashes between them."""

    fragments: tuple[Bracket, ...]  # they cover the sentence; a token in none has the label ''
    readings: tuple[tuple[Clash, ...], ...] = ()  # each would parse but for these clashes
    blocked: tuple[int, int] = (0, 0)  # the tokens that the readings cover
    rule_is_missing: bool = False


class Diagnoser:
    """Diagnoses the sentences that a core grammar's written rules reject, without implicit ones."""

    def __init__(self, core: CoreGrammar) -> None:
        categories = {**core.inventory.categories, _START: Category(_START, _START)}
        inventory = replace(core.inventory, categories=categories)
        source = Source(f"start: {core.start}", "explicit", core.start_line)
        self.written = [FeatureRule(SymbolPattern(_START), (core.start,), 0, source)]
        wanted = reachable_categories(core.start.name, core.rules)
        self.written += (rule for rule in core.rules if rule.mother.name in wanted)
        rules, costs = list(self.written), [0] * len(self.written)
        for rule in tuple(self.written):
            tested = _tested_features(rule)
            ignored = [[feature] for feature in tested]
            if len(tested) > 1:
                ignored.append(tested)
            for features in ignored:
                rules.append(_loosened(rule, features))
                costs.append(min(len(features), 2))
                self.written.append(rule)
        variants = Variants(rules, inventory, path=core.path)
        self.names, self.layout = variants.names, BitLayout(variants.packed_rules, costs)
        self.tags = {
            str(name): n for n, name in enumerate(self.names) if isinstance(name, Terminal)
        }

    def diagnose(self, words: Sequence[str], tags: Sequence[str]) -> Diagnosis:
        """Find the feature clashes that stop a sentence, or else a part of it, from parsing."""
        leaves = [[self.tags[tag]] if tag in self.tags else [] for tag in tags]
        chart = TolerantChart(self.layout, leaves)
        for cost in range(1, MOST_CLASHES + 1):
            if readings := self._readings(chart, words, (0, len(tags)), cost):
                pieces = (self._fragment(chart, piece) for piece in readings[0].pieces)
                return Diagnosis(tuple(pieces), _likeliest(readings), (0, len(tags)))
        fragments = self._cover(chart)
        for span in fragment_runs(fragments):
            if readings := self._readings(chart, words, span, 1):
                return Diagnosis(fragments, _likeliest(readings), span, rule_is_missing=True)
        return Diagnosis(fragments, rule_is_missing=True)

    def _cover(self, chart: TolerantChart) -> tuple[Bracket, ...]:
        """Return the fewest phrases that cover the sentence; of equally few, the most uneven."""
        covers: list[tuple[Bracket, ...]] = [()]
        for end in range(1, len(chart.leaves) + 1):
            options = [
                (*covers[start], self._fragment(chart, nodes[0]))
                for start in range(end)
                if (nodes := [n for n in chart.nodes(start, end, 0) if self._is_phrase(n)])
            ]
            options.append((*covers[end - 1], Bracket(end - 1, end)))
            covers.append(min(options, key=lambda cover: (len(cover), -_unevenness(cover))))
        return covers[-1]

    def _is_phrase(self, node: VariantSpan) -> bool:
        name = self.names[node.variant]
        return name != _START and not isinstance(name, Terminal)

    def _fragment(self, chart: TolerantChart, node: VariantSpan) -> Bracket:
        """Return the node as a bracket, with the features that all its variants there agree on."""
        if not self._is_phrase(node):
            return Bracket(node.start, node.end)
        category = category_of(self.names[node.variant])
        names = (self.names[other.variant] for other in chart.nodes(node.start, node.end, 0))
        variants = [features_of(name) for name in names if category_of(name) == category]
        certain = {
            feature: frozenset([value])
            for feature, value in features_of(self.names[node.variant]).items()
            if all(variant.get(feature, value) == value for variant in variants)
        }
        return Bracket(node.start, node.end, str(SymbolPattern(category, certain)))

    def _readings(
        self, chart: TolerantChart, words: Sequence[str], span: Span, cost: int
    ) -> list[_RelaxedParse]:
        """Return parses of the span at this cost that loosen different rules, likeliest first."""
        readings: list[_RelaxedParse] = []
        banned: set[int] = set()
        while len(readings) < _READINGS_TRIED and (root := self._root(chart, span, cost)):
            steps = [step for step in chart.derivation(root) if step.mother.cost]
            loose = [step for step in steps if self.layout.costs[step.rule]]
            clashes = tuple(clash for step in loose for clash in self._clashes(step, words))
            clash_free = (node for step in steps for node in step.daughters if not node.cost)
            readings.append(_RelaxedParse(clashes, sorted(clash_free, key=lambda node: node.start)))
            banned |= {step.rule for step in loose}
            chart = TolerantChart(self.layout, chart.leaves, banned)
        return sorted((r for r in readings if r.clashes), key=lambda reading: reading.penalty)

    def _root(self, chart: TolerantChart, span: Span, cost: int) -> VariantSpan | None:
        """Return the start category over the whole sentence, or any category over a part of it."""
        is_whole = span == (0, len(chart.leaves))
        return next((n for n in chart.nodes(*span, cost) if self._is_phrase(n) != is_whole), None)

    def _clashes(self, step: RuleApplication, words: Sequence[str]) -> Iterator[Clash]:
        """Yield the ways in which the daughters fail the rule as it was written."""
        rule = self.written[step.rule]
        bound: dict[str, tuple[str, str]] = {}
        for position, node in enumerate(step.daughters):
            pattern = rule.daughters[position]
            phrase = f'{pattern.name} "{abridged(words[node.start : node.end])}"'
            for feature, value in features_of(self.names[node.variant]).items():
                has = f"{phrase} has {feature}={value}"
                if value not in pattern.values.get(feature, [value]):
                    needs = f"the rule needs {feature}={'|'.join(sorted(pattern.values[feature]))}"
                    kind = ClashKind.HEAD if position == rule.head else ClashKind.COMPLEMENT
                    yield Clash(rule.source, f"{has}, but {needs}", kind)
                elif feature in pattern.variables:
                    first, first_has = bound.setdefault(pattern.variables[feature], (value, has))
                    if first != value:
                        yield Clash(rule.source, f"{first_has}, but {has}", ClashKind.AGREEMENT)


def _likeliest(readings: Sequence[_RelaxedParse]) -> tuple[tuple[Clash, ...], ...]:
    """Return the clashes of a few different parses among those with the lowest penalty."""
    distinct: dict[tuple[str, ...], tuple[Clash, ...]] = {}
    for reading in readings:
        if reading.penalty == readings[0].penalty:
            distinct.setdefault(tuple(clash.cause for clash in reading.clashes), reading.clashes)
    return tuple(distinct.values())[:_READINGS_SHOWN]


def _unevenness(cover: Sequence[Bracket]) -> int:
    return sum((end - start) ** 2 for start, end, _ in cover)


def fragment_runs(fragments: Sequence[Bracket]) -> Iterator[Span]:
    """Yield the spans of two or more neighbouring fragments, short of all, longest run first."""
    for run in range(len(fragments) - 1, 1, -1):
        for first in range(len(fragments) - run + 1):
            yield fragments[first].start, fragments[first + run - 1].end


def _tested_features(rule: FeatureRule) -> list[str]:
    """Return the features that the rule fixes on a daughter, or that must agree between two."""
    variables = [v for daughter in rule.daughters for v in daughter.variables.values()]
    tested = {feature for daughter in rule.daughters for feature in daughter.values}
    tested |= {f for d in rule.daughters for f, v in d.variables.items() if variables.count(v) > 1}
    return sorted(tested)


def _loosened(rule: FeatureRule, features: Collection[str]) -> FeatureRule:
    """Return the rule with no test on these features.

    A variable stays in one place, on the head if it can, so that the mother still gets her value.
    """
    daughters, kept = list(rule.daughters), set()
    for position in sorted(range(len(daughters)), key=lambda position: position != rule.head):
        daughter, variables = daughters[position], {}
        for feature, variable in daughter.variables.items():
            if feature not in features or variable not in kept:
                variables[feature] = variable
                kept.add(variable)
        values = {f: allowed for f, allowed in daughter.values.items() if f not in features}
        daughters[position] = replace(daughter, values=values, variables=variables)
    return replace(rule, daughters=tuple(daughters))
