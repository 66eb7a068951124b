"""Small random grammars, and every derivation of a sentence, found the slow and obvious way."""

import math
import random
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise, product

import numpy as np

from cagc.chart.block import EVERY_CLASS, Guide
from cagc.chart.engine import GrammarStructure


@dataclass
class Grammar:
    nonterminals: int
    terminals: int
    rules: list  # (parent, children, weight)
    classes: list | None = None

    def engine(self):
        offsets = np.cumsum([0, *(len(children) for _, children, _ in self.rules)])
        children = [child for _, children, _ in self.rules for child in children]
        parents = [parent for parent, _, _ in self.rules]
        structure = GrammarStructure(
            self.nonterminals, self.terminals, parents, offsets, children, self.classes
        )
        return structure.engine([weight for _, _, weight in self.rules])


def written(text):
    """`S A b 0.5; ...` is S -> A b. Capitals are nonterminals; terminal 0 is `a`, 1 is `b`."""
    lines = [line.split() for line in text.split(";")]
    names = list(dict.fromkeys(name for line in lines for name in line if name[0].isupper()))
    number = {name: index for index, name in enumerate([*names, *"abc"])}
    rules = [(number[a], tuple(number[c] for c in rest), float(w)) for a, *rest, w in lines]
    return Grammar(len(names), 3, rules, list(range(len(names))))


def random_grammar(rng: random.Random, cycles=False):
    """With long, duplicate and weightless rules, terminals anywhere, and useless symbols."""
    nonterminals, terminals = rng.randint(1, 6), rng.randint(1, 2)
    rank = rng.sample(range(nonterminals), nonterminals)
    longest = rng.choice([2, 2, 3, 4])
    rules = []
    for _ in range(rng.randint(3, 5 * nonterminals)):
        parent, length = rng.randrange(nonterminals), rng.choice([1, 2, rng.randint(1, longest)])
        children = tuple(rng.randrange(nonterminals + terminals) for _ in range(length))
        is_unary = length == 1 and children[0] < nonterminals
        if is_unary and not cycles and rank[children[0]] >= rank[parent]:
            continue
        weight = rng.uniform(0.02, 0.15) if is_unary and cycles else rng.uniform(0.05, 1.5)
        rules.append((parent, children, weight * (rng.random() > 0.1)))
    for parent, terminal in product(range(nonterminals), range(terminals)):
        if rng.random() < 0.6:
            rules.append((parent, (nonterminals + terminal,), rng.uniform(0.05, 1)))
    rng.shuffle(rules)
    classes = [1, *(rng.randint(-1, 1) for _ in range(nonterminals - 1))]
    return Grammar(nonterminals, terminals, rules, classes)


def random_span(rng, length):
    return tuple(sorted(rng.sample(range(length + 1), 2)))


def random_guide(rng, length):
    def factor():
        return rng.choice([0.0, 0.3, 0.6, 1.0, 1.0, 1.3])

    rows = [
        (*random_span(rng, length), rng.randint(EVERY_CLASS, 1), factor())
        for _ in range(rng.randint(0, 5))
    ]
    return Guide([factor(), factor() or 0.5], rows)


def crosses(start, end, brackets):
    return any(a < start < b < end or start < a < end < b for a, b in brackets or ())


def node_factor(grammar, guide, symbol, start, end):
    if guide is None or grammar.classes[symbol] < 0:
        return 1.0
    own = grammar.classes[symbol]
    listed = [f for *at, c, f in guide.exceptions if at == [start, end] and c in (own, EVERY_CLASS)]
    return listed[-1] if listed else guide.defaults[own]


def partitions(start, end, parts):
    for cuts in combinations(range(start + 1, end), parts - 1):
        yield list(pairwise([start, *cuts, end]))


class TooMany(Exception):
    pass


def enumerator(grammar, tokens, brackets=None, guide=None):
    """A function from (symbol, start, end) to every (weight, ((rule, start, end), ...))."""

    @cache
    def derive(symbol, start, end):
        if symbol >= grammar.nonterminals:
            matches = end == start + 1 and tokens[start] == symbol - grammar.nonterminals
            return [(1.0, ())] if matches else []
        factor = node_factor(grammar, guide, symbol, start, end)
        if crosses(start, end, brackets) or factor == 0:
            return []
        found = []
        for rule, (parent, children, weight) in enumerate(grammar.rules):
            if parent != symbol or weight == 0:
                continue
            for spans in partitions(start, end, len(children)):
                options = [derive(child, *s) for child, s in zip(children, spans, strict=True)]
                if len(found) + math.prod(map(len, options)) > 1500:
                    raise TooMany
                for parts in product(*options):
                    steps = sum((part[1] for part in parts), ((rule, start, end),))
                    found.append((weight * factor * math.prod(part[0] for part in parts), steps))
        return found

    return derive


def fixed_point(grammar, tokens, brackets=None, guide=None, combine=sum, weights=None):
    """The inside value by iterating each span's equations, which also serves for cycles."""
    weights = [weight for _, _, weight in grammar.rules] if weights is None else weights
    inside = {(grammar.nonterminals + t, i, i + 1): 1.0 for i, t in enumerate(tokens) if t >= 0}
    spans = sorted(combinations(range(len(tokens) + 1), 2), key=lambda span: span[1] - span[0])
    for start, end in spans:
        for _ in range(0 if crosses(start, end, brackets) else 300):
            terms = {symbol: [0.0] for symbol in range(grammar.nonterminals)}
            for (parent, children, _), weight in zip(grammar.rules, weights, strict=True):
                for parts in partitions(start, end, len(children)):
                    values = (inside.get((c, *p), 0) for c, p in zip(children, parts, strict=True))
                    terms[parent].append(weight * math.prod(values))
            values = {
                (symbol, start, end): combine(found)
                * node_factor(grammar, guide, symbol, start, end)
                for symbol, found in terms.items()
            }
            if values.items() <= inside.items():
                break
            inside.update(values)
    return inside.get((0, 0, len(tokens)), 0.0)


def steps_of(derivation):
    return tuple(zip(*(part.tolist() for part in derivation[1:]), strict=True))
