"""Smooths a grammar by backoff: the variants of one written rule share what they learn.

Feature expansion spreads one written rule's uses over many variants, most of them rare. Here each
variant borrows from the others: an unseen one is as likely as its daughters are in that rule.
"""

import numpy as np

from cagc.grammar.pcfg import PCFG, Floats, Ints
from cagc.grammar.symbols import category_of
from cagc.training.m_step import group_totals, normalised

_UNSEEN_DAUGHTER = 0.1
_UNSEEN_RULE = 1.0
_WRITTEN_RULE = 0.2  # keeps a linguist's rule that the corpus happens not to use


def backed_off(grammar: PCFG, counts: Floats, strength: float) -> PCFG:
    """Estimate rule probabilities from `counts`, smoothed by `strength` uses from related rules.

    A parent first chooses a written rule, and then one of its variants. Both choices are smoothed.
    """
    parents, sources = grammar.parents, _source_numbers(grammar)
    choices = _pair_numbers(parents, sources)  # one parent's variants of one written rule
    choice_counts = group_totals(counts, choices)

    by_daughters = normalised(_daughter_products(grammar, counts, sources), choices)
    within_choice = (counts + strength * by_daughters) / (choice_counts + strength)

    # How often a written rule is chosen by those parents that have a variant of it.
    one_each = 1 / group_totals(np.ones(len(grammar)), choices)
    chances = group_totals(group_totals(counts, parents) * one_each, sources)
    is_written = grammar.kinds != "implicit"
    uses = group_totals(counts, sources) + np.where(is_written, _UNSEEN_RULE, 0.0)
    popularity = uses / np.maximum(chances, 1.0)
    borrowed = normalised(popularity * one_each, parents) / one_each
    weights = (choice_counts + strength * borrowed) * within_choice

    # The tags on one line of the lexicon are each a written rule.
    own = np.where(grammar.kinds == "lexical", 1.0, by_daughters) * is_written
    return grammar.with_weights(weights + _WRITTEN_RULE * own)


def _source_numbers(grammar: PCFG) -> Ints:
    """Return, for each rule, a number for the written rule that it came from.

    A source shared by several categories, as a line of the lexicon can be, counts as several.
    """
    names = [category_of(name) for name in grammar.nonterminals]
    categories = np.unique(names, return_inverse=True)[1].astype(np.int32)
    own = -1 - np.arange(len(grammar), dtype=np.int32)
    sources = np.where(grammar.source_ids >= 0, grammar.source_ids, own)
    return _pair_numbers(categories[grammar.parents], sources)


def _daughter_products(grammar: PCFG, counts: Floats, sources: Ints) -> Floats:
    """Return, for each rule, how likely its daughters are in their places in the written rule."""
    rules = grammar.owners
    places = np.arange(len(rules), dtype=np.int32) - grammar.offsets[rules]
    slots = _pair_numbers(sources[rules], places)
    uses = group_totals(counts[rules], _pair_numbers(slots, grammar.children)) + _UNSEEN_DAUGHTER
    return np.multiply.reduceat(uses / group_totals(uses, slots), grammar.offsets[:-1])


def _pair_numbers(first: Ints, second: Ints) -> Ints:
    """Number the pairs `(first[i], second[i])`, so that equal pairs get equal numbers."""
    pairs = first.astype(np.int64) * 2**32 + second
    return np.unique(pairs, return_inverse=True)[1].astype(np.int32)
