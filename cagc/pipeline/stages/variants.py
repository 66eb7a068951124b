"""Runs each variant of a config: trains it once for each seed, then parses and scores."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from cagc.chart.jit import working_seconds
from cagc.corpus.dependencies import has_heads
from cagc.corpus.sentence import Bracket, Sentence
from cagc.heads.lexicon import BACKOFF
from cagc.heads.toy_corpora import commonest_structure
from cagc.model.interface import TrainedModel
from cagc.parsing.any_parser import AnyParser
from cagc.parsing.decoder import Details
from cagc.parsing.result import Parse
from cagc.parsing.stream import parse_stream
from cagc.pipeline.config.schema import Variant
from cagc.pipeline.stages import scoring
from cagc.pipeline.stages.context import RunContext
from cagc.pipeline.stages.rescoring import evaluate
from cagc.pipeline.stages.scoring import RunScorer, finite
from cagc.pipeline.stages.training import TrainedVariant, train_variant, training_subset
from cagc.pipeline.store.metrics import (
    CommonestParse,
    Evaluation,
    Figures,
    HeadFacts,
    Iteration,
    OverruledPhrase,
    Repeat,
    TextFit,
    VariantResults,
)
from cagc.scoring.attachment import attachment_score_of_heads
from cagc.scoring.parseval import score
from cagc.training.history import TrainingStep
from cagc.workbench.compare import shared_sentences

Trainings = dict[str, dict[int, TrainedVariant]]  # by the name of a variant, and then by seed


@dataclass(frozen=True)
class VariantRun:
    """Holds one variant's trained model, its parses of the test sentences and its figures."""

    trained: TrainedVariant
    parses: list[Parse]
    results: VariantResults


class _Attempt(NamedTuple):
    """Holds what one seed of a variant gave."""

    parses: list[Parse]
    parsing_seconds: float
    summary: Repeat


def train_variants(context: RunContext) -> Trainings:
    """Train each variant of the config, once for each of its seeds."""
    trainings: Trainings = {}
    for name, variant in context.config.variants.items():
        for seed in range(variant.training.seed, variant.training.seed + variant.repeats):
            training = variant.training.model_copy(update={"seed": seed})
            seeded = variant.model_copy(update={"training": training})
            trained = train_variant(context, _seed_name(name, variant, seed), seeded)
            trainings.setdefault(name, {})[seed] = trained
    return trainings


def best_training(by_seed: Mapping[int, TrainedVariant]) -> TrainedVariant:
    """Return the training that fits its text best, which is the one that a run reports."""
    return min(by_seed.values(), key=lambda trained: trained.history[-1].rank)


def score_variants(
    context: RunContext, scorer: RunScorer | None, trainings: Trainings
) -> dict[str, VariantRun]:
    """Parse the test sentences with each trained variant, and score it."""
    return {name: _score_variant(context, name, own, scorer) for name, own in trainings.items()}


def _seed_name(name: str, variant: Variant, seed: int) -> str:
    return f"{name} (seed {seed})" if variant.repeats > 1 else name


def _score_variant(
    context: RunContext, name: str, by_seed: Mapping[int, TrainedVariant], scorer: RunScorer | None
) -> VariantRun:
    """Score each seed of a variant, and give the best one's figures in full."""
    report, test = context.config.report, context.corpus.test
    variant = context.config.variants[name]
    by_heads = "subtrees" in report.profiles and any(map(has_heads, test))
    compared = any(name in pair for pair in report.compare)
    details = Details(probability=True, derivation=compared or by_heads, bound=True)
    trained, repeats = best_training(by_seed), []
    for seed, own in by_seed.items():
        attempt = _score_seed(context, name, seed, own, details, scorer)
        repeats.append(attempt.summary)
        if own is trained:
            best = attempt
    parses, model = best.parses, trained.model
    flat = _flat_trees(model, parses)

    def scored(kind: str, trees: list[Sentence]) -> Evaluation | None:
        source = f"{trained.fingerprint} {details}"
        if not (scorer and trees):
            return None
        return evaluate(context, f"scores {kind} {name}", scorer, trees, source)

    results = VariantResults(
        brackets=variant.brackets,
        reads_gold_trees=variant.reads_gold_trees,
        train_sentences=len(trained.sentences),
        grammar=scoring.grammar_facts(trained.initial, model.grammar),
        history=[_iteration(step) for step in trained.history],
        training_seconds=sum(step.seconds for step in trained.history),
        parsing_seconds=best.parsing_seconds,
        test_cross_entropy=scoring.cross_entropy(parses),
        is_pruned=any(parse.is_pruned for parse in parses),
        routes=dict(Counter(parse.route for parse in parses)),
        test=scored("parsed", [parse.tree for parse in parses]) or Evaluation(),
        flat=scored("flat", flat),
        auto_vote=model.auto_vote,
        vote_trees=model.vote.trees if model.vote else 0,
        could_learn_vote=model.can_vote and not model.options.learn_vote,
        overruled=[
            OverruledPhrase.model_validate(one._asdict())
            for one in (model.vote.overruled if model.vote else ())
        ],
        median_log10_parses=context.cached(
            f"counts {name}",
            (trained.fingerprint, report.model_dump_json()),
            partial(_count_parses, context, name, model),
        ),
        likeliest_rules=scoring.likeliest_rules(
            model.grammar, model.counts, report.likeliest_rules
        ),
        repeats=repeats if variant.repeats > 1 else [],
        structure=best.summary.structure,
        heads=_head_facts(context, name, variant, trained, parses),
    )
    if by_heads and any(heads := [parse.heads for parse in parses]):
        results.test.scores["subtrees"]["attachment"] = attachment_score_of_heads(test, heads)
    return VariantRun(trained, parses, results)


