"""Feature structures as hashable graphs, with their unification and their names.

NLTK's own structures are mutable, and copying them makes its unification too slow for expansion.
"""

from collections import Counter
from collections.abc import Callable

# A node is an atomic value, or a structure's features with the numbers of their values' nodes, or
# None for a variable. Values that are shared, as by one variable in two places, are one node.
Arcs = tuple[tuple[str, int], ...]
Node = str | Arcs | None
# The root comes first and the rest in breadth-first order, so that equal graphs are equal tuples.
Graph = tuple[Node, ...]

CATEGORY, SLASH = "*type*", "*slash*"
TRUE, FALSE = "+", "-"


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


def unify_last(rule: Graph, symbol: Graph) -> Graph | None:
    """Unify the values of two roots' last features, and return what is left of the first graph.

    The result is None if they clash.
    """
    shift, root = len(rule), arcs_of(rule[0])
    nodes = list(rule)
    nodes += (tuple((f, v + shift) for f, v in n) if isinstance(n, tuple) else n for n in symbol)
    merged: dict[int, int] = {}

    def find(number: int) -> int:
        while number in merged:
            number = merged[number]
        return number

    pairs = [(root[-1][1], arcs_of(nodes[shift])[-1][1])]
    while pairs:
        one, other = map(find, pairs.pop())
        if one == other:
            continue
        first, second = nodes[one], nodes[other]
        if first is None:
            nodes[one] = second
        elif isinstance(first, tuple) and isinstance(second, tuple):
            features = dict(first)
            pairs += [(features.setdefault(feature, value), value) for feature, value in second]
            nodes[one] = tuple(features.items())
        elif second is not None and first != second:
            return None
        merged[other] = one
    return graph_from(root[:-1], nodes, find)


def _uses(graph: Graph) -> Counter[int]:
    return Counter(value for node in graph for _, value in arcs_of(node))


def without_free_features(graph: Graph) -> Graph:
    """Leave out each feature whose value is a variable found nowhere else, as it says nothing."""
    free = {number for number, uses in _uses(graph).items() if uses == 1 and graph[number] is None}
    nodes = [tuple(a for a in n if a[1] not in free) if isinstance(n, tuple) else n for n in graph]
    return graph_from(arcs_of(nodes[0]), nodes)


def deepest_path(graph: Graph) -> tuple[str, ...]:
    """Return the features on the way to the value that is furthest from the root."""
    paths: dict[int, tuple[str, ...]] = {0: ()}
    for number, node in enumerate(graph):
        for feature, value in arcs_of(node):
            paths.setdefault(value, (*paths[number], feature))
    return paths[len(graph) - 1]


def category(graph: Graph) -> str:
    """Return the category of the feature graph's last top-level value, or '' if it is unknown."""
    symbol = dict(arcs_of(graph[arcs_of(graph[0])[-1][1]]))
    value = graph[symbol[CATEGORY]] if CATEGORY in symbol else None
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
            return mark
        values = {feature: write(value) for feature, value in node}
        head, slash = values.pop(CATEGORY, ""), values.pop(SLASH, FALSE)
        inside = ",".join(v + f if v in (TRUE, FALSE) else f"{f}={v}" for f, v in values.items())
        text = f"{head}[{inside}]" if inside or not head else head
        return (f"{mark}:" if mark else "") + text + ("" if slash == FALSE else f"/{slash}")

    return write(arcs_of(graph[0])[-1][1])
