"""Find the rule uses that caused each first error in one sentence.

An earlier decision is a candidate cause if leaving out that one use of its rule, and bracketing the
sentence again, corrects the error and leaves a better tree. Of the candidates and the error's own
step, those without which the tree is best are the causes.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.item_row import Item, RuleOrigin, RuleUse, TraceStep
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import fold
from cagc.scoring.tally import Span, Tally
from cagc.workbench.blame.first_errors import ErrorTracer, FirstError
from cagc.workbench.partial_scoring import PartialScorer


class BlamedError(NamedTuple):
    """A first error, with the rule uses that are equally good explanations of it."""

    error: FirstError
    use: RuleUse  # the rule use at the error's own step
    causes: tuple[RuleUse, ...]  # empty for a gap that no rule use caused


class SentenceBlame(NamedTuple):
    """One sentence's tree, the rules used to make it, and its errors with their causes."""

    tree: Sentence
    makers: tuple[RuleOrigin | None, ...]  # the rule that made each bracket of the tree
    uses: Counter[RuleOrigin]
    errors: tuple[BlamedError, ...]
    members: dict[RuleUse, str] = {}  # the word, for each use of a word class


def blame_steps(tracer: ErrorTracer, tree: Sentence, tally: Tally) -> SentenceBlame:
    """Blame each error that follows from no other on the step that made it, looking no further."""
    steps = tracer.steps
    makers = (tracer.node_of(bracket) for bracket in tree.brackets)
    firsts = [(error, _use_at(steps[error.step])) for error in tracer.first_errors(tally)]
    made = Counter(step.source for step in steps if step.kind != "undo")
    only_undone = Counter(step.source for step in steps if step.source not in made)
    return SentenceBlame(
        tree,
        tuple(node and steps[node.number].source for node in makers),
        made + only_undone,
        tuple(BlamedError(error, use, () if error.gap else (use,)) for error, use in firsts),
    )


def blame_sentence(bracketer: Bracketer, scorer: PartialScorer, gold: Sentence) -> SentenceBlame:
    """Bracket a sentence with AUTO, and find what caused each error that follows from no other."""
    tree, steps = bracketer.trace(gold)
    tally = scorer.tally(gold, tree)
    tracer = ErrorTracer(gold, steps, bracketer.labels, scorer.punctuation)
    sentence_blame = blame_steps(tracer, tree, tally)
    tokens = bracketer.tokens(gold)
    classes = {use for step in steps for use in bracketer.classes_tested(step, tokens)}

    @cache
    def without(use: RuleUse) -> Tally:
        """Score the tree that AUTO makes when this one rule use is left out."""
        other = bracketer.without(use, gold)
        return tally if other.brackets == tree.brackets else scorer.tally(gold, other)

    def corrects(use: RuleUse, error: FirstError) -> bool:
        after = without(use)
        is_gone = error.bracket not in (after.missing if error.is_missing else after.wrong)
        return is_gone and _error_count(after) < _error_count(tally)

    def candidates(error: FirstError) -> list[RuleUse]:
        """Return the nearby decisions whose removal corrects the error, and those behind them."""
        step, found = steps[error.step], list[RuleUse]()
        waiting = [(error.step, error.bracket[:2] if error.is_missing else step[:2], not error.gap)]
        while waiting:
            for use, number in _decisions_near(steps, *waiting.pop(), bracketer, tokens):
                if use not in found and corrects(use, error):
                    found.append(use)
                    if number is not None:
                        waiting.append((number, steps[number][:2], True))
        return found

    errors = []
    for blamed in sentence_blame.errors:
        if found := candidates(blamed.error):
            found = [*blamed.causes, *found]
            fewest = min(_error_count(without(use)) for use in found)
            best = tuple(use for use in found if _error_count(without(use)) == fewest)
            blamed = blamed._replace(causes=best)
            classes.update(a for a in best if bracketer.classes.get(a.source.name) == a.source)
        errors.append(blamed)
    members = {use: fold(gold.words[use.start]) for use in classes}
    sentence_blame.uses.update(use.source for use in classes)
    return sentence_blame._replace(errors=tuple(errors), members=members)


def _error_count(tally: Tally) -> int:
    return len(tally.wrong) + len(tally.missing)


def _use_at(step: TraceStep) -> RuleUse:
    return RuleUse(step.source, step.start, step.end)


def _decisions_near(
    steps: Sequence[TraceStep],
    number: int,
    span: Span,
    with_neighbours: bool,
    bracketer: Bracketer,
    tokens: Sequence[Item],
) -> Iterator[tuple[RuleUse, int | None]]:
    """Yield the earlier decisions about the items that step `number` saw over a span.

    Each comes with the number of its step, or with None if it is a word's membership of a class.
    """
    step, (start, end) = steps[number], span
    rule = bracketer.rules.get(step.source)
    relevant = rule.tested | rule.blocking if rule else frozenset()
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
                given = other.change.add | {other.change.category if other.kind == "change" else ""}
                decides = left <= other.start and other.end <= right and bool(given & features)
                if decides:
                    features -= given
            if decides:
                yield _use_at(other), earlier
        yield from ((use, None) for use in bracketer.word_class_uses(features, tokens, left, right))
