"""A finite-state machine that is built as it runs, so that a known step is one look-up in C."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from cagc.bracketer.memo import Memo

_MOST_STEPS = 300_000


class State(dict[Any, "State"]):
    """Maps what is read to the next state. `summary` is what users want to know of `value`."""

    __slots__ = ("machine", "summary", "value")
    __hash__ = object.__hash__  # type: ignore[assignment]

    def __init__(self, machine: "Machine", value: Any, summary: Any) -> None:
        self.machine = machine
        self.value = value
        self.summary = summary

    def __missing__(self, read: Any) -> "State":
        state = self[read] = self.machine.learn(self, read)
        return state


# Half the cost of `state[read]`, which on a subclass of dict goes through a slower path.
follow: Callable[[State, Any], State] = dict.__getitem__


@dataclass(frozen=True, eq=False, slots=True)
class Symbol:
    """Stands for all that a machine cannot tell apart, so that it has fewer steps to learn."""

    value: Any


class Scanner(NamedTuple):
    start: State
    symbol: Callable[[Any], Symbol]

    def trail(self, reading: Iterable[Any]) -> list[State]:
        """The start, and the state after each thing read."""
        return list(accumulate(map(self.symbol, reading), follow, initial=self.start))


class Machine:
    def __init__(
        self, step: Callable[[Any, Any], Hashable], summarise: Callable[[Any], Any]
    ) -> None:
        self._step = step
        self._summarise = summarise
        self._states: dict[Hashable, State] = {}
        self._starts: list[State] = []
        self._steps = 0

    def start(self, value: Hashable) -> State:
        self._starts.append(State(self, value, self._summarise(value)))
        return self._starts[-1]

    def learn(self, state: State, read: Any) -> State:
        self._steps += 1
        if self._steps > _MOST_STEPS:  # forget, so that memory does not grow with the input
            states, self._states, self._steps = self._states, {}, 0
            for old in (*self._starts, *list(states.values())):
                old.clear()
        value = self._step(state, read)
        known = self._states.get(value)
        if known is None:
            known = self._states[value] = State(self, value, self._summarise(value))
        return known


def scanner(
    start: Hashable,
    describe: Callable[[Any], Hashable],
    step: Callable[[Any, Any], Hashable],
    summarise: Callable[[Any], Any],
) -> Scanner:
    """`step` takes a state's value and the description of what is read, and gives the next."""
    machine = Machine(lambda state, symbol: step(state.value, symbol.value), summarise)
    symbols = Memo(Symbol)
    return Scanner(machine.start(start), Memo(lambda read: symbols[describe(read)]).__getitem__)
