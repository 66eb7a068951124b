"""The first mistakes in the making of one tree: those that follow from no earlier one."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from cagc.bracketer.row import TraceStep
from cagc.corpus.sentence import Bracket, Sentence
from cagc.scoring.tally import Span, Tally


class Fault(NamedTuple):
    """A wrong bracket and the step that made it, or a missing one and the step that ruled it out.

    A missing bracket is a gap if its parts were all there and no rule joined them. `gap` is then
    the rule that was wanted, as in `NP -> NP PP`, and the step did nothing wrong.
    """

    step: int
    bracket: Bracket
    is_missing: bool = False
    gap: str = ""


class _Node(NamedTuple):
    """A step that made a phrase. Its span counts words only, as scoring does."""

    number: int
    start: int
    end: int
    label: str  # '' if the phrase is not shown
    first_end: int  # of its first daughter
    last_start: int  # of its last


def _crosses(start: int, end: int, span: Span) -> bool:
    return start < span[0] < end < span[1] or span[0] < start < span[1] < end


class ErrorTracer:
    """`labels` gives the label of each category that trees show."""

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
                self.nodes.append(_Node(number, start, end, label, *edges))

    def span(self, bracket: Bracket) -> Span:
        return self.at[bracket.start], self.at[bracket.end]

    def maker(self, bracket: Bracket) -> _Node | None:
        """The first, since a phrase is often made again with its punctuation."""
        span = self.span(bracket)
        over = [node for node in self.nodes if (node.start, node.end) == span]
        named = (node for node in over if node.label.partition("-")[0] == bracket.label)
        return next(named, over[-1] if over else None)

    def faults(self, tally: Tally) -> list[Fault]:
        wrong = {node: bracket for bracket in tally.wrong if (node := self.maker(bracket))}
        closers = {bracket: self._closer(bracket, wrong) for bracket in tally.missing}
        # A phrase that no tree shows, or that a later rule undoes, can cross a gold one too.
        astray = {node for b, node in closers.items() if node and self._crossed(node, b)}
        astray_spans = {(node.start, node.end) for node in (*wrong, *astray)}
        astray_spans -= set(map(self.span, self.gold.brackets))
        gaps = {
            bracket: gap
            for bracket, node in closers.items()
            if node and (not self._crossed(node, bracket) or self._is_early(node, bracket))
            if (gap := self._gap(self._innermost(bracket, tally), node))
        }

        def is_own(node: _Node) -> bool:
            edges = {(node.start, node.first_end), (node.last_start, node.end)} - {node[1:3]}
            if not edges.isdisjoint(astray_spans):
                return False
            for bracket, closer in closers.items():
                start, end = self.span(bracket)
                if closer == node and bracket in gaps and self._crossed(node, bracket):
                    return False
                is_meant = bracket.label in (node.label, "") and node.start == start
                is_meant |= bracket.label == node.label and node.end == end
                if is_meant and closer in astray and closer and closer.number < node.number:
                    return False
            return True

        own = {node for node in {*wrong, *astray} if is_own(node)}
        faults = [Fault(node.number, wrong[node]) for node in own if node in wrong]
        for bracket, closer in closers.items():
            if (undoer := self._undoer(bracket)) is not None:
                faults.append(Fault(undoer, bracket, True))
            elif closer in own:
                faults += [Fault(closer.number, bracket, True)] * (closer not in wrong)
            elif closer and bracket in gaps:
                faults.append(Fault(closer.number, bracket, True, gaps[bracket]))
        return sorted(faults)

    def _crossed(self, node: _Node, bracket: Bracket) -> bool:
        return _crosses(node.start, node.end, self.span(bracket))

    def _innermost(self, bracket: Bracket, tally: Tally) -> Bracket:
        """Where only spans are compared, the outermost bracket stands for all over its span."""
        over = [b for b in self.gold.brackets if b[:2] == bracket[:2]]
        return over[-1] if [b for b in over if b in tally.missing] == [bracket] else bracket

    def _closer(self, bracket: Bracket, wrong: Mapping[_Node, Bracket]) -> _Node | None:
        """The first phrase that crosses the bracket, swallows it, or takes its place."""
        start, end = span = self.span(bracket)
        for node in self.nodes:
            if node.start <= start and end <= node.end:
                if node in wrong or (node.start, node.end) != span:
                    return node
            elif _crosses(node.start, node.end, span):
                return node
        return self.nodes[-1] if self.nodes else None

    def _undoer(self, bracket: Bracket) -> int | None:
        """The step that undid this very bracket, unless it did so to make a larger one."""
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

    def _gap(self, bracket: Bracket, closer: _Node) -> str:
        """The rule that was wanted, if all its daughters had been made in time."""
        start, end = self.span(bracket)
        made = {(node.start, node.end) for node in self.nodes if node.number < closer.number}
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

    def _is_early(self, node: _Node, bracket: Bracket) -> bool:
        """Whether the node would have been right, had its edge daughter first grown to this."""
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
