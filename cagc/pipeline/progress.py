"""The interface through which long work reports its progress, without printing.

Layers below the pipeline take a plain callback instead, such as `partial(progress.advance, task)`.
"""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from cagc.corpus.sentence import Sentence

if TYPE_CHECKING:
    from cagc.workbench.partial_scoring import PartialScorer

Item = TypeVar("Item")


class Progress:
    """Receives reports of progress and ignores them. A display overrides those that it shows."""

    def note(self, message: str) -> None:
        """Report something that the user should know now."""

    def advance(self, task: str, done: float, total: float | None) -> None:
        """Report that `done` of a task's `total` units are finished. A new task ends the last."""

    def stop_thread(self) -> None:
        """End any thread of the display until the next step, so that the process can fork."""

    def on_auto_scored(self, scores: Mapping[str, dict[str, Any]], on: str) -> None:
        """Report AUTO's scores by profile, before training. `on` names the text that was scored."""

    def on_auto_bracketed(
        self, gold: list[Sentence], trees: list[Sentence], scorer: "PartialScorer"
    ) -> None:
        """Report AUTO's trees for `gold`: the corrected trees, or else the training sentences."""

    def collect(self, task: str, items: Iterable[Item], total: int) -> list[Item]:
        """Return the items as a list, advancing the task as each one arrives."""
        collected = []
        for item in items:
            collected.append(item)
            self.advance(task, len(collected), total)
        return collected
