"""The file of trees that `cagc review` writes for a user to correct."""

from collections.abc import Iterator, Sequence

from cagc.corpus.readers.trees import UNREAD_MARKER
from cagc.corpus.writers import escape, format_indented
from cagc.report.console import printable
from cagc.workbench.quoting import in_context
from cagc.workbench.review import LABELS_MARK, DisputedTree, mark_lines

_HEADER = f"""\
# AUTO's trees for sentences chosen at random, since those teach more than the most doubtful do.
# Comments name the brackets on which the trained grammar disagrees. Correct the trees, leave the
# comments where they are, and name this file under corpus.gold in your config.
# Every tree counts as right, edited or not: delete any that you are unsure of. If you stop
# early, move the last line, `{UNREAD_MARKER}`, to where you stopped. Nothing below it is used."""


def review_lines(doubts: Sequence[DisputedTree]) -> Iterator[str]:
    """Yield each tree, under comments that name the brackets that the grammar disputes.

    All but the trees is comment, so the file reads back as it is.
    """
    yield _HEADER
    labels = {escape(bracket.label) for doubt in doubts for bracket in doubt.tree.brackets}
    yield printable(f"{LABELS_MARK} {' '.join(sorted(labels))}")
    for number, (tree, disputed, wanted, is_test) in enumerate(doubts, 1):
        yield printable(f"\n# {number}. {' '.join(tree.words)}")
        yield from mark_lines(tree, is_test)
        for verdict, brackets in (("doubtful:", disputed), ("perhaps: ", wanted)):
            for bracket in brackets:
                yield printable(f"#   {verdict} {in_context(tree.words, bracket)}")
        yield format_indented(tree)
    yield f"\n{UNREAD_MARKER}"
