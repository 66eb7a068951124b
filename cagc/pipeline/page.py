"""`report.html`, drawn from what a run folder holds."""

from pathlib import Path

from cagc.files import write_atomically
from cagc.pipeline.run_folder import REPORT, Run


def write_page(run: Run) -> Path:
    write_atomically(run.path / REPORT, "")
    return run.path / REPORT
