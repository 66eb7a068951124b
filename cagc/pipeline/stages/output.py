"""The last stage: a run's results, written as files."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import format_tree
from cagc.model.file import save_model
from cagc.pipeline.config.loading import format_config
from cagc.pipeline.config.schema import Config
from cagc.pipeline.stages.training import Fitted, Fitter
from cagc.pipeline.stages.variants import Trial
from cagc.pipeline.store import run_folder
from cagc.pipeline.store.metrics import Examples, Metrics
from cagc.pipeline.store.run_folder import Draft, Run, write_trees
from cagc.support.files import write_atomically
from cagc.text.tagger.model import train_tagger


def write_results(
    draft: Draft,
    config: Config,
    fitter: Fitter,
    trials: Mapping[str, Trial],
    auto: list[Sentence] | None,
    metrics: Metrics,
    examples: Examples,
) -> Run:
    results, corpus = draft.results, fitter.corpus

    def write_test(path: Path, trees: Iterable[Sentence]) -> None:
        """Beside gold trees, the tags are those from before `map_tags`, as evalb needs."""
        originals = corpus.test_gold if corpus.facts.has_trees else corpus.test
        pairs = zip(trees, corpus.test, originals, strict=True)
        write_trees(path, (t if s.tags == o.tags else replace(t, tags=o.tags) for t, s, o in pairs))

    for name, trial in trials.items():
        model, folder = trial.fitted.model, results / run_folder.VARIANTS / name
        if name == metrics.main:
            folder = results
            write_trees(results / run_folder.TRAINING, trial.fitted.sentences)
            _write_left_out(results / run_folder.LEFT_OUT, trial.fitted)
            if config.tagger and any(all(sentence.tags) for sentence in corpus.train):
                fitter.progress.advance("Training the tagger", 0, None)
                train = partial(train_tagger, corpus.train, corpus.facts.name)
                model = replace(model, tagger=fitter.stage("tagger", (), train))
        # A model over mapped tags is given those, and not the corpus's own.
        upos = model.upos if config.corpus.map_tags else config.corpus.upos
        save_model(replace(model, upos=upos), folder / run_folder.MODEL)
        write_test(folder / run_folder.PARSED, (parse.tree for parse in trial.parses))
    if corpus.facts.has_trees:
        write_trees(results / run_folder.GOLD, corpus.test_gold)
    if auto:
        write_test(results / run_folder.AUTO_TREES, auto)
    write_atomically(results / run_folder.CONFIG, format_config(config, draft.folder))
    figures = json.dumps(metrics.model_dump(mode="json"), indent=1)
    write_atomically(results / run_folder.METRICS, figures + "\n")
    write_atomically(results / run_folder.EXAMPLES, json.dumps(examples.model_dump()) + "\n")
    written = Run(results)
    # Quicker than reading them back.
    written.model, written.examples = trials[metrics.main].fitted.model, examples
    return written


def _write_left_out(path: Path, fitted: Fitted) -> None:
    """As trees that any command reads, each under a comment with its place and the cause."""
    lines = []
    for number, cause in fitted.left_out.items():
        tree = fitted.sentences[number]
        place = f"{Path(tree.path).name}:{tree.line}: " if tree.line else ""
        lines.append(f"# {place}{cause}\n{format_tree(tree)}\n")
    if lines:
        write_atomically(path, "".join(lines))
