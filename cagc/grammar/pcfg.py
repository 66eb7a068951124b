"""A probabilistic context-free grammar, held as arrays."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
SourceKind = Literal["explicit", "implicit", "lexical"]


class Terminal(str):
    """Marks a rule's child as a terminal, since a nonterminal may be spelled the same."""


class Source(NamedTuple):
    """Holds the written or generated rule that one or more PCFG rules were expanded from."""

    text: str
    kind: SourceKind
    line: int = 0


class Rule(NamedTuple):
    """Holds one rule of a PCFG, with its symbols given by name."""

    parent: str
    children: tuple[str, ...]
    probability: float = 1.0
    head: int = -1  # position of the head daughter; -1 where the grammar has no heads
    source: int = -1  # index into `PCFG.sources`; -1 where the rule is its own source
    pseudocount: float = float("nan")  # NaN leaves it to the training options

    @property
    def key(self) -> object:
        """Return a value that two rules share only if they have the same symbols."""
        return self.parent, self.children, tuple(map(type, self.children))


@dataclass(frozen=True, eq=False)
class PCFG:
    """Holds a probabilistic context-free grammar as flat arrays.

    Rule `r` is `parents[r] -> children[offsets[r]:offsets[r + 1]]`. Symbols are numbered
    nonterminals first, then terminals. The start symbol is number 0. The other arrays have one
    entry for each rule, and hold the fields of `Rule`.
    """

    nonterminals: tuple[str, ...]
    terminals: tuple[str, ...]
    parents: Ints
    offsets: Ints
    children: Ints
    probabilities: Floats
    heads: Ints
    source_ids: Ints
    pseudocounts: Floats
    sources: tuple[Source, ...] = ()

    @classmethod
    def from_rules(
        cls, start: str, rules: Iterable[Rule], sources: Sequence[Source] = ()
    ) -> "PCFG":
        """Build a grammar, numbering the symbols in order of appearance.

        The probabilities are taken as given, and not normalised.
        """
        rules = list(rules)
        daughters = [child for rule in rules for child in rule.children]
        names = [start, *(rule.parent for rule in rules)]
        names += (child for child in daughters if not isinstance(child, Terminal))
        nonterminals = {name: i for i, name in enumerate(dict.fromkeys(names))}
        leaves = dict.fromkeys(child for child in daughters if isinstance(child, Terminal))
        terminals = {str(name): i for i, name in enumerate(leaves, len(nonterminals))}
        children = [(terminals if isinstance(c, Terminal) else nonterminals)[c] for c in daughters]
        return cls(
            nonterminals=tuple(nonterminals),
            terminals=tuple(terminals),
            parents=np.array([nonterminals[rule.parent] for rule in rules], np.int32),
            offsets=np.cumsum([0, *(len(rule.children) for rule in rules)], dtype=np.int32),
            children=np.array(children, np.int32),
            probabilities=np.array([rule.probability for rule in rules], np.float64),
            heads=np.array([rule.head for rule in rules], np.int32),
            source_ids=np.array([rule.source for rule in rules], np.int32),
            pseudocounts=np.array([rule.pseudocount for rule in rules], np.float64),
            sources=tuple(sources),
        )

    def __len__(self) -> int:
        return len(self.parents)

    @property
    def start(self) -> str:
        """Return the name of the start symbol."""
        return self.nonterminals[0]

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        """Return the name of each symbol by its number. A terminal's is a `Terminal`."""
        return self.nonterminals + tuple(map(Terminal, self.terminals))

    @cached_property
    def terminal_ids(self) -> dict[str, int]:
        """Map each terminal to its index in `terminals`, which is how sentences are encoded."""
        return {name: index for index, name in enumerate(self.terminals)}

    @property
    def lengths(self) -> Ints:
        """Return each rule's number of children."""
        return np.diff(self.offsets)

    @property
    def owners(self) -> Ints:
        """Return, for each entry of `children`, the index of its rule."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.lengths)

    @property
    def only_children(self) -> Ints:
        """Return each rule's one child, or -1 where it has several."""
        return np.where(self.lengths == 1, self.children[self.offsets[:-1]], -1)

    @property
    def is_lexical(self) -> NDArray[np.bool_]:
        """Return a mask of the rules whose only child is a terminal."""
        return self.only_children >= len(self.nonterminals)

    @property
    def has_heads(self) -> bool:
        """Say whether any rule has a head daughter."""
        return bool((self.heads >= 0).any())

    @property
    def is_from_core(self) -> bool:
        """Say whether this is a core grammar's expansion. That of a .fcfg file has no heads."""
        return bool(self.sources) and self.has_heads

    @property
    def kinds(self) -> NDArray[np.str_]:
        """Return the kind of each rule's source, or '' where the rule is its own source."""
        return np.array([*(source.kind for source in self.sources), ""])[self.source_ids]

    def rule(self, index: int) -> Rule:
        """Return one rule, with its symbols given by name."""
        children = self.children[self.offsets[index] : self.offsets[index + 1]]
        return Rule(
            self.nonterminals[self.parents[index]],
            tuple(self.symbols[child] for child in children.tolist()),
            float(self.probabilities[index]),
            int(self.heads[index]),
            int(self.source_ids[index]),
            float(self.pseudocounts[index]),
        )

    def rules(self) -> Iterator[Rule]:
        """Yield every rule in order, with its symbols given by name."""
        return map(self.rule, range(len(self)))

    def parent_totals(self, weights: Floats) -> Floats:
        """Return, for each rule, the sum of `weights` over the rules that share its parent."""
        totals = np.bincount(self.parents, weights, len(self.nonterminals))
        return totals.astype(np.float64)[self.parents]

    def with_weights(self, weights: Floats) -> "PCFG":
        """Return the same rules, with `weights` normalised per parent as their probabilities."""
        totals = self.parent_totals(weights)
        shares = np.divide(weights, totals, out=np.zeros(len(self)), where=totals > 0)
        return replace(self, probabilities=shares)

    def normalised(self) -> "PCFG":
        """Return the grammar with each parent's probabilities scaled to sum to 1."""
        return self.with_weights(self.probabilities)

    @property
    def shape(self) -> tuple[int, int, Ints, Ints, Ints]:
        """Return what a chart needs besides the probabilities: symbol counts and rule arrays."""
        sizes = len(self.nonterminals), len(self.terminals)
        return *sizes, self.parents, self.offsets, self.children

    def keeping(self, keep: NDArray[np.bool_]) -> "PCFG":
        """Return only the rules marked in `keep`, not renormalised. Symbols keep their numbers."""
        lengths = self.lengths
        return replace(
            self,
            parents=self.parents[keep],
            offsets=np.concatenate([[0], np.cumsum(lengths[keep])]).astype(np.int32),
            children=self.children[np.repeat(keep, lengths)],
            probabilities=self.probabilities[keep],
            heads=self.heads[keep],
            source_ids=self.source_ids[keep],
            pseudocounts=self.pseudocounts[keep],
        )
