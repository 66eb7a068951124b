"""Saves the EM loop's state after each iteration: a zip of arrays and a JSON header."""

import hashlib
import io
import json
import zipfile
from array import array
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cagc.grammar.pcfg import Floats
from cagc.support.errors import CagcError, Problem
from cagc.support.files import write_atomically
from cagc.training.history import Step

_FORMAT = 1
_ARRAYS = ("parameters", "pruned_at", "counts")
START_AGAIN = "run without {resume=true} to start again"


@dataclass(frozen=True)
class Run:
    """One restart, as far as it has come. `counts` are those expected under `parameters`."""

    parameters: Floats
    pruned_at: Floats
    counts: Floats
    history: tuple[Step, ...]
    underived: list[int]  # the indices of the sentences with no derivation


@dataclass(frozen=True)
class State:
    current: Run
    best: Run | None = None  # of the finished restarts


@dataclass(frozen=True)
class Checkpoint:
    """Where to save, and whether to go on from what is there. No file means a fresh start."""

    path: Path
    resume: bool = False

    def save(self, state: State, fingerprints: Mapping[str, str]) -> None:
        runs = {"current": state.current} | ({"best": state.best} if state.best else {})
        header = {
            "format": _FORMAT,
            "fingerprints": fingerprints,
            "runs": {
                name: {
                    "history": [vars(step) for step in run.history],
                    "underived": run.underived,
                }
                for name, run in runs.items()
            },
        }
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            archive.writestr("header.json", json.dumps(header))
            for name, run in runs.items():
                for part in _ARRAYS:
                    archive.writestr(f"{name}.{part}", getattr(run, part).astype("<f8").tobytes())
        write_atomically(self.path, stream.getvalue())

    def load(self, fingerprints: Mapping[str, str]) -> State | None:
        if not (self.resume and self.path.exists()):
            return None
        try:
            with zipfile.ZipFile(self.path) as archive:
                header = json.loads(archive.read("header.json"))
                self._check(header, fingerprints)
                runs = {name: _read_run(archive, name, run) for name, run in header["runs"].items()}
            return State(runs["current"], runs.get("best"))
        except _DAMAGE:
            raise self._refusal("this checkpoint is damaged") from None

    def _check(self, header: dict[str, Any], fingerprints: Mapping[str, str]) -> None:
        if header["format"] != _FORMAT:
            raise self._refusal("this checkpoint was written by another version of cagc")
        saved = header["fingerprints"]
        changed = [name for name, value in fingerprints.items() if saved.get(name) != value]
        if changed:
            raise self._refusal(f"{' and '.join(changed)} changed since this checkpoint")

    def _refusal(self, cause: str) -> CagcError:
        return CagcError(Problem(f"cannot resume: {cause}", str(self.path), advice=START_AGAIN))


_DAMAGE = (
    zipfile.BadZipFile,
    OSError,
    EOFError,
    RuntimeError,  # zipfile's answer to flags that it does not support
    KeyError,
    TypeError,
    ValueError,
    AttributeError,
)


def _read_run(archive: zipfile.ZipFile, name: str, header: dict[str, Any]) -> Run:
    parameters, pruned_at, counts = (
        np.frombuffer(archive.read(f"{name}.{part}"), "<f8").astype(np.float64) for part in _ARRAYS
    )
    history = tuple(Step(**step) for step in header["history"])
    return Run(parameters, pruned_at, counts, history, header["underived"])


def fingerprint(*values: object) -> str:
    """A digest of plain values, arrays, and containers and dataclasses of those."""
    digest = hashlib.sha256()
    pending = list(values)
    while pending:
        value = pending.pop()
        if isinstance(value, np.ndarray | array):
            data = np.ascontiguousarray(value)
            digest.update(f"{data.dtype}{data.shape}".encode())
            digest.update(data.reshape(-1).view(np.uint8).data)
        elif isinstance(value, tuple | list):
            digest.update(f"[{len(value)}".encode())
            pending.extend(value)
        elif isinstance(value, Mapping):
            pending.append(list(value.items()))
        elif is_dataclass(value):
            pending.append([getattr(value, field.name) for field in fields(value)])
        elif value is None or isinstance(value, str | bytes | int | float | np.generic):
            digest.update(f"{value!a},".encode())
        else:
            raise TypeError(f"cannot fingerprint a {type(value).__name__}")
    return digest.hexdigest()
