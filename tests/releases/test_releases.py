"""What each release stored and offered must still work. Never edit its folder."""

import json
import shutil
from pathlib import Path

import pytest

from cagc.editor.gold_file import GoldFile
from cagc.editor.journal import Journal
from cagc.model.file import FORMAT, MARK, read_model, save_model
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.config.resources import Resources
from cagc.pipeline.store.cache import Cache
from cagc.pipeline.store.run_folder import Run
from tests.in_process import cagc
from tests.releases.interface import interface

HERE = Path(__file__).parent


@pytest.fixture(scope="module", params=["format-1", "format-2", "format-3"])
def release(request, tmp_path_factory):
    return shutil.copytree(HERE / request.param, tmp_path_factory.mktemp("release") / "project")


def holds(new, old):
    """Whether all of `old` is in `new`, which may have gained keys."""
    if isinstance(old, dict):
        return isinstance(new, dict) and all(k in new and holds(new[k], v) for k, v in old.items())
    if isinstance(old, list):
        return isinstance(new, list) and len(new) == len(old) and all(map(holds, new, old))
    return new == old


def stored(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_names_arguments_and_flags_are_all_still_there(release):
    then, now = stored(release / "interface.json"), interface()
    for name, arguments in then["functions"].items():
        assert now["functions"][name][: len(arguments)] == arguments
        assert all("=" in added for added in now["functions"][name][len(arguments) :])
    for name, flags in then["commands"].items():
        assert set(flags) <= set(now["commands"][name])


def test_models_and_metrics_open_whole(release, tmp_path):
    models = sorted(release.glob("run/**/model.json"))
    assert len(models) > 1
    for path in models:
        save_model(read_model(path), tmp_path / "again.json")
        assert holds(stored(tmp_path / "again.json"), stored(path) | {MARK: FORMAT})
    metrics = Run(release / "run").metrics.model_dump(mode="json")
    assert holds(metrics, stored(release / "run" / "metrics.json"))


def test_models_parse_as_they_did(release):
    for model in sorted(release.glob("run/**/model.json")):
        now = cagc("parse", model, release / "run" / "test.gold").stdout.splitlines()
        then = model.with_name("test.parsed").read_text(encoding="utf-8").splitlines()
        # Another processor may round a near tie the other way.
        assert sum(new != old for new, old in zip(now, then, strict=True)) <= 1


def test_the_commands_open_the_run_folder(release):
    assert "demo corpus" in cagc("report", "run", cwd=release).stdout
    assert "V1 -> " in cagc("grammar", "show", "run", cwd=release).stdout
    tagged = cagc("parse", "run", "-", "--format", "text", stdin="The ferry left.", cwd=release)
    assert "ferry" in tagged.stdout


def test_the_configs_grammars_and_rules_open(release):
    configs = [*release.glob("configs/**/*.yaml"), release / "run" / "config.yaml"]
    assert len(configs) > 10
    for path in configs:
        config = load_config(path)
        sources = Resources(config, Cache(release))
        assert all(
            sources.bracketer_of(v) for v in config.variants.values() if v.brackets == "auto"
        )


def test_the_config_grammar_and_rules_give_the_same_run(release):
    cagc("run", "config.yaml", "--out", "again", cwd=release)
    then, now = (Run(release / name).metrics for name in ("run", "again"))
    assert now.auto.scores == then.auto.scores
    for name, variant in then.variants.items():
        assert now.variants[name].grammar.initial == variant.grammar.initial
        entropies = [run.variants[name].history[-1].cross_entropy for run in (then, now)]
        assert entropies[1] == pytest.approx(entropies[0], rel=1e-4)
    assert "Sentence F1" in cagc("compare", "run", "again", cwd=release).stdout


def test_the_editors_files_open_whole():
    path = HERE / "format-3" / "starter" / "gold.mrg"
    assert [tree.is_test for tree in GoldFile(path).trees.values()] == [False, False, True, False]
    events = [entry.event for entry in Journal(path).latest.values()]
    assert events == ["accepted", "skipped", "accepted", "accepted", "accepted", "edited"]
