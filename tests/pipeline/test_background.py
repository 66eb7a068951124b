"""Work in the background gives what it gives in the foreground, and never outlives its run."""

import json
import subprocess
import sys

import pytest

from tests.running import COMMAND, ROOT, environment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

OPENING = """
import os, time, warnings
from cagc.pipeline.background import Background
from cagc.pipeline.progress import Progress
from cagc.support.errors import CagcError, warn

class Steps(Progress):
    def advance(self, task, done, total):
        print(task, done, total)

parent = os.getpid()
warnings.showwarning = lambda message, *_: print("warning:", message)
"""


def printed(program):
    """Run in a process of its own, since one with threads, as pytest's may be, does not fork."""
    command = [sys.executable, "-c", OPENING + program]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert done.stderr == ""
    return done.stdout.splitlines()


@pytest.mark.parametrize("forks", [True, False])
def test_steps_and_warnings_appear_once_when_the_result_is_asked_for(forks):
    assert printed(f"""
def work(progress):
    progress.advance("Counting", 1, 2)
    warn("odd")
    return os.getpid() != parent
with Background(Steps(), {forks}) as background:
    result = background.start(work)
    print("started")
    print(result())
""") == ["started", "Counting 1 2", "warning: odd", str(forks)]


def test_an_error_is_raised_and_the_work_of_a_dead_process_is_done_again():
    assert printed("""
def faulty(_):
    raise CagcError("no good")
with Background(Steps(), True) as background:
    print(background.start(lambda _: 7 if os.getpid() == parent else os._exit(1))())
    try:
        background.start(faulty)()
    except CagcError as error:
        print(error)
""") == ["7", "no good"]


def test_leaving_the_block_ends_unfinished_work():
    assert printed("""
with Background(Steps(), True) as background:
    background.start(lambda _: time.sleep(600))
    print(background.is_busy)
print(background.is_busy)
""") == ["True", "False"]


def test_a_run_on_two_jobs_writes_what_a_run_on_one_does(tmp_path):
    def files(jobs):
        out = tmp_path / jobs
        sizes = "--set=corpus.name=demo", "--set=corpus.train_size=40", "--set=corpus.test_size=9"
        arguments = "run", ROOT / "configs" / "wsj-full.yaml", *sizes, "--out", out, "--jobs", jobs
        subprocess.run([*COMMAND, *arguments], env=environment(), check=True, capture_output=True)
        found = {p.name: p.read_bytes() for p in out.glob("[!.]*") if p.suffix != ".html"}
        found["metrics.json"] = json.loads(
            found["metrics.json"],
            object_pairs_hook=lambda pairs: [pair for pair in pairs if "seconds" not in pair[0]],
        )
        return found, sorted(path.name for path in (out / ".cache").iterdir())

    assert files("2") == files("1")
