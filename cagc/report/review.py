"""The file of trees that `cagc review` writes for a user to correct."""

from collections.abc import Iterator, Sequence

from cagc.corpus.readers.trees import UNREAD_MARKER
from cagc.corpus.writers import format_indented
from cagc.report.console import printable
from cagc.workbench.check.findings import in_context
from cagc.workbench.review import DisputedTree

_HEADER = f"""\
# AUTO's trees for training sentences chosen at random, since those teach `cagc tune` more than
# the most doubtful do. Comments name the brackets on which the trained grammar disagrees.
# Correct them, and give this file to `cagc tune`, `cagc blame` or a config's corpus.gold.
# Every tree counts as right, edited or not: delete any that you are unsure of. If you stop
# early, move the last line, `{UNREAD_MARKER}`, to where you stopped. Nothing below it is used."""


def review_lines(doubts: Sequence[DisputedTree]) -> Iterator[str]:
    """Yield each tree, under comments that name the brackets that the grammar disputes.

    All but the trees is comment, so the file reads back as it is.
    """
    yield _HEADER
    for number, (tree, disputed, wanted) in enumerate(doubts, 1):
        yield printable(f"\n# {number}. {' '.join(tree.words)}")
        for verdict, brackets in (("doubtful:", disputed), ("perhaps: ", wanted)):
            for bracket in brackets:
                yield printable(f"#   {verdict} {in_context(tree.words, bracket)}")
        yield format_indented(tree)
    yield f"\n{UNREAD_MARKER}"
