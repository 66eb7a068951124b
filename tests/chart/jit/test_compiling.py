"""Kernels run wherever the package is installed, and are cached where that is possible."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import cagc
from tests.running import written

SCRIPT = """
from cagc.chart.jit import on_compile
on_compile(lambda: print("compiled"))
from cagc.chart import block
print(block.__file__, block.make_block([[0, 0, 0]], [[(0, 2)]]).text.valid.sum())
"""


@pytest.mark.parametrize("has_home", [True, False])
def test_an_install_that_cannot_be_written_to(tmp_path, has_home):
    """Files stand where the cache folders would go, which stops even the superuser."""
    package, home = tmp_path / "cagc", tmp_path / "home"
    shutil.copytree(Path(cagc.__file__).parent, package, ignore=shutil.ignore_patterns("__pyc*"))
    (package / "chart/__pycache__").touch()
    home.mkdir() if has_home else home.touch()
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_", "XDG_"))}

    def run():
        command, environment = [sys.executable, "-c", SCRIPT], kept | {"HOME": str(home)}
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    answer = f"{package / 'chart/block.py'} 5\n"
    assert run() == f"compiled\n{answer}"
    if has_home:
        assert run() == answer


AHEAD = """
from cagc.chart.block import make_block
from cagc.chart.earley.beam_parser import BeamParser
from cagc.chart.earley.search import search
from cagc.chart.engine import GrammarStructure
from cagc.chart.precompile import compile_ahead, run_example
compile_ahead(["beam"])
run_example("beam")
print(search.wait is not None)  # so the example did not wait for the other process
engine = GrammarStructure(1, 1, [0], [0, 1], [1]).engine([1.0])
BeamParser(engine, 0.1).span_posteriors(make_block([[0]]))
stats = search.compiled.stats
print(sum(stats.cache_hits.values()), sum(stats.cache_misses.values()))
"""


def test_a_kernel_is_compiled_ahead_once_and_then_only_loaded(tmp_path):
    def run():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", AHEAD], env=environment, text=True)

    assert [run(), run()] == ["True\n1 0\n", "False\n1 0\n"]


def test_a_command_explains_that_numba_is_turned_off(tmp_path):
    grammar = written(tmp_path / "tiny.pcfg", "S -> S S [0.5] | 'a' [0.5]\n")
    text = written(tmp_path / "text.txt", "a " * 40 + "\n" + "a a\n" * 200)
    command = [sys.executable, "-m", "cagc", "parse", str(grammar), str(text)]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 2
    assert "NUMBA_DISABLE_JIT is set" in done.stderr and "Traceback" not in done.stderr
