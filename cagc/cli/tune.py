"""Defines `cagc tune`, which proposes edits to AUTO's rules."""

import sys
from pathlib import Path
from typing import Annotated

from cagc.cli.blame import chosen_scorer
from cagc.cli.options import Param, Profile, Rules, argument, option, with_reading_flags
from cagc.cli.streams import print_message, print_result, progress_display, rules_folder
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem
from cagc.support.file_edits import OriginalFile, write_together


@with_reading_flags
def tune(
    gold: Annotated[list[Path], argument("GOLD...", "Files of corrected trees, whole or partial.")],
    rules: Rules = None,
    apply: Annotated[bool, option("--apply", "Also make the edits, all or none.")] = False,
    seed: Annotated[int, option("--seed N", "Chooses the trees that are held out.")] = 0,
    profile: Profile = None,
    param: Param = None,
    reading: ReadOptions = DETECTED,
) -> None:
    """Propose edits to the rules that bring AUTO closer to your trees.

    They are written as a unified diff. Some of the trees are held out, to estimate the gain.
    """
    from cagc.bracketer.auto import load_bracketer
    from cagc.pipeline.blame import gold_reference
    from cagc.report import tune as report
    from cagc.text.read_input import read_input
    from cagc.workbench.tune.tuning import tune as tune_rules

    folder = packaged.on_disk_or_packaged(rules_folder(rules))
    bracketer = load_bracketer(folder)
    paths = (folder / name for name in bracketer.texts)
    is_shipped = folder != rules or any(map(packaged.is_installed, paths))
    if apply and is_shipped:
        cause = "these are the rules that come with cagc, which are not to be edited"
        advice = "make your own with `cagc init DIR`, and give {rules=DIR/rules}"
        raise CagcError(Problem(cause, str(folder), advice=advice))
    originals = {name: OriginalFile.read(folder / name) for name in bracketer.texts}
    with progress_display() as progress:
        trees = list(read_input(gold, reading.preferring_upos(bracketer.tagset.upos)))
        reference = gold_reference(trees, bracketer, chosen_scorer(bracketer, profile, param))
        tuning = tune_rules(
            bracketer,
            reference.trees,
            reference.scorer,
            seed,
            lambda share: progress.advance("Searching for edits", share, 1),
        )
    files = {n: (originals[n].data, originals[n].revised(text)) for n, text in tuning.texts.items()}
    try:
        if apply:
            write_together({folder / name: versions for name, versions in files.items()})
    finally:  # the work is not lost if the files cannot be written
        if files:
            _print_diff(report.diff(tuning, None if is_shipped else folder, files))
    for line in report.gain_lines(tuning):
        print_message(line)
    if apply and files:
        print_message(f"Edited {', '.join(sorted(files))} in {folder}.")


def _print_diff(diff: bytes) -> None:
    """Print a diff. A file or a pipe gets the rule files' own bytes, line ends included."""
    if sys.stdout.isatty():
        print_result(diff.decode(errors="replace").replace("\r\n", "\n"))
    else:
        sys.stdout.buffer.write(diff)
