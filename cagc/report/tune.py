"""What `cagc tune` prints: the estimated gain, and the proposed edits as a diff."""

import difflib
import io
import os
import shlex
from collections.abc import Iterator
from pathlib import Path

from cagc.pipeline.store.run_folder import CONFIG
from cagc.pipeline.tune import ProposedEdits
from cagc.report.console import printable
from cagc.support import packaged
from cagc.support.errors import counted
from cagc.workbench.review import FEWEST_TREES
from cagc.workbench.tune.core_rules import CoreTuning
from cagc.workbench.tune.tuning import Tuning


def summary_lines(edits: ProposedEdits) -> list[str]:
    """Return the lines that say what the edits should gain, or why none is proposed."""
    lines = list(_gain_lines(edits.rules))
    if edits.grammar:
        lines.append(_grammar_line(edits.grammar))
    elif edits.core_obstacle:
        lines.append(f"No core rule is proposed, since {edits.core_obstacle}.")
    if edits.has_learned_vote and edits.files:
        lines.append(
            "These figures are not the model's. Its vote has already learned from the same trees, "
            "so with the edits it may gain little, or get worse. Only a new run can tell."
        )
    return lines


def applied_line(edits: ProposedEdits) -> str:
    """Return the line that says which files `--apply` edited, or why it edited none."""
    if losses := edits.rules.losses:
        return (
            f"No file was changed, since the edits lower AUTO's {' and '.join(losses)} on the "
            "held-out trees. Correct more trees, or take from the diff the edits that you trust."
        )
    base = _base_folder(edits)
    names = ", ".join(sorted(_path_from(base, path) for path in edits.files))
    return f"Edited {names}{'' if base == Path.cwd() else f' in {base}'}."


def undo_line(edits: ProposedEdits, saved: Path) -> str:
    """Return the line with the command that undoes the edits, given the file of their diff."""
    where = _folder_flag(edits)
    file = shlex.quote(str(saved.absolute() if where else saved))
    return f"To undo that: patch -R -p1{where} -i {file}"


def next_lines(run: Path, out: Path, rules: Path | None) -> list[str]:
    """Return the commands that make the run again in `out`, and compare the two.

    They use the run's own copy of its config, so that only the edits differ. `rules` is the folder
    that was tuned in place of the run's, if any.
    """
    again = ["cagc", "run", str(run / CONFIG), "--out", str(out)]
    if rules:
        again += ["--set", f"rules={rules}"]
    return [
        f"Next: {shlex.join(again)}",
        f"Then: {shlex.join(['cagc', 'compare', str(run), str(out)])}",
        f"The model in {run} stays as it is, so you can use whichever is better.",
    ]


def _gain_lines(tuning: Tuning) -> Iterator[str]:
    """Yield the estimated gain of the edits to AUTO's rules, or why there are none."""
    trees, none = tuning.searched + tuning.held_out, "No edit to AUTO's rules is proposed"
    if not trees:
        yield (
            f"{none}, since the run uses no corrected training trees. It takes them from the "
            "file that its config names under 'corpus.gold', and `cagc review` offers some."
        )
    elif trees < FEWEST_TREES:
        yield (
            f"{none}, since there are too few trees: {trees} different ones. It takes at least "
            f"{FEWEST_TREES} to support an edit and to check it on others; 100 is a start."
        )
    elif not tuning.estimates and tuning.blocked:
        yield f"{none}: the way that the files are written is in the way, as the warnings say."
    elif not tuning.estimate:
        yield (
            f"{none}: none gained clearly, in several of the {tuning.searched:,} trees searched. "
            "More trees may show some."
        )
    else:
        yield (
            f"{counted(len(tuning.edit_reports), 'edit')} to AUTO's rules, judged on "
            f"{counted(tuning.held_out, 'held-out tree')} that had no part in the search."
        )
        for name, one in tuning.estimates.items():
            yield (
                f"Estimated gain: {one.change:+.2f} in AUTO's {name}, from {one.before:.2f} to "
                f"{one.after:.2f} (95% interval {one.low:+.2f} to {one.high:+.2f})."
            )
        if tuning.estimate.low <= 0:
            yield "Those trees do not prove a gain: read the edits, or correct more trees."


