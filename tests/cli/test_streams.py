"""What the commands say on standard error."""

import subprocess
import sys

from tests.running import environment

COMPILING = """
import os
from cagc.chart.jit.decorators import announce_compilation
from cagc.cli.streams import progress_display

progress_display(), progress_display()
if hasattr(os, "fork") and os.fork():
    os.wait()
announce_compilation()
progress_display()
announce_compilation()
"""


def test_compiling_is_announced_once_by_all_displays_and_workers():
    done = subprocess.run(
        [sys.executable, "-c", COMPILING], env=environment(), capture_output=True, check=True
    )
    assert done.stderr.count(b"Compiling") == 1
