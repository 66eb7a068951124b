"""Choose the sentences to correct, and find the brackets in them that the grammar disputes."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from cagc.corpus.sentence import Bracket, Sentence
from cagc.workbench.partial_scoring import PartialScorer

# A shorter sentence has little structure, and a longer one is a labour to correct.
LENGTHS = range(3, 41)


class DisputedTree(NamedTuple):
    """AUTO's tree, with its brackets that the grammar lacks and those that the grammar adds."""

    tree: Sentence  # AUTO's
    disputed: tuple[Bracket, ...]
    wanted: tuple[Bracket, ...]  # by the grammar


def review_order(text: Sequence[Sentence]) -> list[Sentence]:
    """Return each sentence once, in random order, with the very short and the long ones last.

    The most disputed sentences hold more errors, but they are unusual, and tuning on them gains
    less: see benchmarks/tune.py.
    """
    distinct = list({sentence.words: sentence for sentence in text if sentence}.values())
    rng = random.Random(0)
    return sorted(distinct, key=lambda sentence: (len(sentence) not in LENGTHS, rng.random()))


def disputed_tree(tree: Sentence, parse: Sentence, scorer: PartialScorer) -> DisputedTree:
    """Compare AUTO's tree with the grammar's parse of the same sentence.

    A failed parse disputes nothing, and a grammar with no labels adds no brackets.
    """
    if parse.is_unparsed:
        return DisputedTree(tree, (), ())
    tally = scorer.tally(parse, tree)
    return DisputedTree(tree, tally.wrong, tally.missing if scorer.profile == "evalb" else ())
