"""This module defines the tagger that a model holds, loads the English one, and trains others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cache
from typing import Any

from cagc.corpus.sentence import Sentence
from cagc.support.errors import CagcError
from cagc.support.packaged import ENGLISH_TAGGER, read_packed
from cagc.text.tagger.crf_tagging import Crf
from cagc.text.tagger.perceptron import Perceptron

# More text than this costs more time and memory than its gain in accuracy is worth.
_MOST_TOKENS = 500_000
_FEW_TOKENS = 10_000
_TOO_LITTLE = ", which is too little for good tags"


@dataclass(frozen=True)
class Tagger:
    """Tags words with their parts of speech, and records what it was trained on."""

    description: str  # a phrase that says what it learnt from
    model: Crf | Perceptron
    newer_tokens: bool = False  # its text had the newer Penn conventions, such as split hyphens
    weakness: str = ""  # a phrase that warns why its tags will be poor, if they will

    def tag(self, words: Sequence[str], with_doubts: bool = False) -> Sentence:
        """Return the words as a tagged sentence. `with_doubts` adds the close alternative tags."""
        return self.tag_all([words], with_doubts)[0]

    def tag_all(
        self, sentences: Sequence[Sequence[str]], with_doubts: bool = False
    ) -> list[Sentence]:
        """Tag each sentence. This is faster than calling `tag` for each."""
        filled = [words for words in sentences if words]
        tagged = iter(self.model.tag_all(filled, with_doubts) if filled else ())
        return [next(tagged) if words else Sentence((), ()) for words in sentences]

    def knows(self, word: str) -> bool:
        """Say whether a word in lower case is in the tagger's lexicon."""
        return word in (self.model.lexicon if isinstance(self.model, Crf) else self.model.sure_tags)

    def to_data(self) -> dict[str, Any]:
        """Return the tagger as JSON data, for a model file."""
        own = {field.name: getattr(self.model, field.name) for field in fields(self.model)}
        return {
            "description": self.description,
            "newer_tokens": self.newer_tokens,
            "weakness": self.weakness,
            **own,
        }

    @staticmethod
    def from_data(data: Any) -> "Tagger":
        """Rebuild a tagger from what `to_data` returned, in this or an earlier release."""
        from cagc.support.yaml.schema import from_stored

        kind = Crf if isinstance(data, dict) and "features" in data else Perceptron
        model = from_stored(kind, data, "tagger")
        description = str(data.get("description", ""))
        weakness = data["weakness"] if "weakness" in data else _migrated_weakness(description)
        return Tagger(description, model, bool(data.get("newer_tokens")), str(weakness or ""))


def _migrated_weakness(description: str) -> str:
    """Return the weakness of a tagger stored without that field, which its description gave."""
    source, too_little, _ = description.partition(_TOO_LITTLE)
    return source + too_little if too_little else ""


@cache
def english_tagger() -> Tagger:
    """Load the packaged English tagger."""
    data = read_packed(ENGLISH_TAGGER)
    model = Crf(*(data[field.name] for field in fields(Crf)))
    return Tagger(data["description"], model, data["newer_tokens"])


def train_tagger(sentences: Iterable[Sentence], source: str) -> Tagger:
    """Train a tagger on words and tags. The same text always gives the same tagger.

    `source` names the text in the tagger's description.
    """
    from cagc.text.tagger.training import train_crf

    text = [sentence for sentence in sentences if sentence.words and all(sentence.tags)]
    if not text:
        raise CagcError("there is no tagged text to train a tagger on")
    tokens = sum(map(len, text))
    if tokens > _MOST_TOKENS:  # drawn evenly, since a corpus may run through several genres
        size = max(1, len(text) * _MOST_TOKENS // tokens)
        text = [text[number * len(text) // size] for number in range(size)]
    description = f"a tagger trained on {len(text):,} sentences of {source}"
    hyphenated = [word for sentence in text for word in sentence.words if "-" in word]
    whole = sum(word[0].isalpha() and word[-1].isalpha() for word in hyphenated)
    newer = hyphenated.count("-") > whole
    weakness = description + _TOO_LITTLE if tokens < _FEW_TOKENS else ""
    return Tagger(weakness or description, train_crf(text), newer, weakness)
