"""This module turns head relations into the rules and spans of a derivation."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cagc.chart.arrays import ints
from cagc.heads.engine import HeadLinks
from cagc.heads.options import Kind
from cagc.heads.rule_set import LEFT, RIGHT, attachment_number, closing_number


class DerivationNode(NamedTuple):
    """Holds one node of a derivation: its rule and its span."""

    rule: int  # as `rule_set` numbers them
    start: int
    end: int


def right_side_first(kind: Kind, heads: Sequence[int]) -> HeadLinks:
    """Return the derivation in which each head takes its right dependents before its left."""
    firsts, order = np.zeros((2, len(heads)), np.int32)
    for head, dependents in enumerate(_dependents(heads)):
        lefts, rights = _sides(head, dependents)
        order[rights + lefts] = range(len(dependents))
        firsts[(rights + lefts)[:1] if kind == "phrases" else rights[:1] + lefts[:1]] = 1
    return HeadLinks(ints(heads), firsts, order)


def nodes_of(
    kind: Kind, size: int, categories: Sequence[int], links: HeadLinks
) -> list[DerivationNode]:
    """Return a derivation's nodes in pre-order. `size` is the number of categories."""
    heads, firsts, widths = (part.tolist() for part in links)
    dependents, root = _dependents(heads), heads.index(-1)
    downwards = [root]
    for head in downwards:
        downwards += dependents[head]
    phrases: dict[int, list[DerivationNode]] = {}
    for head in reversed(downwards):
        category = categories[head]
        nodes: list[DerivationNode] = []
        start, end = head, head + 1
        for step in _steps(kind, head, dependents[head], firsts, widths):
            if isinstance(step, _Closing):
                rule = closing_number(size, category, step.number)
            else:
                side, inner = LEFT if step < head else RIGHT, phrases.pop(step)
                rule = attachment_number(size, category, side, firsts[step], categories[step])
                start, end = min(start, inner[0].start), max(end, inner[0].end)
                nodes = inner + nodes if side == LEFT else nodes + inner
            nodes.insert(0, DerivationNode(rule, start, end))
        phrases[head] = nodes
    return [DerivationNode(categories[root], 0, len(heads)), *phrases[root]]


class _Closing(NamedTuple):
    """Stands for a unary rule among a head's steps."""

    number: int


def _steps(
    kind: Kind, head: int, dependents: list[int], firsts: list[int], widths: list[int]
) -> list[int | _Closing]:
    """List a head's steps from the inside out: the dependents it takes, and its unary rules."""
    if kind == "phrases":
        ordered = sorted(dependents, key=widths.__getitem__)
        return [*ordered] if ordered and firsts[ordered[0]] else [_Closing(0), *ordered]
    lefts, rights = _sides(head, dependents)
    return [*rights, _Closing(2 * RIGHT + bool(rights)), *lefts, _Closing(2 * LEFT + bool(lefts))]


def _dependents(heads: Sequence[int]) -> list[list[int]]:
    dependents: list[list[int]] = [[] for _ in heads]
    for dependent, head in enumerate(heads):
        if head >= 0:
            dependents[head].append(dependent)
    return dependents


def _sides(head: int, dependents: list[int]) -> tuple[list[int], list[int]]:
    """Return the left and the right dependents, each with the nearest first."""
    return [d for d in reversed(dependents) if d < head], [d for d in dependents if d > head]
