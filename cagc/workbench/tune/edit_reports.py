"""Describe each proposed edit: what it does, what it gains, and an example."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cagc.bracketer.patterns.notation import names_in
from cagc.bracketer.rules_folder import CATEGORIES
from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.evalb import without_function_tags
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.quoting import in_context, nested_in_context
from cagc.workbench.tune import patch
from cagc.workbench.tune.edits import DistituentEdit, Edit, RuleEdit, WordEdit
from cagc.workbench.tune.rule_draft import RuleDraft

_SENTENCES_TRIED = 20  # the shortest that an edit helps, for its example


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
        *_example(edit, helped[:_SENTENCES_TRIED], draft, without),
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


def _example(
    edit: Edit, helped: Sequence[int], draft: RuleDraft, without: RuleDraft
) -> tuple[str, Sentence]:
    """Show a right bracket that the edit makes, or else a wrong one that it removes.

    Return it with its sentence, which is one of those numbered in `helped`.
    Labels that the rule names are preferred, above all that of the phrase that a new rule makes.
    """
    context, text = draft.context, edit.text if isinstance(edit, RuleEdit) else ""
    named = [context.bracketer.labels.get(name) for name in names_in(text)]
    made = None
    if isinstance(edit, RuleEdit) and "add" in edit.actions and "(" in text:
        made = context.bracketer.labels.get(next(iter(names_in(text.partition("(")[2]))))

    def only_in(one: RuleDraft, other: RuleDraft, number: int) -> list[Bracket]:
        target = context.targets[number]
        written = {target.normalised(bracket): bracket for bracket in one.brackets(number)}
        extra = Counter(map(target.normalised, one.brackets(number)))
        extra -= Counter(map(target.normalised, other.brackets(number)))
        return [written[b] for b in extra if b and (one is without or b in target.wanted)]

    def in_its_place(number: int, bracket: Bracket) -> list[Bracket]:
        over = (b for b in draft.brackets(number) if b[:2] == bracket[:2])
        return [b for b in over if b.label != bracket.label]

    def obscurity(change: tuple[int, Bracket, bool]) -> tuple[int, ...]:
        number, bracket, is_removed = change
        is_own = bracket.label == made and not is_removed
        is_replaced = is_removed and bool(in_its_place(number, bracket))
        sizes = len(context.gold[number]), bracket.end - bracket.start
        return not is_own, bracket.label not in named, is_removed, is_replaced, *sizes

    changes = [(n, bracket, False) for n in helped for bracket in only_in(draft, without, n)]
    if not (made and changes):
        changes += [(n, bracket, True) for n in helped for bracket in only_in(without, draft, n)]
    number, bracket, is_removed = min(changes, key=obscurity)
    gold = context.gold[number]
    if is_removed:
        for other in in_its_place(number, bracket):
            return f"no longer {bracket.label}: {in_context(gold.words, other)}", gold
        return f"no longer: {in_context(gold.words, bracket)}", gold
    # Where other edits would make the rule's phrase too, only a part of it is this edit's gain.
    around = (b for b in draft.brackets(number) if b.start <= bracket.start < bracket.end <= b.end)
    outer = min((b for b in around if b.label == made), key=lambda b: b.end - b.start, default=None)
    if outer and made != bracket.label:
        return f"as in: {nested_in_context(gold.words, outer, bracket)}", gold
    return f"as in: {in_context(gold.words, bracket)}", gold
