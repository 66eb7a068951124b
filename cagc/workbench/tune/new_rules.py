"""Propose new rules: fill in each skeleton, learn its conditions, then write and name it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from cagc.workbench.tune import conditions
from cagc.workbench.tune.conditions import ActionTrials, Condition, Slot, least_support
from cagc.workbench.tune.edits import Proposal, RuleEdit
from cagc.workbench.tune.predicates import Predicate, PredicateFinder, spelled
from cagc.workbench.tune.rule_skeletons import PhraseKinds, RuleSkeleton, suggest_skeletons
from cagc.workbench.tune.site_table import SiteTable, as_positions

# New rules go into the passes of these files, and into the passes named `corrections`.
EXTENDED_FILES = ("nomination.yaml", "rebracketing.yaml")
_LAST = -1  # the slot of the condition that no other rule applies
_ANY = "ANY"
_LONGEST_NAME = 5  # parts


def new_rules(table: SiteTable, finder: PredicateFinder, kinds: PhraseKinds) -> Iterator[Proposal]:
    """Propose new rules for one pass, trying the most often suggested skeletons first.

    The blanks are filled with the items' own categories, or with their groups.
    """
    seeds: dict[tuple[RuleSkeleton, tuple[str, ...]], dict[int, None]] = defaultdict(dict)
    for skeleton, position in suggest_skeletons(table, kinds):
        items = [table.items[number] for number in table.ids[position : position + skeleton.size]]
        exact = tuple(spelled(one.category) for one in items)
        variants = (
            [exact] if skeleton.action == "relabel" else [exact, tuple(map(finder.group_of, items))]
        )
        if skeleton.size == 2 and skeleton.frame.count("&") == 1 == skeleton.frame.count("("):
            is_first = skeleton.frame.index("&") < skeleton.frame.index("{}")
            variants.append((exact[0], _ANY) if is_first else (_ANY, exact[1]))
        for names in variants:
            seeds[skeleton, names][position] = None
    is_early = table.draft.context.passes[table.stage].path[0] not in EXTENDED_FILES
    open_sites = table.open_to(-np.inf)
    for (skeleton, names), positions in sorted(seeds.items(), key=lambda pair: -len(pair[1])):
        extra = max(0, skeleton.size + skeleton.frame.count("(") - 3) / 3
        if is_early or skeleton.action == "block":
            extra += 1  # these override many other rules, so they go wrong more often in new text
        margin = conditions.MARGIN + conditions.MARGIN_PER_CONDITION * extra
        if len(positions) < least_support(margin) or not all(map(finder.test, names)):
            continue
        likely = np.array(list(positions))
        if len(table.sentences(likely)) < least_support(margin):
            continue
        measure = table.gain_if_applied("", skeleton.frame.format(*[_ANY] * skeleton.size))
        if ActionTrials(likely, measure, table, margin).is_promising(likely > 0):
            pattern = table.draft.context.pattern(skeleton.frame.format(*names))
            sites = as_positions(table.matches(pattern, open_sites))
            trials = ActionTrials(sites, measure, table, margin)
            if trials.is_promising(np.isin(sites, likely)):
                yield from _with_conditions(table, finder, trials, skeleton, names)


def _with_conditions(
    table: SiteTable,
    finder: PredicateFinder,
    trials: ActionTrials,
    skeleton: RuleSkeleton,
    names: tuple[str, ...],
) -> Iterator[Proposal]:
    """Learn the conditions under which a filled skeleton gains, and propose a rule for each set.

    The slots are the blanks, and then the neighbours: left, right, far left and far right. For a
    root, they are instead the first and last items that it takes after its blank.
    """
    sites, size = trials.sites, skeleton.size
    slots = [Slot(sites + n, is_typed=name != _ANY) for n, name in enumerate(names)]
    if skeleton.action == "root":
        lengths = np.array([len(table.site(site).snapshot.row.items) for site in sites.tolist()])
        slots += [Slot(sites + size), Slot(sites + lengths - 1)]
    elif skeleton.action != "unwrap":
        slots += [Slot(sites - 1), Slot(sites + size), Slot(sites - 2, weight=2)]
        if skeleton.action != "run":
            slots.append(Slot(sites + size + 1, weight=2))
    options = list(trials.conditions(finder, slots))
    options += [Condition(0.5, _LAST, Predicate(), np.isinf(table.ranks[sites]))]
    for learned in trials.learn(options, range(3)):
        found = learned.predicates
        tests = [found[n].on(name) if n in found else name for n, name in enumerate(names)]
        near = [str(found.get(size + n, "")) for n in range(4)]
        name = _name(skeleton, tests, near, _LAST in found)
        rank = np.inf if _LAST in found else -np.inf
        yield learned.proposal(
            RuleEdit(table.stage, name, _text(skeleton, tests, near), rank, (), ("add",))
        )


def _text(skeleton: RuleSkeleton, tests: Sequence[str], near: Sequence[str]) -> str:
    """Write the rule, given the tests for its blanks and for its four neighbours."""
    text, (left, right, far_left, far_right) = skeleton.frame.format(*tests), near
    if skeleton.action == "root":
        if left:
            text = text.replace("ANY*", f"{left} ANY*", 1)
        return text.replace("ANY*)", f"ANY* {right})", 1) if right else text
    if skeleton.action == "run" and right:
        fixed, _, rest = text.rpartition(" ")
        text, right = f"{fixed} {right} {rest}", ""
    if far_left and not left:
        left = _ANY
    if far_right and not right:
        right = _ANY
    return " ".join(filter(None, [far_left, left, text, right, far_right]))


def _name(skeleton: RuleSkeleton, tests: Sequence[str], near: Sequence[str], is_last: bool) -> str:
    """Name the rule, as in `vp-takes-intj`, `stray-prep-as-pp` or `np-passes-pp-after-verb`."""
    parts, kind = [_plain(test) for test in tests], _plain(skeleton.kind)
    if skeleton.action == "root":
        head = re.findall(r"\^&?(\S+)", skeleton.frame)
        words = [kind, "root", *(["with", _plain(head[0])] if head else ["from", *parts])]
    elif skeleton.action == "unwrap":
        words = ["unbracketed", *parts]
    elif skeleton.action == "block":
        words = [parts[0], "passes", parts[1]]
    elif len(parts) == 1:
        words = [*parts, "as", kind]
    elif skeleton.frame.startswith(f"({skeleton.kind} &") and tests[0].startswith(skeleton.kind):
        words = [parts[0], "takes", *parts[1:]]
    else:
        words = [kind, "from", *parts]
    if skeleton.action == "run":
        words = [*words[:-1], "the-rest"] if tests[-1] == _ANY else [*words, "and-the-rest"]
    sides = ("starting", "ending") if skeleton.action == "root" else ("after", "before")
    for side, test in zip(sides, near, strict=False):
        if test and len(words) < _LONGEST_NAME:
            if test.startswith("~"):
                words.append("not")
            words += [side, _plain(test)]
    return "-".join(["stray", *words] if is_last else words)


def _plain(test: str) -> str:
    """Describe a test in a word or two, for a rule's name. A word is preferred to its category."""
    name, _, feature = test.partition("[")
    name, feature = ("-".join(re.findall(r"[^\W_]+", part)).lower() for part in (name, feature))
    if feature and "[~" not in test:
        return feature if '"' in test else f"{feature}-{name}"
    return name or "stop"
