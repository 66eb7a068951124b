import os
import signal
import subprocess
import sys
import time

import pytest

from tests.running import COMMAND, RANDOM_CONFIG, cagc, environment, written

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals and terminals")

LINE = "The/DT ferry/NN left/VBD at/IN dawn/NN ./.\n"


def start(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.Popen([*COMMAND, *map(str, arguments)], env=environment(), **pipes)


def test_a_closed_pipe_ends_quietly(tmp_path):
    process = start("bracket", written(tmp_path / "text", LINE * 20_000))
    assert process.stdout.readline().startswith(b"(TOP")
    process.stdout.close()
    assert process.stderr.read() == b""
    assert process.wait(60) == 0


def test_control_c_ends_quietly(tmp_path):
    text = written(tmp_path / "text", LINE * 200_000)
    process = start("bracket", text, start_new_session=True)
    process.stdout.readline()
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate(timeout=60)[1].strip() == b""
    assert process.returncode == 130


def test_control_characters_do_not_reach_a_terminal(tmp_path):
    import pty

    ours, theirs = pty.openpty()
    process = start("bracket", written(tmp_path / "text", "\x1b[2Jferry/NN\n"), stdout=theirs)
    assert process.wait(60) == 0  # or the read would wait for ever
    shown = os.read(ours, 1000)
    assert b"ferry" in shown and b"\x1b" not in shown


def test_a_killed_run_resumes_to_the_same_model(tmp_path):
    config = written(tmp_path / "c.yaml", RANDOM_CONFIG)
    arguments = ["run", config, "--set", "training.iterations=150", "--out"]
    process = start(*arguments, tmp_path / "killed")
    while not list((tmp_path / "killed" / ".work" / "checkpoints").glob("[!.]*")):
        assert process.poll() is None
        time.sleep(0.01)
    process.kill()
    process.communicate()
    assert not (tmp_path / "killed" / "model.json").exists()
    assert "Resuming" in cagc(*arguments, tmp_path / "killed", "--resume", "--jobs", 1).stderr
    cagc(*arguments, tmp_path / "whole")
    models = [(tmp_path / name / "model.json").read_bytes() for name in ("killed", "whole")]
    assert models[0] == models[1]
