"""A tree drawn in text. It grows down the page, so that a long sentence still fits a terminal."""

from rich.cells import cell_len

from cagc.corpus.readers.trees import TOP
from cagc.corpus.sentence import Bracket, Sentence


def format_drawn(sentence: Sentence) -> str:
    """A token a line, with the root at the left and the words in a column at the right."""
    rows: list[str] = []
    # For each open phrase: where it ends, and what stands under it on the lines to come.
    path: list[tuple[int, str]] = []
    waiting = [*reversed(sentence.brackets)]
    if not waiting or waiting[-1][:2] != (0, len(sentence)):
        waiting.append(Bracket(0, len(sentence), TOP))
    for position, tag in enumerate(sentence.tags):
        while path and path[-1][0] <= position:
            path.pop()
        nodes = []
        while waiting and waiting[-1].start == position:
            nodes.append(waiting.pop())
        row, is_first = "".join(margin for _, margin in path[:-1]), False
        for _, end, label in [*nodes, Bracket(position, position + 1, tag)]:
            if path:
                parent_end, margin = path[-1]
                is_last, blank = end == parent_end, margin[:-2]
                joint = "─┬"[not is_last] if is_first else blank + "├└"[is_last]
                row += joint + "─"
                path[-1] = parent_end, blank + ("  " if is_last else "│ ")
            row, is_first = row + label + "─", True
            path.append((end, " " * (cell_len(label) + 3)))
        rows.append(row[:-1])
    width = max(map(cell_len, rows), default=0) + 2
    lines = (
        f"{row} {'·' * (width - cell_len(row) - 1)} {word}"
        for row, word in zip(rows, sentence.words, strict=True)
    )
    return "\n".join(lines) or TOP
