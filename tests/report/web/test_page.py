import json
import re
import shutil
from html import unescape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cagc.pipeline import run as pipeline
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.report.run_tables import report_tables
from cagc.report.web import page_data
from cagc.report.web.page import render_page, write_page
from cagc.report.web.plot_geometry import numeric_axis
from cagc.report.web.plots import dynamics_plot, length_plots, training_plots
from tests.in_process import cagc
from tests.report.runs import run_of, toy_run
from tests.running import ROOT, written

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")


@pytest.fixture(scope="module")
def palindromes(tmp_path_factory):
    settings = "repeats=3", "training.iterations=10", "corpus.train_size=20", "corpus.test_size=30"
    config = load_config(
        ROOT / "configs/papers/palindromes.yaml", [*settings, "report.count_parses=true"]
    )
    return pipeline.run(
        config, tmp_path_factory.mktemp("palindromes"), Progress(), write_page, jobs=1
    )


def page_of(run):
    return (run.path / "report.html").read_text(encoding="utf-8")


def test_every_table_of_the_terminal_report_is_on_the_page(palindromes):
    figures = dict(re.findall(r'data-key="(.*?)">(.*?)</figure>', page_of(palindromes), re.S))
    tables = report_tables(palindromes.metrics)
    assert any(row.is_published for table in tables for row in table.rows)
    for table in tables:
        body = figures[table.key].partition("<tbody>")[2]
        cells = list(map(unescape, re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", body)))
        assert cells == [cell for row in table.rows for cell in (row.name, *row.cells)]


def test_the_plots_show_the_stored_figures(palindromes):
    metrics = palindromes.metrics
    curves = {
        (plot.title, series.name): series.points
        for plot in (*training_plots(metrics), *length_plots(metrics))
        for series in plot.series
    }
    for name, own in metrics.variants.items():
        assert curves["Convergence", name] == [(s.iteration, s.cross_entropy) for s in own.history]
        raw = [(n, own.history[n].tracked["raw"]) for n in (0, 5, 10)]
        assert curves["Cross-entropy of the raw text", name] == raw
        bits = sorted(repeat.cross_entropy for repeat in own.repeats)
        assert curves["Final cross-entropy over the seeds", name] == list(enumerate(bits, 1))
        by_length = [band["bracketing_accuracy"] for band in own.test.by_length.values()]
        assert curves["Bracketing accuracy, compatible", name] == list(enumerate(by_length))
        counts = [y for _, y in curves["Number of parses", name]]
        assert counts == list(own.median_log10_parses.values())
    assert page_of(palindromes).count('<g class="series') == len(curves)


@given(st.lists(st.floats(0, 1e7), min_size=1), st.sampled_from([0.001, 1]))
def test_an_axis_holds_its_values_under_a_few_distinct_ticks(values, least_step):
    axis = numeric_axis(values, 200, 10, least_step)
    assert all(10 <= axis.at(value) <= 200 for value in values)
    assert 2 <= len(set(axis.ticks.values())) == len(axis.ticks) <= 9
    for value, name in axis.ticks.items():
        assert float(name.replace(",", "")) == pytest.approx(value)


def test_each_arrow_has_the_colour_of_where_the_papers_update_rule_ends():
    for arrow in dynamics_plot().arrows:
        (a, b), c = arrow.start, 0.5
        for _ in range(40):
            a = b = c = a * b * c / (a * b * c + 2 * (1 - a) * (1 - b) * (1 - c))
        assert arrow.reaches_optimum == (a < 0.5)


def test_the_dynamics_are_drawn_only_when_asked_for(tmp_path, palindromes):
    assert 'id="dynamics"' in page_of(toy_run(tmp_path, "report.dynamics=true"))
    assert 'id="dynamics"' not in page_of(palindromes)


def test_report_writes_the_page_from_the_run_folder_alone(tmp_path):
    run = toy_run(tmp_path / "project")
    expected, moved = page_of(run), shutil.move(run.path, tmp_path / "moved")
    shutil.rmtree(tmp_path / "project")
    (moved / "report.html").unlink()
    cagc("report", moved)
    assert (moved / "report.html").read_text(encoding="utf-8") == expected


def test_a_stand_in_corpus_is_announced(palindromes):
    metrics, trees = palindromes.metrics, [page_data.SystemTrees("Grammar", palindromes.parses)]
    corpus = metrics.corpus.model_copy(update={"notice": "No download."})
    metrics = metrics.model_copy(update={"corpus": corpus})
    page = render_page(metrics, trees, palindromes.model.grammar, None)
    assert re.search(r'class="banner".*in place of the corpus.*No download', page)
    assert 'class="banner"' not in page_of(palindromes)


def test_untagged_words_with_no_parse_are_shown_as_such(tmp_path, recwarn, monkeypatch):
    monkeypatch.setenv("CAGC_MAX_SENTENCE_TOKENS", "3")
    written(tmp_path / "train.txt", "a b\nb a a b\na a b b")
    written(tmp_path / "test.txt", "a b\nz\nz q")
    config = "corpus: {path: train.txt, test: test.txt, format: symbols}\nbrackets: none\n"
    page = page_of(run_of(tmp_path, config + "grammar: {kind: random, nonterminals: 2}"))
    rows = json.loads(re.search(r'id="sentence-data">(.*?)</script>', page)[1])["rows"]
    assert [row["trees"] == [None] for row in rows] == [False, True, True]
    assert not [warning for warning in recwarn if "test.parsed" in str(warning.message)]


def test_of_too_many_rules_the_most_used_are_kept(monkeypatch, tmp_path):
    stored = toy_run(tmp_path).model
    monkeypatch.setattr(page_data, "MOST_RULES", 3)
    data = page_data.rule_data(stored.grammar, stored.counts)
    assert sorted(data["counts"]) == pytest.approx(sorted(stored.counts)[-3:], abs=0.01)
    assert len(data["sources"]) == len(data["lengths"]) == 3
