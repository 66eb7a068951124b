"""Trees as text for people to read: drawn with branches, or as brackets on one line."""

from rich.cells import cell_len

from cagc.corpus.readers.trees import TOP
from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.writers import escape


def format_drawn(sentence: Sentence) -> str:
    """Draw a tree with a token a line, the root at the left and the words at the right.

    It grows down the page, so that a long sentence still fits a terminal.
    """
    rows: list[str] = []
    # For each open phrase: where it ends, and what stands under it on the lines to come.
    path: list[tuple[int, str]] = []
    pending = [*reversed(sentence.brackets)]
    if not pending or pending[-1][:2] != (0, len(sentence)):
        pending.append(Bracket(0, len(sentence), TOP))
    for position, tag in enumerate(sentence.tags):
        while path and path[-1][0] <= position:
            path.pop()
        nodes = []
        while pending and pending[-1].start == position:
            nodes.append(pending.pop())
        row, is_first = "".join(margin for _, margin in path[:-1]), False
        for _, end, label in [*nodes, Bracket(position, position + 1, tag)]:
            if path:
                parent_end, margin = path[-1]
                is_last, blank = end == parent_end, margin[:-2]
                if is_first:
                    row += "──" if is_last else "┬─"
                else:
                    row += blank + ("└─" if is_last else "├─")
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


def format_inline(sentence: Sentence) -> str:
    """Return the words on one line with their labelled brackets, and no tags."""
    pieces = list(map(escape, sentence.words))
    for start, end, label in reversed(sentence.brackets):
        pieces[start] = f"({label} {pieces[start]}"
        pieces[end - 1] += ")"
    return " ".join(pieces)
