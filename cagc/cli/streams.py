"""Writes the commands' output: results to standard output, and all else to standard error."""

import io
import mmap
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from cagc.support import packaged
from cagc.support.errors import CagcWarning, Problem, warn

if TYPE_CHECKING:
    from rich.console import RenderableType

    from cagc.report.progress import ProgressDisplay

Display = TypeVar("Display", bound="ProgressDisplay")

_MOST_PROBLEMS = 50
# One byte of memory that forked workers share, so that only one of them announces compiling.
_compiling_announced = mmap.mmap(-1, 1)


def prepare_streams() -> None:
    """Make output UTF-8 with LF on every system, and show each warning once, as a line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")
    shown: set[str] = set()
    show_other = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
        if not issubclass(category, CagcWarning):
            show_other(message, category, *rest, **named)
        elif str(message) not in shown:
            if len(shown) < 1000:  # a stream may warn without end
                shown.add(str(message))
            print_message(f"warning: {message}")

    warnings.simplefilter("always", CagcWarning)
    warnings.showwarning = show


def print_message(message: str) -> None:
    """Print a message on standard error."""
    from cagc.report.console import printable

    print(printable(message), file=sys.stderr, flush=True)


def print_errors(problems: tuple[object, ...]) -> None:
    """Print each problem as an error, up to a limit."""
    for problem in problems[:_MOST_PROBLEMS]:
        print_message(f"error: {problem}")
    if len(problems) > _MOST_PROBLEMS:
        print_message(f"and {len(problems) - _MOST_PROBLEMS:,} more errors")


def print_result(result: str) -> None:
    """Print a result. A terminal gets no control character; a file gets the words as read."""
    if sys.stdout.isatty():
        from cagc.report.console import printable

        result = printable(result)
    print(result)


def progress_display(writes_results: bool = False) -> "ProgressDisplay":
    """Show progress on standard error, with no bar if results are going to a terminal."""
    from cagc.report.progress import ProgressDisplay

    has_bar = not (writes_results and sys.stdout.isatty())
    return announce_compiling(ProgressDisplay(has_bar, has_thread=not writes_results))


def announce_compiling(display: Display) -> Display:
    """Make the display say when the kernels start to compile, unless that has been said."""
    from cagc.chart.jit import on_compile

    def announce() -> None:
        if not _compiling_announced[0]:
            _compiling_announced[0] = True
            display.note("Compiling the chart kernels; later runs skip this if they can be cached.")

    on_compile(announce)
    return display


def print_lines(lines: Iterable["RenderableType"]) -> None:
    """Print the styled lines of a report on standard output."""
    from cagc.report.console import make_console

    console = make_console()
    for line in lines:
        console.print(line, crop=False)
    sys.stdout.flush()


def rules_folder(given: Path | None) -> Path:
    """Return the given rules folder, or else the shipped one.

    Warn if that passes over rules that the user has edited in `./rules`.
    """
    shipped, own = packaged.ROOT / "rules", Path("rules")
    if given is None and (own / "segmentation.yaml").is_file():
        files = ((path, shipped / path.name) for path in own.glob("*.yaml"))
        if any(
            not same.is_file() or same.read_bytes() != path.read_bytes() for path, same in files
        ):
            cause = "the shipped rules are used, not the edited ones in ./rules"
            warn(Problem(cause, advice="for those give {rules=rules}"))
    return given or shipped
