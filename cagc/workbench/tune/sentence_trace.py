"""Record how a draft brackets one sentence: every row that it goes through, and its errors."""

from collections import Counter
from collections.abc import Hashable, Iterator
from functools import partial
from typing import NamedTuple

from cagc.bracketer.item_row import ItemRow, RuleOrigin
from cagc.bracketer.rewriting import Pass
from cagc.bracketer.rule_file import Procedure
from cagc.corpus.sentence import Bracket
from cagc.workbench.blame.first_errors import ErrorTracer
from cagc.workbench.tune.rule_draft import RuleDraft

_Rewriting = tuple[ItemRow, RuleOrigin | None, int, int, bool]


class RowSnapshot(NamedTuple):
    """A row between two rewritings, and the places at which a pass tried its rules on it, in turn.

    At the last place the rule `source` applied to `length` items, if any rule did. At the first,
    the `barred` rules had already had their turn.
    """

    row: ItemRow
    places: range
    source: RuleOrigin | None = None
    length: int = 0
    barred: tuple[RuleOrigin, ...] = ()


class SentenceTrace:
    """One sentence's row snapshots, by stage, and its errors under a draft.

    `missing` and `wrong` are normalised brackets, and `edges` gives the scored position of each
    token of the row. `near_errors` are the tokens that start an item at or beside a first error.
    `effects` caches the gain of each trial, and is taken over from the `earlier` round's trace if
    the sentence was bracketed by the same steps.
    """

    def __init__(
        self, draft: RuleDraft, number: int, earlier: "SentenceTrace | None" = None
    ) -> None:
        context = draft.context
        gold, target, bracketer = context.gold[number], context.targets[number], context.bracketer
        self.number, self.work = number, draft.begin(number)
        self._opened = self.work.row.copy().opened
        self.snapshots: list[list[RowSnapshot]] = []
        stages: list[Procedure] = [partial(self._watch, stage) for stage in draft.stages]
        tree, steps = bracketer.logged(self.work, stages, whole=True)
        context.work += 6 * len(gold)
        self.points = target.counts(tree.brackets).points
        made = Counter(filter(None, map(target.normalised, tree.brackets)))
        self.missing: Counter[Bracket] = target.wanted - made
        self.wrong: Counter[Bracket] = made - target.wanted
        kept = [*(self.work.kept or range(len(gold))), len(gold)]
        self.edges = [target.at[position] for position in kept]
        self._target = target
        self.history = self.work.tokens, [step[:5] for step in steps]
        self.effects: dict[Hashable, int] = {}
        self.near_errors: set[int] = set()
        if earlier and earlier.history == self.history:
            self.effects, self.near_errors = earlier.effects, earlier.near_errors
            return
        tracer = ErrorTracer(gold, steps, bracketer.labels, context.scorer.punctuation)
        near: set[int] = set()
        for error in tracer.first_errors(context.scorer.tally(gold, tree)):
            seen = steps[error.step].starts[:-1] if not error.gap else ()
            near.update(seen, error.bracket[:2], [error.bracket.end - 1])
        self.near_errors = {token for token, position in enumerate(kept) if position in near}

    def missing_starts(self, label: str) -> list[int]:
        """Return the tokens at which a missing bracket with this label could start."""
        label = self._target.label(label)
        if not (starts := {bracket.start for bracket in self.missing if bracket.label == label}):
            return []
        return [token for token, edge in enumerate(self.edges) if edge in starts]

    def _copy_row(self, row: ItemRow) -> ItemRow:
        """Copy the row. To save memory, unchanged brackets are shared with the last copy."""
        pairs = zip(self._opened, row.opened, strict=True)
        self._opened = [old if old == new else new[:] for old, new in pairs]
        return row.copy(self._opened)

    def _watch(self, stage: Procedure, row: ItemRow) -> None:
        """Run one stage on the row, and keep its snapshots."""
        if not isinstance(stage, Pass):
            self.snapshots.append([RowSnapshot(self._copy_row(row), range(len(row.items)))])
            return stage(row)
        seen: list[_Rewriting] = []

        def watch(source: RuleOrigin, index: int, length: int, stays: bool) -> None:
            seen.append((self._copy_row(row), source, index, length, stays))

        row.watch = watch
        stage(row)
        row.watch = None  # it refers back to this trace, which would then need the collector
        last = 0 if stage.leftward else len(row.items) - 1
        seen.append((self._copy_row(row), None, last, 0, False))
        self.snapshots.append(list(_snapshots(seen, stage.leftward)))
        return None


def _snapshots(seen: list[_Rewriting], leftward: bool) -> Iterator[RowSnapshot]:
    """Turn a pass's rewritings into snapshots, by working out the places tried between them."""
    place, step = (len(seen[0][0].items) - 1, -1) if leftward else (0, 1)
    barred: tuple[RuleOrigin, ...] = ()
    for (row, source, index, length, stays), after in zip(seen, [*seen[1:], seen[-1]], strict=True):
        yield RowSnapshot(row, range(place, index + step, step), source, length, barred)
        lost = len(row.items) - len(after[0].items)
        earlier = barred if index == place else ()
        barred = (*earlier, source) if source and leftward and not (lost or stays) else ()
        place = index - stays if leftward else index + length - lost
