"""Load a YAML file, validate it against a schema, and find the position of any value in it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from cagc.support import limits
from cagc.support.errors import (
    CagcError,
    Problem,
    did_you_mean,
    in_file_order,
    setting_syntax,
    without_settings,
)
from cagc.support.files import display_name, read_lines
from cagc.support.yaml.nodes import YamlNode, parse_nodes
from cagc.support.yaml.schema import describe, is_wrong_shape, known_keys

Validated = TypeVar("Validated", bound=BaseModel)
# The keys and list indexes that lead from the root to a value.
KeyPath = Sequence[str | int]


def _child(node: YamlNode, step: str | int) -> YamlNode | None:
    if isinstance(node.value, dict):
        return node.value.get(str(step))
    if isinstance(node.value, list) and isinstance(step, int) and step < len(node.value):
        return node.value[step]
    return None


class Document:
    """Holds a parsed YAML file, and the faults, such as duplicate keys, that parsing found."""

    def __init__(self, root: YamlNode, problems: Sequence[Problem] = ()) -> None:
        self.root = root
        self.problems = tuple(problems)

    @cached_property
    def data(self) -> Any:
        """Return the file's contents as plain dicts, lists and strings."""
        return self.root.plain()

    def _follow(self, path: KeyPath) -> tuple[YamlNode, list[str | int]]:
        """Return the deepest node on `path`, and the steps taken.

        Steps that fit nothing are skipped.
        """
        node, taken = self.root, []
        for step in path:
            if (child := _child(node, step)) is not None:
                node = child
                taken.append(step)
        return node, taken

    def node(self, path: KeyPath) -> YamlNode:
        """Return the node at `path`, or the deepest one on the way if there is none."""
        return self._follow(path)[0]

    def line(self, path: KeyPath) -> int:
        """Return the line on which the value at `path` starts."""
        return self.node(path).place.line

    def problem(self, path: KeyPath, cause: str, offset: int = 0, key: bool = False) -> Problem:
        """Make a problem that points `offset` characters into the value at `path`, or its key."""
        node = self.node(path)
        if key and node.key_place:
            return node.key_place.problem(cause, offset)
        start = 0
        for line in node.block if offset else ():
            text = line.text.strip()
            start = str(node.value).find(text, start) + len(text)
            if offset < start:
                return line.problem(cause, len(line.text.rstrip()) - (start - offset))
        return node.place.problem(cause, offset + 1 if node.quoted else offset)

    def validate(self, schema: type[Validated], problems: list[Problem] | None = None) -> Validated:
        """Return the data as an instance of `schema`, or raise a CagcError with every fault.

        Given `problems`, duplicate and unknown keys are added to it instead of raised, so that the
        caller can go on and report them together with its own findings.
        """
        found = list(self.problems)
        data = self.root.plain()
        try:
            instance: Validated | None = schema.model_validate(data)
        except ValidationError as failure:
            errors = list(self._from_best_branches(failure))
            found += (self._explain(error, schema) for error in errors)
            instance = self._without_unknown_keys(schema, data, errors)
        found = in_file_order(found)
        if instance is None or (found and problems is None):
            raise CagcError(*found)
        if problems is not None:
            problems += found
        return instance

    def _from_best_branches(self, failure: ValidationError) -> Iterator[Any]:
        """Yield pydantic's errors, keeping of a union's alternatives only the closest one's."""
        unions: dict[tuple[str | int, ...], dict[str | int, list[Any]]] = {}
        for error in failure.errors():
            location, taken = error["loc"], self._follow(error["loc"])[1]
            # A step that is not in the file names a union's branch, or else a missing key.
            absent = 1 if error["type"] == "missing" else 0
            if len(taken) + absent >= len(location):
                yield error
                continue
            fork = next((i for i, step in enumerate(taken) if location[i] != step), len(taken))
            unions.setdefault(location[:fork], {}).setdefault(location[fork], []).append(error)
        for at, branches in unions.items():
            yield from min(
                branches.values(),
                key=lambda errors: (
                    is_wrong_shape(errors[0]) and len(errors[0]["loc"]) == len(at) + 1,
                    len(errors),
                ),
            )

    def _explain(self, error: Any, schema: type[BaseModel]) -> Problem:
        """Turn one of pydantic's errors into a problem with its place in the file."""
        path = self._follow(error["loc"])[1]
        if error["type"] == "extra_forbidden":
            name, known = str(path[-1]), known_keys(schema, path[:-1])
            hint = did_you_mean(name, known) or f"; the keys here are {', '.join(known)}"
            return self.problem(path, f"unknown key '{name}'{hint}", key=True)
        name = next((f"'{step}'" for step in path[::-1] if isinstance(step, str)), "the file")
        at_key = error["type"] == "missing" or "[key]" in error["loc"]
        return self.problem(path, describe(error, name), key=at_key)

    def _without_unknown_keys(
        self, schema: type[Validated], data: Any, errors: list[Any]
    ) -> Validated | None:
        """Validate again with the unknown keys removed. Any other fault gives None."""
        for error in errors:
            if error["type"] != "extra_forbidden":
                return None
            *steps, last = self._follow(error["loc"])[1]
            holder = data
            for step in steps:
                holder = holder[step]
            holder.pop(last, None)
        try:
            return schema.model_validate(data)
        except ValidationError:
            return None


def load_yaml(path: str | Path) -> Document:
    """Read and parse a YAML file, within the limits on its size."""
    name, lines, size, most = display_name(path), [], 0, limits.YAML_BYTES.value
    with setting_syntax(without_settings("encoding")):
        for line in read_lines(path):
            size += len(line) + 1
            if size > most:
                raise CagcError(Problem(limits.YAML_BYTES.cause("the file"), name))
            lines.append(line)
    return Document(*parse_nodes("\n".join(lines) + "\n", name))
