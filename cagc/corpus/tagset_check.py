"""Checking that a text is in the tagset that rules or a grammar expect, and advising if not."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.readers.tokens import is_penn_tag
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Tagset, load_tagset
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem, warn

# How many tokens are read before judging whether a text is in another tagset.
_SAMPLE_TOKENS = 500
MAPS_FOLDER = "rules/maps"


def shipped_tag_maps() -> list[Path]:
    """Return the packaged maps of tags, without the maps of phrase labels beside them."""
    paths = sorted((packaged.ROOT / MAPS_FOLDER).glob("*.yaml"))
    return [path for path in paths if not path.stem.endswith("-labels")]


def check_tags(
    sentences: Iterable[Sentence], tagset: Tagset, of_grammar: bool = False
) -> Iterator[Sentence]:
    """Yield the same sentences, but warn once of unknown tags, and raise if most are unknown."""
    counter = _TagCounter(tagset, of_grammar)
    remaining = map(counter.count, sentences)
    opening = []
    for sentence in remaining:
        opening.append(sentence)
        if counter.tokens >= _SAMPLE_TOKENS:
            break
    counter.refuse_other_tagset()
    yield from chain(opening, remaining)
    counter.refuse_other_tagset()
    if counter.unknown:
        reading = f"; they are read as {tagset.unknown}" if tagset.unknown else ""
        warn(counter.problem(counter.summary() + reading))


class _TagCounter:
    """This counts a text's unknown tags, and words the messages about them."""

    def __init__(self, tagset: Tagset, of_grammar: bool) -> None:
        self.tagset = tagset
        self.reader = "a grammar" if of_grammar else "rules"
        self.universal = "grammars/universal.yaml" if of_grammar else "rules/universal"
        self.plain = frozenset(tagset.tags)
        self.tokens = 0
        self.unknown: Counter[str] = Counter()
        self.first = Sentence((), ())

    def count(self, sentence: Sentence) -> Sentence:
        """Count a sentence's tags, and return the sentence."""
        self.tokens += len(sentence)
        if not self.plain.issuperset(sentence.tags):
            for word, tag in zip(sentence.words, sentence.tags, strict=True):
                if not self.tagset.known(tag or word):
                    self.first = self.first if self.unknown else sentence
                    self.unknown[tag] += 1
        return sentence

    def problem(self, cause: str, advice: str = "") -> Problem:
        """Return a problem at the first sentence that has an unknown tag."""
        return Problem(cause, self.first.path, self.first.line, advice=advice)

    def summary(self) -> str:
        """Return a phrase that lists the commonest unknown tags."""
        shown = [f"{tag or 'no tag'} ({count:,})" for tag, count in self.unknown.most_common(8)]
        more = ", ..." if len(self.unknown) > len(shown) else ""
        share = f"{self.unknown.total():,} of {self.tokens:,} tokens"
        return f"unknown tags on {share}: {', '.join(shown)}{more}"

    def refuse_other_tagset(self) -> None:
        """Raise if the tokens counted so far have no tags, or those of another tagset."""
        if 2 * self.unknown[""] > self.tokens:
            raise CagcError(self.problem("the text has no tags", "for prose give {format=text}"))
        most = 2 * self.unknown.total() > self.tokens
        many = len(self.unknown) > 1 and 10 * self.unknown.total() > self.tokens
        if (most or many) and (known := self._shipped_map()):
            path, mapping = known
            advice = f"give {{map_tags={path}}}"
            if not all(map(self.tagset.known, mapping.refine(self.first))):
                advice += (
                    f" and name {self.reader} for its tags, such as {' '.join(mapping.tags[:3])}"
                )
            cause = f"the rules are for another tagset than {mapping.name}'s: {self.summary()}"
            raise CagcError(self.problem(cause, advice))
        if most:
            cause = f"the rules are for another tagset: {self.summary()}"
            raise CagcError(self.problem(cause, self._advice()))

    def _shipped_map(self) -> tuple[str, Tagset] | None:
        """Return the packaged map that would change nearly all the unknown tags, if any."""
        best, enough = None, 0.9 * self.unknown.total()
        for path in shipped_tag_maps():
            mapping = load_tagset(path)
            changed = (n for t, n in self.unknown.items() if mapping.known(t) not in (None, t))
            if (count := sum(changed)) >= enough:
                best, enough = (f"{MAPS_FOLDER}/{path.name}", mapping), count
        return best

    def _advice(self) -> str:
        """Return what to do about another tagset for which no map is packaged."""
        given = self.first.annotation
        universal = f"name {self.reader} for universal tags, such as {self.universal}"
        if given and all(map(self.tagset.known, given.upos)):
            return "give {upos=true} to read CoNLL-U's universal tags"
        if 2 * sum(n for tag, n in self.unknown.items() if tag in UNIVERSAL_TAGS) > self.tokens:
            return universal
        if given and UNIVERSAL_TAGS.issuperset(given.upos):
            return universal + ", and give {upos=true}"
        if self.tagset.upos and 2 * sum(map(is_penn_tag, self.unknown.elements())) > self.tokens:
            return "give {map_tags=rules/universal/from-penn.yaml}"
        return (
            f"name {self.reader} for these tags, or write a map of them and give it as {{map_tags}}"
        )
