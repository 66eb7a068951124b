"""cagc compare."""

from pathlib import Path
from typing import Annotated

import typer


def compare(
    before: Annotated[Path, typer.Argument(metavar="RUN", help="The run before a change.")],
    after: Annotated[Path, typer.Argument(metavar="RUN", help="The run after it.")],
    top: Annotated[
        int, typer.Option("--top", min=1, metavar="N", help="How many of each list to show.")
    ] = 5,
) -> None:
    """Show how the scores, rules and trees differ between two runs."""
    from cagc.pipeline.comparing import compare_runs
    from cagc.pipeline.run_folder import Run
    from cagc.report.comparison import comparison_lines
    from cagc.report.console import make_console

    comparison = compare_runs(Run(before), Run(after))
    console = make_console()
    for line in comparison_lines(comparison, top):
        console.print(line)
