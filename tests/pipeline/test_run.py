import shutil

import pytest

from cagc.corpus.readers.read import read_sentences
from cagc.corpus.writers import format_tree
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.report.run_tables import report_tables
from cagc.report.web.page import write_page
from cagc.scoring.parseval import score
from cagc.support.errors import CagcError
from tests.running import DEMO, QUICK_CONFIG, ROOT, written

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")


def quick_run(folder, *settings, name="out"):
    config = load_config(written(folder / "quick.yaml", QUICK_CONFIG), settings)
    return run(config, folder / name, Progress(), write_page)


def model_bytes(finished):
    return (finished.path / "model.json").read_bytes()


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return quick_run(tmp_path_factory.mktemp("plain"))


def test_the_metrics_are_the_scores_of_the_stored_trees(plain):
    stored = plain.metrics.variants["grammar"].test.scores["geig"]
    assert stored == score(plain.gold, plain.parses, "geig").as_dict()
    assert stored["f1"] > plain.metrics.baselines["right-branching"].scores["geig"]["f1"]


def test_no_gold_bracket_reaches_the_model(tmp_path, plain):
    flat = (format_tree(tree.with_brackets(())) for tree in read_sentences([DEMO]))
    corpus = written(tmp_path / "flat.mrg", "\n".join(flat))
    untreed = quick_run(tmp_path, f"corpus.path={corpus}")
    assert model_bytes(untreed) == model_bytes(plain)
    assert untreed.metrics.scored_against == "AUTO"
    titles = [table.title for table in report_tables(untreed.metrics)]
    assert any(title.startswith("Agreement with AUTO") for title in titles)
    with pytest.raises(CagcError, match="has none"):
        quick_run(tmp_path, f"corpus.path={corpus}", "brackets=given")


def test_a_reduced_model_is_renormalised_and_keeps_its_counts_in_step(tmp_path, plain):
    reduced = quick_run(tmp_path, "reduction.top=40", "parsing.fallbacks=[]").model
    grammar = reduced.grammar
    assert grammar.parent_totals(grammar.probabilities) == pytest.approx([1] * 40)
    assert sorted(reduced.counts) == sorted(plain.model.counts)[-40:]


@pytest.mark.parametrize("brackets", ["auto", "none"])
def test_another_tagset_is_refused(tmp_path, brackets):
    corpus = written(tmp_path / "text", "Das/ART Boot/SUBST sank/VVFIN\n" * 8)
    with pytest.raises(CagcError, match="another tagset"):
        quick_run(tmp_path, f"corpus.path={corpus}", f"brackets={brackets}")


@pytest.mark.parametrize(
    ("file", "marker"),
    [("rules/distituents.yaml", "- NN DET"), ("grammars/english.yaml", "P1 -> P0")],
)
def test_removing_a_rule_changes_the_result(tmp_path, plain, file, marker):
    for folder in ("rules", "grammars"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    lines = (tmp_path / file).read_text().splitlines()
    lines.remove(next(line for line in lines if marker in line and line.lstrip().startswith("-")))
    written(tmp_path / file, "\n".join(lines))
    paths = f"rules={tmp_path / 'rules'}", f"grammar.file={tmp_path / 'grammars/english.yaml'}"
    edited = quick_run(tmp_path, *paths).metrics.variants["grammar"]
    assert edited.history[-1].cross_entropy != (
        plain.metrics.variants["grammar"].history[-1].cross_entropy
    )


@pytest.mark.parametrize(
    "path", sorted((ROOT / "configs" / "papers").glob("*.yaml")), ids=lambda path: path.stem
)
def test_every_published_experiment_runs_and_shows_its_figures(tmp_path, path):
    config = load_config(path)
    settings = ["training.iterations=1", "training.restarts=1"]
    settings += ["repeats=2"] * any(variant.repeats > 1 for variant in config.variants.values())
    if config.corpus.name == "treebank":
        settings += ["corpus.name=demo", "corpus.test_size=30"]
    metrics = run(load_config(path, settings), tmp_path, Progress(), write_page).metrics
    assert list(metrics.variants) == list(config.variants)
    tables = {table.key: table for table in report_tables(metrics)}
    for key, rows in config.published.tables.items():
        assert key in tables
        if not key.startswith("iterations."):
            assert set(rows) <= {row.name for row in tables[key].rows}


def test_bracketed_training_learns_the_palindromes_and_raw_training_does_not(tmp_path):
    settings = ["repeats=3", "training.iterations=40", "track.figures=[]"]
    config = load_config("configs/papers/palindromes.yaml", settings)
    bracketed, raw = run(config, tmp_path, Progress(), write_page).metrics.variants.values()
    assert bracketed.history[-1].cross_entropy == pytest.approx(0.88, abs=0.03)
    assert bracketed.test.scores["compatible"]["bracketing_accuracy"] > 90
    assert raw.test.scores["compatible"]["bracketing_accuracy"] < 85


def test_the_targets_on_the_report_protocol(tmp_path, shared, monkeypatch):
    monkeypatch.setattr("nltk.data.path", [str(shared / "nltk_data")])
    metrics = run(load_config("configs/wsj.yaml"), tmp_path, Progress(), write_page).metrics
    assert (metrics.corpus.train.sentences, metrics.corpus.test.sentences) == (946, 320)
    auto, grammar = metrics.auto.scores["geig"], metrics.variants["grammar"].test.scores["geig"]
    assert auto["recall"] >= 83 and auto["precision"] >= 83 and auto["crossings"] <= 0.9
    assert grammar["recall"] >= 84.66 and grammar["precision"] >= 62.5
    assert grammar["crossings"] <= 2.14 and grammar["coverage"] >= 97.2
