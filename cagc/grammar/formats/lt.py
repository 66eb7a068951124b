"""Read and write .lt files, the grammars of Mark Johnson's inside-outside program `io`.

A line is `[weight [pseudocount]] Parent --> Child ...`. The first rule's parent is the start
symbol, and a symbol that is never a parent is a terminal.
"""

import math
import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cagc.grammar.formats.escapes import escape_nonterminal, escape_terminal
from cagc.grammar.formats.rule_collector import (
    RuleCollector,
    WrittenRule,
    parse_number,
    weight_fault,
)
from cagc.grammar.pcfg import PCFG, Terminal
from cagc.support.files import read_lines

_ARROW = "-->"
_SHAPE = f"[weight [pseudocount]] Parent {_ARROW} Child ..."
_FIELD = re.compile(r"\S+", re.ASCII)
_UNWRITABLE = re.compile(r"[\x00-\x20\x7f]")


def read_lt(path: str | Path, encoding: str | None = None) -> PCFG:
    """Read an .lt file as a PCFG, or raise all its faults together."""
    collector = RuleCollector(path)
    for line, text in enumerate(read_lines(path, encoding), 1):
        fields = _FIELD.findall(text)
        if not fields or (fields[0].startswith("#") and fields[1:2] != [_ARROW]):
            continue
        position, cause = _find_fault(fields)
        if cause:
            column = list(_FIELD.finditer(text))[position].start() + 1
            if "\N{NO-BREAK SPACE}" in text:
                cause += "; this line has a no-break space, which does not separate symbols"
            collector.fault(cause, line, column, text)
            continue
        arrow = fields.index(_ARROW)
        weight = float(fields[0]) if arrow > 1 else None
        pseudocount = float(fields[1]) if arrow > 2 else math.nan
        children = tuple(fields[arrow + 1 :])
        collector.add(WrittenRule(fields[arrow - 1], children, weight, line, pseudocount))
    parents = {rule.parent for rule in collector.rules}
    names = {child for rule in collector.rules for child in rule.children}
    symbols = {name: name if name in parents else Terminal(name) for name in names}
    collector.rules = [
        rule._replace(children=tuple(map(symbols.__getitem__, rule.children)))
        for rule in collector.rules
    ]
    grammar = collector.grammar("put a rule for it first")
    return grammar.keeping(~_placeholders(grammar))


def _find_fault(fields: list[str]) -> tuple[int, str]:
    """Return the index of a line's faulty field and the cause, which is '' for a good rule."""
    if _ARROW not in fields:
        near = next((i for i, field in enumerate(fields) if "->" in field), 0)
        return near, f"expected '{_ARROW}' with a space on each side, as in: {_SHAPE}"
    arrow = fields.index(_ARROW)
    if not 1 <= arrow <= 3:
        return arrow, f"expected one parent before the arrow, as in: {_SHAPE}"
    if arrow > 1 and (cause := weight_fault(fields[0])):
        return 0, cause
    if arrow > 2 and parse_number(fields[1]) is None:
        return 1, f"the pseudocount '{fields[1]}' is not a number"
    if arrow == len(fields) - 1:
        return (
            arrow,
            "empty rules are not supported in .lt files; a .cfg or .pcfg file may have them",
        )
    if _ARROW in fields[arrow + 1 :]:
        return fields.index(_ARROW, arrow + 1), "a second arrow; write one rule a line"
    return 0, ""


def _placeholders(grammar: PCFG) -> NDArray[np.bool_]:
    """Mark the rules `0 A --> A` that only declare A to be a nonterminal with no rules."""
    alone = grammar.parent_totals(np.ones(len(grammar))) == 1
    return alone & (grammar.only_children == grammar.parents) & (grammar.probabilities == 0)


def format_lt(grammar: PCFG) -> str:
    """Return the text of an .lt file for the grammar, with every probability exact."""
    names = _written_symbols(grammar)
    children = [names[child] for child in grammar.children.tolist()]
    offsets, parents = grammar.offsets.tolist(), grammar.parents.tolist()
    probabilities, pseudocounts = grammar.probabilities.tolist(), grammar.pseudocounts.tolist()
    used = {0, *grammar.children[grammar.children < len(grammar.nonterminals)].tolist()}
    lines = [(p, f"0\t{names[p]} {_ARROW} {names[p]}\n") for p in sorted(used - set(parents))]
    rules = []
    for rule, parent in enumerate(parents):
        bias = "" if math.isnan(pseudocounts[rule]) else f" {pseudocounts[rule]!r}"
        right = " ".join(children[offsets[rule] : offsets[rule + 1]])
        rules.append((parent, f"{probabilities[rule]!r}{bias}\t{names[parent]} {_ARROW} {right}\n"))
    lines = rules + lines
    if lines[0][0] != 0:
        lines.sort(key=lambda line: line[0] != 0)
    return "".join(text for _, text in lines)


def _written_symbols(grammar: PCFG) -> list[str]:
    """Return each symbol's name as the file must have it, escaped where need be."""

    def nonterminal(name: str) -> str:
        # `io` would read these first characters as the start of a number.
        escape_first = name in grammar.terminal_ids or name.startswith(tuple("0123456789+-"))
        return escape_nonterminal(
            name,
            lambda at, character: not (_UNWRITABLE.match(character) or (escape_first and at == 0)),
        )

    nonterminals = list(map(nonterminal, grammar.nonterminals))
    taken = {_ARROW, *nonterminals}
    return nonterminals + [
        escape_terminal(name, name not in taken and not _UNWRITABLE.search(name))
        for name in grammar.terminals
    ]
