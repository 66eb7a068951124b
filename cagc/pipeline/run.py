"""Runs a config: reads its inputs, runs each stage in turn and writes the run folder."""

import os
from collections.abc import Callable
from pathlib import Path

from cagc.chart.precompile import KernelGroup, compile_ahead, run_example
from cagc.pipeline.background import Background
from cagc.pipeline.config.loading import as_corpus_key
from cagc.pipeline.config.resources import Resources
from cagc.pipeline.config.schema import Config
from cagc.pipeline.progress import Progress
from cagc.pipeline.stages.context import RunContext
from cagc.pipeline.stages.corpus import Corpus, load_corpus, with_subtrees_as_gold
from cagc.pipeline.stages.evaluation import (
    collect_metrics,
    make_scorer,
    score_auto,
    start_scoring_auto_on_training,
)
from cagc.pipeline.stages.examples import start_examples, start_parsing_examples
from cagc.pipeline.stages.output import start_tagger, start_writing, write_results
from cagc.pipeline.stages.systems import find_grammar_gap, score_systems, start_missing_phrases
from cagc.pipeline.stages.variants import best_training, score_variants, train_variants
from cagc.pipeline.store.cache import Cache
from cagc.pipeline.store.resume import corpus_digest, input_fingerprints, refuse_changes
from cagc.pipeline.store.run_folder import CACHE, Run, open_draft
from cagc.runners.choose_runner import open_runner
from cagc.runners.parallel_map import default_jobs
from cagc.support.errors import setting_syntax


def run(
    config: Config,
    folder: Path,
    progress: Progress,
    write_report: Callable[[Run], object],
    *,
    cache: Cache | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> Run:
    """Run a config into `folder`, and return the finished run.

    `write_report` adds the report to the new results, before they replace those of the last run.
    The cache has the results of earlier runs' stages, and is saved with this run's. Without one,
    every stage is run.
    """
    progress.advance("Reading", 0, None)
    if not (folder / CACHE).exists():  # a rerun may not even load numba
        _start_compiling(config, jobs)
    keeps_cache, cache = bool(cache), cache or Cache(folder, reads_disk=False)
    resources = Resources(config, cache)
    corpus, digest = _read_corpus(config, progress, cache)
    fingerprints = input_fingerprints(config, digest, resources)
    with open_draft(folder) as draft:
        if resume:
            earlier = draft.earlier_fingerprints()
            if earlier is not None:
                refuse_changes(earlier, fingerprints, str(folder))
                if draft.is_finished:
                    progress.note(f"{folder} had already finished.")
                    return Run(folder)
            progress.note(
                "Resuming." if earlier else "There is nothing to resume, so starting afresh."
            )
        # Copies of this process could double the memory that a large corpus takes.
        may_fork = (jobs or default_jobs()) > 1 and corpus.is_small
        with (
            open_runner(jobs, scheduler) as runner,
            Background(progress, may_fork) as background,
            setting_syntax(as_corpus_key),
        ):
            draft.begin(fingerprints, resume)
            inputs = config, corpus, resources, fingerprints
            results = _run_stages(RunContext(*inputs, runner, background, progress, cache, draft))
            save = cache.saver()
            saved = background.start(lambda _: save() if keeps_cache else None, is_urgent=True)
            progress.advance("Writing the report", 0, None)
            write_report(results)
            saved()
        draft.publish()
    return Run(folder)


def _run_stages(context: RunContext) -> Run:
    """Run the stages in order, and return the results as they stand in the draft folder.

    A stage named `start_` goes on in the background, until the function that it returns is called.
    """
    if context.bracketer:
        context.start_bracketing(context.bracketer, "train")
    scorer = make_scorer(context)
    auto_scores = score_auto(context, scorer)
    gold_examples = start_examples(context)
    _load_kernels(context)
    tagger = start_tagger(context)
    auto_train = start_scoring_auto_on_training(context, scorer)
    trainings = train_variants(context)
    trained = best_training(next(iter(trainings.values())))
    sample = start_parsing_examples(context, trained, gold_examples)
    missing = start_missing_phrases(context, trained)
    variants = score_variants(context, scorer, trainings)
    main = next(iter(variants.values()))
    writing = start_writing(context, variants, tagger)
    systems = score_systems(context, scorer, main)
    context.progress.advance("Tracing the mistakes", 0, None)
    examples = sample()
    gap = find_grammar_gap(systems, examples, missing)
    figures = auto_scores | {"auto_train": auto_train(), "systems": systems, "grammar_gap": gap}
    metrics = collect_metrics(context, scorer, figures, variants)
    return write_results(context, main, metrics, examples, writing)


def _start_compiling(config: Config, jobs: int | None) -> None:
    """Start compiling the kernels that the run will need, in other processes.

    Only grammars from files count, since the generated kinds have kernels of their own.
    """
    needs: set[KernelGroup] = set()
    for variant in config.variants.values():
        if variant.grammar.kind == "file":
            needs.add("sums")
            if variant.parsing.beam or variant.parsing.decode == "viterbi":
                needs.add("beam" if variant.parsing.beam else "viterbi")
    if (jobs or default_jobs()) > 1:
        compile_ahead(needs)


def _load_kernels(context: RunContext) -> None:
    """Load training's kernels now, if the run would otherwise only wait for AUTO's trees.

    It does not wait for another process that is compiling them.
    """
    kinds = {variant.grammar.kind for variant in context.config.variants.values()}
    if context.background.is_busy and "file" in kinds:
        run_example("sums")


@setting_syntax(as_corpus_key)
def _read_corpus(config: Config, progress: Progress, cache: Cache) -> tuple[Corpus, str]:
    """Return the corpus and its digest, from the cache if its files are unchanged."""
    section, by_heads = config.corpus, "subtrees" in config.report.profiles

    def read() -> tuple[Corpus, str]:
        corpus = load_corpus(section, progress.note)
        corpus = with_subtrees_as_gold(corpus) if by_heads else corpus
        return corpus, corpus_digest(corpus)

    def should_store(result: tuple[Corpus, str]) -> bool:
        corpus = result[0]
        # Text that could not be downloaded may be there the next time.
        is_complete = not corpus.facts.notice and bool(corpus.extra or not section.extra)
        return corpus.is_small and is_complete

    places = os.getcwd(), os.environ.get("NLTK_DATA")
    return cache.stage("corpus", (section.model_dump_json(), by_heads, places), read, should_store)
