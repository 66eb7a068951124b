"""The evaluation stages: score AUTO and the baselines, and gather all of a run's metrics."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from cagc.corpus.sentence import Sentence
from cagc.parsing.baselines import right_branching, right_linear
from cagc.pipeline.reference_trees import scorer_against_gold
from cagc.pipeline.stages.context import RunContext
from cagc.pipeline.stages.rescoring import evaluate, start_evaluating
from cagc.pipeline.stages.scoring import (
    RunScorer,
    compare_rules,
    length_bands,
    parsed_by_all,
    treebank_punctuation,
)
from cagc.pipeline.stages.variants import VariantRun
from cagc.pipeline.store.metrics import Evaluation, Metrics, RuleComparison
from cagc.pipeline.store.run_folder import FORMAT
from cagc.scoring.punctuation import corpus_punctuation
from cagc.support.defaults import language_defaults
from cagc.support.hashing import digest
from cagc.version import __version__


def make_scorer(context: RunContext) -> RunScorer | None:
    """Return a scorer against the gold test trees, or else AUTO's, or None if there are neither."""
    corpus, report, bracketer = context.corpus, context.config.report, context.bracketer
    auto = context.auto_trees(bracketer, "test") if bracketer else None
    declared = bracketer.tagset.punctuation if bracketer else frozenset()
    bands = length_bands(report, corpus.test)
    if corpus.facts.has_trees:
        punctuation = treebank_punctuation(corpus.test_gold, declared)
        return RunScorer(corpus.test_gold, report.profiles, bands, punctuation)
    if auto:
        return RunScorer(auto, report.profiles, bands, corpus_punctuation(auto, declared))
    return None


def score_auto(context: RunContext, scorer: RunScorer | None) -> dict[str, Any]:
    """Return AUTO's scores as fields of `Metrics`, and report each as soon as it is known."""
    corpus, progress, bracketer = context.corpus, context.progress, context.bracketer
    if not (bracketer and scorer):
        return {}
    figures: dict[str, Any] = {}
    partial_scorer = scorer_against_gold(bracketer, scorer.profiles)
    if corpus.facts.has_trees:
        trees = context.auto_trees(bracketer, "test")
        figures["auto"] = evaluate(
            context, "scores AUTO test", scorer, trees, digest(bracketer.to_data())
        )
        progress.on_auto_scored(figures["auto"].scores, "the test sentences")
    if corpus.corrected:
        found = (tree.brackets for tree in bracketer.bracket_all(corpus.corrected))
        trees = list(map(bracketer.remember, corpus.corrected, found))
        partial_scorer = partial_scorer.adapted_to(corpus.corrected, trees)
        scores = figures["auto_corrected"] = partial_scorer.scores(
            corpus.corrected, trees
        ).as_dict()
        progress.on_auto_scored({partial_scorer.profile: scores}, "the corrected training trees")
        progress.on_auto_bracketed(corpus.corrected, trees, partial_scorer)
    return figures


def start_scoring_auto_on_training(
    context: RunContext, scorer: RunScorer | None
) -> Callable[[], Evaluation | None]:
    """Report AUTO's training trees, and start scoring them if there are gold ones."""
    corpus, bracketer = context.corpus, context.bracketer
    if not (bracketer and scorer):
        return lambda: None
    trees = context.auto_trees(bracketer, "train")
    if not corpus.corrected:
        partial_scorer = scorer_against_gold(bracketer, scorer.profiles)
        context.progress.on_auto_bracketed(corpus.train, trees, partial_scorer)
    if not (corpus.facts.has_trees and any(sentence.brackets for sentence in corpus.train_gold)):
        return lambda: None
    on_training = replace(scorer, reference=corpus.train_gold, bands={})
    return start_evaluating(
        context, "scores AUTO train", on_training, trees, digest(bracketer.to_data())
    )


def collect_metrics(
    context: RunContext,
    scorer: RunScorer | None,
    figures: Mapping[str, Any],
    variants: Mapping[str, VariantRun],
) -> Metrics:
    """Return the fields of `Metrics` in `figures` with all the rest, such as the baselines."""
    config, corpus = context.config, context.corpus
    return Metrics(
        format=FORMAT,
        cagc=__version__,
        name=config.name,
        title=config.title,
        corpus=corpus.facts,
        profiles=list(config.report.profiles),
        scored_against="treebank" if corpus.facts.has_trees else "AUTO" if scorer else "",
        punctuation=sorted(scorer.punctuation) if scorer and scorer.punctuation else None,
        variants={name: variant.results for name, variant in variants.items()},
        common=_score_common_sentences(context, scorer, variants) if scorer else {},
        baselines=_score_baselines(context, scorer) if scorer else {},
        comparisons=_compare_pairs(context, scorer, variants) if scorer else [],
        published=config.published if corpus.is_as_configured else None,
        trees_drawn=config.report.trees,
        shows_dynamics=config.report.dynamics,
        fingerprints=context.fingerprints,
        **figures,
    )


def _score_common_sentences(
    context: RunContext, scorer: RunScorer, variants: Mapping[str, VariantRun]
) -> dict[str, dict[str, dict[str, Any]]]:
    """Score each group of variants on the sentences that all of its members parse."""
    groups = context.config.report.common or ({"all": tuple(variants)} if len(variants) > 1 else {})
    common = {}
    for group, names in groups.items():
        shared = parsed_by_all(variants[name].parses for name in names)
        common[group] = {
            name: scorer.scores([p.tree for p in variants[name].parses]).subset(shared).as_dict()
            for name in names
        }
    return common


def _score_baselines(context: RunContext, scorer: RunScorer) -> dict[str, Evaluation]:
    main = next(iter(context.config.variants.values()))
    final = language_defaults().final | context.resources.final_tags(main)
    shapes: dict[str, Callable[[Sentence], Sentence]] = {
        "right-branching": right_branching,
        "right-linear": partial(right_linear, final=final),
    }
    gold, report = context.corpus.test_gold, context.config.report

    def score_shape(name: str) -> Evaluation:
        return scorer.evaluate(list(map(shapes[name], gold)))

    # With no treebank, the baselines are scored against AUTO's trees.
    rules = context.corpus.facts.has_trees or context.fingerprints["rules"]
    inputs = rules, report.model_dump_json(), sorted(final), sorted(scorer.punctuation or ())
    return {
        name: context.cached(name, inputs, partial(score_shape, name)) for name in report.baselines
    }


def _compare_pairs(
    context: RunContext, scorer: RunScorer, variants: Mapping[str, VariantRun]
) -> list[dict[str, RuleComparison]]:
    """Compare the rules of each pair of variants that `report.compare` names."""
    return [
        compare_rules(
            {name: (variants[name].trained.model.grammar, variants[name].parses) for name in pair},
            scorer,
        )
        for pair in context.config.report.compare
    ]
