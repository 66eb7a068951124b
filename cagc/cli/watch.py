"""Implements `cagc run --watch`: runs again whenever a file that the last run read is saved."""

import time
from collections.abc import Callable
from pathlib import Path

from cagc.cli.streams import announce_compiling, print_errors, print_lines, print_message
from cagc.pipeline.progress import Progress
from cagc.pipeline.store.run_folder import Run, is_run
from cagc.report.console import text
from cagc.report.watch import ChangeDisplay, LastResults
from cagc.support.errors import CagcError
from cagc.support.files_read import FilesRead, file_stamp, record_files_read

# A few dozen files are asked for their times. That works on any file system, needs no thread,
# and is not misled by editors that save by renaming.
_POLL_SECONDS = 0.05


class _InputChanged(BaseException):
    """Abandons a run whose input was saved again. No `except Exception` can catch it."""


def watch(run: Callable[[Progress], Run], show: Callable[[Run], None]) -> None:
    """Run, wait for a file to be saved, and run again, until Ctrl-C.

    `show` prints the first run's report.
    """
    seen: LastResults | None = None
    watched = FilesRead()
    while True:
        with record_files_read() as notes:
            try:
                seen = _run_once(run, show, seen, notes)
                watched = FilesRead()
            except CagcError as error:
                if not (notes.files or watched.files):
                    raise
                print_errors(error.problems)
            except _InputChanged:
                print_message("Saved again, so that run is abandoned.")
        # A run that stopped early has not read all the files that matter.
        known = {path: file_stamp(path) for path in watched.files} | notes.files
        watched = FilesRead({path: then for path, then in known.items() if not _is_result(path)})
        if not watched.changed():
            print_message("Watching for edits. Ctrl-C stops.")
        names = ", ".join(Path(path).name for path in _wait_for_save(watched))
        print_lines([text(f"\n{time.strftime('%H:%M:%S')}  {names}", "bold reverse")])


def _run_once(
    run: Callable[[Progress], Run],
    show: Callable[[Run], None],
    seen: LastResults | None,
    notes: FilesRead,
) -> LastResults:
    """Run, and show what changed since `seen`. Stop early if an input is saved meanwhile."""
    due = 0.0

    def check() -> None:
        nonlocal due
        if time.monotonic() > due:
            if not all(map(_is_result, notes.changed())):
                raise _InputChanged
            due = time.monotonic() + _POLL_SECONDS

    with announce_compiling(ChangeDisplay(seen, print_lines, check)) as display:
        finished = run(display)
        now = display.finished(finished)
    if seen is None:
        show(finished)
    return now


def _is_result(path: str) -> bool:
    """Say whether a file is one that a run writes and reads back, and so is not to be watched."""
    return path.endswith(".json") and (is_run(Path(path).parent) or not Path(path).parent.exists())


def _wait_for_save(watched: FilesRead) -> list[str]:
    """Wait until some files have changed and stopped changing, and return their paths."""
    last: list[object] = []
    while True:
        changed = watched.changed()
        stamps: list[object] = list(map(file_stamp, changed))
        if changed and stamps == last:
            return changed
        last = stamps
        time.sleep(_POLL_SECONDS / 2)
