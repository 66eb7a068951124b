"""What a run says of its scores' change and of the next step, on a stored run's figures."""

from pathlib import Path

import pytest

from cagc.pipeline.store.metrics import MODEL, Evaluation
from cagc.pipeline.store.run_folder import Run
from cagc.report.corrections import systems_table
from cagc.report.score_tables import figures_by_length
from cagc.report.summary import change_lines, next_step

STORED = Path(__file__).parents[1] / "releases" / "format-3" / "run"


def scoring(unlabelled, labelled):
    """Return a run of 36 training trees, whose model has these F1s on corrected test trees."""
    run = Run(STORED)
    scores = {"unlabelled": {"f1": unlabelled}, "evalb": {"f1": labelled}}
    rest = {"sentences": 12, "recall": 50, "interval": (0, 100)}
    rows = {"AUTO": {key: rest | {"f1": 50} for key in scores}}
    rows[MODEL] = {key: rest | own for key, own in scores.items()}
    systems = run.metrics.systems.model_copy(update={"scores": rows, "is_corrected": True})
    corpus = run.metrics.corpus.model_copy(update={"corrected": 36})
    run.metrics = run.metrics.model_copy(update={"systems": systems, "corpus": corpus})
    return run


@pytest.mark.parametrize(
    ("now", "is_worse"),
    [((85, 83), True), ((90, 87), True), ((87, 99), False), ((90, 89), False)],
)
def test_the_models_change_comes_first_and_a_loss_is_named(now, is_worse):
    run = scoring(*now)
    run.previous = scoring(90, 90).metrics
    heading, first, *_ = change_lines(run)
    assert ("the model got worse" in heading) == is_worse
    assert "Test trees: Model " in first and f"({now[1] - 90:+.2f})" in first


def test_tune_is_not_the_next_step_for_a_model_with_nothing_to_gain():
    assert next_step(scoring(98, 80))[0].startswith("cagc tune")
    command, remark = next_step(scoring(98, 99))
    assert command.startswith("cagc review") and "`cagc tune` would improve AUTO's" in remark


def test_a_labelled_f1_above_the_unlabelled_is_explained():
    higher, lower = (next(systems_table(scoring(90, f1).metrics)).note for f1 in (95, 85))
    assert "can be the higher" in higher and "can be the higher" not in lower


def test_a_band_with_no_bracket_has_no_f1():
    figures = {"recall": 0.0, "precision": 0.0, "f1": 0.0, "test_brackets": 0}
    bands = {"1-5": figures | {"gold_brackets": 0}, "6-10": figures | {"gold_brackets": 3}}
    empty, missed = figures_by_length(Evaluation(scores={}, by_length=bands)).values()
    assert [empty[key] for key in ("recall", "precision", "f1")] == [None] * 3
    assert [missed[key] for key in ("recall", "precision", "f1")] == [0, None, 0]
