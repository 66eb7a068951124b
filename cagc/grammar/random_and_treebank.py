"""Generate a PCFG with no core grammar: at random, or from the rules in a treebank's trees."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from cagc.corpus.daughters import with_daughters
from cagc.corpus.readers.trees import TOP
from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.pcfg import PCFG, Floats, Ints, Rule, Terminal
from cagc.support.errors import CagcError
from cagc.support.limits import GRAMMAR_RULES

_UNLABELLED = "X"


def random_grammar(nonterminals: int, terminals: Iterable[str], seed: int = 0) -> PCFG:
    """Make a grammar of all n³ + nt rules in Chomsky normal form, at random probabilities.

    This is the grammar of Pereira and Schabes. The nonterminals are X1, the start symbol, to Xn.
    The order of `terminals` does not matter.
    """
    leaves = sorted(set(terminals))
    if nonterminals < 1 or not leaves:
        raise CagcError("a random grammar needs at least one nonterminal and one terminal")
    GRAMMAR_RULES.check(nonterminals**3 + nonterminals * len(leaves), "the random grammar")
    names = [f"X{number}" for number in range(1, nonterminals + 1)]
    lexical = np.tile(np.arange(len(leaves), dtype=np.int32), (nonterminals, 1))
    weights = _random_weights(nonterminals, nonterminals**2 + len(leaves), seed)
    return _normal_form(names, leaves, lexical, weights)


def tag_grammar(tag_counts: Mapping[str, int], seed: int = 0) -> PCFG:
    """Make a random grammar with a nonterminal for each tag, as Schabes, Roth and Osborne do.

    Each nonterminal has every binary rule and its tag's lexical rule. Their size of t³ + t rules
    leaves no room for a start symbol of its own. The rarest tag's nonterminal serves, since its use
    as a word disturbs that role least.
    """
    if not tag_counts:
        raise CagcError("a grammar with one nonterminal per tag needs at least one tag")
    tags = sorted(tag_counts, key=lambda tag: (tag_counts[tag], tag))
    GRAMMAR_RULES.check(len(tags) ** 3 + len(tags), "the grammar with one nonterminal per tag")
    weights = _random_weights(len(tags), len(tags) ** 2 + 1, seed)
    weights[:, -1] = weights[:, :-1].sum(axis=1)  # half the nodes of a binary tree are words
    lexical = np.arange(len(tags), dtype=np.int32)[:, None]
    return _normal_form([f"X_{tag}" for tag in tags], tags, lexical, weights)


def _random_weights(parents: int, rules_each: int, seed: int) -> Floats:
    return 1 - np.random.default_rng(seed).random((parents, rules_each))  # never 0


def _normal_form(
    names: Sequence[str], terminals: Sequence[str], lexical: Ints, weights: Floats
) -> PCFG:
    """Give each parent every binary rule, and a rule for each terminal in its row of `lexical`.

    `lexical` has the shape (parents, k), and `weights` the shape (parents, parents² + k).
    """
    size = len(names)
    pairs = np.stack(np.divmod(np.arange(size * size), size), axis=1).ravel()
    children = np.hstack([np.tile(pairs, (size, 1)), lexical + size])
    lengths = np.tile(np.repeat([2, 1], [size * size, lexical.shape[1]]), size)
    grammar = PCFG(
        nonterminals=tuple(names),
        terminals=tuple(terminals),
        parents=np.repeat(np.arange(size, dtype=np.int32), weights.shape[1]),
        offsets=np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32),
        children=children.ravel().astype(np.int32),
        probabilities=weights.ravel(),
        heads=np.full(weights.size, -1, np.int32),
        source_ids=np.full(weights.size, -1, np.int32),
        pseudocounts=np.full(weights.size, np.nan),
    )
    return grammar.normalised()


def treebank_grammar(trees: Iterable[Sentence]) -> PCFG:
    """Make a grammar of the trees' rules at their relative frequencies, with tags as terminals."""
    counts: dict[tuple[str, tuple[str, ...], tuple[type, ...]], float] = defaultdict(float)
    for tree in trees:
        if len(tree) and not tree.is_unparsed:
            for parent, children in _local_trees(tree):
                counts[parent, tuple(children), tuple(map(type, children))] += tree.weight
            GRAMMAR_RULES.check(len(counts), "the treebank grammar")
    if not counts:
        raise CagcError("there are no trees to read a grammar from")
    rules = (Rule(parent, children, count) for (parent, children, _), count in counts.items())
    grammar = PCFG.from_rules(TOP, rules)
    return grammar.normalised()


def _local_trees(tree: Sentence) -> Iterator[tuple[str, list[str]]]:
    """Yield the label and the children of each node of a tree, and of a root added above it."""
    terminals = [Terminal(tag or word) for word, tag in zip(tree.words, tree.tags, strict=True)]
    for phrase, daughters in with_daughters([Bracket(0, len(tree), TOP), *tree.brackets]):
        names = [terminals[d] if isinstance(d, int) else d.label or _UNLABELLED for d in daughters]
        yield phrase.label or _UNLABELLED, names
