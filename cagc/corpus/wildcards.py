"""Matching wildcards such as `nc*`, which stand for many tags or labels."""

import re
from collections.abc import Container, Iterable, Mapping
from functools import lru_cache


def is_wildcard(name: str) -> bool:
    """Tell whether a name has a `*`."""
    return "*" in name


@lru_cache(maxsize=2**12)
def _expression(pattern: str) -> re.Pattern[str]:
    first, *later = (re.escape(part).replace(r"\?", ".") for part in pattern.split("*"))
    # Each inner part is taken where it first fits, so that no pattern is slow.
    return re.compile(first + "".join(f"(?>.*?{part})" for part in later[:-1]) + f".*{later[-1]}")


def matches(pattern: str, name: str) -> bool:
    """Tell whether a name fits a pattern, in which `*` stands for any text.

    In a pattern that has a `*`, `?` stands for any one character.
    """
    return bool(_expression(pattern).fullmatch(name)) if is_wildcard(pattern) else pattern == name


def look_up(table: Mapping[str, str], name: str) -> str | None:
    """Return a table's entry for a name, or else for the first wildcard that fits the name.

    A lone `*` is a name.
    """
    if name in table:
        return table[name]
    return next((value for key, value in table.items() if key != "*" and matches(key, name)), None)


def choice(names: Iterable[str], literal: Iterable[str] = ()) -> Container[str]:
    """Return a container that holds these names, and any name that a wildcard among them fits.

    Names in `literal` are never wildcards.
    """
    exact = frozenset(names)
    patterns = set(filter(is_wildcard, exact)).difference(literal)
    return _WildcardSet(dict.fromkeys(exact, True), patterns) if patterns else exact


class _WildcardSet:
    """This is a set that also holds whatever fits its patterns, and remembers each answer."""

    def __init__(self, verdicts: dict[object, bool], patterns: set[str]) -> None:
        self._verdicts, self._patterns = verdicts, patterns

    def __contains__(self, name: object) -> bool:
        if (verdict := self._verdicts.get(name)) is None:
            verdict = self._verdicts[name] = any(matches(p, str(name)) for p in self._patterns)
        return verdict
