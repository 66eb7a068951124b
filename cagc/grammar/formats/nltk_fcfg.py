"""Read NLTK's feature grammars, .fcfg files, as PCFGs: `S -> NP[NUM=?n] VP[NUM=?n]`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np
from nltk.featstruct import FeatDict, FeatList, FeatStructReader, Variable

from cagc.grammar.feature_grammar import (
    FeatureGrammar,
    FeaturePCFG,
    Production,
    category_in,
    expand_features,
)
from cagc.grammar.formats.nltk_cfg import (
    EPSILONS,
    NOT_A_DIRECTIVE,
    NOT_A_RULE,
    QUOTED_PARENT,
    alternatives,
    statements,
)
from cagc.grammar.formats.rule_collector import RuleCollector, WrittenRule, notation_hint
from cagc.grammar.instantiation import UnboundedFeatureError
from cagc.grammar.pcfg import Source
from cagc.grammar.unification import FALSE, SLASH, TRUE, Graph, Node, graph_from
from cagc.support.errors import NotationError, Problem, warn
from cagc.support.files import read_lines

_START = re.compile(r"\s*%\s*start\s+")
_ARROW = re.compile(r"\s*->")
_TOKEN = re.compile(
    r"""\s*(?: (?P<bar>\|) | "(?P<double>[^"]*)" | '(?P<single>[^']*)' | (?P<end>\#|$)
    | \[(?P<weight>[\d.]+)\] | (?P<name>->) | (?P<symbol>) )""",
    re.VERBOSE,
)
_MOST_DAUGHTERS = 100


class _SkippedLogic:
    """Stands in for NLTK's parsers of logic, so that a formula of any dialect can be dropped."""

    def parse(self, formula: str) -> object:
        return self


class _SymbolReader:
    """Reads symbols with NLTK, and makes graphs of them without the features that are dropped."""

    def __init__(self) -> None:
        self._reader = FeatStructReader(logic_parser=_SkippedLogic())
        self._structures: dict[str, FeatDict] = {}
        self.dropped: set[str] = set()

    def read(self, text: str, position: int) -> tuple[str, int]:
        """Read the symbol at a position, and return it as written with the position after it."""
        text = re.sub(r"^(\s*[\w/?-]*\w)->", r"\1 >", text)  # NLTK would take the hyphen
        try:
            structure, end = self._reader.read_partial(text, position)
        except (ValueError, SyntaxError) as error:
            raise NotationError(_reading_fault(str(error), text, position)) from None
        if not isinstance(structure, FeatDict):
            raise NotationError(
                (position, f"expected a category{notation_hint(text[position:end])}")
            )
        written = text[position:end].strip()
        self._structures[written] = structure
        for part in structure.walk():
            if isinstance(part, FeatDict):
                self.dropped.update(str(f) for f, value in part.items() if _is_unbounded(value))
        return written, position + len(text[position:end].rstrip())

    def graph(self, symbols: Sequence[str]) -> Graph:
        """Return a graph whose root has these symbols in order. They share their variables."""
        nodes: list[Node] = []
        numbers: dict[object, int] = {}

        def add(value: Any, symbol: int) -> int:
            key = value if isinstance(value, Variable) else (symbol, id(value))
            if key in numbers:
                return numbers[key]
            number = numbers[key] = len(nodes)
            nodes.append(None)
            if isinstance(value, FeatDict):
                kept = {str(f): v for f, v in value.items() if str(f) not in self.dropped}
                if SLASH not in self.dropped:
                    kept.setdefault(SLASH, False)  # as in NLTK, `VP` never unifies with `VP/NP`
                is_emptied = value and self.dropped.issuperset(map(str, value))
                if not is_emptied or value is self._structures[symbols[symbol]]:
                    nodes[number] = tuple((f, add(v, symbol)) for f, v in kept.items())
            elif isinstance(value, FeatList):
                items = [("length", len(value)), *enumerate(value, 1)]
                nodes[number] = tuple((str(f), add(v, symbol)) for f, v in items)
            elif not isinstance(value, Variable):
                nodes[number] = _atom(value)
                del numbers[key]
            return number

        root = tuple((f"{i:03}", add(self._structures[s], i)) for i, s in enumerate(symbols))
        return graph_from(root, nodes)


def _is_unbounded(value: Any) -> bool:
    """Say whether a value is a formula, or a tuple or set that is built from other values."""
    if isinstance(value, FeatList):
        items = (item for part in value.walk() if isinstance(part, FeatList) for item in part)
        return any(_is_unbounded(item) for item in items if not isinstance(item, FeatList))
    if isinstance(value, tuple | frozenset):
        return not all(isinstance(item, str | int) for item in value)
    return isinstance(value, _SkippedLogic)


