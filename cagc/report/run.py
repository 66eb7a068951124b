"""What `cagc run` and `cagc report` print about a finished run."""

import shlex
from collections.abc import Iterator
from dataclasses import replace

from rich.console import RenderableType
from rich.panel import Panel
from rich.segment import Segment, Segments
from rich.style import Style

from cagc.grammar.symbols import category_of
from cagc.pipeline.corrected.default_file import unused_trees_notice
from cagc.pipeline.store.metrics import AUTO, GRAMMAR, Metrics
from cagc.pipeline.store.run_folder import REPORT, Run
from cagc.report import summary
from cagc.report.console import heading, indented, printable, render_table, text
from cagc.report.corrections import findings, first_step, has_no_score, systems_table
from cagc.report.run_tables import banner, introduction, report_tables
from cagc.report.tables import Table
from cagc.report.tree_drawing import format_drawn

_DRAWN_LENGTHS = range(6, 10)
_ITEMS_SHOWN = 3
_TABLES_WITHOUT_SCORES = ("trained", "optimum", "perplexity", "routes")


def run_report(run: Run, width: int, details: bool) -> Iterator[RenderableType]:
    """Yield the run's summary or, with `details`, all its tables and a few trees."""
    metrics = run.metrics
    yield text(metrics.title or metrics.name, "bold")
    if warning := banner(metrics):
        yield Panel(text(warning), title=text(metrics.corpus.name.upper()), border_style="yellow")
    lacks_score = has_no_score(metrics)
    if unused := unused_trees_notice(run):
        yield text(f"\n{unused}", "bold")
    elif lacks_score:
        why, command, then = first_step(metrics, shlex.quote(str(run.path)))
        yield text(f"\n{why}")
        yield _unwrapped(f"Next: {command}", "bold")
        yield text(then)
    lines = [*summary.change_lines(run), summary.training_line(run)]
    if lacks_score and len(metrics.variants) == 1 and not details:
        lines.append(summary.agreement_line(metrics))
    if details:
        yield from _details(run, width)
    else:
        yield from (render_table(content, width) for content in _summary_tables(metrics))
    for number, (finding, items) in enumerate(findings(metrics)):
        yield text(f"\n{finding}" if items or not number else finding)
        yield from map(indented, items if details else items[:_ITEMS_SHOWN])
    yield text("\n".join(["", *lines]))
    if run.examples and (blamed := summary.blame_table(run.examples)).rows:
        yield render_table(blamed, width)
    yield ""
    if not (lacks_score or unused):
        command, remark = summary.next_step(run)
        yield _unwrapped(f"Next: {command}", "bold")
        if remark:
            yield text(remark)
    more = "" if details else ", or give --details"
    yield _unwrapped(f"For more, open {run.path / REPORT}{more}")


def _summary_tables(metrics: Metrics) -> list[Table]:
    """Return the tables of the result. Agreement with AUTO gets one only to compare variants."""
    tables = list(systems_table(metrics))
    if not metrics.scored_against:
        return tables + [t for t in report_tables(metrics) if t.key in _TABLES_WITHOUT_SCORES]
    if metrics.scored_against == AUTO and len(metrics.variants) == 1:
        return tables
    content = summary.score_summary(metrics)
    if metrics.published and any(row.is_published for row in content.rows):
        source = f"'published' is on other data: {metrics.published.source}."
        content = replace(content, note=f"{content.note} {source}")
    return [*tables, content] if metrics.corpus.corrected_test else [content, *tables]


def _unwrapped(line: str, style: str = "") -> Segments:
    """Return text that is not broken at the console's width, so that it can be copied."""
    return Segments([Segment(printable(line) + "\n", Style.parse(style) if style else None)])


def _details(run: Run, width: int) -> Iterator[RenderableType]:
    """Yield all the run's tables, and the trees of a few short sentences."""
    metrics = run.metrics
    yield from map(text, introduction(metrics))
    yield from (render_table(content, width) for content in report_tables(metrics))
    trees = run.examples.sentences(GRAMMAR) if run.examples else run.parses
    parsed = [tree for tree in trees if not tree.is_unparsed]
    shown = sorted(parsed, key=lambda tree: len(tree) not in _DRAWN_LENGTHS)[: metrics.trees_drawn]
    if shown:
        part = "training" if run.examples else "test"
        yield heading(f"Short {part} sentences, as the grammar parses them ({metrics.corpus.name})")
    for tree in shown:
        bare = (bracket._replace(label=category_of(bracket.label)) for bracket in tree.brackets)
        yield _unwrapped(f"\n{format_drawn(tree.with_brackets(bare))}")
