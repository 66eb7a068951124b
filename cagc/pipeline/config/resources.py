"""The rule and grammar files of a run, each read once and all before any long work."""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path

from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.heads.folding import Folding, load_folding
from cagc.model.interface import TrainedModel
from cagc.pipeline.config.schema import HEAD_KINDS, Config, GrammarConfig, Variant
from cagc.pipeline.store.cache import Cache, digest
from cagc.pipeline.store.run_folder import open_model
from cagc.support.defaults import assumed
from cagc.support.errors import CagcError, Problem
from cagc.support.packaged import on_disk_or_packaged


class Sources:
    def __init__(self, config: Config, kept: Cache) -> None:
        self._kept = kept
        self.bracketer = cache(load_bracketer)
        self.grammar: Callable[[GrammarConfig], tuple[TrainedModel, str]] = cache(self._expanded)
        self._folding = cache(load_folding)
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
        """AUTO, if the variant trains on its brackets or consults it when parsing."""
        if variant.brackets == "auto" or variant.parsing.auto_vote:
            return self.bracketer(variant.rules, variant.classic)
        return None

    def folding_of(self, variant: Variant) -> Folding | None:
        if variant.grammar.kind in HEAD_KINDS and variant.heads.fold:
            return self._folding(Path(variant.rules, "heads.yaml"))
        return None

    def final_tags(self, variant: Variant) -> frozenset[str]:
        """What closes a sentence, in the tagset of the variant's rules."""
        bracketer = self.bracketer_of(variant)
        return (bracketer.tagset.final if bracketer else None) or assumed().final

    def _expanded(self, config: GrammarConfig) -> tuple[TrainedModel, str]:
        """The untrained model and its digest."""

        def opened() -> tuple[TrainedModel, str]:
            model = open_model(config.file, config)
            return model, digest(model.to_data())

        inputs = config.model_dump_json(), os.path.abspath(on_disk_or_packaged(config.file))
        return self._kept.stage(f"grammar {digest(inputs)}", inputs, opened)

    def _grammar_of(self, variant: Variant) -> object:
        return self.grammar(variant.grammar) if variant.grammar.kind == "file" else None
