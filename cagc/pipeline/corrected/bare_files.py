"""Reads corrected trees that are given to a command as files, with no run and so no corpus."""

from collections.abc import Callable, Sequence
from pathlib import Path

from cagc.bracketer.auto import Bracketer
from cagc.corpus.maps import with_mapped_tags
from cagc.corpus.readers.formats import UNTAGGED
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.sentence import FEATURE, Sentence
from cagc.pipeline.corrected.checks import check_trees
from cagc.pipeline.corrected.held_out import skipped_line
from cagc.pipeline.corrected.reading import read_corrected
from cagc.support.errors import CagcError, Problem, counted, warn
from cagc.workbench.review import sentence_key


def read_training_trees(
    paths: Sequence[str | Path],
    reading: ReadOptions,
    bracketer: Bracketer,
    announce: Callable[[str], None],
) -> list[Sentence]:
    """Read and check files of trees, and return all but those of test sentences.

    `announce` is told how many were skipped, and how many are just as they were offered.
    """
    if reading.format in UNTAGGED:
        raise CagcError(Problem("there is no gold tree in text with no tags", str(paths[0])))
    read = read_corrected(paths, reading.preferring_upos(bracketer.tagset.upos))
    check_trees(read, bracketer.labels.values())
    tested = {sentence_key(one.tree) for one in read if one.is_test}
    kept = [one for one in read if not (tested and sentence_key(one.tree) in tested)]
    if tested:
        announce(skipped_line(len(read) - len(kept)))
    if any(one.offered_as for one in kept):
        unchanged, trees_read = sum(one.is_unchanged for one in kept), counted(len(kept), "tree")
        announce(f"Unchanged from what review offered: {unchanged:,} of {trees_read}.")
    # A corrected sentence has one tree, though a treebank may well repeat a sentence.
    last = {sentence_key(one.tree): one for one in kept if one.is_from_review}
    trees = (c.tree for c in kept if not c.is_from_review or last[sentence_key(c.tree)] is c)
    mapped = list(with_mapped_tags(trees, reading.map_tags))
    if mapped and not any(t.annotation for t in mapped) and (columns := _columns_tested(bracketer)):
        cause = (
            f"the rules test {columns}, which these trees lack, so AUTO may bracket them otherwise "
            "than in a run; name this file under 'corpus.gold', and give the run folder instead"
        )
        warn(Problem(cause, mapped[0].path))
    return mapped


def _columns_tested(bracketer: Bracketer) -> str:
    """Return which of FEATS and lemmas the rules test, in words, or "" if they test neither."""
    tested = {name for rule in bracketer.rules.values() for name in rule.tested}
    used = {"lemmas" if n.startswith("lemma=") else "FEATS" for n in tested if FEATURE.fullmatch(n)}
    refinements = [rule for file in bracketer.tagset.to_data() for rule in file.get("refine", ())]
    used |= {name for name in ("FEATS", "lemmas") for rule in refinements if rule.get(name.lower())}
    return " and ".join(sorted(used))
