"""The rules in order of the harm that they do."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.row import Act, RuleOrigin
from cagc.corpus.sentence import Bracket, Sentence
from cagc.runners.parallel_map import batches, process_map
from cagc.workbench.blame.attribution import Hearing, hear
from cagc.workbench.partial_scoring import Judge

_BATCH_TOKENS = 2_000


class Case(NamedTuple):
    """One wrong use of a rule, on the tokens `start` to `end - 1`, and what came of it."""

    sentence: int
    start: int
    end: int
    bracket: Bracket
    is_missing: bool


@dataclass
class Culprit:
    source: RuleOrigin
    made: int = 0  # brackets, or for a rule that makes none its decisions
    cases: list[Case] = field(default_factory=list)
    ruled_out: list[Case] = field(default_factory=list)  # gaps that it was the first to close

    @property
    def wrong(self) -> int:
        return len(self.cases)


@dataclass(frozen=True)
class Blame:
    gold: Sequence[Sentence]
    hearings: Sequence[Hearing]
    culprits: list[Culprit]  # worst first, and last those that never fire
    gaps: dict[str, list[tuple[RuleOrigin, Case]]]  # by the rule that was wanted; commonest first


def blame_auto(
    bracketer: Bracketer,
    gold: Sequence[Sentence],
    judge: Judge,
    jobs: int | None = None,
    advance: Callable[[int], None] = lambda done: None,
) -> Blame:
    hearings: list[Hearing] = []
    work = partial(_hear_all, bracketer, judge)
    for some in process_map(work, batches(gold, _BATCH_TOKENS), jobs):
        hearings += some
        advance(len(hearings))
    return ranked(gold, hearings, chain(bracketer.rules, bracketer.classes.values()))


def _hear_all(bracketer: Bracketer, judge: Judge, gold: Sequence[Sentence]) -> list[Hearing]:
    return [hear(bracketer, judge, sentence) for sentence in gold]


def ranked(
    gold: Sequence[Sentence], hearings: Sequence[Hearing], rules: Iterable[RuleOrigin]
) -> Blame:
    """A fault that several rules had a hand in goes to the one that is least often right.

    A word class is judged word by word, since one stray word leaves the rest of it sound.
    """
    made: Counter[RuleOrigin] = Counter(dict.fromkeys(rules, 0))
    members: Counter[tuple[RuleOrigin, str]] = Counter()
    suspected: Counter[tuple[RuleOrigin, str]] = Counter()
    for hearing in hearings:
        made.update(hearing.uses)
        members.update((act.source, word) for act, word in hearing.members.items())
        accused = {act for charge in hearing.charges for act in charge.accused}
        suspected.update((act.source, hearing.members.get(act, "")) for act in accused)
    culprits = {source: Culprit(source, count) for source, count in made.items()}

    def culprit(source: RuleOrigin) -> Culprit:
        return culprits.setdefault(source, Culprit(source))

    def unreliability(hearing: Hearing, act: Act) -> float:
        """Going by the other faults, so that a rare rule or word is not guilty for being rare."""
        key = act.source, hearing.members.get(act, "")
        return (suspected[key] - 1) / ((members[key] or made[act.source]) + 1)

    gaps = defaultdict(list)
    for number, hearing in enumerate(hearings):
        convicted = set()
        for charge in hearing.charges:
            fault = charge.fault
            act = max(charge.accused, key=partial(unreliability, hearing), default=charge.act)
            case = Case(number, act.start, act.end, fault.bracket, fault.is_missing)
            if not charge.accused:
                gaps[fault.gap].append((act.source, case))
                culprit(act.source).ruled_out.append(case)
            elif act not in convicted:
                convicted.add(act)
                culprit(act.source).cases.append(case)
    for one in culprits.values():  # a rule that only undoes brackets has made none
        one.made = max(one.made, one.wrong)
    return Blame(
        gold,
        hearings,
        sorted(culprits.values(), key=lambda c: (-c.wrong, not c.made, c.made, c.source[1:])),
        dict(sorted(gaps.items(), key=lambda item: -len(item[1]))),
    )
