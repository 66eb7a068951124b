"""How the stages say what they are doing, without printing."""

from typing import Any, Protocol

from cagc.training.history import Observer


class Progress(Protocol):
    def note(self, message: str) -> None:
        """Something that the user should know now."""

    def advance(self, task: str, done: float, total: float | None) -> None:
        """`done` of `total` units of a task are finished. A new name ends the task before."""


class Silence:
    def note(self, message: str) -> None:
        pass

    def advance(self, task: str, done: float, total: float | None) -> None:
        pass


class TrainingProgress(Observer[Any]):
    def __init__(self, progress: Progress, task: str, iterations: int, restarts: int) -> None:
        self.progress, self.task = progress, task
        self.passes, self.restarts = iterations + 1, restarts

    def block_done(self, restart: int, iteration: int, done: int, total: int) -> None:
        passes = restart * self.passes + iteration + done / total
        self.progress.advance(self.task, passes, self.passes * self.restarts)
