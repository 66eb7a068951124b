"""The state that the stages of one run share."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Bracket, Sentence, flattened, unflattened
from cagc.pipeline.background import Background, Work
from cagc.pipeline.config.resources import Resources
from cagc.pipeline.config.schema import Config
from cagc.pipeline.progress import Progress
from cagc.pipeline.stages.bracketing import auto_trees
from cagc.pipeline.stages.corpus import Corpus
from cagc.pipeline.store.cache import Cache, Value
from cagc.pipeline.store.run_folder import RunDraft
from cagc.runners.runner import Runner

_FlatBrackets = tuple[int | str, ...]


@dataclass
class RunContext:
    """Holds a run's inputs, and the places where its stages compute, report and write."""

    config: Config
    corpus: Corpus
    resources: Resources
    fingerprints: dict[str, str]  # the digests of the config, corpus, rules and grammar
    runner: Runner
    background: Background
    progress: Progress
    cache: Cache
    draft: RunDraft
    # Variants that train alike share one result, found here by their training settings.
    trainings: dict[str, Any] = field(default_factory=dict)
    _auto: dict[tuple[Bracketer, str], Callable[[], list[Sentence]]] = field(default_factory=dict)

    @property
    def bracketer(self) -> Bracketer | None:
        """Return the AUTO that the run reports on: that of the first variant to use one."""
        bracketers = map(self.resources.bracketer_of, self.config.variants.values())
        return next(filter(None, bracketers), None)

    def cached(self, name: str, inputs: Any, compute: Callable[[], Value]) -> Value:
        """Return `compute()`, or its cached result if `inputs` and the corpus are unchanged."""
        inputs = self.with_corpus(inputs)
        return self.cache.stage(name, inputs, compute, lambda _: self.corpus.is_small)

    def start(
        self, name: str, inputs: Any, work: Work[Value], is_urgent: bool = False
    ) -> Callable[[], Value]:
        """Do as `cached` in the background, and return the function that waits for the result."""
        result: Callable[[], Value] = partial(work, self.progress)
        if not self.cache.has(name, self.with_corpus(inputs)):
            result = self.background.start(work, is_urgent)
        return functools.cache(partial(self.cached, name, inputs, result))

    def with_corpus(self, inputs: Any) -> Any:
        """Return a stage's inputs, with digests of the corpus and of the code that read it."""
        return self.cache.fingerprint("corpus"), self.fingerprints["corpus"], inputs

    def auto_trees(self, bracketer: Bracketer, part: str) -> list[Sentence]:
        """Return AUTO's trees for one part of the corpus: `train`, `test` or `extra`."""
        self.start_bracketing(bracketer, part, in_background=False)
        return self._auto[bracketer, part]()

    def start_bracketing(self, bracketer: Bracketer, part: str, in_background: bool = True) -> None:
        """Start on the trees that `auto_trees` will be asked for, unless that has been done."""
        if (bracketer, part) in self._auto:
            return
        sentences = getattr(self.corpus, part)

        def bracket(progress: Progress) -> list[_FlatBrackets]:
            trees = (flattened(tree.brackets) for tree in auto_trees(sentences, bracketer))
            return progress.collect(f"Bracketing the {part} text", trees, len(sentences))

        def trees() -> list[Sentence]:
            return list(
                map(bracketer.remember, sentences, map(partial(unflattened, Bracket), found()))
            )

        stage = f"auto-{part} {sum(done == part for _, done in self._auto)}", bracketer.to_data()
        found: Callable[[], list[_FlatBrackets]] = list
        if sentences and in_background:
            found = self.start(*stage, bracket, is_urgent=True)
        elif sentences:
            found = partial(self.cached, *stage, partial(bracket, self.progress))
        self._auto[bracketer, part] = functools.cache(trees)
