"""cagc run --watch: run again whenever a file that the last run read is saved."""

import time
from collections.abc import Callable
from pathlib import Path

from cagc.cli.streams import announce_compiling, show_lines, tell, tell_errors
from cagc.pipeline.progress import Progress
from cagc.pipeline.store.run_folder import Run, is_run
from cagc.report.console import text
from cagc.report.watch import ChangeDisplay, Seen
from cagc.support.errors import CagcError
from cagc.support.files_read import Notes, noting, stamp

# A few dozen files are asked for their times. That works on any file system, needs no thread,
# and is not misled by editors that save by renaming.
_POLL_SECONDS = 0.05


class _Stale(BaseException):
    """Not an Exception, so that nothing on the way takes it for a fault."""


def watch(
    run: Callable[[Progress], Run], show: Callable[[Run], None], tidy: Callable[[], None]
) -> None:
    """Until Ctrl-C. `show` gives the first report, and `tidy` is work for the time between runs."""
    seen: Seen | None = None
    watched = Notes()
    while True:
        with noting() as notes:
            try:
                seen = _attempt(run, show, seen, notes)
                watched = Notes()
            except CagcError as error:
                if not (notes.files or watched.files):
                    raise
                tell_errors(error.problems)
            except _Stale:
                tell("Saved again, so that run is abandoned.")
        # A run that stopped early has not read all the files that matter.
        known = {path: stamp(path) for path in watched.files} | notes.files
        watched = Notes({path: then for path, then in known.items() if not _is_result(path)})
        if not watched.changed():
            tell("Watching for edits. Ctrl-C stops.")
            tidy()
        names = ", ".join(Path(path).name for path in _next_save(watched))
        show_lines([text(f"\n{time.strftime('%H:%M:%S')}  {names}", "bold reverse")])


def _attempt(
    run: Callable[[Progress], Run], show: Callable[[Run], None], seen: Seen | None, notes: Notes
) -> Seen:
    due = 0.0

    def check() -> None:
        nonlocal due
        if time.monotonic() > due:
            if not all(map(_is_result, notes.changed())):
                raise _Stale
            due = time.monotonic() + _POLL_SECONDS

    with announce_compiling(ChangeDisplay(seen, show_lines, check)) as display:
        finished = run(display)
        now = display.finished(finished)
    if seen is None:
        show(finished)
    return now


def _is_result(path: str) -> bool:
    """A run reads some of what it has written."""
    return path.endswith(".json") and (is_run(Path(path).parent) or not Path(path).parent.exists())


def _next_save(watched: Notes) -> list[str]:
    """The files that changed, once they have stopped changing."""
    last: list[object] = []
    while True:
        changed = watched.changed()
        stamps: list[object] = list(map(stamp, changed))
        if changed and stamps == last:
            return changed
        last = stamps
        time.sleep(_POLL_SECONDS / 2)
