"""Limits on input, each of which an environment variable can raise."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from cagc.support.errors import CagcError, Problem

_VARIABLES: ContextVar[Mapping[str, str]] = ContextVar("limits")


def settings() -> dict[str, str]:
    """Return the environment variables that set this process's limits."""
    return {name: text for name, text in os.environ.items() if name.startswith("CAGC_MAX_")}


@contextmanager
def using_settings(variables: Mapping[str, str]) -> Iterator[None]:
    """Use another process's limit variables within the block.

    They hold in this thread alone, since a worker may serve several clients.
    """
    token = _VARIABLES.set(variables)
    try:
        yield
    finally:
        _VARIABLES.reset(token)


@dataclass(frozen=True)
class Limit:
    """Holds one limit on the size of input: its environment variable, default and unit."""

    variable: str
    default: int
    unit: str

    @property
    def value(self) -> int:
        """Return the limit now in force: the variable's value if it is set, or else the default."""
        text = _VARIABLES.get(os.environ).get(self.variable)
        if text is None:
            return self.default
        if not (text.isascii() and text.isdigit() and int(text) > 0):
            raise CagcError(f"{self.variable} must be a positive whole number, not '{text}'")
        return int(text)

    def cause(self, what: str) -> str:
        """Return a message that `what` is over the limit, and how to raise the limit."""
        return (
            f"{what} is over the limit of {self.value:,} {self.unit}; "
            f"set the environment variable {self.variable} to raise it"
        )

    def check(self, amount: int, what: str, path: str = "", line: int = 0) -> None:
        """Raise an error about `what` if `amount` is over the limit."""
        if amount > self.value:
            raise CagcError(Problem(self.cause(what), path, line))


SENTENCE_TOKENS = Limit("CAGC_MAX_SENTENCE_TOKENS", 500, "tokens")
TREE_DEPTH = Limit("CAGC_MAX_TREE_DEPTH", 10_000, "levels")
FILE_BYTES = Limit("CAGC_MAX_FILE_BYTES", 2**31, "bytes")
LINE_CHARACTERS = Limit("CAGC_MAX_LINE_CHARACTERS", 2**25, "characters")
YAML_BYTES = Limit("CAGC_MAX_YAML_BYTES", 2**22, "bytes")
YAML_NODES = Limit("CAGC_MAX_YAML_NODES", 500_000, "values")
YAML_DEPTH = Limit("CAGC_MAX_YAML_DEPTH", 50, "levels")
CACHE_BYTES = Limit("CAGC_MAX_CACHE_BYTES", 2**27, "bytes")
GRAMMAR_RULES = Limit("CAGC_MAX_GRAMMAR_RULES", 2_000_000, "rules")
