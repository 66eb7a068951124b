"""Running the command in the test's own process, which saves a second or so of starting up."""

import gc
import io
import sys
import warnings
from subprocess import CompletedProcess

import pytest

from cagc.cli import main


def cagc(*arguments, status=0, stdin="", cwd=None, **variables):
    """Do as `tests.running.cagc` does. Variables that are read at start-up have no effect."""
    command, thresholds = ["cagc", *map(str, arguments)], gc.get_threshold()
    contents = {"stdin": stdin.encode(), "stdout": b"", "stderr": b""}
    streams = {name: io.TextIOWrapper(io.BytesIO(data), "utf-8") for name, data in contents.items()}
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings():
        for name, value in {"argv": command, **streams}.items():
            patch.setattr(sys, name, value)
        for name, value in {"COLUMNS": "80", **variables}.items():
            patch.setenv(name, value)
        patch.chdir(cwd or ".")
        with pytest.raises(SystemExit) as ended:
            main()
    gc.set_threshold(*thresholds)
    stdout, stderr = (streams[name].detach().getvalue().decode() for name in ("stdout", "stderr"))
    assert ended.value.code == status, stderr
    return CompletedProcess(command, status, stdout, stderr)
