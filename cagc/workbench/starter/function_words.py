"""Classify a language's function words and endings by what they do, beyond their universal tags."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from cagc.workbench.starter.endings import by_ending, lacks_features, noun_endings
from cagc.workbench.starter.linked_tokens import EDGE, LinkedText, LinkedToken, share
from cagc.workbench.starter.typology import typology
from cagc.workbench.starter.word_order import PAUSES, SIDES, OrderChoice, is_verb_final

_ENOUGH = 4  # uses of a word that are needed to classify it
_NOUNS = ("NOUN", "PROPN", "NUM", "ADJ")
_PASSED = {"before": ("CLOSE",), "after": ("ADP",)}  # between a marker and the noun beside it
# The refined tag of each kind of word that stands before, and after, what it depends on.
_SIDED = {
    "adposition": ("ADP", "PREP", "POSTP"),
    "subordinator": ("SCONJ", "SUB", "SUBEND"),
    "determiner": ("DET", "DET", "POSTDET"),
}


class Refinement(NamedTuple):
    """One rule for tags.yaml, which gives the tag `to` to some words or endings of `tag`."""

    tag: str
    to: str
    words: tuple[str, ...] = ()  # with no endings either, every other word
    endings: tuple[str, ...] = ()


class FunctionWords:
    """Finds a text's tag refinements and word classes, and sets each token's `refined` tag.

    `refinements` go into tags.yaml, in order, and `classes` and `endings` into words.yaml. Each
    test takes all the `uses` of one word, and goes by heads if there are any, or else by tags.
    """

    def __init__(self, text: LinkedText, choices: Mapping[str, OrderChoice]) -> None:
        self._text, self._choices = text, choices
        self._is_verb_final = is_verb_final(choices["order"].value)
        self.refinements: list[Refinement] = []
        for tag in ("PRON", "DET", "SCONJ", "ADV", "PART"):
            self._refine(tag, "REL", self._opens_relative)
        self._refine("PRON", "DET", self._is_possessive)
        self._refine("ADP", "ADV", self._stands_alone)
        self._refine("PART", "PREP", lambda uses: self._linker_side(uses) == "before")
        self._refine("PART", "POSTP", lambda uses: self._linker_side(uses) == "after")
        self._refine("PART", "ENCLITIC", self._is_enclitic)
        for name, (tag, *sided) in _SIDED.items():
            self._by_side(name, tag, dict(zip(SIDES, sided, strict=True)))
        self.endings = self._endings()
        topics = self._words(("ADP",), self._marks_topic)
        postpositions = {w: uses for w, uses in self._markers("POSTP").items() if w not in topics}
        adnominal = self._adnominal(self._markers("PREP"), "before")
        adnominal += self._adnominal(postpositions, "after")
        classifiers = self._words(("NOUN",), _is_classifier)
        self.classes = {"adnominal": adnominal, "topic": topics, "classifier": classifiers}

    def _words(
        self, tags: tuple[str, ...], fits: Callable[[list[LinkedToken]], bool]
    ) -> tuple[str, ...]:
        """Return the words with these tags that are common enough and whose uses pass the test."""
        uses = self._text.words(*tags).items()
        return tuple(word for word, tokens in uses if len(tokens) >= _ENOUGH and fits(tokens))

    def _refine(self, tag: str, to: str, fits: Callable[[list[LinkedToken]], bool] | None) -> None:
        """Retag the words whose uses pass the test; with no test, every word that is left."""
        words = fits and self._words((tag,), lambda uses: uses[0].refined == tag and fits(uses))
        if words == () or (tag == to and not words):
            return
        self.refinements.append(Refinement(tag, to, words or ()))
        for token in self._text.tagged(tag):
            if token.refined == tag and (not words or token.word in words):
                token.refined = to

    def _by_side(self, name: str, tag: str, tags: Mapping[str, str]) -> None:
        """Retag each word by its side of its head: first the exceptions, then all the others."""
        choice, dependent = self._choices[name], typology().dependents[name]
        (other,) = set(SIDES) - {choice.value}

        def is_exception(uses: list[LinkedToken]) -> bool:
            if self._text.has_heads:
                return _most(uses, lambda token: token.side == other, 0.6)
            shares = {  # of the uses that could stand on each side of a head
                "before": share(uses, "after", dependent.right, dependent.skipping),
                "after": share(uses, "before", dependent.left, dependent.skipping),
            }
            return shares[other] >= 0.85 and shares[choice.value] < 0.7

        if not choice.is_given:
            self._refine(tag, tags[other], is_exception)
        self._refine(tag, tags[choice.value], None)

    def _opens_relative(self, uses: list[LinkedToken]) -> bool:
        """Say whether the word introduces relative clauses."""
        if _most(uses, lambda token: "PronType=Rel" in token.feats, 0.6):
            return True
        if self._text.has_heads:
            return _most(uses, _starts_adnominal_clause, 0.6)
        if uses[0].tag != "PRON" or share(uses, "after", PAUSES) > 0.1:
            return False
        # Clitic pronouns follow nouns too, but no comma, and no verb need come after them.
        after_comma = share(uses, "before", ("PAUSE",)) > 0.2
        if self._is_verb_final and not after_comma:
            return False
        follows_noun = share(uses, "before", (*_NOUNS, "PAUSE", "CLOSE", "ADP")) > 0.85
        return follows_noun and _most(uses, _has_verb_ahead, 0.7)

    def _is_possessive(self, uses: list[LinkedToken]) -> bool:
        """Say whether the pronoun stands before a noun, as a determiner does."""
        if self._text.has_heads:
            return _most(uses, lambda t: t.side == "before" and _head_tag(t) == "NOUN", 0.7)
        return share(uses, "after", ("NOUN", "ADJ")) > 0.85 > share(uses, "before", _NOUNS) + 0.35

    def _stands_alone(self, uses: list[LinkedToken]) -> bool:
        """Say whether the adposition has no object, as a verb's particle or an inflected one."""
        if self._text.has_heads:
            return _most(uses, lambda t: t.relation in ("obl", "nmod", "compound", "advmod"), 0.6)
        adposition = typology().dependents["adposition"]
        if (
            self._choices["adposition"].value == "after"
            or share(uses, "after", adposition.right) > 0.6
        ):
            return False
        if share(uses, "after", ("VERB",)) > 0.3 and not self._is_verb_final:
            return False
        is_verb_first = self._choices["order"].value[0] == "v"  # these have no postpositions
        return is_verb_first or share(uses, "before", adposition.left) < 0.7

    def _linker_side(self, uses: list[LinkedToken]) -> str:
        """Return the side of its modifier on which a linking particle stands, or '' if it is none.

        A particle between a noun and its modifier is in effect the modifier's adposition.
        """
        if self._text.has_heads:
            side = "after" if _most(uses, lambda token: token.side == "after", 0.5) else "before"
            return side if _most(uses, lambda token: token.relation == "case", 0.3) else ""
        hosts = ("PRON", "VERB", "PART", "ADP", "CLOSE", *_NOUNS)
        between = min(share(uses, "after", _NOUNS), share(uses, "before", hosts)) > 0.65
        if not between or share(uses, "before", PAUSES - {"CLOSE"}) > 0.02:
            return ""
        modifier_sides = self._choices["genitive"].value, self._choices["adjective"].value
        return "after" if "before" in modifier_sides else "before"

    def _is_enclitic(self, uses: list[LinkedToken]) -> bool:
        """Say whether the particle attaches to what precedes it."""
        if self._text.has_heads:
            return _most(uses, lambda token: token.side == "after", 0.5)
        pauses = PAUSES - {"OPEN", "CLOSE"}
        opens, closes = share(uses, "before", pauses), share(uses, "after", pauses)
        if self._is_verb_final:
            return opens <= closes
        return opens < 0.02 and share(uses, "after", ("VERB", "AUX")) < 0.4 and closes > 0

    def _adnominal(self, groups: Mapping[str, list[LinkedToken]], side: str) -> tuple[str, ...]:
        """Return the words or endings whose phrases mostly modify a noun on that side."""

        def modifies(token: LinkedToken) -> bool:
            if not self._text.has_heads:
                return token.beside(side, _PASSED[side]).tag in (*_NOUNS, "DET")
            phrase = token.head if token.tag in ("ADP", "PART") else token
            return _head_tag(phrase) in ("NOUN", "PROPN")

        found = {name: sum(map(modifies, uses)) for name, uses in groups.items()}
        total, size, chosen = sum(found.values()), sum(map(len, groups.values())), []
        for name, uses in groups.items():
            # By tags alone, a noun can be there by chance, so it must be there more than usually.
            usual = (total - found[name] + 1) / (size - len(uses) + 2)
            least = 0.6 if self._text.has_heads else max(0.7, 0.6 * usual + 0.4)
            is_linker = uses[0].tag == "PART" and not self._text.has_heads
            if is_linker or found[name] >= least * (len(uses) + 2):
                chosen.append(name)
        return tuple(chosen)

    def _markers(self, refined: str) -> dict[str, list[LinkedToken]]:
        """Return the uses of each adposition or particle that has this refined tag."""
        words = self._text.words("ADP", "PART").items()
        uses = {word: [t for t in tokens if t.refined == refined] for word, tokens in words}
        return {word: tokens for word, tokens in uses.items() if tokens}

    def _endings(self) -> dict[str, tuple[str, ...]]:
        """Find the suffixes that act as adpositions or subordinators, where no feature shows it."""
        text = self._text
        nouns = list(text.tagged("NOUN"))
        # Short words in a verb-medial language end in the last part of a compound, not a suffix.
        are_long = sum(len(token.word) for token in nouns) > 4 * len(nouns)
        may_have_suffixes = self._is_verb_final or (
            are_long and self._choices["genitive"].value == "before"
        )
        few_markers = 4 * len(list(text.tagged("ADP"))) < len(nouns)
        if not (few_markers and may_have_suffixes):
            return {}
        found = {}
        if lacks_features(text, "NOUN") and (cases := noun_endings(text, "NOUN", "PROPN")):
            oblique = tuple(noun_endings(text, "ADV"))  # some treebanks call these nouns adverbs
            if oblique:
                self.refinements.append(Refinement("ADV", "NOUN", endings=oblique))
                for token in text.tagged("ADV"):
                    if token.refined == "ADV" and token.word.endswith(oblique):
                        token.refined = "NOUN"
            found["inflected"] = tuple(dict.fromkeys([*cases, *oblique]))
            found["genitive"] = self._adnominal(cases, "after")
        if lacks_features(text, "VERB") and self._is_verb_final:
            verbs = by_ending(t for t in text.tagged("VERB") if t.after.tag not in (EDGE, "STOP"))
            found["participle"] = self._adnominal(verbs, "after")
        return {name: endings for name, endings in found.items() if endings}

    def _marks_topic(self, uses: list[LinkedToken]) -> bool:
        """Say whether the postposition marks a topic.

        Its phrase then stands early, and belongs to the main verb rather than to the next one.
        """
        if uses[0].refined != "POSTP" or not self._is_verb_final:
            return False
        opens = _most(uses, lambda token: not _has_behind(token, ("VERB", "ADP")), 0.55)
        return len(uses) >= 5 * _ENOUGH and (opens or share(uses, "after", ("PAUSE",)) > 0.12)


