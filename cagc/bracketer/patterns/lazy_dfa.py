"""A deterministic finite automaton (DFA) whose states and transitions are made on first use.

Following a known transition is then one dict look-up in C.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from cagc.bracketer.patterns.bounded_cache import Memo

_MOST_TRANSITIONS = 300_000


class DfaState(dict[Any, "DfaState"]):
    """Maps each input to the next state. `summary` caches what callers need to know of `value`."""

    __slots__ = ("machine", "summary", "value")
    __hash__ = object.__hash__  # type: ignore[assignment]

    def __init__(self, machine: "LazyDfa", value: Any, summary: Any) -> None:
        self.machine = machine
        self.value = value
        self.summary = summary

    def __missing__(self, read: Any) -> "DfaState":
        state = self[read] = self.machine.add_transition(self, read)
        return state


# Return the next state. This costs half as much as `state[read]`, which on a subclass of dict
# goes through a slower path.
follow: Callable[[DfaState, Any], DfaState] = dict.__getitem__


@dataclass(frozen=True, eq=False, slots=True)
class InputClass:
    """Stands for all the inputs that an automaton cannot tell apart, to save transitions."""

    value: Any


class Scanner(NamedTuple):
    """Runs an automaton over a sequence. `symbol` gives the class of each input."""

    start: DfaState
    symbol: Callable[[Any], InputClass]

    def run(self, reading: Iterable[Any]) -> list[DfaState]:
        """Return the start state, and then the state after each input."""
        return list(accumulate(map(self.symbol, reading), follow, initial=self.start))


class LazyDfa:
    """Makes and caches the states of an automaton.

    `step` gives the next state's value from a state and an input, and `summarise` gives a state's
    summary from its value.
    """

    def __init__(
        self, step: Callable[[Any, Any], Hashable], summarise: Callable[[Any], Any]
    ) -> None:
        self._step = step
        self._summarise = summarise
        self._states: dict[Hashable, DfaState] = {}
        self._starts: list[DfaState] = []
        self._transitions = 0

    def start(self, value: Hashable) -> DfaState:
        """Return a new start state with this value."""
        self._starts.append(DfaState(self, value, self._summarise(value)))
        return self._starts[-1]

    def add_transition(self, state: DfaState, read: Any) -> DfaState:
        """Compute the state that follows `state` on the input `read`, reusing an equal one."""
        self._transitions += 1
        if self._transitions > _MOST_TRANSITIONS:
            # Forget all transitions, so that memory does not grow with the input.
            states, self._states, self._transitions = self._states, {}, 0
            for old in (*self._starts, *list(states.values())):
                old.clear()
        value = self._step(state, read)
        known = self._states.get(value)
        if known is None:
            known = self._states[value] = DfaState(self, value, self._summarise(value))
        return known


def scanner(
    start: Hashable,
    describe: Callable[[Any], Hashable],
    step: Callable[[Any, Any], Hashable],
    summarise: Callable[[Any], Any],
) -> Scanner:
    """Make an automaton that builds its states as it reads, from a first state of value `start`.

    `describe` reduces an input to what matters of it. `step` takes a state's value and such a
    description, and gives the next state's value.
    """
    machine = LazyDfa(lambda state, symbol: step(state.value, symbol.value), summarise)
    symbols = Memo(InputClass)
    return Scanner(machine.start(start), Memo(lambda read: symbols[describe(read)]).__getitem__)
