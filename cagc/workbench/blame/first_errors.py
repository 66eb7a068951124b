"""Find the first errors in the making of one tree: those that follow from no earlier error."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from cagc.bracketer.item_row import TraceStep
from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.tally import Span, Tally


class FirstError(NamedTuple):
    """A wrong bracket and the step that made it, or a missing one and the step that ruled it out.

    A missing bracket is a gap if its parts were all there and no rule joined them. `gap` then holds
    the missing rule, such as `NP -> NP PP`, and the step did nothing wrong.
    """

    step: int
    bracket: Bracket
    is_missing: bool = False
    gap: str = ""


class _PhraseStep(NamedTuple):
    """A step that made a phrase. Its positions leave out punctuation, as scoring does."""

    number: int
    start: int
    end: int
    label: str  # '' if trees do not show this category
    first_end: int  # where its first daughter ends
    last_start: int  # where its last daughter starts


def _crosses(start: int, end: int, span: Span) -> bool:
    return start < span[0] < end < span[1] or span[0] < start < span[1] < end


class ErrorTracer:
    """Traces a tree's wrong and missing brackets back to the steps that made the tree.

    `labels` gives the label of each category that trees show. `at[i]` is the number of words before
    token i, not counting punctuation.
    """

    def __init__(
        self,
        gold: Sentence,
        steps: Sequence[TraceStep],
        labels: Mapping[str, str],
        punctuation: frozenset[str],
    ) -> None:
        self.gold, self.steps, self.labels = gold, steps, labels
        self.at = at = list(accumulate((tag not in punctuation for tag in gold.tags), initial=0))
        self.nodes = []
        for number, step in enumerate(steps):
            start, end = at[step.start], at[step.end]
            if step.kind == "phrase" and start < end:
                inner = [at[bound] for bound in step.starts if start < at[bound] < end]
                label = labels.get(step.change.category, "")
                edges = (inner[0], inner[-1]) if inner else (end, start)
                self.nodes.append(_PhraseStep(number, start, end, label, *edges))

    def span(self, bracket: Bracket) -> Span:
        """Return the bracket's span in positions that leave out punctuation."""
        return self.at[bracket.start], self.at[bracket.end]

    def node_of(self, bracket: Bracket) -> _PhraseStep | None:
        """Return the step that made this bracket, if any did.

        It is the first with that label, since a phrase is often made again with its punctuation.
        """
        span = self.span(bracket)
        over = [node for node in self.nodes if (node.start, node.end) == span]
        named = (node for node in over if node.label.partition("-")[0] == bracket.label)
        return next(named, over[-1] if over else None)

    def first_errors(self, tally: Tally) -> list[FirstError]:
        """Return the first errors among the tally's wrong and missing brackets, in step order."""
        wrong = {node: bracket for bracket in tally.wrong if (node := self.node_of(bracket))}
        excluders = {bracket: self._excluder(bracket, wrong) for bracket in tally.missing}
        # A phrase that no tree shows, or that a later rule undoes, can cross a gold one too.
        misplaced = {node for b, node in excluders.items() if node and self._crossed(node, b)}
        misplaced_spans = {(node.start, node.end) for node in (*wrong, *misplaced)}
        misplaced_spans -= set(map(self.span, self.gold.brackets))
        gaps = {
            bracket: gap
            for bracket, node in excluders.items()
            if node and (not self._crossed(node, bracket) or self._is_early(node, bracket))
            if (gap := self._missing_rule(self._innermost(bracket, tally), node))
        }

        def is_first(node: _PhraseStep) -> bool:
            """Say whether this step's error follows from no earlier error."""
            edges = {(node.start, node.first_end), (node.last_start, node.end)} - {node[1:3]}
            if not edges.isdisjoint(misplaced_spans):
                return False
            for bracket, excluder in excluders.items():
                start, end = self.span(bracket)
                if excluder == node and bracket in gaps and self._crossed(node, bracket):
                    return False
                is_meant = bracket.label in (node.label, "") and node.start == start
                is_meant |= bracket.label == node.label and node.end == end
                if (
                    is_meant
                    and excluder in misplaced
                    and excluder
                    and excluder.number < node.number
                ):
                    return False
            return True

        first = {node for node in {*wrong, *misplaced} if is_first(node)}
        first_errors = [FirstError(node.number, wrong[node]) for node in first if node in wrong]
        for bracket, excluder in excluders.items():
            if (undoing := self._undoing_step(bracket)) is not None:
                first_errors.append(FirstError(undoing, bracket, is_missing=True))
            elif excluder in first:
                if excluder not in wrong:
                    first_errors.append(FirstError(excluder.number, bracket, is_missing=True))
            elif excluder and bracket in gaps:
                first_errors.append(FirstError(excluder.number, bracket, True, gaps[bracket]))
        return sorted(first_errors)

    def _crossed(self, node: _PhraseStep, bracket: Bracket) -> bool:
        return _crosses(node.start, node.end, self.span(bracket))

    def _innermost(self, bracket: Bracket, tally: Tally) -> Bracket:
        """Return the innermost gold bracket that a missing bracket stands for.

        Where only spans are compared, the outermost bracket stands for all those over its span.
        """
        over = [b for b in self.gold.brackets if b[:2] == bracket[:2]]
        return over[-1] if [b for b in over if b in tally.missing] == [bracket] else bracket

    def _excluder(
        self, bracket: Bracket, wrong: Mapping[_PhraseStep, Bracket]
    ) -> _PhraseStep | None:
        """Return the first phrase that crosses, contains or replaces the missing bracket."""
        start, end = span = self.span(bracket)
        for node in self.nodes:
            if node.start <= start and end <= node.end:
                if node in wrong or (node.start, node.end) != span:
                    return node
            elif _crosses(node.start, node.end, span):
                return node
        return self.nodes[-1] if self.nodes else None

    def _undoing_step(self, bracket: Bracket) -> int | None:
        """Return the step that undid this bracket, unless it did so to make a larger one."""
        for number, step in reversed(list(enumerate(self.steps))):
            if step.kind == "undo" and self.labels.get(step.change.category) == bracket.label:
                is_this = self.span(Bracket(step.start, step.end)) == self.span(bracket)
                if is_this and not any(
                    node.number > number and node.label == bracket.label
                    for node in self.nodes
                    if self.steps[node.number].source == step.source
                ):
                    return number
        return None

    def _missing_rule(self, bracket: Bracket, excluder: _PhraseStep) -> str:
        """Return the rule that would make the bracket, or '' if a daughter was not made in time."""
        start, end = self.span(bracket)
        made = {(node.start, node.end) for node in self.nodes if node.number < excluder.number}
        if any(_crosses(*span, (start, end)) for span in made):
            return ""
        names, position = [], bracket.start
        brackets = self.gold.brackets
        index = next((i for i, b in enumerate(brackets) if b[:2] == bracket[:2]), len(brackets))
        if bracket in brackets:
            index = brackets.index(bracket)
        for inner in brackets[index + 1 :]:
            if position <= inner.start and inner.end <= bracket.end:
                span = self.span(inner)
                if span[1] - span[0] > 1 and span not in made:
                    return ""
                names += [*self.gold.tags[position : inner.start], inner.label or "(...)"]
                position = inner.end
        names += self.gold.tags[position : bracket.end]
        return f"{bracket.label or '(...)'} -> {' '.join(names)}"

    def _is_early(self, node: _PhraseStep, bracket: Bracket) -> bool:
        """Say whether the phrase would be right had an edge daughter first grown to this one."""
        start, end = self.span(bracket)
        edge = (start, node.end) if start == node.last_start else (node.start, end)
        if bracket.label and not any(n[1:4] == (*edge, bracket.label) for n in self.nodes):
            return False
        others = [self.span(b) for b in self.gold.brackets if b.label in (node.label, "")]
        if node.start < start == node.last_start and end > node.end:
            return any(other[0] == node.start and other[1] >= end for other in others)
        if node.end > end == node.first_end and start < node.start:
            return any(other[1] == node.end and other[0] <= start for other in others)
        return False
