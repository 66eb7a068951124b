"""Limits on input, each of which an environment variable can raise."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from cagc.support.errors import CagcError, Problem

_VARIABLES: ContextVar[Mapping[str, str]] = ContextVar("limits")


def settings() -> dict[str, str]:
    """The variables that set this process's limits."""
    return {name: text for name, text in os.environ.items() if name.startswith("CAGC_MAX_")}


@contextmanager
def applying(variables: Mapping[str, str]) -> Iterator[None]:
    """Another process's `settings`, in this thread alone: a worker may serve several clients."""
    token = _VARIABLES.set(variables)
    try:
        yield
    finally:
        _VARIABLES.reset(token)


@dataclass(frozen=True)
class Limit:
    variable: str
    default: int
    unit: str

    @property
    def value(self) -> int:
        text = _VARIABLES.get(os.environ).get(self.variable)
        if text is None:
            return self.default
        if not (text.isascii() and text.isdigit() and int(text) > 0):
            raise CagcError(f"{self.variable} must be a positive whole number, not '{text}'")
        return int(text)

    def cause(self, what: str) -> str:
        return (
            f"{what} is over the limit of {self.value:,} {self.unit}; "
            f"set the environment variable {self.variable} to raise it"
        )

    def check(self, amount: int, what: str, path: str = "", line: int = 0) -> None:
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
