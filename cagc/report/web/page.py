"""Builds `report.html` from a run and the templates."""

import base64
import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from cagc.corpus.sentence import Bracket
from cagc.grammar.pcfg import PCFG, Floats
from cagc.grammar.symbols import category_of
from cagc.pipeline.stages.scoring import RunScorer
from cagc.pipeline.store.metrics import AUTO, GOLD, GRAMMAR, MODEL, Examples, Metrics
from cagc.pipeline.store.run_folder import REPORT, Run
from cagc.report.console import printable
from cagc.report.corrections import findings, first_step, has_no_score, interval_text
from cagc.report.eval import label_rows
from cagc.report.run_tables import banner, introduction, report_tables
from cagc.report.score_tables import SHOWN_FIGURES
from cagc.report.tables import Column, Table, figure_columns, figure_title, main_title, make_table
from cagc.report.web.page_data import MOST_RULES, SystemTrees, blame_data, rule_data, sentence_data
from cagc.report.web.plots import dynamics_plot, length_plots, training_plots
from cagc.scoring.breakdown import by_label, frequent_errors
from cagc.scoring.scores import MAIN_FIGURE, Scores
from cagc.support.errors import counted
from cagc.support.files import write_atomically

_SCRIPTS = ("plots.js", "listing.js", "trees.js", "sentences.js", "rules.js")
_LABELS_SHOWN = 12
_HALF_WIDTH = 72  # characters

# By the first part of a table's key. Any other table holds scores, or agreement with AUTO.
_SECTIONS = {
    **dict.fromkeys(("length", "parses"), "length"),
    **dict.fromkeys(("corpus", "grammar", "iterations", "trained", "spread"), "training"),
    **dict.fromkeys(("systems", "structures", "optimum", "perplexity"), "scores"),
    "rules": "rules",
}


class Headline(NamedTuple):
    """One of the large figures at the top of the page."""

    title: str
    value: str
    detail: str


