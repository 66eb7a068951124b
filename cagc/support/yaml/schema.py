"""The base class of every file's schema, and plain wording for pydantic's errors."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError, model_validator

from cagc.support.errors import CagcError, did_you_mean
from cagc.support.yaml.nodes import QUOTING_ADVICE

_EXPECTED = {
    "string_type": "text",
    "list_type": "a list",
    "tuple_type": "a list",
    "set_type": "a list",
    "frozen_set_type": "a list",
    "dict_type": "'key: value' entries",
    "model_type": "'key: value' entries",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "int_parsing": "a whole number",
    "int_type": "a whole number",
    "float_parsing": "a number",
    "float_type": "a number",
}


class Schema(BaseModel):
    """A schema is the pydantic model of a file. It is frozen, and refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _default_for_blank_keys(cls, data: Any) -> Any:
        """Treat a key with nothing after it as not given, as when its entries are commented out."""
        if not isinstance(data, dict):
            return data
        known = _fields(cls)
        return {key: value for key, value in data.items() if value != "" or key not in known}


def _fields(model: type[BaseModel]) -> dict[str, Any]:
    return {field.alias or name: field.annotation for name, field in model.model_fields.items()}


def _is_model(annotation: Any) -> bool:
    plain_class = get_origin(annotation) is None and isinstance(annotation, type)
    return plain_class and issubclass(annotation, BaseModel)


def _alternatives(annotation: Any) -> Iterator[Any]:
    """Yield the models and containers that a type annotation allows."""
    if _is_model(annotation) or get_origin(annotation) in (list, tuple, dict):
        yield annotation
    else:
        for argument in get_args(annotation):
            yield from _alternatives(argument)


def known_keys(schema: type[BaseModel], path: Sequence[str | int]) -> list[str]:
    """Return the keys that `schema` allows in the mapping at `path`."""
    kinds: list[Any] = [schema]
    for step in path:
        inner: list[Any] = []
        for kind in kinds:
            inner += [_fields(kind).get(str(step))] if _is_model(kind) else get_args(kind)
        kinds = [kind for annotation in inner for kind in _alternatives(annotation)]
    return [key for kind in kinds if _is_model(kind) for key in _fields(kind)]


def is_wrong_shape(error: Mapping[str, Any]) -> bool:
    """Say whether a pydantic error is about the kind of value, such as a list for a text."""
    return error["type"] in _EXPECTED and error["type"].endswith("_type")


def describe(error: Mapping[str, Any], key: str) -> str:
    """Word the cause of one pydantic error, other than an unknown key."""
    kind, given = error["type"], error["input"]
    if kind == "missing":
        return f"'{error['loc'][-1]}' is missing"
    if kind in ("value_error", "assertion_error"):
        return str(error["ctx"]["error"])
    if isinstance(given, dict | list):
        found = "a list" if isinstance(given, list) else "'key: value' entries"
    else:
        found = f"'{given}'" if given != "" else "nothing"
    if kind == "literal_error":
        choices = error["ctx"]["expected"]
        hint = did_you_mean(str(given), re.findall(r"'([^']*)'", choices))
        return f"{key} must be {choices}, not {found}{hint}"
    if kind in _EXPECTED:
        advice = f". {QUOTING_ADVICE}" if kind == "string_type" and isinstance(given, dict) else ""
        return f"{key} needs {_EXPECTED[kind]} here, not {found}{advice}"
    if error["msg"].startswith("Input should"):
        return f"{key} {error['msg'].replace('Input should', 'must')}, not {found}"
    return f"{key}: {error['msg']}"


def from_stored(kind: type, data: Any, name: str) -> Any:
    """Build a dataclass from stored data, or raise an error that says which field is damaged."""
    try:
        return TypeAdapter(kind).validate_python(data)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"][:1])) or "data"
        raise CagcError(f"the stored {name} is damaged: {place}: {first['msg']}") from None
