"""The state that the stages of one run share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.pipeline.config.resources import Resources
from cagc.pipeline.config.schema import Config
from cagc.pipeline.progress import Progress
from cagc.pipeline.stages.bracketing import auto_trees
from cagc.pipeline.stages.corpus import Corpus
from cagc.pipeline.store.cache import Cache, Value
from cagc.pipeline.store.run_folder import RunDraft
from cagc.runners.runner import Runner


@dataclass
class RunContext:
    """Holds a run's inputs, and the places where its stages compute, report and write."""

    config: Config
    corpus: Corpus
    resources: Resources
    fingerprints: dict[str, str]  # the digests of the config, corpus, rules and grammar
    runner: Runner
    progress: Progress
    cache: Cache
    draft: RunDraft
    # Variants that train alike share one result, found here by their training settings.
    trainings: dict[str, Any] = field(default_factory=dict)
    _auto: dict[tuple[Bracketer, str], list[Sentence]] = field(default_factory=dict)

    @property
    def bracketer(self) -> Bracketer | None:
        """Return the AUTO that the run reports on: that of the first variant to use one."""
        bracketers = map(self.resources.bracketer_of, self.config.variants.values())
        return next(filter(None, bracketers), None)

    def cached(self, name: str, inputs: Any, compute: Callable[[], Value]) -> Value:
        """Return `compute()`, or its cached result if `inputs` and the corpus are unchanged."""
        inputs = self.cache.fingerprint("corpus"), self.fingerprints["corpus"], inputs
        return self.cache.stage(name, inputs, compute, lambda _: self.corpus.is_small)

    def auto_trees(self, bracketer: Bracketer, part: str) -> list[Sentence]:
        """Return AUTO's trees for one part of the corpus: `train`, `test` or `extra`."""
        sentences = getattr(self.corpus, part)

        def bracket() -> list[Sentence]:
            trees = auto_trees(sentences, bracketer)
            return self.progress.collect(f"Bracketing the {part} text", trees, len(sentences))

        if sentences and (bracketer, part) not in self._auto:
            name = f"auto-{part} {sum(done == part for _, done in self._auto)}"
            self._auto[bracketer, part] = self.cached(name, bracketer.to_data(), bracket)
        return self._auto.get((bracketer, part), [])
