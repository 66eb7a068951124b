"""The sentences to correct, and the brackets in them that the trained grammar disputes."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from cagc.corpus.sentence import Bracket, Sentence
from cagc.workbench.partial_scoring import Judge

# A shorter sentence has little structure, and a longer one is a labour to correct.
LENGTHS = range(3, 41)


class DisputedBracket(NamedTuple):
    tree: Sentence  # AUTO's
    disbelieved: tuple[Bracket, ...]
    wanted: tuple[Bracket, ...]  # by the grammar


def in_order_of_review(text: Sequence[Sentence]) -> list[Sentence]:
    """Each sentence once, at random, with those of awkward length last.

    The most disputed sentences hold more mistakes, but they are odd ones, and tuning on them gains
    less: see benchmarks/tune.py.
    """
    distinct = list({sentence.words: sentence for sentence in text if sentence}.values())
    chance = random.Random(0)
    return sorted(distinct, key=lambda sentence: (len(sentence) not in LENGTHS, chance.random()))


def doubt(tree: Sentence, belief: Sentence, judge: Judge) -> DisputedBracket:
    """A grammar with no parse disputes nothing, and one with no labels asks for nothing."""
    if belief.is_unparsed:
        return DisputedBracket(tree, (), ())
    tally = judge.tally(belief, tree)
    return DisputedBracket(tree, tally.wrong, tally.missing if judge.profile == "evalb" else ())
