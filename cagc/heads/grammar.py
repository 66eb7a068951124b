"""This module defines a head-driven grammar: rules over categories, and a lexicon of head words."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cagc.chart.arrays import Floats
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Tagset
from cagc.grammar.pcfg import PCFG
from cagc.heads.encoding import HeadTokens
from cagc.heads.engine import HeadEngine, HeadStructure
from cagc.heads.lexicon import HeadLexicon
from cagc.heads.options import HeadOptions
from cagc.heads.rule_set import head_driven_grammar
from cagc.heads.tag_folding import Folding
from cagc.support.errors import CagcError


@dataclass(frozen=True, eq=False)
class HeadGrammar:
    """Holds a head-driven model's settings, rule probabilities and lexicon."""

    settings: HeadOptions
    folding: Folding | None  # without one, tags and words are read as they stand
    categories: tuple[str, ...]
    probabilities: Floats  # of every rule, as `rule_set` numbers them
    unpruned: Floats  # the same with none at zero, for the sentences that those miss
    lexicon: HeadLexicon

    @classmethod
    def untrained(
        cls, settings: HeadOptions, folding: Folding | None = None, tags: Iterable[str] = ()
    ) -> "HeadGrammar":
        """Return a uniform grammar over the categories of `folding`, or else over `tags`."""
        categories = folding.categories if folding else tuple(sorted(set(tags)))
        if not categories:
            raise CagcError("a head-driven model needs at least one tag")
        uniform = head_driven_grammar(categories, settings.model).probabilities
        lexicon = HeadLexicon.without_pairs(
            (), np.zeros((len(categories), 0)), settings.word_backoff
        )
        return cls(settings, folding, categories, uniform, uniform, lexicon)

    @cached_property
    def rule_set(self) -> PCFG:
        """Return every rule as a PCFG, including those of probability zero."""
        every_rule = head_driven_grammar(self.categories, self.settings.model)
        return replace(every_rule, probabilities=self.probabilities)

    @cached_property
    def grammar(self) -> PCFG:
        """Return the rules of probability above zero, as a PCFG.

        If the model has no head features, this PCFG chooses the same trees.
        """
        return self.rule_set.keeping(self.probabilities > 0)

    @property
    def tagset(self) -> Tagset | None:
        """Return the tagset that maps tags to categories, if there is one."""
        return self.folding.tagset if self.folding else None

    @cached_property
    def category_ids(self) -> dict[str, int]:
        """Return the number of each category."""
        return {name: number for number, name in enumerate(self.categories)}

    def symbols(self, sentence: Sentence) -> tuple[str, ...]:
        """Return each token's category. A token with no tag is its own tag."""
        if self.folding:
            return self.folding.tagset.refine(sentence)
        return tuple(tag or word for tag, word in zip(sentence.tags, sentence.words, strict=True))

    def head_tokens(self, sentence: Sentence) -> HeadTokens:
        """Return each token's category, and its word in the base form that the lexicon uses."""
        words = self.folding.words(sentence) if self.folding else sentence.words
        return HeadTokens(self.symbols(sentence), words)

    def word_id(self, word: str) -> int:
        """Return the lexicon's number for a word's base form.

        All unknown words share the last one.
        """
        return self.lexicon.word_ids.get(word, len(self.lexicon.words))

    def engine(self, unpruned: bool = False) -> HeadEngine:
        """Return an engine for the model's rules, or for its `unpruned` ones."""
        rules = self.unpruned if unpruned else self.probabilities
        structure = HeadStructure.of(self.settings.model, self.lexicon)
        return structure.engine(np.concatenate([rules, self.lexicon.shares]))
