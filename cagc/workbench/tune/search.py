"""The greedy search: each round proposes edits near the errors, and keeps those that gain."""

import gc
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from math import isfinite

from cagc.bracketer.auto import gc_paused
from cagc.workbench.tune import list_edits, rule_revisions
from cagc.workbench.tune.conditions import discounted_gain
from cagc.workbench.tune.edits import DistituentEdit, Edit, Proposal, RuleEdit, WordEdit
from cagc.workbench.tune.new_rules import EXTENDED_FILES, new_rules
from cagc.workbench.tune.patch import CORRECTIONS_PASS
from cagc.workbench.tune.predicates import PredicateFinder
from cagc.workbench.tune.rule_draft import BudgetExhausted, RuleDraft
from cagc.workbench.tune.rule_skeletons import PhraseKinds
from cagc.workbench.tune.sentence_trace import SentenceTrace
from cagc.workbench.tune.site_table import SiteTable, as_bits, as_positions

_ROUNDS = 5
_LEAST_SHARE = 0.12  # the search ends after a round that brings less of the total gain than this
_OVERRUN = 1.4  # proposals already made are still tried, up to this multiple of the budget


class CorpusTrace:
    """How a draft brackets all the sentences: a trace of each, and a site table for each stage."""

    def __init__(self, draft: RuleDraft, earlier: Sequence[SentenceTrace] = ()) -> None:
        self.draft = draft
        self.traces: list[SentenceTrace] = [
            SentenceTrace(draft, number, earlier[number] if earlier else None)
            for number in range(len(draft.context.gold))
        ]
        stages = (*draft.rules, draft.context.segmenting)
        self.tables = {stage: SiteTable(draft, self.traces, stage) for stage in stages}

    def affected_sentences(self, edit: Edit) -> list[int]:
        """Return the numbers of the sentences whose trees the edit might change."""
        context = self.draft.context
        if isinstance(edit, WordEdit):
            return context.with_form.get(edit.word, [])
        if isinstance(edit, DistituentEdit):
            table = self.tables[context.segmenting]
            return table.sentences(list_edits.pair_sites(table, edit.text))
        table = self.tables[edit.stage]
        old, sites = table.rules.get(edit.name), table.open_to(edit.rank)
        bits = as_bits(table.ranks == old.rank) if old else 0
        for pattern in context.patterns(edit):
            bits |= table.matches(pattern, sites)
        return table.sentences(as_positions(bits))

    def proposal_streams(self, finder: PredicateFinder) -> list[Iterable[Proposal]]:
        """Return a lazy stream of proposals for each kind of edit.

        The kinds that gain most for their work come first, since the budget may run out.
        """
        draft, context = self.draft, self.draft.context
        kinds, segmenting = PhraseKinds(self.traces, context), self.tables[context.segmenting]
        rules = [(self.tables[n], rule) for n in draft.rules for rule in draft.rules[n].values()]
        return [
            chain(*(rule_revisions.kept_brackets(table, rule) for table, rule in rules)),
            *(
                new_rules(self.tables[stage], finder, kinds)
                for stage, one in reversed(context.passes.items())
                if one.path[0] in EXTENDED_FILES or one.path[2] == CORRECTIONS_PASS
            ),
            list_edits.new_distituents(segmenting, finder),
            list_edits.needless_distituents(segmenting),
            chain(*(rule_revisions.narrowings(table, finder, rule) for table, rule in rules)),
            list_edits.word_edits(draft, self.tables, self.traces),
            chain(*(rule_revisions.moves(table, rule) for table, rule in rules)),
            chain(*(rule_revisions.widenings(table, finder, rule) for table, rule in rules)),
        ]


