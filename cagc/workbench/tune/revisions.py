"""Changes to the rules that there are: narrowing, widening, moving and removing."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from cagc.bracketer.patterns.elements import Test
from cagc.bracketer.row import END
from cagc.workbench.tune import conditions
from cagc.workbench.tune.conditions import Inquiry, Slot, support
from cagc.workbench.tune.draft import Bench, source_of
from cagc.workbench.tune.edits import Proposal, Rule
from cagc.workbench.tune.table import Positions, Setting, Table, as_bits, as_positions
from cagc.workbench.tune.traits import Trait, Traits, spelled

_ALTERNATIVE = re.compile(r"([\w$.:-]+)(?:\[([^\]]*)\])?")
_LISTED_WORDS = re.compile(r'(?:^|, ?)(~?)"([^"]*)"(?=,|$)')


def _revised(rule: Rule, verb: str, text: str) -> Rule:
    return replace(rule, text=text, verbs=tuple(dict.fromkeys((*rule.verbs, verb))))


def _is_own(rule: Rule, setting: Setting) -> bool:
    """Whether the test is written in the rule itself, and not in a group or for a template."""
    return not rule.rows and all(rule.text[e.written[0]] in "(<" for e in setting.path[:-1])


def _around(rule: Rule, setting: Setting) -> tuple[str, str, str]:
    """The rule's text before the test, the test, and the rest."""
    start, end = setting.path[-1].written
    return rule.text[:start], rule.text[start:end], rule.text[end:]


def _nearest(table: Table, sites: Positions, setting: Setting, bits: int) -> Positions:
    """For each site, which of these items of its row the test would see; 0 if none."""
    places = np.concatenate([[0], as_positions(bits), [len(table.ids) - 1]])
    found = places[np.searchsorted(places, sites) - setting.is_left]
    return np.where(table.row_of(found) == table.row_of(sites), found, 0)


def narrowings(table: Table, traits: Traits, rule: Rule) -> Iterator[Proposal]:
    """What is learnt is where the rule had better not apply. If that is anywhere, it goes."""
    uses = table.ranks == rule.rank
    sites = np.flatnonzero(uses)
    inquiry = Inquiry(sites, table.barring(source_of(rule.name)), table)
    if not inquiry.is_promising(table.suspect[sites]):
        return
    patterns = table.draft.bench.patterns(rule)
    places: list[tuple[Slot, tuple[str, str, str]]] = []
    if not any(pattern.left for pattern in patterns):
        places.append((Slot(sites - 1), ("", "", f" {rule.text}")))
    if not any(pattern.right for pattern in patterns):
        lengths = np.array([table.lengths[site] for site in sites.tolist()])
        places.append((Slot(sites + lengths), (f"{rule.text} ", "", "")))
    for setting in table.settings(patterns[0], as_bits(uses)):
        if _is_own(rule, setting) and not any(element.repeat for element in setting.path):
            seen = _nearest(table, sites, setting, setting.bits & table.bits(setting.test))
            is_plain = not setting.test.negated
            places.append((Slot(seen, is_plain, is_plain), _around(rule, setting)))
    options = inquiry.conditions(traits, [slot for slot, _ in places])
    for finding in inquiry.findings(options, range(2)):
        edit = _revised(rule, "remove", "")
        for slot, trait in finding.traits.items():
            before, test, after = places[slot][1]
            edit = _revised(rule, "narrow", before + excluding(test, trait) + after)
        yield finding.of(edit)


def excluding(test: str, trait: Trait) -> str:
    """The test, less the items that have the trait. A listed word is taken off its list."""
    if not test:
        return str(trait.opposite)
    if test.startswith("~"):
        return including(test, trait)

    def narrower(alternative: re.Match[str]) -> str:
        name, asked = alternative[1], (alternative[2] or "").strip()
        if trait.is_word and not trait.negated and (listed := _LISTED_WORDS.search(asked)):
            word, words = trait.feature[1:-1], listed[2].split()
            if words := [*words, word] if listed[1] else [one for one in words if one != word]:
                start, end = listed.span(2)
                return f"{name}[{asked[:start]}{' '.join(words)}{asked[end:]}]"
        return f"{name}[{asked}{', ' * bool(asked)}{'~' * (not trait.negated)}{trait.feature}]"

    return _ALTERNATIVE.sub(narrower, test)