def _most(uses: list[LinkedToken], test: Callable[[LinkedToken], bool], least: float) -> bool:
    """Say whether more than the share `least` of the uses pass the test."""
    return sum(map(test, uses)) > least * len(uses)


def _is_classifier(uses: list[LinkedToken]) -> bool:
    counts = share(uses, "before", ("NUM", "DET")) > 0.8
    return counts and share(uses, "after", ("NOUN", "PROPN", "ADJ", "VERB")) > 0.75


def _head_tag(token: LinkedToken | None) -> str:
    return token.head.tag if token and token.head else ""


def _starts_adnominal_clause(token: LinkedToken) -> bool:
    verb = token.head
    if not (verb and verb.relation == "acl" and verb.side == "after" and token.side == "before"):
        return False
    return all(t.place >= token.place or t.relation in ("punct", "cc") for t in verb.dependents)


def _has_verb_ahead(token: LinkedToken) -> bool:
    """Say whether a verb follows the token before the next punctuation mark."""
    while (token := token.after).tag not in PAUSES:
        if token.tag in ("VERB", "AUX"):
            return True
    return False


def _has_behind(token: LinkedToken, tags: tuple[str, ...]) -> bool:
    """Say whether any earlier token of the sentence has one of the tags."""
    while (token := token.before).place >= 0:
        if token.tag in tags:
            return True
    return False
