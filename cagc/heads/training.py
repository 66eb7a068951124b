"""This module trains a head-driven model with the common EM loop, reduces it and measures it.

The lexicon's shares are parameters like the rules: each context is a group that sums to one, in
which backing off has no count of its own and the pseudocount `pair_backoff`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cagc.chart.arrays import Floats, ints
from cagc.corpus.sentence import Sentence
from cagc.heads import greedy_linking
from cagc.heads.derivations import nodes_of, right_side_first
from cagc.heads.encoding import HeadBlock, encode
from cagc.heads.engine import HeadStructure
from cagc.heads.grammar import HeadGrammar
from cagc.heads.lexicon import BACKOFF, HeadLexicon, Longs, distinct
from cagc.runners.runner import Runner
from cagc.training import m_step
from cagc.training.em import EMProblem, TrainingJob, run_em
from cagc.training.history import Fit, TrainingStep
from cagc.training.options import ReductionOptions, TrainingOptions
from cagc.training.reduction import rules_to_keep


@dataclass(frozen=True)
class LearnedHeads:
    """Holds a trained head-driven model, its rules' counts and the history of its training."""

    model: HeadGrammar
    counts: Floats  # expected uses of each rule of `model.grammar`
    history: tuple[TrainingStep, ...]


def learn_heads(
    model: HeadGrammar,
    sentences: Iterable[Sentence],
    options: TrainingOptions,
    job: TrainingJob[HeadGrammar],
) -> LearnedHeads:
    """Train a head-driven model by EM, starting from its present rules and word pairs.

    The vocabulary is that of `sentences`.
    """
    starts_greedily = model.settings.start == "greedy" and not model.lexicon.words
    word_ids: dict[str, int] = {}
    corpus = encode(
        sentences,
        model.head_tokens,
        model.category_ids,
        lambda w: word_ids.setdefault(w, len(word_ids)),
    )
    model = replace(model, lexicon=_initial_lexicon(model, tuple(word_ids), corpus.blocks))
    estimation = _estimation(model)
    if starts_greedily and corpus.blocks:
        counts = _greedy_counts(model, corpus.blocks)
        alive = np.full(len(counts), m_step.NOT_PRUNED)
        initial, _ = m_step.update(
            counts, estimation.initial, alive, estimation.groups, estimation.pseudocounts, options
        )
        estimation = replace(estimation, initial=initial)
    found = run_em(estimation, corpus, options, job)
    trained, rules = estimation.to_model(found.parameters), len(model.probabilities)
    return LearnedHeads(
        replace(trained, unpruned=found.unpruned[:rules], lexicon=trained.lexicon.compacted()),
        found.counts[:rules][trained.probabilities > 0],
        found.history,
    )


def reduce_model(
    model: HeadGrammar, options: ReductionOptions, counts: Floats
) -> tuple[HeadGrammar, Floats]:
    """Return the model with only its likeliest rules, renormalised, and their counts."""
    keep = rules_to_keep(model.grammar, options, counts)
    weights = np.zeros(len(model.probabilities))
    weights[model.probabilities > 0] = model.grammar.probabilities * keep
    reduced = model.rule_set.with_weights(weights)
    return replace(model, probabilities=reduced.probabilities), counts[keep]


def measure(model: HeadGrammar, sentences: Iterable[Sentence], runner: Runner) -> Fit:
    """Measure how likely a head-driven model finds the tags and words, within any brackets."""
    corpus = encode(sentences, model.head_tokens, model.category_ids, model.word_id)
    logs = runner.map(model.engine().log_probabilities, corpus.blocks)
    return Fit.of(corpus, np.concatenate([np.zeros(0), *logs]))


def _initial_lexicon(
    model: HeadGrammar, words: Sequence[str], blocks: list[HeadBlock]
) -> HeadLexicon:
    """Count the corpus's words, and make an entry for each pair that shares a sentence."""
    counts = np.zeros((len(model.categories), len(words)))
    for block in blocks:
        weights = np.repeat(block.weights, np.diff(block.text.offsets))
        np.add.at(counts, (block.text.tokens, block.words), weights)
    lexicon = HeadLexicon.without_pairs(words, counts, model.settings.word_backoff)
    if not model.settings.features:
        return lexicon
    keys = np.zeros(0, np.int64)
    for block in blocks:
        keys = distinct(np.concatenate([keys, *_pairs_within_sentences(lexicon, block)]))
    return lexicon.with_pairs(keys).with_shares_of(model.lexicon)


def _pairs_within_sentences(lexicon: HeadLexicon, block: HeadBlock) -> Iterable[Longs]:
    """Yield the keys of all (head, dependent) pairs of words that share a sentence."""
    lengths = np.diff(block.text.offsets)
    to_end = np.repeat(block.text.offsets[1:], lengths) - np.arange(len(block.words))
    for distance in range(1, lengths.max()):
        left = np.flatnonzero(to_end > distance)
        for head, dependent in ((left, left + distance), (left + distance, left)):
            categories = block.text.tokens[dependent]
            yield lexicon.pair_keys(block.words[head], categories, block.words[dependent])


def _estimation(model: HeadGrammar) -> EMProblem[HeadGrammar]:
    """Describe the model to the EM loop, as one vector of parameters in normalised groups."""
    lexicon, settings, rules = model.lexicon, model.settings, len(model.probabilities)
    opens = lexicon.dependents == BACKOFF
    context_groups = len(model.rule_set.nonterminals) + np.cumsum(opens)

    def to_model(parameters: Floats) -> HeadGrammar:
        shares = parameters[rules:]
        return replace(
            model, probabilities=parameters[:rules], lexicon=replace(lexicon, shares=shares)
        )

    return EMProblem(
        structure=HeadStructure.of(settings.model, lexicon, settings.counts == "viterbi"),
        initial=np.concatenate([model.probabilities, lexicon.shares]),
        groups=ints(np.concatenate([model.rule_set.parents, context_groups])),
        to_model=to_model,
        identity=(settings.model_dump(), model.categories, lexicon.words),
        pseudocounts=np.concatenate([np.full(rules, np.nan), opens * settings.pair_backoff]),
        rules=rules,
    )


def _greedy_counts(model: HeadGrammar, blocks: list[HeadBlock]) -> Floats:
    """Count each parameter's uses in the derivations that greedy linking gives."""
    kind, size, lexicon = model.settings.model, len(model.categories), model.lexicon
    table = greedy_linking.information_table(blocks, size)
    rules = np.zeros(len(model.probabilities))
    keys, weights = [], []
    for block in blocks:
        for tokens, weight in zip(block.sentences(), block.weights, strict=True):
            categories, words = block.text.tokens[tokens], block.words[tokens]
            links = right_side_first(kind, greedy_linking.link(categories.tolist(), table))
            nodes = nodes_of(kind, size, categories.tolist(), links)
            np.add.at(rules, [node.rule for node in nodes], weight)
            linked = np.flatnonzero(links.heads >= 0)
            heads = words[links.heads[linked]]
            keys.append(lexicon.pair_keys(heads, categories[linked], words[linked]))
            weights.append(np.full(len(linked), weight))
    if not model.settings.features:
        return rules
    places = lexicon.places(np.concatenate(keys))
    return np.concatenate(
        [rules, np.bincount(places, np.concatenate(weights), len(lexicon.shares))]
    )
