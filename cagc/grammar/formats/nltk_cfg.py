"""Read and write NLTK's .cfg and .pcfg files: `S -> NP VP [0.9] | 'yes' [0.1]`.

The reader takes what NLTK takes, and also exponents, comments after a rule, and nonterminals of any
spelling, so that `print(grammar)` of a treebank grammar reads back.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from cagc.grammar.formats.escapes import escape_nonterminal, escape_terminal
from cagc.grammar.formats.rule_collector import (
    RuleCollector,
    WrittenRule,
    notation_hint,
    weight_fault,
)
from cagc.grammar.pcfg import PCFG, Terminal
from cagc.support.errors import NotationError
from cagc.support.files import read_lines

EPSILONS = frozenset("εϵ")
NOT_A_DIRECTIVE = "the only directive is: %start SYMBOL; a grammar is one file, with no includes"
NOT_A_RULE = "expected a rule such as: S -> NP VP"
QUOTED_PARENT = "a terminal cannot be a parent; remove the quotes"

_HAS_FEATURES = "a grammar with features must be named .fcfg; here a symbol is only a name"
_FEATURES = re.compile(r"\[\s*(?:\w+\s*=|[+-][^\W\d])")
_LOST_MASS = 1e-9
_PARENT = re.compile(r"\s*(\S+)\s+->|\s*(\S+?)->")
_START = re.compile(
    r"\s*(?:%\s*start\s+(\S+)(?:\s+#.*)?|Grammar with \d+ productions \(start state = (\S+)\))\s*"
)
_HASH_RULE = re.compile(r"""\s*#\s+->\s+['"]#['"]""")  # the tag #, not a comment
_LT_RULE = re.compile(r"\s*(?:(?!->\s)\S+\s+){1,3}-->\s")
_FIELD = re.compile(r"\S+")
_TOKEN = re.compile(
    r"""(?P<bar>\|) | "(?P<double>[^"]*)" | '(?P<single>[^']*)' | \[(?P<weight>[^\[\]]*)\]
    | (?P<comment>\#) | (?P<name>[^\s'"|\[\]]+)""",
    re.VERBOSE,
)


def read_nltk(path: str | Path, encoding: str | None = None) -> PCFG:
    """Read a .cfg or .pcfg file as a PCFG, or raise all its faults together."""
    collector = RuleCollector(path)
    start, start_line = "", 0
    rules = []
    for line, text in statements(read_lines(path, encoding)):
        if directive := _START.fullmatch(text):
            start, start_line = directive[1] or directive[2], line
        elif _LT_RULE.match(text):
            cause = "the arrow is '->'; a grammar with '-->' must be named .lt"
            collector.fault(cause, line, text.index("-->") + 1, text)
        elif match := _PARENT.match(text):
            rules.append((line, text, match[1] or match[2], match.end()))
            collector.check_size(len(rules), line)
        elif text.lstrip().startswith("%"):
            collector.fault(NOT_A_DIRECTIVE, line, 1, text)
        else:
            collector.fault(_HAS_FEATURES if _FEATURES.search(text) else NOT_A_RULE, line, 1, text)
    parents = {parent for _, _, parent, _ in rules}
    for line, text, parent, position in rules:
        try:
            _check_parent(parent, text)
            for children, weight in alternatives(text, _tokens(text, position, parents)):
                collector.add(WrittenRule(parent, children, weight, line))
        except NotationError as error:
            offset, cause = error.faults[0]
            collector.fault(cause, line, offset + 1, text)
    if any(rule.weight is not None for rule in collector.rules):
        for line in dict.fromkeys(rule.line for rule in collector.rules if rule.weight is None):
            collector.fault("a rule has no [probability], though others do", line)
    return collector.grammar("add the line: %start {}", start, start_line)


