"""Suggest rules for the core grammar, from the implicit rules that training used most.

A daughter gets a feature that had one value in 90% of the rule's uses, unless that value is usual
for its category.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from cagc.chart.engine import GrammarStructure
from cagc.corpus.sentence import Sentence
from cagc.grammar.feature_notation import WrittenSymbol, parse_rule
from cagc.grammar.pcfg import PCFG, Floats
from cagc.grammar.symbols import SymbolPattern, category_of, features_of
from cagc.grammar.useful_rules import Mask
from cagc.model.grammar_model import GrammarModel
from cagc.runners.parallel_map import thread_map
from cagc.training.encoding import Example, encode
from cagc.workbench.rule_usage import RuleUsage, sources_of

# A feature value is written on a daughter that nearly always had it, unless it is usual for the
# daughter's category.
_NEARLY_ALWAYS = 0.9
_USUAL = 0.6
_LEAST_COUNT = 0.5
_LEAST_FREE_SHARE = 0.4  # of a rule's uses, that must remain when the brackets are removed
_LONGEST_TRIED, _MOST_TRIED = 30, 2000

Shares = dict[str, dict[str, float]]  # feature -> value -> share


@dataclass(frozen=True)
class Suggestion:
    """A rule in the core grammar's notation, with its expected count and example phrases."""

    rule: str
    count: float
    examples: tuple[str, ...]
    is_shortcut: bool = False  # in most uses, the written rules build the same in more steps


def suggest_rules(
    model: GrammarModel, counts: Floats, usage: Sequence[RuleUsage], text: Sequence[Sentence] = ()
) -> list[Suggestion]:
    """Suggest core rules from the implicit rules that training used, most used first.

    `usage` must come from `rule_usage`, for the same model, counts and text. A rule is left out if
    it only serves to fit the text's brackets: if it loses 60% of its uses once they are taken away,
    or the written rules join its daughters as another category.
    """
    grammar, written = model.grammar, _WrittenRules(model.unpruned or model.grammar)
    usual = _usual_shares(grammar, counts)
    forced, suggestions = _forced_by_brackets(model, text, len(usage)), []
    for index, row in enumerate(usage):
        if row.source.kind != "implicit" or row.count < _LEAST_COUNT or forced[index]:
            continue
        mother, (daughters,) = parse_rule(row.source.text)
        seen: list[dict[str, float]] = [defaultdict(float) for _ in daughters]
        shortcuts = renamings = 0.0
        name = mother.name.text
        for rule in np.flatnonzero(grammar.source_ids == index).tolist():
            children = grammar.rule(rule).children
            built = written.categories_of(*children)
            if name in built:
                shortcuts += counts[rule]
            elif built:
                renamings += counts[rule]
            for symbols, child in zip(seen, children, strict=True):
                symbols[child] += counts[rule]
        if 2 * renamings > row.count:
            continue
        narrowed = (
            _narrowed(daughter, _shares(symbols), usual.get(daughter.name.text, {}))
            for daughter, symbols in zip(daughters, seen, strict=True)
        )
        line = f"{mother.text} -> {' '.join(narrowed)}"
        suggestions.append(Suggestion(line, row.count, row.examples, 2 * shortcuts > row.count))
    return sorted(suggestions, key=lambda suggestion: -suggestion.count)


def _forced_by_brackets(model: GrammarModel, text: Sequence[Sentence], sources: int) -> Mask:
    """Flag the source rules that lose most of their uses in short sentences without brackets."""
    grammar, short = model.grammar, [s for s in text if len(s) <= _LONGEST_TRIED][:_MOST_TRIED]
    engine = GrammarStructure(*grammar.shape).engine(grammar.probabilities)

    def uses(sentences: Iterable[Sentence]) -> Floats:
        examples = (Example(sentence, model.symbols(sentence)) for sentence in sentences)
        blocks, counts = encode(examples, grammar.terminal_ids).blocks, np.zeros(len(grammar))
        for block_counts, _ in thread_map(engine.expected_counts, blocks):
            counts += block_counts
        return np.bincount(sources_of(grammar)[1], counts, sources).astype(np.float64)

    bracketed, free = uses(short), uses(sentence.with_brackets(()) for sentence in short)
    return (bracketed >= _LEAST_COUNT) & (free < _LEAST_FREE_SHARE * bracketed)


class _WrittenRules:
    """Looks up what the written rules can build, without the implicit ones."""

    def __init__(self, grammar: PCFG) -> None:
        self.mothers: dict[tuple[str, ...], set[str]] = defaultdict(set)
        names, children = grammar.symbols, grammar.children.tolist()
        kinds = [source.kind for source in grammar.sources]
        spans = pairwise(grammar.offsets.tolist())
        for parent, source, span in zip(grammar.parents, grammar.source_ids, spans, strict=True):
            if source >= 0 and kinds[source] != "implicit":
                self.mothers[tuple(names[c] for c in children[slice(*span)])].add(names[parent])

    def categories_of(self, left: str, right: str) -> set[str]:
        """Return the categories that one binary rule, with any unary ones, makes of two symbols."""
        pairs = product(self._unary_closure({left}), self._unary_closure({right}))
        joined = {mother for pair in pairs for mother in self.mothers.get(pair, ())}
        return set(map(category_of, self._unary_closure(joined)))

    def _unary_closure(self, symbols: set[str]) -> set[str]:
        """Return the symbols, and all that chains of unary rules make of them."""
        while new := {m for s in symbols for m in self.mothers.get((s,), ())} - symbols:
            symbols = symbols | new
        return symbols


def _usual_shares(grammar: PCFG, counts: Floats) -> dict[str, Shares]:
    """Return each category's shares of feature values, over all its uses as a daughter."""
    uses = np.repeat(counts, np.diff(grammar.offsets))
    totals = np.bincount(grammar.children, uses, len(grammar.symbols)).tolist()
    by_category: dict[str, dict[str, float]] = defaultdict(dict)
    for name, total in zip(grammar.nonterminals, totals, strict=False):
        by_category[category_of(name)][name] = total
    return {category: _shares(symbols) for category, symbols in by_category.items()}


def _shares(symbols: dict[str, float]) -> Shares:
    """Turn counts of symbols into the share of each value of each feature."""
    total = sum(symbols.values()) or 1
    shares: Shares = defaultdict(lambda: defaultdict(float))
    for name, count in symbols.items():
        for feature, value in features_of(name).items():
            shares[feature][value] += count / total
    return shares


def _narrowed(daughter: WrittenSymbol, here: Shares, usual: Shares) -> str:
    """Write a daughter with the values that it nearly always has here and that are not usual."""
    distinctive = {
        feature: frozenset([value])
        for feature, shares in here.items()
        for value, share in shares.items()
        if share >= _NEARLY_ALWAYS and usual[feature][value] < _USUAL
    }
    if not distinctive:
        return daughter.text
    pattern = SymbolPattern(daughter.name.text, {**daughter.pattern().values, **distinctive})
    return f"{pattern}*" if daughter.is_head else str(pattern)
