"""The `evalb` profile: Sekine and Collins's scoring of labelled brackets.

Trees may be as a treebank writes them, with traces and function tags, or normalised.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, compress

from cagc.corpus.sentence import NO_PARSE, Bracket, Sentence
from cagc.corpus.writers import escape
from cagc.scoring.evalb_parameters import EvalbParameters
from cagc.scoring.tally import Span, Status, Tally, crossing_spans
from cagc.support.errors import CagcError, Problem, warn

# The words that a tagger may take either for a quotation mark, which is deleted, or for a word.
QUOTE_WORDS = ("'", '"', "/")


@lru_cache(maxsize=2**15)
def without_function_tags(bracket: Bracket) -> Bracket:
    """Return the bracket with its label cut at the first hyphen or equals sign, as in evalb."""
    return Bracket(bracket.start, bracket.end, bracket.label.partition("-")[0].partition("=")[0])


class EvalbTree:
    """A tree as evalb compares it, less the tokens and brackets that the parameters delete."""

    def __init__(self, tree: Sentence, parameters: EvalbParameters) -> None:
        kept = [tag not in parameters.delete_label for tag in tree.tags]
        position = list(accumulate(kept, initial=0))
        self.tree = tree
        self.words = list(compress(tree.words, kept))
        self.tags = list(compress(tree.tags, kept))
        self.spans = [(position[start], position[end]) for start, end, _ in tree.brackets]
        # Each token that may be a quote, and where it stands or would stand among the words.
        self.quotes = {
            token: position[token]
            for token, tag in enumerate(tree.tags if parameters.quote_label else ())
            if tag in parameters.quote_label and tree.words[token] in QUOTE_WORDS
        }
        self.brackets = list(map(without_function_tags, tree.brackets))
        self.deleted_labels = parameters.deleted_labels
        self.matched: set[int] = set()

    @cached_property
    def counted(self) -> list[int]:
        """The indices of the brackets that are scored. It is cached, so restore quotes first."""
        return [
            index
            for index, (start, end) in enumerate(self.spans)
            if start < end and self.brackets[index].label not in self.deleted_labels
        ]

    def restore_quote(self, quote: int) -> None:
        """Put back the deleted quotation mark that is the tree's token number `quote`."""
        self.words.insert(self.quotes[quote], self.tree.words[quote])
        self.tags.insert(self.quotes[quote], self.tree.tags[quote])
        self.spans = [
            (start + (bracket.start > quote), end + (bracket.end > quote))
            for (start, end), bracket in zip(self.spans, self.brackets, strict=True)
        ]
        # evalb moves the quote itself on too, so before a second quote it may be restored again.
        for token in self.quotes:
            self.quotes[token] += token >= quote

    def select(self, matched: bool) -> tuple[Bracket, ...]:
        """Return the scored brackets that the other tree matched, or those that it did not."""
        chosen = self.matched if matched else set(self.counted) - self.matched
        return tuple(map(self.brackets.__getitem__, sorted(chosen)))


@dataclass(frozen=True)
class EvalbComparison:
    """Two compared trees and their tally. `error` says how their words differ, if they do."""

    gold: EvalbTree
    test: EvalbTree
    tally: Tally
    error: str = ""


def tally_evalb(
    gold: Sequence[Sentence],
    test: Sequence[Sentence],
    parameters: EvalbParameters,
    known: Mapping[int, Tally] | None = None,
) -> list[Tally]:
    """Return the tally of each pair of trees, unless it is `known` by its index.

    As evalb does, it warns of each pair that differs in its words, and stops after too many.
    """
    tallies, errors = [], []
    for number, (expected, given) in enumerate(zip(gold, test, strict=False), 1):
        if known and (tally := known.get(number - 1)) and tally.status != Status.ERROR:
            tallies.append(tally)
            continue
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
) -> EvalbComparison:
    """Match one test tree's brackets with its gold tree's, and count crossings and right tags."""
    length = len(gold_tree) - sum(map(gold_tree.tags.count, parameters.delete_label_for_length))
    gold, test = EvalbTree(gold_tree, parameters), EvalbTree(test_tree, parameters)
    if not test.words:
        return EvalbComparison(gold, test, Tally(length, status=Status.SKIPPED))
    if len(gold.words) != len(test.words):
        _restore_quotes(gold, test, parameters)
    if error := _word_error(gold.words, test.words, parameters):
        return EvalbComparison(gold, test, Tally(length, status=Status.ERROR), error)
    _match(gold, test, parameters)
    unmatched = [i for i in test.counted if i not in test.matched]  # no other can cross
    gold_spans = map(gold.spans.__getitem__, gold.counted)
    crossed = crossing_spans(gold_spans, [test.spans[i] for i in unmatched], len(gold.words))
    crossing = tuple(test.brackets[i] for i in unmatched if test.spans[i] in crossed)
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
        correct_tags=len(gold.tags)
        if gold.tags == test.tags
        else sum(map(parameters.same_label, gold.tags, test.tags)),
    )
    return EvalbComparison(gold, test, tally)


def _word_error(gold: list[str], test: list[str], parameters: EvalbParameters) -> str:
    """Return evalb's message for two lists of words that differ, or "" if they agree."""
    if gold == test:
        return ""
    if len(gold) != len(test):
        return f"Length unmatch ({len(gold)}|{len(test)})"
    for expected, given in zip(gold, test, strict=True):
        if not parameters.same_word(expected, given) and escape(expected) != escape(given):
            return f"Words unmatch ({expected}|{given})"
    return ""


def _match(gold: EvalbTree, test: EvalbTree, parameters: EvalbParameters) -> None:
    """Match each gold bracket with the first free test bracket of its span and label."""
    free: defaultdict[Span, list[int]] = defaultdict(list)
    for index in test.counted:
        free[test.spans[index]].append(index)
    for index in gold.counted:
        label, candidates = gold.brackets[index].label, free[gold.spans[index]]
        for candidate in candidates:
            given = test.brackets[candidate].label
            if label == given or not parameters.labeled or parameters.same_label(label, given):
                gold.matched.add(index)
                test.matched.add(candidate)
                candidates.remove(candidate)
                break


def _restore_quotes(gold: EvalbTree, test: EvalbTree, parameters: EvalbParameters) -> None:
    """Put back a deleted quote where the other tree has, in the same place, one that is kept."""
    for in_test, place in test.quotes.items():
        test_deleted = test.tree.tags[in_test] in parameters.delete_label
        for in_gold, gold_place in gold.quotes.items():
            gold_deleted = gold.tree.tags[in_gold] in parameters.delete_label
            if gold_place == place and gold_deleted and not test_deleted:
                gold.restore_quote(in_gold)
            elif gold_place == place and test_deleted and not gold_deleted:
                test.restore_quote(in_test)
