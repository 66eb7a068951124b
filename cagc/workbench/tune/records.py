"""How one sentence was bracketed: each row that it went through, and where it went wrong."""

from collections import Counter
from collections.abc import Hashable, Iterator
from functools import partial
from typing import NamedTuple

from cagc.bracketer.memo import Memo
from cagc.bracketer.rewriting import Pass
from cagc.bracketer.row import ItemRow, RuleOrigin
from cagc.bracketer.rule_file import Procedure
from cagc.corpus.sentence import Bracket
from cagc.workbench.blame.first_errors import ErrorTracer
from cagc.workbench.tune.draft import Draft

_Rewriting = tuple[ItemRow, RuleOrigin | None, int, int, bool]


class Moment(NamedTuple):
    """A row, and the places at which a sweep tried its rules on it, in turn.

    At the last of them the rule `source` applied to `length` items, if any rule did. At the
    first, the `barred` rules had already had their turn.
    """

    row: ItemRow
    places: range
    source: RuleOrigin | None = None
    length: int = 0
    barred: tuple[RuleOrigin, ...] = ()


class Record:
    """`missing` and `wrong` are brackets as the marker sees them; `edges` gives its position for
    each of the row's. `suspects` are the tokens that start an item at or beside a fault.
    `effects` keeps what each trial on this sentence has gained."""

    def __init__(self, draft: Draft, number: int, earlier: "Record | None" = None) -> None:
        bench = draft.bench
        gold, marker, bracketer = bench.gold[number], bench.markers[number], bench.bracketer
        self.number, self.work = number, draft.begin(number)
        self._opened = self.work.row.copy().opened
        self.moments: list[list[Moment]] = []
        stages: list[Procedure] = [partial(self._watch, stage) for stage in draft.stages]
        tree, steps = bracketer.logged(self.work, stages, whole=True)
        bench.work += 6 * len(gold)
        self.points = marker(tree.brackets).points
        made = Counter(filter(None, map(marker.seen, tree.brackets)))
        self.missing: Counter[Bracket] = marker.wanted - made
        self.wrong: Counter[Bracket] = made - marker.wanted
        kept = [*(self.work.kept or range(len(gold))), len(gold)]
        self.edges = [marker.at[position] for position in kept]
        self._marker, self.lacking = marker, Memo(self._lacking).__getitem__
        self.history = self.work.tokens, [step[:5] for step in steps]
        self.effects: dict[Hashable, int] = {}
        self.suspects: set[int] = set()
        if earlier and earlier.history == self.history:
            self.effects, self.suspects = earlier.effects, earlier.suspects
            return
        inquest = ErrorTracer(gold, steps, bracketer.labels, bench.judge.punctuation)
        near: set[int] = set()
        for fault in inquest.faults(bench.judge.tally(gold, tree)):
            seen = steps[fault.step].starts[:-1] if not fault.gap else ()
            near.update(seen, fault.bracket[:2], [fault.bracket.end - 1])
        self.suspects = {token for token, position in enumerate(kept) if position in near}

    def _lacking(self, label: str) -> list[int]:
        """The tokens at which a missing bracket with this label could start."""
        label = self._marker.label(label)
        starts = {bracket.start for bracket in self.missing if bracket.label == label}
        return [token for token, edge in enumerate(self.edges) if edge in starts]

    def _kept(self, row: ItemRow) -> ItemRow:
        """A copy, which to save memory shares with the last one what has not changed."""
        pairs = zip(self._opened, row.opened, strict=True)
        self._opened = [old if old == new else new[:] for old, new in pairs]
        return row.copy(self._opened)

    def _watch(self, stage: Procedure, row: ItemRow) -> None:
        if not isinstance(stage, Pass):
            self.moments.append([Moment(self._kept(row), range(len(row.items)))])
            return stage(row)
        seen: list[_Rewriting] = []

        def watch(source: RuleOrigin, index: int, length: int, stays: bool) -> None:
            seen.append((self._kept(row), source, index, length, stays))

        row.watch = watch
        stage(row)
        last = 0 if stage.leftward else len(row.items) - 1
        seen.append((self._kept(row), None, last, 0, False))
        self.moments.append(list(_moments(seen, stage.leftward)))
        return None


def _moments(seen: list[_Rewriting], leftward: bool) -> Iterator[Moment]:
    place, step = (len(seen[0][0].items) - 1, -1) if leftward else (0, 1)
    barred: tuple[RuleOrigin, ...] = ()
    for (row, source, index, length, stays), after in zip(seen, [*seen[1:], seen[-1]], strict=True):
        yield Moment(row, range(place, index + step, step), source, length, barred)
        lost = len(row.items) - len(after[0].items)
        earlier = barred if index == place else ()
        barred = (*earlier, source) if source and leftward and not (lost or stays) else ()
        place = index - stays if leftward else index + length - lost
