"""Propose changes to existing rules: narrow, widen, move or remove one, or keep a bracket."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from cagc.bracketer.item_row import END
from cagc.bracketer.patterns.elements import Test
from cagc.workbench.tune import conditions
from cagc.workbench.tune.conditions import ActionTrials, Slot, least_support
from cagc.workbench.tune.edits import Proposal, RuleEdit
from cagc.workbench.tune.predicates import Predicate, PredicateFinder, spelled
from cagc.workbench.tune.rule_draft import SearchContext, source_of
from cagc.workbench.tune.site_table import NearMatch, Positions, SiteTable, as_bits, as_positions

_ALTERNATIVE = re.compile(r"([\w$.:-]+)(?:\[([^\]]*)\])?")
_DISSOLVING = re.compile(r'"[^"]*"|&')  # the first choice passes over quoted words
_LISTED_WORDS = re.compile(r'(?:^|, ?)(~?)"([^"]*)"(?=,|$)')


def _revised(rule: RuleEdit, action: str, text: str) -> RuleEdit:
    return replace(rule, text=text, actions=tuple(dict.fromkeys((*rule.actions, action))))


def _is_written_in(rule: RuleEdit, near_match: NearMatch) -> bool:
    """Say whether the test is written in the rule itself, and not in a group or a template."""
    return not rule.rows and all(rule.text[e.written[0]] in "(<" for e in near_match.path[:-1])


def _around(rule: RuleEdit, near_match: NearMatch) -> tuple[str, str, str]:
    """Split the rule's text into what precedes the test, the test, and what follows."""
    start, end = near_match.path[-1].written
    return rule.text[:start], rule.text[start:end], rule.text[end:]


def _nearest(table: SiteTable, sites: Positions, near_match: NearMatch, bits: int) -> Positions:
    """Return, for each site, the position in `bits` that the test would see; 0 if none."""
    places = np.concatenate([[0], as_positions(bits), [len(table.ids) - 1]])
    found = places[np.searchsorted(places, sites) - near_match.is_left]
    return np.where(table.row_of(found) == table.row_of(sites), found, 0)


def narrowings(table: SiteTable, finder: PredicateFinder, rule: RuleEdit) -> Iterator[Proposal]:
    """Propose to restrict or remove a rule, where the trees score better without it."""
    uses = table.ranks == rule.rank
    sites = np.flatnonzero(uses)
    trials = ActionTrials(sites, table.gain_if_barred(source_of(rule.name)), table)
    if not trials.is_promising(table.near_error[sites]):
        return
    patterns = table.draft.context.patterns(rule)
    places: list[tuple[Slot, tuple[str, str, str]]] = []
    if not any(pattern.left for pattern in patterns):
        places.append((Slot(sites - 1), ("", "", f" {rule.text}")))
    if not any(pattern.right for pattern in patterns):
        lengths = np.array([table.lengths[site] for site in sites.tolist()])
        places.append((Slot(sites + lengths), (f"{rule.text} ", "", "")))
    for near_match in table.near_matches(patterns[0], as_bits(uses)):
        if _is_written_in(rule, near_match) and not any(
            element.repeat for element in near_match.path
        ):
            seen = _nearest(table, sites, near_match, near_match.bits & table.bits(near_match.test))
            is_plain = not near_match.test.negated
            places.append((Slot(seen, is_plain, is_plain), _around(rule, near_match)))
    options = trials.conditions(finder, [slot for slot, _ in places])
    for learned in trials.learn(options, range(2)):
        edit = _revised(rule, "remove", "")
        for slot, predicate in learned.predicates.items():
            before, test, after = places[slot][1]
            edit = _revised(rule, "narrow", before + excluding(test, predicate) + after)
        yield learned.proposal(edit)


def excluding(test: str, predicate: Predicate) -> str:
    """Rewrite a test to reject the items that satisfy the predicate.

    A word is taken off the test's list of words, if it has one.
    """
    if not test:
        return str(predicate.opposite)
    if test.startswith("~"):
        return including(test, predicate)

    def narrower(alternative: re.Match[str]) -> str:
        name, asked = alternative[1], (alternative[2] or "").strip()
        if predicate.is_word and not predicate.negated and (listed := _LISTED_WORDS.search(asked)):
            word, words = predicate.feature[1:-1], listed[2].split()
            if words := [*words, word] if listed[1] else [one for one in words if one != word]:
                start, end = listed.span(2)
                return f"{name}[{asked[:start]}{' '.join(words)}{asked[end:]}]"
        feature = predicate.opposite.signed_feature
        return f"{name}[{asked}, {feature}]" if asked else f"{name}[{feature}]"

    return _ALTERNATIVE.sub(narrower, test)


