"""A report's tables as plain values, which the terminal and the web page each draw."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from cagc.pipeline.store.metrics import Published

PUBLISHED = "published"


class Column(NamedTuple):
    key: str
    title: str
    format: str = ",.2f"


class Row(NamedTuple):
    name: str
    cells: tuple[str, ...]
    is_published: bool = False


@dataclass(frozen=True)
class Table:
    """`key` is what a config's `published` section calls the table."""

    key: str
    title: str
    corner: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    note: str = ""

    def beside(self, published: Published | None) -> "Table":
        """With the published figures for a row set in a row below it."""
        figures = published.tables.get(self.key, {}) if published else {}
        rows = []
        for row in self.rows:
            rows.append(row)
            cells = tuple(figures.get(row.name, {}).get(column.key, "") for column in self.columns)
            if any(cells):
                rows.append(Row(PUBLISHED, cells, is_published=True))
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
    """Rows are figures by column key. A column with no figure is left out."""
    named = list(rows.items() if isinstance(rows, Mapping) else rows)
    kept = tuple(c for c in columns if any(row.get(c.key) is not None for _, row in named))
    lines = (Row(name, tuple(_cell(row.get(c.key), c.format) for c in kept)) for name, row in named)
    return Table(key, title, corner, kept, tuple(lines), note)


def _cell(value: Any, spec: str) -> str:
    return "-" if value is None else value if isinstance(value, str) else format(value, spec)
