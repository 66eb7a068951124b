"""The results of checking a grammar, and the findings that several checks share."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from cagc.grammar.pcfg import Source
from cagc.support.errors import Problem, counted


class FindingKind(Enum):
    """The kinds of finding. Each value is the heading under which they are shown."""

    UNDEFINED = "Undefined: used, but no rule builds it"
    UNPRODUCTIVE = "Unproductive: derives no string"
    UNREACHABLE = "Unreachable from the start"
    NEVER_UNIFIES = "Rules that can never unify"
    DUPLICATE = "Duplicates"
    LONE_VARIABLE = "Variables that bind nothing"
    CYCLE = "Unary cycles, which give a sentence endless parses"
    UNKNOWN_TAG = "Tags of the corpus that no rule introduces"


@dataclass(frozen=True)
class Finding:
    """One fault or oddity in a grammar, with its line in the file if that is known."""

    kind: FindingKind
    subject: str  # a category, rule or tag
    detail: str = ""
    line: int = 0


@dataclass(frozen=True)
class GrammarCheck:
    """The result of checking a grammar: its sizes and its findings."""

    sizes: dict[str, int]
    findings: tuple[Finding, ...]
    obstacle: Problem | None = None  # why the grammar cannot be used


def lone_variables(rule: Source, variables: Sequence[str]) -> Finding:
    """Return the finding that each of these variables occurs just once in a rule, on a daughter."""
    detail = f"nothing else in the rule has {' or '.join(variables)}"
    return Finding(FindingKind.LONE_VARIABLE, rule.text, detail, rule.line)


def unknown_tags(
    tokens: Iterable[tuple[Sequence[str], Sequence[str]]], known: Collection[str]
) -> Iterator[Finding]:
    """Yield a finding for each symbol that is not `known`, commonest first.

    `tokens` gives each sentence's words and symbols.
    """
    counts: Counter[str] = Counter()
    examples: dict[str, str] = {}
    for words, symbols in tokens:
        for word, symbol in zip(words, symbols, strict=True):
            if symbol not in known:
                counts[symbol] += 1
                examples.setdefault(symbol, word)
    for symbol, count in counts.most_common():
        example = "" if examples[symbol] == symbol else f", such as '{examples[symbol]}'"
        yield Finding(FindingKind.UNKNOWN_TAG, symbol, counted(count, "token") + example)


def cycles(edges: Iterable[tuple[int, int]]) -> Iterator[list[int]]:
    """Yield cycles of the graph that share no node, at least one if there is any.

    Each ends with the node that it began with.
    """
    successors: dict[int, list[int]] = {}
    for start, end in edges:
        successors.setdefault(start, []).append(end)
    done: set[int] = set()
    for root in successors:
        path = {} if root in done else {root: iter(successors[root])}
        while path:
            node = next(reversed(path))
            following = next(path[node], None)
            if following is None:
                done.add(path.popitem()[0])
            elif following in path:
                nodes = list(path)
                cycle = nodes[nodes.index(following) :]
                yield [*cycle, following]
                done.update(path.popitem()[0] for _ in cycle)
            elif following not in done:
                path[following] = iter(successors.get(following, ()))
