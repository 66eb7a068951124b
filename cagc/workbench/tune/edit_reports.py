"""Describe each proposed edit: what it does, what it gains, and an example."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cagc.bracketer.patterns.notation import names_in
from cagc.bracketer.rules_folder import CATEGORIES
from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.evalb import without_function_tags
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.quoting import in_context
from cagc.workbench.tune import patch
from cagc.workbench.tune.edits import DistituentEdit, Edit, RuleEdit, WordEdit
from cagc.workbench.tune.rule_draft import RuleDraft


class EditReport(NamedTuple):
    """What one edit gains on the trees searched, given all the other edits, with an example."""

    file: str
    summary: str
    gain: float  # in F1
    helped: int
    hurt: int
    example: str
    sentence: Sentence


def report_renaming(
    old: str, new: str, gold: Sequence[Sentence], trees: Sequence[Sentence], scorer: PartialScorer
) -> EditReport:
    """Describe a label's new name by comparing AUTO's `trees` with and without it."""
    unchanged = [
        tree.with_brackets(b._replace(label=old) if b.label == new else b for b in tree.brackets)
        for tree in trees
    ]
    before, after = scorer.scores(gold, unchanged), scorer.scores(gold, trees)
    gains = [b.matched - a.matched for a, b in zip(before.tallies, after.tallies, strict=True)]
    uses = ((tree, bracket) for tree in gold for bracket in tree.brackets)
    sentence, bracket = next(use for use in uses if without_function_tags(use[1]).label == new)
    return EditReport(
        CATEGORIES,
        f"rename the label {old} to {new}",
        after.figure("f1") - before.figure("f1"),
        sum(gain > 0 for gain in gains),
        sum(gain < 0 for gain in gains),
        f"as in: {in_context(sentence.words, bracket)}",
        sentence,
    )


def report_edit(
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
        summary(edit),
        after - before,
        len(helped),
        len(gains) - len(helped),
        _example(
            helped[0], draft, without, names_in(edit.text) if isinstance(edit, RuleEdit) else []
        ),
        context.gold[helped[0]],
    )


def summary(edit: Edit) -> str:
    """Say what the edit does, in words such as "narrow the rule of-phrase"."""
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
