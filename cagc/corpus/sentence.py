"""The sentence, with or without a tree, that every stage takes and gives."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import accumulate, chain, compress, repeat
from typing import Any, NamedTuple, TypeVar

EMPTY = "_"
NO_SPACE = "SpaceAfter=No"
# As in Case=Gen, Case=Acc,Dat and Number[psor]=Sing.
FEATURE = re.compile(r"\w+(\[\w+\])?=\w+(,\w+)*")


class Annotation(NamedTuple):
    """This holds a sentence's other CoNLL-U columns as they were written, one cell a token."""

    lemmas: tuple[str, ...]
    upos: tuple[str, ...]
    xpos: tuple[str, ...]
    feats: tuple[str, ...]
    heads: tuple[str, ...]
    relations: tuple[str, ...]
    misc: tuple[str, ...]
    comments: tuple[str, ...] = ()
    multiwords: tuple[tuple[str, ...], ...] = ()  # the rows whose number is a range

    @classmethod
    def of_tags(cls, xpos: tuple[str, ...]) -> "Annotation":
        """Return an annotation that is empty but for its XPOS column."""
        empty = (EMPTY,) * len(xpos)
        return cls(empty, empty, tuple(tag or EMPTY for tag in xpos), empty, empty, empty, empty)

    def keeping(self, keep: Sequence[bool]) -> "Annotation":
        """Keep only the marked tokens. A word that loses its head takes the next ancestor."""
        places = enumerate(accumulate(map(int, keep)), 1)
        numbers = {str(old): new for old, new in places if keep[old - 1]}
        above = {str(old): head for old, head in enumerate(self.heads, 1) if not keep[old - 1]}

        def renumbered(head: str) -> str:
            for _ in above:  # no more steps than that, even round a cycle
                head = above.get(head, head)
            return str(numbers.get(head, head))

        renewed = self._replace(heads=tuple(map(renumbered, self.heads)))
        lemmas, upos, xpos, feats, heads, relations, misc = (
            tuple(compress(column, keep)) for column in renewed[:7]
        )
        return Annotation(lemmas, upos, xpos, feats, heads, relations, misc)


@lru_cache(maxsize=2**14)
def features(cell: str) -> frozenset[str]:
    """Return each `Name=Value` in a FEATS cell. `Case=Acc,Nom` has both values."""
    pairs = (pair.partition("=") for pair in cell.split("|") if "=" in pair)
    return frozenset(f"{name}={value}" for name, _, values in pairs for value in values.split(","))


NO_PARSE = "NOPARSE"
SOME_PHRASE = "XP"  # the label of a bracket that is surely a phrase, though of no known kind


class Bracket(NamedTuple):
    """A bracket is a constituent over the tokens `start` to `end - 1`. Its label may be ''."""

    start: int
    end: int
    label: str = ""


class TagAlternative(NamedTuple):
    """This holds another tag that a tagger nearly gave a token."""

    cost: float  # the log of how much less likely it found this tag
    position: int
    tag: str


Triple = TypeVar("Triple", Bracket, TagAlternative)
TagAlternatives = tuple[TagAlternative, ...]


class WrittenText(NamedTuple):
    """This holds a sentence of prose as it was written. Positions count its file's characters."""

    text: str
    start: int
    offsets: tuple[tuple[int, int], ...]  # where each token starts and ends


@dataclass(frozen=True, slots=True)
class Sentence:
    """A sentence holds tokens, and the brackets over them.

    A tree is a flat tuple of brackets in pre-order, so that no code needs to recurse over it.
    The root `TOP` and the tags are not brackets. A token with no tag has the tag ''.
    """

    words: tuple[str, ...]
    tags: tuple[str, ...]
    brackets: tuple[Bracket, ...] = ()
    weight: float = 1.0
    path: str = ""
    line: int = 0
    annotation: Annotation | None = None  # the other columns of a CoNLL-U file
    doubts: TagAlternatives = ()  # other likely tags, likeliest first, for a parser to choose among
    # Only the reader of prose gives this. Take it from a parser's input: its trees do not keep it.
    source: WrittenText | None = field(default=None, compare=False)

    def __len__(self) -> int:
        return len(self.words)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the sentence as plain tuples, which is several times as fast."""
        rest = self.words, self.tags, self.weight, self.path, self.line, self.annotation
        return _unpickled, (flattened(self.brackets), flattened(self.doubts), *rest, self.source)

    def lemma(self, position: int) -> str:
        """Return a token's lemma, or the word itself where the text gives none."""
        lemma = self.annotation.lemmas[position] if self.annotation else EMPTY
        return self.words[position] if lemma == EMPTY else lemma

    def features(self, position: int) -> frozenset[str]:
        """Return a token's morphological features, each as `Name=Value`."""
        return features(self.annotation.feats[position] if self.annotation else EMPTY)

    def with_brackets(self, brackets: Iterable[Bracket]) -> "Sentence":
        """Return the same tokens under other brackets. Of two on a span, give the outer first."""
        ordered = sorted(brackets, key=lambda bracket: (bracket.start, -bracket.end))
        place = self.path, self.line
        return Sentence(self.words, self.tags, tuple(ordered), self.weight, *place, self.annotation)

    def keeping(self, keep: Sequence[bool]) -> "Sentence":
        """Return only the marked tokens, under the brackets that still cover one."""
        position = list(accumulate(keep, initial=0))
        return replace(
            self,
            words=tuple(word for word, kept in zip(self.words, keep, strict=True) if kept),
            tags=tuple(tag for tag, kept in zip(self.tags, keep, strict=True) if kept),
            brackets=tuple(
                Bracket(position[start], position[end], label)
                for start, end, label in self.brackets
                if position[start] < position[end]
            ),
            annotation=self.annotation.keeping(keep) if self.annotation else None,
            source=None,
        )

    def self_tagged(self) -> "Sentence":
        """Return the sentence with each token that has no tag as its own tag."""
        if all(self.tags):
            return self
        return replace(self, tags=tuple(t or w for w, t in zip(self.words, self.tags, strict=True)))

    def unparsed(self) -> "Sentence":
        """Return the sentence marked as a failed parse, under one `NOPARSE` bracket."""
        return self.with_brackets([Bracket(0, len(self), NO_PARSE)])

    @property
    def is_unparsed(self) -> bool:
        """Tell whether the sentence is marked as a failed parse."""
        return bool(self.brackets) and self.brackets[0].label == NO_PARSE


def flattened(triples: Iterable[Triple]) -> tuple[Any, ...]:
    """Return the fields of each bracket or alternative in turn: quick to store, send or digest."""
    return tuple(chain.from_iterable(triples))


def unflattened(kind: type[Triple], flat: Sequence[Any]) -> tuple[Triple, ...]:
    """Return the brackets or alternatives that `flattened` was given."""
    fields = zip(flat[::3], flat[1::3], flat[2::3], strict=True)
    return tuple(map(tuple.__new__, repeat(kind), fields))


def _unpickled(brackets: Sequence[Any], doubts: Sequence[Any], *fields: Any) -> Sentence:
    """Rebuild a sentence from what `Sentence.__reduce__` returned."""
    words, tags, weight, path, line, annotation, source = fields
    brackets, doubts = unflattened(Bracket, brackets), unflattened(TagAlternative, doubts)
    return Sentence(words, tags, brackets, weight, path, line, annotation, doubts, source)
