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
        option("--from FILE", "Text with universal tags, with or without heads, such as CoNLL-U."),
    ] = None,
    order: Annotated[
        Literal["sov", "svo", "vso", "vos", "ovs", "osv"] | None,
        option("--order ORDER", "sov, svo, vso, vos, ovs or osv. Worked out by default."),
    ] = None,
    reading: ReadOptions = DETECTED,
) -> None:
    """Write a project to edit: for English, or for any language.

    With --from or --order it writes rules, a core grammar and a config for that language, and says
    which word order it found. Otherwise it copies the shipped configs, grammars and rules.
    """
    from cagc.workbench.starter.project import (
        CHOICES,
        copy_shipped_files,
        is_project,
        write_project,
    )

    if source or order or is_project(folder):
        choices, has_text = write_project(folder, source, order, reading)
        for name, choice in choices.items():
            print_result(f"{name:<13}{choice.value:<7}{choice.evidence}")
        note = f"To overrule a choice, change it in {CHOICES} and run init on that folder again."
        if not has_text:
            note = "First name your text in that config, or run init again with --from FILE."
    else:
        copy_shipped_files(folder)
        note = "That config runs on the demo corpus until you name your own text in it."
    is_here = folder.samefile(".")
    step = "" if is_here else f"  cd {shlex.quote(str(folder))}\n"
    print_message(
        f"Wrote configs/, grammars/ and rules/ {'here' if is_here else f'in {folder}'}. Next:\n"
        f"{step}  cagc run configs/my-corpus.yaml\n{note}"
    )
