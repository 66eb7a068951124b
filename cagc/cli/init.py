"""Defines `cagc init`, which writes a project to edit."""

import shlex
from pathlib import Path
from typing import Annotated, Literal

import typer

from cagc.cli.options import argument, option, with_reading_flags
from cagc.cli.streams import print_message, print_result
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support.errors import CagcError


def _allow_more_files(context: typer.Context, sources: list[Path] | None) -> list[Path] | None:
    """Let `--from a.txt b.txt` reach `init`, which says what to do instead."""
    context.allow_extra_args = bool(sources)
    return sources


@with_reading_flags
def init(
    context: typer.Context,
    folder: Annotated[Path, argument("DIR", "Where to put the project.")],
    sources: Annotated[
        list[Path] | None,
        option(
            "--from PATH",
            "Your text, as one file or a folder: tagged, such as CoNLL-U, or English with "
            "--format text.",
            callback=_allow_more_files,
        ),
    ] = None,
    order: Annotated[
        Literal["sov", "svo", "vso", "vos", "ovs", "osv"] | None,
        option("--order ORDER", "sov, svo, vso, vos, ovs or osv. Worked out by default."),
    ] = None,
    reading: ReadOptions = DETECTED,
) -> None:
    """Write a project to edit: for English, or for any language.

    With --from or --order it writes rules, a core grammar and a config for that language, and says
    which word order it found. For tags that it does not know, it first drafts a map for you to
    finish. Otherwise, and for English prose, it copies the shipped configs, grammars and rules.
    """
    from cagc.workbench.starter.project import copy_shipped_files, is_project, write_project

    if context.args or len(set(sources or ())) > 1:
        raise CagcError(
            "init takes one DIR, and one --from for your text; put several files in a folder, "
            "and give that to --from"
        )
    source = sources[0] if sources else None
    if source or order or is_project(folder):
        choices, notes = write_project(folder, source, order, reading)
        for name, choice in choices.items():
            print_result(f"{name:<13}{choice.value:<7}{choice.evidence}")
        note = "\n".join(notes)
    else:
        copy_shipped_files(folder)
        note = "That config runs on the demo corpus until you name your own text in it."
    is_here = folder.samefile(".")
    step = "" if is_here else f"  cd {shlex.quote(str(folder))}\n"
    print_message(
        f"Wrote configs/, grammars/ and rules/ {'here' if is_here else f'in {folder}'}. Next:\n"
        f"{step}  cagc run configs/my-corpus.yaml\n{note}"
    )
