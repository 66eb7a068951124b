"""What `cagc eval` prints by default: a table of scores, and one by label."""

from collections.abc import Iterable

from cagc.report.console import Lines, render_table, text
from cagc.report.tables import Column, Table, figure_columns, figure_title, make_table
from cagc.scoring.breakdown import LabelScore, by_label
from cagc.scoring.scores import FIGURES, Scores
from cagc.scoring.tally import Status


def score_lines(scores: Scores, cutoff: int | None, width: int, named_as: str) -> Lines:
    """Yield the coverage, and then a table of the profile's figures.

    Where a sentence did not parse, the table has a column for all sentences and one for those that
    did. A `cutoff` adds a column for the sentences of up to that many tokens. F1 gets the title
    that it has under the profile `named_as`.
    """
    yield text(
        f"{scores.profile}: {scores.parsed:,} of {scores.sentences:,} sentences parsed "
        f"({scores.coverage:.2f}%)",
        "bold",
    )
    errors, skipped = scores.with_status(Status.ERROR), scores.with_status(Status.SKIPPED)
    whole = "All sentences"
    if errors or skipped:
        whole = "Valid sentences"
        yield text(f"Left out, as by evalb: {errors:,} with errors, {skipped:,} skipped")
    subsets = {whole: scores.over("all")}
    if scores.parsed < scores.with_status(Status.VALID):
        parsed = {"Parsed only": scores.over("parsed")}
        subsets = parsed | subsets if scores.scope == "parsed" else subsets | parsed
    if cutoff is not None:
        subsets[f"Up to {cutoff} tokens"] = scores.within(0, cutoff)
    sizes = {"Sentences": {title: f"{own.totals.scored:,}" for title, own in subsets.items()}}
    figures = {
        figure_title(name, named_as): {title: own.figure(name) for title, own in subsets.items()}
        for name in FIGURES[scores.profile]
    }
    columns = [Column(title, title, ".2f") for title in subsets]
    yield render_table(make_table("eval", "", columns, sizes | figures), width)


def label_table(scores: Scores, named_as: str) -> Table:
    """Return each label's recall, precision and F1, the commonest gold label first."""
    columns = [Column("gold", "Gold", ",d"), Column("test", "Test", ",d")]
    columns += figure_columns(("recall", "precision", "f1"), named_as)
    title = f"By label, over {scores.scope} sentences"
    return make_table("labels", title, columns, label_rows(by_label(scores)), corner="Label")


def label_rows(labels: Iterable[LabelScore]) -> dict[str, dict[str, float | None]]:
    """Return each label's figures as a table's row. One with nothing to count is None."""
    return {
        row.label or "(none)": {
            "gold": row.gold,
            "test": row.test,
            "recall": row.recall if row.gold else None,
            "precision": row.precision if row.test else None,
            "f1": row.f1 if row.gold and row.test else None,
        }
        for row in labels
    }
