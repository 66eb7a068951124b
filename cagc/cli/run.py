"""Defines `cagc run`, which runs a config, and `cagc report`, which shows its report again."""

from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from cagc.cli.options import Jobs, RunPath, Scheduler, argument, option
from cagc.cli.streams import print_lines, print_message, progress_display
from cagc.support import packaged
from cagc.support.errors import CagcError

if TYPE_CHECKING:
    from cagc.pipeline.progress import Progress
    from cagc.pipeline.store.run_folder import Run

Details = Annotated[bool, option("--details", "Show every table, not only the result.")]


def run(
    config: Annotated[Path, argument("CONFIG", "A YAML config, such as configs/wsj.yaml.")],
    out: Annotated[
        Path | None, option("--out DIR", "The run folder. runs/NAME by default.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        option("--set KEY=VALUE", "Override a key, such as training.iterations=5."),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    resume: Annotated[bool, option("--resume", "Finish an interrupted run.")] = False,
    watch: Annotated[
        bool, option("--watch", "Run again whenever a rule, grammar or config file is saved.")
    ] = False,
    fresh: Annotated[bool, option("--fresh", "Use nothing that earlier runs have kept.")] = False,
    details: Details = False,
) -> None:
    """Bracket, train, parse and score, as a config says.

    A rerun into the same folder does only what an edit touched.
    """
    from cagc.pipeline import run as pipeline
    from cagc.pipeline.config.loading import load_config
    from cagc.pipeline.store.cache import Cache
    from cagc.report.web.page import write_page

    if watch and resume:
        raise CagcError("--watch cannot be combined with --resume")
    if packaged.on_disk_or_packaged(config) != config:
        print_message(
            f"There is no {config} in this folder, so the one that comes with cagc is run."
        )
    caches = cache(partial(Cache, reads_disk=not fresh))

    def run_once(progress: "Progress") -> "Run":
        loaded = load_config(config, settings or ())
        folder = out or Path("runs", loaded.name)
        options: dict[str, Any] = {"jobs": jobs, "scheduler": scheduler, "resume": resume}
        return pipeline.run(loaded, folder, progress, write_page, cache=caches(folder), **options)

    if watch:
        from cagc.cli.watch import watch as keep_running

        keep_running(run_once, partial(_print_report, details=details))
    with progress_display() as progress:
        finished = run_once(progress)
    _print_report(finished, details)


def report(folder: RunPath, details: Details = False) -> None:
    """Show a run's report again, and rewrite its report.html."""
    from cagc.pipeline.store.run_folder import Run
    from cagc.report.web.page import write_page

    finished = Run(folder)
    with progress_display():
        write_page(finished)
    _print_report(finished, details)


def _print_report(finished: "Run", details: bool) -> None:
    from cagc.report.console import make_console
    from cagc.report.run import run_report

    print_lines(run_report(finished, make_console().width, details))
