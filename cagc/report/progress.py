"""Shows progress on standard error: as a bar on a terminal, and as lines elsewhere."""

import math
import os
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from rich.progress import (
    BarColumn,
    TaskProgressColumn,
    TextColumn,
    TimeElapsedColumn,
    TimeRemainingColumn,
)
from rich.progress import Progress as Bar

from cagc.chart.jit import working_seconds
from cagc.corpus.readers.read import list_files
from cagc.corpus.sentence import Sentence
from cagc.pipeline.progress import Progress
from cagc.report.console import make_console, printable, text
from cagc.support.errors import counted

_REFRESHES_A_SECOND = 5
_SECONDS_BEFORE_A_LINE = 2.0
# A task is worth an estimate once it has run this long, if it has a minute to go.
_SECONDS_BEFORE_AN_ESTIMATE, _MINUTE = 5.0, 60.0
_SECONDS_BETWEEN_LINES = 30.0


class ProgressDisplay(Progress):
    """Shows a run's progress on standard error. Leaving its `with` block removes the bar."""

    def __init__(self, has_bar: bool = True, has_thread: bool = True) -> None:
        """Set up the bar. With no thread it moves only at a step, but the process can fork."""
        self._refresh_due = math.inf if has_thread else 0.0
        self._has_thread, self._stopping = has_thread, threading.Event()
        self._thread: threading.Thread | None = None
        self._console = make_console(stderr=True)
        self._bar = Bar(
            TextColumn("{task.description}", markup=False),
            BarColumn(bar_width=30),
            TaskProgressColumn(),
            TimeElapsedColumn(),
            TimeRemainingColumn(),
            console=self._console,
            transient=True,
            redirect_stdout=False,
            auto_refresh=False,  # rich's own thread cannot be ended without removing the bar
            disable=not (has_bar and self._console.is_terminal),
        )
        self._row = self._bar.add_task("", total=None, visible=False)
        self._task, self._line_due = "", math.inf
        self._began, self._estimated_at = 0.0, 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop_thread()
        if not self._bar.disable:
            self._bar.stop()

    def stop_thread(self) -> None:
        """End the thread that redraws the bar. The next step starts another."""
        if self._thread:
            self._stopping.set()
            self._thread.join()
            self._stopping.clear()
            self._thread = None

    def _keep_redrawing(self) -> None:
        while not self._stopping.wait(1 / _REFRESHES_A_SECOND):
            self._bar.refresh()

    def pause(self) -> None:
        """Take the bar away, so that results can be written. The next step brings it back."""
        self.__exit__()
        self._task = ""

    def note(self, message: str) -> None:
        """Print a message above the bar."""
        self._console.print(text(message), soft_wrap=True)

    def advance(self, task: str, done: float, total: float | None) -> None:
        """Move the bar. With no bar, print a line now and then for a long task."""
        if task != self._task:
            self._task, self._line_due = task, time.monotonic() + _SECONDS_BEFORE_A_LINE
            self._began, self._estimated_at = working_seconds(), 0.0
            self._bar.remove_task(self._row)
            self._row = self._bar.add_task(printable(task), total=total)
            self._bar.start()
        self._bar.update(self._row, completed=done, total=total)
        if self._has_thread and not (self._thread or self._bar.disable):
            self._thread = threading.Thread(target=self._keep_redrawing, daemon=True)
            self._thread.start()
        if time.monotonic() > self._refresh_due:
            self._refresh_due = time.monotonic() + 1 / _REFRESHES_A_SECOND
            self._bar.refresh()
        if not self._console.is_terminal and time.monotonic() > self._line_due:
            self._line_due = math.inf
            self.note(f"{task}...")
        if self._bar.disable:
            self._note_estimate(done, total)

    def track(
        self, task: str, sentences: Iterable[Sentence], paths: Sequence[str | Path]
    ) -> Iterator[Sentence]:
        """Yield the sentences, and show their progress through the lines of the files."""
        before, total = _lines_before(paths)
        for done, sentence in enumerate(sentences):
            if done % 16 == 0:
                place = before.get(sentence.path, 0) + sentence.line
                self.advance(task, place if total else done, total)
                self._line_due = math.inf  # commands in a pipe stay silent unless they take minutes
            yield sentence

    def _note_estimate(self, done: float, total: float | None) -> None:
        """Print how far a long task has come, if such a line is due."""
        seconds = working_seconds() - self._began
        due = (
            self._estimated_at + _SECONDS_BETWEEN_LINES
            if self._estimated_at
            else _SECONDS_BEFORE_AN_ESTIMATE
        )
        if seconds < due or not done:
            return
        left = seconds * (total - done) / done if total else 0.0
        if total and (self._estimated_at or max(left, seconds) >= _MINUTE):
            self.note(
                f"{self._task}: {done / total:.0%} done, about {_format_duration(left)} to go"
            )
        elif seconds >= _MINUTE:
            self.note(f"{self._task}: {done:,.0f} done in {_format_duration(seconds)}")
        else:
            return
        self._estimated_at = seconds


def _format_duration(seconds: float) -> str:
    unit, size = ("hour", 3600) if seconds >= 7200 else ("minute", 60)
    return counted(max(round(seconds / size), 1), unit)


def _lines_before(paths: Sequence[str | Path]) -> tuple[dict[str, int], int | None]:
    """Return the number of lines before each file, and the total.

    There is no total with a pipe or a compressed file.
    """
    before, total = {}, 0
    with suppress(OSError):
        for path in list_files(paths):
            if str(path) == "-" or not os.path.isfile(path):
                break
            before[str(path)] = total
            with open(path, "rb") as stream:
                if stream.peek(2).startswith(b"\x1f\x8b"):
                    break
                while chunk := stream.read(2**20):
                    total += chunk.count(b"\n")
        else:
            return before, total + 1
    return {}, None
