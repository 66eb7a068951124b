"""Hold the user's text as tokens linked to their neighbours and heads."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from cagc.corpus.dependencies import has_heads, heads_of
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import fold
from cagc.workbench.starter.typology import relation_name, typology

EDGE = "EDGE"
_LONGEST_EXAMPLE = 30


@dataclass(eq=False, slots=True)
class LinkedToken:
    """A token with links to its neighbours, its head and its dependents.

    Quotation marks are skipped as neighbours, and both ends of a sentence link to an `EDGE` token.
    `head` is None for a root, and where the text gives no heads.
    """

    written: str
    tag: str
    place: int
    word: str = ""
    lemma: str = ""
    feats: frozenset[str] = frozenset()
    relation: str = ""
    head: "LinkedToken | None" = None
    dependents: list["LinkedToken"] = field(default_factory=list)
    before: "LinkedToken" = field(init=False, repr=False)
    after: "LinkedToken" = field(init=False, repr=False)
    refined: str = ""  # the tag that the project's rules see

    @property
    def side(self) -> str:
        """Say whether the token is 'before' or 'after' its head; '' if it has none."""
        return "" if self.head is None else "before" if self.place < self.head.place else "after"

    def beside(self, side: str, skipping: Iterable[str] = ()) -> "LinkedToken":
        """Return the nearest token 'before' or 'after' this one whose tag is not in `skipping`."""
        token: LinkedToken = getattr(self, side)
        while token.tag in skipping:
            token = getattr(token, side)
        return token


class LinkedText:
    """Sentences with universal tags, as linked tokens that can be looked up by tag.

    `has_heads` says that all of them have heads. Otherwise those that do are still linked by them.
    """

    def __init__(self, sentences: list[Sentence], with_heads: bool = True) -> None:
        """The tags must be universal."""
        self.has_heads = with_heads and bool(sentences) and all(map(has_heads, sentences))
        self.punctuation = _punctuation(sentences)
        kinds = {word: kind for kind, words in self.punctuation.items() for word in words}
        self.sentences = [_tokens(sentence, kinds, with_heads) for sentence in sentences]
        self._by_tag = defaultdict(list)
        for tokens in self.sentences:
            for token in tokens:
                self._by_tag[token.tag].append(token)

    def tagged(self, *tags: str) -> Iterator[LinkedToken]:
        """Yield the tokens that have any of these tags."""
        return (token for tag in tags for token in self._by_tag.get(tag, ()))

    def words(self, *tags: str) -> dict[str, list[LinkedToken]]:
        """Group the tokens with these tags by word, commonest first. See `can_be_listed`."""
        found = defaultdict(list)
        for token in self.tagged(*tags):
            if can_be_listed(token.word):
                found[token.word].append(token)
        return dict(sorted(found.items(), key=lambda item: -len(item[1])))

    def example(self, pattern: str) -> str:
        """Return the commonest phrase with these tags, as in `DET NOUN|PROPN`, or ''.

        Where there are heads, the words must form one subtree. `NOUN:obj` then asks for a relation,
        and `NOUN*` marks the head.
        """
        wanted = [part.rstrip("*").partition(":") for part in pattern.split()]
        marked = [place for place, part in enumerate(pattern.split()) if part.endswith("*")]

        def fits(token: LinkedToken, place: int) -> bool:
            tags, _, relation = wanted[place]
            has_relation = not (relation and self.has_heads) or token.relation == relation
            return has_relation and token.refined in tags.split("|")

        found = Counter[str]()
        for token in filter(lambda token: fits(token, 0), self.tagged(*self._by_tag)):
            run = [token]
            while len(run) < len(wanted) and fits(run[-1].after, len(run)):
                run.append(run[-1].after)
            tops = [place for place, word in enumerate(run) if word.head not in run]
            is_connected = not self.has_heads or (tops == marked if marked else len(tops) == 1)
            if len(run) == len(wanted) and is_connected:
                found[" ".join(word.written for word in run)] += 1
        usable = [text for text in found if len(text) <= _LONGEST_EXAMPLE and text.isprintable()]
        return min(usable, key=lambda text: (-found[text], text), default="")


def can_be_listed(word: str) -> bool:
    """Say whether a word can be written in a rule file's space-separated list."""
    # Invisible joiners are part of the spelling of Persian and of many Indian languages.
    is_text = word.isprintable() or all(
        letter.isprintable() or unicodedata.category(letter) == "Cf" for letter in word
    )
    return bool(word) and is_text and " " not in word


def share(
    tokens: list[LinkedToken], side: str, tags: Iterable[str], skipping: Iterable[str] = ()
) -> float:
    """Return the share of the tokens whose neighbour on this side has one of the tags."""
    return sum(token.beside(side, skipping).tag in tags for token in tokens) / max(1, len(tokens))


def _punctuation(sentences: list[Sentence]) -> dict[str, list[str]]:
    """Return the marks of each kind. An unknown mark that mostly ends sentences is a `STOP`."""
    kinds = {kind: list(words) for kind, words in typology().punctuation.items()}
    pairs = (zip(s.words, s.tags, strict=True) for s in sentences)
    marks = Counter(word for tokens in pairs for word, tag in tokens if tag == "PUNCT")
    last = Counter(sentence.words[-1] for sentence in sentences)
    known = {word for words in kinds.values() for word in words}
    for word, count in marks.items():
        if word not in known and can_be_listed(word) and 2 * last[word] > count:
            kinds["STOP"].append(word)
    return kinds


def _tokens(sentence: Sentence, kinds: dict[str, str], with_heads: bool) -> list[LinkedToken]:
    """Link the tokens of one sentence. `kinds` gives the tag of each punctuation mark."""
    tokens = [
        LinkedToken(word, kinds.get(word, tag) if tag == "PUNCT" else tag, place, fold(word))
        for place, (word, tag) in enumerate(zip(sentence.words, sentence.tags, strict=True))
    ]
    if with_heads and sentence.annotation:
        arcs = zip(tokens, heads_of(sentence), sentence.annotation.relations, strict=True)
        for token, head, relation in arcs:
            token.relation = relation_name(relation)
            if head >= 0:
                token.head = tokens[head]
                token.head.dependents.append(token)
    previous = edge = LinkedToken("", EDGE, -1, refined=EDGE)
    tokens = [token for token in tokens if token.tag != "QUOTE"]
    for token in tokens:
        token.lemma, token.feats = fold(sentence.lemma(token.place)), sentence.features(token.place)
        token.before, previous.after, previous, token.refined = previous, token, token, token.tag
    edge.before, previous.after = previous, edge
    return tokens
