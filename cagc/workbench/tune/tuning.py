"""The entry point of tune: hold trees out, search for edits, and measure what they gain."""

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
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.tune import patch
from cagc.workbench.tune.conditions import MARGIN, least_support
from cagc.workbench.tune.edits import DistituentEdit, Edit, RuleEdit, WordEdit
from cagc.workbench.tune.rule_draft import RuleDraft, SearchContext
from cagc.workbench.tune.search import search, without_redundant_edits

FEWEST_TREES = 20
_ONE_HELD_OUT_IN = 5
_ENOUGH_HELD_OUT = 100
_RUNS = 50  # of neighbouring trees, into which the gold trees are cut
# The search keeps every row of every sentence in memory.
_MOST_SEARCHED = 1_500
_LONGEST_SEARCHED = 120


class EditReport(NamedTuple):
    """What one edit gains on the trees searched, given all the other edits, with an example."""

    file: str
    summary: str
    gain: float  # in F1
    helped: int
    hurt: int
    example: str
    sentence: Sentence


class Tuning(NamedTuple):
    """The result of tuning: the edited files, a report on each edit, and the estimated gain."""

    texts: dict[str, str]  # the new text of each file that changes
    edit_reports: list[EditReport]  # the best first
    searched: int
    held_out: int
    estimate: ScoreChange | None = None  # of F1 on the held-out trees
    fitted: float = 0.0  # the gain on the trees searched


def split_held_out(gold: Sequence[Sentence], seed: int) -> tuple[list[Sentence], list[Sentence]]:
    """Return the trees to search and those to hold out. A repeated sentence keeps its last tree.

    Runs of neighbours are held out together, since neighbours are so alike that splitting them
    would inflate the estimate.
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
    scorer: PartialScorer,
    seed: int = 0,
    advance: Callable[[float], None] = lambda share: None,
) -> Tuning:
    """Search for edits that bring AUTO closer to the gold trees. No file is written.

    `seed` chooses the held-out trees, and `advance` is told what share of the search is done.
    """
    searched, held_out = split_held_out(gold, seed)
    if len(searched) + len(held_out) < FEWEST_TREES or not searched:
        return Tuning({}, [], len(searched), len(held_out))
    labels = Counter(label for t in searched for label in sorted({b.label for b in t.brackets}))
    common = [label for label, count in labels.items() if count >= least_support(MARGIN)]
    extended = patch.with_correction_passes(bracketer, common if scorer.profile == "evalb" else [])
    start = RuleDraft(SearchContext(extended, searched, scorer))
    found = search(start, partial(patch.can_write, bracketer.texts, start), advance)
    draft, effects = without_redundant_edits(found)
    if not effects:
        return Tuning({}, [], len(searched), len(held_out))
    edit_reports = {
        edit: _report(edit, draft, without, gains, bracketer.texts)
        for edit, (without, gains) in effects.items()
    }
    comments = {edit: report.example for edit, report in edit_reports.items()}
    texts = patch.edited_texts(bracketer.texts, draft, comments)
    tuned = Bracketer(bracketer.tagset, bracketer.texts | texts)

    def scores(trees: list[Sentence]) -> list[Scores]:
        tallies = (map(scorer.tally, trees, one.bracket_all(trees)) for one in (bracketer, tuned))
        return [Scores("evalb", tuple(some), "all") for some in tallies]

    before, after = (one.figure("f1") for one in scores(searched))
    estimate = paired_bootstrap(*scores(held_out), seed=0)["f1"]  # type: ignore[arg-type, misc]
    ranked = sorted(edit_reports.values(), key=lambda report: -report.gain)
    return Tuning(texts, ranked, len(searched), len(held_out), estimate, after - before)


def _report(
    edit: Edit,
    draft: RuleDraft,
    without: RuleDraft,
    gains: dict[int, int],
    texts: Mapping[str, str],
) -> EditReport:
    """Describe an edit by comparing the drafts with and without it."""
    context = draft.context
    counts = {number: draft.counts(number) for number in range(len(context.gold))}
    others = counts | {number: without.counts(number) for number in gains}
    size = sum(target.size for target in context.targets)
    after, before = (
        200 * sum(m.matched for m in some) / max(1, size + sum(m.test for m in some))
        for some in (counts.values(), others.values())
    )
    helped = sorted((n for n in gains if gains[n] > 0), key=lambda n: len(context.gold[n]))
    return EditReport(
        patch.file_of(edit, context, texts),
        _summary(edit),
        after - before,
        len(helped),
        len(gains) - len(helped),
        _example(
            helped[0], draft, without, names_in(edit.text) if isinstance(edit, RuleEdit) else []
        ),
        context.gold[helped[0]],
    )


def _summary(edit: Edit) -> str:
    if isinstance(edit, WordEdit):
        action = "add '{}' to" if edit.is_listed else "remove '{}' from"
        return f"{action.format(edit.word)} the class {edit.word_class}"
    if isinstance(edit, DistituentEdit):
        return f"{'add' if edit.is_listed else 'remove'} the distituent {edit.text}"
    actions = ["remove"] if not edit.text else ["add"] if "add" in edit.actions else edit.actions
    return f"{' and '.join(actions)} the rule {edit.name}"


def _example(number: int, draft: RuleDraft, without: RuleDraft, names: Sequence[str]) -> str:
    """Show a small bracket that the edit gets right, or else a wrong one that it removes.

    Brackets of the categories in `names` are preferred.
    """
    gold, target = draft.context.gold[number], draft.context.targets[number]
    labels = set(map(draft.context.bracketer.labels.get, names))

    def only_in(one: RuleDraft, other: RuleDraft, is_right: bool) -> list[Bracket]:
        made = {target.normalised(bracket): bracket for bracket in one.brackets(number)}
        extra = Counter(map(target.normalised, one.brackets(number)))
        extra -= Counter(map(target.normalised, other.brackets(number)))
        found = (made[b] for b in extra if b and (not is_right or b in target.wanted))
        return sorted(found, key=lambda b: (b.label not in labels, b.end - b.start))

    if won := only_in(draft, without, True):
        return f"as in: {in_context(gold.words, won[0])}"
    return f"no longer: {in_context(gold.words, only_in(without, draft, False)[0])}"
