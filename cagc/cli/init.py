"""Defines `cagc init`, which writes a project to edit."""

import shlex
from pathlib import Path
from typing import Annotated, Literal

from cagc.cli.options import argument, option, with_reading_flags
from cagc.cli.streams import print_message, print_result
from cagc.corpus.readers.options import DETECTED, ReadOptions


@with_reading_flags
def init(
    folder: Annotated[Path, argument("DIR", "Where to put the project.")],
    source: Annotated[
        Path | None,
        option("--from FILE", "Your text: tagged, such as CoNLL-U, or English with --format text."),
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
