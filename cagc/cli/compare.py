"""Defines `cagc compare`, which sets two runs side by side."""

import shlex
from pathlib import Path
from typing import Annotated

from cagc.cli.options import argument, option
from cagc.cli.streams import print_lines
from cagc.support.errors import CagcError


def compare(
    before: Annotated[Path, argument("RUN", "The run before a change.")],
    after: Annotated[Path | None, argument("RUN", "The run after it.")] = None,
    top: Annotated[int, option("--top N", "How many of each list to show.", min=1)] = 5,
) -> None:
    """Show how the scores, rules and trees differ between two runs.

    A run replaces the last one in its folder. To keep both, make the second with
    `cagc run CONFIG --out runs/other`.
    """
    if after is None:
        raise CagcError(
            "two runs are needed, and a run replaces the last one in its folder. Make your change, "
            "and then:\n  cagc run CONFIG --out runs/other\n"
            f"  cagc compare {shlex.quote(str(before))} runs/other"
        )
    from cagc.pipeline.compare import compare_runs
    from cagc.pipeline.store.run_folder import Run
    from cagc.report.compare import comparison_lines
    from cagc.report.console import make_console

    comparison = compare_runs(Run(before), Run(after))
    print_lines(comparison_lines(comparison, top, make_console().width))
