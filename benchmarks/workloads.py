"""Build the grammars and sentences that the engine benchmark runs on."""

import random
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import nltk
import numpy as np

from cagc.bracketer.auto import load_bracketer
from cagc.chart.block import make_block
from cagc.chart.engine import GrammarStructure
from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import report_protocol, split
from cagc.corpus.writers import format_tree
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.grammar.random_and_treebank import random_grammar
from cagc.model.loading import load_model
from cagc.support.errors import CagcError
from cagc.training.encoding import Example

NONTERMINALS = 15
VITERBI_SENTENCES, VITERBI_LENGTHS = 4, range(14, 17)
LONG_SENTENCES = 10


class Workload(NamedTuple):
    """A grammar, and the sentences to run it on."""

    grammar: PCFG
    examples: list[Example]

    def repeated(self, times: int) -> "Workload":
        return Workload(self.grammar, self.examples * times)


@cache
def _trees() -> list[Sentence]:
    return load_nltk_corpus("treebank")


@cache
def _protocol() -> list[Sentence]:
    return [sentence.with_brackets(()) for sentence in report_protocol(_trees())]


def _over_tags(nonterminals: int) -> Workload:
    grammar = random_grammar(nonterminals, {tag for s in _protocol() for tag in s.tags})
    return Workload(grammar, [Example(sentence, sentence.tags) for sentence in _protocol()])


def dense() -> Workload:
    """Return a random grammar with every normal-form rule, and unbracketed sentences of tags."""
    return _over_tags(NONTERMINALS)


def with_preterminals() -> Workload:
    """Return a dense workload in the form that torch-struct needs.

    Half the symbols have every binary rule, and the other half every lexical one.
    """
    grammar, examples = _over_tags(2 * NONTERMINALS)
    grammar = grammar.keeping((grammar.parents < NONTERMINALS) == (np.diff(grammar.offsets) == 2))
    return Workload(grammar.with_weights(grammar.probabilities), examples)


@cache
def hybrid(bracketed: bool) -> Workload:
    """Return the English grammar and its sentences, with or without AUTO's brackets."""
    model = load_model("grammars/english.yaml")
    sentences = map(load_bracketer().bracket, _protocol()) if bracketed else _protocol()
    examples = [Example(sentence, model.symbols(sentence)) for sentence in sentences]
    known = model.grammar.terminal_ids.keys()
    return Workload(model.grammar, [e for e in examples if known >= set(e.symbols)])


def treebank_pcfg() -> tuple[PCFG, nltk.PCFG, list[tuple[str, ...]]]:
    """Return the training trees' PCFG as cagc and as NLTK hold it, and a few sentences of tags.

    The grammar's terminals are tags, and NLTK binarises the trees.
    """
    train, productions = split(_trees())[0], []
    for sentence in train:
        tree = nltk.Tree.fromstring(format_tree(sentence))
        for tagged in tree.subtrees(lambda node: isinstance(node[0], str)):
            tagged[0] = tagged.label()
        tree.chomsky_normal_form()
        productions += tree.productions()
    theirs = nltk.induce_pcfg(productions[0].lhs(), productions)
    rules = (
        Rule(str(rule.lhs()), tuple(map(_symbol, rule.rhs())), rule.prob())
        for rule in theirs.productions()
    )
    tags = [s.tags for s in report_protocol(train) if len(s) in VITERBI_LENGTHS]
    return PCFG.from_rules(str(theirs.start()), rules), theirs, tags[:VITERBI_SENTENCES]


def _symbol(child: nltk.Nonterminal | str) -> str:
    return Terminal(child) if isinstance(child, str) else str(child)


def fully_bracketed(is_dense: bool, tokens: int) -> Callable[[], object]:
    """Return a function that makes an E-step over random binary trees of so many tokens.

    The work includes listing the spans that the brackets allow.
    """
    grammar, chance = random_grammar(NONTERMINALS if is_dense else 32, "abcdefgh"), random.Random(0)
    if not is_dense:
        kept = np.random.default_rng(0).random(len(grammar)) < 0.02
        grammar = grammar.keeping(kept | (np.diff(grammar.offsets) == 1))
        grammar = grammar.with_weights(grammar.probabilities)
    sentences = [chance.choices(range(8), k=tokens) for _ in range(LONG_SENTENCES)]
    brackets = [_random_tree(chance, tokens) for _ in sentences]
    structure = GrammarStructure(*grammar.shape)

    def step() -> None:
        block = make_block(sentences, brackets)
        _, scores = structure.engine(grammar.probabilities).expected_counts(block)
        if not np.isfinite(scores).all():
            raise CagcError("a fully bracketed sentence has no finite log probability")

    return step


def _random_tree(chance: random.Random, tokens: int) -> list[tuple[int, int]]:
    spans = [(0, tokens)]
    for start, end in spans:
        middle = chance.randrange(start + 1, end)
        spans += (span for span in ((start, middle), (middle, end)) if span[1] - span[0] > 1)
    return spans
