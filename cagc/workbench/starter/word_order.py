"""Infer a language's word order, from heads where the text has them, or else from tags."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import NamedTuple

from cagc.workbench.starter.linked_tokens import EDGE, LinkedText, LinkedToken
from cagc.workbench.starter.typology import DependentType, typology

ORDERS = ("sov", "svo", "vso", "vos", "ovs", "osv")
SIDES = ("before", "after")
PAUSES = frozenset({EDGE, "PAUSE", "STOP", "BREAK", "OPEN", "CLOSE"})

_ENOUGH = 8  # cases needed to overrule the order that typology expects
_MIXED = 0.15  # the share of cases above which the rarer order gets a rule of its own
_CONVINCING = 0.65  # the share of cases needed to overrule typology from tags alone
_NOUNS = ("NOUN", "PROPN", "PRON")


class OrderChoice(NamedTuple):
    """One decision about word order, such as `sov` or `before`, with its evidence in words."""

    value: str
    evidence: str
    mixed: bool = False  # another order is common too
    is_given: bool = False


def choose(text: LinkedText, given: Mapping[str, str]) -> dict[str, OrderChoice]:
    """Decide the order of clauses, and the side of each kind of dependent.

    What the user has `given` overrides the text, and guides whatever the text leaves open.
    """
    choices: dict[str, OrderChoice] = {}

    def settle(name: str, found: OrderChoice) -> str:
        if given.get(name, found.value) != found.value:
            evidence = f"your choice, in place of {found.value}: {found.evidence}"
            found = OrderChoice(given[name], evidence, is_given=True)
        choices[name] = found
        return found.value

    order = settle("order", _order_by_heads(_verbs(text, marked=False)) or _order_by_tags(text))
    embedded = _order_by_heads(_verbs(text, marked=True)) or _embedded_by_tags(text)
    if (
        choices["order"].is_given
        or is_verb_final(order)
        or not embedded
        or not is_verb_final(embedded.value)
    ):
        embedded = OrderChoice(order, "as in main clauses")
    settle("embedded", embedded)
    for name, dependent in typology().dependents.items():
        side = dependent.usual[1 if is_verb_final(order) else 0]
        usual = OrderChoice(side, f"usual with {order}")
        if name == "relative" and choices["genitive"].value == "after":
            usual = OrderChoice("after", "usual where the genitive follows")
        found = _side_by_heads(text, dependent)
        if name == "genitive":
            found = found or _genitive_by_tags(text, dependent, choices)
        settle(name, found or _side_by_tags(text.tagged(*dependent.tags), dependent, usual))
    return choices


def is_verb_final(order: str) -> bool:
    """Say whether an order such as `sov` puts the verb last."""
    return order.endswith("v")


def _one_sided(tokens: Iterable[LinkedToken], dependent: DependentType) -> Counter[str]:
    """Count the tokens that have a possible head on one side only, by their own side of it."""
    sides = Counter[str]()
    for token in tokens:
        after = token.beside("before", dependent.skipping).tag in dependent.left
        before = token.beside("after", dependent.skipping).tag in dependent.right
        if before != after:
            sides["after" if after else "before"] += 1
    return sides


def _majority(sides: Counter[str], what: str) -> OrderChoice | None:
    """Choose the commoner side, or return None if there are too few cases."""
    if sides.total() < _ENOUGH:
        return None
    side = max(SIDES, key=sides.__getitem__)
    evidence = f"{sides[side] / sides.total():.0%} of {sides.total():,} {what}"
    return OrderChoice(side, evidence, mixed=sides[side] < (1 - _MIXED) * sides.total())


def _side_by_heads(text: LinkedText, dependent: DependentType) -> OrderChoice | None:
    """Choose a dependent's side from the text's heads, if there are enough cases."""
    sides = Counter(
        token.side
        for token in text.tagged(*dependent.tags)
        if token.head and token.head.tag in dependent.heads
        if token.relation in dependent.relations
    )
    return _majority(sides, f"{' and '.join(dependent.relations)} dependents")


def _side_by_tags(
    tokens: Iterable[LinkedToken], dependent: DependentType, usual: OrderChoice
) -> OrderChoice:
    """Choose a dependent's side from its neighbours' tags, or the `usual` one if unclear."""
    tokens = list(tokens)
    sides, tags = _one_sided(tokens, dependent), " and ".join(sorted({t.tag for t in tokens}))
    found = _majority(sides, f"{tags} with a possible head on one side only")
    if found and _CONVINCING * sides.total() > sides[found.value] > sides[usual.value]:
        return OrderChoice(usual.value, f"{usual.evidence}; the tags are unclear", mixed=True)
    return found or usual


def _genitive_by_tags(
    text: LinkedText, dependent: DependentType, choices: Mapping[str, OrderChoice]
) -> OrderChoice:
    """Choose the genitive's side from the nouns with genitive case, if there are enough.

    Otherwise follow Greenberg's second universal, unless a linking particle shows an exception.
    """
    has_postpositions = choices["adposition"].value == "after"
    usual = OrderChoice(
        "before" if has_postpositions else "after", "usual with this order of adpositions"
    )
    marked = [token for token in text.tagged("NOUN", "PROPN") if "Case=Gen" in token.feats]
    if len(marked) >= 2 * _ENOUGH:
        found = _side_by_tags(marked, dependent, usual)
        return found._replace(evidence=found.evidence.replace(" with a", " with Case=Gen and a"))
    if has_postpositions or choices["adjective"].value == "after":
        return usual
    linker = next(iter(text.words("PART").values()), [])  # if any, the commonest particle
    return _side_by_tags([*linker, *text.tagged("PROPN")], dependent, usual)


def _verbs(text: LinkedText, marked: bool) -> list[LinkedToken]:
    """Return the verbs `marked` by a subordinator or auxiliary, or else the unmarked main verbs.

    If the main verbs are too few to show an order, all verbs are returned.
    """

    def fits(verb: LinkedToken) -> bool:
        has_marker = any(token.relation in ("mark", "aux") for token in verb.dependents)
        return has_marker if marked else verb.relation == "root" and not has_marker

    verbs = list(text.tagged("VERB"))
    chosen = list(filter(fits, verbs))
    return chosen if marked or _order_by_heads(chosen) else verbs


def _order_by_heads(verbs: list[LinkedToken]) -> OrderChoice | None:
    """Choose the order of subject, object and verb from these verbs' dependents, if enough.

    Pronouns are left out, since clitics have places of their own.
    """
    sides = {"nsubj": Counter[str](), "obj": Counter[str]()}
    subject_first = Counter[bool]()
    for verb in verbs:
        found = {t.relation: t for t in verb.dependents if t.relation in sides and t.tag != "PRON"}
        for relation, token in found.items():
            sides[relation][token.side] += 1
        if len(found) == 2:
            subject_first[found["nsubj"].place < found["obj"].place] += 1
    subject, obj = _majority(sides["nsubj"], "subjects"), _majority(sides["obj"], "objects")
    if not (subject and obj):
        return None
    letters = [("s", subject), ("o", obj)]
    if subject_first[True] < subject_first[False]:
        letters.reverse()
    left, right = ("".join(c for c, own in letters if own.value == side) for side in SIDES)
    evidence = f"{subject.evidence} {subject.value} the verb, {obj.evidence} {obj.value} it"
    return OrderChoice(f"{left}v{right}", evidence, subject.mixed or obj.mixed)


def _order_by_tags(text: LinkedText) -> OrderChoice:
    """Choose the clause order from where verbs stand among nouns.

    Tags do not tell a subject from an object, so the subject is put first, as in most languages.
    """
    rows = [[t for t in s if t.tag in ("VERB", *_NOUNS)] for s in text.sentences]
    rows = [row for row in rows if 0 < sum(t.tag == "VERB" for t in row) <= len(row) - 2]
    if len(rows) < _ENOUGH:
        return OrderChoice("svo", "a guess, with too little text to tell", mixed=True)
    first = sum(row[0].tag == "VERB" for row in rows) / len(rows)
    finals = [row[-1] for row in rows if row[-1].tag == "VERB"]
    last = sum(not _has_distant_auxiliary(verb) for verb in finals) / len(rows)
    order = "sov" if last > 0.5 else "vso" if first > 0.4 else "svo"
    evidence = f"a verb precedes all nouns in {first:.0%} of {len(rows):,} sentences, "
    return OrderChoice(order, evidence + f"and follows all in {last:.0%}", mixed=last < 0.9)


def _has_distant_auxiliary(verb: LinkedToken) -> bool:
    """Say whether the verb's clause has an auxiliary further left, as in verb-second clauses."""
    token = verb.beside("before", ("AUX", "PART", "ADV"))
    while token.tag not in (*PAUSES, "VERB", "AUX"):
        token = token.before
    return token.tag == "AUX" and token.before.tag != "VERB" and verb.after.tag != "AUX"


def _embedded_by_tags(text: LinkedText) -> OrderChoice | None:
    """Choose `sov` for embedded clauses if most that open with a subordinator end in a verb."""
    ends = Counter[str]()
    for tokens in text.sentences:
        for _, group in groupby(tokens, key=lambda token: token.tag in PAUSES):
            tags = [token.tag for token in group]
            if tags[0] == "SCONJ" and any(tag in _NOUNS for tag in tags):
                ends["before" if tags[-1] in ("VERB", "AUX") else "after"] += 1
    found = _majority(ends, "clauses that open with SCONJ end in a verb")
    return OrderChoice("sov", found.evidence) if found and found.value == "before" else None
