"""Measure the time from saving one bracketer rule to AUTO's new score, and to the whole report.

    python benchmarks/reruns.py EARLIER

EARLIER is a checkout of the release to compare with, which can only run everything again.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

HERE = Path(__file__).resolve().parent.parent
TARGETS = {"wsj": (1.0, 2.5), "wsj-full": (1.5, 6.0)}
# Each of these rules changes many trees, so that no later stage can be skipped.
RULES = [f'(NP NP PP["{word}"])' for word in ("by", "at", "from", "to", "on", "as")]


def command(code: Path, folder: Path, *arguments: str) -> subprocess.Popen[str]:
    """Start a cagc command in `folder`, from the checkout at `code`."""
    return subprocess.Popen(
        [sys.executable, "-m", "cagc", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(code)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def seconds(code: Path, folder: Path, *arguments: str) -> float:
    """Run a cagc command to its end, and return the seconds that it took."""
    started, process = time.perf_counter(), command(code, folder, *arguments)
    said = process.communicate()[0]
    if process.returncode:
        sys.exit(said)
    return time.perf_counter() - started


def save(folder: Path, original: str, rule: str) -> float:
    """Write nomination.yaml with one more rule than the original, and return the time of saving."""
    start = "\npasses:\n  phrases:\n    sweep: leftward\n    rules:\n"
    assert start in original
    (folder / "rules/nomination.yaml").write_text(
        original.replace(start, f"{start}      tried: {rule}\n"), encoding="utf-8"
    )
    return time.perf_counter()


def measure(code: Path, name: str, watches: bool) -> dict[str, float]:
    """Return the median seconds that a config takes after an edit.

    The keys are `command` for a new `cagc run` and, if `watches`, `auto` and `report` for the
    two results of `--watch`.
    """
    with tempfile.TemporaryDirectory() as text:
        folder, run = Path(text), ("run", f"configs/{name}.yaml")
        seconds(code, folder, "init", ".")
        seconds(code, folder, *run)
        original = (folder / "rules/nomination.yaml").read_text(encoding="utf-8")
        times: dict[str, list[float]] = {"command": []}
        for rule in RULES[:3]:
            save(folder, original, rule)
            times["command"].append(seconds(code, folder, *run))
        if watches:
            process = command(code, folder, *run, "--watch")

            def until(words: str) -> float:
                assert process.stdout
                next(line for line in process.stdout if line.startswith(words))
                return time.perf_counter()

            try:
                until("Watching")
                for rule in RULES[3:]:
                    time.sleep(2)  # a user reads the result, while the cache is saved
                    saved = save(folder, original, rule)
                    times.setdefault("auto", []).append(until("AUTO") - saved)
                    times.setdefault("report", []).append(until("Watching") - saved)
            finally:
                process.kill()
    return {key: median(values) for key, values in times.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("earlier", type=Path)
    earlier = parser.parse_args().earlier.resolve()
    for name, (for_auto, for_report) in TARGETS.items():
        then, now = measure(earlier, name, False)["command"], measure(HERE, name, True)
        print(f"configs/{name}.yaml: the earlier release takes {then:.1f} s")
        for title, key, target in (
            ("--watch, AUTO's score", "auto", f"; target {for_auto} s"),
            ("--watch, the whole report", "report", f"; target {for_report} s"),
            ("cagc run again", "command", ""),
        ):
            print(f"  {title:<27}{now[key]:5.2f} s, {then / now[key]:4.1f}x as fast{target}")


if __name__ == "__main__":
    main()
