"""Defines the run folder: its layout, its lock, and how new results replace old ones.

A run writes under `.work` and moves its results up only when all are there. Whoever opens the
folder next completes a move that was interrupted, so the results are never a mixture.
"""

import json
import os
import shutil
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import format_tree
from cagc.grammar.expansion import ExpansionOptions
from cagc.model.file import read_model, read_versioned
from cagc.model.interface import TrainedModel
from cagc.model.loading import load_model
from cagc.pipeline.store.metrics import Examples, Metrics
from cagc.support.errors import CagcError, CagcWarning, Problem
from cagc.support.files import read_lines, write_atomically
from cagc.support.locks import locked
from cagc.training.checkpoint import Checkpoint

Stored = TypeVar("Stored", Metrics, Examples)

FORMAT = 3

CONFIG = "config.yaml"
METRICS = "metrics.json"
REPORT = "report.html"
MODEL = "model.json"
PARSED = "test.parsed"
GOLD = "test.gold"
CORRECTED = "test.corrected"
AUTO_TREES = "test.auto"
TRAINING = "train.trees"
LEFT_OUT = "train.left-out"
EXAMPLES = "examples.json"
VARIANTS = "variants"
CACHE = ".cache"

_MARKER = ".cagc-run"
_WORK = ".work"
_PREVIOUS = ".previous.json"
_TUNED = ".tuned"
_RESULTS = (
    *(MODEL, PARSED, GOLD, CORRECTED, AUTO_TREES, TRAINING, LEFT_OUT, EXAMPLES, VARIANTS),
    *(CONFIG, REPORT, _PREVIOUS, METRICS),
)


def is_run(path: Path) -> bool:
    """Say whether a folder is a run: by its hidden marker, or by its files if a copy lost that."""
    files = [path / name for name in (METRICS, MODEL, CONFIG, PARSED)]
    return os.path.isfile(path / _MARKER) or all(map(os.path.isfile, files))


def write_trees(path: Path, trees: Iterable[Sentence]) -> None:
    """Write trees to a file, one a line."""
    write_atomically(path, "".join(format_tree(tree) + "\n" for tree in trees))


class Run:
    """Opens a finished run. Its parts are read when first asked for."""

    def __init__(self, path: Path) -> None:
        if not is_run(path):
            fault = "this is not a cagc run folder" if path.exists() else "no such run folder"
            raise CagcError(Problem(fault, str(path)))
        if (path / _WORK / "ready").exists():
            with suppress(CagcError), _locked(path):  # a live run completes its own move
                _move_results_up(path)
        if not (path / METRICS).exists():
            cause = "this run has not finished; `cagc run` with --resume completes it"
            raise CagcError(Problem(cause, str(path)))
        self.path = path

    @cached_property
    def metrics(self) -> Metrics:
        """Return the run's figures."""
        return self._read_json(Metrics, METRICS)

    @cached_property
    def previous(self) -> Metrics | None:
        """Return the figures of the run that this one replaced, if they can be read."""
        with suppress(CagcError):
            return self._read_json(Metrics, _PREVIOUS)
        return None

    @cached_property
    def examples(self) -> Examples | None:
        """Return the sample of the training text, or None for a run of format 1."""
        return self._read_json(Examples, EXAMPLES) if (self.path / EXAMPLES).exists() else None

    @property
    def tuned_on(self) -> int:
        """Return how many trees `tune --apply` had, here or in a neighbouring run of this text."""
        counts = [0]
        for path in self.path.resolve().parent.glob(f"*/{_TUNED}"):
            with suppress(OSError, ValueError):
                count, _, corpus = path.read_bytes().partition(b" ")
                if corpus == os.fsencode(self.metrics.corpus.name):
                    counts.append(int(count))
        return max(counts)

    def note_tuning(self, trees: int) -> None:
        """Record the number for `tuned_on`. A failure is ignored, since only advice rests on it."""
        with suppress(OSError):
            (self.path / _TUNED).write_bytes(os.fsencode(f"{trees} {self.metrics.corpus.name}"))

    def _read_json(self, schema: type[Stored], name: str) -> Stored:
        data = read_versioned(self.path / name, "format", FORMAT, f"{Path(name).stem} file")
        try:
            return schema.model_validate(data)
        except ValidationError as error:
            place = ".".join(map(str, error.errors()[0]["loc"]))
            raise CagcError(Problem(f"damaged at {place}", str(self.path / name))) from None

    @cached_property
    def model(self) -> TrainedModel:
        """Return the main variant's model."""
        return read_model(self.path / MODEL)

    @cached_property
    def parses(self) -> list[Sentence]:
        """Return the main variant's trees for the test sentences."""
        return self._read_trees(PARSED)

    @cached_property
    def training(self) -> list[Sentence]:
        """Return the main variant's training sentences, under the brackets that it trained on."""
        return self._read_trees(TRAINING)

    @cached_property
    def gold(self) -> list[Sentence] | None:
        """Return the gold test trees, or None if the corpus has none."""
        return self._read_trees(GOLD) if self.metrics.corpus.has_trees else None

    @cached_property
    def corrected(self) -> list[Sentence]:
        """Return the corrected test trees that the run was scored on, if there were any."""
        return self._read_trees(CORRECTED) if (self.path / CORRECTED).exists() else []

    @cached_property
    def auto(self) -> list[Sentence] | None:
        """Return AUTO's trees for the test sentences, or None if the run did not use AUTO."""
        return self._read_trees(AUTO_TREES) if (self.path / AUTO_TREES).exists() else None

    def _read_trees(self, name: str) -> list[Sentence]:
        path = self.path / name
        # A run writes untagged words bare, which in a user's trees would deserve a warning.
        with warnings.catch_warnings(action="ignore", category=CagcWarning):
            return list(parse_lines(read_lines(path, "utf-8"), str(path), ReadOptions("trees")))


