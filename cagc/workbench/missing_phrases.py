"""Find the phrases of some trees that a grammar cannot build.

A grammar builds a phrase if a symbol with its label derives its daughters through hidden symbols
alone. Features are ignored, and so is punctuation at the phrase's edges.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cagc.chart.block import make_block
from cagc.chart.engine import GrammarStructure
from cagc.corpus.daughters import Daughter, with_daughters
from cagc.corpus.sentence import SOME_PHRASE, Bracket, Sentence
from cagc.grammar.pcfg import PCFG, Floats, Rule, Terminal
from cagc.grammar.symbols import category_of
from cagc.model.grammar_model import GrammarModel
from cagc.model.interface import TrainedModel
from cagc.parsing.chart_tokens import ChartTokens
from cagc.workbench.quoting import abridged

# The label of the phrase over a whole tree, which the start symbol must build.
ROOT = "(root)"


class Node(NamedTuple):
    """Holds a grammar's symbol without its features: a category and its label, or else a tag."""

    name: str
    label: str = ""  # empty for a hidden category and for a tag
    is_tag: bool = False

    @property
    def as_daughter(self) -> str:
        """Return the symbol for this node in a phrase's daughters. A labelled node is a leaf."""
        if self.label:
            return Terminal(f"phrase {self.label}")
        return Terminal(f"tag {self.name}") if self.is_tag else repr(self)


_node = cache(Node)  # finding a node costs far less than making it


class NodeRule(NamedTuple):
    """Holds a rule without its features."""

    mother: Node
    daughters: tuple[Node, ...]


class PhraseShape(NamedTuple):
    """Holds a phrase's label and its daughters. A daughter phrase is known by its label alone."""

    label: str
    daughters: tuple[Node, ...]


class Occurrence(NamedTuple):
    """Holds one phrase of one tree."""

    phrase: PhraseShape
    shown: tuple[str, ...]  # the daughters, with the tree's own tags
    tree: Sentence
    bounds: tuple[int, ...]  # the token at which each daughter starts, and then the phrase's end

    @property
    def words(self) -> tuple[str, ...]:
        """Return the phrase's words."""
        return self.tree.words[self.bounds[0] : self.bounds[-1]]


class MissingPhrase(NamedTuple):
    """Holds a kind of phrase that a grammar cannot build, with the words of one example."""

    label: str
    daughters: tuple[str, ...]  # labels and tags
    count: int  # type: ignore[assignment]
    example: str


def missing_phrases(
    model: TrainedModel, trees: Iterable[Sentence], top: int = 10
) -> list[MissingPhrase]:
    """Return the commonest phrases of the trees that the model's written grammar cannot build.

    The trees must have the model's own tags. A grammar with no labels gives an empty list.
    """
    if not model.labels:
        return []
    grammar_model = model.over_tags()
    rules = node_rules(grammar_model)
    found = occurrences(grammar_model, rules, trees)
    missing = unbuilt(rules, {one.phrase for one in found})
    kinds: dict[tuple[str, tuple[str, ...]], list[Occurrence]] = {}
    for one in found:
        if one.phrase in missing and one.phrase.label != ROOT:
            kinds.setdefault((one.phrase.label, one.shown), []).append(one)
    ranked = sorted(kinds.items(), key=lambda pair: -len(pair[1]))[:top]
    return [MissingPhrase(*kind, len(some), example_of(some)) for kind, some in ranked]


def example_of(some: Iterable[Occurrence]) -> str:
    """Return the words of the shortest of these phrases."""
    return abridged(min((one.words for one in some), key=len, default=()))


def node_rules(model: GrammarModel) -> list[NodeRule]:
    """Return the distinct rules of a model before pruning, without their features."""
    grammar = model.unpruned or model.grammar
    nodes = [Node(category_of(name), model.labels.get(name, "")) for name in grammar.nonterminals]
    nodes += (Node(tag, is_tag=True) for tag in grammar.terminals)
    children = [nodes[child] for child in grammar.children.tolist()]
    rules = dict.fromkeys(
        (nodes[parent], tuple(children[start:end]))
        for parent, (start, end) in zip(
            grammar.parents.tolist(), pairwise(grammar.offsets.tolist()), strict=True
        )
    )
    root = NodeRule(Node(ROOT, ROOT), (nodes[0],))
    return [root, *(NodeRule(*rule) for rule in rules if rule[1] != (rule[0],))]


