"""The `labels:` section of a core grammar: which nodes a treebank tree shows, and as what."""

import re
from dataclasses import dataclass

from cagc.errors import CagcError, Problem
from cagc.grammar.inventory import Inventory
from cagc.grammar.notation import NotationError
from cagc.grammar.symbols import Pattern
from cagc.yamlfile import Document

HIDDEN = ""
_HIDDEN_IN_YAML = "hidden"
_LABEL = re.compile(r"[^\s()]+")


@dataclass(frozen=True)
class Labels:
    """Patterns and their labels. The first match wins; a symbol that none matches is hidden."""

    entries: tuple[tuple[Pattern, str], ...] = ()

    def __bool__(self) -> bool:
        return bool(self.entries)

    def label(self, symbol: str) -> str:
        return next((label for pattern, label in self.entries if pattern.matches(symbol)), HIDDEN)


def read_labels(document: Document, inventory: Inventory) -> Labels:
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
