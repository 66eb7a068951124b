"""Search for core rules that let a grammar build the phrases of some trees.

The search ignores features (`missing_phrases`), and adds one rule at a time:

1. Estimate the probabilities of the rules so far, from the phrases that they build.
2. List candidates for the commonest phrases that they do not build. The mother has the phrase's
   label, or is hidden and of that category's family. The daughters are all of the phrase's, or any
   one or two categories that stand for some of them.
3. Give each candidate a tiny probability, and let inside-outside share the unbuilt phrases among
   them. That favours a rule that serves many phrases, and a narrow category over a catch-all.
4. Keep the most used candidate that builds enough new phrases and fits the grammar (`core_draft`).
   Where the trees' sentences have dependency heads, those choose its head daughter.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from cagc.corpus.dependencies import has_heads, heads_of
from cagc.corpus.sentence import Sentence
from cagc.grammar.core import CoreGrammar
from cagc.grammar.expansion import ExpansionOptions, expand
from cagc.grammar.pcfg import Floats
from cagc.model.grammar_model import GrammarModel
from cagc.workbench.blame.derivations import daughter_bounds
from cagc.workbench.missing_phrases import (
    ROOT,
    Node,
    NodeRule,
    Occurrence,
    PhraseChart,
    PhraseShape,
    example_of,
    node_rules,
    occurrences,
    unbuilt,
)
from cagc.workbench.tune.core_draft import CoreDraft

_MOST_RULES = 20
# A rule must build this share of all phrases, and this many.
_LEAST_SHARE, _FEWEST_PHRASES = 0.002, 3
_PHRASES_STUDIED = 40  # in each round, to list the candidates
_CANDIDATES_TRIED = 5
_MOST_DAUGHTERS = 4
_ITERATIONS = 3
_TINY = 1e-4
_DAUGHTER_COST = 0.05  # the factor on a candidate's first probability, for each daughter


class CoreRuleReport(NamedTuple):
    """Holds a proposed core rule or renaming, how many more phrases it builds, and one of them."""

    text: str
    phrases: int
    example: str


class CoreTuning(NamedTuple):
    """Holds the grammar with the proposed rules, and how many phrases it could not build."""

    draft: CoreDraft
    reports: list[CoreRuleReport]  # in the order in which the edits were found
    phrases: int
    unbuilt_before: int
    unbuilt_after: int


def propose_core_rules(
    core: CoreGrammar,
    options: ExpansionOptions,
    trees: Sequence[Sentence],
    renamed: Mapping[str, str] = {},
) -> CoreTuning:
    """Search for rules that build the trees' commonest missing phrases. No file is written.

    The grammar's labels are first given the new names in `renamed`, which the trees must use.
    """
    grammar, draft = expand(core, options), CoreDraft.of(core, options)

    def survey(core: CoreGrammar) -> tuple[list[NodeRule], list[Occurrence], Counter[PhraseShape]]:
        """Return the grammar's rules, the trees' phrases, and those that it does not build."""
        model = GrammarModel.from_core(core, grammar)
        found = occurrences(model, rules := node_rules(model), trees)
        left = unbuilt(rules, {one.phrase for one in found})
        return rules, found, Counter(one.phrase for one in found if one.phrase in left)

    old, found, missing = survey(core)
    reports, unbuilt_before = [], missing.total()
    for label, name in renamed.items():
        draft, earlier = draft.with_label(label, name), missing.total()
        old, found, missing = survey(draft.core)
        example = example_of(one for one in found if one.phrase.label == name)
        text = f"labels: {name} in place of {label}"
        reports.append(CoreRuleReport(text, earlier - missing.total(), example))
    phrases = Counter(one.phrase for one in found)
    least = max(_FEWEST_PHRASES, _LEAST_SHARE * len(found))
    nodes = _NodeIndex(draft.core, old, phrases)

    def still_missing(
        rules: Iterable[NodeRule], some: Counter[PhraseShape]
    ) -> Counter[PhraseShape]:
        left = unbuilt([*old, *rules], some)
        return Counter({phrase: count for phrase, count in some.items() if phrase in left})

    gains: dict[NodeRule, Counter[PhraseShape]] = {}
    while len(gains) < _MOST_RULES and missing.total() >= least:
        for rule in _likeliest_candidates([*old, *gains], nodes, phrases, missing):
            built = missing - still_missing([*gains, rule], missing)
            if built.total() < least:
                continue
            votes = _head_votes([*old, *gains, rule], [o for o in found if o.phrase in built])
            if larger := draft.with_rule(rule, votes):
                draft, gains[rule], missing = larger, built, missing - built
                break
        else:
            break
    draft = draft.without_useless_rules()
    for rule, written in draft.added.items():
        phrase = gains[rule].most_common(1)[0][0]
        example = example_of(one for one in found if one.phrase == phrase)
        reports.append(CoreRuleReport(written.source.text, gains[rule].total(), example))
    after = still_missing(draft.added, phrases)
    return CoreTuning(draft, reports, len(found), unbuilt_before, after.total())


def _head_votes(rules: Sequence[NodeRule], built: Sequence[Occurrence]) -> Counter[int]:
    """Count, for each daughter of the last rule, the words of its sisters that depend on it.

    `built` has phrases that the rules can build. Only those of sentences with heads count.
    """
    built, votes = [one for one in built if has_heads(one.tree)], Counter[int]()
    if not built:
        return votes
    chart = PhraseChart(rules, Counter(one.phrase for one in built))
    best = chart.structure.engine(chart.grammar.probabilities).viterbi(chart.block)
    derivations = dict(zip(chart.phrases, best, strict=True))
    for one in built:
        heads, derivation = heads_of(one.tree), derivations[one.phrase]
        assert derivation
        for rule, places in daughter_bounds(chart.grammar, derivation):
            if rule != len(rules) - 1:
                continue
            bounds = [one.bounds[place - 1] for place in places]  # the chart's first is the label
            for word in range(bounds[0], bounds[-1]):
                own, its_heads = (bisect_right(bounds, at) - 1 for at in (word, heads[word]))
                if its_heads != own and bounds[0] <= heads[word] < bounds[-1]:
                    votes[its_heads] += 1
    return votes


class _NodeIndex:
    """Knows which of a grammar's categories a new rule may use for a label or a tag."""

    def __init__(
        self, core: CoreGrammar, rules: Sequence[NodeRule], phrases: Iterable[PhraseShape]
    ):
        self._core, self._start = core, rules[0].daughters[0]
        sizes = Counter(rule.mother for rule in rules)
        # Of the categories with one label, the one with most rules stands for them all.
        self._labelled = {node.label: node for node, _ in reversed(sizes.most_common())}
        taken = {*core.inventory.categories, *core.inventory.tags}
        for label, daughters in phrases:
            for new in (label, *(daughter.label for daughter in daughters)):
                if new and new not in self._labelled:
                    self._labelled[new] = Node(CoreDraft.free_name(new, taken), new)
                    taken.add(self._labelled[new].name)
        long = [rule for rule in rules if len(rule.daughters) > 1]
        self._phrasal = [n for n in dict.fromkeys(r.mother for r in long) if not n.label]
        self.in_phrases = {d for rule in long if rule.mother != self._start for d in rule.daughters}

    def mothers(self, label: str) -> list[Node]:
        """Return the categories that a new rule for a phrase with this label may have as mother."""
        if label == ROOT:
            return [] if self._start.label else [self._start]
        top, categories = self._labelled[label], self._core.inventory.categories
        family = categories[top.name].family if top.name in categories else None
        return [top, *(node for node in self._phrasal if categories[node.name].family == family)]

    def daughters(self, daughter: Node, above: dict[Node, list[Node]]) -> list[Node]:
        """Return the symbols that can stand for a phrase's daughter, the lowest first.

        `above` has the mothers of each node's unary rules. The result has only symbols that the
        grammar already joins to others in phrases, or else a tag's first category.
        """
        node = self._labelled[daughter.label] if daughter.label else daughter
        found = _ancestors(node, above, through_labels=False)
        lowest = above[node][0] if node.is_tag and len(found) > 1 else node
        usual = self.in_phrases | {lowest}
        return [one for one in found if one in usual] or [node]


