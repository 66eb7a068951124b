"""A head-driven model: a grammar over categories, and a lexicon of head words."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from cagc.chart.arrays import Floats
from cagc.corpus.refine import Tagset
from cagc.corpus.sentence import Sentence
from cagc.errors import CagcError
from cagc.grammar.pcfg import PCFG
from cagc.heads.encoding import Reading
from cagc.heads.engine import HeadEngine, HeadStructure
from cagc.heads.folding import Folding
from cagc.heads.lexicon import BACKOFF, Lexicon
from cagc.heads.options import HeadOptions
from cagc.heads.rule_set import head_driven_grammar
from cagc.parsing.model import Model, ModelData, damaged
from cagc.parsing.options import ParseOptions
from cagc.yamlfile import Schema

_Probabilities = list[Annotated[float, Field(ge=0, le=1 + 1e-9)]]
_Numbers = list[Annotated[int, Field(ge=BACKOFF, lt=2**31)]]


class _Unigrams(Schema):
    categories: _Numbers
    words: _Numbers
    counts: list[Annotated[float, Field(ge=0, lt=1e100)]]


class _Pairs(Schema):
    heads: _Numbers
    categories: _Numbers
    dependents: _Numbers
    shares: _Probabilities


class _StoredModel(ModelData):
    settings: HeadOptions
    options: ParseOptions
    folding: Any
    categories: list[str] = Field(min_length=1)
    probabilities: _Probabilities
    unpruned: _Probabilities
    words: list[str]
    unigrams: _Unigrams
    pairs: _Pairs


@dataclass(frozen=True, eq=False)
class HeadModel:
    settings: HeadOptions
    folding: Folding | None  # without one, tags and words are read as they stand
    categories: tuple[str, ...]
    probabilities: Floats  # of every rule, as `rule_set` numbers them
    unpruned: Floats  # the same with none at zero, for the sentences that those miss
    lexicon: Lexicon
    options: ParseOptions = ParseOptions(fallbacks=("unpruned",))

    has_heads = True

    @classmethod
    def untrained(
        cls, settings: HeadOptions, folding: Folding | None = None, tags: Iterable[str] = ()
    ) -> "HeadModel":
        """Its categories are those of `folding`, or else `tags`."""
        categories = folding.categories if folding else tuple(sorted(set(tags)))
        if not categories:
            raise CagcError("a head-driven model needs at least one tag")
        uniform = head_driven_grammar(categories, settings.model).probabilities
        lexicon = Lexicon.without_pairs((), np.zeros((len(categories), 0)), settings.word_backoff)
        return cls(settings, folding, categories, uniform, uniform, lexicon)

    @cached_property
    def rule_set(self) -> PCFG:
        every_rule = head_driven_grammar(self.categories, self.settings.model)
        return replace(every_rule, probabilities=self.probabilities)

    @cached_property
    def grammar(self) -> PCFG:
        """The rules that are left. With no head features, it chooses the same trees."""
        return self.rule_set.keeping(self.probabilities > 0)

    @property
    def tagset(self) -> Tagset | None:
        return self.folding.tagset if self.folding else None

    def without_words(self) -> Model:
        """The rules alone, as an ordinary model over the categories."""
        return Model(self.grammar, reads="tags", tagset=self.tagset)

    @cached_property
    def category_ids(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.categories)}

    def symbols(self, sentence: Sentence) -> tuple[str, ...]:
        """The categories. A token with no tag is its own tag."""
        if self.folding:
            return self.folding.tagset.refine(sentence)
        return tuple(tag or word for tag, word in zip(sentence.tags, sentence.words, strict=True))

    def read(self, sentence: Sentence) -> Reading:
        words = self.folding.words(sentence) if self.folding else sentence.words
        return Reading(self.symbols(sentence), words)

    def word_id(self, word: str) -> int:
        return self.lexicon.word_ids.get(word, len(self.lexicon.words))

    def engine(self, unpruned: bool = False) -> HeadEngine:
        rules = self.unpruned if unpruned else self.probabilities
        structure = HeadStructure.of(self.settings.model, self.lexicon)
        return structure.engine(np.concatenate([rules, self.lexicon.shares]))

    def to_data(self) -> dict[str, Any]:
        lexicon = self.lexicon
        seen = np.nonzero(lexicon.counts)
        heads, categories = np.divmod(lexicon.contexts, len(self.categories))
        return {
            "settings": self.settings.model_dump(mode="json"),
            "options": self.options.model_dump(mode="json"),
            "folding": self.folding.to_data() if self.folding else None,
            "categories": list(self.categories),
            "probabilities": self.probabilities.tolist(),
            "unpruned": self.unpruned.tolist(),
            "words": list(lexicon.words),
            "unigrams": {
                "categories": seen[0].tolist(),
                "words": seen[1].tolist(),
                "counts": lexicon.counts[seen].tolist(),
            },
            "pairs": {
                "heads": heads.tolist(),
                "categories": categories.tolist(),
                "dependents": lexicon.dependents.tolist(),
                "shares": lexicon.shares.tolist(),
            },
        }

    @classmethod
    def from_data(cls, data: Any) -> "HeadModel":
        """Checks every index, since the compiled kernels do not."""
        stored = _StoredModel.read(data)
        categories = tuple(stored.categories)
        _require(len(set(categories)) == len(categories), "categories", "one is named twice")
        _require(len(set(stored.words)) == len(stored.words), "words", "one is named twice")
        rules = len(head_driven_grammar(categories, stored.settings.model))
        for key in ("probabilities", "unpruned"):
            _require(len(getattr(stored, key)) == rules, key, "there is not one for each rule")
        return cls(
            stored.settings,
            None if stored.folding is None else Folding.from_data(stored.folding),
            categories,
            np.array(stored.probabilities, np.float64),
            np.array(stored.unpruned, np.float64),
            _stored_lexicon(stored),
            stored.options,
        )


def _stored_lexicon(stored: _StoredModel) -> Lexicon:
    size, words = len(stored.categories), len(stored.words)
    unigrams, pairs = stored.unigrams, stored.pairs
    for key, table in (("unigrams", unigrams), ("pairs", pairs)):
        _require(len({len(column) for _, column in table}) == 1, key, "its lists differ in length")
    for key, numbers, low, beyond in (
        ("unigrams.categories", unigrams.categories, 0, size),
        ("unigrams.words", unigrams.words, 0, words),
        ("pairs.heads", pairs.heads, 0, words),
        ("pairs.categories", pairs.categories, 0, size),
        ("pairs.dependents", pairs.dependents, BACKOFF, words),
    ):
        _require(not numbers or low <= min(numbers) <= max(numbers) < beyond, key, "out of range")
    counts = np.zeros((size, words))
    counts[unigrams.categories, unigrams.words] = unigrams.counts
    contexts = np.array(pairs.heads, np.int64) * size + np.array(pairs.categories, np.int64)
    dependents = np.array(pairs.dependents, np.int32)
    opens = np.diff(contexts, prepend=-1) != 0
    in_order = (np.diff(contexts * (words + 1) + dependents) > 0).all()
    _require(in_order and (opens == (dependents == BACKOFF)).all(), "pairs", "out of order")
    shares = np.array(pairs.shares, np.float64)
    backoff = stored.settings.word_backoff
    return Lexicon(tuple(stored.words), counts, backoff, contexts, dependents, shares)


def _require(holds: object, place: str, cause: str) -> None:
    if not holds:
        raise damaged(place, cause)
