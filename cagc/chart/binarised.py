"""Rewrites a grammar as lexical, unary and binary rules, over symbols numbered for the kernels.

Nonterminals come first: those that only ever cover one token ("narrow"), then the "wide" ones, each
after its unary children and with the members of a unary cycle together. Then come the terminals
that stand beside other symbols, and last the prefixes: `A -> B C D` becomes `A -> [B C] D` and
`[B C] -> B C`, and all rules that begin alike share the prefix.
"""

from collections.abc import Iterator

import numpy as np

from cagc.chart.arrays import LANES, Flags, Ints, ints, round_up


class Binarised:
    """A grammar's lexical, unary and binary rules as parallel arrays, without weights.

    `numbers` gives the new number of each of the user's nonterminals. Arrays named `*_rules` hold
    the user's rule numbers; -1 marks a prefix's own rule.
    """

    def __init__(
        self, nonterminals: int, terminals: int, parents: Ints, offsets: Ints, children: Ints
    ) -> None:
        self.nonterminals, self.terminals, self.rule_count = nonterminals, terminals, len(parents)
        lengths, firsts = np.diff(offsets), children[offsets[:-1]]
        unary = np.flatnonzero((lengths == 1) & (firsts < nonterminals))
        lexical = np.flatnonzero((lengths == 1) & (firsts >= nonterminals))
        self._number_nonterminals(parents[unary], firsts[unary], parents[lengths > 1])

        beside = np.unique(children[np.repeat(lengths > 1, lengths) & (children >= nonterminals)])
        self.terminal_symbols = np.full(terminals, -1, np.int32)
        self.terminal_symbols[beside - nonterminals] = nonterminals + np.arange(len(beside))
        self.first_prefix = nonterminals + len(beside)
        self.parents = self.numbers[parents]
        renumbered = np.concatenate([self.numbers, self.terminal_symbols])[children]

        self.lexical_rules = lexical[np.argsort(firsts[lexical], kind="stable")]
        self.lexical_terminals = firsts[self.lexical_rules] - nonterminals
        self.unary_rules = unary[np.argsort(self.numbers[firsts[unary]], kind="stable")]
        self.unary_children = self.numbers[firsts[self.unary_rules]]
        self._binarise(offsets, renumbered)
        self._assign_slots()

    def _number_nonterminals(self, parents: Ints, children: Ints, branching: Ints) -> None:
        """Order the nonterminals and find their cycles, given the unary rules."""
        below: list[list[int]] = [[] for _ in range(self.nonterminals)]
        for parent, child in zip(parents.tolist(), children.tolist(), strict=True):
            below[parent].append(child)
        wide = set(branching.tolist())
        components = list(_components(below))
        for members in components:
            if any(m in wide or not wide.isdisjoint(below[m]) for m in members):
                wide.update(members)
        components.sort(key=lambda members: members[0] in wide)
        self.first_wide = self.nonterminals - len(wide)
        self.numbers = ints(np.argsort([m for members in components for m in members]))
        # By symbol: the first member of its cycle, how many there are, and where its matrix is.
        self.cycles = np.zeros((self.nonterminals, 3), np.int32)
        first = self.closure_size = 0
        for members in components:
            size = len(members)
            if size > 1 or members[0] in below[members[0]]:
                self.cycles[first : first + size] = first, size, self.closure_size
                self.closure_size += size * size
            first += size

    def _binarise(self, offsets: Ints, children: Ints) -> None:
        """List the binary rules, with a prefix symbol for each way a longer rule begins."""
        lengths = np.diff(offsets)
        lefts = children[offsets[:-1]]
        prefixes: dict[tuple[int, int], int] = {}
        uses = []
        for rule in np.flatnonzero(lengths > 2).tolist():
            left, *middle = children[offsets[rule] : offsets[rule + 1] - 1].tolist()
            for right in middle:
                left = prefixes.setdefault((left, right), self.first_prefix + len(prefixes))
                uses.append((rule, left))
            lefts[rule] = left
        self.symbols = self.first_prefix + len(prefixes)
        self.prefix_uses = ints(uses).reshape(-1, 2)
        rules, pairs = np.flatnonzero(lengths > 1), ints(list(prefixes)).reshape(-1, 2)
        self.binary_rules = np.concatenate([rules, np.full(len(pairs), -1)])
        self.binary_parents = np.concatenate([self.parents[rules], ints(list(prefixes.values()))])
        self.lefts = np.concatenate([lefts[rules], pairs[:, 0]])
        self.rights = np.concatenate([children[offsets[rules + 1] - 1], pairs[:, 1]])

    def _assign_slots(self) -> None:
        """Give each right child a slot, its place in a dense row, the wide ones first."""
        others = np.arange(self.nonterminals, self.symbols)
        in_users_order = np.concatenate([self.numbers, others])
        used = in_users_order[np.isin(in_users_order, self.rights)]
        is_wide = (used >= self.first_wide) & (used < self.nonterminals)
        self.slots = np.full(self.symbols, -1, np.int32)
        self.slot_count = 0
        for group in (used[is_wide], used[~is_wide]):
            self.wide_slots = self.slot_count
            self.slots[group] = self.slot_count + np.arange(len(group))
            self.slot_count += round_up(len(group), LANES)

    def live_binary(self, live_rules: Flags) -> Flags:
        """Flag the binary rules that are live rules of the user's, or prefixes of them."""
        needed = np.zeros(self.symbols, np.bool_)
        needed[self.prefix_uses[live_rules[self.prefix_uses[:, 0]], 1]] = True
        own = self.binary_rules >= 0
        return np.where(own, live_rules[self.binary_rules], needed[self.binary_parents])


def _components(edges: list[list[int]]) -> Iterator[list[int]]:
    """Yield the strongly connected components, each after those it reaches (Tarjan 1972)."""
    lowest: dict[int, int] = {}
    pending: list[int] = []
    for root in range(len(edges)):
        if root in lowest:
            continue
        lowest[root] = 0
        pending.append(root)
        path = [(root, 0, iter(edges[root]))]
        while path:
            node, position, successors = path[-1]
            unseen = next((child for child in successors if child not in lowest), None)
            if unseen is not None:
                lowest[unseen] = len(pending)
                path.append((unseen, len(pending), iter(edges[unseen])))
                pending.append(unseen)
                continue
            path.pop()
            lowest[node] = min([position, *(lowest[child] for child in edges[node])])
            if lowest[node] == position:
                members = sorted(pending[position:])
                del pending[position:]
                lowest.update(dict.fromkeys(members, len(edges)))
                yield members
