"""Suggest the skeletons of new rules, each from a bracket that is missing or wrong."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from typing import Literal, NamedTuple

from cagc.bracketer.item_row import Item, item
from cagc.bracketer.patterns.notation import is_name
from cagc.corpus.sentence import Bracket
from cagc.support.defaults import language_defaults
from cagc.workbench.tune.predicates import spelled
from cagc.workbench.tune.rule_draft import SearchContext
from cagc.workbench.tune.sentence_trace import RowSnapshot, SentenceTrace
from cagc.workbench.tune.site_table import SiteTable

_MOST_ITEMS = 5


class RuleSkeleton(NamedTuple):
    """A new rule's text (`frame`) with a blank, `{}`, for the test of each item from its site on.

    `kind` is the category of the phrase made. A `join` brackets items, and a `relabel` brackets one
    item, which then goes on as what it was. A `run` goes on to a punctuation mark, and a `root`
    takes the whole row. An `unwrap` removes a bracket, and a `block` keeps an item from taking the
    next one.
    """

    action: Literal["join", "relabel", "run", "root", "unwrap", "block"]
    frame: str
    kind: str = ""

    @property
    def size(self) -> int:
        """Return the number of blanks."""
        return self.frame.count("{}")


def _stops(context: SearchContext) -> list[set[str]]:
    """Return the sets of tags that may end a run: the final marks, alone or with one more.

    That one is the commonest mark inside sentences.
    """
    tagset, is_quote = context.bracketer.tagset, context.bracketer.book.quotes.is_mark
    tags = {tag for tag in context.vocabulary.tags if is_name(spelled(tag))}
    finals = {
        t
        for t in tags.intersection(tagset.final or language_defaults().final)
        if not is_quote[item(t)]
    }
    pauses = (tags & tagset.punctuation) - finals
    seen = Counter(t.category for some in context.tokens for t in some[:-1] if t.category in pauses)
    return [finals, *({*finals, pause} for pause, _ in seen.most_common(1))]


class PhraseKinds:
    """Guesses the category and the head of a new phrase, from the phrases in the rows seen."""

    def __init__(self, traces: Sequence[SentenceTrace], context: SearchContext) -> None:
        self.labels = {k: label for k, label in context.bracketer.labels.items() if is_name(k)}
        self._tags = context.vocabulary.tags
        self.stops = _stops(context)
        self._heads: Counter[tuple[str, str]] = Counter()
        self._uses: Counter[str] = Counter()
        seen: Counter[Item] = Counter()
        for trace in traces:
            seen.update({i for stage in trace.snapshots for m in stage for i in m.row.items})
        for one, count in seen.items():
            if one.category in self.labels:
                self._uses[one.category] += count
                self._heads.update({(one.category, t): count for t in one.features & self._tags})

    def of(self, label: str, items: Sequence[Item], compared: Callable[[str], str]) -> list[str]:
        """Return the categories that a new phrase over these items might have, likeliest first.

        `label` is the gold label, and `compared` gives the scored label of a category.
        """
        if not label:
            return list(dict.fromkeys(map(self._kind_headed_by, items)))[:3]
        kinds = [kind for kind in self.labels if compared(kind) == label]
        if own := [one.category for one in items if one.category in kinds]:
            return own[:1]
        used = sorted(filter(self._uses.get, kinds), key=lambda kind: -self._uses[kind])
        return used[:3] or sorted(kinds, key=lambda kind: kind != label)[:1]

    def _kind_headed_by(self, one: Item) -> str:
        """Return a phrase's own category, or the one that a word's tag most often heads."""
        if one.category in self.labels:
            return one.category
        return max(self.labels, key=lambda kind: self._fit(kind, one))

    def _fit(self, kind: str, one: Item) -> int:
        """Count the phrases of this category that were headed by the item's tag."""
        return sum(self._heads[kind, tag] for tag in one.features & self._tags)

    def head(self, kind: str, items: Sequence[Item]) -> int:
        """Return the index of the item that is likeliest to head a phrase of this category."""
        fits = [(i.category == kind, 20 * self._fit(kind, i) > self._uses[kind]) for i in items]
        return fits.index(max(fits))


class _RowComparison:
    """Compares one row with the gold tree. `edges` has its items' bounds as scored positions."""

    def __init__(
        self,
        trace: SentenceTrace,
        snapshot: RowSnapshot,
        kinds: PhraseKinds,
        context: SearchContext,
    ) -> None:
        self.trace, self.row, self.kinds = trace, snapshot.row, kinds
        self.items, self.target = snapshot.row.items, context.targets[trace.number]
        self.edges = [trace.edges[start] for start in snapshot.row.starts]

    def scored_label(self, kind: str) -> str:
        """Return the label under which a phrase of this AUTO category is scored."""
        return self.target.label(self.kinds.labels[kind])

    def is_wrong(self, index: int) -> bool:
        """Say whether the item is a phrase whose bracket is wrong."""
        kind, span = self.items[index].category, self.edges[index : index + 2]
        if kind not in self.kinds.labels or not self.row.opened[self.row.starts[index]]:
            return False
        return (*span, self.scored_label(kind)) in self.trace.wrong

    def _undone_if_wrong(self, index: int, test: str) -> str:
        return f"&{test}" if self.is_wrong(index) else test

    def end(self, bracket: Bracket, first: int) -> int:
        """Return the index after the last item of a bracket, or 0 if it ends inside an item.

        Trailing punctuation is left out, except for one mark if the bracket opens with a mark.
        """
        edges = self.edges
        ends = [n for n in range(first + 1, len(edges)) if edges[n] == bracket.end]
        if edges[first] == edges[first + 1]:
            ends = ends[1:]
        return ends[0] if ends else 0

    def unmade(self, outer: Bracket, first: int, last: int) -> list[Bracket]:
        """Return the gold brackets inside this one that the items lack, in pre-order."""
        starts, edges, wanted = self.row.starts, self.trace.edges, list(self.target.wanted)
        made = {
            (edges[start], edges[end], self.scored_label(kind))
            for start in starts[first:last]
            for end, kind, _ in self.row.opened[start]
            if kind in self.kinds.labels
        }
        inside = (b for b in wanted[wanted.index(outer) + 1 :] if b.end <= outer.end)
        return [bracket for bracket in inside if bracket not in made]

    def frames(
        self, label: str, inner: list[Bracket], first: int, last: int
    ) -> Iterator[tuple[str, Item]]:
        """Yield each way to write a phrase over these items, with the item that it would make."""
        parts: list[list[tuple[str, Item]]] = []
        while first < last:
            options, end = [(self._undone_if_wrong(first, "{}"), self.items[first])], first + 1
            for number, bracket in enumerate(inner):
                is_here = bracket.start == self.edges[first] < self.edges[first + 1]
                stop, rest = self.end(bracket, first) if is_here else 0, inner[number + 1 :]
                if 0 < stop <= last and (made := [*self.frames(bracket.label, rest, first, stop)]):
                    options, end = made, stop
                    break
            parts.append(options)
            first = end
        for choice in islice(product(*parts), 2):
            texts, items = zip(*choice, strict=True)
            dissolved = [one for text, one in choice if text.startswith("&")]
            for kind in self.kinds.of(label, dissolved or items, self.scored_label):
                head = self.kinds.head(kind, items)
                marked = (f"^{text}" if n == head > 0 else text for n, text in enumerate(texts))
                yield f"({kind} {' '.join(marked)})", Item(kind, items[head].features)

    def joins(
        self, bracket: Bracket, first: int, most: int, may_run: bool
    ) -> Iterator[RuleSkeleton]:
        """Yield the skeletons that make this bracket from the item `first` on."""
        if not (last := self.end(bracket, first)):
            return
        is_phrase = last == first + 1 and self.items[first].category in self.kinds.labels
        if is_phrase and not bracket.label:
            # A later rule dissolves it, and `kept_brackets` mends that rule. A second bracket would
            # survive too, but scores of spans cannot see the doubles that it leaves elsewhere.
            return
        if last - first <= most:
            inner = self.unmade(bracket, first, last)
            for frame, made in self.frames(bracket.label, inner, first, last):
                yield RuleSkeleton("join", frame, made.category)
                if last == first + 1 and made.category != (old := self.items[first].category):
                    yield RuleSkeleton("relabel", f"{frame}={spelled(old)}", made.category)
        if not may_run or last < first + 2:
            return
        for marks in self.kinds.stops:
            later = range(first + 2, len(self.items))
            stop = next((n for n in later if self.items[n].category in marks), len(self.items))
            if last <= stop and self.edges[stop] == bracket.end:
                rest = "~" + "|".join(map(spelled, sorted(marks))) if marks else "ANY"
                for frame, made in self.frames(bracket.label, [], first, first + 2):
                    yield RuleSkeleton("run", f"{frame[:-1]} {rest}*)", made.category)

    def roots(self, bracket: Bracket) -> Iterator[RuleSkeleton]:
        """Yield the skeletons that make this bracket over the whole row."""
        for kind in self.kinds.of(bracket.label, [], self.scored_label)[:1]:
            first = self._undone_if_wrong(0, "{}")
            yield RuleSkeleton("root", f"START ({kind} {first} ANY*) END", kind)
            for number, one in enumerate(self.items):
                if one.category in self.kinds.labels:
                    head = self._undone_if_wrong(number, one.category)
                    yield RuleSkeleton("root", f"START ({kind} ANY* ^{head} ANY*) END", kind)


def suggest_skeletons(table: SiteTable, kinds: PhraseKinds) -> Iterator[tuple[RuleSkeleton, int]]:
    """Yield outlines of new rules for one pass, each with a place where it might fix an error."""
    context = table.draft.context
    leftward, is_last = context.passes[table.stage].leftward, table.stage == max(context.passes)
    most = _MOST_ITEMS - 1 if table.stage < context.segmenting else _MOST_ITEMS
    for offset, (trace, _, snapshot) in zip(table.offsets.tolist(), table.rows, strict=True):
        if not (trace.missing or trace.wrong):
            continue
        comparison = _RowComparison(trace, snapshot, kinds, context)
        for place in snapshot.places:
            for bracket in trace.missing:
                if bracket.start == comparison.edges[place]:
                    for skeleton in comparison.joins(bracket, place, most, may_run=leftward):
                        yield skeleton, offset + place
                    if is_last and not place and bracket.end == comparison.edges[-1]:
                        yield from ((skeleton, offset) for skeleton in comparison.roots(bracket))
            if snapshot.row.starts[place] in trace.near_errors and comparison.is_wrong(place):
                yield RuleSkeleton("unwrap", "&{}"), offset + place
        if leftward and snapshot.length > 1 and table.near_error[offset + snapshot.places[-1]]:
            yield RuleSkeleton("block", "{}! {}"), offset + snapshot.places[-1]
