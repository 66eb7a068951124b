"""From corrected trees to edited rule files, with what each edit gains and what all will."""

import random
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.patterns.notation import names_in
from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.bootstrap import ScoreChange, paired_bootstrap
from cagc.scoring.scores import Scores
from cagc.workbench.check.findings import in_context
from cagc.workbench.partial_scoring import Judge
from cagc.workbench.tune import patch
from cagc.workbench.tune.conditions import CAUTION, support
from cagc.workbench.tune.draft import Bench, Draft
from cagc.workbench.tune.edits import Distituent, Edit, Member, Rule
from cagc.workbench.tune.search import search, settled

FEWEST_TREES = 20
_ONE_HELD_OUT_IN = 5
_ENOUGH_HELD_OUT = 100
_RUNS = 50
# The search keeps every row of every sentence in memory.
_MOST_SEARCHED = 1_500
_LONGEST_SEARCHED = 120


class Account(NamedTuple):
    """What an edit does to the trees searched, given all the other edits."""

    file: str
    summary: str
    gain: float  # in F1
    helped: int
    hurt: int
    example: str
    sentence: Sentence


class Tuning(NamedTuple):
    texts: dict[str, str]  # of the files that change
    accounts: list[Account]  # the best first
    searched: int
    held_out: int
    estimate: ScoreChange | None = None  # of F1 on the held-out trees
    fitted: float = 0.0  # the gain on the trees searched


def divided(gold: Sequence[Sentence], seed: int) -> tuple[list[Sentence], list[Sentence]]:
    """The trees to search and those to hold out. A sentence counts once, by its last tree.

    Whole runs are held out, since neighbours are so alike that they would flatter the estimate.
    """
    trees = list({tree.words: tree for tree in gold}.values())
    runs = random.Random(seed).sample(range(count := min(_RUNS, len(trees))), count)
    wanted = min(len(trees) - min(len(trees) / _ONE_HELD_OUT_IN, _ENOUGH_HELD_OUT), _MOST_SEARCHED)
    share = wanted / max(1, len(trees))
    chosen = set(runs[: max(1, round(count * share))])
    searched, held_out = list[Sentence](), list[Sentence]()
    for number, tree in enumerate(trees):
        is_chosen = number * count // len(trees) in chosen and len(tree) <= _LONGEST_SEARCHED
        (searched if is_chosen else held_out).append(tree)
    return searched, held_out


def tune(
    bracketer: Bracketer,
    gold: Sequence[Sentence],
    judge: Judge,
    seed: int = 0,
    advance: Callable[[float], None] = lambda share: None,
) -> Tuning:
    searched, held_out = divided(gold, seed)
    if len(searched) + len(held_out) < FEWEST_TREES or not searched:
        return Tuning({}, [], len(searched), len(held_out))
    labels = Counter(label for t in searched for label in sorted({b.label for b in t.brackets}))
    common = [label for label, count in labels.items() if count >= support(CAUTION)]
    roomy = patch.with_room(bracketer, common if judge.profile == "evalb" else [])
    start = Draft(Bench(roomy, searched, judge))
    found = search(start, partial(patch.can_write, bracketer.texts, start), advance)
    draft, effects = settled(found)
    if not effects:
        return Tuning({}, [], len(searched), len(held_out))
    accounts = {
        edit: _account(edit, draft, without, gains, bracketer.texts)
        for edit, (without, gains) in effects.items()
    }
    comments = {edit: account.example for edit, account in accounts.items()}
    texts = patch.edited_texts(bracketer.texts, draft, comments)
    tuned = Bracketer(bracketer.tagset, bracketer.texts | texts)

    def scores(trees: list[Sentence]) -> list[Scores]:
        tallies = (map(judge.tally, trees, one.bracket_all(trees)) for one in (bracketer, tuned))
        return [Scores("evalb", tuple(some), "all") for some in tallies]

    before, after = (one.figure("f1") for one in scores(searched))
    estimate = paired_bootstrap(*scores(held_out), seed=0)["f1"]  # type: ignore[arg-type, misc]
    ranked = sorted(accounts.values(), key=lambda account: -account.gain)
    return Tuning(texts, ranked, len(searched), len(held_out), estimate, after - before)


def _account(
    edit: Edit, draft: Draft, without: Draft, gains: dict[int, int], texts: Mapping[str, str]
) -> Account:
    bench = draft.bench
    marks = {number: draft.marks(number) for number in range(len(bench.gold))}
    others = marks | {number: without.marks(number) for number in gains}
    size = sum(marker.size for marker in bench.markers)
    after, before = (
        200 * sum(m.matched for m in some) / max(1, size + sum(m.test for m in some))
        for some in (marks.values(), others.values())
    )
    helped = sorted((n for n in gains if gains[n] > 0), key=lambda n: len(bench.gold[n]))
    return Account(
        patch.file_of(edit, bench, texts),
        _summary(edit),
        after - before,
        len(helped),
        len(gains) - len(helped),
        _example(helped[0], draft, without, names_in(edit.text) if isinstance(edit, Rule) else []),
        bench.gold[helped[0]],
    )


def _summary(edit: Edit) -> str:
    if isinstance(edit, Member):
        verb = "add '{}' to" if edit.is_listed else "remove '{}' from"
        return f"{verb.format(edit.word)} the class {edit.word_class}"
    if isinstance(edit, Distituent):
        return f"{'add' if edit.is_listed else 'remove'} the distituent {edit.text}"
    verbs = ["remove"] if not edit.text else ["add"] if "add" in edit.verbs else edit.verbs
    return f"{' and '.join(verbs)} the rule {edit.name}"


def _example(number: int, draft: Draft, without: Draft, names: Sequence[str]) -> str:
    """A small bracket that the edit gets right, or else does away with, of a kind it names."""
    gold, marker = draft.bench.gold[number], draft.bench.markers[number]
    labels = set(map(draft.bench.bracketer.labels.get, names))

    def only_in(one: Draft, other: Draft, is_right: bool) -> list[Bracket]:
        made = {marker.seen(bracket): bracket for bracket in one.brackets(number)}
        extra = Counter(map(marker.seen, one.brackets(number)))
        extra -= Counter(map(marker.seen, other.brackets(number)))
        found = (made[b] for b in extra if b and (not is_right or b in marker.wanted))
        return sorted(found, key=lambda b: (b.label not in labels, b.end - b.start))

    if won := only_in(draft, without, True):
        return f"as in: {in_context(gold.words, won[0])}"
    return f"no longer: {in_context(gold.words, only_in(without, draft, False)[0])}"
