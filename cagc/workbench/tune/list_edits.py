"""Propose changes to the lists: the words of each class, and the distituents."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import product

import numpy as np

from cagc.bracketer.item_row import Item, ItemRow, item
from cagc.bracketer.patterns.elements import Test, features_tested
from cagc.workbench.tune.conditions import ActionTrials, Slot
from cagc.workbench.tune.edits import DistituentEdit, Proposal, WordEdit
from cagc.workbench.tune.predicates import PredicateFinder, is_writable, spelled, word_of
from cagc.workbench.tune.rule_draft import RuleDraft
from cagc.workbench.tune.sentence_trace import SentenceTrace
from cagc.workbench.tune.site_table import Positions, Site, SiteTable, as_positions

# A list this short is probably unfinished, so less evidence is needed to add a word to it.
_SHORT_LIST = 5
_SHORT_LIST_MARGIN = 1.1


def word_edits(
    draft: RuleDraft, tables: Mapping[int, SiteTable], traces: Sequence[SentenceTrace]
) -> Iterator[Proposal]:
    """Propose words to add to classes or remove from them, by trials on whole sentences."""
    context, candidates = draft.context, _WordCandidates(draft)
    for table, test, bits in _deciding_tests(draft, tables):
        candidates.add(table, test, bits)

    def measure(edit: WordEdit, number: int) -> int:
        trace = traces[number]
        if edit not in trace.effects:
            work = draft.begin(number, draft.tokens_with(edit, number))
            trace.effects[edit] = draft.trial(number, work) - trace.points
        return trace.effects[edit]

    for edit, likely in sorted(candidates.sentences.items(), key=lambda pair: -len(pair[1])):
        if len(likely) > 1:
            is_short = edit.is_listed and len(context.lists[edit.word_class]) < _SHORT_LIST
            numbers = context.with_form[edit.word]
            margin = _SHORT_LIST_MARGIN if is_short else None
            trials = ActionTrials(np.array(numbers), partial(measure, edit), None, margin)
            for learned in trials.unconditional(np.array([number in likely for number in numbers])):
                yield learned.proposal(edit)


def _deciding_tests(
    draft: RuleDraft, tables: Mapping[int, SiteTable]
) -> Iterator[tuple[SiteTable, Test, int]]:
    """Yield each test, with the positions where it decides if its rule or distituent applies."""
    context = draft.context
    for stage, rules in draft.rules.items():
        table = tables[stage]
        for rule in rules.values():
            for pattern in context.patterns(rule):
                for near_match in table.near_matches(pattern, table.open_to(rule.rank)):
                    yield table, near_match.test, near_match.bits
    table = tables[context.segmenting]
    for left, right in map(context.pair, draft.distituents):
        yield table, left, table.bits(right) >> 1
        yield table, right, table.bits(left) << 1


class _WordCandidates:
    """Collects the word edits worth trying, each with the sentences that suggest it."""

    def __init__(self, draft: RuleDraft) -> None:
        self.draft, context = draft, draft.context
        self.sentences: dict[WordEdit, set[int]] = defaultdict(set)
        self._forms: dict[str, dict[str, None]] = defaultdict(dict)
        for forms, tokens in zip(context.forms, context.tokens, strict=True):
            for own, token in zip(forms, tokens, strict=True):
                self._forms[word_of(token)] |= dict.fromkeys(own)
        # A long list takes only words of the categories that it is seen to hold, or that its
        # rule asks for.
        self._held: dict[str, set[str]] = defaultdict(set)
        for token in {token for tokens in context.tokens for token in tokens}:
            for name in token.features & context.lists.keys():
                self._held[name].add(token.category)
        self._known = {forms[0] for some in context.forms for forms in some}
        self._known.update(self._forms, *context.lists.values())

    def add(self, table: SiteTable, test: Test, bits: int) -> None:
        """Add the edits that would flip this test on the items at `bits` that are near an error."""
        classes = sorted(features_tested([test]) & self.draft.lists.keys())
        if not classes or not bits:
            return
        takes_any = any(o.categories >= self.draft.context.vocabulary.tags for o in test.options)
        positions = as_positions(bits)
        positions = positions[table.near_error[positions] | table.near_error[positions + 1]]
        sentences: dict[int, set[int]] = defaultdict(set)
        for pair in zip(table.ids[positions], table.sentence_at(positions).tolist(), strict=True):
            sentences[pair[0]].add(pair[1])
        for number, some in sentences.items():
            one = table.items[number]
            for name in classes:
                if test(one) != test(item(one.category, one.features ^ {name})):
                    for edit in self._edits(one, name, takes_any):
                        self.sentences[edit] |= some

    def _edits(self, one: Item, name: str, takes_any: bool) -> list[WordEdit]:
        """Return the edits that take the item's word out of the class, or put it in."""
        forms, with_form = self._forms.get(word_of(one), {}), self.draft.context.with_form
        if name in one.features:
            return [WordEdit(name, form, False) for form in forms if form in self.draft.lists[name]]
        is_long, held = len(self.draft.context.lists[name]) >= _SHORT_LIST, self._held[name]
        if is_long and (held or takes_any) and held.isdisjoint(one.features):
            return []
        # A guessed base form is written only if it is known to be a word.
        known = [f for f in forms if f in self._known and is_writable(f)]
        best = sorted(known, key=lambda form: (-len(with_form[form]), len(form)))
        return [WordEdit(name, form, True) for form in best[:1]]


