"""Declares the arguments and options that several commands share."""

from collections.abc import Callable
from functools import wraps
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from cagc.corpus.readers.options import DETECTED, FORMATS, Format, ReadOptions
from cagc.scoring.scores import ProfileName


def option(usage: str, help: str, **limits: Any) -> Any:
    """Declare an option. `usage` is the flag and a name for any value, as in `--jobs N`."""
    flag, _, metavar = usage.partition(" ")
    return typer.Option(flag, metavar=metavar or None, help=help, **limits)


def argument(name: str, help: str) -> Any:
    """Declare a positional argument, which the help calls `name`."""
    return typer.Argument(metavar=name, help=help)


Files = Annotated[list[Path], argument("FILE...", "Files, folders, or - for standard input.")]
Jobs = Annotated[int | None, option("--jobs N", "Cores to use. All by default.", min=1)]
Scheduler = Annotated[
    str | None,
    option("--scheduler ADDRESS", "Work on this Dask cluster; 'local' starts one on this machine."),
]
Rules = Annotated[Path | None, option("--rules DIR", "A rules folder, if not the shipped English.")]
Profile = Annotated[
    ProfileName | None,
    option("--profile PROFILE", f"How to score: {', '.join(get_args(ProfileName))}."),
]
Param = Annotated[Path | None, option("--param FILE", "evalb's parameter file, for that profile.")]
_ANY_MODEL = "english, or a run folder, model file, YAML grammar, .cfg, .pcfg, .fcfg or .lt file."
ModelPath = Annotated[Path, argument("MODEL", _ANY_MODEL)]
RunPath = Annotated[Path, argument("RUN", "A run folder.")]
GrammarPath = Annotated[Path, argument("GRAMMAR", _ANY_MODEL)]

_READING = {
    "format": Annotated[
        Format | None, option("--format FORMAT", f"{', '.join(FORMATS)}. Detected by default.")
    ],
    "encoding": Annotated[
        str | None, option("--encoding NAME", "The files' encoding. Detected by default.")
    ],
    "upos": Annotated[bool, option("--upos", "Use CoNLL-U's UPOS tags instead of XPOS.")],
    "columns": Annotated[
        str | None,
        option(
            "--columns ROLES",
            "word=N,tag=N[,sentence=N]: numbers from 1, or header names. Detected by default.",
        ),
    ],
    "map_tags": Annotated[
        str | None,
        option("--map-tags FILE", "Change the tags as they are read, as rules/maps/* do."),
    ],
}


def with_reading_flags(command: Callable[..., None], but: str = "") -> Callable[..., None]:
    """Replace a command's `reading` parameter with a flag for each field of `ReadOptions`.

    `but` names a field that gets no flag.
    """
    flags = {name: flag for name, flag in _READING.items() if name != but}

    @wraps(command)
    def with_flags(**given: Any) -> None:
        reading = ReadOptions(**{name: given.pop(name) for name in flags})
        command(**given, reading=reading)

    parameters = []
    for parameter in signature(command).parameters.values():
        if parameter.name == "reading":
            parameters += [
                parameter.replace(name=name, annotation=flag, default=getattr(DETECTED, name))
                for name, flag in flags.items()
            ]
        else:
            parameters.append(parameter)
    with_flags.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags
