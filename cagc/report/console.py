"""Helpers for terminal output, in which users' words and symbols are always plain text."""

import re
from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from cagc.report.tables import Table

Lines = Iterator[RenderableType]

WIDTH = 80  # of text that is wrapped whatever the terminal
_GAP = 2  # between columns

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_NUMERIC = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?\s?[%xs]?|-|inf")


def printable(text: str) -> str:
    """Return the text with its control characters escaped, so that they cannot steer a terminal."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def make_console(stderr: bool = False) -> Console:
    """Return a console that interprets no markup or emoji codes, and highlights nothing."""
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def text(content: object, style: str = "") -> Text:
    """Return the content as printable text in one style."""
    return Text(printable(str(content)), style=style)


def clipped(content: object, style: str = "") -> Group:
    """Return the content as one line, cut short where the terminal ends."""
    return Group(Text(printable(str(content)), style=style, no_wrap=True, overflow="ellipsis"))


def indented(content: object, columns: int = 2, style: str = "") -> Padding:
    """Return the content as text whose every line is indented by `columns`."""
    return Padding(text(content, style), (0, 0, 0, columns), expand=False)


def more(count: int, columns: int = 2) -> Lines:
    """Yield "and N more" for a list that leaves out `count` items, if it leaves out any."""
    if count > 0:
        yield indented(f"and {count:,} more", columns, "dim")


def heading(title: str) -> Text:
    """Return a section's title, after a blank line."""
    return text(f"\n{title}", "bold cyan")


def table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Grid:
    """Return a grid of text. Numbers align right, and long cells wrap rather than lose text.

    It suits listings. For a table of figures, see `render_table`.
    """
    cells = [["-" if cell is None else str(cell) for cell in row] for row in rows]
    result = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(columns):
        filled = [row[index] for row in cells if row[index]]
        numeric = 2 * sum(bool(_NUMERIC.fullmatch(cell)) for cell in filled) > len(filled)
        result.add_column(text(name), justify="right" if numeric else "left", overflow="fold")
    for row in cells:
        result.add_row(*map(text, row))
    return result


def render_table(content: Table, width: int, *, long_names: bool = False) -> Group:
    """Lay out a table of figures, with its title and note, for a terminal of this width.

    Columns' titles wrap between words, and columns that still do not fit go on in a table below.
    Rows' names take at most half of the width or, with `long_names`, all that the columns leave.
    """
    names = [f"  {row.name}" if row.is_published else row.name for row in content.rows]
    least = [content.least_width(index) for index in range(len(content.columns))]
    room = max(width // 2, width - _total_width(least)) if long_names else width // 2
    name_width = min(max(cell_len(printable(name)) for name in [content.corner, *names]), room)
    pages: list[list[int]] = [[]]  # the columns of each part
    for index in range(len(least)):
        if pages[-1] and name_width + _total_width(least[i] for i in [*pages[-1], index]) > width:
            pages.append([])
        pages[-1].append(index)
    parts: list[RenderableType] = [heading(content.title)] if content.title else []
    for number, page in enumerate(pages):
        titles = [content.columns[index].title for index in page]
        widths = [max(least[index], len(title)) for index, title in zip(page, titles, strict=True)]
        if name_width + _total_width(widths) > width:
            widths = [least[index] for index in page]
        rows = zip(names, content.rows, strict=True)
        grid = table(
            [content.corner, *titles], ([name, *(row.cells[i] for i in page)] for name, row in rows)
        )
        for column, fixed in zip(grid.columns, [name_width, *widths], strict=True):
            column.width, column.justify = fixed, "left" if column is grid.columns[0] else "right"
        for line, row in zip(grid.rows, content.rows, strict=True):
            line.style = row.style or None
        parts += ["", grid] if number else [grid]
    if content.note:
        parts.append(text(content.note, "dim"))
    return Group(*parts)


def _total_width(widths: Iterable[int]) -> int:
    return sum(width + _GAP for width in widths)
