import json
import os

import pytest

from cagc.model.file import read_model, save_model
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.pipeline.store import run_folder
from cagc.pipeline.store.run_folder import Run, open_draft
from cagc.report.web.page import write_page
from cagc.support.errors import CagcError
from tests.running import RANDOM_CONFIG, written


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


class Interrupter(Progress):
    def advance(self, task, done, total):
        if task.startswith("Training") and done > 2:
            raise KeyboardInterrupt


@pytest.fixture
def config(tmp_path):
    path = written(tmp_path / "c.yaml", RANDOM_CONFIG)
    return lambda *settings: load_config(path, settings)


def test_a_folder_that_is_not_a_run_is_left_alone(tmp_path, config):
    written(tmp_path / "thesis" / "chapter.txt", "mine")
    with pytest.raises(CagcError, match="not a cagc run"):
        run(config(), tmp_path / "thesis", Progress(), write_page)
    assert contents(tmp_path / "thesis") == {"chapter.txt": b"mine"}


def test_two_runs_cannot_write_one_folder(tmp_path, config):
    with open_draft(tmp_path / "out"), pytest.raises(CagcError, match="another run"):
        run(config(), tmp_path / "out", Progress(), write_page)


def test_an_interrupted_run_keeps_the_earlier_results_and_resumes(tmp_path, config):
    out = tmp_path / "out"
    run(config(), out, Progress(), write_page)
    written(out / "notes.txt", "mine")
    before = contents(out)
    with pytest.raises(KeyboardInterrupt):
        run(config("training.seed=1"), out, Interrupter(), write_page)
    assert contents(out) == before
    with pytest.raises(CagcError, match="the config changed"):
        run(config("training.seed=2"), out, Progress(), write_page, resume=True)
    run(config("training.seed=1"), out, Progress(), write_page, resume=True, jobs=1)
    run(config("training.seed=1"), tmp_path / "unbroken", Progress(), write_page)
    assert contents(out)["model.json"] == contents(tmp_path / "unbroken")["model.json"]
    assert contents(out)["model.json"] != before["model.json"]
    assert contents(out)["notes.txt"] == b"mine"


def test_a_move_that_was_cut_short_is_completed_by_the_next_reader(tmp_path, config, monkeypatch):
    out, replace = tmp_path / "out", os.replace
    run(config(), out, Progress(), write_page)

    def fail_at_the_report(source, target):
        if target == out / run_folder.REPORT:
            raise KeyboardInterrupt
        replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "replace", fail_at_the_report)
        run(config("training.iterations=1"), out, Progress(), write_page)
    assert len(Run(out).metrics.variants["grammar"].history) == 2


def test_damaged_and_newer_model_files_say_so(tmp_path, config):
    path = tmp_path / "model.json"
    save_model(run(config(), tmp_path / "out", Progress(), write_page).model, path)
    text = path.read_text()
    assert text == (tmp_path / "out" / "model.json").read_text()
    faults = {
        text[: len(text) // 2]: "truncated",
        json.dumps(json.loads(text) | {"cagc-model": 99}): "newer version",
        json.dumps(json.loads(text) | {"counts": [1]}): "damaged",
        json.dumps(json.loads(text) | {"model": []}): "damaged",
        "{}": "not a cagc model",
    }
    for damaged, words in faults.items():
        with pytest.raises(CagcError, match=words) as raised:
            read_model(written(path, damaged))
        assert str(path) in str(raised.value)
