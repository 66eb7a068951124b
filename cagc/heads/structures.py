"""This module names the structure that a model has learnt from a corpus of one pattern of tags."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cagc.heads.rule_set import START
from cagc.parsing.result import Parse


class LearnedStructure(NamedTuple):
    """Describes a parse by its tree and its links, over categories and not words."""

    tree: str  # such as (AP A (BP B (CP C)))
    links: str  # the head relations without their direction, such as A-B B-C


def commonest_structure(parses: Iterable[tuple[Parse, Sequence[str]]]) -> LearnedStructure | None:
    """Return the structure that most parses have. Each comes with its tokens' categories."""
    found = Counter(_structure(*pair) for pair in parses if not pair[0].tree.is_unparsed)
    return found.most_common(1)[0][0] if found else None


def _structure(parse: Parse, categories: Sequence[str]) -> LearnedStructure:
    tokens = list(categories)
    for start, end, label in reversed(parse.tree.brackets):
        if label != START:
            tokens[start] = f"({label} {tokens[start]}"
            tokens[end - 1] += ")"
    pairs = sorted(sorted(pair) for pair in enumerate(parse.heads) if pair[1] >= 0)
    links = (f"{categories[left]}-{categories[right]}" for left, right in pairs)
    return LearnedStructure(" ".join(tokens), " ".join(links))
