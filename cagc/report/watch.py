"""What `cagc run --watch` prints after an edit: each new score, and the changed sentences."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rich.console import RenderableType

from cagc.corpus.sentence import Sentence
from cagc.pipeline.store.metrics import AUTO, GOLD, GRAMMAR, Examples
from cagc.pipeline.store.run_folder import Run
from cagc.report import summary
from cagc.report.compare import sentence_lines
from cagc.report.console import Lines, heading, text
from cagc.report.progress import ProgressDisplay
from cagc.report.tree_drawing import format_inline
from cagc.workbench.compare import better_and_worse, changed_trees, sentence_changes
from cagc.workbench.partial_scoring import PartialScorer, with_gold_brackets

_SHOWN = 2  # sentences, of each kind


class LastResults(NamedTuple):
    """The results of the last finished run, which the next is compared with."""

    scores: dict[str, summary.ProfileFigures]
    auto: Sequence[Sentence]
    examples: Examples | None


class ChangeDisplay(ProgressDisplay):
    """A progress display that also prints how each result differs from the last run's.

    `check` is called at every step of the run, and may stop it by raising.
    """

    def __init__(
        self,
        before: LastResults | None,
        show: Callable[[Iterable[RenderableType]], None],
        check: Callable[[], None],
    ) -> None:
        super().__init__()
        self._before, self._show, self._check = before, show, check
        self._auto: Sequence[Sentence] = ()
        self._auto_changed = False

    def advance(self, task: str, done: float, total: float | None) -> None:
        """Call `check`, and then move the task's progress bar."""
        self._check()
        super().advance(task, done, total)

    def on_auto_scored(self, scores: Mapping[str, dict[str, Any]], on: str) -> None:
        """Print AUTO's new scores and their changes. `on` says which trees were scored."""
        if self._before:
            name = AUTO if "test" in on else summary.ON_CORRECTED
            self._print([_score_line(name, scores, self._before)])

    def on_auto_bracketed(
        self, gold: list[Sentence], trees: list[Sentence], scorer: PartialScorer
    ) -> None:
        """Print the training trees of AUTO's that changed since the last run."""
        self._auto = trees
        if self._before and _same_words(self._before.auto, trees):
            lines = list(_changed_tree_lines("AUTO's", gold, self._before.auto, trees, scorer))
            self._auto_changed = bool(lines)
            self._print(lines or [text("None of AUTO's training trees changed.")])

    def finished(self, run: Run) -> LastResults:
        """Print the grammar's changes, and return this run's results for the next comparison."""
        now, before = (
            LastResults(summary.editable_scores(run.metrics), self._auto, run.examples),
            self._before,
        )
        if before is None:
            return now
        lines: list[RenderableType] = [""]
        for name, scores in now.scores.items():
            if not name.startswith(AUTO):
                lines.append(_score_line(name, scores, before))
        old, new = before.examples, now.examples
        if old and new and old.words == new.words and not self._auto_changed:
            if GOLD in new.trees:
                gold = new.sentences(GOLD)
            else:
                gold = [tree.with_brackets(()) for tree in new.sentences(GRAMMAR)]
            trees = old.sentences(GRAMMAR), new.sentences(GRAMMAR)
            lines += _changed_tree_lines("the grammar's sampled", gold, *trees, new.scorer)
        if blamed := summary.most_to_blame(new):
            listed = ", ".join(f"{rule.name} ({len(rule.cases):,})" for rule in blamed)
            lines.append(text(f"Most to blame now: {listed}"))
        self._print(lines)
        return now

    def _print(self, lines: Iterable[RenderableType]) -> None:
        self.pause()
        self._show(lines)


def _score_line(name: str, scores: summary.ProfileFigures, before: LastResults) -> RenderableType:
    return text(f"{name}: {summary.headline(scores, before.scores.get(name))}", "bold")


def _same_words(old: Sequence[Sentence], new: Sequence[Sentence]) -> bool:
    return [tree.words for tree in old] == [tree.words for tree in new]


def _changed_tree_lines(
    whose: str,
    gold: Sequence[Sentence],
    old: Sequence[Sentence],
    new: Sequence[Sentence],
    scorer: PartialScorer,
) -> Lines:
    """Yield how many trees changed, and those most helped and hurt if there are gold trees."""
    places = changed_trees(old, new)
    if not places:
        return
    opening = f"{len(places):,} of {whose} {len(new):,} training trees changed"
    known = {i: tree for i in places for tree in with_gold_brackets([gold[i].self_tagged()])}
    if not known:
        yield text(f"{opening}. With no gold trees, only you can say whether for the better:")
        for place in sorted(places, key=lambda i: len(new[i]))[: 2 * _SHOWN]:
            yield text(f"\n  was {format_inline(old[place])}", "dim")
            yield text(f"  now {format_inline(new[place])}")
        return
    better, worse = better_and_worse(sentence_changes(known, old, new, scorer))
    yield text(f"{opening}: {len(better):,} for the better, {len(worse):,} for the worse.")
    for title, changes in (("Most helped", better), ("Most hurt", worse)):
        if changes:
            yield heading(title)
        for change in changes[:_SHOWN]:
            yield from sentence_lines(change, is_brief=True)
