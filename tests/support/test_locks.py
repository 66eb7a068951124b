import errno
import os
import sys

import pytest

from cagc.pipeline.store.run_folder import open_draft
from cagc.support.errors import CagcError, CagcWarning
from cagc.support.locks import locked_file
from tests.running import cagc, written

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these mock flock and make links")


def test_a_second_training_is_refused_the_same_model_file(tmp_path):
    grammar, text = written(tmp_path / "g.cfg", "S -> 'a'"), written(tmp_path / "t.txt", "a")
    (tmp_path / "link.json").symlink_to("model.json")
    with locked_file(tmp_path / "model.json", "training"):
        done = cagc("train", grammar, text, "--out", tmp_path / "link.json", status=2)
    assert "another training is writing here; wait for it, or choose another --out" in done.stderr
    assert sorted(os.listdir(tmp_path)) == ["g.cfg", "link.json", "t.txt"]


def test_a_lock_on_a_file_that_its_last_holder_removed_is_no_lock(tmp_path, monkeypatch):
    monkeypatch.setattr("fcntl.flock", lambda *_: (tmp_path / ".m.lock").unlink())
    with (
        pytest.raises(CagcError, match="another training"),
        locked_file(tmp_path / "m", "training"),
    ):
        pass


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_does_not_stop_a_run(tmp_path, monkeypatch, code):
    def flock(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock", flock)
    with pytest.warns(CagcWarning, match="has no locks"), open_draft(tmp_path / "run") as draft:
        assert draft.folder.is_dir()