def render_page(
    metrics: Metrics,
    systems: Sequence[SystemTrees],
    grammar: PCFG,
    counts: Floats | None,
    examples: Examples | None = None,
) -> str:
    """Return the page's HTML. `systems` has the reference trees first and the grammar's last."""
    tables: dict[str, list[Table]] = {
        name: [] for name in ("scores", "agreement", *_SECTIONS.values())
    }
    others = "agreement" if metrics.scored_against == AUTO else "scores"
    for table in report_tables(metrics):
        tables[_SECTIONS.get(table.key.partition(".")[0], others)].append(table)
    leading = "systems" if metrics.corpus.corrected_test else "scores."
    for name in ("scores", "agreement"):
        tables[name].sort(key=lambda t: [not t.key.startswith(k) for k in (leading, "scores.")])
    scores, reference = systems[-1].scores, systems[0].sentences
    scores = scores and _without_features(scores)
    script = "\n".join(['"use strict";', *map(_template_text, _SCRIPTS)])
    environment = Environment(
        loader=FunctionLoader(_template_text),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.tests["wide"] = _is_wide
    return environment.get_template("page.html").render(
        metrics=metrics,
        banner=banner(metrics),
        introduction=introduction(metrics),
        headlines=list(_headlines(metrics, len(grammar))),
        first_step=first_step(metrics, "RUN") if has_no_score(metrics) else None,
        findings=list(findings(metrics)),
        tables=tables,
        training_plots=list(training_plots(metrics)),
        length_plots=list(length_plots(metrics)),
        dynamics=dynamics_plot() if metrics.shows_dynamics else None,
        errors={
            kind: frequent_errors(scores, reference, kind)
            for kind in ("wrong", "missing")
            if scores
        },
        labels=_label_table(scores, metrics, systems[0].name) if scores else None,
        examples=examples,
        has_gold=systems[0].name == GOLD,
        is_agreement=metrics.scored_against == AUTO,
        error_profile=scores.profile if scores else "",
        systems=[system.name for system in systems],
        unlisted_rules=max(0, len(grammar) - MOST_RULES),
        sentences=_embedded_json(sentence_data(systems) | blame_data(examples)),
        rules=_embedded_json(rule_data(grammar, counts)),
        style=Markup(_template_text("style.css")),
        script=Markup(script),
        # The page's content security policy lets only the script with this SHA-256 run.
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _template_text(name: str) -> str:
    return (files(__package__) / "templates" / name).read_text(encoding="utf-8")


def _embedded_json(data: Any) -> Markup:
    """Return JSON in which no text can end the script element or open a comment."""
    return Markup(json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"))


def _headlines(metrics: Metrics, rules: int) -> Iterator[Headline]:
    main, profile, total = metrics.variants[metrics.main], metrics.profiles[0], metrics.corpus.test
    parsed = total.sentences - main.routes.get("none", 0)
    yield Headline(
        "Parsed",
        f"{100 * parsed / total.sentences:.1f}%",
        f"of {total.sentences:,} sentences",
    )
    if metrics.systems and metrics.systems.is_corrected:
        for profile, figures in metrics.systems.scores[MODEL].items():
            within = interval_text(figures)
            detail = f"{within}, " if within else ""
            detail += f"on {counted(figures['sentences'], 'test tree')}"
            yield Headline(main_title(profile), f"{figures[MAIN_FIGURE[profile]]:.2f}", detail)
    elif metrics.scored_against == "treebank":
        scores = main.test.scores[profile]
        for key in SHOWN_FIGURES[profile][:4]:
            if key in scores:  # attachment needs heads on both sides
                yield Headline(figure_title(key, profile), f"{scores[key]:.2f}", profile)
    if main.test_cross_entropy is not None:
        unit = "bits per test token, at most" if main.is_pruned else "bits per test token"
        yield Headline("Cross-entropy", f"{main.test_cross_entropy:.3f}", unit)
    yield Headline("Rules", f"{rules:,}", "after training")


def _without_features(scores: Scores) -> Scores:
    """Strip the features from the test brackets' labels.

    They would otherwise spread one category's errors over many rows.
    """

    def bare(brackets: tuple[Bracket, ...]) -> tuple[Bracket, ...]:
        return tuple(Bracket(start, end, category_of(label)) for start, end, label in brackets)

    tallies = (replace(t, correct=bare(t.correct), wrong=bare(t.wrong)) for t in scores.tallies)
    return replace(scores, tallies=tuple(tallies))


def _is_wide(table: Table) -> bool:
    """Tell whether a table needs over half of a laptop's screen, even with its titles wrapped."""
    names = max(len(name) for name in (table.corner, *(row.name for row in table.rows)))
    columns = (table.least_width(index) + 2 for index in range(len(table.columns)))
    return names + sum(columns) > _HALF_WIDTH


def _label_table(scores: Scores, metrics: Metrics, reference: str) -> Table:
    rows = label_rows(
        sorted(by_label(scores), key=lambda row: -row.gold - row.test)[:_LABELS_SHOWN]
    )
    columns = [Column("gold", reference, ",d"), Column("test", "Grammar", ",d")]
    columns += figure_columns(("recall", "precision"), scores.profile)
    title = f"The commonest categories, {scores.profile} ({metrics.corpus.name})"
    return make_table("labels", title, columns, rows, corner="Category")


def write_page(run: Run) -> Path:
    """Write `report.html` in the run's folder, and return its path."""
    trees = _training_trees(run.examples) if run.examples else _test_trees(run)
    page = render_page(run.metrics, trees, run.model.grammar, run.model.counts, run.examples)
    write_atomically(run.path / REPORT, page)
    return run.path / REPORT


def _training_trees(examples: Examples) -> list[SystemTrees]:
    """Return the sampled trees of gold, AUTO and the grammar, scored against the first present."""
    (name, reference), *others = ((name, examples.sentences(name)) for name in examples.trees)
    scored = (
        SystemTrees(n, trees, examples.scorer.scores(reference, trees)) for n, trees in others
    )
    return [SystemTrees(name, reference), *scored]


def _test_trees(run: Run) -> list[SystemTrees]:
    """Return the test trees likewise, for a run of format 1, which stores no training sample."""
    found = {GOLD: run.gold, AUTO: run.auto, GRAMMAR: run.parses}
    (name, reference), *others = ((n, trees) for n, trees in found.items() if trees is not None)
    scorer = RunScorer(
        reference, run.metrics.profiles, {}, frozenset(run.metrics.punctuation or ())
    )
    return [
        SystemTrees(name, reference),
        *(SystemTrees(n, trees, scorer.scores(trees)) for n, trees in others),
    ]
