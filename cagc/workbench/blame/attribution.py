"""One sentence's evidence against AUTO's rules.

A rule that makes no bracket is a suspect in a fault if leaving out that one use of it, and
bracketing the sentence again, mends the fault and leaves a better tree. Of the suspects and the
step at fault, those without which the tree is best stand accused.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.row import Act, Item, RuleOrigin, TraceStep
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import fold
from cagc.scoring.tally import Span, Tally
from cagc.workbench.blame.first_errors import ErrorTracer, Fault
from cagc.workbench.partial_scoring import Judge


class BlamedError(NamedTuple):
    fault: Fault
    act: Act  # that of the fault's step
    accused: tuple[Act, ...]  # none for a gap that no decision caused


class Hearing(NamedTuple):
    tree: Sentence
    makers: tuple[RuleOrigin | None, ...]  # of each bracket of the tree
    uses: Counter[RuleOrigin]
    charges: tuple[BlamedError, ...]
    members: dict[Act, str] = {}  # the word, for each use of a word class


def hear_steps(inquest: ErrorTracer, tree: Sentence, tally: Tally) -> Hearing:
    """With no suspects but the steps at fault themselves."""
    steps = inquest.steps
    makers = (inquest.maker(bracket) for bracket in tree.brackets)
    acts = [(fault, _act(steps[fault.step])) for fault in inquest.faults(tally)]
    return Hearing(
        tree,
        tuple(node and steps[node.number].source for node in makers),
        Counter(step.source for step in steps if step.kind != "undo"),
        tuple(BlamedError(fault, act, () if fault.gap else (act,)) for fault, act in acts),
    )


def hear(bracketer: Bracketer, judge: Judge, gold: Sentence) -> Hearing:
    tree, steps = bracketer.trace(gold)
    tally = judge.tally(gold, tree)
    inquest = ErrorTracer(gold, steps, bracketer.labels, judge.punctuation)
    hearing = hear_steps(inquest, tree, tally)
    tokens = bracketer.tokens(gold)
    classes = {act for step in steps for act in bracketer.classes_behind(step, tokens)}

    @cache
    def without(act: Act) -> Tally:
        other = bracketer.without(act, gold)
        return tally if other.brackets == tree.brackets else judge.tally(gold, other)

    def mends(act: Act, fault: Fault) -> bool:
        after = without(act)
        is_gone = fault.bracket not in (after.missing if fault.is_missing else after.wrong)
        return is_gone and _errors(after) < _errors(tally)

    def suspects(fault: Fault) -> list[Act]:
        """Also the decisions that led to a suspect's own."""
        step, found = steps[fault.step], list[Act]()
        waiting = [(fault.step, fault.bracket[:2] if fault.is_missing else step[:2], not fault.gap)]
        while waiting:
            for act, number in _decisions_near(steps, *waiting.pop(), bracketer, tokens):
                if act not in found and mends(act, fault):
                    found.append(act)
                    waiting += [] if number is None else [(number, steps[number][:2], True)]
        return found

    charges = []
    for charge in hearing.charges:
        if found := suspects(charge.fault):
            found = [*charge.accused, *found]
            fewest = min(_errors(without(act)) for act in found)
            best = tuple(act for act in found if _errors(without(act)) == fewest)
            charge = charge._replace(accused=best)
            classes.update(a for a in best if bracketer.classes.get(a.source.name) == a.source)
        charges.append(charge)
    members = {act: fold(gold.words[act.start]) for act in classes}
    hearing.uses.update(act.source for act in classes)
    return hearing._replace(charges=tuple(charges), members=members)


def _errors(tally: Tally) -> int:
    return len(tally.wrong) + len(tally.missing)


def _act(step: TraceStep) -> Act:
    return Act(step.source, step.start, step.end)


def _decisions_near(
    steps: Sequence[TraceStep],
    number: int,
    span: Span,
    with_neighbours: bool,
    bracketer: Bracketer,
    tokens: Sequence[Item],
) -> Iterator[tuple[Act, int | None]]:
    """Earlier decisions about the items that a step saw over a span, each with its step."""
    step, (start, end) = steps[number], span
    bearing = bracketer.rules.get(step.source)
    relevant = bearing.tested | bearing.shunned if bearing else frozenset()
    for item, left, right in zip(step.items, step.starts, step.starts[1:], strict=False):
        if right < start or left > end or not (with_neighbours or (start < right and left < end)):
            continue
        features = {*(item.features & relevant), item.category}
        for earlier in reversed(range(number)):
            other = steps[earlier]
            if other.kind == "part":
                decides = other.start < left < other.end or other.start < right < other.end
            elif other.kind == "block":
                decides = other.start == left and other.end >= right
            else:
                given = other.change.add | {other.change.category * (other.kind == "change")}
                decides = left <= other.start and other.end <= right and bool(given & features)
                features -= given if decides else set()
            if decides:
                yield _act(other), earlier
        yield from ((act, None) for act in bracketer.members(features, tokens, left, right))
