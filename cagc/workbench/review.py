"""Choose the sentences to correct, and find the brackets in them that the grammar disputes."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.writers import escape, format_tree
from cagc.support.hashing import digest
from cagc.workbench.partial_scoring import PartialScorer

# A shorter sentence has little structure, and a longer one is a labour to correct.
LENGTHS = range(3, 41)
FEWEST_TREES = 20  # that tune needs
DEFAULT_GOLD = "gold.mrg"  # a project's file of corrected trees, unless its config names another

# The comments in a file of trees to correct that cagc reads back.
TEST_MARK = "# TEST SENTENCE"
OFFERED_MARK = "# offered as"
LABELS_MARK = "# Labels offered:"

SentenceKey = tuple[str, ...]


class OfferedSentence(NamedTuple):
    """Holds a sentence to correct, and whether its tree is kept for scoring."""

    sentence: Sentence
    is_test: bool


class DisputedTree(NamedTuple):
    """AUTO's tree, with its brackets that the grammar lacks and those that the grammar adds."""

    tree: Sentence  # AUTO's
    disputed: tuple[Bracket, ...]
    wanted: tuple[Bracket, ...]  # by the grammar
    is_test: bool = False


def sentence_key(sentence: Sentence) -> SentenceKey:
    """Return the words as a tree file spells them, to match a corrected tree to its sentence."""
    return tuple(map(escape, sentence.words))


def tree_checksum(tree: Sentence) -> str:
    """Return six hex digits by which an offered tree is known to be unchanged."""
    return digest(format_tree(tree))[:6]


def mark_lines(offered: Sentence, is_test: bool) -> list[str]:
    """Return the comments to write above a tree, given the tree as it was first offered."""
    test = [f"{TEST_MARK}: kept for scoring, and never learned from"] if is_test else []
    return [*test, f"{OFFERED_MARK} {tree_checksum(offered)}"]


def review_order(text: Sequence[Sentence]) -> list[Sentence]:
    """Return each sentence once, in random order, with the very short and the long ones last.

    The most disputed sentences hold more errors, but they are unusual, and tuning on them gains
    less: see benchmarks/tune.py.
    """
    distinct = list({sentence.words: sentence for sentence in text if sentence}.values())
    rng = random.Random(0)
    return sorted(distinct, key=lambda sentence: (len(sentence) not in LENGTHS, rng.random()))


def interleaved(train: Sequence[Sentence], test: Sequence[Sentence]) -> list[OfferedSentence]:
    """Return the sentences in the order to offer them, in which every fourth is for testing."""
    training, testing = review_order(train), review_order(test)
    offers = []
    for turn in range(max(len(training), len(testing))):
        offers += [OfferedSentence(s, False) for s in training[3 * turn : 3 * turn + 3]]
        offers += [OfferedSentence(s, True) for s in testing[turn : turn + 1]]
    return offers


def disputed_tree(tree: Sentence, parse: Sentence, scorer: PartialScorer) -> DisputedTree:
    """Return AUTO's tree, its brackets that the grammar's parse lacks, and those that it adds.

    A failed parse disputes nothing. A grammar with no labels disputes only what it crosses, and
    adds no brackets.
    """
    if parse.is_unparsed:
        return DisputedTree(tree, (), ())
    tally = scorer.tally(parse, tree)
    return DisputedTree(tree, tally.wrong, tally.missing if scorer.profile == "evalb" else ())
