"""Figures measured after each iteration of training, for convergence curves."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import PCFG
from cagc.parsing.model import Model
from cagc.parsing.options import ParseOptions
from cagc.parsing.parser import Parser
from cagc.pipeline.config import Variant
from cagc.pipeline.corpora import Corpus, up_to
from cagc.pipeline.parsing import parse_stream
from cagc.pipeline.progress import Progress, TrainingProgress
from cagc.scoring.parseval import score
from cagc.training.blocks import Blocks
from cagc.training.encoding import Example, encode
from cagc.training.history import Step
from cagc.training.runners import Runner
from cagc.training.train import measure


class Tracker(TrainingProgress):
    """Only reports: nothing measured here reaches the model."""

    def __init__(
        self,
        model: Model,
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
        self.blocks = {
            name: self._encoded(texts[name], keep_brackets=name == "bracketed")
            for name in variant.track.figures
            if name in texts
        }

    def _encoded(self, sentences: Sequence[Sentence], keep_brackets: bool) -> Blocks:
        examples = (
            Example(s if keep_brackets else s.with_brackets(()), self.model.symbols(s))
            for s in sentences
        )
        return encode(examples, self.model.grammar.terminal_ids)

    def iteration_done(self, step: Step, model: PCFG) -> Mapping[str, float]:
        if step.iteration % self.track.every and step.iteration < self.passes - 1:
            return {}
        figures = {
            name: measure(model, blocks, runner=self.runner).cross_entropy
            for name, blocks in self.blocks.items()
        }
        if "accuracy" in self.track.figures:
            parser = Parser(replace(self.model, grammar=model), ParseOptions())
            trees = [parse.tree for parse in parse_stream(parser.parse, self.test, self.runner)]
            scores = score(self.gold, trees, "compatible")
            figures["bracketing_accuracy"] = scores.bracketing_accuracy
            figures["sentence_accuracy"] = scores.sentence_accuracy
        return figures
