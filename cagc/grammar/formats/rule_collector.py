"""Collect the rules and faults that the .lt and NLTK readers find, and make a checked PCFG."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cagc.grammar.empty_rules import without_empty_rules
from cagc.grammar.formats.escapes import restore_nonterminal, restore_terminal
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.grammar.useful_rules import reached_from
from cagc.support.errors import CagcError, Problem, did_you_mean, warn
from cagc.support.files import display_name
from cagc.support.limits import GRAMMAR_RULES

# The notations of other formalisms, which NLTK's would take for the names of symbols.
_HINTS = {
    r"^[‘’“”„‚«»`´]+\w|\w[‘’“”«»´]$|^[‘“].+[’”]$": (
        "these are curly quotes; write a terminal in straight ones, ' or \""
    ),
    r"^[({<]?\d*[.,]\d+[)}>]?$|^[01]$|^\d+%$": (
        "a probability goes in square brackets, as in [0.5]"
    ),
    r"[,;]$|^/$": "part alternatives with |, and the daughters of one with spaces alone",
    r"^[({\[]|[)}?*+]$": (
        "a daughter cannot be optional or repeated; write the rule with it and without it, as in "
        "NP -> Det N | N, and repeat by recursion, as in N -> Adj N"
    ),
    r"(?i)^(eps|epsilon|empty|[λ∅ø])$": "for an empty rule, write ε or nothing",
}
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_MOST_PROBLEMS = 50
_MOST_WARNINGS = 10
_ROUNDING = 1e-12  # sums this near to 1 are left alone, so that an export reads back exactly
_SILENT_ROUNDING = 1e-5  # and sums this near are normalised without comment


class WrittenRule(NamedTuple):
    """Holds a rule as a grammar file has it. `weight` is None if the file gives none."""

    parent: str
    children: tuple[str, ...]
    weight: float | None
    line: int
    pseudocount: float = math.nan


def parse_number(text: str) -> float | None:
    """Parse a finite decimal number, or return None. `float` would also take 'nan' and '1_0'."""
    return float(text) if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


def notation_hint(text: str) -> str:
    """Return advice on what to write in place of another format's notation, or else ''."""
    return next((f"; {hint}" for pattern, hint in _HINTS.items() if re.search(pattern, text)), "")


def weight_fault(text: str) -> str:
    """Return why `text` is not a weight, or '' if it is one."""
    value = parse_number(text)
    if value is None:
        with_point = parse_number(text.replace(",", "."))
        hint = "; write a decimal point, not a comma" if with_point is not None else ""
        return f"'{text}' is not a number{hint}"
    return f"the weight {text} is negative" if value < 0 else ""


