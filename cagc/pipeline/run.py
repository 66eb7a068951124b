"""A whole run: every stage in turn, and its results written to the run folder."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from cagc.bracketer.auto import Bracketer
from cagc.corpus.readers.read import list_files
from cagc.corpus.sentence import Sentence
from cagc.parsing.baselines import right_branching, right_linear
from cagc.pipeline.config.loading import as_corpus_key
from cagc.pipeline.config.resources import Sources
from cagc.pipeline.config.schema import Config
from cagc.pipeline.kernels import start_compiling
from cagc.pipeline.progress import Progress
from cagc.pipeline.reference_trees import gold_judge
from cagc.pipeline.stages.corpus import Corpus, load_corpus, scored_by_heads
from cagc.pipeline.stages.examples import make_examples
from cagc.pipeline.stages.output import write_results
from cagc.pipeline.stages.scoring import (
    Scorer,
    compare_rules,
    length_bands,
    parsed_by_all,
    treebank_punctuation,
)
from cagc.pipeline.stages.training import Fitter
from cagc.pipeline.stages.variants import Trial, run_variant
from cagc.pipeline.store import run_folder
from cagc.pipeline.store.cache import Cache, digest
from cagc.pipeline.store.metrics import Evaluation, Metrics
from cagc.pipeline.store.resume import corpus_digest, fingerprints, refuse_changes
from cagc.pipeline.store.run_folder import Draft, Run, drafting
from cagc.runners.placement import open_runner
from cagc.scoring.punctuation import corpus_punctuation
from cagc.support.defaults import assumed
from cagc.support.errors import spelling
from cagc.training.checkpoint import Checkpoint
from cagc.version import __version__


def run(
    config: Config,
    folder: Path,
    progress: Progress,
    draw: Callable[[Run], object],
    *,
    kept: Cache | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> Run:
    """`draw` adds the report to the results, before they replace those of the last run.

    `kept` has the stages of earlier runs, and is the caller's to save. Without it, all are run.
    """
    progress.advance("Reading", 0, None)
    if not (folder / run_folder.CACHE).exists():  # a rerun may not even load numba
        start_compiling(config, jobs)
    kept = kept or Cache(folder, reads_disk=False)
    sources = Sources(config, kept)
    with spelling(as_corpus_key):
        corpus, identity = _corpus(config, progress, kept)
    inputs = fingerprints(config, identity, sources)
    with drafting(folder) as draft:
        earlier = draft.earlier_fingerprints() if resume else None
        if earlier is not None:
            refuse_changes(earlier, inputs, str(folder))
        if earlier is not None and draft.is_finished:
            progress.note(f"{folder} had already finished.")
            return Run(folder)
        if resume:
            progress.note(
                "Resuming." if earlier else "There is nothing to resume, so starting afresh."
            )

        def checkpoint(name: str) -> Checkpoint:
            return Checkpoint(draft.checkpoint_path(name), resume)

        with open_runner(jobs, scheduler) as runner, spelling(as_corpus_key):
            draft.begin(inputs, resume)
            seed = config.corpus.seed
            fitter = Fitter(corpus, identity, sources, seed, runner, progress, checkpoint, kept)
            results = _make_results(config, fitter, inputs, draft)
        progress.advance("Writing the report", 0, None)
        draw(results)
        draft.publish()
    return Run(folder)


def _corpus(config: Config, progress: Progress, kept: Cache) -> tuple[Corpus, str]:
    """The corpus and its digest. A corpus that could not be had may be there the next time."""
    own, by_heads = config.corpus, "subtrees" in config.report.profiles

    def read() -> tuple[Corpus, str]:
        corpus = load_corpus(own, progress.note)
        corpus = scored_by_heads(corpus) if by_heads else corpus
        return corpus, corpus_digest(corpus)

    def keep(found: tuple[Corpus, str]) -> bool:
        corpus = found[0]
        return corpus.is_small and not corpus.facts.notice and bool(corpus.extra or not own.extra)

    paths = [path for path in (*own.path, *own.test, *own.extra, *own.gold) if os.path.isdir(path)]
    places = os.getcwd(), os.environ.get("NLTK_DATA"), list(map(str, list_files(paths)))
    return kept.stage("corpus", (own.model_dump_json(), by_heads, places), read, keep)


def _make_results(config: Config, fitter: Fitter, inputs: dict[str, str], draft: Draft) -> Run:
    corpus, report = fitter.corpus, config.report
    bracketers = filter(None, map(fitter.sources.bracketer_of, config.variants.values()))
    bracketer = next(bracketers, None)
    auto = fitter.auto(bracketer, "test") if bracketer else None

    bands, scorer, punctuation = length_bands(report, corpus.test), None, None
    if corpus.facts.has_trees:
        of_rules = bracketer.tagset.punctuation if bracketer else frozenset()
        punctuation = treebank_punctuation(corpus.test_gold, of_rules)
        scorer = Scorer(corpus.test_gold, report.profiles, bands, punctuation)
    elif bracketer and auto:
        punctuation = corpus_punctuation(auto, bracketer.tagset.punctuation)
        scorer = Scorer(auto, report.profiles, bands, punctuation)
    of_auto = _score_auto(bracketer, fitter, scorer) if bracketer and scorer else {}
    trials = {
        name: run_variant(name, variant, report, fitter, scorer)
        for name, variant in config.variants.items()
    }

    metrics = Metrics(
        format=run_folder.FORMAT,
        cagc=__version__,
        name=config.name,
        title=config.title,
        corpus=corpus.facts,
        profiles=list(report.profiles),
        scored_against="treebank" if corpus.facts.has_trees else "AUTO" if scorer else "",
        punctuation=sorted(punctuation) if punctuation else None,
        variants={name: trial.results for name, trial in trials.items()},
        published=config.published if corpus.is_as_configured else None,
        trees_drawn=report.trees,
        shows_dynamics=report.dynamics,
        fingerprints=inputs,
        **of_auto,
    )
    if scorer:
        metrics = _with_comparisons(metrics, config, fitter, trials, scorer)
    fitter.progress.advance("Tracing the mistakes", 0, None)
    main = trials[metrics.main].fitted
    examples = fitter.stage(
        "examples",
        (main.fingerprint, inputs["rules"], report.profiles),
        partial(make_examples, corpus, main.model, bracketer, metrics.profiles, fitter.runner),
    )
    fitter.progress.advance("Writing the results", 0, None)
    return write_results(draft, config, fitter, trials, auto, metrics, examples)


def _score_auto(bracketer: Bracketer, fitter: Fitter, scorer: Scorer) -> dict[str, Any]:
    """AUTO's figures, each told as soon as it is known."""
    corpus, progress, figures = fitter.corpus, fitter.progress, dict[str, Any]()
    judge = gold_judge(bracketer, scorer.profiles)
    if corpus.facts.has_trees:
        figures["auto"] = scorer.evaluate(fitter.auto(bracketer, "test"))
        progress.scored_auto(figures["auto"].scores, "the test sentences")
    if corpus.corrected:
        trees = bracketer.bracket_all(corpus.corrected)
        judge = judge.suited(corpus.corrected, trees)
        scores = figures["auto_corrected"] = judge.scores(corpus.corrected, trees).as_dict()
        progress.scored_auto({judge.profile: scores}, "the corrected trees")
    own = fitter.auto(bracketer, "train")
    if corpus.corrected:
        progress.bracketed(corpus.corrected, trees, judge)
    else:
        progress.bracketed(corpus.train, own, judge)
    if corpus.facts.has_trees and any(sentence.brackets for sentence in corpus.train_gold):
        on_training = replace(scorer, reference=corpus.train_gold, bands={})
        figures["auto_train"] = _evaluated("auto-scores", on_training, own, fitter)
    return figures


