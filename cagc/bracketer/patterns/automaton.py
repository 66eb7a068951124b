"""Compile all the rules of a pass into one automaton whose states are sets of bits.

Every test in a pattern is a position with a bit of its own (Glushkov's construction). Read from
the right, a state holds the positions from which a pattern can be finished. Read from the left,
it holds the positions that a left context leads to. A rule applies where both hold its first
position, so the cost of an item does not depend on the number of rules, and nothing backtracks.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import or_

from cagc.bracketer.item_row import END, START, Item, RuleOrigin
from cagc.bracketer.patterns.bounded_cache import Memo
from cagc.bracketer.patterns.elements import (
    PLAIN,
    Alternation,
    Element,
    Option,
    Pattern,
    Phrase,
    Role,
    Test,
    features_tested,
)
from cagc.bracketer.patterns.lazy_dfa import scanner

# The bit for the end of a pattern, which is in every state read from the right.
_FINISHED = 1
_CHUNK_BYTES = 32
_MOST_STATES = 20_000

# A phrase opens (with whether it is a head) or closes (None).
Event = tuple[Phrase, bool] | None


@dataclass(eq=False)
class Position:
    """Stands for one test in a pattern, and has one bit of the automaton's state.

    `role` is None outside the focus. `edges` are in order of preference: longest match first.
    """

    test: Test
    role: Role | None
    source: RuleOrigin
    after: "Position | _Fork | None" = None
    bit: int = _FINISHED
    edges: "list[Edge]" = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Edge:
    """Holds a move to a position, with the phrases that open and close on the way."""

    events: tuple[Event, ...]
    to: Position


@dataclass(eq=False)
class _Fork:
    """Stands for a point between positions, which matches no item and leads on in several ways."""

    ways: "list[Position | _Fork]"
    events: tuple[Event, ...] = ()


def _edges(origin: Position | _Fork) -> list[Edge]:
    """Return the moves from `origin` to each next position, in order of preference."""
    if isinstance(origin, Position):
        return [Edge((), origin)]
    edges: list[Edge] = []
    seen: set[Position | _Fork] = set()
    waiting: list[tuple[Position | _Fork, tuple[Event, ...]]] = [(origin, ())]
    while waiting:
        node, events = waiting.pop()
        if node not in seen:
            seen.add(node)
            if isinstance(node, Position):
                edges.append(Edge(events, node))
            else:
                events += node.events
                for way in reversed(node.ways):
                    waiting.append((way, events))
    return edges


class _PositionBuilder:
    """Turns the elements of one pattern into linked positions.

    It builds from right to left: each method is given what comes `after` its part, and returns
    where that part starts.
    """

    def __init__(self, source: RuleOrigin) -> None:
        self.source = source
        self.positions: list[Position] = []

    def sequence(
        self, elements: Sequence[Element], role: Role | None, after: Position | _Fork
    ) -> Position | _Fork:
        """Build elements that follow one another."""
        for element in reversed(elements):
            after = self.element(element, role, after)
        return after

    def element(
        self, element: Element, outer: Role | None, after: Position | _Fork
    ) -> Position | _Fork:
        """Build one element, with a loop or a bypass for its `*`, `+` or `?`."""
        role = outer
        if outer and element.role != PLAIN:  # it adds to the role of the choice that it stands in
            role = Role(*(a or b for a, b in zip(element.role, outer, strict=True)))  # type: ignore[arg-type]
        if element.repeat in ("*", "+"):
            loop = _Fork([])
            first = self.body(element.body, role, loop)
            loop.ways = [first, after]
            return loop if element.repeat == "*" else first
        first = self.body(element.body, role, after)
        return _Fork([first, after]) if element.repeat else first

    def body(
        self, body: Test | Alternation | Phrase, role: Role | None, after: Position | _Fork
    ) -> Position | _Fork:
        """Build one test, choice or phrase."""
        if isinstance(body, Alternation):
            ways = [self.sequence(branch, role, after) for branch in reversed(body.branches)]
            return _Fork(ways[::-1])
        if isinstance(body, Phrase):
            inside = self.sequence(body.parts, PLAIN, _Fork([after], (None,)))
            return _Fork([inside], ((body, bool(role and role.head)),))
        self.positions.append(Position(body, role, self.source, after))
        return self.positions[-1]


def _bits(edges: Iterable[Edge]) -> int:
    return reduce(or_, (edge.to.bit for edge in edges), 0)


def _union_table(targets: Sequence[int], always: int) -> Memo[int, int]:
    """Return a cached mapping from a bit set to the union of `always` and its bits' `targets`.

    Each chunk of the set is cached too, since chunks recur more often than whole sets do.
    """

    def table(offset: int) -> Memo[bytes, int]:
        def union(chunk: bytes) -> int:
            bits, result = int.from_bytes(chunk, "little"), 0
            while bits:
                highest = bits.bit_length() - 1
                result |= targets[offset + highest]
                bits ^= 1 << highest
            return result

        return Memo(union, _MOST_STATES // 10)

    starts = range(0, len(targets) // 8 + 1, _CHUNK_BYTES)
    tables = [(slice(start, start + _CHUNK_BYTES), table(8 * start)) for start in starts]

    def spread(bits: int) -> int:
        data, result = bits.to_bytes(len(tables) * _CHUNK_BYTES, "little"), always
        for chunk, unions in tables:
            result |= unions[data[chunk]]
        return result

    return Memo(spread, _MOST_STATES)


def _position_matcher(positions: Iterable[Position], always: int) -> Callable[[Item], int]:
    """Return a function that gives the bits of the positions whose tests an item passes."""
    by_test: dict[Test, int] = {}
    for position in positions:
        by_test[position.test] = by_test.get(position.test, 0) | position.bit
    negated = reduce(or_, (bits for test, bits in by_test.items() if test.negated), 0)
    by_option: dict[Option, int] = {}
    for test, bits in by_test.items():
        for option in test.options:
            by_option[option] = by_option.get(option, 0) | bits

    # Most options require some feature, and need be tried only on the items that have it.
    by_feature: dict[str, list[tuple[Option, int]]] = {}
    for option, bits in by_option.items():
        for feature in option.required[0] if option.required else ():
            by_feature.setdefault(feature, []).append((option, bits))

    def of_category(category: str) -> tuple[frozenset[str], Memo[frozenset[str], int]]:
        options = [pair for pair in by_option.items() if category in pair[0].categories]
        tested = features_tested([Test(tuple(option for option, _ in options))])
        unrestricted = [(option.forbidden, bits) for option, bits in options if not option.required]

        def fitting(features: frozenset[str]) -> int:
            passed = 0
            for forbidden, bits in unrestricted:
                if forbidden.isdisjoint(features):
                    passed |= bits
            for feature in features:
                for option, bits in by_feature.get(feature, ()):
                    if category in option.categories and option.allows(features):
                        passed |= bits
            return passed ^ negated | always

        return tested, Memo(fitting)

    categories = Memo(of_category)

    def of_item(item: Item) -> int:
        tested, by_features = categories[item.category]
        return by_features[item.features & tested]

    return of_item


class Automaton:
    """Holds the two scanners, `forward` and `backward`, that find where a pass's rules match.

    The summary of a scanner's state is those of its bits that are first in a rule's focus.
    `entries` pairs the edge to each such position with all the first bits of its rule.
    """

    def __init__(self, rules: Sequence[tuple[RuleOrigin, Pattern]]) -> None:
        lefts: list[Position] = []
        others: list[Position] = []
        openings: list[Edge] = []
        entries: list[list[Edge]] = []
        for source, pattern in reversed(rules):  # so that the first rule has the highest bits
            main, left = _PositionBuilder(source), _PositionBuilder(source)
            right = main.sequence(pattern.right, None, Position(Test(), None, source))
            focus = main.sequence(pattern.focus, PLAIN, right)
            entries.append(_edges(focus))
            openings += _edges(left.sequence(pattern.left, None, focus))
            lefts += left.positions
            others += main.positions
        positions = lefts + others
        for number, position in enumerate(positions, 1):
            position.bit = 1 << number
            position.edges = _edges(position.after or position)
        self.entries = [(edge, _bits(rule)) for rule in entries for edge in rule]
        firsts = _bits(edge for edge, _ in self.entries)

        # The backward scanner maps each position to those that lead to it.
        sources = [0] * (len(positions) + 1)
        for position in others:
            for edge in position.edges:
                sources[edge.to.bit.bit_length() - 1] |= position.bit
        before, fits = _union_table(sources, _FINISHED), _position_matcher(others, _FINISHED)
        focus_bits = reduce(or_, (p.bit for p in others if p.role is not None), 0)
        at_end = before[_FINISHED] & fits(END) & ~focus_bits
        self.backward = scanner(
            at_end, fits, lambda live, fit: before[live.value] & fit.value, firsts.__and__
        )

        # The forward scanner follows the left contexts, any of which may start at any item.
        after = _union_table([0] + [_bits(left.edges) for left in lefts], _bits(openings))
        fits = _position_matcher(lefts, 0)
        at_start = after[after[0] & fits(START)]
        self.forward = scanner(
            at_start, fits, lambda led, fit: after[led.value & fit.value], firsts.__and__
        )
