"""Trains the model of one variant on the corpus."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from cagc.corpus.dependencies import has_heads
from cagc.corpus.sentence import Sentence, flattened
from cagc.grammar.pcfg import PCFG
from cagc.grammar.random_and_treebank import random_grammar, tag_grammar, treebank_grammar
from cagc.heads.grammar import HeadGrammar
from cagc.model.grammar_model import GrammarModel
from cagc.model.head_model import HeadModel
from cagc.model.interface import TrainedModel
from cagc.parsing.baselines import binarised
from cagc.parsing.labelling import Labeller
from cagc.parsing.options import ParseOptions
from cagc.parsing.stream import parse_stream
from cagc.parsing.vote.model import LearnedVote
from cagc.pipeline.config.schema import HEAD_KINDS, Variant
from cagc.pipeline.stages.bracketing import dependency_trees, with_corrections
from cagc.pipeline.stages.context import RunContext
from cagc.pipeline.stages.corpus import draw_sample, no_longer_than
from cagc.scoring.parseval import score
from cagc.support.errors import CagcError, warn
from cagc.support.hashing import digest
from cagc.training.em import TrainingJob
from cagc.training.history import TrainingStep
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.review import sentence_key

# Variants that differ only in these settings share one training.
_AFTER_TRAINING = {"reduction", "relabel", "parsing", "repeats"}


@dataclass(frozen=True)
class TrainedVariant:
    """Holds a variant's trained model, with what it was trained from."""

    model: TrainedModel
    initial: PCFG
    history: tuple[TrainingStep, ...]
    sentences: list[Sentence]  # under the brackets that training saw
    left_out: dict[int, str]  # why training left a sentence out, by its index
    fingerprint: str  # of all that went into the model


def train_variant(context: RunContext, name: str, variant: Variant) -> TrainedVariant:
    """Train a variant's model, or reuse a training with the same settings.

    It then gets the variant's parse options, and any reduction, relabelling and vote.
    """
    given = _given_trees(context, name, variant)
    sentences = _training_trees(context, variant, given)
    key = variant.model_dump_json(exclude=_AFTER_TRAINING)
    if key not in context.trainings:
        context.trainings[key] = _train(context, name, key, variant, sentences, given)
    trained: TrainedVariant = context.trainings[key]

    if variant.parsing.auto_vote and trained.model.lexicon:
        warn("'parsing.auto_vote' has no effect on a lexicalised model")
    votes = variant.parsing.auto_vote or variant.parsing.learn_vote
    voter = context.resources.bracketer_of(variant) if votes else None
    model = replace(
        trained.model, options=variant.parsing, bracketer=voter, tagger=None, labeller=None
    )
    if variant.reduction:
        model = model.reduced(variant.reduction)
    if variant.relabel:
        final = context.resources.final_tags(variant)
        binary = (binarised(sentence, final) for sentence in context.corpus.train)
        model = replace(model, labeller=Labeller.estimate(binary))
    fingerprint = digest(trained.fingerprint, variant.model_dump_json(), voter and voter.to_data())
    if variant.parsing.learn_vote:
        model = _with_learned_vote(context, name, model, given, variant, fingerprint)
    return replace(trained, model=model, sentences=sentences, fingerprint=fingerprint)


def _with_learned_vote(
    context: RunContext,
    name: str,
    model: TrainedModel,
    given: list[Sentence],
    variant: Variant,
    fingerprint: str,
) -> TrainedModel:
    """Learn the vote from the corrected trees, and from the dependencies if training used those."""
    corrected = context.corpus.corrected
    by_words = {sentence_key(tree): tree for tree in corrected}
    partial_trees = given if variant.brackets == "dependencies" else []
    trees = [tree for tree in partial_trees if tree.brackets and sentence_key(tree) not in by_words]
    trees += by_words.values()
    if not trees:
        return model
    if not (model.bracketer and model.can_vote) or model.lexicon:
        warn(
            f"'parsing.learn_vote' has no effect on '{name}': it needs a core grammar with labels, "
            "'parsing.trees: treebank' and 'parsing.decode: consensus'"
        )
        return model
    bracketer = model.bracketer

    def learn() -> dict[str, Any] | None:
        context.progress.advance(f"Learning the vote from {len(trees):,} trees", 0, None)
        scorer = PartialScorer(bracketer.tagset.punctuation, "unlabelled")
        are_partial = scorer.adapted_to_rules(corrected, bracketer).all_are_partial
        vote = model.with_learned_vote(trees, context.runner, are_partial).vote
        return vote.to_data() if vote else None

    return replace(
        model, vote=LearnedVote.from_data(context.cached(f"vote {name}", fingerprint, learn))
    )


def training_subset(
    context: RunContext, variant: Variant, sentences: list[Sentence]
) -> list[Sentence]:
    """Return the sentences that the variant's `subset` settings choose."""
    short = no_longer_than(sentences, variant.subset.longest)
    return draw_sample(short, variant.subset.size, context.config.corpus.seed)


def _given_trees(context: RunContext, name: str, variant: Variant) -> list[Sentence]:
    """Return the variant's training sentences under the corpus's own brackets."""
    trees = context.corpus.train
    if variant.brackets == "dependencies":
        trees = list(dependency_trees(trees))
    if variant.reads_gold_trees and not any(tree.brackets for tree in trees):
        changes = {
            "'brackets: auto'": variant.brackets in ("given", "dependencies"),
            "'grammar.kind: file'": variant.grammar.kind == "treebank",
            "'relabel: false'": variant.relabel,
        }
        raise CagcError(
            f"'{name}' trains on the corpus's own brackets, and {context.corpus.facts.name} has "
            f"none; set {' and '.join(key for key, is_needed in changes.items() if is_needed)}"
        )
    return _prepare(context, variant, trees)


