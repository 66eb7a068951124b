"""This module labels the nodes of a binary tree (Schabes, Roth & Osborne 1993, section 6).

A labelling's probability is the product of P(label | the two daughters' labels) over its nodes.
A label here is a whole unary chain, so that a flat treebank tree can be got back from it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from cagc.corpus.sentence import Bracket, Sentence
from cagc.parsing.baselines import ADDED, binarised

Span = tuple[int, int]

# Starts the label of a node that binarising added, before the label of the phrase it is part of.
_PART = "@"
_UNSEEN_PAIR = math.log(1e-4)
_MOST_LABELS = 12


class LocalTree(NamedTuple):
    """Holds the labels of a node and of its two daughters.

    Where a daughter is a word, `over_left` or `over_right` has any one-word phrases over it.
    """

    label: str
    left: str
    right: str
    over_left: str
    over_right: str


class Labeller:
    """Gives treebank labels to unlabelled trees, from the counts of a treebank's local trees."""

    def __init__(self, local_trees: Counter[LocalTree]) -> None:
        self._local_trees = local_trees
        by_daughters: defaultdict[tuple[str | None, str | None], Counter[str]] = defaultdict(
            Counter
        )
        self._commonest: dict[tuple[str, str, str], LocalTree] = {}
        for local_tree, count in local_trees.most_common():
            self._commonest.setdefault(local_tree[:3], local_tree)
            for daughters in (
                (local_tree.left, local_tree.right),
                (local_tree.left, None),
                (None, None),
            ):
                by_daughters[daughters][local_tree.label] += count
        self._log_probabilities = {
            daughters: [(label, math.log(n / counts.total())) for label, n in counts.items()]
            for daughters, counts in by_daughters.items()
        }

    @classmethod
    def estimate(cls, binary_trees: Iterable[Sentence]) -> "Labeller":
        """Return the labeller that counts the local trees of these binarised trees."""
        return cls(
            Counter(local_tree for tree in binary_trees for local_tree in _local_trees(tree))
        )

    def label(self, tree: Sentence) -> Sentence:
        """Return the tree with its likeliest labels.

        Nodes that are labelled as parts of a flat phrase are removed.
        """
        if tree.is_unparsed or len(tree) < 2 or not self._local_trees:
            return tree
        splits = _splits(binarised(tree, ()))
        best = {(i, i + 1): {tag: (0.0, "", "")} for i, tag in enumerate(tree.tags)}
        for (start, end), middle in reversed(splits.items()):
            cell: dict[str, tuple[float, str, str]] = {}
            for left, (left_score, _, _) in best[start, middle].items():
                for right, (right_score, _, _) in best[middle, end].items():
                    for label, own in self._labels(left, right):
                        score = left_score + right_score + own
                        if label not in cell or score > cell[label][0]:
                            cell[label] = score, left, right
            best[start, end] = dict(sorted(cell.items(), key=lambda item: -item[1][0]))
        roots = best[0, len(tree)]
        chosen = {(0, len(tree)): min(roots, key=lambda label: label.startswith(_PART))}
        brackets: list[Bracket] = []
        for (start, end), middle in splits.items():
            label = chosen[start, end]
            _, left, right = best[start, end][label]
            chosen[start, middle], chosen[middle, end] = left, right
            local_tree = self._commonest.get(
                (label, left, right), LocalTree(label, left, right, "", "")
            )
            chains = {(start, middle): local_tree.over_left, (middle, end): local_tree.over_right}
            chains = {span: chain for span, chain in chains.items() if span not in splits}
            for span, chain in ({(start, end): label} | chains).items():
                if not chain.startswith(_PART):
                    brackets += (Bracket(*span, name) for name in chain.split())
        return tree.with_brackets(brackets)

    def _labels(self, left: str, right: str) -> list[tuple[str, float]]:
        """Return each possible label over two daughters, with its log probability.

        The paper gives an unseen pair no label; here the left daughter alone then decides.
        """
        table = self._log_probabilities
        if (left, right) in table:
            return table[left, right]
        backed_off = (table.get((left, None)) or table[None, None])[:_MOST_LABELS]
        return [(label, score + _UNSEEN_PAIR) for label, score in backed_off]

    def to_data(self) -> list[Any]:
        """Return the counts as JSON data."""
        return [[list(local_tree), count] for local_tree, count in self._local_trees.items()]

    @classmethod
    def from_data(cls, data: Any) -> "Labeller":
        """Rebuild a labeller from what `to_data` returned."""
        return cls(Counter(dict(TypeAdapter(list[tuple[LocalTree, int]]).validate_python(data))))


def _splits(binary_tree: Sentence) -> dict[Span, int]:
    """Return the split point of each node of two or more tokens, in pre-order."""
    spans = list(dict.fromkeys(b[:2] for b in binary_tree.brackets if b.end - b.start > 1))
    return {
        (start, end): following[1] if following[0] == start else start + 1
        for (start, end), following in zip(spans, [*spans[1:], (-1, -1)], strict=False)
    }


def _local_trees(binary_tree: Sentence) -> Iterator[LocalTree]:
    """Yield the local tree at each binary node."""
    chains: defaultdict[Span, list[str]] = defaultdict(list)
    for start, end, label in binary_tree.brackets:
        if label != ADDED:
            chains[start, end].append(label)
    splits = _splits(binary_tree)
    labels = {(0, len(binary_tree)): " ".join(chains[0, len(binary_tree)]) or _PART}
    for (start, end), middle in splits.items():
        label = labels[start, end]
        daughters, over = [], []
        for span in ((start, middle), (middle, end)):
            chain = " ".join(chains[span])
            labels[span] = chain or _PART + label.removeprefix(_PART).rpartition(" ")[2]
            daughters.append(labels[span] if span in splits else binary_tree.tags[span[0]])
            over.append("" if span in splits else chain)
        yield LocalTree(label, daughters[0], daughters[1], over[0], over[1])
