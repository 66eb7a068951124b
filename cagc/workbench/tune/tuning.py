"""The entry point of tune: hold trees out, search for edits, and measure what they gain."""

import random
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.scoring.bootstrap import ScoreChange, paired_bootstrap
from cagc.support.errors import Problem, counted, warn
from cagc.support.yaml.editing import Uneditable
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.review import FEWEST_TREES
from cagc.workbench.tune import patch
from cagc.workbench.tune.conditions import MARGIN, least_support
from cagc.workbench.tune.edit_reports import EditReport, report_edit, report_renaming, summary
from cagc.workbench.tune.edits import Edit
from cagc.workbench.tune.label_edits import with_gold_labels
from cagc.workbench.tune.predicates import is_writable
from cagc.workbench.tune.rule_draft import RuleDraft, SearchContext
from cagc.workbench.tune.search import search, without_redundant_edits

_ONE_HELD_OUT_IN = 5
_ENOUGH_HELD_OUT = 100
_RUNS = 50  # of neighbouring trees, into which the gold trees are cut
# The search keeps every row of every sentence in memory.
_MOST_SEARCHED = 1_500
_LONGEST_SEARCHED = 120
# The figure that a run's report leads with, where that is not F1.
_LEADING_FIGURES = {
    "unlabelled": ("sentence_f1", "unlabelled sentence F1"),
    "compatible": ("bracketing_accuracy", "percentage of brackets that cross none"),
    "subtrees": ("recall", "subtree recall"),
}


class Tuning(NamedTuple):
    """The result of tuning: the edited files, a report on each edit, and the estimated gain."""

    texts: dict[str, str]  # the new text of each file that changes
    edit_reports: list[EditReport]  # the best first
    searched: int
    held_out: int
    # Of each figure on the held-out trees, by its name. The first is the F1 that was searched on.
    estimates: Mapping[str, ScoreChange] = {}
    fitted: float = 0.0  # the gain on the trees searched
    blocked: Sequence[Problem] = ()  # what the layout of a file prevented, by the file's name

    @property
    def estimate(self) -> ScoreChange | None:
        """Return the held-out change in the F1 that was searched on, or None with no edits."""
        return next(iter(self.estimates.values()), None)

    @property
    def losses(self) -> list[str]:
        """Return the names of the figures that the edits lower on the held-out trees."""
        return [name for name, estimate in self.estimates.items() if estimate.change < 0]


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
    profiles: Sequence[str] = (),
) -> Tuning:
    """Search for edits that bring AUTO closer to the gold trees. No file is written.

    `seed` chooses the held-out trees, and `advance` is told what share of the search is done. The
    search goes by `scorer` as adapted to the trees. The gain is also estimated by `scorer` itself
    and under each of `profiles`, since a run may lead with another figure.
    """
    searched, held_out = split_held_out(gold, seed)
    if len(searched) + len(held_out) < FEWEST_TREES or not searched:
        return Tuning({}, [], len(searched), len(held_out))
    _warn_of_unwritable_words(searched)
    blocked: list[Problem] = []
    relabelled, renamed = bracketer, dict[str, str]()
    if scorer.profile == "evalb" and scorer.evalb_parameters.labeled:
        relabelled, renamed = with_gold_labels(bracketer, searched, blocked)
    adapted = scorer.adapted_to_rules(searched, relabelled)
    scorer = replace(scorer, all_are_partial=adapted.all_are_partial)
    draft, reports = _edit_rules(relabelled, searched, adapted, advance, blocked)
    if not (reports or renamed):
        return Tuning({}, [], len(searched), len(held_out), blocked=blocked)
    comments = {edit: report.example for edit, report in reports.items()}
    edited = relabelled.texts | patch.edited_texts(relabelled.texts, draft, comments)
    texts = {name: text for name, text in edited.items() if text != bracketer.texts[name]}
    tuned = Bracketer(bracketer.tagset, edited)

    old, new = bracketer.bracket_all(searched), tuned.bracket_all(searched)
    before, after = (adapted.scores(searched, trees).figure("f1") for trees in (old, new))
    renamings = [report_renaming(*pair, searched, new, scorer) for pair in renamed.items()]
    ranked = sorted([*renamings, *reports.values()], key=lambda report: -report.gain)

    old, new = bracketer.bracket_all(held_out), tuned.bracket_all(held_out)
    estimates = _estimates(adapted, held_out, old, new)
    for profile in (scorer.profile, *profiles):
        other = replace(scorer, profile=profile)
        for name, estimate in _estimates(other, held_out, old, new).items():
            estimates.setdefault(name, estimate)
    return Tuning(texts, ranked, len(searched), len(held_out), estimates, after - before, blocked)


def _edit_rules(
    bracketer: Bracketer,
    gold: Sequence[Sentence],
    scorer: PartialScorer,
    advance: Callable[[float], None],
    blocked: list[Problem],
) -> tuple[RuleDraft, dict[Edit, EditReport]]:
    """Run the search, and return the edited rules with a report on each edit."""
    labels = Counter(label for tree in gold for label in sorted({b.label for b in tree.brackets}))
    common = [label for label, count in labels.items() if count >= least_support(MARGIN)]
    new_labels = common if scorer.profile == "evalb" else []
    extended = patch.with_correction_passes(bracketer, new_labels, blocked)
    start = RuleDraft(SearchContext(extended, gold, scorer))

    def can_write(edit: Edit) -> bool:
        try:
            patch.edited_texts(bracketer.texts, start.edited(edit), {})
        except Uneditable as error:
            cause = f"it gains to {summary(edit)}, but that cannot be written, since {error.cause}"
            file = patch.file_of(edit, start.context, bracketer.texts)
            blocked.append(Problem(cause, file, error.line))
            return False
        return True

    draft, effects = without_redundant_edits(search(start, can_write, advance))
    return draft, {
        edit: report_edit(edit, draft, without, gains, bracketer.texts)
        for edit, (without, gains) in effects.items()
    }


def _estimates(
    scorer: PartialScorer, gold: list[Sentence], old: list[Sentence], new: list[Sentence]
) -> dict[str, ScoreChange]:
    """Return the change in F1 and in the profile's leading figure, under their full names."""
    changes = paired_bootstrap(scorer.scores(gold, old), scorer.scores(gold, new))
    is_labelled = "evalb" in map(scorer.profile_for, gold) and scorer.evalb_parameters.labeled
    name = "labelled F1" if is_labelled else "unlabelled F1"
    if scorer.profile == "compatible" or not any(map(scorer.is_whole, gold)):
        name += " with only crossing brackets as errors"
    elif scorer.profile not in ("evalb", "unlabelled"):
        name += f" ({scorer.profile})"
    figure, its_name = _LEADING_FIGURES.get(scorer.profile, ("f1", name))
    return {name: changes["f1"], its_name: changes[figure]}


def _warn_of_unwritable_words(trees: Sequence[Sentence]) -> None:
    """Warn of the words that no edit can name."""
    found = {word: tree for tree in trees[::-1] for word in tree.words if not is_writable(word)}
    if found:
        word, tree = min(found.items(), key=lambda pair: (pair[1].path, pair[1].line))
        cause = (
            "a rule file cannot hold a word with a no-break space, another space or a control "
            f"character, so no edit names {counted(len(found), 'such word')}, as {word!r} here"
        )
        warn(Problem(cause, tree.path, tree.line))
