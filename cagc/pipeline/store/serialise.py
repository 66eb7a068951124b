"""Turns the results of stages into JSON data and back. Only the types named here pass."""

from collections import Counter
from dataclasses import fields, is_dataclass, replace
from functools import partial
from typing import Any

from pydantic import BaseModel

from cagc.corpus.sentence import Annotation, Bracket, Sentence
from cagc.model.file import model_from_data, model_to_data
from cagc.model.interface import TrainedModel
from cagc.parsing.result import Parse, ScoredTree
from cagc.pipeline.stages.corpus import Corpus
from cagc.pipeline.store.metrics import CorpusFacts, Evaluation, Examples, SystemScores
from cagc.support.errors import Problem
from cagc.text.tagger.model import Tagger
from cagc.training.history import TrainingStep

_CLASSES: dict[str, Any] = {
    cls.__name__: cls
    for cls in (
        Annotation,
        Corpus,
        CorpusFacts,
        Evaluation,
        Examples,
        Parse,
        Problem,
        ScoredTree,
        SystemScores,
        TrainingStep,
    )
}
_SCALARS = {type(None), bool, int, float, str}
_bracket = partial(tuple.__new__, Bracket)


def serialise(value: Any) -> Any:
    """Return a value as JSON data: a scalar as itself, and all else as its kind and its parts."""
    kind = type(value).__name__
    if type(value) in _SCALARS:
        return value
    if isinstance(value, Sentence):
        place = value.weight, value.path, value.line, serialise(value.annotation)
        return kind, value.words, value.tags, value.brackets, *place
    if isinstance(value, TrainedModel):
        return "TrainedModel", model_to_data(value)
    if isinstance(value, Tagger):
        return "Tagger", value.to_data()
    if isinstance(value, dict):
        return kind, *(serialise(part) for pair in value.items() for part in pair)
    if kind in _CLASSES and isinstance(value, BaseModel):
        return kind, value.model_dump()
    if isinstance(value, Corpus) and value.train is value.train_gold:  # no tags were mapped
        return "unmapped", serialise(replace(value, train_gold=[]))
    if kind in _CLASSES and is_dataclass(value):
        return kind, *(serialise(getattr(value, field.name)) for field in fields(value))
    if kind in ("tuple", "list", *_CLASSES):
        return kind, *(value if _SCALARS.issuperset(map(type, value)) else map(serialise, value))
    raise TypeError(f"a {kind} cannot be kept as plain data")


def deserialise(data: Any) -> Any:
    """Rebuild a value from its JSON data."""
    if type(data) is not list:
        return data
    kind, *parts = data
    if kind == "Sentence":
        words, tags, brackets, *place, annotation = parts
        tree = tuple(words), tuple(tags), tuple(map(_bracket, brackets))
        return Sentence(*tree, *place, deserialise(annotation))  # type: ignore[call-arg]
    if kind in ("TrainedModel", "Tagger"):
        return model_from_data(*parts) if kind == "TrainedModel" else Tagger.from_data(*parts)
    if kind in _CLASSES and issubclass(_CLASSES[kind], BaseModel):
        return _CLASSES[kind].model_validate(*parts)
    values = list(map(deserialise, parts)) if list in map(type, parts) else parts
    if kind in ("dict", "Counter"):
        pairs = dict(zip(values[::2], values[1::2], strict=True))
        return Counter(pairs) if kind == "Counter" else pairs
    if kind == "unmapped":
        return replace(values[0], train_gold=values[0].train)
    if kind == "list":
        return values
    return tuple(values) if kind == "tuple" else _CLASSES[kind](*values)
