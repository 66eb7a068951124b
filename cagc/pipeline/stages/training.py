"""The training stage: from a variant's settings and the corpus to a trained model."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.grammar.generated import random_grammar, tag_grammar, treebank_grammar
from cagc.grammar.pcfg import PCFG
from cagc.heads.grammar import HeadGrammar
from cagc.model.grammar_model import GrammarModel
from cagc.model.head_model import HeadModel
from cagc.model.interface import TrainedModel
from cagc.parsing.baselines import binarised
from cagc.parsing.labelling import Labeller
from cagc.parsing.options import ParseOptions
from cagc.parsing.stream import parse_stream
from cagc.pipeline.config.resources import Sources
from cagc.pipeline.config.schema import HEAD_KINDS, Variant
from cagc.pipeline.progress import Progress, TrainingProgress
from cagc.pipeline.stages.bracketing import auto_trees, dependency_trees, with_corrections
from cagc.pipeline.stages.corpus import Corpus, drawn, up_to
from cagc.pipeline.store.cache import Cache, Value, digest
from cagc.runners.threads import Runner
from cagc.scoring.parseval import score
from cagc.support.errors import CagcError, warn
from cagc.training.checkpoint import Checkpoint
from cagc.training.em import Job
from cagc.training.history import Step


class Tracker(TrainingProgress):
    """Only reports: nothing measured here reaches the model."""

    def __init__(
        self,
        variant: Variant,
        corpus: Corpus,
        given: Sequence[Sentence],
        runner: Runner,
        progress: Progress,
        task: str,
    ) -> None:
        """`given` are the variant's training sentences under the corpus's own brackets."""
        super().__init__(progress, task, variant.training)
        self.causes: dict[int, str] = {}
        self.track, self.runner = variant.track, runner
        self.test = up_to(corpus.test, variant.track.longest)
        self.gold = up_to(corpus.test_gold, variant.track.longest)
        texts = {"raw": given, "bracketed": given, "heldout": self.test}
        self.texts: dict[str, list[Sentence]] = {
            name: [s if name == "bracketed" else s.with_brackets(()) for s in texts[name]]
            for name in variant.track.figures
            if name in texts
        }

    def left_out(self, causes: dict[int, str]) -> None:
        self.causes = causes

    def iteration_done(self, step: Step, model: TrainedModel) -> Mapping[str, float]:
        if step.iteration % self.track.every and step.iteration < self.passes - 1:
            return {}
        figures = {name: model.fit(t, self.runner).cross_entropy for name, t in self.texts.items()}
        if "accuracy" in self.track.figures:
            parses = parse_stream(model.parser(ParseOptions()).parse, self.test, self.runner)
            scores = score(self.gold, [parse.tree for parse in parses], "compatible")
            figures["bracketing_accuracy"] = scores.bracketing_accuracy
            figures["sentence_accuracy"] = scores.sentence_accuracy
        return figures


# Variants that differ only in these share one training.
_AFTER_TRAINING = {"reduction", "relabel", "parsing", "repeats"}


@dataclass(frozen=True)
class Fitted:
    model: TrainedModel
    initial: PCFG
    history: tuple[Step, ...]
    sentences: list[Sentence]  # under the brackets that training saw
    left_out: dict[int, str]  # why training did without some of those
    fingerprint: str  # of all that went into the model


@dataclass
class Fitter:
    """What the stages of one run share."""

    corpus: Corpus
    corpus_digest: str
    sources: Sources
    seed: int
    runner: Runner
    progress: Progress
    checkpoint: Callable[[str], Checkpoint]
    kept: Cache
    _learned: dict[str, Any] = field(default_factory=dict)
    _auto: dict[tuple[Bracketer, str], list[Sentence]] = field(default_factory=dict)

    def stage(self, name: str, inputs: Any, compute: Callable[[], Value]) -> Value:
        """A stage that also depends on the corpus."""
        inputs = self.kept.fingerprint("corpus"), self.corpus_digest, inputs
        return self.kept.stage(name, inputs, compute, lambda _: self.corpus.is_small)

    def auto(self, bracketer: Bracketer, part: str) -> list[Sentence]:
        """AUTO's trees for `train`, `test` or `extra`."""
        sentences = getattr(self.corpus, part)

        def bracketed() -> list[Sentence]:
            trees = []
            for tree in auto_trees(sentences, bracketer):
                trees.append(tree)
                self.progress.advance(f"Bracketing the {part} text", len(trees), len(sentences))
            return trees

        if sentences and (bracketer, part) not in self._auto:
            name = f"auto-{part} {sum(done == part for _, done in self._auto)}"
            self._auto[bracketer, part] = self.stage(name, bracketer.to_data(), bracketed)
        return self._auto.get((bracketer, part), [])

    def fit(self, name: str, variant: Variant) -> Fitted:
        own = self.corpus.train
        if variant.brackets == "dependencies":
            own = list(dependency_trees(own))
        if variant.reads_gold_trees and not any(s.brackets for s in own):
            changes = {
                "'brackets: auto'": variant.brackets in ("given", "dependencies"),
                "'grammar.kind: file'": variant.grammar.kind == "treebank",
                "'relabel: false'": variant.relabel,
            }
            raise CagcError(
                f"'{name}' trains on the corpus's own brackets, and {self.corpus.facts.name} has "
                f"none; set {' and '.join(key for key, is_needed in changes.items() if is_needed)}"
            )
        bracketer = self.sources.bracketer_of(variant)
        given = sentences = self._prepared(own, variant)
        if variant.brackets == "none":
            raw = self._prepared(self.corpus.train + self.corpus.extra * variant.use_extra, variant)
            sentences = [sentence.with_brackets(()) for sentence in raw]
        elif variant.brackets == "auto" and bracketer:
            text = self.auto(bracketer, "train") + self.auto(bracketer, "extra") * variant.use_extra
            sentences = self._prepared(
                with_corrections(text, self.corpus.corrected, bracketer), variant
            )

        key = variant.model_dump_json(exclude=_AFTER_TRAINING)
        if key not in self._learned:
            self._learned[key] = self._trained(name, key, variant, sentences, given)
        initial, fingerprint, model, history, left_out = self._learned[key]
        if variant.parsing.auto_vote and model.lexicon:
            warn("'parsing.auto_vote' has no effect on a lexicalised model")
        voter = bracketer if variant.parsing.auto_vote else None
        model = replace(model, options=variant.parsing, bracketer=voter, tagger=None, labeller=None)
        if variant.reduction:
            model = model.reduced(variant.reduction)
        if variant.relabel:
            binary = (binarised(s, self.sources.final_tags(variant)) for s in self.corpus.train)
            model = replace(model, labeller=Labeller.estimate(binary))
        whole = digest(fingerprint, variant.model_dump_json(), voter and voter.to_data())
        return Fitted(model, initial, history, sentences, left_out, whole)

    def _trained(
        self, name: str, key: str, variant: Variant, text: list[Sentence], given: list[Sentence]
    ) -> tuple[PCFG, str, TrainedModel, tuple[Step, ...], dict[int, str]]:
        """It goes by the brackets, so an edit to the rules that changes no tree costs nothing."""
        model, task = self._initial_model(variant, given), f"Training {name}"

        def train() -> tuple[TrainedModel, tuple[Step, ...], dict[int, str]]:
            tracker = Tracker(variant, self.corpus, given, self.runner, self.progress, task)
            job = Job(self.runner, self.checkpoint(name), tracker)
            return *model.trained(text, variant.training, job), tracker.causes

        is_file, folding = variant.grammar.kind == "file", self.sources.folding_of(variant)
        inputs = (
            key,
            self.sources.grammar(variant.grammar)[1] if is_file else folding and folding.to_data(),
            sorted(self.sources.final_tags(variant)),
            self.corpus.is_small and digest([sentence.brackets for sentence in text]),
        )
        found = self.stage(f"training {name}", inputs, train)
        return model.grammar, self.kept.fingerprint(f"training {name}"), *found

    def subset(self, sentences: list[Sentence], variant: Variant) -> list[Sentence]:
        return drawn(up_to(sentences, variant.subset.longest), variant.subset.size, self.seed)

    def _prepared(self, sentences: list[Sentence], variant: Variant) -> list[Sentence]:
        chosen, final = self.subset(sentences, variant), self.sources.final_tags(variant)
        return [binarised(sentence, final) for sentence in chosen] if variant.binarise else chosen

    def _initial_model(self, variant: Variant, given: Sequence[Sentence]) -> TrainedModel:
        config, seed, tags = variant.grammar, variant.training.seed, self.corpus.train_tags
        if config.kind == "file":
            model = self.sources.grammar(config)[0]
            if variant.brackets != "auto":  # else AUTO has checked them
                deque(model.checked(given), maxlen=0)
            return model
        if config.kind in HEAD_KINDS:
            folding = self.sources.folding_of(variant)
            model = HeadModel.of(HeadGrammar.untrained(variant.heads, folding, tags))
            try:  # folding would read every tag of another tagset as one and the same
                deque(model.checked(given), maxlen=0)
            except CagcError as error:
                advice = "or set 'heads.fold: false' to take the tags as they stand"
                raise CagcError(*error.problems, advice) from None
            return model if config.kind == "lexicalised" else model.over_tags()
        if config.kind == "random":
            return GrammarModel(random_grammar(config.nonterminals, tags, seed), reads="tags")
        if config.kind == "per-tag":
            return GrammarModel(tag_grammar(tags, seed), reads="tags")
        return GrammarModel(treebank_grammar(given), reads="tags")
