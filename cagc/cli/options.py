"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

Files = Annotated[
    list[Path], typer.Argument(metavar="FILE...", help="Files, folders, or - for standard input.")
]
Format = Annotated[
    Literal["trees", "brackets", "tagged", "conll", "conllu", "symbols", "text"] | None,
    typer.Option(
        "--format",
        metavar="FORMAT",
        help="trees, brackets, tagged, conll, conllu, symbols or text. Detected by default.",
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The files' encoding. Detected by default."),
]
Upos = Annotated[bool, typer.Option("--upos", help="Use CoNLL-U's UPOS tags instead of XPOS.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", min=1, metavar="N", help="Cores to use. All by default.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Work on this Dask cluster; 'local' starts one on this machine.",
    ),
]
ModelPath = Annotated[
    Path,
    typer.Argument(
        metavar="MODEL", help="A run folder, model file, YAML grammar, .cfg, .pcfg or .lt file."
    ),
]
RunPath = Annotated[Path, typer.Argument(metavar="RUN", help="A run folder.")]
