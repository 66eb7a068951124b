"""The templates of new rules. Each is suggested by a bracket that is missing or wrong."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from typing import Literal, NamedTuple

from cagc.bracketer.patterns.notation import is_name
from cagc.bracketer.row import Item, item
from cagc.corpus.sentence import Bracket
from cagc.support.defaults import assumed
from cagc.workbench.tune.draft import Bench
from cagc.workbench.tune.records import Moment, Record
from cagc.workbench.tune.table import Table
from cagc.workbench.tune.traits import spelled

_MOST_ITEMS = 5


class Shape(NamedTuple):
    """A rule with a blank, `{}`, for each item from its site on.

    After a `relabel` the item goes on as what it was. A `run` goes on to a punctuation mark, and
    a `root` takes the whole row.
    """

    verb: Literal["join", "relabel", "run", "root", "unwrap", "block"]
    frame: str
    kind: str = ""

    @property
    def size(self) -> int:
        return self.frame.count("{}")


def _stops(bench: Bench) -> list[set[str]]:
    """What may end a run: the end of a sentence, or that and the commonest mark inside one."""
    tagset, is_quote = bench.bracketer.tagset, bench.bracketer.book.quotes.is_mark
    tags = {tag for tag in bench.vocabulary.tags if is_name(spelled(tag))}
    finals = {
        t for t in tags.intersection(tagset.final or assumed().final) if not is_quote[item(t)]
    }
    pauses = (tags & tagset.punctuation) - finals
    seen = Counter(t.category for some in bench.tokens for t in some[:-1] if t.category in pauses)
    return [finals, *({*finals, pause} for pause, _ in seen.most_common(1))]


class Kinds:
    """Which kinds of phrase have each label, and what heads them, going by the rows seen."""

    def __init__(self, records: Sequence[Record], bench: Bench) -> None:
        self.labels = {k: label for k, label in bench.bracketer.labels.items() if is_name(k)}
        self._tags = bench.vocabulary.tags
        self.stops = _stops(bench)
        self._heads: Counter[tuple[str, str]] = Counter()
        self._uses: Counter[str] = Counter()
        seen: Counter[Item] = Counter()
        for record in records:
            seen.update({i for stage in record.moments for m in stage for i in m.row.items})
        for one, count in seen.items():
            if one.category in self.labels:
                self._uses[one.category] += count
                self._heads.update({(one.category, t): count for t in one.features & self._tags})

    def of(self, label: str, items: Sequence[Item], compared: Callable[[str], str]) -> list[str]:
        """The kinds that a new phrase over these items might be, the likeliest first."""
        if not label:
            return list(dict.fromkeys(map(self._projected, items)))[:3]
        kinds = [kind for kind in self.labels if compared(kind) == label]
        if own := [one.category for one in items if one.category in kinds]:
            return own[:1]
        used = sorted(filter(self._uses.get, kinds), key=lambda kind: -self._uses[kind])
        return used[:3] or sorted(kinds, key=lambda kind: kind != label)[:1]

    def _projected(self, one: Item) -> str:
        if one.category in self.labels:
            return one.category
        return max(self.labels, key=lambda kind: self._fit(kind, one))

    def _fit(self, kind: str, one: Item) -> int:
        return sum(self._heads[kind, tag] for tag in one.features & self._tags)

    def head(self, kind: str, items: Sequence[Item]) -> int:
        fits = [(i.category == kind, 20 * self._fit(kind, i) > self._uses[kind]) for i in items]
        return fits.index(max(fits))


class _View:
    """A row beside the gold tree, in the marker's positions."""

    def __init__(self, record: Record, moment: Moment, kinds: Kinds, bench: Bench) -> None:
        self.record, self.row, self.kinds = record, moment.row, kinds
        self.items, self.marker = moment.row.items, bench.markers[record.number]
        self.edges = [record.edges[start] for start in moment.row.starts]

    def label(self, kind: str) -> str:
        return self.marker.label(self.kinds.labels[kind])

    def is_wrong(self, index: int) -> bool:
        kind, span = self.items[index].category, self.edges[index : index + 2]
        if kind not in self.kinds.labels or not self.row.opened[self.row.starts[index]]:
            return False
        return (*span, self.label(kind)) in self.record.wrong

    def end(self, bracket: Bracket, first: int) -> int:
        """Before any punctuation, or after a mark if it opens with one; 0 if it cuts an item."""
        edges = self.edges
        ends = [n for n in range(first + 1, len(edges)) if edges[n] == bracket.end]
        return next(iter(ends[edges[first] == edges[first + 1] :]), 0)

    def unmade(self, outer: Bracket, first: int, last: int) -> list[Bracket]:
        """The gold brackets inside this one that the items do not hold yet, in pre-order."""
        starts, edges, wanted = self.row.starts, self.record.edges, list(self.marker.wanted)
        made = {
            (edges[start], edges[end], self.label(kind))
            for start in starts[first:last]
            for end, kind, _ in self.row.opened[start]
            if kind in self.kinds.labels
        }
        inside = (b for b in wanted[wanted.index(outer) + 1 :] if b.end <= outer.end)
        return [bracket for bracket in inside if bracket not in made]

    def frames(
        self, label: str, inner: list[Bracket], first: int, last: int
    ) -> Iterator[tuple[str, Item]]:
        """Each way to write a phrase over these items, and the item that it would be."""
        parts: list[list[tuple[str, Item]]] = []
        while first < last:
            options, end = [("&" * self.is_wrong(first) + "{}", self.items[first])], first + 1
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
            for kind in self.kinds.of(label, dissolved or items, self.label):
                head = self.kinds.head(kind, items)
                marked = ("^" * (n == head > 0) + text for n, text in enumerate(texts))
                yield f"({kind} {' '.join(marked)})", Item(kind, items[head].features)

    def joins(self, bracket: Bracket, first: int, most: int, may_run: bool) -> Iterator[Shape]:
        if not (last := self.end(bracket, first)):
            return
        if last - first <= most:
            inner = self.unmade(bracket, first, last)
            for frame, made in self.frames(bracket.label, inner, first, last):
                yield Shape("join", frame, made.category)
                if last == first + 1 and made.category != (old := self.items[first].category):
                    yield Shape("relabel", f"{frame}={spelled(old)}", made.category)
        for marks in self.kinds.stops if may_run and last >= first + 2 else ():
            later = range(first + 2, len(self.items))
            stop = next((n for n in later if self.items[n].category in marks), len(self.items))
            if last <= stop and self.edges[stop] == bracket.end:
                rest = "~" + "|".join(map(spelled, sorted(marks))) if marks else "ANY"
                for frame, made in self.frames(bracket.label, [], first, first + 2):
                    yield Shape("run", f"{frame[:-1]} {rest}*)", made.category)

    def roots(self, bracket: Bracket) -> Iterator[Shape]:
        for kind in self.kinds.of(bracket.label, [], self.label)[:1]:
            yield Shape("root", f"START ({kind} {'&' * self.is_wrong(0)}{{}} ANY*) END", kind)
            for number, one in enumerate(self.items):
                if one.category in self.kinds.labels:
                    head = "&" * self.is_wrong(number) + one.category
                    yield Shape("root", f"START ({kind} ANY* ^{head} ANY*) END", kind)


def shapes(table: Table, kinds: Kinds) -> Iterator[tuple[Shape, int]]:
    """Each with a site at which it might mend something."""
    bench = table.draft.bench
    leftward, is_last = bench.passes[table.stage].leftward, table.stage == max(bench.passes)
    most = _MOST_ITEMS - (table.stage < bench.segmenting)
    for offset, (record, _, moment) in zip(table.offsets.tolist(), table.rows, strict=True):
        if not (record.missing or record.wrong):
            continue
        view = _View(record, moment, kinds, bench)
        for place in moment.places:
            for bracket in record.missing:
                if bracket.start == view.edges[place]:
                    for shape in view.joins(bracket, place, most, may_run=leftward):
                        yield shape, offset + place
                    if is_last and not place and bracket.end == view.edges[-1]:
                        yield from ((shape, offset) for shape in view.roots(bracket))
            if moment.row.starts[place] in record.suspects and view.is_wrong(place):
                yield Shape("unwrap", "&{}"), offset + place
        if leftward and moment.length > 1 and table.suspect[offset + moment.places[-1]]:
            yield Shape("block", "{}! {}"), offset + moment.places[-1]