def _score_seed(
    context: RunContext,
    name: str,
    seed: int,
    trained: TrainedVariant,
    details: Details,
    scorer: RunScorer | None,
) -> _Attempt:
    """Parse the test sentences with the model from one seed of a variant."""
    variant = context.config.variants[name]
    label = _seed_name(name, variant, seed)
    parses, seconds = context.cached(
        f"parses {label}",
        (trained.fingerprint, repr(details)),
        partial(_parse, context, label, trained.model.parser(details=details), context.corpus.test),
    )
    last = trained.history[-1]
    figures = _tracked(last)
    if scorer and variant.repeats > 1:
        figures |= scorer.scores([parse.tree for parse in parses]).figures()
    summary = Repeat(
        seed=seed,
        cross_entropy=finite(last.cross_entropy),
        figures=figures,
        structure=_commonest_parse(trained.model, parses)
        if context.config.report.structures
        else None,
    )
    return _Attempt(parses, seconds, summary)


def _flat_trees(model: TrainedModel, parses: list[Parse]) -> list[Sentence]:
    """Turn derivations into treebank trees, whose scores show an edit's effect far better.

    The result is empty unless the parses are Viterbi derivations of a grammar with labels.
    """
    if not model.labels or (model.options.trees, model.options.decode) != ("derivation", "viterbi"):
        return []
    return [
        tree
        if tree.is_unparsed
        else tree.with_brackets(
            Bracket(start, end, model.labels[name])
            for start, end, name in tree.brackets
            if name in model.labels
        )
        for tree in (parse.tree for parse in parses)
    ]


def _iteration(step: TrainingStep) -> Iteration:
    """Return a step of training as `metrics.json` stores it."""
    return Iteration(
        iteration=step.iteration,
        cross_entropy=finite(step.cross_entropy),
        unparsed=step.unparsed,
        rules=step.rules,
        seconds=step.seconds,
        tracked=_tracked(step),
    )


def _tracked(step: TrainingStep) -> Figures:
    """Return the figures that were tracked at a step of training."""
    return {name: finite(value) for name, value in step.observed.items()}


def _commonest_parse(model: TrainedModel, parses: list[Parse]) -> CommonestParse | None:
    found = commonest_structure((parse, model.symbols(parse.tree)) for parse in parses)
    return CommonestParse(tree=found.tree, links=found.links) if found else None


def _head_facts(
    context: RunContext, name: str, variant: Variant, trained: TrainedVariant, parses: list[Parse]
) -> HeadFacts | None:
    """Measure a lexicalised model on the training and test text. Other models give None."""
    model, corpus = trained.model, context.corpus
    if (lexicon := model.lexicon) is None:
        return None

    def fit(parses: list[Parse], gold: list[Sentence]) -> TextFit:
        trees = [parse.tree for parse in parses]
        words = [word for tree in trees for word in model.words(tree)]
        has_gold = corpus.facts.has_trees and any(sentence.brackets for sentence in gold)
        pairs = shared_sentences(gold, trees)  # training may have had other sentences too
        known, own = [gold[i] for i, _ in pairs], [trees[j] for _, j in pairs]
        scores = score(known, own, "compatible") if has_gold and pairs else None
        return TextFit(
            cross_entropy=scoring.cross_entropy(parses),
            derived=100 * sum(parse.route == "grammar" for parse in parses) / len(parses),
            unseen=100 * sum(word not in lexicon.word_ids for word in words) / len(words),
            bracketing_accuracy=scores.bracketing_accuracy if scores else None,
        )

    parser = model.parser(details=Details(probability=True))
    on_training, _ = _parse(context, f"{name}, on the training text", parser, trained.sentences)
    return HeadFacts(
        words=len(lexicon.words),
        pairs=int((lexicon.dependents != BACKOFF).sum()),
        train=fit(on_training, training_subset(context, variant, corpus.train_gold)),
        test=fit(parses, corpus.test_gold),
    )


def _parse(
    context: RunContext, name: str, parser: AnyParser, sentences: list[Sentence]
) -> tuple[list[Parse], float]:
    """Return the parses of the sentences, and the seconds that they took."""
    started = working_seconds()
    stream = parse_stream(parser.parse, sentences, context.runner)
    parses = context.progress.collect(f"Parsing with {name}", stream, len(sentences))
    return parses, working_seconds() - started


def _count_parses(context: RunContext, name: str, model: TrainedModel) -> Figures:
    """Return the median log10 of a test sentence's number of parses, by band of length."""
    report, test = context.config.report, context.corpus.test
    if not report.count_parses:
        return {}
    sentences = scoring.sentences_to_count(test)
    stream = parse_stream(partial(model.parser().count, exact=False), sentences, context.runner)
    counts = context.progress.collect(f"Counting the parses of {name}", stream, len(sentences))
    return scoring.median_log_counts(sentences, counts, scoring.length_bands(report, test))
