"""The `labels:` section of a core grammar: which nodes a treebank tree shows, and as what."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cagc.grammar.declarations import Inventory
from cagc.grammar.pcfg import PCFG, Ints
from cagc.grammar.symbols import SymbolPattern
from cagc.grammar.useful_rules import reached_from
from cagc.support.errors import CagcError, NotationError, Problem
from cagc.support.yaml import Document

HIDDEN = ""
_HIDDEN_IN_YAML = "hidden"
_LABEL = re.compile(r"[^\s()]+")


@dataclass(frozen=True)
class Labels:
    """Gives symbols their labels in trees, from a list of patterns and labels."""

    entries: tuple[tuple[SymbolPattern, str], ...] = ()

    def __bool__(self) -> bool:
        return bool(self.entries)

    def label(self, symbol: str) -> str:
        """Return the label of the first pattern that matches the symbol, or else HIDDEN."""
        return next((label for pattern, label in self.entries if pattern.matches(symbol)), HIDDEN)


def read_labels(document: Document, inventory: Inventory) -> Labels:
    """Read the `labels` section of a core grammar, or raise all its faults together."""
    section = document.data.get("labels") or {}
    if not isinstance(section, dict):
        cause = "labels must be lines of the form 'category[features]: LABEL'"
        raise CagcError(document.problem(("labels",), cause))
    entries = []
    problems: list[Problem] = []
    for text, label in section.items():
        where = ("labels", text)
        if not (isinstance(label, str) and _LABEL.fullmatch(label)):
            cause = f"the label of {text} must be one word with no parentheses, or 'hidden'"
            problems.append(document.problem(where, cause))
            continue
        try:
            entries.append((inventory.pattern(text), HIDDEN if label == _HIDDEN_IN_YAML else label))
        except NotationError as error:
            problems += (document.problem(where, cause, at, key=True) for at, cause in error.faults)
    if problems:
        raise CagcError(*problems)
    return Labels(tuple(entries))


@dataclass(frozen=True, eq=False)
class NonterminalLabels:
    """Numbers the labels that trees show, and gives each nonterminal of a PCFG its label."""

    grammar: PCFG
    shown: Mapping[str, str]  # the label of each nonterminal that trees show

    @cached_property
    def names(self) -> list[str]:
        """Return each nonterminal's label, or HIDDEN."""
        return [self.shown.get(symbol, HIDDEN) for symbol in self.grammar.nonterminals]

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Return the distinct labels.

        One that can stand over another by unary rules comes first.
        """
        below = _unary_descendants(self.grammar)
        names_below: dict[str, set[str]] = {name: set() for name in self.names if name != HIDDEN}
        for symbol, descendants in below.items():
            if self.names[symbol] != HIDDEN:
                names_below[self.names[symbol]].update(self.names[d] for d in descendants)
        for middle, lower in names_below.items():  # other symbols of a name may reach further
            for names in names_below.values():
                if middle in names:
                    names |= lower
        return tuple(sorted(names_below, key=lambda name: -len(names_below[name] - {HIDDEN})))

    @cached_property
    def class_ids(self) -> dict[str, int]:
        """Map each label to its index in `labels`."""
        return {label: index for index, label in enumerate(self.labels)}

    @cached_property
    def classes(self) -> Ints:
        """Return each nonterminal's index in `labels`, or -1 if it is hidden."""
        return np.array([self.class_ids.get(name, -1) for name in self.names], np.int32)


def _unary_descendants(grammar: PCFG) -> dict[int, set[int]]:
    """Map each parent of a unary rule to the nonterminals that chains of such rules lead to."""
    only = grammar.only_children
    unary = (only >= 0) & ~grammar.is_lexical
    daughters = defaultdict(set)
    for parent, child in zip(grammar.parents[unary].tolist(), only[unary].tolist(), strict=True):
        daughters[parent].add(child)
    return {symbol: reached_from(below, daughters) for symbol, below in daughters.items()}
