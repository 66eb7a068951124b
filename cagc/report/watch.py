"""What `run --watch` says of an edit: each score as it comes, and the sentences that changed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rich.console import RenderableType

from cagc.corpus.sentence import Sentence
from cagc.pipeline.store.metrics import AUTO, GOLD, GRAMMAR, Examples
from cagc.pipeline.store.run_folder import Run
from cagc.report import summary
from cagc.report.comparison import sentence_lines
from cagc.report.console import Lines, heading, text
from cagc.report.explanation import bracketed
from cagc.report.progress import ProgressDisplay
from cagc.workbench.compare import sentence_changes
from cagc.workbench.partial_scoring import Judge, with_gold_brackets

_SHOWN = 2  # sentences, of each kind


class Seen(NamedTuple):
    """What the last finished run gave, for the next to be compared with."""

    scores: dict[str, summary.Scores]
    auto: Sequence[Sentence]
    examples: Examples | None


class ChangeDisplay(ProgressDisplay):
    """`check` is called at every step of the run, and may stop it."""

    def __init__(
        self,
        before: Seen | None,
        show: Callable[[Iterable[RenderableType]], None],
        check: Callable[[], None],
    ) -> None:
        super().__init__()
        self._before, self._show, self._check = before, show, check
        self._auto: Sequence[Sentence] = ()
        self._auto_changed = False

    def advance(self, task: str, done: float, total: float | None) -> None:
        self._check()
        super().advance(task, done, total)

    def scored_auto(self, scores: Mapping[str, dict[str, Any]], on: str) -> None:
        if self._before:
            name = AUTO + f" on {on}" * ("test" not in on)
            self._say([_score_line(name, scores, self._before)])

    def bracketed(self, gold: list[Sentence], trees: list[Sentence], judge: Judge) -> None:
        self._auto = trees
        if self._before and _same_words(self._before.auto, trees):
            lines = list(_changed("AUTO's", gold, self._before.auto, trees, judge))
            self._auto_changed = bool(lines)
            self._say(lines or [text("None of AUTO's training trees changed.")])

    def finished(self, run: Run) -> Seen:
        now, before = Seen(summary.scored(run.metrics), self._auto, run.examples), self._before
        if before is None:
            return now
        lines: list[RenderableType] = [""]
        is_agreement = run.metrics.scored_against == AUTO
        for name, scores in now.scores.items():
            if not name.startswith(AUTO):
                lines.append(_score_line(name, scores, before, ", against AUTO" * is_agreement))
        old, new = before.examples, now.examples
        if old and new and old.words == new.words and not self._auto_changed:
            gold = new.sentences(GOLD if GOLD in new.trees else GRAMMAR)
            gold = gold if GOLD in new.trees else [tree.with_brackets(()) for tree in gold]
            trees = old.sentences(GRAMMAR), new.sentences(GRAMMAR)
            lines += _changed("the grammar's sampled", gold, *trees, new.judge)
        if new and (blamed := [rule for rule in new.rules[:3] if rule.cases]):
            listed = ", ".join(f"{rule.name} ({len(rule.cases):,})" for rule in blamed)
            lines.append(text(f"Most to blame now: {listed}"))
        self._say(lines)
        return now

    def _say(self, lines: Iterable[RenderableType]) -> None:
        self.pause()
        self._show(lines)


def _score_line(
    name: str, scores: summary.Scores, before: Seen, remark: str = ""
) -> RenderableType:
    return text(f"{name}{remark}: {summary.headline(scores, before.scores.get(name))}", "bold")


def _same_words(old: Sequence[Sentence], new: Sequence[Sentence]) -> bool:
    return [tree.words for tree in old] == [tree.words for tree in new]


def _changed(
    whose: str,
    gold: Sequence[Sentence],
    old: Sequence[Sentence],
    new: Sequence[Sentence],
    judge: Judge,
) -> Lines:
    places = [i for i in range(len(new)) if old[i].brackets != new[i].brackets]
    if not places:
        return
    said = f"{len(places):,} of {whose} {len(new):,} training trees changed"
    known = {i: tree for i in places for tree in with_gold_brackets([gold[i].self_tagged()])}
    if not known:
        yield text(f"{said}. With no gold trees, only you can say whether for the better:")
        for place in sorted(places, key=lambda i: len(new[i]))[: 2 * _SHOWN]:
            yield text(f"\n  was {bracketed(old[place])}", "dim")
            yield text(f"  now {bracketed(new[place])}")
        return
    references = list(known.values())
    then, now = (judge.scores(references, [side[i] for i in known]) for side in (old, new))
    better, worse = sentence_changes(then, now, references, [i + 1 for i in known])
    yield text(f"{said}: {len(better):,} for the better, {len(worse):,} for the worse.")
    for title, changes in (("Most helped", better), ("Most hurt", worse)):
        if changes:
            yield heading(title)
        for change in changes[:_SHOWN]:
            yield from sentence_lines(change, is_brief=True)
