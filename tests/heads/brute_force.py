"""Every derivation of a sentence, listed straight from the rules, with its probability."""

from collections import Counter
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.pcfg import Terminal
from cagc.heads.grammar import HeadGrammar
from cagc.heads.lexicon import BACKOFF, HeadLexicon
from cagc.heads.options import HeadOptions

TAGS, WORDS = "AB", ("x", "y", "z")


class Tree(NamedTuple):
    probability: float
    head: int
    nodes: tuple  # (rule, start, end), in pre-order
    arcs: tuple  # (head, dependent)

    def heads(self, length):
        heads = [-1] * length
        for head, dependent in self.arcs:
            heads[dependent] = head
        return tuple(heads)


def word_probability(model, word, tag, head=None):
    lexicon, category = model.lexicon, model.categories.index(tag)
    counts = dict(zip(lexicon.words, lexicon.counts[category], strict=True))
    weight = lexicon.word_backoff * max(1, sum(count > 0 for count in counts.values()))
    unigram = (counts.get(word, 0) + weight / (len(counts) + 1)) / (sum(counts.values()) + weight)
    if head not in lexicon.words:
        return unigram
    mine = lexicon.contexts == lexicon.words.index(head) * len(model.categories) + category
    shares = dict(zip(lexicon.dependents[mine].tolist(), lexicon.shares[mine], strict=True))
    return shares.get(model.word_id(word), 0) + shares.get(BACKOFF, 1) * unigram


def derivations(model, sentence):
    """All that have a probability above zero; the sentence's brackets are ignored."""
    rules, (words, tags) = list(model.rule_set.rules()), (sentence.words, sentence.tags)
    choice = cache(lambda d, h: word_probability(model, words[d], tags[d], words[h]))

    @cache
    def below(symbol, is_terminal, start, end):
        if is_terminal:
            return [Tree(1.0, start, (), ())] if (end - start, tags[start]) == (1, symbol) else []
        found = []
        for number, rule in enumerate(rules):
            if rule.parent != symbol or not rule.probability:
                continue
            node = ((number, start, end),)
            children = [(str(child), isinstance(child, Terminal)) for child in rule.children]
            if len(children) == 1:
                for p, head, nodes, arcs in below(*children[0], start, end):
                    found.append(Tree(p * rule.probability, head, node + nodes, arcs))
                continue
            for split in range(start + 1, end):
                for left in below(*children[0], start, split):
                    for right in below(*children[1], split, end):
                        arc = (right.head, left.head) if rule.head else (left.head, right.head)
                        p = rule.probability * left.probability * right.probability
                        nodes, arcs = node + left.nodes + right.nodes, left.arcs + right.arcs
                        found.append(Tree(p * choice(*arc[::-1]), arc[0], nodes, (*arcs, arc)))
        return found

    return [
        t._replace(probability=t.probability * word_probability(model, words[t.head], tags[t.head]))
        for t in below("S", False, 0, len(words))
    ]


def crosses_nothing(tree, brackets):
    return not any(
        a < start < b < end or start < a < end < b
        for _, start, end in tree.nodes
        for a, b, _ in brackets
    )


def fitting(model, sentence):
    """For dependencies, the trees whose heads are those of some phrase structure that fits."""
    trees, length = derivations(model, sentence), len(sentence)
    if model.settings.model == "phrases":
        return [tree for tree in trees if crosses_nothing(tree, sentence.brackets)]
    phrases = HeadGrammar.untrained(HeadOptions(), tags=model.categories)
    allowed = {tree.heads(length) for tree in fitting(phrases, sentence)}
    return [tree for tree in trees if tree.heads(length) in allowed]


def expected_counts(model, sentence, trees):
    total, counts = sum(tree.probability for tree in trees), Counter()
    lexicon, size = model.lexicon, len(model.categories)
    entries = zip(lexicon.contexts.tolist(), lexicon.dependents.tolist(), strict=True)
    places = {entry: len(model.probabilities) + at for at, entry in enumerate(entries)}
    categories = [model.categories.index(tag) for tag in sentence.tags]
    words = [model.word_id(word) for word in sentence.words]
    for tree in trees:
        pairs = [places.get((words[h] * size + categories[d], words[d])) for h, d in tree.arcs]
        for place in [*(node[0] for node in tree.nodes), *pairs]:
            counts[place] += sentence.weight * tree.probability / total
    return np.array([counts[place] for place in range(len(model.probabilities) + len(places))])


def random_model(kind, random, missing=0.0):
    """`missing` is the share of rules that have probability zero."""
    model = HeadGrammar.untrained(HeadOptions(model=kind), tags=TAGS)
    weights = random.random(len(model.probabilities))
    weights *= random.random(len(weights)) >= missing
    counts = random.integers(4, size=(len(TAGS), len(WORDS))).astype(float)
    lexicon = HeadLexicon.without_pairs(WORDS, counts, 1.0)
    pairs = random.integers([len(WORDS), len(TAGS), len(WORDS)], size=(9, 3))
    lexicon = lexicon.with_pairs(np.unique(lexicon.pair_keys(*pairs.T)))
    shares = random.random(len(lexicon.shares))
    shares /= np.bincount(lexicon.contexts, shares)[lexicon.contexts]
    probabilities = model.rule_set.with_weights(weights).probabilities
    return replace(model, probabilities=probabilities, lexicon=replace(lexicon, shares=shares))


def random_sentence(random, length, brackets=0):
    words = tuple(map(str, random.choice([*WORDS, "unseen"], length)))
    sentence = Sentence(words, tuple(map(str, random.choice(list(TAGS), length))), weight=1.5)
    spans = []
    for _ in range(brackets):
        start, end = sorted(random.choice(length + 1, 2, replace=False).tolist())
        if not any(a < start < b < end or start < a < end < b for a, b, _ in spans):
            spans.append(Bracket(start, end))
    return sentence.with_brackets(spans)
