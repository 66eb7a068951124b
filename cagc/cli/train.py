"""Defines `cagc train`, which trains a grammar on files of sentences."""

import shutil
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cagc.cli.options import Files, GrammarPath, Jobs, Scheduler, option, with_reading_flags
from cagc.cli.streams import print_message, progress_display, rules_folder
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support.errors import CagcError

if TYPE_CHECKING:
    from cagc.corpus.sentence import Sentence
    from cagc.model.interface import TrainedModel
    from cagc.pipeline.progress import Progress
    from cagc.training.history import TrainingStep


@with_reading_flags
def train(
    grammar: GrammarPath,
    files: Files,
    out: Annotated[Path, option("--out MODEL", "The model file; or a .lt or .pcfg file.")],
    brackets: Annotated[
        Literal["none", "auto", "given", "dependencies"] | None,
        option(
            "--brackets SOURCE",
            "none, auto, given or dependencies (CoNLL-U's subtrees). By default auto for a core "
            "grammar, and given otherwise.",
        ),
    ] = None,
    rules: Annotated[Path | None, option("--rules DIR", "AUTO's rules folder.")] = None,
    iterations: Annotated[int | None, option("--iterations N", "At most N updates.")] = None,
    tolerance: Annotated[
        float | None,
        option("--tolerance T", "Stop when the log probability changes by less than this share."),
    ] = None,
    prune: Annotated[
        float | None, option("--prune P", "Drop rules below P after each update.")
    ] = None,
    pseudocount: Annotated[
        float | None, option("--pseudocount A", "Add A to each rule's count.")
    ] = None,
    variational_bayes: Annotated[
        bool, option("--variational-bayes", "Take the pseudocounts as Dirichlet priors.")
    ] = False,
    jitter: Annotated[
        float | None, option("--jitter J", "Add seeded noise to the initial probabilities.")
    ] = None,
    seed: Annotated[int | None, option("--seed N", "The seed for --jitter.")] = None,
    restarts: Annotated[
        int | None, option("--restarts N", "Train N times with jitter, and keep the likeliest.")
    ] = None,
    anneal_start: Annotated[
        float | None, option("--anneal-start T", "The first temperature.")
    ] = None,
    anneal_stop: Annotated[float | None, option("--anneal-stop T", "The last temperature.")] = None,
    anneal_iterations: Annotated[
        int | None, option("--anneal-iterations N", "Iterations from the first to the last.")
    ] = None,
    weights: Annotated[
        Path | None, option("--weights FILE", "One number a line: each sentence's weight.")
    ] = None,
    resume: Annotated[bool, option("--resume", "Finish an interrupted training.")] = False,
    reading: ReadOptions = DETECTED,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Re-estimate a grammar's probabilities by inside-outside."""
    arguments = dict(locals())

    from pydantic import ValidationError

    from cagc.bracketer.auto import load_bracketer
    from cagc.corpus.readers.formats import UNTAGGED
    from cagc.corpus.tagset import load_tagset
    from cagc.model.file import check_destination, save_or_export
    from cagc.pipeline.stages.bracketing import auto_trees, dependency_trees
    from cagc.pipeline.store.run_folder import open_model
    from cagc.runners.choose_runner import open_runner
    from cagc.support.locks import locked_file
    from cagc.support.yaml.schema import describe
    from cagc.training.checkpoint import Checkpoint
    from cagc.training.em import TrainingJob
    from cagc.training.options import TrainingOptions

    given = {k: v for k in TrainingOptions.model_fields if (v := arguments.get(k)) is not None}
    try:
        options = TrainingOptions(**given)
    except ValidationError as failure:
        flags = (f"--{'-'.join(map(str, e['loc']))}".replace("_", "-") for e in failure.errors())
        raise CagcError(*map(describe, failure.errors(), flags)) from None
    check_destination(out, [*files, *filter(None, [weights])])
    model, bracketer = open_model(grammar, encoding=reading.encoding), None
    if brackets == "auto" or (brackets is None and model.tagset):
        own = None if rules else model.bracketer
        bracketer = own or load_bracketer(rules_folder(rules))
    sentences = _read_training_text(model, files, reading, weights)
    if reading.map_tags and reading.format not in UNTAGGED:
        model = replace(model, tag_map=load_tagset(reading.map_tags), maps_upos=reading.upos)
    sentences = auto_trees(sentences, bracketer, jobs) if bracketer else model.checked(sentences)
    if brackets == "dependencies":
        sentences = dependency_trees(sentences)
    if brackets == "none":
        sentences = (sentence.with_brackets(()) for sentence in sentences)

    is_file = out.is_file() or not out.exists()
    checkpoints = out.with_name(f".{out.name}.checkpoints")
    with (
        locked_file(out, "training"),
        progress_display() as progress,
        open_runner(jobs, scheduler) as runner,
    ):
        checkpoint = Checkpoint(checkpoints / "training", resume) if is_file else None
        job: TrainingJob[Any] = TrainingJob(
            runner,
            checkpoint,
            observer=partial(_log_iteration, progress, options.restarts),
            on_progress=partial(progress.advance, "Training"),
        )
        model, _ = model.trained(sentences, model.with_training_defaults(options), job)
        votes = model.labels and model.options.auto_vote
        upos = model.upos or reading.upos
        save_or_export(replace(model, bracketer=bracketer if votes else None, upos=upos), out)
        shutil.rmtree(checkpoints, ignore_errors=True)
    print_message(f"Wrote {out}")


def _read_training_text(
    model: "TrainedModel", files: list[Path], reading: ReadOptions, weights: Path | None
) -> Iterator["Sentence"]:
    """Yield the files' sentences with their weights, but for those marked as test sentences.

    A mark also rules out the same words earlier in the text, so the marks are read first.
    """
    from cagc.cli.pipes import with_pipes_copied
    from cagc.corpus.readers.formats import UNTAGGED
    from cagc.corpus.weights import with_weights
    from cagc.model.reading import read_for
    from cagc.pipeline.corrected.held_out import without_test_sentences
    from cagc.report.progress import ProgressDisplay

    may_have_marks = reading.format not in UNTAGGED
    copying = with_pipes_copied(files, reading.encoding) if may_have_marks else nullcontext(files)
    with copying as paths:
        sentences = read_for(model, paths, reading)
        # A bar's thread would keep the bracketer's workers from being forked.
        sentences = ProgressDisplay(has_bar=False).track("Reading", sentences, paths)
        if weights:
            sentences = with_weights(sentences, weights)
        if may_have_marks:
            sentences = without_test_sentences(sentences, paths, reading, print_message)
        yield from sentences


def _log_iteration(
    progress: "Progress", restarts: int, step: "TrainingStep", model: object
) -> dict[str, float]:
    """Show one line for an iteration. As an observer, it adds no figures to the history."""
    restart = f"restart {step.restart + 1}, " if restarts > 1 else ""
    unparsed = f", {step.unparsed:,} unparsed" if step.unparsed else ""
    progress.note(
        f"{restart}iteration {step.iteration}: -ln P {step.negative_log_probability:.2f}, "
        f"{step.cross_entropy:.4f} bits a token, {step.rules:,} rules{unparsed}"
    )
    return {}
