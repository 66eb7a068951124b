"""This module defines the head-driven model, and its layout in a model file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field

from cagc.corpus.sentence import Sentence
from cagc.heads.grammar import HeadGrammar
from cagc.heads.lexicon import BACKOFF, HeadLexicon
from cagc.heads.options import HeadOptions
from cagc.heads.parser import HeadParser
from cagc.heads.rule_set import head_driven_grammar
from cagc.heads.tag_folding import Folding
from cagc.heads.training import learn_heads, measure, reduce_model
from cagc.model.grammar_model import GrammarModel
from cagc.model.interface import ModelData, TrainedModel, damaged
from cagc.parsing.decoder import Details
from cagc.parsing.options import ParseOptions
from cagc.runners.runner import Runner
from cagc.support.errors import warn
from cagc.support.yaml import Schema
from cagc.training.em import TrainingJob
from cagc.training.history import Fit, TrainingStep
from cagc.training.options import ReductionOptions, TrainingOptions

_Probabilities = list[Annotated[float, Field(ge=0, le=1 + 1e-9)]]
_Numbers = list[Annotated[int, Field(ge=BACKOFF, lt=2**31)]]


class _StoredUnigrams(Schema):
    categories: _Numbers
    words: _Numbers
    counts: list[Annotated[float, Field(ge=0, lt=1e100)]]


class _StoredPairs(Schema):
    heads: _Numbers
    categories: _Numbers
    dependents: _Numbers
    shares: _Probabilities


class _StoredHeadModel(ModelData):
    settings: HeadOptions
    options: ParseOptions
    folding: Any
    categories: list[str] = Field(min_length=1)
    probabilities: _Probabilities
    unpruned: _Probabilities
    words: list[str]
    unigrams: _StoredUnigrams
    pairs: _StoredPairs


@dataclass(eq=False, kw_only=True)
class HeadModel(TrainedModel):
    """Wraps a head-driven grammar, so that it trains and parses like any other model."""

    heads: HeadGrammar

    @classmethod
    def of(cls, heads: HeadGrammar, options: ParseOptions | None = None) -> Self:
        """Return the model of a head-driven grammar."""
        options = options or ParseOptions(fallbacks=("unpruned",))
        return cls(heads.grammar, tagset=heads.tagset, options=options, heads=heads)

    def _with_heads(self, heads: HeadGrammar, counts: Any = None) -> Self:
        return replace(self, grammar=heads.grammar, heads=heads, counts=counts)

    @property
    def lexicon(self) -> HeadLexicon:
        """Return the probabilities of words given their heads."""
        return self.heads.lexicon

    @property
    def has_head_words(self) -> bool:
        """Say whether a word's probability depends on its head word."""
        return self.heads.settings.features

    def symbols(self, sentence: Sentence) -> tuple[str, ...]:
        """Return each token's category."""
        return self.heads.symbols(sentence)

    def words(self, sentence: Sentence) -> Sequence[str]:
        """Return the sentence's words in the base forms that the lexicon uses."""
        return self.heads.head_tokens(sentence).words

    def trained(
        self,
        sentences: Iterable[Sentence],
        options: TrainingOptions,
        job: TrainingJob[TrainedModel],
    ) -> tuple[Self, tuple[TrainingStep, ...]]:
        """Return the model re-estimated by EM, and the history of its training."""
        if options.label_weight > 1 or options.backoff:
            warn("'label_weight' and 'backoff' have no effect on a lexicalised model")
        found = learn_heads(self.heads, sentences, options, job.for_part(self._with_heads))
        return self._with_heads(found.model, found.counts), found.history

    def reduced(self, options: ReductionOptions) -> Self:
        """Return the model with only its likeliest rules, renormalised."""
        assert self.counts is not None
        return self._with_heads(*reduce_model(self.heads, options, self.counts))

    def fit(self, sentences: Iterable[Sentence], runner: Runner) -> Fit:
        """Measure how likely the tags and words are together, within any brackets."""
        return measure(self.heads, sentences, runner)

    def over_tags(self) -> GrammarModel:
        """Return the rules alone, as a model that ignores words."""
        rules = GrammarModel(self.grammar, reads="tags", tagset=self.tagset, counts=self.counts)
        return replace(rules, tag_map=self.tag_map, maps_upos=self.maps_upos)

    def _parser(self, options: ParseOptions, details: Details) -> HeadParser:
        return HeadParser(self.heads, options, details, self.over_tags().parser())

    def to_data(self) -> dict[str, Any]:
        """Return the JSON data for the `model` key of a model file."""
        heads, lexicon = self.heads, self.heads.lexicon
        seen = np.nonzero(lexicon.counts)
        governors, categories = np.divmod(lexicon.contexts, len(heads.categories))
        return {
            "settings": heads.settings.model_dump(mode="json"),
            "options": self.options.model_dump(mode="json"),
            "folding": heads.folding.to_data() if heads.folding else None,
            "categories": list(heads.categories),
            "probabilities": heads.probabilities.tolist(),
            "unpruned": heads.unpruned.tolist(),
            "words": list(lexicon.words),
            "unigrams": {
                "categories": seen[0].tolist(),
                "words": seen[1].tolist(),
                "counts": lexicon.counts[seen].tolist(),
            },
            "pairs": {
                "heads": governors.tolist(),
                "categories": categories.tolist(),
                "dependents": lexicon.dependents.tolist(),
                "shares": lexicon.shares.tolist(),
            },
        }

    @classmethod
    def from_data(cls, data: Any) -> Self:
        """Rebuild a model from what `to_data` returned.

        Every index is checked here, since the compiled kernels check none.
        """
        stored = _StoredHeadModel.read(data)
        categories = tuple(stored.categories)
        _require(len(set(categories)) == len(categories), "categories", "one is named twice")
        _require(len(set(stored.words)) == len(stored.words), "words", "one is named twice")
        rules = len(head_driven_grammar(categories, stored.settings.model))
        for key in ("probabilities", "unpruned"):
            _require(len(getattr(stored, key)) == rules, key, "there is not one for each rule")
        heads = HeadGrammar(
            stored.settings,
            None if stored.folding is None else Folding.from_data(stored.folding),
            categories,
            np.array(stored.probabilities, np.float64),
            np.array(stored.unpruned, np.float64),
            _stored_lexicon(stored),
        )
        return cls.of(heads, stored.options)


def _stored_lexicon(stored: _StoredHeadModel) -> HeadLexicon:
    """Check the stored word tables, and build the lexicon from them."""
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
    return HeadLexicon(tuple(stored.words), counts, backoff, contexts, dependents, shares)


def _require(holds: object, place: str, cause: str) -> None:
    """Raise the error for a damaged model unless the condition holds."""
    if not holds:
        raise damaged(place, cause)