def _atom(value: Any) -> str:
    """Write an atomic value with no space or parenthesis, since it will be part of a label."""
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, tuple):
        return f"<{','.join(map(_atom, value))}>"
    if isinstance(value, frozenset):
        return f"{{{','.join(sorted(map(_atom, value)))}}}"
    if not isinstance(value, str) or re.fullmatch(r"(?!\d+$|None$)\w[\w-]*", value):
        return str(value)
    return "'" + re.sub(r"[\s()'%]", lambda match: quote(match[0]), value) + "'"


def _reading_fault(message: str, text: str, position: int) -> tuple[int, str]:
    """Convert NLTK's message about a symbol, which points at the fault, to an offset and cause."""
    pointer = re.search(r"\n {4}( *)\^ Expected (.*)$", message)
    if not pointer:
        return position, f"cannot read this category: {message}"
    offset, expected = len(pointer[1]), pointer[2]
    if offset > position:
        return offset, f"cannot read these features; NLTK expects: {expected}"
    field = text[:position].rpartition(" ")[2] + text[position:].partition(" ")[0]
    return offset, f"expected a category or a word in quotes{notation_hint(field)}"


def read_fcfg(path: str | Path, encoding: str | None = None) -> FeaturePCFG:
    """Read a .fcfg file as a PCFG in which the rules of each variant are equally likely."""
    collector, reader = RuleCollector(path), _SymbolReader()
    productions: list[Production] = []
    start, start_line = "", 0
    for line, text in statements(read_lines(path, encoding)):
        try:
            if directive := _START.match(text):
                (start, end), start_line = reader.read(text, directive.end()), line
                if text[end:].partition("#")[0].strip():
                    raise NotationError((end, NOT_A_DIRECTIVE))
            else:
                productions += _productions(text, line, reader)
        except NotationError as error:
            offset, cause = error.faults[0]
            collector.fault(cause, line, offset + 1, text)
    for production in productions:  # the checks of symbols look at categories alone
        parent = category_in(production.parent)
        collector.add(WrittenRule(parent, production.categories, None, production.line))
    collector.checked_start("add the line: %start {}", category_in(start), start_line)
    root = Source(start or productions[0].parent, "explicit", start_line)
    expanded = _expanded(productions, root, reader, collector.name)
    if dropped := expanded.written.dropped:
        cause = (
            f"dropped {', '.join(dropped)}, whose values have no bound; "
            "the grammar may now accept more than it does in NLTK"
        )
        warn(Problem(cause, collector.name))
    empty_lines = [production.line for production in productions if not production.children]
    grammar = collector.without_empty_rules(expanded, empty_lines)
    # A source with no rule of its own, such as an empty rule, would be shown as never used.
    used, source_ids = np.unique(grammar.source_ids, return_inverse=True)
    sources = tuple(grammar.sources[index] for index in used)
    grammar = replace(grammar, sources=sources, source_ids=source_ids.astype(np.int32))
    return FeaturePCFG.of(grammar, expanded.written)


def _productions(text: str, line: int, reader: _SymbolReader) -> Iterator[Production]:
    """Yield each alternative of the rule on a line."""
    position = len(text) - len(text.lstrip())
    if cause := {"%": NOT_A_DIRECTIVE, "'": QUOTED_PARENT, '"': QUOTED_PARENT}.get(
        text[position : position + 1]
    ):
        raise NotationError((position, cause))
    parent, position = reader.read(text, position)
    if not (arrow := _ARROW.match(text, position)):
        raise NotationError((position, NOT_A_RULE))
    for children, _ in alternatives(text, _tokens(text, arrow.end(), reader)):
        if len(children) > _MOST_DAUGHTERS:
            raise NotationError((position, f"a rule may have at most {_MOST_DAUGHTERS} daughters"))
        yield Production(parent, children, line)


def _tokens(text: str, position: int, reader: _SymbolReader) -> Iterator[tuple[str, str, int]]:
    """Yield the kind, value and offset of each token on a rule's right side."""
    while (token := _TOKEN.match(text, position)) and (kind := str(token.lastgroup)) != "end":
        offset, value, position = token.start(kind), token[kind], token.end()
        if kind == "weight":
            raise NotationError(
                (offset, "a feature grammar has no probabilities; train it for them")
            )
        if kind == "symbol":
            if text[offset] in "'\"":
                raise NotationError((offset, f"this {text[offset]} has no partner"))
            value, position = reader.read(text, offset)
            kind = "empty" if value in EPSILONS else "name"
        yield kind, value, offset


def _expanded(
    productions: Sequence[Production], start: Source, reader: _SymbolReader, path: str
) -> FeaturePCFG:
    """Expand the rules, dropping each feature that proves to have no bound."""
    while True:
        graphs = [reader.graph([p.parent, *reversed(p.nonterminals)]) for p in productions]
        dropped = ["the slash" if name == SLASH else name for name in sorted(reader.dropped)]
        written = FeatureGrammar(
            productions, graphs, start, reader.graph([start.text] * 2), dropped
        )
        try:
            return expand_features(written, path)
        except UnboundedFeatureError as error:
            reader.dropped.add(str(error))
