"""Changes to the lists: the words of a class, and the distituents."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import product

import numpy as np

from cagc.bracketer.patterns.elements import Test, features_tested
from cagc.bracketer.row import Item, ItemRow, item
from cagc.workbench.tune.conditions import Inquiry, Slot
from cagc.workbench.tune.draft import Draft
from cagc.workbench.tune.edits import Distituent, Member, Proposal
from cagc.workbench.tune.records import Record
from cagc.workbench.tune.table import Positions, Site, Table, as_positions
from cagc.workbench.tune.traits import Traits, spelled, word_of

# A list this short has only been begun, so a word that it lacks is no surprise.
_SHORT_LIST = 5
_SHORT_LIST_CAUTION = 1.1


def word_edits(
    draft: Draft, tables: Mapping[int, Table], records: Sequence[Record]
) -> Iterator[Proposal]:
    bench, leads = draft.bench, _Leads(draft)
    for table, test, bits in _deciding(draft, tables):
        leads.follow(table, test, bits)

    def measure(edit: Member, number: int) -> int:
        record = records[number]
        if edit not in record.effects:
            work = draft.begin(number, draft.tokens_with(edit, number))
            record.effects[edit] = draft.trial(number, work) - record.points
        return record.effects[edit]

    for edit, suspected in sorted(leads.sentences.items(), key=lambda pair: -len(pair[1])):
        if len(suspected) > 1:
            is_short = edit.is_listed and len(bench.lists[edit.word_class]) < _SHORT_LIST
            numbers = bench.with_form[edit.word]
            caution = _SHORT_LIST_CAUTION if is_short else None
            inquiry = Inquiry(np.array(numbers), partial(measure, edit), None, caution)
            for finding in inquiry.plain(np.array([number in suspected for number in numbers])):
                yield finding.of(edit)


def _deciding(draft: Draft, tables: Mapping[int, Table]) -> Iterator[tuple[Table, Test, int]]:
    """Each test, and the items on which it decides whether its rule or distituent applies."""
    bench = draft.bench
    for stage, rules in draft.rules.items():
        table = tables[stage]
        for rule in rules.values():
            for pattern in bench.patterns(rule):
                for setting in table.settings(pattern, table.open_to(rule.rank)):
                    yield table, setting.test, setting.bits
    table = tables[bench.segmenting]
    for left, right in map(bench.pair, draft.distituents):
        yield table, left, table.bits(right) >> 1
        yield table, right, table.bits(left) << 1


class _Leads:
    """The sentences in which a word near a fault might better have been in a class, or out."""

    def __init__(self, draft: Draft) -> None:
        self.draft, bench = draft, draft.bench
        self.sentences: dict[Member, set[int]] = defaultdict(set)
        self._forms: dict[str, dict[str, None]] = defaultdict(dict)
        for forms, tokens in zip(bench.forms, bench.tokens, strict=True):
            for own, token in zip(forms, tokens, strict=True):
                self._forms[word_of(token)] |= dict.fromkeys(own)
        # A long list takes only words of the categories that it is seen to hold, or that its
        # rule asks for.
        self._held: dict[str, set[str]] = defaultdict(set)
        for token in {token for tokens in bench.tokens for token in tokens}:
            for name in token.features & bench.lists.keys():
                self._held[name].add(token.category)
        self._known = {forms[0] for some in bench.forms for forms in some}
        self._known.update(self._forms, *bench.lists.values())

    def follow(self, table: Table, test: Test, bits: int) -> None:
        classes = sorted(features_tested([test]) & self.draft.lists.keys())
        if not classes or not bits:
            return
        takes_any = any(o.categories >= self.draft.bench.vocabulary.tags for o in test.options)
        positions = as_positions(bits)
        positions = positions[table.suspect[positions] | table.suspect[positions + 1]]
        sentences: dict[int, set[int]] = defaultdict(set)
        for pair in zip(table.ids[positions], table.sentence_at(positions).tolist(), strict=True):
            sentences[pair[0]].add(pair[1])
        for number, some in sentences.items():
            one = table.items[number]
            for name in classes:
                if test(one) != test(item(one.category, one.features ^ {name})):
                    for edit in self._edits(one, name, takes_any):
                        self.sentences[edit] |= some

    def _edits(self, one: Item, name: str, takes_any: bool) -> list[Member]:
        forms, with_form = self._forms.get(word_of(one), {}), self.draft.bench.with_form
        if name in one.features:
            return [Member(name, form, False) for form in forms if form in self.draft.lists[name]]
        is_long, held = len(self.draft.bench.lists[name]) >= _SHORT_LIST, self._held[name]
        if is_long and (held or takes_any) and held.isdisjoint(one.features):
            return []
        # A guessed base form is written only if it is known to be a word.
        known = [f for f in forms if f in self._known and f.isprintable() and f.split() == [f]]
        best = sorted(known, key=lambda form: (-len(with_form[form]), len(form)))
        return [Member(name, form, True) for form in best[:1]]


def pair_sites(table: Table, text: str) -> Positions:
    """`table` is the segmenter's. Its sites are each the first of two neighbours."""
    left, right = map(table.bits, table.draft.bench.pair(text))
    return as_positions(left & right >> 1)


def new_distituents(table: Table, traits: Traits) -> Iterator[Proposal]:
    def part(row: ItemRow, site: Site) -> bool:
        left, right = row.part(0, site.place + 1), row.part(site.place + 1, len(row.items))
        for half in (left, right):
            table.draft.stages[table.stage](half)
        row.items, row.starts = left.items + right.items, left.starts[:-1] + right.starts
        return True

    pairs: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for offset, (record, _, moment) in zip(table.offsets.tolist(), table.rows, strict=True):
        items, parted = moment.row.items, set(record.moments[table.stage + 1][0].row.starts)
        for place, start in enumerate(moment.row.starts[1:]):
            if start not in parted:
                two = ((spelled(i.category), traits.wider(i)) for i in items[place : place + 2])
                for names in dict.fromkeys(product(*two)):
                    pairs[names].append(offset + place)
    for names, positions in pairs.items():
        sites = np.array(positions)
        inquiry = Inquiry(sites, partial(table.trial, "part", part), table)
        if inquiry.is_promising(table.suspect[sites] | table.suspect[sites + 1]):
            slots = [Slot(sites, is_typed=True), Slot(sites + 1, is_typed=True)]
            for finding in inquiry.findings(inquiry.conditions(traits, slots), range(3)):
                found = finding.traits
                tests = (found[n].on(name) if n in found else name for n, name in enumerate(names))
                yield finding.of(Distituent(" ".join(tests), True))


def needless_distituents(table: Table) -> Iterator[Proposal]:
    draft = table.draft

    def measure(other: Draft, number: int) -> int:
        return other.marks(number).points - draft.marks(number).points

    for text in draft.distituents:
        edit, sites = Distituent(text, False), pair_sites(table, text)
        numbers = np.array(table.sentences(sites), int)
        suspected = table.sentences(sites[table.suspect[sites] | table.suspect[sites + 1]])
        inquiry = Inquiry(numbers, partial(measure, draft.edited(edit)))
        yield from (finding.of(edit) for finding in inquiry.plain(np.isin(numbers, suspected)))
