"""Total a trained grammar's counts by the source rules it was expanded from, with examples."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cagc.chart.block import make_block
from cagc.chart.engine import Derivation, GrammarStructure
from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import PCFG, Floats, Ints, Source
from cagc.grammar.useful_rules import used_terminals
from cagc.model.grammar_model import GrammarModel
from cagc.parsing.chart_tokens import ChartTokens
from cagc.workbench.quoting import abridged

# A rule expected to occur less often than this in the whole corpus counts as never used.
UNUSED_BELOW = 0.1

_MOST_SENTENCES = 3000
_MOST_UNBRACKETED_TOKENS = 25
_EXAMPLES = 3
_IDEAL_WORDS_PER_DAUGHTER = 2
# A rule can have a high expected count and yet be in no best parse. To find examples of such
# rules, the text is parsed again with their probabilities multiplied.
_BOOSTS = (1, 30)


@dataclass(frozen=True)
class RuleUsage:
    """One written or implicit rule, with its expected count and example phrases."""

    source: Source
    count: float  # expected uses in the training corpus
    examples: tuple[str, ...] = ()  # phrases, with each daughter of several in brackets

    @property
    def is_unused(self) -> bool:
        """Say whether the expected count is too small to be called a use."""
        return self.count < UNUSED_BELOW


def rule_usage(
    model: GrammarModel, counts: Floats, sentences: Sequence[Sentence]
) -> list[RuleUsage]:
    """Return one row for each source rule, used or not, in the order of `sources_of`.

    `counts` go with the model's rules. The examples come from the best derivations of `sentences`
    under their brackets.
    """
    sources, source_ids = sources_of(model.grammar)
    totals = np.bincount(source_ids, counts, len(sources)).astype(np.float64)
    examples = _examples(model, source_ids, totals >= UNUSED_BELOW, sentences)
    return [
        RuleUsage(source, float(totals[index]), examples.get(index, ()))
        for index, source in enumerate(sources)
    ]


def sources_of(grammar: PCFG) -> tuple[list[Source], Ints]:
    """Return the source rules and each rule's index among them. A rule with none is its own."""
    sources, source_ids = list(grammar.sources), grammar.source_ids.copy()
    for index in np.flatnonzero(source_ids < 0).tolist():
        rule = grammar.rule(index)
        source_ids[index] = len(sources)
        sources.append(Source(f"{rule.parent} -> {' '.join(rule.children)}", "explicit"))
    return sources, source_ids


def _examples(
    model: GrammarModel, source_ids: Ints, wanted: NDArray[np.bool_], sentences: Sequence[Sentence]
) -> dict[int, tuple[str, ...]]:
    """Find a few phrases made by each `wanted` source rule, keyed by its index."""
    grammar, known = model.grammar, used_terminals(model.grammar)
    usable = [
        s for s in sentences if 0 < len(s) <= (200 if s.brackets else _MOST_UNBRACKETED_TOKENS)
    ]
    batch = [ChartTokens.of(s, model, known) for s in usable[:_MOST_SENTENCES]]
    batch = [tokens for tokens in batch if tokens]
    block = make_block(
        [[grammar.terminal_ids.get(symbol, -1) for symbol in tokens.symbols] for tokens in batch],
        [[bracket[:2] for bracket in t.narrowed(t.sentence.brackets)] for t in batch],
    )
    structure, lacking = GrammarStructure(*grammar.shape), wanted.copy()
    examples: dict[int, tuple[str, ...]] = {}
    for boost in _BOOSTS:
        if not (batch and lacking.any()):
            break
        favoured = grammar.with_weights(grammar.probabilities * boost ** lacking[source_ids])
        derivations = structure.engine(favoured.probabilities).viterbi(block)
        found: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        for number, derivation in enumerate(derivations):
            for source, misfit, node in _nodes(grammar, source_ids, derivation):
                if lacking[source]:
                    found[source].append((misfit, number, node))
        for source, places in found.items():
            phrases = (
                _phrase(grammar, batch[number], derivations[number], node)
                for _, number, node in sorted(places)[: 5 * _EXAMPLES]
            )
            examples[source], lacking[source] = tuple(dict.fromkeys(phrases))[:_EXAMPLES], False
    return examples


def _nodes(
    grammar: PCFG, source_ids: Ints, derivation: Derivation | None
) -> Iterator[tuple[int, int, int]]:
    """Yield each node's source, its distance from an example's ideal length, and its number."""
    if derivation:
        rules = derivation.rules
        ideal = _IDEAL_WORDS_PER_DAUGHTER * (grammar.offsets[rules + 1] - grammar.offsets[rules])
        misfits = np.abs(derivation.ends - derivation.starts - ideal)
        yield from zip(source_ids[rules].tolist(), misfits.tolist(), range(len(rules)), strict=True)


def _phrase(grammar: PCFG, tokens: ChartTokens, derivation: Derivation | None, node: int) -> str:
    """Write the words under one node, with each daughter in brackets if there are several."""
    assert derivation is not None
    rule, position, daughters = derivation.rules[node], int(derivation.starts[node]), []
    for child in grammar.children[grammar.offsets[rule] : grammar.offsets[rule + 1]]:
        end = position + 1
        if child < len(grammar.nonterminals):
            # In pre-order, the next node that starts here is the highest one below this rule.
            node += 1 + int(np.argmax(derivation.starts[node + 1 :] == position))
            end = int(derivation.ends[node])
        daughters.append(abridged(tokens.sentence.words[slice(*tokens.widened(position, end))]))
        position = end
    return daughters[0] if len(daughters) == 1 else " ".join(f"[{d}]" for d in daughters)
