"""Loads the rule and grammar files that a config names."""

import functools
from collections.abc import Callable
from pathlib import Path

from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.heads.tag_folding import Folding, load_folding
from cagc.model.interface import TrainedModel
from cagc.pipeline.config.schema import HEAD_KINDS, Config, GrammarConfig, Variant
from cagc.pipeline.store.cache import Cache
from cagc.pipeline.store.run_folder import open_model
from cagc.support.defaults import language_defaults
from cagc.support.errors import CagcError, Problem
from cagc.support.hashing import digest
from cagc.support.packaged import on_disk_or_packaged


class Resources:
    """Loads each rule and grammar file of a run once.

    All are loaded at the start, so that their faults are reported together and before any long
    work.
    """

    def __init__(self, config: Config, cache: Cache) -> None:
        self._cache, self._has_gold = cache, bool(config.corpus.gold)
        self.bracketer = functools.cache(load_bracketer)
        self.grammar: Callable[[GrammarConfig], tuple[TrainedModel, str]] = functools.cache(
            self._load_grammar
        )
        self._folding = functools.cache(load_folding)
        problems: list[Problem] = []
        for variant in config.variants.values():
            for load in (self.bracketer_of, self.folding_of, self._grammar_of):
                try:
                    load(variant)
                except CagcError as error:
                    problems += error.problems
        if problems:
            raise CagcError(*dict.fromkeys(problems))

    def bracketer_of(self, variant: Variant) -> Bracketer | None:
        """Return AUTO, if the variant trains on its brackets or consults it when parsing."""
        has_trees = self._has_gold or variant.brackets == "dependencies"
        votes = variant.parsing.auto_vote or (variant.parsing.learn_vote and has_trees)
        if variant.brackets == "auto" or votes:
            return self.bracketer(variant.rules, variant.classic)
        return None

    def folding_of(self, variant: Variant) -> Folding | None:
        """Return the rules that fold tags and words, if the variant's head model uses them."""
        if variant.grammar.kind in HEAD_KINDS and variant.heads.fold:
            return self._folding(Path(variant.rules, "heads.yaml"))
        return None

    def final_tags(self, variant: Variant) -> frozenset[str]:
        """Return the tags that close a sentence, in the tagset of the variant's rules."""
        bracketer = self.bracketer_of(variant)
        return (bracketer.tagset.final if bracketer else None) or language_defaults().final

    def _load_grammar(self, config: GrammarConfig) -> tuple[TrainedModel, str]:
        """Return the untrained model of a grammar file, and its digest."""

        def load() -> tuple[TrainedModel, str]:
            model = open_model(config.file, config)
            return model, digest(model.to_data())

        inputs = config.model_dump_json(), str(on_disk_or_packaged(config.file).absolute())
        return self._cache.stage(f"grammar {digest(inputs)}", inputs, load)

    def _grammar_of(self, variant: Variant) -> object:
        return self.grammar(variant.grammar) if variant.grammar.kind == "file" else None
