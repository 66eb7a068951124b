"""Defines `cagc tune`, which proposes edits to AUTO's rules and to the core grammar."""

import sys
from pathlib import Path
from typing import Annotated

from cagc.cli.gold_trees import chosen_scorer, given_run, mention_unused_trees
from cagc.cli.options import Param, Profile, Rules, argument, option, with_reading_flags
from cagc.cli.streams import print_message, print_result, progress_display, rules_folder
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem
from cagc.support.file_edits import write_together


@with_reading_flags
def tune(
    paths: Annotated[
        list[Path],
        argument("RUN|GOLD...", "A run folder, or files of corrected trees, whole or partial."),
    ],
    rules: Rules = None,
    apply: Annotated[bool, option("--apply", "Also make the edits, all or none.")] = False,
    seed: Annotated[int, option("--seed N", "Chooses the trees that are held out.")] = 0,
    profile: Profile = None,
    param: Param = None,
    reading: ReadOptions = DETECTED,
) -> None:
    """Propose edits to the rules that bring AUTO closer to your trees.

    With a run, also propose core rules for the phrases that its grammar cannot build. The edits are
    written as a unified diff. Some of the trees are held out, to estimate the gain.
    """
    from cagc.bracketer.auto import load_bracketer
    from cagc.pipeline import tune as tuning
    from cagc.pipeline.corrected.bare_files import read_training_trees
    from cagc.pipeline.project import Project
    from cagc.report import tune as report

    run = given_run(paths, reading, "tune")
    with progress_display() as progress:
        project = Project(run, rules, progress) if run else None
        folder = packaged.on_disk_or_packaged(project.folder if project else rules_folder(rules))
        bracketer = project.bracketer if project else load_bracketer(folder)
        is_shipped = tuning.are_shipped(rules, folder, bracketer)
        if apply and is_shipped:
            cause = "these are the rules that come with cagc, which are not to be edited"
            then = "run its config" if project else "give {rules=DIR/rules}"
            advice = f"make your own with `cagc init DIR`, and {then}"
            raise CagcError(Problem(cause, str(folder), advice=advice))
        scorer = chosen_scorer(bracketer, profile, param)
        if run and project:
            scorer = scorer if profile or param else project.scorer
            edits = tuning.tune_run(run, project, is_shipped, scorer, seed, progress)
        else:
            gold = read_training_trees(paths, reading, bracketer, progress.note)
            edits = tuning.tune_rules(folder, is_shipped, bracketer, gold, scorer, seed, progress)
    is_applied, saved = False, None
    try:
        if apply and not edits.rules.losses:
            write_together(edits.files)
            is_applied = bool(edits.files)
        if is_applied and run:
            saved = tuning.save_diff(run, report.diff(edits, is_applied))
    finally:  # the work is not lost if the files cannot be written
        if edits.files:  # a terminal shows the summary below the diff, so not above it too
            _print_diff(report.diff(edits, is_applied, with_summary=not sys.stdout.isatty()))
    for line in report.summary_lines(edits):
        print_message(line)
    if apply and edits.files:
        print_message(report.applied_line(edits))
    if saved:
        print_message(report.undo_line(edits, saved))
    if apply and run and project and project.corrected:
        run.note_tuning(len(project.corrected))
    mention_unused_trees(run)
    if is_applied and run and project and project.config:
        for line in report.next_lines(run.path, tuning.next_folder(run), rules):
            print_message(line)


def _print_diff(diff: bytes) -> None:
    """Print a diff. A file or a pipe gets the edited files' own bytes, line ends included."""
    if sys.stdout.isatty():
        print_result(diff.decode(errors="replace").replace("\r\n", "\n"))
    else:
        sys.stdout.buffer.write(diff)
