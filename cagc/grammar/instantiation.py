"""Expand the rules of an NLTK feature grammar into plain rules, bottom-up from the words.

As in NLTK's chart, a variant is a mother with the features that its daughters gave it, and no
others. An edge is a rule with its first few daughters matched. Edges that need the same of the
remaining daughters are one, so the rules can be counted before they are listed.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from cagc.grammar.unification import (
    Graph,
    arcs_of,
    category,
    deepest_path,
    unify_last,
    without_free_features,
)
from cagc.support.errors import CagcError, Problem
from cagc.support.limits import GRAMMAR_RULES

_STEPS_AN_EDGE = 20  # an edge takes about this many times the memory of a rule


class UnboundedFeatureError(Exception):
    """Reports a feature whose values a recursive rule nests ever deeper. It holds its name."""


@dataclass(eq=False)
class RuleEdge:
    """Holds a rule's mother and unmatched daughters, and each way that the others were matched."""

    rule: int
    graph: Graph
    depth: int = 0  # of the deepest matched daughter
    deepened_by: frozenset[int] = frozenset()  # the rules below that nested a value deeper
    links: list[tuple["RuleEdge", Graph]] = field(default_factory=list)
    _ways: int = 0

    def ways(self) -> int:
        """Count the sequences of variants that lead to this edge."""
        self._ways = self._ways or sum(edge.ways() for edge, _ in self.links) or 1
        return self._ways

    def daughters(self) -> Iterator[tuple[Graph, ...]]:
        """Yield each sequence of variants that leads to this edge."""
        if not self.links:
            yield ()
        for edge, last in self.links:
            yield from ((*earlier, last) for earlier in edge.daughters())


def instantiate(
    rules: Sequence[Graph], lines: Sequence[int], path: str
) -> list[tuple[Graph, RuleEdge]]:
    """Find each way to give a feature grammar's rules feature values, bottom-up.

    The result has each fully matched rule (an edge) with its mother's variant, in rule order.

    The features of a rule's root are its mother and then its nonterminal daughters, last first.
    """
    written_depth = max(len(deepest_path(rule)) for rule in rules)
    agenda = deque(RuleEdge(number, rule) for number, rule in enumerate(rules))
    edges: dict[tuple[int, Graph], RuleEdge] = {}
    waiting: dict[str, list[RuleEdge]] = defaultdict(list)
    # The variants of each category, each with the edge that first made it.
    variants: dict[str, dict[Graph, RuleEdge]] = defaultdict(dict)
    complete = []
    steps, most_steps = 0, max(GRAMMAR_RULES.value, GRAMMAR_RULES.default)
    while agenda:
        edge = agenda.popleft()
        name = category(edge.graph)
        if len(arcs_of(edge.graph[0])) > 1:
            waiting[name].append(edge)
            pairs = [
                (edge, *made) for c in _fitting(name, variants) for made in variants[c].items()
            ]
        else:
            variant = without_free_features(edge.graph)
            complete.append((variant, edge))
            if variants[name].setdefault(variant, edge) is not edge:
                continue
            _note_depth(edge, variant, written_depth)
            pairs = [(e, variant, edge) for c in _fitting(name, waiting) for e in waiting[c]]
        for before, variant, below in pairs:
            steps += 1
            if graph := unify_last(before.graph, variant):
                if not (after := edges.get((before.rule, graph))):
                    depth = max(before.depth, below.depth)
                    after = RuleEdge(
                        before.rule, graph, depth, before.deepened_by | below.deepened_by
                    )
                    edges[before.rule, graph] = after
                    agenda.append(after)
                    steps += _STEPS_AN_EDGE
                after.links.append((before, variant))
            if steps > most_steps:
                cause = GRAMMAR_RULES.cause("the expansion, with its partly matched rules,")
                raise CagcError(Problem(cause, path, lines[before.rule]))
    return sorted(complete, key=lambda made: made[1].rule)


def _fitting(name: str, known: Iterable[str]) -> list[str]:
    """Return the categories that can unify with this one. An unknown category, '', fits any."""
    return [name, ""] if name else list(known)


def _note_depth(edge: RuleEdge, variant: Graph, written_depth: int) -> None:
    """Record a new variant's depth, and raise an error if one rule has deepened it twice."""
    features = deepest_path(variant)[1:]
    depth = len(features) + 1
    if depth > max(edge.depth, written_depth):
        if edge.rule in edge.deepened_by:
            raise UnboundedFeatureError(features[0])
        edge.deepened_by |= {edge.rule}
    edge.depth = depth
