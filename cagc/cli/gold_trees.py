"""Holds what `blame`, `tune` and `review` share: where the gold trees are, and how to score."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING

from cagc.cli.streams import print_message
from cagc.corpus.readers.options import DETECTED, ReadOptions
from cagc.support.errors import CagcError

if TYPE_CHECKING:
    from cagc.bracketer.auto import Bracketer
    from cagc.pipeline.store.run_folder import Run
    from cagc.workbench.partial_scoring import PartialScorer


def given_run(paths: list[Path], reading: ReadOptions, command: str) -> "Run | None":
    """Return the run that a command's arguments name, or None if they name files of trees."""
    from cagc.pipeline.store.run_folder import Run, is_run

    runs = [run for path in paths for run in (path, *sorted(path.glob("*/"))) if is_run(run)]
    if runs and (paths != runs[:1] or reading != DETECTED):
        cause = "a run is given alone, and its config says which trees to read, and how"
        raise CagcError(f"{cause}; try: cagc {command} {shlex.quote(str(runs[0]))}")
    return Run(runs[0]) if runs else None


def mention_unused_trees(run: "Run | None") -> None:
    """Say so if the editor has saved trees that the run does not use."""
    from cagc.pipeline.corrected.default_file import unused_trees_notice

    if run and (notice := unused_trees_notice(run)):
        print_message(notice)


def chosen_scorer(
    bracketer: "Bracketer", profile: str | None, param: Path | None
) -> "PartialScorer":
    """Return the scorer that `--profile` and `--param` ask for."""
    from cagc.scoring.evalb_parameters import read_parameters
    from cagc.workbench.partial_scoring import PartialScorer

    if param and profile not in (None, "evalb"):
        raise CagcError(f"--param is for --profile evalb, not {profile}")
    parameters = read_parameters(param) if param else None
    return PartialScorer(bracketer.tagset.punctuation, profile or "evalb", parameters)