def including(test: str, predicate: Predicate) -> str:
    """Rewrite a test with the predicate as one more alternative.

    Alternatives that it covers are dropped, and a word joins the test's list of words, if any.
    """
    listed = re.search(rf'(?:^~?|\|)(?:{re.escape(predicate.name)}|WORD)\["[^"]*(?="\])', test)
    if listed and predicate.is_word:
        return f"{test[: listed.end()]} {predicate.feature[1:-1]}{test[listed.end() :]}"
    kept = [found[0] for found in _ALTERNATIVE.finditer(test) if found[1] != str(predicate)]
    alternatives = "|".join([*kept, str(predicate)])
    return f"~{alternatives}" if test.startswith("~") else alternatives


def widenings(table: SiteTable, finder: PredicateFinder, rule: RuleEdit) -> Iterator[Proposal]:
    """Propose to widen one test, where only that test keeps the rule from correcting an error."""
    if rule.rows:
        return
    context, open_sites = table.draft.context, as_bits(table.ranks > rule.rank)
    pattern, fewest = context.pattern(rule.text), least_support(conditions.MARGIN)
    for near_match in table.near_matches(pattern, open_sites):
        if not _is_written_in(rule, near_match) or near_match.path[-1].repeat in ("*", "+"):
            continue
        failing = near_match.bits & ~table.bits(near_match.test)
        if near_match.test.negated or failing.bit_count() < fewest:
            continue
        before, test, after = _around(rule, near_match)
        relaxed = f"{before}ANY|START|END{after}"
        sites = as_positions(table.matches(context.pattern(relaxed), open_sites))
        seen = _nearest(table, sites, near_match, failing)
        prefilter = partial(table.builds_missing, rule.name, relaxed)
        categories = table.categories[table.ids[seen]]
        likely = table.likely_sites(pattern)[sites] & (seen > 0)
        for category in np.flatnonzero(np.bincount(categories[likely]) >= fewest):
            these = categories == category
            name = table.items[table.ids[seen[these][0]]].category
            trials = ActionTrials(sites[these], table.gain_if_applied(rule.name, relaxed), table)
            is_similar = _is_similar(context, rule, near_match.test, name)
            if is_similar and trials.is_promising(likely[these], prefilter):
                options = trials.conditions(finder, [Slot(seen[these], can_negate=False)])
                own = (option for option in options if option.predicate.name == spelled(name))
                for learned in trials.learn(own, range(1, 2)):
                    text = before + including(test, learned.predicates[0]) + after
                    yield learned.proposal(_revised(rule, "widen", text))


def _is_similar(context: SearchContext, rule: RuleEdit, test: Test, category: str) -> bool:
    """Say whether the test may be widened to this category.

    It must name the category already or, in a rule that builds a phrase, one of the same kind: a
    phrase, a word or a punctuation mark.
    """

    def sort(name: str) -> tuple[bool, bool]:
        is_pause = name in context.scorer.punctuation or name == END.category
        return name in context.vocabulary.phrases, is_pause

    return any(
        category in categories
        or ("(" in rule.text and not required and sort(category) in map(sort, categories))
        for categories, required, _ in test.options
    )


def kept_brackets(table: SiteTable, rule: RuleEdit) -> Iterator[Proposal]:
    """Propose to drop one `&` from a rule, so that it keeps a bracket which it now dissolves.

    This needs whole gold trees. Against partial ones, the unwanted brackets would cost nothing.
    """
    context = table.draft.context
    if rule.rows or "&" not in rule.text or not any(map(context.scorer.is_whole, context.gold)):
        return
    sites = np.flatnonzero(table.ranks == rule.rank)
    near = (table.near_error[at : at + table.lengths[at]].any() for at in sites.tolist())
    likely = np.fromiter(near, np.bool_)
    for found in _DISSOLVING.finditer(rule.text):
        text = rule.text[: found.start()] + rule.text[found.end() :]
        edit = _revised(rule, "keep a bracket in", text)
        if found[0] == "&" and context.can_read(edit):
            trials = ActionTrials(sites, table.gain_if_applied(rule.name, text), table)
            yield from (learned.proposal(edit) for learned in trials.unconditional(likely))


def moves(table: SiteTable, rule: RuleEdit) -> Iterator[Proposal]:
    """Propose to move a rule ahead of another that applied in its stead near an error."""
    context, taken = table.draft.context, as_bits(table.ranks < rule.rank)
    texts: dict[int, str] = {}
    for text in context.texts(rule):
        for site in as_positions(table.matches(context.pattern(text), taken)).tolist():
            texts.setdefault(site, text)
    sites = np.array(sorted(texts), int)
    ranks = table.ranks[sites]
    likely = table.near_error[sites] & table.likely_sites(context.patterns(rule)[0])[sites]
    for rival in np.unique(ranks[likely]).tolist():
        these = ranks >= rival
        trials = ActionTrials(
            sites[these], lambda at: table.gain_if_applied(rule.name, texts[at])(at), table
        )
        for learned in trials.unconditional((likely & (ranks == rival))[these]):
            higher = (other.rank for other in table.rules.values() if other.rank < rival)
            rank = (max([math.ceil(rival) - 1, *higher]) + rival) / 2
            yield learned.proposal(replace(_revised(rule, "move", rule.text), rank=rank))
