"""cagc run, report and init."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cagc.cli.options import Jobs, RunPath, Scheduler
from cagc.cli.streams import progress_display, tell
from cagc.errors import CagcError, Problem

if TYPE_CHECKING:
    from cagc.pipeline.run_folder import Run


def run(
    config: Annotated[
        Path, typer.Argument(metavar="CONFIG", help="A YAML config, such as configs/wsj.yaml.")
    ],
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="The run folder. runs/NAME by default."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="KEY=VALUE", help="Override a key, such as training.iterations=5."
        ),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    resume: Annotated[bool, typer.Option("--resume", help="Finish an interrupted run.")] = False,
) -> None:
    """Bracket, train, parse and score, as a config says."""
    from cagc.pipeline import run as pipeline
    from cagc.pipeline.config_file import load_config

    loaded = load_config(config, settings or ())
    folder = out or Path("runs", loaded.name)
    try:
        with progress_display() as progress:
            finished = pipeline.run(
                loaded, folder, progress, jobs=jobs, scheduler=scheduler, resume=resume
            )
    except CagcError as error:
        raise CagcError(*map(_in_config_terms, error.problems)) from None
    _show(finished)


def report(folder: RunPath) -> None:
    """Show a run's report again, and rewrite its report.html."""
    from cagc.pipeline.page import write_page
    from cagc.pipeline.run_folder import Run

    finished = Run(folder)
    with progress_display():
        write_page(finished)
    _show(finished)


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put the copies.")],
) -> None:
    """Write editable copies of the configs, grammars and rules."""
    import shlex

    from cagc.pipeline.starter import write_starter

    write_starter(folder)
    is_here = folder.samefile(".")
    step = "" if is_here else f"  cd {shlex.quote(str(folder))}\n"
    tell(
        f"Wrote configs/, grammars/ and rules/ {'here' if is_here else f'in {folder}'}. Next:\n"
        f"{step}"
        "  cagc run configs/my-corpus.yaml\n"
        "That config runs on the demo corpus until you name your own text in it."
    )


def _in_config_terms(problem: Problem) -> Problem:
    """The readers advise flags, which in a run are keys of the config."""
    cause = re.sub(r"--format (\w+)", r"'corpus.format: \1'", problem.cause)
    cause = re.sub(r"--(format|encoding)\b", r"'corpus.\1'", cause)
    return replace(problem, cause=cause.replace("--upos", "'corpus.upos: true'"))


def _show(finished: "Run") -> None:
    from cagc.pipeline.run_folder import REPORT
    from cagc.report.console import make_console, text
    from cagc.report.terminal import run_report

    console = make_console()
    for part in run_report(finished.metrics, finished.parses, console.width):
        console.print(part)
    console.print(text(f"\nThe full report is {finished.path / REPORT}"), soft_wrap=True)
