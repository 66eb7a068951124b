"""Saves the EM loop's state after each iteration: a zip of arrays and a JSON header."""

import io
import json
import zipfile
import zlib
from array import array
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cagc.grammar.pcfg import Floats
from cagc.support.errors import CagcError, Problem
from cagc.support.files import write_atomically
from cagc.support.hashing import digest_bytes
from cagc.training.history import TrainingStep

_FORMAT = 1
_ARRAYS = ("parameters", "pruned_at", "counts")
START_AGAIN = "run without {resume=true} to start again"


@dataclass(frozen=True)
class RestartState:
    """Holds one restart, as far as it has come. `counts` are expected under `parameters`."""

    parameters: Floats
    pruned_at: Floats
    counts: Floats
    history: tuple[TrainingStep, ...]
    underived: list[int]  # the indices of the sentences with no derivation


@dataclass(frozen=True)
class TrainingState:
    """Holds the whole state of the EM loop: the current restart and the best finished one."""

    current: RestartState
    best: RestartState | None = None  # of the finished restarts


@dataclass(frozen=True)
class Checkpoint:
    """Saves and loads the EM loop's state in one file. It loads only if `resume` is set."""

    path: Path
    resume: bool = False

    def save(self, state: TrainingState, fingerprints: Mapping[str, str]) -> None:
        """Write the state atomically, with the fingerprints of the inputs that led to it."""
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

    def load(self, fingerprints: Mapping[str, str]) -> TrainingState | None:
        """Return the saved state, or None to start afresh. Damage or changed inputs are errors."""
        if not (self.resume and self.path.exists()):
            return None
        try:
            with zipfile.ZipFile(self.path) as archive:
                header = json.loads(archive.read("header.json"))
                self._check(header, fingerprints)
                runs = {name: _read_run(archive, name, run) for name, run in header["runs"].items()}
            return TrainingState(runs["current"], runs.get("best"))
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
    zlib.error,
    OSError,
    EOFError,
    RuntimeError,  # zipfile's answer to flags that it does not support
    KeyError,
    TypeError,
    ValueError,
    AttributeError,
)


def _read_run(archive: zipfile.ZipFile, name: str, header: dict[str, Any]) -> RestartState:
    parameters, pruned_at, counts = (
        np.frombuffer(archive.read(f"{name}.{part}"), "<f8").astype(np.float64) for part in _ARRAYS
    )
    history = tuple(TrainingStep(**step) for step in header["history"])
    return RestartState(parameters, pruned_at, counts, history, header["underived"])


def fingerprint(*values: object) -> str:
    """Return a digest of plain values, arrays, and containers and dataclasses of those."""
    return digest_bytes(_as_bytes(values))


def _as_bytes(values: tuple[object, ...]) -> Iterator[bytes | memoryview]:
    """Yield chunks of bytes that identify the values, without copying their arrays."""
    pending = list(values)
    while pending:
        value = pending.pop()
        if isinstance(value, np.ndarray | array):
            data = np.ascontiguousarray(value)
            yield f"{data.dtype}{data.shape}".encode()
            yield data.reshape(-1).view(np.uint8).data
        elif isinstance(value, tuple | list):
            yield f"[{len(value)}".encode()
            pending.extend(value)
        elif isinstance(value, Mapping):
            pending.append(list(value.items()))
        elif is_dataclass(value):
            pending.append([getattr(value, field.name) for field in fields(value)])
        elif value is None or isinstance(value, str | bytes | int | float | np.generic):
            yield f"{value!a},".encode()
        else:
            raise TypeError(f"cannot fingerprint a {type(value).__name__}")