def open_model(
    path: str | Path, expansion: ExpansionOptions | None = None, encoding: str | None = None
) -> TrainedModel:
    """Open a run folder's main model, or else any model or grammar file."""
    return Run(Path(path)).model if os.path.isdir(path) else load_model(path, expansion, encoding)


class RunDraft:
    """Manages the folder in which an unfinished run keeps its checkpoints and its results."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._work = folder / _WORK
        self.results = self._work / "results"
        self._resumes = False

    def checkpoint(self, name: str) -> Checkpoint:
        """Return the checkpoint of the training with this name."""
        return Checkpoint(self._work / "checkpoints" / name, self._resumes)

    def earlier_fingerprints(self) -> Mapping[str, str] | None:
        """Return the input digests of the interrupted run, or else of the finished one."""
        if (self._work / "inputs.json").exists():
            return read_versioned(self._work / "inputs.json", "format", FORMAT, "checkpoint")
        return Run(self.folder).metrics.fingerprints if self.is_finished else None

    @property
    def is_finished(self) -> bool:
        """Say whether the folder holds a finished run, and no later one was interrupted."""
        return (self.folder / METRICS).exists() and not (self._work / "inputs.json").exists()

    def begin(self, fingerprints: Mapping[str, str], resume: bool) -> None:
        """Record the inputs of this run, and discard earlier checkpoints unless it resumes."""
        self._resumes = resume
        if not (resume and (self._work / "inputs.json").exists()):
            _discard_work(self.folder)
        shutil.rmtree(self.results, ignore_errors=True)
        write_atomically(self._work / "inputs.json", json.dumps({"format": FORMAT, **fingerprints}))

    def publish(self) -> None:
        """Replace the run folder's results with the new ones."""
        with suppress(OSError):
            shutil.copyfile(self.folder / METRICS, self.results / _PREVIOUS)
        names = [name for name in _RESULTS if (self.results / name).exists()]
        write_atomically(self._work / "ready", "\n".join(names))
        _move_results_up(self.folder)


@contextmanager
def open_draft(folder: Path) -> Iterator[RunDraft]:
    """Create a run folder if need be, lock it, and yield a draft to write the results in."""
    try:
        if folder.exists() and not is_run(folder) and (folder.is_file() or any(folder.iterdir())):
            cause = "this exists and is not a cagc run, so it is left alone"
            raise CagcError(Problem(cause, str(folder), advice="choose another {out}"))
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CagcError(Problem(f"cannot be written: {error.strerror}", str(folder))) from None
    with _locked(folder):
        _move_results_up(folder)
        if (folder / METRICS).exists():
            _refuse_newer(folder / METRICS)
        yield RunDraft(folder)


def _refuse_newer(path: Path) -> None:
    """Refuse to overwrite a newer release's run, some of whose files would be left stale."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        if json.loads(path.read_bytes())["format"] > FORMAT:
            read_versioned(path, "format", FORMAT, "metrics file")


def _locked(folder: Path) -> AbstractContextManager[None]:
    return locked(folder / _MARKER, folder, "run")


def _move_results_up(folder: Path) -> None:
    """Move complete results from `.work` into the run folder. It is safe to repeat."""
    work = folder / _WORK
    if not (work / "ready").exists():
        return
    wanted = (work / "ready").read_text().split()
    for name in _RESULTS:
        new, old = work / "results" / name, folder / name
        if old.is_dir() and (new.exists() or name not in wanted):
            shutil.rmtree(old)
        if new.exists():
            os.replace(new, old)
        elif name not in wanted:
            old.unlink(missing_ok=True)
    _discard_work(folder)


def _discard_work(folder: Path) -> None:
    # Without this file no checkpoint is trusted, however little of the rest has gone.
    (folder / _WORK / "inputs.json").unlink(missing_ok=True)
    shutil.rmtree(folder / _WORK, ignore_errors=True)
