"""The names, arguments and flags that programs may rely on.

`python -m tests.releases.interface` prints them, for a new release's `interface.json`.
"""

import inspect
import json
from typing import Literal, get_args, get_origin

from typer.models import OptionInfo

import cagc
from cagc.cli.app import app


def _arguments(function):
    """In order; `*` marks a keyword-only one, and `=` one with a default."""
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + f"={p.default!r}" * (p.default is not p.empty)
        for p in inspect.signature(function).parameters.values()
    ]


def _functions():
    for name in cagc.__all__:
        value = getattr(cagc, name)
        yield name, _arguments(value) if inspect.isfunction(value) or name == "Parser" else []
        if name in ("Model", "Parser"):
            for method, function in vars(value).items():
                if inspect.isfunction(function) and not method.startswith("_"):
                    yield f"{name}.{method}", _arguments(function)


def _words(annotation):
    """The flags and the choices that a command's argument declares."""
    if get_origin(annotation) is Literal:
        yield from get_args(annotation)
    for part in get_args(annotation):
        yield from [part.default] if isinstance(part, OptionInfo) else _words(part)


def _commands(group, prefix):
    for command in group.registered_commands:
        declared = map(list, map(_words, command.callback.__annotations__.values()))
        yield (
            f"{prefix} {command.name or command.callback.__name__}",
            [
                f"{flag} {word}".strip()
                for *words, flag in filter(None, declared)
                for word in ["", *words]
            ],
        )
    for inner in group.registered_groups:
        yield from _commands(inner.typer_instance, f"{prefix} {inner.name}")


def interface():
    return {"functions": dict(_functions()), "commands": dict(_commands(app, "cagc"))}


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1))
