"""The training stage: from a variant's settings and the corpus to a trained model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.corpus.refine import check_tags
from cagc.corpus.sentence import Sentence
from cagc.errors import CagcError, Problem, warn
from cagc.grammar.generated import random_grammar, tag_grammar, treebank_grammar
from cagc.grammar.pcfg import PCFG
from cagc.heads.folding import Folding, load_folding
from cagc.heads.learning import LearnedHeads, learn_heads, reduce_model
from cagc.heads.model import HeadModel
from cagc.parsing.baselines import binarised
from cagc.parsing.learning import Learned, learn
from cagc.parsing.model import Model
from cagc.parsing.options import LearningOptions
from cagc.parsing.relabelling import Labeller
from cagc.pipeline import head_models
from cagc.pipeline.bracketing import auto_trees
from cagc.pipeline.config import Config, GrammarConfig, Variant
from cagc.pipeline.corpora import Corpus, drawn, up_to
from cagc.pipeline.loading import load_model
from cagc.pipeline.model_file import StoredModel
from cagc.pipeline.progress import Progress
from cagc.pipeline.tracking import Tracker
from cagc.training.checkpoint import Checkpoint
from cagc.training.history import Step
from cagc.training.reduction import rules_to_keep
from cagc.training.runners import Runner

FINAL_PUNCTUATION = frozenset({".", "''"})

_HEAD_KINDS = ("head-driven", "lexicalised")
# Variants that differ only in these share one training.
_AFTER_TRAINING = {"reduction", "relabel", "parsing", "repeats"}


@dataclass(frozen=True)
class Fitted:
    stored: StoredModel
    initial: PCFG
    history: tuple[Step, ...]
    sentences: list[Sentence]  # under the brackets that training saw


class AutoTrees(NamedTuple):
    train: list[Sentence]
    test: list[Sentence]
    extra: list[Sentence]


class Sources:
    """The rule and grammar files of a run, each read once and all before any long work."""

    def __init__(self, config: Config) -> None:
        self.bracketer = cache(load_bracketer)
        self.grammar: Callable[[GrammarConfig], Model | HeadModel] = cache(
            lambda grammar: load_model(grammar.file, grammar).model
        )
        self._folding = cache(load_folding)
        problems: list[Problem] = []
        for variant in config.variants.values():
            for load in (self.bracketer_of, self.folding_of, self._grammar_of):
                try:
                    load(variant)
                except CagcError as error:
                    problems += error.problems
        if problems:
            raise CagcError(*dict.fromkeys(problems))

    def bracketer_of(self, variant: Variant) -> Bracketer | None:
        """AUTO, if the variant trains on its brackets or consults it when parsing."""
        if variant.brackets == "auto" or variant.parsing.auto_vote:
            return self.bracketer(variant.rules, variant.classic)
        return None

    def folding_of(self, variant: Variant) -> Folding | None:
        if variant.grammar.kind in _HEAD_KINDS and variant.heads.fold:
            return self._folding(Path(variant.rules, "heads.yaml"))
        return None

    def _grammar_of(self, variant: Variant) -> Model | HeadModel | None:
        return self.grammar(variant.grammar) if variant.grammar.kind == "file" else None


class Fitter:
    def __init__(
        self,
        corpus: Corpus,
        sources: Sources,
        seed: int,
        runner: Runner,
        progress: Progress,
        checkpoint: Callable[[str], Checkpoint],
    ) -> None:
        self.corpus, self.sources, self.seed = corpus, sources, seed
        self.runner, self.progress, self.checkpoint = runner, progress, checkpoint
        self._learned: dict[str, tuple[PCFG, Learned | LearnedHeads]] = {}
        self._auto: dict[Bracketer, AutoTrees] = {}

    def auto(self, bracketer: Bracketer) -> AutoTrees:
        if bracketer not in self._auto:
            corpus, trees = self.corpus, []
            sentences = corpus.train + corpus.test + corpus.extra
            for tree in auto_trees(sentences, bracketer):
                trees.append(tree)
                self.progress.advance("Bracketing", len(trees), len(sentences))
            first, second = len(corpus.train), len(corpus.train) + len(corpus.test)
            self._auto[bracketer] = AutoTrees(trees[:first], trees[first:second], trees[second:])
        return self._auto[bracketer]

    def fit(self, name: str, variant: Variant) -> Fitted:
        if variant.reads_gold_trees and not any(s.brackets for s in self.corpus.train):
            raise CagcError(
                f"'{name}' trains on the corpus's own brackets, and {self.corpus.facts.name} has "
                "none; set 'brackets: auto'"
            )
        bracketer = self.sources.bracketer_of(variant)
        given = sentences = self._prepared(self.corpus.train, variant)
        if variant.brackets == "none":
            raw = self._prepared(self.corpus.train + self.corpus.extra * variant.use_extra, variant)
            sentences = [sentence.with_brackets(()) for sentence in raw]
        elif variant.brackets == "auto" and bracketer:
            trees = self.auto(bracketer)
            sentences = self._prepared(trees.train + trees.extra * variant.use_extra, variant)

        key = variant.model_dump_json(exclude=_AFTER_TRAINING)
        if key not in self._learned:
            model = self._initial_model(variant, given)
            self._learned[key] = model.grammar, self._learn(name, variant, model, sentences, given)
        initial, learned = self._learned[key]
        model = replace(learned.model, options=variant.parsing)
        if isinstance(model, Model):
            model = replace(model, bracketer=bracketer if variant.parsing.auto_vote else None)
        stored = _reduced(StoredModel(model, learned.counts), variant)
        if variant.relabel:
            binary = (binarised(tree, FINAL_PUNCTUATION) for tree in self.corpus.train)
            stored = replace(stored, labeller=Labeller.estimate(binary))
        return Fitted(stored, initial, learned.history, sentences)

    def subset(self, sentences: list[Sentence], variant: Variant) -> list[Sentence]:
        return drawn(up_to(sentences, variant.subset.longest), variant.subset.size, self.seed)

    def _learn(
        self,
        name: str,
        variant: Variant,
        model: Model | HeadModel,
        sentences: list[Sentence],
        given: list[Sentence],
    ) -> Learned | LearnedHeads:
        runner, checkpoint, options = self.runner, self.checkpoint(name), variant.training
        task = f"Training {name}"
        tracker = Tracker(model, variant, self.corpus, given, runner, self.progress, task)
        if isinstance(model, Model):
            return learn(
                model,
                sentences,
                options,
                variant.learning,
                runner=runner,
                checkpoint=checkpoint,
                observer=tracker,
            )
        if variant.learning != LearningOptions() or variant.parsing.auto_vote:
            warn("'learning' and 'parsing.auto_vote' have no effect on a lexicalised model")
        return learn_heads(
            model, sentences, options, runner=runner, checkpoint=checkpoint, observer=tracker
        )

    def _prepared(self, sentences: list[Sentence], variant: Variant) -> list[Sentence]:
        chosen = self.subset(sentences, variant)
        return [binarised(s, FINAL_PUNCTUATION) for s in chosen] if variant.binarise else chosen

    def _initial_model(self, variant: Variant, given: Sequence[Sentence]) -> Model | HeadModel:
        config, seed = variant.grammar, variant.training.seed
        if config.kind == "file":
            model = self.sources.grammar(config)
            if model.tagset and variant.brackets != "auto":  # else AUTO has checked them
                list(check_tags(given, model.tagset))
            return model
        tags = self.corpus.train_tags
        if config.kind in _HEAD_KINDS:
            return head_models.initial_model(variant, self.sources.folding_of(variant), tags, given)
        if config.kind == "random":
            return Model(random_grammar(config.nonterminals, tags, seed), reads="tags")
        if config.kind == "per-tag":
            return Model(tag_grammar(tags, seed), reads="tags")
        return Model(treebank_grammar(given), reads="tags")


def _reduced(stored: StoredModel, variant: Variant) -> StoredModel:
    if variant.reduction is None or stored.counts is None:
        return stored
    model = stored.model
    if isinstance(model, HeadModel):
        reduced, counts = reduce_model(model, variant.reduction, stored.counts)
        return replace(stored, model=reduced, counts=counts)
    keep = rules_to_keep(model.grammar, variant.reduction, stored.counts)
    grammar = model.grammar.keeping(keep).normalised()
    model = replace(model, grammar=grammar, unpruned=model.unpruned or model.grammar)
    return replace(stored, model=model, counts=stored.counts[keep])
