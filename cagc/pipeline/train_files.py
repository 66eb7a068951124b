"""Training on its own: a grammar and a stream of sentences in, and a model out."""

import os
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from cagc import packaged
from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.corpus.refine import check_tags
from cagc.corpus.sentence import Sentence
from cagc.errors import CagcError, Problem, warn
from cagc.files import write_atomically
from cagc.grammar.lt_format import format_lt
from cagc.grammar.nltk_format import format_nltk
from cagc.heads.learning import learn_heads
from cagc.heads.model import HeadModel
from cagc.parsing.learning import ROBUST_LEARNING, learn
from cagc.parsing.options import LearningOptions
from cagc.pipeline.bracketing import auto_trees_in_parallel
from cagc.pipeline.model_file import MARK, StoredModel, save_model
from cagc.pipeline.progress import Progress, TrainingProgress
from cagc.training.checkpoint import Checkpoint
from cagc.training.history import Observer, Step
from cagc.training.options import TrainingOptions
from cagc.training.placement import open_runner
from cagc.training.runners import Runner

_EXPORTS = {".lt": format_lt, ".pcfg": format_nltk, ".cfg": format_nltk}
_MODEL_SUFFIXES = (".json", *_EXPORTS)
_CORE_PRUNE = 1e-6


class _Log(TrainingProgress):
    def iteration_done(self, step: Step, model: Any) -> Mapping[str, float]:
        restart = f"restart {step.restart + 1}, " if self.restarts > 1 else ""
        unparsed = f", {step.unparsed:,} unparsed" if step.unparsed else ""
        self.progress.note(
            f"{restart}iteration {step.iteration}: -ln P {step.negative_log_probability:.2f}, "
            f"{step.cross_entropy:.4f} bits a token, {step.rules:,} rules{unparsed}"
        )
        return {}


def check_destination(out: Path, inputs: Sequence[Path]) -> None:
    """Before the work, so that none is lost to a wrong path."""
    folder = next(parent for parent in out.absolute().parents if parent.exists())
    cause = ""
    if out.is_dir():
        cause = "this is a folder; --out names the model file to write"
    elif out.suffix.lower() in (".yaml", ".yml"):
        cause = "a model is not YAML, and would replace this file; try a name such as model.json"
    elif out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        cause = "this is one of the input files; choose another --out"
    elif (
        out.is_file() and out.suffix.lower() not in _MODEL_SUFFIXES and not _is_model_or_empty(out)
    ):
        cause = "this exists and is not a model, so it is left alone; choose another --out"
    elif not (out.is_char_device() or (folder.is_dir() and os.access(folder, os.W_OK))):
        cause = f"cannot be written, since {folder} is not a writable folder"
    if cause:
        raise CagcError(Problem(cause, str(out)))


def _is_model_or_empty(path: Path) -> bool:
    with path.open("rb") as stream:
        head = stream.read(64)
    return not head or MARK.encode() in head


def train_to_file(
    stored: StoredModel,
    sentences: Iterable[Sentence],
    out: Path,
    options: TrainingOptions,
    progress: Progress,
    *,
    brackets: str | None,
    rules: Path | None,
    jobs: int | None,
    scheduler: str | None,
    resume: bool,
) -> None:
    model, bracketer = stored.model, None
    brackets = brackets or ("auto" if model.tagset else "given")
    if brackets == "auto":
        bracketer = None if rules or isinstance(model, HeadModel) else model.bracketer
        bracketer = bracketer or load_bracketer(rules or packaged.ROOT / "rules")
        sentences = auto_trees_in_parallel(sentences, bracketer, jobs)
    elif model.tagset:
        sentences = check_tags(sentences, model.tagset)
    if brackets == "none":
        sentences = (sentence.with_brackets(()) for sentence in sentences)

    is_file = out.is_file() or not out.exists()
    checkpoints = out.with_name(f".{out.name}.checkpoints")
    with open_runner(jobs, scheduler) as runner:
        trained = train_model(
            stored,
            sentences,
            options,
            runner,
            bracketer,
            Checkpoint(checkpoints / "training", resume) if is_file else None,
            _Log(progress, "Training", options.iterations, options.restarts),
        )
    if export := _EXPORTS.get(out.suffix.lower()):
        if isinstance(model, HeadModel) and model.settings.features:
            warn(Problem("this format holds the rules only, not the head words", str(out)))
        write_atomically(out, export(trained.model.grammar))
    else:
        save_model(trained, out)
    shutil.rmtree(checkpoints, ignore_errors=True)


def train_model(
    stored: StoredModel,
    sentences: Iterable[Sentence],
    options: TrainingOptions,
    runner: Runner,
    bracketer: Bracketer | None = None,
    checkpoint: Checkpoint | None = None,
    observer: Observer[Any] | None = None,
) -> StoredModel:
    """An untrained core grammar is pruned, and guided by labels, unless plain updates are asked."""
    model, levers = stored.model, LearningOptions()
    if isinstance(model, HeadModel):
        found = learn_heads(
            model, sentences, options, runner=runner, checkpoint=checkpoint, observer=observer
        )
        return replace(stored, model=found.model, counts=found.counts)
    if model.grammar.sources and stored.counts is None:
        if "prune" not in options.model_fields_set:
            options = options.model_copy(update={"prune": _CORE_PRUNE})
        if model.labels and options.iterations and (options.prune or options.tolerance):
            levers = ROBUST_LEARNING
    learned = learn(
        model,
        sentences,
        options,
        levers,
        runner=runner,
        bracketer=bracketer,
        checkpoint=checkpoint,
        observer=observer,
    )
    return replace(stored, model=learned.model, counts=learned.counts)
