"""Writes a run's models, trees and figures as files."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import load_tagset
from cagc.corpus.writers import format_tree
from cagc.model.file import save_model
from cagc.pipeline.config.loading import format_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.stages.context import RunContext
from cagc.pipeline.stages.training import TrainedVariant
from cagc.pipeline.stages.variants import VariantRun
from cagc.pipeline.store import run_folder
from cagc.pipeline.store.metrics import Examples, Metrics
from cagc.pipeline.store.run_folder import Run, write_trees
from cagc.support.files import write_atomically
from cagc.text.conventions import learn_conventions
from cagc.text.morphology import learn_morphology
from cagc.text.tagger.model import Tagger, train_tagger


def start_tagger(context: RunContext) -> Callable[[], Tagger] | None:
    """Start training a tagger, if the config asks for one and the text has tags."""
    corpus = context.corpus
    if not (context.config.tagger and any(all(sentence.tags) for sentence in corpus.train)):
        return None

    def train(progress: Progress) -> Tagger:
        progress.advance("Training the tagger", 0, None)
        return train_tagger(corpus.train, corpus.facts.name)

    return context.start("tagger", (), train)


def start_writing(
    context: RunContext, variants: Mapping[str, VariantRun], tagger: Callable[[], Tagger] | None
) -> Callable[[], None]:
    """Start writing the models and the trees into the draft folder."""
    trained = tagger() if tagger else None
    return context.background.start(lambda _: _write_models_and_trees(context, variants, trained))


def _write_models_and_trees(
    context: RunContext, variants: Mapping[str, VariantRun], tagger: Tagger | None
) -> None:
    """Write the models and the trees. The main model gains the tagger, and all gain the tag map."""
    config, corpus, results = context.config, context.corpus, context.draft.results

    def write_test(path: Path, trees: Iterable[Sentence]) -> None:
        """Write test trees. Beside gold ones they get the unmapped tags, as evalb needs."""
        originals = corpus.test_gold if corpus.facts.has_trees else corpus.test
        pairs = zip(trees, corpus.test, originals, strict=True)
        write_trees(path, (t if s.tags == o.tags else replace(t, tags=o.tags) for t, s, o in pairs))

    for name, variant in variants.items():
        model, folder = variant.trained.model, results / run_folder.VARIANTS / name
        if name == next(iter(variants)):
            folder = results
            write_trees(results / run_folder.TRAINING, variant.trained.sentences)
            _write_left_out(results / run_folder.LEFT_OUT, variant.trained)
            if tagger:
                model = replace(
                    model,
                    tagger=tagger,
                    conventions=learn_conventions(corpus.train),
                    morphology=learn_morphology(corpus.train),
                )
        if path := config.corpus.map_tags:
            model = replace(model, tag_map=load_tagset(path), maps_upos=config.corpus.upos)
        else:
            model = replace(model, upos=config.corpus.upos)
        save_model(model, folder / run_folder.MODEL)
        write_test(folder / run_folder.PARSED, (parse.tree for parse in variant.parses))
    if corpus.facts.has_trees:
        write_trees(results / run_folder.GOLD, corpus.test_gold)
    if corpus.corrected_test:
        write_trees(results / run_folder.CORRECTED, corpus.corrected_test)
    if bracketer := context.bracketer:
        write_test(results / run_folder.AUTO_TREES, context.auto_trees(bracketer, "test"))


def write_results(
    context: RunContext,
    main: VariantRun,
    metrics: Metrics,
    examples: Examples,
    writing: Callable[[], None],
) -> Run:
    """Write the config and the figures into the draft folder, and open it as a run.

    `writing` is what `start_writing` returned.
    """
    config, results = context.config, context.draft.results
    context.progress.advance("Writing the results", 0, None)
    write_atomically(results / run_folder.CONFIG, format_config(config, context.draft.folder))
    figures = json.dumps(metrics.model_dump(mode="json"), indent=1)
    write_atomically(results / run_folder.METRICS, figures + "\n")
    write_atomically(results / run_folder.EXAMPLES, json.dumps(examples.model_dump()) + "\n")
    writing()
    written = Run(results)
    # Quicker than reading them back.
    written.model, written.examples = main.trained.model, examples
    return written


def _write_left_out(path: Path, trained: TrainedVariant) -> None:
    """Write the trees that training left out, each under a comment with its place and cause."""
    lines = []
    for number, cause in trained.left_out.items():
        tree = trained.sentences[number]
        place = f"{Path(tree.path).name}:{tree.line}: " if tree.line else ""
        lines.append(f"# {place}{cause}\n{format_tree(tree)}\n")
    if lines:
        write_atomically(path, "".join(lines))