def _evaluated(name: str, scorer: Scorer, trees: list[Sentence], fitter: Fitter) -> Evaluation:
    inputs = (
        [digest([tree.brackets for tree in side]) for side in (trees, scorer.reference)],
        scorer.profiles,
        list(scorer.bands),
        sorted(scorer.punctuation or ()),
    )
    return fitter.stage(name, inputs, partial(scorer.evaluate, trees))


def _with_comparisons(
    metrics: Metrics, config: Config, fitter: Fitter, trials: Mapping[str, Trial], scorer: Scorer
) -> Metrics:
    groups = config.report.common or ({"all": tuple(trials)} if len(trials) > 1 else {})
    common = {}
    for group, names in groups.items():
        shared = parsed_by_all(trials[name].parses for name in names)
        common[group] = {
            name: scorer.scores([p.tree for p in trials[name].parses]).subset(shared).as_dict()
            for name in names
        }
    final = assumed().final | fitter.sources.final_tags(config.variants[metrics.main])
    shapes: dict[str, Callable[[Sentence], Sentence]] = {
        "right-branching": right_branching,
        "right-linear": partial(right_linear, final=final),
    }
    baselines = {
        name: _evaluated(name, scorer, list(map(shapes[name], fitter.corpus.test_gold)), fitter)
        for name in config.report.baselines
    }
    comparisons = [
        compare_rules(
            {name: (trials[name].fitted.model.grammar, trials[name].parses) for name in pair},
            scorer,
        )
        for pair in config.report.compare
    ]
    update = {"common": common, "baselines": baselines, "comparisons": comparisons}
    return metrics.model_copy(update=update)
