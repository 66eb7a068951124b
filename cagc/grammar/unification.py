"""Feature structures as hashable graphs, with their unification and their names.

NLTK's own structures are mutable, and copying them makes its unification too slow for expansion.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

# A node is an atomic value, or a structure's features with the numbers of their values' nodes, or
# None for a variable. Values that are shared, as by one variable in two places, are one node.
Arcs = tuple[tuple[str, int], ...]
Node = str | Arcs | None
# The root comes first and the rest in breadth-first order, so that equal graphs are equal tuples.
Graph = tuple[Node, ...]

CATEGORY, SLASH = "*type*", "*slash*"
TRUE, FALSE = "+", "-"


class ValueClash(NamedTuple):
    """Holds the atomic value that a rule needs at a path of features, and the one that it met."""

    path: tuple[str, ...]
    needed: str
    given: str


def graph_from(root: Arcs, nodes: list[Node], find: Callable[[int], int] = int) -> Graph:
    """Return the graph of a root and the nodes that it leads to. `find` follows merged nodes."""
    graph: list[Node] = [root]
    numbers: dict[int | str, int] = {}
    for at, node in enumerate(graph):  # the list grows as new nodes are met
        if isinstance(node, tuple):
            arcs = []
            for feature, old in sorted(node):
                value = nodes[old := find(old)]
                number = numbers.setdefault(value if isinstance(value, str) else old, len(graph))
                if number == len(graph):
                    graph.append(value)
                arcs.append((feature, number))
            graph[at] = tuple(arcs)
    return tuple(graph)


def arcs_of(node: Node) -> Arcs:
    """Return a node's features with their values' numbers. An atom or a variable has none."""
    return node if isinstance(node, tuple) else ()


def unify_last(rule: Graph, symbol: Graph, clashes: list[ValueClash] | None = None) -> Graph | None:
    """Unify the values of two roots' last features, and return what is left of the first graph.

    The result is None if they clash. Given a list of `clashes`, atomic values that differ are added
    to it instead, and the rule's value stands. Categories must still agree.
    """
    shift, root = len(rule), arcs_of(rule[0])
    nodes = list(rule)
    nodes += (tuple((f, v + shift) for f, v in n) if isinstance(n, tuple) else n for n in symbol)
    merged: dict[int, int] = {}

    def find(number: int) -> int:
        while number in merged:
            number = merged[number]
        return number

    pairs: list[tuple[int, int, tuple[str, ...]]]  # two nodes to unify, and the path to them
    pairs = [(root[-1][1], arcs_of(nodes[shift])[-1][1], ())]
    while pairs:
        one, other, path = pairs.pop()
        one, other = find(one), find(other)
        if one == other:
            continue
        first, second = nodes[one], nodes[other]
        if first is None:
            nodes[one] = second
        elif isinstance(first, tuple) and isinstance(second, tuple):
            features = dict(first)
            pairs += [(features.setdefault(f, value), value, (*path, f)) for f, value in second]
            nodes[one] = tuple(features.items())
        elif second is not None and first != second:
            if clashes is None or path[-1] == CATEGORY:
                return None
            if not (isinstance(first, str) and isinstance(second, str)):
                return None
            clashes.append(ValueClash(path, first, second))
            continue
        merged[other] = one
    return graph_from(root[:-1], nodes, find)


def value_at(graph: Graph, place: int, path: Sequence[str]) -> Node:
    """Return the value at a path of features in the root's value number `place`, or None."""
    node = graph[arcs_of(graph[0])[place][1]]
    for feature in path:
        arcs = dict(arcs_of(node))
        node = graph[arcs[feature]] if feature in arcs else None
    return node


def _uses(graph: Graph) -> Counter[int]:
    return Counter(value for node in graph for _, value in arcs_of(node))


def without_free_features(graph: Graph) -> Graph:
    """Leave out each feature whose value is a variable found nowhere else, as it says nothing.

    The slash stays, since `VP/?x` fits more than `VP` does.
    """
    free = {number for number, uses in _uses(graph).items() if uses == 1 and graph[number] is None}
    return without(graph, lambda feature, value: value in free and feature != SLASH)


def without(graph: Graph, is_unwanted: Callable[[str, int], bool]) -> Graph:
    """Leave out each feature below the root that `is_unwanted`, given its name and value's node."""
    nodes = [
        tuple(arc for arc in node if not is_unwanted(*arc)) if isinstance(node, tuple) else node
        for node in graph
    ]
    return graph_from(arcs_of(graph[0]), nodes)


def deepest_path(graph: Graph) -> tuple[str, ...]:
    """Return the features on the way to the value that is furthest from the root."""
    paths: dict[int, tuple[str, ...]] = {0: ()}
    for number, node in enumerate(graph):
        for feature, value in arcs_of(node):
            paths.setdefault(value, (*paths[number], feature))
    return paths[len(graph) - 1]


def category(graph: Graph) -> str:
    """Return the category of the feature graph's last top-level value, or '' if it is unknown."""
    value = value_at(graph, -1, [CATEGORY])
    return value if isinstance(value, str) else ""


def name_of(graph: Graph) -> str:
    """Write a feature graph's last top-level value as a symbol: `VP[+AUX,AGR=[NUM=sg]]/NP`.

    Shared values are numbered `?1`, `?2` and so on.
    """
    uses = _uses(graph)
    shared: dict[int, str] = {}

    def write(number: int) -> str:
        node = graph[number]
        if isinstance(node, str):
            return node
        if number in shared:
            return shared[number]
        mark = shared.setdefault(number, f"?{len(shared) + 1}") if uses[number] > 1 else ""
        if node is None:
            return mark or "?"
        values = {feature: write(value) for feature, value in node}
        head, slash = values.pop(CATEGORY, ""), values.pop(SLASH, FALSE)
        inside = ",".join(v + f if v in (TRUE, FALSE) else f"{f}={v}" for f, v in values.items())
        text = f"{head}[{inside}]" if inside or not head else head
        return (f"{mark}:" if mark else "") + text + ("" if slash == FALSE else f"/{slash}")

    return write(arcs_of(graph[0])[-1][1])