def statements(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yield each rule or directive with its first line's number.

    A final backslash continues a line.
    """
    parts: list[str] = []
    for line, text in enumerate(lines, 1):
        text = text.rstrip()
        is_comment = text.lstrip().startswith("#") and not _HASH_RULE.match(text)
        if not parts and (is_comment or not text):
            continue
        parts.append(text.removesuffix("\\"))
        if not text.endswith("\\"):
            yield line - len(parts) + 1, " ".join(parts)
            parts = []
    if parts:
        yield line - len(parts) + 1, " ".join(parts)


def _check_parent(parent: str, text: str) -> None:
    """Raise a NotationError if the parent has a feature variable or is quoted."""
    if "=?" in parent:
        raise NotationError((text.index("=?"), _HAS_FEATURES))
    if len(parent) > 2 and parent[0] == parent[-1] and parent[0] in "'\"":
        raise NotationError((text.index(parent), QUOTED_PARENT))


def alternatives(
    text: str, tokens: Iterable[tuple[str, str, int]]
) -> Iterator[tuple[tuple[str, ...], float | None]]:
    """Yield the children and the weight of each alternative on a rule's right side."""
    children: list[str] = []
    weight = None
    for kind, value, offset in (*tokens, ("bar", "", len(text) - 1)):
        if kind == "bar":
            yield tuple(children), weight
            children, weight = [], None
        elif weight is not None:
            raise NotationError((offset, "expected '|' or the end of the line after a probability"))
        elif kind == "weight":
            if _FEATURES.match(text, offset):
                raise NotationError((offset + 1, _HAS_FEATURES))
            if cause := weight_fault(value.strip()):
                cause += notation_hint(f"[{value}]") if value.istitle() or value.isupper() else ""
                raise NotationError((offset + 1, cause))
            weight = float(value.strip())
        elif value == "->" and kind == "name":
            raise NotationError((offset, "a second arrow; write one rule a line"))
        elif value and kind != "empty":
            children.append(value if kind == "name" else Terminal(value))


def _tokens(text: str, position: int, parents: set[str]) -> Iterator[tuple[str, str, int]]:
    """Yield each token's kind, value and offset.

    A word that is some rule's parent is always a name, whatever characters it has.
    """
    while field := _FIELD.search(text, position):
        if field[0] in parents and field[0] != "|":
            yield "name", field[0], field.start()
            position = field.end()
            continue
        position = field.start()
        while position < field.end():
            token = _TOKEN.match(text, position)
            if token is None:
                raise NotationError((position, f"this {text[position]} has no partner"))
            kind = str(token.lastgroup)
            if kind == "comment":
                return
            is_empty = kind == "name" and token[0] in EPSILONS and token[0] not in parents
            yield "empty" if is_empty else kind, token[kind], position
            position = token.end()


def format_nltk(grammar: PCFG) -> str:
    """Return the grammar as text for `nltk.PCFG.fromstring`, with every probability exact."""
    # NLTK refuses a parent whose probabilities sum to 0.
    grammar = grammar.keeping(grammar.parent_totals(grammar.probabilities) > 0)
    names = [escape_nonterminal(name, _nltk_allows) for name in grammar.nonterminals]
    names += map(_quoted, grammar.terminals)
    children = [names[child] for child in grammar.children.tolist()]
    offsets = grammar.offsets.tolist()
    lines = [f"%start {names[0]}\n"]
    for rule, parent in enumerate(grammar.parents.tolist()):
        right = " ".join(children[offsets[rule] : offsets[rule + 1]])
        digits = np.format_float_positional(min(grammar.probabilities[rule], 1.0), trim="0")
        lines.append(f"{names[parent]} -> {right} [{digits}]\n")
    # The start symbol's rules fall short of 1 where it could once be empty, and NLTK refuses that.
    lost = 1 - grammar.probabilities[grammar.parents == 0].sum()
    if _LOST_MASS < lost < 1 and 0 not in grammar.children:
        lines.append(f"{names[0]} -> [{np.format_float_positional(lost)}]\n")
    return "".join(lines)


def _nltk_allows(position: int, character: str) -> bool:
    """Say whether NLTK accepts this character at this position in a nonterminal."""
    anywhere = character.isalpha() or character in "0123456789_/"
    return anywhere or (position > 0 and character in "^<>-")


def _quoted(terminal: str) -> str:
    unquotable = ("'" in terminal and '"' in terminal) or re.search(r"[\0\n\r]", terminal)
    text = escape_terminal(terminal, writable=not unquotable)
    return f'"{text}"' if "'" in text else f"'{text}'"
