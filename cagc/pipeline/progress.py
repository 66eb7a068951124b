"""How the stages say what they are doing, without printing."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from cagc.corpus.sentence import Sentence
from cagc.training.history import Observer, Step
from cagc.training.options import TrainingOptions

if TYPE_CHECKING:
    from cagc.workbench.partial_scoring import Judge


class Progress:
    """This one tells nobody."""

    def note(self, message: str) -> None:
        """Something that the user should know now."""

    def advance(self, task: str, done: float, total: float | None) -> None:
        """`done` of `total` units of a task are finished. A new name ends the task before."""

    def scored_auto(self, scores: Mapping[str, dict[str, Any]], on: str) -> None:
        """AUTO's figures by profile, long before the grammar's, and the text that they are `on`."""

    def bracketed(self, gold: list[Sentence], trees: list[Sentence], judge: "Judge") -> None:
        """AUTO's trees for the corrected trees, or else the training text, bracketed or not."""


class TrainingProgress(Observer[Any]):
    def __init__(self, progress: Progress, task: str, options: TrainingOptions) -> None:
        self.progress, self.task = progress, task
        self.passes, self.restarts = options.iterations + 1, options.restarts

    def block_done(self, restart: int, iteration: int, done: int, total: int) -> None:
        passes = restart * self.passes + iteration + done / total
        self.progress.advance(self.task, passes, self.passes * self.restarts)


class TrainingLog(TrainingProgress):
    def iteration_done(self, step: Step, model: Any) -> Mapping[str, float]:
        restart = f"restart {step.restart + 1}, " if self.restarts > 1 else ""
        unparsed = f", {step.unparsed:,} unparsed" if step.unparsed else ""
        self.progress.note(
            f"{restart}iteration {step.iteration}: -ln P {step.negative_log_probability:.2f}, "
            f"{step.cross_entropy:.4f} bits a token, {step.rules:,} rules{unparsed}"
        )
        return {}
