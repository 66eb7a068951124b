"""A run's report, drawn in a terminal."""

from collections.abc import Iterator
from dataclasses import replace

from rich.console import Group, RenderableType
from rich.panel import Panel
from rich.segment import Segment, Segments
from rich.style import Style
from rich.text import Text
from rich.tree import Tree

from cagc.corpus.sentence import Sentence
from cagc.pipeline.store.metrics import GRAMMAR
from cagc.pipeline.store.run_folder import REPORT, Run
from cagc.report import contents, summary
from cagc.report.console import heading, printable, table, text
from cagc.report.tables import Table

_DRAWN_LENGTHS = range(6, 10)
_GAP = 2
_WITHOUT_SCORES = ("trained", "optimum", "perplexity", "routes")


def run_report(run: Run, width: int, details: bool) -> Iterator[RenderableType]:
    metrics = run.metrics
    yield text(metrics.title or metrics.name, "bold")
    if warning := contents.banner(metrics):
        yield Panel(text(warning), title=text(metrics.corpus.name.upper()), border_style="yellow")
    if details:
        yield from _details(run, width)
    elif metrics.scored_against:
        content = summary.score_summary(metrics)
        if metrics.published and any(row.is_published for row in content.rows):
            source = f"'published' is on other data: {metrics.published.source}."
            content = replace(content, note=f"{content.note} {source}")
        yield drawn_table(content, width)
    else:
        shown = (t for t in contents.report_tables(metrics) if t.key in _WITHOUT_SCORES)
        yield from (drawn_table(content, width) for content in shown)
    yield text("\n".join(["", *summary.change_lines(run), summary.training_line(run)]))
    if run.examples and (blamed := summary.blame_table(run.examples)).rows:
        yield drawn_table(blamed, width)
    yield _unbroken(f"\nNext: {summary.next_command(run)}", "bold")
    more = "" if details else ", or give --details"
    yield _unbroken(f"For more, open {run.path / REPORT}{more}")


def _unbroken(line: str, style: str = "") -> Segments:
    """So that it can be copied. The terminal folds it if it must."""
    return Segments([Segment(printable(line) + "\n", Style.parse(style) if style else None)])


def _details(run: Run, width: int) -> Iterator[RenderableType]:
    metrics = run.metrics
    yield from map(text, contents.introduction(metrics))
    yield from (drawn_table(content, width) for content in contents.report_tables(metrics))
    trees = run.examples.sentences(GRAMMAR) if run.examples else run.parses
    parsed = [tree for tree in trees if not tree.is_unparsed]
    shown = sorted(parsed, key=lambda tree: len(tree) not in _DRAWN_LENGTHS)[: metrics.trees_drawn]
    if shown:
        part = "training" if run.examples else "test"
        yield heading(f"Short {part} sentences, as parsed ({metrics.corpus.name})")
    yield from map(drawn_tree, shown)


def drawn_table(content: Table, width: int) -> Group:
    """Titles fold between words, and columns that still do not fit go on in a table below."""
    names = [f"  {row.name}" if row.is_published else row.name for row in content.rows]
    first = min(max(map(len, [content.corner, *names])), width // 2)
    pages: list[list[tuple[int, int]]] = [[]]
    for index, column in enumerate(content.columns):
        least = max(map(len, [*column.title.split(), *(row.cells[index] for row in content.rows)]))
        if pages[-1] and first + sum(w + _GAP for _, w in [*pages[-1], (index, least)]) > width:
            pages.append([])
        pages[-1].append((index, least))
    grids: list[RenderableType] = []
    for page in pages:
        titles = [content.columns[index].title for index, _ in page]
        widths = [max(least, len(title)) for (_, least), title in zip(page, titles, strict=True)]
        if first + sum(widths) + _GAP * len(page) > width:
            widths = [least for _, least in page]
        cells = ([row.cells[index] for index, _ in page] for row in content.rows)
        grid = table(
            [content.corner, *titles], ([n, *c] for n, c in zip(names, cells, strict=True))
        )
        for drawn, fixed in zip(grid.columns, [first, *widths], strict=True):
            drawn.width, drawn.justify = fixed, "left" if drawn is grid.columns[0] else "right"
        for line, row in zip(grid.rows, content.rows, strict=True):
            line.style = "dim italic" if row.is_published else None
        grids += ["", grid] if grids else [grid]
    notes = [text(content.note, "dim")] if content.note else []
    return Group(heading(content.title), *grids, *notes)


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
