import os

import pytest

from cagc.pipeline.config.loading import config_data, format_config, load_config
from cagc.support.errors import CagcError
from tests.running import ROOT, written

SHIPPED = sorted((ROOT / "configs").rglob("*.yaml"))


def test_paths_are_relative_to_the_config_that_states_them(tmp_path):
    written(tmp_path / "base" / "text.txt", "a/DT\n")
    written(tmp_path / "base" / "base.yaml", "corpus: {path: text.txt}\ntraining: {prune: 1e-4}")
    child = written(tmp_path / "mine.yaml", "extends: base/base.yaml\ntraining: {iterations: 2}")
    config = load_config(child)
    assert config.name == "mine"
    assert config.corpus.path == (str(tmp_path / "base" / "text.txt"),)
    training = config.variants["grammar"].training
    assert (training.iterations, training.prune) == (2, 0.0001)


def test_variants_inherit_and_settings_override_them(tmp_path):
    text = """
corpus: {name: demo}
training: {iterations: 7, prune: 0.01}
variants:
  plain:
  long: {training: {iterations: 20}, brackets: none}
"""
    path = written(tmp_path / "c.yaml", text)
    variants = load_config(path).variants
    assert [v.training.iterations for v in variants.values()] == [7, 20]
    assert variants["long"].training.prune == 0.01
    settings = ["training.iterations=1", "variants.long.training.iterations=3"]
    assert [v.training.iterations for v in load_config(path, settings[:1]).variants.values()] == [
        1,
        1,
    ]
    assert [v.training.iterations for v in load_config(path, settings).variants.values()] == [1, 3]


def test_a_missing_config_is_looked_up_among_the_packaged_ones(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert load_config("configs/wsj.yaml").corpus.protocol == "report"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("corpus:\n  path: absent.txt\n  fallback: demo", 2, "absent.txt does not exist"),
        ("corpus: {name: demo}\ntrainig: {}", 2, "did you mean 'training'"),
        ("corpus: {name: demo}\ngrammar:\n  priors: {explicit: 0.8}", 3, "sum to 1"),
        ("corpus: {name: demo}\nvariants:\n  a: {corpus: {}}", 3, "unknown key 'corpus'"),
        ("corpus: {name: demo}\nvariants:\n  ../a: {}", 3, "names a folder"),
        ("corpus: {name: demo}\nname: ../a", 2, "cannot be a path"),
        ("corpus: {name: demo}\nreport: {compare: [[grammar, gramar]]}", 2, "no variant 'gramar'"),
        ("corpus: {name: demo}\nreport: {bands: [9-3]}", 2, "range of lengths"),
        ("title: x\nextends: c.yaml", 2, "extends this config in turn"),
        ("title: x\nextends: other.yaml", 2, "does not exist"),
        ("title: x\ncorpus: {longest: 3}", 2, "needs a 'path'"),
    ],
)
def test_faults_name_the_line(tmp_path, text, line, words):
    with pytest.raises(CagcError) as raised:
        load_config(written(tmp_path / "c.yaml", text))
    (problem,) = raised.value.problems
    assert (problem.path, problem.line) == (str(tmp_path / "c.yaml"), line)
    assert words in problem.cause


@pytest.mark.parametrize("setting", ["training.iteration=3", "training.prune=2", "nonsense"])
def test_a_faulty_setting_is_named(setting):
    with pytest.raises(CagcError, match=f"--set {setting}"):
        load_config("configs/wsj.yaml", [setting])


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_the_resolved_config_reads_back_the_same(tmp_path, path):
    config = load_config(path)
    again = load_config(written(tmp_path / "config.yaml", format_config(config, tmp_path)))

    def whole(path):
        return os.path.abspath(ROOT / path)

    assert config_data(again, whole) == config_data(config, whole)


def test_the_old_learning_section_overrides_training(tmp_path):
    text = "extends: configs/wsj-full.yaml\nlearning: {backoff: 7}\n"
    text += "variants:\n  a: {}\n  b: {learning: {backoff: 8}, training: {seed: 4}}\n"
    (tmp_path / "old.yaml").write_text(text)
    config = load_config(tmp_path / "old.yaml", ["learning.label_weight=3"])
    options = [variant.training for variant in config.variants.values()]
    assert [(o.backoff, o.label_weight, o.seed) for o in options] == [(7, 3, 0), (8, 3, 4)]


@pytest.mark.skipif(os.name == "nt", reason="it makes symbolic links")
@pytest.mark.parametrize(
    "path", ["texts/a.txt", "texts/../b.txt", "own/c.txt", "../alias/own/c.txt"]
)
def test_a_stored_config_moves_with_a_project_that_has_links(tmp_path, path):
    project, moved = tmp_path / "project", tmp_path / "far" / "away"
    for name in ("store/texts/a.txt", "store/b.txt", "project/own/c.txt"):
        written(tmp_path / name, name)
    (project / "texts").symlink_to(tmp_path / "store" / "texts")
    (tmp_path / "alias").symlink_to(project)
    expected = (project / path).read_text()
    config = load_config(written(project / "mine.yaml", f"corpus: {{path: {path}}}"))
    written(project / "runs/mine/config.yaml", format_config(config, project / "runs/mine"))
    moved.parent.mkdir()
    project.rename(moved)
    (found,) = load_config(moved / "runs/mine/config.yaml").corpus.path
    assert (moved / found).read_text() == expected


def test_a_stored_config_keeps_an_absolute_path_that_leads_out_of_the_project(tmp_path):
    project, moved = tmp_path / "project", tmp_path / "far" / "away"
    outside, inside = (written(folder / "text", "a/DT") for folder in (tmp_path, project))
    path = written(project / "mine.yaml", f"corpus: {{path: '{outside}', test: '{inside}'}}")
    run = project / "runs/mine"
    written(run / "config.yaml", format_config(load_config(path), run))
    moved.parent.mkdir()
    project.rename(moved)
    corpus = load_config(moved / "runs/mine/config.yaml").corpus
    assert (corpus.path, corpus.test) == ((str(outside),), (str(moved / "text"),))


def test_a_stored_config_reads_back_whatever_the_files_were_called(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written(tmp_path / "conll2000", "a/DT")
    written(tmp_path / "my wsj (copy).yaml", "corpus: {path: conll2000}")
    stored = format_config(load_config("my wsj (copy).yaml"), tmp_path / "run")
    config = load_config(written(tmp_path / "run/config.yaml", stored))
    assert (config.name, config.corpus.path) == ("my wsj (copy)", (str(tmp_path / "conll2000"),))