def search(
    draft: RuleDraft, allows: Callable[[Edit], bool], advance: Callable[[float], None]
) -> RuleDraft:
    """Search greedily for edits that improve AUTO's score, and return the rules so edited.

    `advance` is told what share of the search is done.

    `allows` says whether an edit can be written to its file.
    """
    context, finder, traces = draft.context, PredicateFinder(draft.context), list[SentenceTrace]()
    total = 0
    with gc_paused():
        for number in range(_ROUNDS):
            corpus_trace, proposals = CorpusTrace(draft, traces), list[Proposal]()
            streams = corpus_trace.proposal_streams(finder)
            with suppress(BudgetExhausted):
                for done, stream in enumerate(streams):
                    advance(1 - 0.5**number * (1 - 0.5 * done / len(streams)))
                    proposals.extend(stream)
            draft, gain = _accept_proposals(corpus_trace, proposals, allows)
            traces = corpus_trace.traces
            del corpus_trace, streams
            total += gain
            if gain <= _LEAST_SHARE * total or context.work > context.budget:
                break
    return draft


def _accept_proposals(
    corpus_trace: CorpusTrace, proposals: list[Proposal], allows: Callable[[Edit], bool]
) -> tuple[RuleDraft, int]:
    """Try each proposal on whole sentences, on top of those accepted before it.

    Return the new draft and the points gained. Many proposals correct the same error, so a gain
    that an accepted edit has claimed no longer counts for the others.
    """
    draft, changed, claimed = corpus_trace.draft, set(), set[tuple[int, int]]()
    total = 0

    def expected_gain(proposal: Proposal) -> float:
        return discounted_gain(
            (pair[1] for pair in proposal.gains if pair not in claimed), proposal.margin
        )

    for proposal in sorted(
        proposals, key=lambda one: expected_gain(one) * _precedence(one.edit), reverse=True
    ):
        if draft.context.work > _OVERRUN * draft.context.budget:
            break
        edit = _placed(draft, proposal.edit)
        if expected_gain(proposal) <= 0 or edit.key in changed or not draft.context.can_read(edit):
            continue
        other = draft.edited(edit)
        gains = other.gains_over(draft, corpus_trace.affected_sentences(edit))
        if discounted_gain(gains.values(), proposal.margin) > 0 and allows(edit):
            draft, total = other, total + sum(gains.values())
            changed.add(edit.key)
            claimed.update(pair for pair in (*gains.items(), *proposal.gains) if pair[1] > 0)
        # A rejected draft holds reference cycles, and the collector is paused.
        del other
        gc.collect(0)
    return draft, total


def _precedence(edit: Edit) -> float:
    """Return a weight that favours the kinds of edit that correct an error where it starts."""
    if isinstance(edit, WordEdit):
        return 2 if edit.is_listed else 2.2
    if isinstance(edit, DistituentEdit) or not edit.text:
        return 1.3
    return 1.15 if edit.actions[-1] == "narrow" else 1


def _placed(draft: RuleDraft, edit: Edit) -> Edit:
    """Give a new rule a unique name and a finite rank. Other edits are returned as they are."""
    if not isinstance(edit, RuleEdit) or isfinite(edit.rank):
        return edit
    rules = draft.context.rules[edit.stage] | draft.rules[edit.stage]
    ranks = [0, *(rule.rank for rule in rules.values())]
    taken = {name for some in (*draft.rules.values(), rules) for name in some}
    names = (f"{edit.name}-{n}" if n > 1 else edit.name for n in range(1, len(taken) + 2))
    rank = max(ranks) + 1 if edit.rank > 0 else min(ranks) - 1
    return replace(edit, name=next(name for name in names if name not in taken), rank=rank)


def without_redundant_edits(
    draft: RuleDraft,
) -> tuple[RuleDraft, dict[Edit, tuple[RuleDraft, dict[int, int]]]]:
    """Drop the edits that no longer gain, given the others.

    Return the draft and, for each remaining edit, the draft without it and its gains by sentence.
    """
    effects: dict[Edit, tuple[RuleDraft, dict[int, int]]] = {}
    with gc_paused():
        while len(effects) != len(draft.edits):
            corpus_trace, effects = CorpusTrace(draft), {}
            for edit in reversed(list(draft.edits.values())):
                without = draft.edited(undoing := draft.context.original(edit))
                gains = draft.gains_over(without, corpus_trace.affected_sentences(undoing))
                if discounted_gain(gains.values(), 1.0) > 0:
                    effects[edit] = without, gains
                else:
                    draft = without
            if draft is not corpus_trace.draft:
                effects = {}
    return draft, effects
