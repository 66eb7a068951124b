"""Tables of figures as plain values, which the terminal and the web page each draw."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from cagc.scoring.scores import MAIN_FIGURE

if TYPE_CHECKING:  # it loads pydantic, which `cagc eval` does not need
    from cagc.pipeline.store.metrics import PublishedFigures

PUBLISHED = "published"
FIGURE_TITLES = {
    "coverage": "Coverage",
    "recall": "Recall",
    "precision": "Precision",
    "crossings": "Crossings",
    "sentence_f1": "Sentence F1",
    "bracketing_accuracy": "Bracketing accuracy",
    "sentence_accuracy": "Sentence accuracy",
    "complete_match": "Complete match",
    "no_crossing": "No crossing",
    "two_or_less_crossing": "Two crossings or fewer",
    "tagging_accuracy": "Tagging accuracy",
    "attachment": "Attachment",
}


class Column(NamedTuple):
    """A table's column: its figure's key in a row, its title, and a format specification."""

    key: str
    title: str
    format: str = ",.2f"


class Row(NamedTuple):
    """A table's row: its name, and its figures already formatted."""

    name: str
    cells: tuple[str, ...]
    is_published: bool = False
    style: str = ""  # in a terminal


@dataclass(frozen=True)
class Table:
    """A titled table of formatted figures.

    `key` is what a config's `published` section calls it, and `corner` heads the rows' names.
    """

    key: str
    title: str
    corner: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    note: str = ""

    def least_width(self, index: int) -> int:
        """Return the characters that a column needs if its title is wrapped between words."""
        parts = [*self.columns[index].title.split(), *(row.cells[index] for row in self.rows)]
        return max(map(len, parts), default=0)

    def with_published(self, published: "PublishedFigures | None") -> "Table":
        """Return the table with a paper's figures below each row that they correspond to."""
        figures = published.tables.get(self.key, {}) if published else {}
        rows = []
        for row in self.rows:
            rows.append(row)
            cells = tuple(figures.get(row.name, {}).get(column.key, "") for column in self.columns)
            if any(cells):
                rows.append(Row(PUBLISHED, cells, is_published=True, style="dim italic"))
        return replace(self, rows=tuple(rows))


def make_table(
    key: str,
    title: str,
    columns: Sequence[Column],
    rows: Mapping[str, Mapping[str, Any]] | Iterable[tuple[str, Mapping[str, Any]]],
    *,
    corner: str = "",
    note: str = "",
) -> Table:
    """Build a table from named rows of figures by column key.

    Strings stay as they are, and None shows as "-". A column with no figure is left out.
    """
    named = list(rows.items() if isinstance(rows, Mapping) else rows)
    kept = tuple(c for c in columns if any(row.get(c.key) is not None for _, row in named))
    lines = (
        Row(name, tuple(_format_cell(row.get(c.key), c.format) for c in kept))
        for name, row in named
    )
    return Table(key, title, corner, kept, tuple(lines), note)


def figure_title(key: str, profile: str) -> str:
    """Return the title of one of a profile's figures. An F1 says which F1 it is."""
    if key != "f1":
        return FIGURE_TITLES[key]
    return {"evalb": "Labelled F1", "geig": "geig F1"}.get(profile, "Unlabelled F1")


def figure_columns(keys: Iterable[str], profile: str) -> list[Column]:
    """Return a column for each of these figures of a profile."""
    return [Column(key, figure_title(key, profile)) for key in keys]


def main_title(profile: str) -> str:
    """Return the title of the one figure that stands for a profile."""
    titles = {"compatible": "Not crossing", "subtrees": "Subtree recall"}
    return titles.get(profile) or figure_title(MAIN_FIGURE[profile], profile)


def scores_title(against: str) -> str:
    """Return the title for scores against the "treebank", or else against AUTO's trees."""
    return "Scores" if against == "treebank" else "Agreement with AUTO"


def _format_cell(value: Any, spec: str) -> str:
    if value is None:
        return "-"
    return value if isinstance(value, str) else format(value, spec)
