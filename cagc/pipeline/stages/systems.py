"""Scores AUTO, the grammar alone and the model side by side, on trees that training never saw."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from cagc.corpus.sentence import Sentence
from cagc.model.interface import TrainedModel
from cagc.parsing.stream import parse_stream
from cagc.pipeline.progress import Progress
from cagc.pipeline.reference_trees import sample_tokens
from cagc.pipeline.stages.context import RunContext
from cagc.pipeline.stages.corpus import sample_places
from cagc.pipeline.stages.scoring import CorrectedScorer, RunScorer
from cagc.pipeline.stages.training import TrainedVariant
from cagc.pipeline.stages.variants import VariantRun
from cagc.pipeline.store.metrics import (
    ALONE,
    AUTO,
    FIXED_VOTE,
    GOLD,
    GRAMMAR,
    MODEL,
    Examples,
    GrammarGap,
    SystemScores,
)
from cagc.scoring.bootstrap import interval, paired_bootstrap
from cagc.scoring.punctuation import corpus_punctuation
from cagc.scoring.scores import MAIN_FIGURE
from cagc.workbench.missing_phrases import missing_phrases

# Each system but the model costs one more parse, so a treebank's test part is sampled.
_TREEBANK_TOKENS = 4_000
_LEAST_GAP = 0.5  # points
_PHRASES_NAMED = 5
_PHRASE_TOKENS, _LONGEST = 15_000, 40  # of the text in which they are counted

_Phrases = list[tuple[str, tuple[str, ...], int, str]]  # as `GrammarGap.missing` holds them


def score_systems(
    context: RunContext, scorer: RunScorer | None, main: VariantRun
) -> SystemScores | None:
    """Score AUTO, the grammar alone and the model on corrected test trees or a treebank sample.

    The result is None if there are no such trees, or if neither trees nor a vote were added to a
    treebank's run, whose own table then says all that there is.
    """
    corpus, model = context.corpus, main.trained.model
    if corpus.corrected_test:
        compute = partial(_on_corrected_trees, context, model)
    elif scorer and corpus.facts.has_trees and (corpus.corrected or model.vote):
        compute = partial(_on_treebank, context, scorer, main)
    else:
        return None
    inputs = main.trained.fingerprint, context.fingerprints["rules"], context.config.report.profiles
    return context.cached("systems", inputs, compute)


def _on_corrected_trees(context: RunContext, model: TrainedModel) -> SystemScores:
    gold, bracketer = [t.self_tagged() for t in context.corpus.corrected_test], context.bracketer
    punctuation = corpus_punctuation(gold, bracketer.tagset.punctuation if bracketer else ())
    text = [tree.with_brackets(()) for tree in context.corpus.corrected_test]
    scorer = CorrectedScorer(gold, punctuation)
    scores = _scored(_trees_by_system(context, model, text), scorer)
    facts = {"is_corrected": True, "partial": scorer.partial, "punctuation": sorted(punctuation)}
    return scores.model_copy(update=facts)


def _on_treebank(context: RunContext, scorer: RunScorer, main: VariantRun) -> SystemScores:
    test, model = context.corpus.test, main.trained.model
    size = max(1, _TREEBANK_TOKENS * len(test) // sum(map(len, test)))
    places = sample_places(len(test), size, seed=0)
    reference = [scorer.reference[i] for i in places]
    has_labels = any(bracket.label for tree in reference for bracket in tree.brackets)
    profiles = ("unlabelled", "evalb") if has_labels else ("subtrees",)
    parsed = [main.parses[i].tree for i in places] if model.options.trees == "treebank" else None
    trees = _trees_by_system(context, model, [test[i].with_brackets(()) for i in places], parsed)
    return _scored(trees, replace(scorer, reference=reference, profiles=profiles))


def _trees_by_system(
    context: RunContext,
    model: TrainedModel,
    text: list[Sentence],
    parsed: list[Sentence] | None = None,
) -> dict[str, list[Sentence]]:
    """Return each system's treebank trees for the text. `parsed` has the model's, if known."""

    def parse(name: str, system: TrainedModel) -> list[Sentence]:
        parser = system.parser(system.options.model_copy(update={"trees": "treebank"}))
        stream = (one.tree for one in parse_stream(parser.parse, text, context.runner))
        return context.progress.collect(f"Scoring the {name.lower()}", stream, len(text))

    trees = {AUTO: context.bracketer.bracket_all(text)} if context.bracketer else {}
    if model.vote or model.auto_vote:
        trees[ALONE] = parse(ALONE, model.without_votes())
    if model.vote:
        trees[FIXED_VOTE] = parse(FIXED_VOTE, model.with_learned_vote([], context.runner))
    return trees | {MODEL: parsed or parse(MODEL, model)}


def _scored(trees: dict[str, list[Sentence]], scorer: RunScorer | CorrectedScorer) -> SystemScores:
    """Score each system's trees with an interval, and the learned vote against the fixed one."""
    figures: dict[str, dict[str, dict[str, object]]] = {name: {} for name in trees}
    gains = {}
    for profile in scorer.profiles:
        scores = {name: scorer.scores(own, profile) for name, own in trees.items()}
        key = MAIN_FIGURE[profile]
        for name, own in scores.items():
            figures[name][profile] = own.as_dict() | {"interval": list(interval(own, key))}
        if FIXED_VOTE in scores:
            gain = paired_bootstrap(scores[FIXED_VOTE], scores[MODEL])[key]
            gains[profile] = gain.change, gain.low, gain.high
    return SystemScores(sentences=len(scorer.reference), scores=figures, gains=gains)


def find_grammar_gap(
    systems: SystemScores | None, examples: Examples, missing: Callable[[], _Phrases] | None
) -> GrammarGap | None:
    """Return how far the grammar alone trails AUTO, or None if it does not or no tree can tell.

    `missing` is what `start_missing_phrases` returned.
    """
    if not missing:
        return None
    if systems:
        profile, alone = next(iter(systems.scores[AUTO])), systems.scores.get(ALONE)
        rows = systems.scores[AUTO], alone or systems.scores[MODEL]
        auto, grammar = (row[profile][MAIN_FIGURE[profile]] for row in rows)
    elif GOLD in examples.trees:
        gold = examples.sentences(GOLD)
        has_labels = any(bracket.label for tree in gold for bracket in tree.brackets)
        profile = "subtrees" if examples.profile == "subtrees" and not has_labels else "unlabelled"
        scorer = replace(examples.scorer, profile=profile)
        auto, grammar = (
            scorer.scores(gold, examples.sentences(name)).figure(MAIN_FIGURE[profile])
            for name in (AUTO, GRAMMAR)
        )
    else:
        return None
    if auto - grammar < _LEAST_GAP:
        return None
    return GrammarGap(
        profile=profile, points=auto - grammar, is_on_test=bool(systems), missing=missing()
    )


def start_missing_phrases(
    context: RunContext, main: TrainedVariant
) -> Callable[[], _Phrases] | None:
    """Start finding AUTO's phrases that the grammar cannot build, in the training text's sample."""
    model, bracketer = main.model, context.bracketer
    if not (bracketer and model.labels):
        return None
    auto = context.auto_trees(bracketer, "train")

    def find(_: Progress) -> _Phrases:
        trees = sample_tokens(auto, _PHRASE_TOKENS, _LONGEST)
        found = missing_phrases(model, trees, _PHRASES_NAMED)
        return [(one.label, one.daughters, one.count, one.example) for one in found]

    inputs = main.fingerprint, context.fingerprints["rules"]
    return context.start("missing phrases", inputs, find)