class RuleCollector:
    """Collects the rules and the faults of one grammar file as it is read."""

    def __init__(self, path: str | Path) -> None:
        self.name = display_name(path)
        self.rules: list[WrittenRule] = []
        self._problems: list[Problem] = []
        self._limit = GRAMMAR_RULES.value

    def add(self, rule: WrittenRule) -> None:
        """Add a rule, within the limit on a grammar's size."""
        self.rules.append(rule)
        self.check_size(len(self.rules), rule.line)

    def check_size(self, rules: int, line: int) -> None:
        """Raise an error at this line if so many rules are over the limit."""
        if rules > self._limit:
            GRAMMAR_RULES.check(rules, "the grammar", self.name, line)

    def fault(self, cause: str, line: int, column: int = 0, excerpt: str = "") -> None:
        """Record a fault, which `grammar` will raise with the others."""
        self._problems.append(Problem(cause, self.name, line, column, excerpt))

    def grammar(self, advice: str, start: str = "", start_line: int = 0) -> PCFG:
        """Return the rules as a normalised PCFG. The arguments are those of `checked_start`."""
        grammar = PCFG.from_rules(self.checked_start(advice, start, start_line), self._merged())
        grammar = replace(
            grammar,
            nonterminals=self._distinct(map(restore_nonterminal, grammar.nonterminals)),
            terminals=self._distinct(map(restore_terminal, grammar.terminals)),
        )
        empty_lines = [rule.line for rule in self.rules if not rule.children]
        return self.without_empty_rules(self._normalised(grammar), empty_lines)

    def checked_start(self, advice: str, start: str, start_line: int) -> str:
        """Raise every fault together, warn of doubtful symbols, and return the start symbol.

        By default the first rule's parent is the start symbol. `advice` says how this format makes
        `{}` the start symbol.
        """
        self._raise_faults()
        if not start:
            start = self.rules[0].parent
            self._warn_of_better_start(start, advice)
        parents = {rule.parent for rule in self.rules}
        if start not in parents:
            cause = f"the start symbol '{start}' has no rules{did_you_mean(start, parents)}"
            raise CagcError(Problem(cause, self.name, start_line))
        self._warn_of_undefined(parents)
        return start

    def without_empty_rules(self, grammar: PCFG, lines: Sequence[int]) -> PCFG:
        """Remove the empty rules, which were written on these lines, and say so."""
        if not lines:
            return grammar
        grammar = without_empty_rules(grammar, self.name)
        others = f" and {len(lines) - 1:,} more" if len(lines) > 1 else ""
        cause = (
            f"removed this empty rule{others} by rewriting the grammar; sentences keep their "
            "probabilities, trees have no empty nodes, and training and counts are those of the "
            "rewritten rules"
        )
        warn(Problem(cause, self.name, lines[0]))
        return grammar

    def _raise_faults(self) -> None:
        problems = sorted(self._problems, key=lambda problem: problem.line)
        if len(problems) > _MOST_PROBLEMS:
            more = Problem(f"and {len(problems) - _MOST_PROBLEMS:,} more faults", self.name)
            raise CagcError(*problems[:_MOST_PROBLEMS], more)
        if problems:
            raise CagcError(*problems)
        if not self.rules:
            raise CagcError(Problem("the grammar has no rules", self.name))

    def _distinct(self, names: Iterable[str]) -> tuple[str, ...]:
        """Return the unescaped names, or raise an error if two have become the same."""
        seen: dict[str, None] = {}
        for name in names:
            if name in seen:
                cause = f"the symbol '{name}' is written both with and without escapes"
                raise CagcError(Problem(cause, self.name))
            seen[name] = None
        return tuple(seen)

    def _warn_of_better_start(self, start: str, advice: str) -> None:
        """Warn if some symbol out of the start symbol's reach leads to more symbols than it."""
        daughters: dict[str, set[str]] = {rule.parent: set() for rule in self.rules}
        for rule in self.rules:
            daughters[rule.parent].update(c for c in rule.children if not isinstance(c, Terminal))
        best, reached = start, reached_from([start], daughters)
        seen = set(reached)
        for symbol in daughters:
            if symbol not in seen:
                seen |= (own := reached_from([symbol], daughters))
                if len(own) > len(reached):
                    best, reached = symbol, own
        if best != start:
            cause = (
                f"the start symbol is '{start}', the first rule's parent, and it never leads to "
                f"'{best}'; to start from '{best}', {advice.format(best)}"
            )
            warn(Problem(cause, self.name, self.rules[0].line))

    def _warn_of_undefined(self, parents: set[str]) -> None:
        first_use: dict[str, int] = {}
        for rule in self.rules:
            for child in rule.children:
                if child not in parents and not isinstance(child, Terminal):
                    first_use.setdefault(child, rule.line)
        for name, line in list(first_use.items())[:_MOST_WARNINGS]:
            hint = notation_hint(name) or did_you_mean(name, parents)
            hint = hint or "; if it is a terminal, put it in quotes"
            cause = f"the nonterminal '{name}' is used but never defined{hint}"
            warn(Problem(cause, self.name, line))
        if len(first_use) > _MOST_WARNINGS:
            more = len(first_use) - _MOST_WARNINGS
            warn(Problem(f"{more:,} more nonterminals are used but never defined", self.name))

    def _merged(self) -> list[Rule]:
        """Return the rules with repeats merged, or each tree that used one would count as two."""
        merged: dict[object, Rule] = {}
        repeats = []
        for parent, children, weight, line, pseudocount in self.rules:
            probability = 1.0 if weight is None else weight
            rule = Rule(parent, children, probability, pseudocount=pseudocount)
            if earlier := merged.get(rule.key):
                repeats.append(line)
                rule = earlier._replace(probability=earlier.probability + (weight or 0))
            merged[rule.key] = rule
        if repeats:
            others = f", as do {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
            cause = f"this rule repeats an earlier one{others}; merged, adding any written weights"
            warn(Problem(cause, self.name, repeats[0]))
        return list(merged.values())

    def _normalised(self, grammar: PCFG) -> PCFG:
        """Scale each parent's weights to sum to 1, and warn if written ones were far from that."""
        totals = grammar.parent_totals(grammar.probabilities)
        if not np.isfinite(totals).all():
            raise CagcError(Problem("the weights are too large to add up", self.name))
        if not totals[grammar.parents == 0].any():
            cause = f"every rule for the start symbol '{grammar.start}' has weight 0"
            raise CagcError(Problem(cause, self.name))
        error = np.abs(totals - 1)
        off = np.flatnonzero((error > _SILENT_ROUNDING) & (totals > 0))
        if len(off) and any(rule.weight is not None for rule in self.rules):
            name = grammar.nonterminals[grammar.parents[off[0]]]
            others = len(np.unique(grammar.parents[off])) - 1
            more = f" (nor do those of {others:,} more)" if others else ""
            cause = f"the weights of '{name}' sum to {totals[off[0]]:g}, not to 1{more}; normalised"
            warn(Problem(cause, self.name))
        shares = grammar.normalised().probabilities
        probabilities = np.where(error > _ROUNDING, shares, grammar.probabilities)
        return replace(grammar, probabilities=probabilities)
