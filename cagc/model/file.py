"""This module reads and writes model files: versioned JSON with all that is needed to parse."""

import json
import os
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import TypeAdapter, ValidationError

from cagc.corpus.tagset import Tagset
from cagc.grammar.formats.lt import format_lt
from cagc.grammar.formats.nltk_cfg import format_nltk
from cagc.model.grammar_model import GrammarModel
from cagc.model.head_model import HeadModel
from cagc.model.interface import TrainedModel, damaged
from cagc.parsing.labelling import Labeller
from cagc.support.errors import CagcError, Problem, warn
from cagc.support.files import read_text, write_atomically
from cagc.text.conventions import WordConventions
from cagc.text.morphology import Morphology
from cagc.text.tagger.model import Tagger

FORMAT = 3
MARK = "cagc-model"

_KINDS: dict[str, Any] = {"pcfg": GrammarModel, "heads": HeadModel}
_EXPORTS = {".lt": format_lt, ".pcfg": format_nltk, ".cfg": format_nltk}


def model_to_data(model: TrainedModel) -> dict[str, Any]:
    """Return the JSON data of a model file."""
    return {
        MARK: FORMAT,
        "kind": next(kind for kind, cls in _KINDS.items() if cls is type(model)),
        "model": model.to_data(),
        "counts": None if model.counts is None else model.counts.tolist(),
        "tagger": model.tagger and model.tagger.to_data(),
        "labeller": model.labeller and model.labeller.to_data(),
        "upos": model.upos,
        "tag_map": model.tag_map and model.tag_map.to_data(),
        "maps_upos": model.maps_upos,
        "conventions": model.conventions and asdict(model.conventions),
        "morphology": model.morphology and asdict(model.morphology),
    }


def save_model(model: TrainedModel, path: str | Path) -> None:
    """Write a model file, atomically."""
    write_atomically(path, json.dumps(model_to_data(model), separators=(",", ":")) + "\n")


def save_or_export(model: TrainedModel, path: Path) -> None:
    """Write a model file, or only the rules if the suffix is .lt, .pcfg or .cfg."""
    if export := _EXPORTS.get(path.suffix.lower()):
        if model.has_head_words:
            warn(Problem("this format holds the rules only, not the head words", str(path)))
        write_atomically(path, export(model.grammar))
    else:
        save_model(model, path)


def check_destination(out: Path, inputs: Sequence[Path]) -> None:
    """Raise an error if a model cannot be written to `out`, or would replace something else.

    Call it before training, so that no work is lost to a wrong path.
    """
    folder = next(parent for parent in out.absolute().parents if parent.exists())
    cause, advice = "", "choose another {out}"
    if out.is_dir():
        cause, advice = "this is a folder", "{out} names the model file to write"
    elif out.suffix.lower() in (".yaml", ".yml"):
        cause, advice = "a model is not YAML, and would replace this file", "try {out=model.json}"
    elif out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        cause = "this is one of the input files"
    elif out.is_file() and not _is_model_or_empty(out):
        cause = "this exists and is not a model, so it is left alone"
    elif not (out.is_char_device() or (folder.is_dir() and os.access(folder, os.W_OK))):
        cause = f"cannot be written, since {folder} is not a writable folder"
    if cause:
        raise CagcError(Problem(cause, str(out), advice=advice))


def _is_model_or_empty(path: Path) -> bool:
    with path.open("rb") as stream:
        head = stream.read(64)
    return path.suffix.lower() in (".json", *_EXPORTS) or not head or MARK.encode() in head


def read_model(path: str | Path) -> TrainedModel:
    """Read a model file of this or any earlier format."""
    return model_from_data(read_versioned(path, MARK, FORMAT, "model file"), path)


def model_from_data(data: dict[str, Any], path: str | Path = "") -> TrainedModel:
    """Rebuild a model from what `model_to_data` returned. `path` is named in errors."""
    try:
        model = _KINDS[data["kind"]].from_data(data["model"])
        counts = None if data["counts"] is None else np.array(data["counts"], np.float64)
        if counts is not None and counts.shape != (len(model.grammar),):
            raise CagcError("the model file is damaged: its counts do not fit its rules")
        tagger = None if data["tagger"] is None else Tagger.from_data(data["tagger"])
        labeller = None if data["labeller"] is None else Labeller.from_data(data["labeller"])
        model = replace(  # formats 1 and 2 have none of these
            model,
            tag_map=Tagset.from_data(data["tag_map"]) if data.get("tag_map") else None,
            maps_upos=bool(data.get("maps_upos")),
            conventions=_optional_part(data, "conventions", WordConventions),
            morphology=_optional_part(data, "morphology", Morphology),
        )
    except CagcError as error:
        raise CagcError(Problem(str(error), str(path))) from None
    except (KeyError, TypeError, ValueError) as error:
        cause = f"the model file is damaged: a part is missing or malformed ({error})"
        raise CagcError(Problem(cause, str(path))) from None
    return replace(
        model, counts=counts, tagger=tagger, labeller=labeller, upos=bool(data.get("upos"))
    )


def _optional_part(data: dict[str, Any], key: str, kind: type) -> Any:
    """Return the dataclass that is stored under a key, or None if there is none."""
    try:
        return None if data.get(key) is None else TypeAdapter(kind).validate_python(data[key])
    except ValidationError as error:
        raise damaged(key, error.errors()[0]["msg"]) from None


def read_versioned(path: str | Path, key: str, newest: int, what: str) -> dict[str, Any]:
    """Read a JSON object whose `key` holds a format number, which must be at most `newest`.

    `what` names the kind of file in errors.
    """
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
