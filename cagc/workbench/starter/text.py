"""The user's text as tokens that know their neighbours and their heads."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from cagc.corpus.dependencies import has_heads, heads_of
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Names, fold
from cagc.support.yaml import Schema, load_yaml

EDGE = "EDGE"
_LONGEST_EXAMPLE = 30


class Dependent(Schema):
    tags: Names
    heads: Names
    relations: Names
    left: Names = ()
    right: Names = ()
    skipping: Names = ()
    usual: Names


class Typology(Schema):
    punctuation: dict[str, Names]
    dependents: dict[str, Dependent]
    splits: dict[str, int]


@cache
def typology() -> Typology:
    return load_yaml(Path(__file__).with_name("typology.yaml")).validate(Typology)


@dataclass(eq=False, slots=True)
class Token:
    """Quotation marks are no one's neighbours. A root, or a word with no head given, has None."""

    written: str
    tag: str
    place: int
    word: str = ""
    lemma: str = ""
    feats: frozenset[str] = frozenset()
    relation: str = ""
    head: "Token | None" = None
    dependents: list["Token"] = field(default_factory=list)
    before: "Token" = field(init=False, repr=False)
    after: "Token" = field(init=False, repr=False)
    refined: str = ""  # the tag that the project's rules see

    @property
    def side(self) -> str:
        """Of its head."""
        return "" if self.head is None else "before" if self.place < self.head.place else "after"

    def beside(self, side: str, skipping: Iterable[str] = ()) -> "Token":
        token: Token = getattr(self, side)
        while token.tag in skipping:
            token = getattr(token, side)
        return token


class Text:
    def __init__(self, sentences: list[Sentence]) -> None:
        """The tags must be universal."""
        self.has_heads = 2 * sum(map(has_heads, sentences)) > len(sentences)
        if self.has_heads:
            sentences = list(filter(has_heads, sentences))
        self.punctuation = _punctuation(sentences)
        kinds = {word: kind for kind, words in self.punctuation.items() for word in words}
        self.sentences = [_tokens(sentence, kinds, self.has_heads) for sentence in sentences]
        self._by_tag = defaultdict(list)
        for tokens in self.sentences:
            for token in tokens:
                self._by_tag[token.tag].append(token)

    def tagged(self, *tags: str) -> Iterator[Token]:
        return (token for tag in tags for token in self._by_tag.get(tag, ()))

    def words(self, *tags: str) -> dict[str, list[Token]]:
        """The tokens of each word that a list can hold, the commonest word first."""
        found = defaultdict(list)
        for token in self.tagged(*tags):
            if can_be_listed(token.word):
                found[token.word].append(token)
        return dict(sorted(found.items(), key=lambda item: -len(item[1])))

    def example(self, pattern: str) -> str:
        """The commonest words with these tags, as in `DET NOUN|PROPN`, or nothing.

        Where there are heads, the words must hang together; `NOUN:obj` asks for a relation, and
        `NOUN*` for their head.
        """
        wanted = [part.rstrip("*").partition(":") for part in pattern.split()]
        marked = [place for place, part in enumerate(pattern.split()) if part.endswith("*")]

        def fits(token: Token, place: int) -> bool:
            tags, _, relation = wanted[place]
            has_relation = not (relation and self.has_heads) or token.relation == relation
            return has_relation and token.refined in tags.split("|")

        found = Counter[str]()
        for token in filter(lambda token: fits(token, 0), self.tagged(*self._by_tag)):
            run = [token]
            while len(run) < len(wanted) and fits(run[-1].after, len(run)):
                run.append(run[-1].after)
            tops = [place for place, word in enumerate(run) if word.head not in run]
            hangs = not self.has_heads or (tops == marked if marked else len(tops) == 1)
            if len(run) == len(wanted) and hangs:
                found[" ".join(word.written for word in run)] += 1
        usable = [text for text in found if len(text) <= _LONGEST_EXAMPLE and text.isprintable()]
        return min(usable, key=lambda text: (-found[text], text), default="")


def can_be_listed(word: str) -> bool:
    return bool(word) and word.isprintable() and " " not in word


def share(tokens: list[Token], side: str, tags: Iterable[str]) -> float:
    """Of the tokens, those whose neighbour on this side has one of the tags."""
    return sum(getattr(token, side).tag in tags for token in tokens) / max(1, len(tokens))


def _punctuation(sentences: list[Sentence]) -> dict[str, list[str]]:
    """The usual marks, and any other that mostly ends a sentence."""
    kinds = {kind: list(words) for kind, words in typology().punctuation.items()}
    pairs = (zip(s.words, s.tags, strict=True) for s in sentences)
    marks = Counter(word for tokens in pairs for word, tag in tokens if tag == "PUNCT")
    last = Counter(sentence.words[-1] for sentence in sentences)
    known = {word for words in kinds.values() for word in words}
    for word, count in marks.items():
        if word not in known and can_be_listed(word) and 2 * last[word] > count:
            kinds["STOP"].append(word)
    return kinds


def _tokens(sentence: Sentence, kinds: dict[str, str], with_heads: bool) -> list[Token]:
    tokens = [
        Token(word, kinds.get(word, tag) if tag == "PUNCT" else tag, place, fold(word))
        for place, (word, tag) in enumerate(zip(sentence.words, sentence.tags, strict=True))
    ]
    if with_heads and sentence.annotation:
        arcs = zip(tokens, heads_of(sentence), sentence.annotation.relations, strict=True)
        for token, head, relation in arcs:
            token.relation = relation.partition(":")[0]
            if head >= 0:
                token.head = tokens[head]
                token.head.dependents.append(token)
    previous = edge = Token("", EDGE, -1, refined=EDGE)
    tokens = [token for token in tokens if token.tag != "QUOTE"]
    for token in tokens:
        token.lemma, token.feats = fold(sentence.lemma(token.place)), sentence.features(token.place)
        token.before, previous.after, previous, token.refined = previous, token, token, token.tag
    edge.before, previous.after = previous, edge
    return tokens
