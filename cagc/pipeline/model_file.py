"""The model file: versioned JSON that holds everything needed to parse."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cagc.corpus.tagger import Tagger
from cagc.errors import CagcError, Problem
from cagc.files import read_text, write_atomically
from cagc.grammar.pcfg import Floats
from cagc.heads.model import HeadModel
from cagc.parsing.model import Model
from cagc.parsing.relabelling import Labeller

FORMAT = 1
MARK = "cagc-model"

_KINDS: dict[str, Any] = {"pcfg": Model, "heads": HeadModel}


@dataclass(frozen=True, eq=False)
class StoredModel:
    model: Model | HeadModel
    counts: Floats | None = None  # expected uses of each rule in the training text
    tagger: Tagger | None = None
    labeller: Labeller | None = None


def save_model(stored: StoredModel, path: str | Path) -> None:
    data = {
        MARK: FORMAT,
        "kind": next(kind for kind, cls in _KINDS.items() if isinstance(stored.model, cls)),
        "model": stored.model.to_data(),
        "counts": None if stored.counts is None else stored.counts.tolist(),
        "tagger": stored.tagger and stored.tagger.to_data(),
        "labeller": stored.labeller and stored.labeller.to_data(),
    }
    write_atomically(path, json.dumps(data, separators=(",", ":")) + "\n")


def read_model(path: str | Path) -> StoredModel:
    data = read_versioned(path, MARK, FORMAT, "model file")
    try:
        model = _KINDS[data["kind"]].from_data(data["model"])
        counts = None if data["counts"] is None else np.array(data["counts"], np.float64)
        if counts is not None and counts.shape != (len(model.grammar),):
            raise CagcError("the model file is damaged: its counts do not fit its rules")
        tagger = None if data["tagger"] is None else Tagger.from_data(data["tagger"])
        labeller = None if data["labeller"] is None else Labeller.from_data(data["labeller"])
    except CagcError as error:
        raise CagcError(Problem(str(error), str(path))) from None
    except (KeyError, TypeError, ValueError) as error:
        cause = f"the model file is damaged: a part is missing or malformed ({error})"
        raise CagcError(Problem(cause, str(path))) from None
    return StoredModel(model, counts, tagger, labeller)


def read_versioned(path: str | Path, key: str, newest: int, what: str) -> dict[str, Any]:
    """A JSON object whose `key` holds a format number that this release can read."""
    try:
        data = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        cause = f"the {what} is truncated or damaged: it is not complete JSON"
        raise CagcError(Problem(cause, str(path), getattr(error, "lineno", 0))) from None
    version = data.get(key) if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise CagcError(Problem(f"this is not a cagc {what}", str(path)))
    if version > newest:
        cause = (
            f"this {what} is from a newer version of cagc (format {version}; "
            f"this version reads up to {newest}); upgrade cagc to open it"
        )
        raise CagcError(Problem(cause, str(path)))
    return data
