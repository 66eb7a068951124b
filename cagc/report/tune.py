"""What `cagc tune` prints: the estimated gain, and the proposed edits as a diff."""

import difflib
import io
import os
import shlex
from collections.abc import Iterator, Mapping
from pathlib import Path

from cagc.report.console import printable
from cagc.workbench.tune.tuning import FEWEST_TREES, Tuning


def gain_lines(tuning: Tuning) -> list[str]:
    """Return the lines that give the edits' estimated gain, or say why none is proposed."""
    trees, estimate = tuning.searched + tuning.held_out, tuning.estimate
    if trees < FEWEST_TREES:
        return [
            f"No edit is proposed, since there are too few trees: {trees} different ones. It takes "
            f"at least {FEWEST_TREES} to support an edit and to check it on others; 100 is a start."
        ]
    if estimate is None:
        return [
            f"No edit is proposed: none gained clearly, in several of the "
            f"{tuning.searched:,} trees searched. More trees may show some."
        ]
    count = len(tuning.edit_reports)
    lines = [
        f"{count} {'edits' if count > 1 else 'edit'}. Estimated gain: {estimate.change:+.2f} F1 "
        f"(95% interval {estimate.low:+.2f} to {estimate.high:+.2f}).",
        f"That is {estimate.before:.2f} to {estimate.after:.2f} on {tuning.held_out:,} held-out "
        "trees, which had no part in choosing them.",
    ]
    if estimate.low <= 0:
        lines.append("Those trees do not prove a gain: read the edits, or correct more trees.")
    return lines


def _notes(tuning: Tuning, folder: Path | None) -> Iterator[str]:
    """Yield the diff's opening comments: the gain, how to apply the edits, and what each does."""
    yield from gain_lines(tuning)
    if folder is None:
        yield "These are the shipped rules: give this to `patch -p1` in a project from `cagc init`."
    else:
        where = "" if _relative(folder) else f" -d {shlex.quote(str(folder))}"
        yield f"The edits are made by --apply, or by giving this to `patch -p1{where}`."
    yield ""
    yield (
        f"On the {tuning.searched:,} trees searched, which flatter them, they gain "
        f"{tuning.fitted:+.2f}. Given the rest, each gains:"
    )
    yield ""
    yield "   F1  helped  hurt"
    for one in tuning.edit_reports:
        place = f"{Path(one.sentence.path).name}:{one.sentence.line}"
        yield f"{one.gain:+5.2f} {one.helped:7} {one.hurt:5}  {one.file}: {one.summary}"
        yield f"{'':23}{one.example}  [{place}]"


def diff(tuning: Tuning, folder: Path | None, files: Mapping[str, tuple[bytes, bytes]]) -> bytes:
    """Return the edits as a unified diff, after notes that `patch` and `git apply` skip.

    `files` has the old and new bytes by name. Paths lead from the current directory if the folder
    is in it, or else from the folder. With no folder the rules are the shipped ones, and the diff
    is for a project's copy of them.
    """
    lines = [
        f"# {printable(line)}".rstrip().encode(errors="replace") + b"\n"
        for line in _notes(tuning, folder)
    ]
    for name, versions in sorted(files.items()):
        path = ((_relative(folder) or Path()) / name if folder else Path("rules", name)).as_posix()
        old, new = (io.BytesIO(data).readlines() for data in versions)
        label = os.fsencode(path)
        if " " in path:
            label += b"\t"  # a tab ends a name that has spaces
        for line in difflib.diff_bytes(
            difflib.unified_diff, old, new, b"a/" + label, b"b/" + label
        ):
            lines.append(
                line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n"
            )
    return b"".join(lines)


def _relative(folder: Path) -> Path | None:
    """Return the folder's path from the current directory, or None if it lies outside."""
    folder, here = folder.resolve(), Path.cwd().resolve()
    return folder.relative_to(here) if folder.is_relative_to(here) else None