def _grammar_line(found: CoreTuning) -> str:
    """Say how many of AUTO's phrases the grammar can build, without and with the edits."""
    before, after = (
        f"{100 - 100 * unbuilt / max(1, found.phrases):.1f}%"
        for unbuilt in (found.unbuilt_before, found.unbuilt_after)
    )
    if not found.reports:
        return f"No core rule is proposed: the grammar can build {before} of AUTO's phrases."
    return (
        f"{counted(len(found.reports), 'edit')} to the core grammar: it could build {before} of "
        f"the phrases that AUTO will make, and can then build {after}."
    )


def _notes(edits: ProposedEdits, is_applied: bool) -> Iterator[str]:
    """Yield the diff's comments on how to apply the edits, and on what each does."""
    tuning, where = edits.rules, _folder_flag(edits)
    if edits.is_shipped:
        yield "These are the shipped rules: give this to `patch -p1` in a project from `cagc init`."
    elif is_applied:
        yield f"These edits have been made. To undo them, give this to `patch -R -p1{where}`."
    else:
        ways = "only" if tuning.losses else "by --apply, or"
        yield f"The edits are made {ways} by giving this to `patch -p1{where}`."
    if tuning.edit_reports:
        yield ""
        yield (
            f"On the {tuning.searched:,} trees searched, which flatter them, the edits gain "
            f"{tuning.fitted:+.2f} in {next(iter(tuning.estimates))}. Given the rest, each gains:"
        )
        yield ""
        yield " Gain  helped  hurt"
    for one in tuning.edit_reports:
        place = f"{Path(one.sentence.path).name}:{one.sentence.line}"
        yield f"{one.gain:+5.2f} {one.helped:7} {one.hurt:5}  {one.file}: {one.summary}"
        yield f"{'':23}{one.example}  [{place}]"
    if edits.grammar and edits.grammar.reports:
        yield ""
        yield (
            f"Of {edits.grammar.phrases:,} phrases in the training text, each edit builds "
            "this many more than those above it:"
        )
        yield ""
        for rule in edits.grammar.reports:
            yield f"{rule.phrases:7,}  {rule.text}"
            yield f"{'':11}as in: {rule.example}"


def diff(edits: ProposedEdits, is_applied: bool = False, with_summary: bool = True) -> bytes:
    """Return the edits as a unified diff, after notes that `patch` and `git apply` skip."""
    said = [*(summary_lines(edits) if with_summary else ()), *_notes(edits, is_applied)]
    notes = (f"# {printable(line)}".rstrip() for line in said)
    lines = [note.encode(errors="replace") + b"\n" for note in notes]
    base = _base_folder(edits)
    for file, versions in sorted(edits.files.items()):
        old, new = (io.BytesIO(data).readlines() for data in versions)
        label = os.fsencode(path := _path_from(base, file))
        if " " in path:
            label += b"\t"  # a tab ends a name that has spaces
        for line in difflib.diff_bytes(
            difflib.unified_diff, old, new, b"a/" + label, b"b/" + label
        ):
            lines.append(
                line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n"
            )
    return b"".join(lines)


def _folder_flag(edits: ProposedEdits) -> str:
    """Return the flag that sends `patch` to the diff's folder, unless that is the current one."""
    base = _base_folder(edits)
    return "" if base == Path.cwd() else f" -d {shlex.quote(str(base))}"


def _base_folder(edits: ProposedEdits) -> Path:
    """Return the folder that the diff's paths lead from: the current one, if it has all the files.

    The paths of shipped files are those of a project's copy of them.
    """
    common = Path(os.path.commonpath([path.parent.resolve() for path in edits.files]))
    preferred = packaged.ROOT if edits.is_shipped else Path.cwd()
    return preferred if common.is_relative_to(preferred) else common


def _path_from(base: Path, file: Path) -> str:
    return (file.parent.resolve() / file.name).relative_to(base).as_posix()
