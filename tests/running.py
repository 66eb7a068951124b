"""Running the command as a user would, and small configs for it."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, "-m", "cagc"]
DEMO = ROOT / "cagc" / "corpus" / "demo.mrg"

QUICK_CONFIG = """\
extends: configs/wsj.yaml
corpus: {name: demo}
training: {iterations: 3}
report: {count_parses: false}
"""
RANDOM_CONFIG = """\
corpus: {name: demo}
grammar: {kind: random, nonterminals: 6}
brackets: given
training: {iterations: 4, tolerance: 0}
report: {count_parses: false}
"""


def environment(**changes):
    return os.environ | {"COLUMNS": "80"} | changes


def cagc(*arguments, status=0, stdin="", cwd=None, **variables):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=environment(**variables),
        timeout=400,
    )
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def written(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path