def pair_sites(table: SiteTable, text: str) -> Positions:
    """Return the positions of the left item of each pair that matches the distituent.

    `table` must be that of the stage that finds basic constituents.
    """
    left, right = map(table.bits, table.draft.context.pair(text))
    return as_positions(left & right >> 1)


def new_distituents(table: SiteTable, finder: PredicateFinder) -> Iterator[Proposal]:
    """Propose distituents for neighbouring items whose separation improves the score."""

    def part(row: ItemRow, site: Site) -> bool:
        """Find basic constituents separately on each side of the site's right edge."""
        left, right = row.part(0, site.place + 1), row.part(site.place + 1, len(row.items))
        for half in (left, right):
            table.draft.stages[table.stage](half)
        row.items, row.starts = left.items + right.items, left.starts[:-1] + right.starts
        return True

    pairs: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for offset, (trace, _, snapshot) in zip(table.offsets.tolist(), table.rows, strict=True):
        items, parted = snapshot.row.items, set(trace.snapshots[table.stage + 1][0].row.starts)
        for place, start in enumerate(snapshot.row.starts[1:]):
            if start not in parted:
                two = ((spelled(i.category), finder.group_of(i)) for i in items[place : place + 2])
                for names in dict.fromkeys(product(*two)):
                    pairs[names].append(offset + place)
    for names, positions in pairs.items():
        sites = np.array(positions)
        trials = ActionTrials(sites, partial(table.trial, "part", part), table)
        if trials.is_promising(table.near_error[sites] | table.near_error[sites + 1]):
            slots = [Slot(sites, is_typed=True), Slot(sites + 1, is_typed=True)]
            for learned in trials.learn(trials.conditions(finder, slots), range(3)):
                found = learned.predicates
                tests = (found[n].on(name) if n in found else name for n, name in enumerate(names))
                yield learned.proposal(DistituentEdit(" ".join(tests), True))


def needless_distituents(table: SiteTable) -> Iterator[Proposal]:
    """Propose to remove each distituent without which the trees are better."""
    draft = table.draft

    def measure(other: RuleDraft, number: int) -> int:
        return other.counts(number).points - draft.counts(number).points

    for text in draft.distituents:
        edit, sites = DistituentEdit(text, False), pair_sites(table, text)
        numbers = np.array(table.sentences(sites), int)
        likely = table.sentences(sites[table.near_error[sites] | table.near_error[sites + 1]])
        trials = ActionTrials(numbers, partial(measure, draft.edited(edit)))
        yield from (
            learned.proposal(edit) for learned in trials.unconditional(np.isin(numbers, likely))
        )
