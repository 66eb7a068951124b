"""This module guesses the FEATS and lemmas of prose, which a tagger lacks and rules may test."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cagc.corpus.sentence import EMPTY, Annotation, Sentence

_LONGEST_ENDING = 4


@dataclass(frozen=True)
class Morphology:
    """Holds the commonest FEATS of each word and ending, and each word's lemma, for each tag."""

    feats: dict[str, str]  # by the keys of `_keys`, where a more general key would give others
    lemmas: dict[str, str]  # by the key of the whole word

    def annotated(self, sentence: Sentence) -> Sentence:
        """Return a tagged sentence with FEATS, and with the lemmas of the words that are known."""
        keys = list(map(_keys, sentence.words, sentence.tags))
        annotation = Annotation.of_tags(("",) * len(sentence))._replace(
            feats=tuple(map(self.feats_for, keys)),
            lemmas=tuple(self.lemmas.get(own[0], EMPTY) for own in keys),
        )
        return replace(sentence, annotation=annotation)

    def feats_for(self, keys: Sequence[str]) -> str:
        """Return the FEATS of the first key that has any."""
        return next((self.feats[key] for key in keys if key in self.feats), EMPTY)


def _keys(word: str, tag: str) -> list[str]:
    """Return a token's keys: its tag with the whole word, then with ever shorter endings."""
    word = word.lower()
    sizes = range(min(_LONGEST_ENDING, len(word)), -1, -1)
    return [f"{tag} ={word}", *(f"{tag} -{word[len(word) - size :]}" for size in sizes)]


def learn_morphology(sentences: Sequence[Sentence]) -> Morphology | None:
    """Learn from a corpus's FEATS and lemmas, or return None if it has neither."""
    feats: defaultdict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    lemmas: defaultdict[str, Counter[str]] = defaultdict(Counter)
    tokens = Counter(
        token
        for s in sentences
        if s.annotation
        for token in zip(s.words, s.tags, s.annotation.feats, s.annotation.lemmas, strict=True)
    )
    for (word, tag, cell, lemma), count in tokens.items():
        keys = tuple(_keys(word, tag))
        feats[keys][cell] += count
        for start in range(1, len(keys)):  # a new word is like the rare ones, so each counts once
            feats[keys[start:]][cell] += 1
        if lemma != EMPTY:
            lemmas[keys[0]][lemma] += count
    learned = Morphology({}, {key: found.most_common(1)[0][0] for key, found in lemmas.items()})
    for keys in sorted(feats, key=len):
        if (usual := feats[keys].most_common(1)[0][0]) != learned.feats_for(keys):
            learned.feats[keys[0]] = usual
    return learned if learned.feats or learned.lemmas else None
