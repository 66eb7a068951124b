"""evalb's parameters, and the reader of its `.prm` files."""

import re
from collections.abc import Set
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from cagc.support.errors import CagcError, Problem, did_you_mean, warn
from cagc.support.files import display_name, read_lines


@dataclass(frozen=True)
class EvalbParameters:
    """The settings of a parameter file, each under its key in lower case.

    The defaults are evalb's own, which hold where a file is silent.
    """

    debug: int = 0
    max_error: int = 10
    cutoff_len: int = 40
    labeled: int = 1
    delete_label: frozenset[str] = frozenset()
    delete_label_for_length: frozenset[str] = frozenset()
    quote_label: frozenset[str] = frozenset()
    eq_label: frozenset[tuple[str, str]] = frozenset()
    eq_word: frozenset[tuple[str, str]] = frozenset()

    @cached_property
    def deleted_labels(self) -> frozenset[str]:
        """The labels whose brackets are deleted, by DELETE_LABEL or by being paired with one."""
        pairs = (pair for pair in self.eq_label if not self.delete_label.isdisjoint(pair))
        return self.delete_label.union(*pairs)

    def same_label(self, one: str, other: str) -> bool:
        """Tell whether two labels are equal, or paired by EQ_LABEL."""
        return one == other or (one, other) in self.eq_label or (other, one) in self.eq_label

    def same_word(self, one: str, other: str) -> bool:
        """Tell whether two words are equal, or paired by EQ_WORD."""
        return one == other or (one, other) in self.eq_word or (other, one) in self.eq_word


COLLINS = EvalbParameters(
    delete_label=frozenset({"TOP", "-NONE-", ",", ":", "``", "''", "."}),
    delete_label_for_length=frozenset({"-NONE-"}),
    eq_label=frozenset({("ADVP", "PRT")}),
)

NUMBER_KEYS = ("DEBUG", "MAX_ERROR", "CUTOFF_LEN", "LABELED")
LABEL_KEYS = ("DELETE_LABEL", "DELETE_LABEL_FOR_LENGTH", "QUOTE_LABEL")
PAIR_KEYS = ("EQ_LABEL", "EQ_WORD")
KEYS = NUMBER_KEYS + LABEL_KEYS + PAIR_KEYS


def collins_parameters(marks: Set[str]) -> EvalbParameters:
    """Return the parameters of COLLINS.prm, also deleting another tagset's punctuation tags."""
    return replace(COLLINS, delete_label=COLLINS.delete_label.union(marks))


def read_parameters(path: str | Path) -> EvalbParameters:
    """Read an evalb parameter file.

    Lines that evalb would pass over give a warning, and values that it would misread an error.
    """
    settings: dict[str, Any] = {}
    problems, ignored = [], []
    name = display_name(path)
    for number, line in enumerate(read_lines(path), 1):
        key, *values = re.findall(r"\S+", line, re.ASCII) or ["#"]
        field = key.lower()
        if key in NUMBER_KEYS:
            if values and re.fullmatch(r"\+?[0-9]{1,18}", values[0]):
                settings[field] = int(values[0])
            else:
                cause = f"{key} needs a whole number, 0 or more"
                problems.append(Problem(cause, name, number, excerpt=line))
        elif key in LABEL_KEYS and len(values) <= 1:
            settings[field] = settings.get(field, frozenset()) | {"".join(values)}
        elif key in PAIR_KEYS and len(values) == 2:
            settings[field] = settings.get(field, frozenset()) | {tuple(values)}
        elif key in KEYS:
            wanted = "one label" if key in LABEL_KEYS else "two values"
            ignored.append(Problem(f"line ignored: {key} takes {wanted}", name, number))
        elif not key.startswith("#"):
            cause = f"line ignored: unknown key '{key[:40]}'{did_you_mean(key[:40], KEYS)}"
            ignored.append(Problem(cause, name, number))
    if ignored and not settings and not problems:
        cause = f"not an evalb parameter file: no line sets any of {', '.join(KEYS)}"
        problems.append(Problem(cause, name, ignored[0].line))
    if problems:
        raise CagcError(*problems)
    if not settings:
        warn(Problem("sets no parameter, so no trace or punctuation mark is deleted", name))
    for problem in ignored:
        warn(problem)
    return EvalbParameters(**settings)
