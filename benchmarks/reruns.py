"""Measure `cagc run` after one edit to a bracketer rule, beside an earlier release.

    python benchmarks/reruns.py EARLIER [--watch]

EARLIER is a checkout of that release. The two take turns, and start-up is included. `--watch` adds
the time from saving a rule to AUTO's new score, and to the whole report.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

HERE = Path(__file__).resolve().parent.parent
TIMES_AS_FAST = 1.7
WATCH_SECONDS = {"wsj": (1.0, 2.5), "wsj-full": (1.5, 6.0)}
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


def save(folder: Path, rule: str) -> float:
    """Make this, if any, the one added rule in nomination.yaml, and return the time of saving."""
    path = folder / "rules/nomination.yaml"
    start = "\npasses:\n  phrases:\n    sweep: leftward\n    rules:\n"
    text = re.sub(r"      tried: .*\n", "", path.read_text(encoding="utf-8"))
    assert start in text
    added = f"      tried: {rule}\n" if rule else ""
    path.write_text(text.replace(start, start + added), encoding="utf-8")
    return time.perf_counter()


def first_run(code: Path, folder: Path, config: str) -> float:
    """Return the seconds that a config takes with no run folder."""
    save(folder, "")  # or a later edit could be found in the cache
    shutil.rmtree(folder / "runs", ignore_errors=True)
    return seconds(code, folder, "run", config)


def rerun(code: Path, folder: Path, config: str, rule: str) -> float:
    """Return the seconds that a config takes after a rule is added."""
    save(folder, rule)
    return seconds(code, folder, "run", config)


def watched(folder: Path, config: str) -> list[float]:
    """Return the median seconds from an edit to AUTO's score and to the report, under --watch."""
    process, times = command(HERE, folder, "run", config, "--watch"), []

    def until(words: str) -> float:
        assert process.stdout
        next(line for line in process.stdout if line.startswith(words))
        return time.perf_counter()

    try:
        until("Watching")
        for rule in RULES[3:]:
            saved = save(folder, rule)
            times.append((until("AUTO") - saved, until("Watching") - saved))
    finally:
        process.kill()
    return list(map(median, zip(*times, strict=True)))


def show(title: str, then: float, now: float, target: float) -> None:
    """Print the earlier release's seconds, this one's, and their ratio."""
    ratio = f"{then / now:.2f}x as fast; target {target}x"
    print(f"  {title:<16}{then:5.2f} s then, {now:5.2f} s now: {ratio}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("earlier", type=Path)
    parser.add_argument("--watch", action="store_true")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as then, tempfile.TemporaryDirectory() as now:
        projects = (given.earlier.resolve(), Path(then)), (HERE, Path(now))
        for project in projects:
            seconds(*project, "init", ".")
        for name, targets in WATCH_SECONDS.items():
            print(config := f"configs/{name}.yaml")
            # The better of two, since the very first run may compile the kernels.
            firsts = [[first_run(*project, config) for project in projects] for _ in range(2)]
            show("the first run", *map(min, zip(*firsts, strict=True)), 1.0)
            reruns = [[rerun(*project, config, rule) for project in projects] for rule in RULES[:3]]
            show("after an edit", *map(median, zip(*reruns, strict=True)), TIMES_AS_FAST)
            if given.watch:
                rows = ("AUTO's score", "the report"), watched(Path(now), config), targets
                for title, taken, target in zip(*rows, strict=True):
                    print(f"  --watch, {title}: {taken:.2f} s; target {target} s")


if __name__ == "__main__":
    main()
