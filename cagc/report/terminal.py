"""A run's report, drawn in a terminal."""

from collections.abc import Iterator, Sequence

from rich.console import Group, RenderableType
from rich.panel import Panel
from rich.text import Text
from rich.tree import Tree

from cagc.corpus.sentence import Sentence
from cagc.report import contents
from cagc.report.console import heading, table, text
from cagc.report.results import Metrics
from cagc.report.tables import Table

_DRAWN_LENGTHS = range(7, 13)


def run_report(metrics: Metrics, parses: Sequence[Sentence]) -> Iterator[RenderableType]:
    yield text(metrics.title or metrics.name, "bold")
    if warning := contents.banner(metrics):
        yield Panel(text(warning), title=text(metrics.corpus.name.upper()), border_style="yellow")
    yield from map(text, contents.introduction(metrics))
    yield from map(drawn_table, contents.report_tables(metrics))
    parsed = [tree for tree in parses if not tree.is_unparsed]
    shown = sorted(parsed, key=lambda tree: len(tree) not in _DRAWN_LENGTHS)[: metrics.trees_drawn]
    if shown:
        yield heading(f"The first short test sentences, as parsed ({metrics.corpus.name})")
    for tree in shown:
        yield drawn_tree(tree)


def drawn_table(content: Table) -> Group:
    grid = table(
        [content.corner, *(column.title for column in content.columns)],
        ([f"  {row.name}" if row.is_published else row.name, *row.cells] for row in content.rows),
    )
    for column in grid.columns[1:]:
        column.justify = "right"
    grid.columns[0].justify = "left"
    # Titles fold between words, so that figures and names need not.
    for column, cells in zip(grid.columns, _widths(content), strict=True):
        column.min_width = cells
    for drawn, row in zip(grid.rows, content.rows, strict=True):
        drawn.style = "dim italic" if row.is_published else None
    notes = [text(content.note, "dim")] if content.note else []
    return Group(heading(content.title), grid, *notes)


def _widths(content: Table) -> list[int]:
    names = max(len(row.name) + 2 * row.is_published for row in content.rows)
    return [min(names, 24)] + [
        max(map(len, [*column.title.split(), *(row.cells[index] for row in content.rows)]))
        for index, column in enumerate(content.columns)
    ]


def drawn_tree(sentence: Sentence) -> Tree:
    """An outline. A chain of nodes over the same words shares a line, as do the lowest words."""
    root = Tree(text("\n" + " ".join(sentence.words), "italic"), guide_style="dim")
    labels: dict[tuple[int, int], list[str]] = {}
    for start, end, label in sentence.brackets:
        labels.setdefault((start, end), []).append(label)
    waiting = list(reversed(labels))
    path, position = [(root, len(sentence) + 1)], 0
    while position < len(sentence):
        while path[-1][1] <= position:
            path.pop()
        if not waiting or waiting[-1][0] > position:
            path[-1][0].add(_tokens(sentence, position, position + 1))
            position += 1
            continue
        span = waiting.pop()
        line = text(" > ".join(labels[span]), "bold green")
        if waiting and waiting[-1][0] < span[1]:
            path.append((path[-1][0].add(line), span[1]))
        else:
            path[-1][0].add(Text.assemble(line, "  ", _tokens(sentence, *span)))
            position = span[1]
    return root


def _tokens(sentence: Sentence, start: int, end: int) -> Text:
    pairs = zip(sentence.words[start:end], sentence.tags[start:end], strict=True)
    return Text(" ").join(
        Text.assemble(text(word), text(f"/{tag}" if tag else "", "dim")) for word, tag in pairs
    )
