"""Read NLTK's feature grammars, .fcfg files, as PCFGs: `S -> NP[NUM=?n] VP[NUM=?n]`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import numpy as np
from nltk.featstruct import FeatDict, FeatList, FeatStructReader, Variable

from cagc.grammar import unification
from cagc.grammar.formats.nltk_cfg import (
    EPSILONS,
    NOT_A_DIRECTIVE,
    NOT_A_RULE,
    QUOTED_PARENT,
    alternatives,
    statements,
)
from cagc.grammar.formats.rule_collector import RuleCollector, WrittenRule, notation_hint
from cagc.grammar.instantiation import RuleEdge, UnboundedFeatureError, instantiate
from cagc.grammar.pcfg import PCFG, Rule, Source, Terminal
from cagc.grammar.symbols import new_root
from cagc.grammar.unification import FALSE, SLASH, TRUE, Graph, Node
from cagc.support.errors import CagcError, NotationError, Problem, warn
from cagc.support.files import read_lines
from cagc.support.limits import GRAMMAR_RULES

_START = re.compile(r"\s*%\s*start\s+")
_ARROW = re.compile(r"\s*->")
_TOKEN = re.compile(
    r"""\s*(?: (?P<bar>\|) | "(?P<double>[^"]*)" | '(?P<single>[^']*)' | (?P<end>\#|$)
    | \[(?P<weight>[\d.]+)\] | (?P<name>->) | (?P<symbol>) )""",
    re.VERBOSE,
)
_CATEGORY = re.compile(r"[\w-]*")
_MOST_DAUGHTERS = 100


class _FeatureProduction(NamedTuple):
    """Holds one alternative of a rule, with each symbol as it is written."""

    parent: str
    children: tuple[str, ...]
    line: int

    @property
    def nonterminals(self) -> list[str]:
        return [child for child in self.children if not isinstance(child, Terminal)]

    @property
    def source(self) -> Source:
        right = (repr(str(c)) if isinstance(c, Terminal) else c for c in self.children)
        is_lexical = len(self.children) == 1 and not self.nonterminals
        text = f"{self.parent} -> {' '.join(right)}"
        return Source(text, "lexical" if is_lexical else "explicit", self.line)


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
        return unification.graph_from(root, nodes)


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


def read_fcfg(path: str | Path, encoding: str | None = None) -> PCFG:
    """Read a .fcfg file as a PCFG in which the rules of each variant are equally likely."""
    collector, reader = RuleCollector(path), _SymbolReader()
    productions: list[_FeatureProduction] = []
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
        children = tuple(filter(None, map(category_in, production.nonterminals)))
        collector.add(WrittenRule(category_in(production.parent), children, None, production.line))
    collector.checked_start("add the line: %start {}", category_in(start), start_line)
    start = start or productions[0].parent
    complete = _complete_edges(productions, reader, collector.name)
    _warn_of_clashes(productions, complete, collector.name)
    pattern = reader.graph([start, start])
    starts = [v for v in dict(complete) if unification.unify_last(pattern, v)]
    if not starts:
        cause = f"the start category {start} derives no sentence"
        raise CagcError(Problem(cause, collector.name, start_line))
    grammar = _listed(productions, complete, starts, Source(start, "explicit", start_line))
    empty_lines = [production.line for production in productions if not production.children]
    grammar = collector.without_empty_rules(grammar.normalised(), empty_lines)
    # A source with no rule of its own, such as an empty rule, would be shown as never used.
    used, source_ids = np.unique(grammar.source_ids, return_inverse=True)
    sources = tuple(grammar.sources[index] for index in used)
    return replace(grammar, sources=sources, source_ids=source_ids.astype(np.int32))


def category_in(symbol: str) -> str:
    """Return a symbol's category, without its features or its slash."""
    match = _CATEGORY.match(symbol)
    return match[0] if match else ""


def _productions(text: str, line: int, reader: _SymbolReader) -> Iterator[_FeatureProduction]:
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
        yield _FeatureProduction(parent, children, line)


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


def _complete_edges(
    productions: Sequence[_FeatureProduction], reader: _SymbolReader, path: str
) -> list[tuple[Graph, RuleEdge]]:
    """Instantiate the rules, dropping each feature that proves to have no bound."""
    while True:
        rules = [reader.graph([p.parent, *reversed(p.nonterminals)]) for p in productions]
        try:
            complete = instantiate(rules, [p.line for p in productions], path)
            break
        except UnboundedFeatureError as error:
            reader.dropped.add(str(error))
    if reader.dropped:
        cause = (
            f"dropped {', '.join(sorted(reader.dropped))}, whose values have no bound; "
            "the grammar may now accept more than it does in NLTK"
        )
        warn(Problem(cause, path))
    sizes: Counter[int] = Counter()
    for _, edge in complete:
        sizes[edge.rule] += edge.ways()
    if sizes.total() > GRAMMAR_RULES.value:
        ((rule, size),) = sizes.most_common(1)
        text, _, line = productions[rule].source
        cause = GRAMMAR_RULES.cause(f"the expansion, at {sizes.total():,} rules,")
        raise CagcError(Problem(f"{cause}. '{text}' alone makes {size:,}", path, line))
    return complete


def _warn_of_clashes(
    productions: Sequence[_FeatureProduction], complete: Sequence[tuple[Graph, RuleEdge]], path: str
) -> None:
    """Warn of the rules whose daughters' categories are all built, but never so that they unify."""
    applied = {edge.rule for _, edge in complete}
    built = {unification.category(variant) for variant, _ in complete}
    clashing = [
        production.source
        for number, production in enumerate(productions)
        if number not in applied and built.issuperset(map(category_in, production.nonterminals))
    ]
    if clashing:
        others = f" (as do {len(clashing) - 1:,} more)" if len(clashing) > 1 else ""
        cause = f"'{clashing[0].text}' asks for features that its daughters never have{others}"
        warn(Problem(cause, path, clashing[0].line))


def _listed(
    productions: Sequence[_FeatureProduction],
    complete: Sequence[tuple[Graph, RuleEdge]],
    starts: Sequence[Graph],
    start: Source,
) -> PCFG:
    """List the rules that the edges stand for. Of equal rules, the first is kept."""
    names = {variant: unification.name_of(variant) for variant, _ in complete}
    sources = [production.source for production in productions]
    rules: dict[object, Rule] = {}
    root = names[starts[0]]
    if len(starts) > 1:
        root = new_root(set(names.values()))
        rules = {v: Rule(root, (names[v],), source=len(sources)) for v in starts}
        sources.append(start._replace(text=f"{root} -> {start.text}"))
    for mother, edge in complete:
        written = productions[edge.rule].children
        for variants in map(iter, edge.daughters()):
            children = tuple(
                c if isinstance(c, Terminal) else names[next(variants)] for c in written
            )
            key = names[mother], children, tuple(map(type, children))
            rules.setdefault(key, Rule(names[mother], children, source=edge.rule))
    return PCFG.from_rules(root, rules.values(), sources)
