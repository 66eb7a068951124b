"""One grammar's chart, turned into trees."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from cagc.chart.block import Block, make_block
from cagc.chart.earley.beam import Beam, pruned
from cagc.chart.engine import Derivation, Engine, Structure
from cagc.corpus.readers.trees import TOP
from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.labels import HIDDEN, Naming
from cagc.grammar.pcfg import PCFG, Floats
from cagc.parsing.consensus import consensus_of_words, with_vote
from cagc.parsing.dependencies import head_positions
from cagc.parsing.options import ParseOptions
from cagc.parsing.punctuation import Parsable, Tokens
from cagc.parsing.result import Parse, ScoredTree, SpanPosterior, likely_spans
from cagc.parsing.smoothing import ANY_TERMINAL

Found = TypeVar("Found")

_MOST_DERIVATIONS_PER_TREE = 256


@dataclass(frozen=True)
class Details:
    """What to work out besides the tree. Each costs time, so none is given unasked."""

    probability: bool = False
    best: int = 0  # how many different trees to list
    spans: bool = False
    derivation: bool = False  # `rules` and `heads`, which Viterbi decoding gives in any case
    shown: Callable[[Sentence], Sentence] | None = None  # what becomes of a tree afterwards
    bound: bool = False  # a beam's lower bound will do for the probability

    def distinct(
        self, likeliest: Callable[[int], Sequence[Found]], tree: Callable[[Found], Sentence]
    ) -> list[Found]:
        """The likeliest derivation of each of the `best` trees, since several may look alike."""
        wanted, done = self.best, 0
        first: dict[object, Found] = {}
        while True:
            ranked = likeliest(wanted)
            for found in ranked[done:]:
                own = self.shown(tree(found)) if self.shown else tree(found)
                first.setdefault((own.tags, own.brackets), found)
                if len(first) == self.best:
                    return list(first.values())
            if len(ranked) < wanted or wanted >= self.best * _MOST_DERIVATIONS_PER_TREE:
                return list(first.values())
            wanted, done = 4 * wanted, len(ranked)


def _own_names(grammar: PCFG) -> dict[str, str]:
    """Every tree is written under TOP, which stands for a start symbol of that name."""
    only_root = grammar.start == TOP and 0 not in grammar.children
    return {name: name for name in grammar.nonterminals[only_root:]}


class Decoder:
    def __init__(
        self, grammar: PCFG, model: Parsable, options: ParseOptions, details: Details
    ) -> None:
        self.grammar, self.options, self.details = grammar, options, details
        self._fragment = model.fragment
        self._flat = bool(model.labels) and options.trees == "treebank"
        self._naming = Naming(grammar, model.labels if self._flat else _own_names(grammar))
        by_span = self._naming.labels and (options.decode == "consensus" or details.spans)
        structure = Structure(*grammar.shape, self._naming.classes if by_span else None)
        self.engine = structure.engine(grammar.probabilities)
        used = np.unique(grammar.children) - len(grammar.nonterminals)
        self._terminal_ids = {grammar.terminals[index]: index for index in used[used >= 0].tolist()}
        self._has_heads = grammar.has_heads

    def block(self, batch: Sequence[Tokens]) -> Block:
        unknown = self._terminal_ids.get(ANY_TERMINAL, -1)
        return make_block([[self._terminal_ids.get(s, unknown) for s in t.symbols] for t in batch])

    def parse(self, batch: Sequence[Tokens]) -> list[Parse | None]:
        """None for a sentence with no derivation. A sentence's own brackets have AUTO's vote."""
        block, details, search = self.block(batch), self.details, self.search
        by_consensus = self.options.decode == "consensus"
        ranked: Sequence[Sequence[Derivation]] = [()] * len(batch)
        if details.best > 1:
            ranked = list(map(self._best, batch))
        elif details.best or details.derivation or not by_consensus:
            found = (self.engine if details.best else search).viterbi(block)
            ranked = [[best] if best else [] for best in found]
        parses = [self._derived(*pair) for pair in zip(batch, ranked, strict=True)]
        sums: Sequence[tuple[float, Floats]] = ()
        if by_consensus:
            sums = search.span_posteriors(block)
            parses = [
                self._by_consensus(parse, tokens, posteriors) if total > -np.inf else None
                for parse, tokens, (total, posteriors) in zip(parses, batch, sums, strict=True)
            ]
        if details.spans or details.probability:
            return self._with_sums(parses, batch, block, sums)
        return parses

    def _with_sums(
        self,
        parses: Sequence[Parse | None],
        batch: Sequence[Tokens],
        block: Block,
        sums: Sequence[tuple[float, Floats]],
    ) -> list[Parse | None]:
        """Add the probabilities, and the spans if wanted. `sums` are any that chose the trees."""
        details = self.details
        engine = self.search if details.bound and not details.spans else self.engine
        if engine is not self.search or not sums:
            sums = engine.span_posteriors(block) if details.spans else ()
        totals = [total for total, _ in sums] or engine.log_probabilities(block).tolist()
        return [
            parse
            and replace(
                parse,
                log_probability=totals[index],
                spans=tuple(self._spans(batch[index], sums[index][1])) if details.spans else (),
                is_pruned=engine is not self.engine,
            )
            for index, parse in enumerate(parses)
        ]

    @cached_property
    def search(self) -> Beam | Engine:
        """What chooses the trees."""
        return pruned(self.engine, self.options.beam)

    def _best(self, tokens: Tokens) -> list[Derivation]:
        block = self.block([tokens])
        return self.details.distinct(
            lambda count: self.engine.best(block, count)[0],
            lambda derivation: self._tree(tokens, self._brackets([derivation])),
        )

    def parse_from_any_start(self, batch: Sequence[Tokens]) -> list[Parse | None]:
        found = self.engine.viterbi(self.block(batch), any_start=True)
        return [
            self._derived(tokens, [best] if best else [])
            for tokens, best in zip(batch, found, strict=True)
        ]

    def parse_in_fragments(self, batch: Sequence[Tokens]) -> list[Parse]:
        covers = self.engine.fragments(self.block(batch))
        return [self._covered(*pair) for pair in zip(batch, covers, strict=True)]

    def _covered(self, tokens: Tokens, fragments: Sequence[Derivation]) -> Parse:
        brackets = [Bracket(0, len(tokens), self._fragment), *self._brackets(fragments)]
        return Parse(self._tree(tokens, brackets), heads=self._heads(tokens, fragments))

    def _derived(self, tokens: Tokens, ranked: Sequence[Derivation]) -> Parse | None:
        if not ranked:
            return None
        trees = [
            ScoredTree(self._tree(tokens, self._brackets([d])), float(d.log_probability))
            for d in ranked
        ]
        return Parse(
            trees[0].tree,
            alternatives=tuple(trees),
            heads=self._heads(tokens, ranked[:1]),
            rules=tuple(map(int, ranked[0].rules)),
        )

    def _by_consensus(self, parse: Parse | None, tokens: Tokens, posteriors: Floats) -> Parse:
        labels = self._naming.labels
        votes = posteriors[:, :, : len(labels)]
        if voted := tokens.narrowed(tokens.sentence.brackets):
            votes = with_vote(votes, labels, voted, self.options.auto_vote)
        brackets = consensus_of_words(votes, labels, self.options.threshold, tokens.marks)
        tree = self._tree(tokens, brackets)
        return replace(parse, tree=tree) if parse else Parse(tree)

    def _spans(self, tokens: Tokens, posteriors: Floats) -> Iterator[SpanPosterior]:
        labels = self._naming.labels
        for start, end, label, posterior in likely_spans(posteriors[:, :, : len(labels)], labels):
            yield SpanPosterior(*tokens.widened(start, end), label, posterior)

    def _brackets(self, fragments: Sequence[Derivation]) -> list[Bracket]:
        names, parents = self._naming.names, self.grammar.parents
        return [
            Bracket(int(start), int(end), names[parent])
            for part in fragments
            for parent, start, end in zip(
                parents[list(part.rules)].tolist(), part.starts, part.ends, strict=True
            )
            if names[parent] != HIDDEN
        ]

    def _tree(self, tokens: Tokens, brackets: Sequence[Bracket]) -> Sentence:
        if tokens.are_tagged_words:
            return tokens.tagged_by(brackets, self._preterminals)
        tree = tokens.tree(brackets)
        if self._flat and not all(tree.tags):
            # The symbols that derive untagged tokens are hidden, and such tokens are tags.
            tags = tuple(tag or word for tag, word in zip(tree.tags, tree.words, strict=True))
            return replace(tree, tags=tags)
        return tree

    @cached_property
    def _preterminals(self) -> set[str]:
        """The symbols that only ever stand over one word. A core grammar's are never tags."""
        grammar = self.grammar
        if grammar.sources:
            return set()
        phrases = set(grammar.parents[~grammar.is_lexical].tolist())
        return {name for index, name in enumerate(grammar.nonterminals) if index not in phrases}

    def _heads(self, tokens: Tokens, fragments: Sequence[Derivation]) -> tuple[int, ...]:
        if not self._has_heads:
            return ()
        return tokens.heads(head_positions(self.grammar, fragments, len(tokens), tokens.marks))