def _ancestors(node: Node, above: dict[Node, list[Node]], through_labels: bool) -> list[Node]:
    """Return a node and all that unary rules make of it, the nearest first."""
    found = [node]
    for lower in found:
        found += (n for n in above[lower] if n not in found and (through_labels or not n.label))
    return found


def _candidates(
    rules: Sequence[NodeRule], nodes: _NodeIndex, missing: Counter[PhraseShape]
) -> Iterator[NodeRule]:
    """Yield rules that may build the commonest missing phrases. None makes a unary cycle."""
    above: dict[Node, list[Node]] = defaultdict(list)
    joining: dict[tuple[Node, ...], list[Node]] = defaultdict(list)
    for mother, daughters in rules:
        if len(daughters) == 1:
            above[daughters[0]].append(mother)
        elif not mother.label and mother in nodes.in_phrases:
            joining[daughters].append(mother)
    for (label, daughters), _ in missing.most_common(_PHRASES_STUDIED):
        choices = [nodes.daughters(daughter, above) for daughter in daughters]
        sides: list[tuple[Node, ...]] = []
        for two in combinations(choices, 2):
            sides += product(*two)
        for left, middle, right in zip(choices, choices[1:], choices[2:], strict=False):
            sides += product(left, (n for two in product(middle, right) for n in joining[two]))
            sides += product((n for two in product(left, middle) for n in joining[two]), right)
        if len(choices) <= _MOST_DAUGHTERS:
            sides.append(tuple(some[0] for some in choices))
        for mother in nodes.mothers(label):
            higher = _ancestors(mother, above, through_labels=True)
            unary = [(node,) for some in choices for node in some if node not in higher]
            yield from (NodeRule(mother, side) for side in sides if len(side) > 1)
            yield from (NodeRule(mother, side) for side in unary)


def _likeliest_candidates(
    rules: Sequence[NodeRule],
    nodes: _NodeIndex,
    phrases: Counter[PhraseShape],
    missing: Counter[PhraseShape],
) -> list[NodeRule]:
    """Return the few candidates that the missing phrases would use most, the most used first."""
    known = set(rules)
    new = [rule for rule in dict.fromkeys(_candidates(rules, nodes, missing)) if rule not in known]
    chart, part = PhraseChart([*rules, *new], missing), slice(len(rules), len(rules) + len(new))
    weights = np.ones(len(chart.grammar))
    weights[: len(rules)] = _probabilities(rules, phrases)
    weights[part] = [_TINY * _DAUGHTER_COST ** len(rule.daughters) for rule in new]
    for _ in range(_ITERATIONS):
        uses = chart.counts(weights)[part]
        weights[part] = _TINY * uses / missing.total()
    return [new[index] for index in np.argsort(-uses, kind="stable")[:_CANDIDATES_TRIED]]


def _probabilities(rules: Sequence[NodeRule], phrases: Counter[PhraseShape]) -> Floats:
    """Estimate the rules' probabilities from the phrases. None is 0, so all stay usable."""
    chart = PhraseChart(rules, phrases)
    weights = chart.grammar.probabilities
    for _ in range(_ITERATIONS):
        smoothed = chart.counts(weights) + chart.grammar.probabilities
        weights = chart.grammar.with_weights(smoothed).probabilities
    return weights[: len(rules)]
