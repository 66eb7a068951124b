"""Figures measured after each iteration of training, for convergence curves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import PCFG
from cagc.heads import learning as heads
from cagc.heads.model import HeadModel
from cagc.parsing.model import Model
from cagc.parsing.options import ParseOptions
from cagc.pipeline.config import Variant
from cagc.pipeline.corpora import Corpus, up_to
from cagc.pipeline.model_file import StoredModel
from cagc.pipeline.parsing import StoredParser, parse_stream
from cagc.pipeline.progress import Progress, TrainingProgress
from cagc.scoring.parseval import score
from cagc.training.encoding import Example, encode
from cagc.training.history import Fit, Step
from cagc.training.runners import Runner
from cagc.training.train import measure


class Tracker(TrainingProgress):
    """Only reports: nothing measured here reaches the model."""

    def __init__(
        self,
        model: Model | HeadModel,
        variant: Variant,
        corpus: Corpus,
        given: Sequence[Sentence],
        runner: Runner,
        progress: Progress,
        task: str,
    ) -> None:
        """`given` are the variant's training sentences under the corpus's own brackets."""
        super().__init__(progress, task, variant.training.iterations, variant.training.restarts)
        self.model, self.track, self.runner = model, variant.track, runner
        self.test = up_to(corpus.test, variant.track.longest)
        self.gold = up_to(corpus.test_gold, variant.track.longest)
        texts = {"raw": given, "bracketed": given, "heldout": self.test}
        self.measures = {
            name: self._measure(texts[name], keep_brackets=name == "bracketed")
            for name in variant.track.figures
            if name in texts
        }

    def _measure(self, sentences: Sequence[Sentence], keep_brackets: bool) -> Callable[[Any], Fit]:
        text = [s if keep_brackets else s.with_brackets(()) for s in sentences]
        if isinstance(self.model, HeadModel):
            return partial(heads.measure, sentences=text, runner=self.runner)
        examples = (Example(sentence, self.model.symbols(sentence)) for sentence in text)
        blocks = encode(examples, self.model.grammar.terminal_ids)
        return partial(measure, blocks=blocks, runner=self.runner)

    def _whole(self, model: PCFG | HeadModel) -> Model | HeadModel:
        if isinstance(model, HeadModel):
            return model
        assert isinstance(self.model, Model)
        return replace(self.model, grammar=model)

    def iteration_done(self, step: Step, model: PCFG | HeadModel) -> Mapping[str, float]:
        if step.iteration % self.track.every and step.iteration < self.passes - 1:
            return {}
        figures: dict[str, float] = {
            name: fit(model).cross_entropy for name, fit in self.measures.items()
        }
        if "accuracy" in self.track.figures:
            parser = StoredParser.of(StoredModel(self._whole(model)), ParseOptions())
            trees = [parse.tree for parse in parse_stream(parser.parse, self.test, self.runner)]
            scores = score(self.gold, trees, "compatible")
            figures["bracketing_accuracy"] = scores.bracketing_accuracy
            figures["sentence_accuracy"] = scores.sentence_accuracy
        return figures