def including(test: str, trait: Trait) -> str:
    """The test with one more alternative, less those that it covers. A word joins a list."""
    listed = re.search(rf'(?:^~?|\|)(?:{re.escape(trait.name)}|WORD)\["[^"]*(?="\])', test)
    if listed and trait.is_word:
        return f"{test[: listed.end()]} {trait.feature[1:-1]}{test[listed.end() :]}"
    kept = [found[0] for found in _ALTERNATIVE.finditer(test) if found[1] != str(trait)]
    return "~" * test.startswith("~") + "|".join([*kept, str(trait)])


def widenings(table: Table, traits: Traits, rule: Rule) -> Iterator[Proposal]:
    """Where a rule would have applied but for one of its tests."""
    if rule.rows:
        return
    bench, open_sites = table.draft.bench, as_bits(table.ranks > rule.rank)
    pattern, fewest = bench.pattern(rule.text), support(conditions.CAUTION)
    for setting in table.settings(pattern, open_sites):
        if not _is_own(rule, setting) or setting.path[-1].repeat in ("*", "+"):
            continue
        failing = setting.bits & ~table.bits(setting.test)
        if setting.test.negated or failing.bit_count() < fewest:
            continue
        before, test, after = _around(rule, setting)
        relaxed = f"{before}ANY|START|END{after}"
        sites = as_positions(table.matches(bench.pattern(relaxed), open_sites))
        seen = _nearest(table, sites, setting, failing)
        sieve = partial(table.builds_missing, rule.name, relaxed)
        categories = table.categories[table.ids[seen]]
        suspected = table.suspected(pattern)[sites] & (seen > 0)
        for category in np.flatnonzero(np.bincount(categories[suspected]) >= fewest):
            these = categories == category
            name = table.items[table.ids[seen[these][0]]].category
            inquiry = Inquiry(sites[these], table.forcing(rule.name, relaxed), table)
            is_akin = _is_akin(bench, rule, setting.test, name)
            if is_akin and inquiry.is_promising(suspected[these], sieve):
                options = inquiry.conditions(traits, [Slot(seen[these], can_deny=False)])
                own = (option for option in options if option.trait.name == spelled(name))
                for finding in inquiry.findings(own, range(1, 2)):
                    text = before + including(test, finding.traits[0]) + after
                    yield finding.of(_revised(rule, "widen", text))


def _is_akin(bench: Bench, rule: Rule, test: Test, category: str) -> bool:
    """A test may take more of a category that it names or, to build a phrase, one of its sort."""

    def sort(name: str) -> tuple[bool, bool]:
        is_pause = name in bench.judge.punctuation or name == END.category
        return name in bench.vocabulary.phrases, is_pause

    return any(
        category in categories
        or ("(" in rule.text and not required and sort(category) in map(sort, categories))
        for categories, required, _ in test.options
    )


def moves(table: Table, rule: Rule) -> Iterator[Proposal]:
    """Up, to just before a rule that took its turn at a fault."""
    bench, taken = table.draft.bench, as_bits(table.ranks < rule.rank)
    texts: dict[int, str] = {}
    for text in bench.texts(rule):
        for site in as_positions(table.matches(bench.pattern(text), taken)).tolist():
            texts.setdefault(site, text)
    sites = np.array(sorted(texts), int)
    ranks = table.ranks[sites]
    suspected = table.suspect[sites] & table.suspected(bench.patterns(rule)[0])[sites]
    for rival in np.unique(ranks[suspected]).tolist():
        these = ranks >= rival
        inquiry = Inquiry(sites[these], lambda at: table.forcing(rule.name, texts[at])(at), table)
        for finding in inquiry.plain((suspected & (ranks == rival))[these]):
            higher = (other.rank for other in table.rules.values() if other.rank < rival)
            rank = (max([math.ceil(rival) - 1, *higher]) + rival) / 2
            yield finding.of(replace(_revised(rule, "move", rule.text), rank=rank))
