"""Sekine and Collins's evalb, over trees as written (traces, function tags) or normalised."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, compress

from cagc.corpus.sentence import NO_PARSE, Bracket, Sentence
from cagc.corpus.writing import escape
from cagc.errors import CagcError, Problem, warn
from cagc.scoring.evalb_parameters import EvalbParameters
from cagc.scoring.tally import Span, Status, Tally, crossing_spans

# The words that a tagger may take either for a quotation mark, which is deleted, or for a word.
QUOTE_WORDS = ("'", '"', "/")


class Pruned:
    """A tree less the tokens and brackets that the parameters delete."""

    def __init__(self, tree: Sentence, kept: list[bool], parameters: EvalbParameters) -> None:
        position = list(accumulate(kept, initial=0))
        self.words = list(compress(tree.words, kept))
        self.tags = list(compress(tree.tags, kept))
        self.spans = [(position[start], position[end]) for start, end, _ in tree.brackets]
        self.brackets = [
            Bracket(start, end, label.partition("-")[0].partition("=")[0])
            for start, end, label in tree.brackets
        ]
        deleted = parameters.delete_label | {
            label
            for pair in parameters.eq_label
            if not parameters.delete_label.isdisjoint(pair)
            for label in pair
        }
        # Indices into the tree's brackets, here and in `matched`.
        self.counted = [
            index
            for index, (start, end) in enumerate(self.spans)
            if start < end and self.brackets[index].label not in deleted
        ]
        self.matched: set[int] = set()

    def select(self, matched: bool) -> tuple[Bracket, ...]:
        return tuple(self.brackets[i] for i in self.counted if (i in self.matched) == matched)


@dataclass(frozen=True)
class Comparison:
    gold: Pruned
    test: Pruned
    tally: Tally
    error: str = ""


def tally_evalb(
    gold: Sequence[Sentence], test: Sequence[Sentence], parameters: EvalbParameters
) -> list[Tally]:
    """As evalb does, warn of each pair that differs in its words, and stop after too many."""
    tallies, errors = [], []
    for number, (expected, given) in enumerate(zip(gold, test, strict=False), 1):
        comparison = compare_trees(expected, given, parameters)
        tallies.append(comparison.tally)
        if comparison.error:
            cause = f"sentence {number} is left out: {comparison.error}"
            errors.append(Problem(cause, given.path, given.line))
        # evalb lets one more error pass than MAX_ERROR says.
        if len(errors) > parameters.max_error + 1:
            raise CagcError(
                *errors,
                f"too many sentences differ from the gold trees in their words (MAX_ERROR is "
                f"{parameters.max_error}); raise it in a parameter file if that is expected",
            )
    for error in errors:
        warn(error)
    return tallies


def compare_trees(
    gold_tree: Sentence, test_tree: Sentence, parameters: EvalbParameters
) -> Comparison:
    length = sum(tag not in parameters.delete_label_for_length for tag in gold_tree.tags)
    gold_kept = [tag not in parameters.delete_label for tag in gold_tree.tags]
    test_kept = [tag not in parameters.delete_label for tag in test_tree.tags]
    if any(test_kept) and sum(gold_kept) != sum(test_kept):
        _restore_quotes(gold_tree, gold_kept, test_tree, test_kept, parameters)
    gold = Pruned(gold_tree, gold_kept, parameters)
    test = Pruned(test_tree, test_kept, parameters)
    if not test.words:
        return Comparison(gold, test, Tally(length, status=Status.SKIPPED))
    if error := _word_error(gold.words, test.words, parameters):
        return Comparison(gold, test, Tally(length, status=Status.ERROR), error)
    _match(gold, test, parameters)
    crossed = crossing_spans((gold.spans[i] for i in gold.counted), test.spans, len(gold.words))
    crossing = tuple(test.brackets[i] for i in test.counted if test.spans[i] in crossed)
    tally = Tally(
        length=length,
        words=len(gold.words),
        parsed=not any(bracket.label == NO_PARSE for bracket in test.brackets[:2]),
        found=gold.select(matched=True),
        missing=gold.select(matched=False),
        correct=test.select(matched=True),
        wrong=test.select(matched=False),
        crossing=crossing,
        crossings=len(crossing),
        correct_tags=sum(map(parameters.same_label, gold.tags, test.tags)),
    )
    return Comparison(gold, test, tally)


def _word_error(gold: list[str], test: list[str], parameters: EvalbParameters) -> str:
    if len(gold) != len(test):
        return f"Length unmatch ({len(gold)}|{len(test)})"
    for expected, given in zip(gold, test, strict=True):
        if not parameters.same_word(expected, given) and escape(expected) != escape(given):
            return f"Words unmatch ({expected}|{given})"
    return ""


def _match(gold: Pruned, test: Pruned, parameters: EvalbParameters) -> None:
    """Each gold bracket takes the first free test bracket of its span and label."""
    free: defaultdict[Span, list[int]] = defaultdict(list)
    for index in test.counted:
        free[test.spans[index]].append(index)
    for index in gold.counted:
        label, candidates = gold.brackets[index].label, free[gold.spans[index]]
        for candidate in candidates:
            given = test.brackets[candidate].label
            if not parameters.labeled or parameters.same_label(label, given):
                gold.matched.add(index)
                test.matched.add(candidate)
                candidates.remove(candidate)
                break


def _restore_quotes(
    gold: Sentence,
    gold_kept: list[bool],
    test: Sentence,
    test_kept: list[bool],
    parameters: EvalbParameters,
) -> None:
    """Put back a deleted quote where the other tree has, in the same place, one that is kept."""

    def quotes(tree: Sentence) -> list[int]:
        return [
            token
            for token, (word, tag) in enumerate(zip(tree.words, tree.tags, strict=True))
            if tag in parameters.quote_label and word in QUOTE_WORDS
        ]

    gold_quotes = quotes(gold)
    for in_test in quotes(test):
        place = sum(test_kept[:in_test])
        for in_gold in gold_quotes:
            if gold_kept[in_gold] != test_kept[in_test] and sum(gold_kept[:in_gold]) == place:
                gold_kept[in_gold] = test_kept[in_test] = True
