import random
import subprocess
import sys
import time
import zipfile

import pytest

from cagc.runners.runner import ThreadRunner
from cagc.support.errors import CagcError
from cagc.training.checkpoint import Checkpoint
from tests.training.cases import BUSY, mixture_corpus, outcome, train_mixture

RUNNER = ThreadRunner(1)
LONG = BUSY.model_copy(update={"iterations": 40})
CHILD = """
import sys
from pathlib import Path
from tests.training.test_checkpoint import *
print(flush=True)
train_mixture(RUNNER, LONG, checkpoint=Checkpoint(Path(sys.argv[1]), resume=True))
"""


class Watcher:
    def __init__(self, interrupt_at=None):
        self.interrupt_at = interrupt_at
        self.seen = 0

    def __call__(self, step, model):
        if self.seen == self.interrupt_at:
            raise KeyboardInterrupt
        self.seen += 1
        return {"first": model[0], "unbounded": float("inf")}


@pytest.fixture
def saved(tmp_path, monkeypatch):
    # Real timings vary in length, and would move the bytes that a test damages.
    monkeypatch.setattr("cagc.training.em.working_seconds", lambda: 0.0)
    train_mixture(RUNNER, checkpoint=Checkpoint(tmp_path / "state"))
    return Checkpoint(tmp_path / "state", resume=True)


@pytest.mark.parametrize("done", range(15))
def test_resuming_from_any_iteration_gives_the_unbroken_result(tmp_path, done):
    checkpoint = Checkpoint(tmp_path / "state", resume=True)
    with pytest.raises(KeyboardInterrupt):
        train_mixture(RUNNER, checkpoint=checkpoint, observer=Watcher(done))
    watcher = Watcher()
    resumed = train_mixture(ThreadRunner(2), checkpoint=checkpoint, observer=watcher)
    assert watcher.seen == 15 - done
    assert outcome(resumed) == outcome(train_mixture(RUNNER, observer=Watcher()))


def test_resuming_after_kill_9(tmp_path, pytestconfig):
    path = tmp_path / "state"
    for delay in (0.02, 0.03, 0.04):
        command = [sys.executable, "-c", CHILD, path]
        with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=pytestconfig.rootpath) as child:
            child.stdout.readline()
            while not path.exists():
                assert child.poll() is None
                time.sleep(0.002)
            time.sleep(delay)
            child.kill()
    resumed = train_mixture(RUNNER, LONG, checkpoint=Checkpoint(path, resume=True))
    assert outcome(resumed) == outcome(train_mixture(RUNNER, LONG))


def test_a_finished_run_is_not_repeated(saved):
    watcher = Watcher()
    resumed = train_mixture(RUNNER, checkpoint=saved, observer=watcher)
    assert (watcher.seen, outcome(resumed)) == (0, outcome(train_mixture(RUNNER)))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"seed": 1}, "the grammar"),
        ({"corpus": mixture_corpus(1)}, "the corpus or its brackets"),
        ({"options": LONG}, "the option iterations"),
    ],
)
def test_a_change_is_refused_with_its_reason(saved, change, reason):
    with pytest.raises(CagcError, match=f"cannot resume: {reason} changed"):
        train_mixture(RUNNER, checkpoint=saved, **change)
    train_mixture(RUNNER, checkpoint=Checkpoint(saved.path, resume=False), **change)


def test_another_format_is_refused(saved):
    with zipfile.ZipFile(saved.path, "w") as archive:
        archive.writestr("header.json", '{"format": 2}')
    with pytest.raises(CagcError, match="another version"):
        train_mixture(RUNNER, checkpoint=saved)


def test_damage_is_refused_or_harmless(saved):
    whole, expected = saved.path.read_bytes(), outcome(train_mixture(RUNNER))
    chance, corpus = random.Random(0), mixture_corpus()
    for _ in range(100):
        at = chance.randrange(len(whole))
        flipped = whole[:at] + bytes([whole[at] ^ 1 << chance.randrange(8)]) + whole[at + 1 :]
        saved.path.write_bytes(chance.choice([whole[:at], flipped]))
        try:
            assert outcome(train_mixture(RUNNER, corpus=corpus, checkpoint=saved)) == expected
        except CagcError as error:
            assert "damaged" in str(error)


def test_a_file_wrongly_marked_as_compressed_is_refused(saved):
    data = bytearray(saved.path.read_bytes())
    data[data.index(b"PK\x01\x02") + 10] = zipfile.ZIP_DEFLATED  # the first entry's method
    saved.path.write_bytes(data)
    with pytest.raises(CagcError, match="damaged"):
        train_mixture(RUNNER, checkpoint=saved)
