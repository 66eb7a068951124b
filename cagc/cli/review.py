"""Defines `cagc review`, which writes training sentences to correct."""

from typing import Annotated

from cagc.cli.options import Jobs, Rules, RunPath, option
from cagc.cli.streams import print_message, print_result, progress_display


def review(
    path: RunPath,
    count: Annotated[int, option("--count N", "How many sentences to write.", min=1)] = 100,
    rules: Rules = None,
    jobs: Jobs = None,
) -> None:
    """Write training sentences to correct, as trees.

    They are chosen at random, which teaches tune more than the most doubtful do. The corrected
    file goes to tune, blame or corpus.gold.
    """
    from cagc.pipeline.project import Project
    from cagc.pipeline.review import review_run
    from cagc.pipeline.store.run_folder import Run
    from cagc.report.review import review_lines
    from cagc.runners.runner import ThreadRunner

    with progress_display() as progress:
        run = Run(path)
        project = Project(run, rules, progress)
        progress.advance("Parsing the sentences", 0, None)
        disputes = review_run(run, project, count, ThreadRunner(jobs))
    for line in review_lines(disputes) if disputes else ():
        print_result(line)
    if len(disputes) < count:
        print_message(f"Only {len(disputes):,} training sentences are left to correct.")
