"""A tagger as a model holds it, the packaged English one, and training another."""

import gzip
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cache
from typing import Any

from cagc.corpus.sentence import Sentence
from cagc.support.errors import CagcError
from cagc.support.packaged import ENGLISH_TAGGER
from cagc.text.tagger.crf import Crf
from cagc.text.tagger.perceptron import Perceptron

# More text than this costs more time and memory than its gain in accuracy is worth.
_MOST_TOKENS = 500_000
_FEW_TOKENS = 10_000
_TOO_LITTLE = ", which is too little for good tags"


@dataclass(frozen=True)
class Tagger:
    description: str  # a phrase that says what it learnt from
    labeller: Crf | Perceptron
    newer_tokens: bool = False  # its text had the newer Penn conventions, such as split hyphens

    def tag(self, words: Sequence[str], with_doubts: bool = False) -> Sentence:
        tags, doubts = self.labeller.tag(words, with_doubts) if words else ((), ())
        return Sentence(tuple(words), tags, doubts=doubts)

    @property
    def weakness(self) -> str:
        """Why its tags will be poor, or nothing."""
        source, too_little, _ = self.description.partition(_TOO_LITTLE)
        return too_little and source + too_little

    def to_data(self) -> dict[str, Any]:
        own = {field.name: getattr(self.labeller, field.name) for field in fields(self.labeller)}
        return {"description": self.description, "newer_tokens": self.newer_tokens} | own

    @staticmethod
    def from_data(data: Any) -> "Tagger":
        from pydantic import TypeAdapter, ValidationError

        kind = Crf if isinstance(data, dict) and "features" in data else Perceptron
        try:
            labeller: Any = TypeAdapter(kind).validate_python(data)
        except ValidationError as error:
            first = error.errors()[0]
            place = ".".join(map(str, first["loc"][:1])) or "data"
            raise CagcError(f"the stored tagger is damaged: {place}: {first['msg']}") from None
        return Tagger(str(data.get("description", "")), labeller, bool(data.get("newer_tokens")))


@cache
def english_tagger() -> Tagger:
    """Our own file, so it is read without the checks that a user's needs."""
    data = json.loads(gzip.decompress(ENGLISH_TAGGER.read_bytes()))
    labeller = Crf(*(data[field.name] for field in fields(Crf)))
    return Tagger(data["description"], labeller, data["newer_tokens"])


def train_tagger(sentences: Iterable[Sentence], source: str) -> Tagger:
    """Train on words and tags alone; the same text gives the same tagger. `source` names it."""
    from cagc.text.tagger.training import learn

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
    return Tagger(description + _TOO_LITTLE * (tokens < _FEW_TOKENS), learn(text), newer)
