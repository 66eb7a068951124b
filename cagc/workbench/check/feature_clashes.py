"""Explain why an NLTK feature grammar rejects a sentence, by the features that clash.

The sentence is parsed bottom-up with the written rules, and a daughter may match though a few of
its values clash. Edges with fewer clashes are taken first.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cagc.corpus.sentence import Bracket
from cagc.grammar import unification
from cagc.grammar.feature_grammar import FeatureGrammar
from cagc.grammar.pcfg import Source, Terminal
from cagc.grammar.unification import Graph, ValueClash
from cagc.workbench.check.why_rejected import (
    MOST_CLASHES,
    Clash,
    ClashKind,
    Diagnosis,
    fragment_runs,
)
from cagc.workbench.quoting import abridged

_MOST_STEPS = 200_000  # attempts to match a daughter; a few seconds' work


class _Edge(NamedTuple):
    """Holds a rule with its first few daughters matched, and the clashes that this took."""

    source: Source
    graph: Graph  # of the mother and the nonterminals in `needed`
    needed: tuple[str, ...]  # the daughters that are still to be matched
    start: int
    end: int
    clashes: tuple[Clash, ...] = ()
    # Each nonterminal daughter so far, after the graph that it was matched with.
    matched: tuple[tuple[Graph, "_Edge"], ...] = ()


def diagnose_features(
    grammar: FeatureGrammar, tokens: Sequence[str], fragments: tuple[Bracket, ...]
) -> Diagnosis:
    """Find the clashes that stop a sentence, or else a run of its fragments, from parsing."""
    whole = (0, len(tokens))
    root = _Edge(
        grammar.start._replace(text=f"% start {grammar.start.text}"),
        grammar.start_graph,
        (grammar.start.text,),
        start=0,
        end=0,
    )
    best: dict[tuple[int, int], tuple[Clash, ...]] = {}
    for edge, steps in _edges(grammar, root, tokens):
        if steps > _MOST_STEPS:
            return Diagnosis(fragments)
        span = edge.start, edge.end
        if not edge.needed and (span == whole) == (edge.source is root.source):
            best.setdefault(span, edge.clashes)
        if whole in best:
            return Diagnosis(fragments, (best[whole],) if best[whole] else (), whole)
    for span in fragment_runs(fragments):
        if len(best.get(span, ())) == 1:
            return Diagnosis(fragments, (best[span],), span, rule_is_missing=True)
    return Diagnosis(fragments, rule_is_missing=True)


def _edges(
    grammar: FeatureGrammar, root: _Edge, tokens: Sequence[str]
) -> Iterator[tuple[_Edge, int]]:
    """Yield each different edge of the chart, with the number of steps taken so far.

    Those with the fewest and likeliest clashes come first.
    """
    steps, words = 0, set(tokens)
    agenda = [(0, 0, steps, root)]

    def add(edge: _Edge | None) -> None:
        nonlocal steps
        steps += 1
        if edge and len(edge.clashes) <= MOST_CLASHES:
            penalty = sum(clash.kind for clash in edge.clashes)
            heapq.heappush(agenda, (len(edge.clashes), penalty, steps, edge))

    for production, graph in zip(grammar.productions, grammar.graphs, strict=True):
        if all(child in words for child in production.children if isinstance(child, Terminal)):
            for place in range(len(tokens) + 1):
                add(_Edge(production.source, graph, production.children, place, place))
    seen = set()
    waiting: dict[int, list[_Edge]] = defaultdict(list)  # by where they end
    phrases: dict[int, list[_Edge]] = defaultdict(list)  # by where they start
    while agenda:
        edge = heapq.heappop(agenda)[-1]
        is_phrase = not edge.needed and edge.source is not root.source
        key = None if is_phrase else edge.source, edge.graph, len(edge.needed), edge.start, edge.end
        if key in seen:
            continue
        seen.add(key)
        yield edge, steps
        if is_phrase:
            phrases[edge.start].append(edge)
            for before in waiting[edge.start]:
                add(_extended(before, edge, tokens))
        elif edge.needed and not isinstance(edge.needed[0], Terminal):
            waiting[edge.end].append(edge)
            for phrase in phrases[edge.end]:
                add(_extended(edge, phrase, tokens))
        elif edge.needed and edge.end < len(tokens) and edge.needed[0] == tokens[edge.end]:
            add(edge._replace(needed=edge.needed[1:], end=edge.end + 1))


def _extended(edge: _Edge, phrase: _Edge, tokens: Sequence[str]) -> _Edge | None:
    """Match a phrase as the edge's next daughter, or return None if it is of another category."""
    names = {unification.category(edge.graph), unification.category(phrase.graph)}
    if len(names - {""}) > 1:  # quicker than letting unification fail
        return None
    found: list[ValueClash] = []
    if not (graph := unification.unify_last(edge.graph, phrase.graph, found)):
        return None
    own = []
    for clash in reversed(found):
        own.append(_explained(clash, edge, phrase, tokens))
        if own[-1].kind is ClashKind.AGREEMENT:  # either value may be right, so pass on neither
            graph = _without_feature(graph, clash.path[-1])
    return edge._replace(
        graph=graph,
        needed=edge.needed[1:],
        end=phrase.end,
        clashes=(*edge.clashes, *phrase.clashes, *own),
        matched=(*edge.matched, (edge.graph, phrase)),
    )


def _without_feature(graph: Graph, name: str) -> Graph:
    return unification.without(graph, lambda feature, _: feature == name)


def _explained(clash: ValueClash, edge: _Edge, phrase: _Edge, tokens: Sequence[str]) -> Clash:
    """Put a clash in words, naming the earlier daughter that fixed the value, if one did."""
    feature = ".".join(clash.path)
    has = f"{_quoted(phrase, tokens)} has {feature}={clash.given}"
    needed = f"{feature}={clash.needed}"
    place = len(unification.arcs_of(edge.graph[0])) - 1
    for graph, earlier in reversed(edge.matched):
        if unification.value_at(graph, place, clash.path) != clash.needed:
            if unification.value_at(earlier.graph, 0, clash.path) == clash.needed:
                cause = f"{_quoted(earlier, tokens)} has {needed}, but {has}"
            else:
                cause = f"{has}, but after {_quoted(earlier, tokens)} the rule needs {needed}"
            return Clash(edge.source, cause, ClashKind.AGREEMENT)
    return Clash(edge.source, f"{has}, but the rule needs {needed}", ClashKind.COMPLEMENT)


def _quoted(phrase: _Edge, tokens: Sequence[str]) -> str:
    words = abridged(tokens[phrase.start : phrase.end])
    name = unification.category(phrase.graph)
    return f'{name} "{words}"' if words else f"the empty {name}"