def occurrences(
    model: GrammarModel, rules: Sequence[NodeRule], trees: Iterable[Sentence]
) -> list[Occurrence]:
    """Return each occurrence of a phrase in the trees, to be checked against the rules.

    Edge punctuation stays only where the rules build it.
    """
    pairs = [pair for tree in trees for pair in _phrases_of(model, tree)]
    missing = unbuilt(rules, {whole.phrase for whole, _ in pairs})
    return [trimmed if whole.phrase in missing else whole for whole, trimmed in pairs]


def _phrases_of(model: GrammarModel, tree: Sentence) -> Iterator[tuple[Occurrence, Occurrence]]:
    """Yield each labelled phrase of a tree, with and then without the punctuation at its edges.

    A fragment is no phrase of the grammar's, so it is left out, with the phrase that holds it. So
    is a phrase that only repeats its one daughter.
    """
    if tree.is_unparsed or not all(bracket.label for bracket in tree.brackets):
        return
    tokens = ChartTokens.of(tree, model, model.grammar.terminal_ids)
    no_phrases = model.fragment, SOME_PHRASE

    def described(one: Daughter) -> tuple[Node, str, tuple[int, int]]:
        if isinstance(one, Bracket):
            return _node("", one.label), one.label, tokens.widened(one.start, one.end)
        symbol, at = tokens.symbols[one], tokens.positions[one]
        return _node(symbol, "", True), tree.tags[at] or symbol, (at, at + 1)

    def occurrence(label: str, daughters: Sequence[Daughter]) -> Occurrence:
        nodes, shown, spans = zip(*map(described, daughters), strict=True)
        bounds = (*(start for start, _ in spans), spans[-1][1])
        return Occurrence(PhraseShape(label, nodes), shown, tree, bounds)

    brackets = [Bracket(0, len(tokens), ROOT), *tokens.narrowed(tree.brackets)]
    for (_, _, label), daughters in with_daughters(brackets):
        marks = [isinstance(one, int) and tokens.marks[one] for one in daughters]
        has_fragment = any(isinstance(d, Bracket) and d.label in no_phrases for d in daughters)
        if all(marks) or label in no_phrases or has_fragment:
            continue
        whole = trimmed = occurrence(label, daughters)
        if marks[0] or marks[-1]:
            inner = slice(marks.index(False), len(marks) - marks[::-1].index(False))
            trimmed = occurrence(label, daughters[inner])
        if trimmed.phrase.daughters != (_node("", label),):
            yield whole, trimmed


def unbuilt(rules: Sequence[NodeRule], phrases: Iterable[PhraseShape]) -> set[PhraseShape]:
    """Return those of the phrases that the rules cannot build."""
    chart = PhraseChart(rules, Counter(phrases))
    logs = chart.structure.engine(chart.grammar.probabilities).log_probabilities(chart.block)
    return {phrase for phrase, log in zip(chart.phrases, logs, strict=True) if log == -np.inf}


class PhraseChart:
    """Parses each phrase as a sentence: its label, and then its daughters.

    `grammar` has the given rules first, in order, at equal probabilities for each mother.
    """

    def __init__(self, rules: Sequence[NodeRule], phrases: Counter[PhraseShape]) -> None:
        mothers = dict.fromkeys(rule.mother for rule in rules if rule.mother.label)
        written = [Rule(repr(m), tuple(d.as_daughter for d in below)) for m, below in rules]
        written += (Rule("", (Terminal(mother.label), repr(mother))) for mother in mothers)
        self.grammar = PCFG.from_rules("", written).normalised()
        self.structure = GrammarStructure(*self.grammar.shape)
        self.phrases, ids = list(phrases), self.grammar.terminal_ids
        sentences = [
            [ids.get(symbol, -1) for symbol in (label, *(d.as_daughter for d in daughters))]
            for label, daughters in phrases
        ]
        self.block = make_block(sentences, None, list(phrases.values()))

    def counts(self, weights: Floats) -> Floats:
        """Return the expected uses of each rule of `grammar` in the phrases, at these weights."""
        return self.structure.engine(weights).expected_counts(self.block)[0]
