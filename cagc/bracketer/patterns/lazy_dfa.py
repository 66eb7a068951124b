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
        """Compute the state that follows on this input, reusing an equal one."""
        machine = self.machine
        machine.transitions += 1
        if machine.transitions > _MOST_TRANSITIONS:
            machine.forget()
        state = self[read] = machine.states[machine.step(self, read)]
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
        self.step, self.transitions = step, 0
        self.states = Memo[Hashable, DfaState](
            lambda value: DfaState(self, value, summarise(value)), _MOST_TRANSITIONS
        )
        self._starts: list[DfaState] = []

    def start(self, value: Hashable) -> DfaState:
        """Return a new start state with this value."""
        self._starts.append(self.states.compute(value))
        return self._starts[-1]

    def forget(self) -> None:
        """Forget all transitions, so that memory does not grow with the input."""
        for old in (*self._starts, *list(self.states.values())):
            old.clear()
        self.states.clear()
        self.transitions = 0


def scanner(
    start: Hashable,
    describe: Callable[[Any], Hashable],
    step: Callable[[DfaState, InputClass], Hashable],
    summarise: Callable[[Any], Any],
) -> Scanner:
    """Make an automaton that builds its states as it reads, from a first state of value `start`.

    `describe` reduces an input to what matters of it, which is the value of its class. `step` gives
    the next state's value.
    """
    machine, symbols = LazyDfa(step, summarise), Memo(InputClass)
    return Scanner(machine.start(start), Memo(lambda read: symbols[describe(read)]).__getitem__)