def _training_trees(context: RunContext, variant: Variant, given: list[Sentence]) -> list[Sentence]:
    """Return the variant's training sentences under the brackets that it is to train on."""
    corpus, bracketer = context.corpus, context.resources.bracketer_of(variant)
    if variant.brackets == "none":
        text = corpus.train + corpus.extra if variant.use_extra else corpus.train
        return [sentence.with_brackets(()) for sentence in _prepare(context, variant, text)]
    if variant.brackets == "auto" and bracketer:
        trees = context.auto_trees(bracketer, "train")
        if variant.use_extra:
            trees = trees + context.auto_trees(bracketer, "extra")
        return _prepare(context, variant, with_corrections(trees, corpus.corrected, bracketer))
    if variant.brackets != "dependencies":
        return given
    trees = list(dependency_trees(corpus.train))
    if bracketer and not all(map(has_heads, trees)):
        # Sentences with no heads take AUTO's brackets, which teach more than none.
        auto = context.auto_trees(bracketer, "train")
        trees = [own if has_heads(own) else tree for own, tree in zip(trees, auto, strict=True)]
    trees = with_corrections(trees, corpus.corrected, bracketer, are_autos=False)
    return _prepare(context, variant, trees)


def _prepare(context: RunContext, variant: Variant, sentences: list[Sentence]) -> list[Sentence]:
    """Apply the variant's `subset` and `binarise` settings."""
    chosen = training_subset(context, variant, sentences)
    final = context.resources.final_tags(variant)
    return [binarised(sentence, final) for sentence in chosen] if variant.binarise else chosen


def _train(
    context: RunContext,
    name: str,
    settings: str,
    variant: Variant,
    sentences: list[Sentence],
    given: list[Sentence],
) -> TrainedVariant:
    """Run EM, or take its result from the cache.

    The cache goes by the brackets, so an edit to the rules that changes no tree costs nothing.
    """
    initial, resources = _initial_model(context, variant, given), context.resources

    def train() -> tuple[TrainedModel, tuple[TrainingStep, ...], dict[int, str]]:
        left_out: dict[int, str] = {}
        job = TrainingJob(
            context.runner,
            context.draft.checkpoint(name),
            observer=_tracker(context, variant, given),
            on_progress=partial(context.progress.advance, f"Training {name}"),
            on_left_out=left_out.update,
        )
        return *initial.trained(sentences, variant.training, job), left_out

    is_file, folding = variant.grammar.kind == "file", resources.folding_of(variant)
    inputs = (
        settings,
        resources.grammar(variant.grammar)[1] if is_file else folding and folding.to_data(),
        sorted(resources.final_tags(variant)),
        context.corpus.is_small and digest([flattened(tree.brackets) for tree in sentences]),
    )
    model, history, left_out = context.cached(f"training {name}", inputs, train)
    fingerprint = context.cache.fingerprint(f"training {name}")
    return TrainedVariant(model, initial.grammar, history, sentences, left_out, fingerprint)


def _tracker(
    context: RunContext, variant: Variant, given: Sequence[Sentence]
) -> Callable[[TrainingStep, TrainedModel], Mapping[str, float]]:
    """Return a function that measures the variant's `track` figures after an iteration.

    They are only reported: nothing measured here reaches the model.
    """
    track, runner = variant.track, context.runner
    test = no_longer_than(context.corpus.test, track.longest)
    gold = no_longer_than(context.corpus.test_gold, track.longest)
    available = {"raw": given, "bracketed": given, "heldout": test}
    texts: dict[str, list[Sentence]] = {
        name: [s if name == "bracketed" else s.with_brackets(()) for s in available[name]]
        for name in track.figures
        if name in available
    }

    def measure(step: TrainingStep, model: TrainedModel) -> Mapping[str, float]:
        if step.iteration % track.every and step.iteration < variant.training.iterations:
            return {}
        figures = {name: model.fit(text, runner).cross_entropy for name, text in texts.items()}
        if "accuracy" in track.figures:
            parses = parse_stream(model.parser(ParseOptions()).parse, test, runner)
            scores = score(gold, [parse.tree for parse in parses], "compatible")
            figures["bracketing_accuracy"] = scores.bracketing_accuracy
            figures["sentence_accuracy"] = scores.sentence_accuracy
        return figures

    return measure


def _initial_model(
    context: RunContext, variant: Variant, given: Sequence[Sentence]
) -> TrainedModel:
    """Return the untrained model of the variant's `grammar.kind`."""
    config, seed, tags = variant.grammar, variant.training.seed, context.corpus.train_tags
    if config.kind == "file":
        model = context.resources.grammar(config)[0]
        if variant.brackets != "auto":  # else AUTO has checked them
            _check_tags(model, given)
        return model
    if config.kind in HEAD_KINDS:
        folding = context.resources.folding_of(variant)
        model = HeadModel.of(HeadGrammar.untrained(variant.heads, folding, tags))
        try:  # folding would read every tag of another tagset as one and the same
            _check_tags(model, given)
        except CagcError as error:
            advice = "or set 'heads.fold: false' to take the tags as they stand"
            raise CagcError(*error.problems, advice) from None
        return model if config.kind == "lexicalised" else model.over_tags()
    if config.kind == "random":
        return GrammarModel(random_grammar(config.nonterminals, tags, seed), reads="tags")
    if config.kind == "per-tag":
        return GrammarModel(tag_grammar(tags, seed), reads="tags")
    return GrammarModel(treebank_grammar(given), reads="tags")


def _check_tags(model: TrainedModel, sentences: Sequence[Sentence]) -> None:
    """Raise an error if the sentences are not in the model's tagset."""
    for _ in model.checked(sentences):
        pass
