"""Scores as evalb prints them, byte for byte, for the scripts that read its output."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from cagc.corpus.sentence import Sentence
from cagc.scoring.evalb import EvalbComparison, EvalbTree, compare_trees
from cagc.scoring.evalb_parameters import EvalbParameters
from cagc.scoring.scores import Scores, divide
from cagc.scoring.tally import Status, Tally

_DIVIDER = "=" * 76
_HEADER = (
    "  Sent.                        Matched  Bracket   Cross        Correct Tag",
    " ID  Len.  Stat. Recal  Prec.  Bracket gold test Bracket Words  Tags Accracy",
    _DIVIDER,
)
# What DEBUG shows beside a token or a bracket, other than 0 for wrong and 1 for right.
DELETED, NOT_COMPARED = 5, 9


def evalb_lines(
    scores: Scores, gold: Sequence[Sentence], test: Sequence[Sentence], parameters: EvalbParameters
) -> Iterator[str]:
    """Yield evalb's output: a line for each sentence, the totals, and the two summaries."""
    yield from _HEADER
    for index, tally in enumerate(scores.tallies):
        yield _sentence_line(index + 1, tally)
        if parameters.debug:
            yield from _debug_lines(compare_trees(gold[index], test[index], parameters), parameters)
    yield _DIVIDER
    yield _total_line(scores)
    yield "=== Summary ==="
    yield from _summary("All", scores)
    yield from _summary(f"len<={parameters.cutoff_len}", scores.within(0, parameters.cutoff_len))


def _sentence_line(number: int, tally: Tally) -> str:
    recall = divide(100 * tally.matched, tally.gold)
    precision = divide(100 * tally.matched, tally.test)
    accuracy = divide(100 * tally.correct_tags, tally.words)
    return (
        f"{number:4}  {tally.length:3}    {tally.status:d}  {recall:6.2f} {precision:6.2f}"
        f"   {tally.matched:3}    {tally.gold:3}  {tally.test:3}    {tally.crossings:3}"
        f"   {tally.words:4}  {tally.correct_tags:4}   {accuracy:6.2f}"
    )


def _total_line(scores: Scores) -> str:
    totals = scores.totals
    brackets = (
        f"{'':16}{scores.recall:6.2f} {scores.precision:6.2f} {totals.matched:6}"
        f" {totals.gold:5} {totals.test:5}  {totals.crossings:5}"
    )
    tags = f"  {totals.words:5} {totals.correct_tags:5}   {scores.figure('tagging_accuracy'):6.2f}"
    return brackets + tags if totals.gold and totals.test else tags


def _summary(title: str, scores: Scores) -> Iterator[str]:
    recall, precision = scores.recall, scores.precision
    counts = {
        "Number of sentence": scores.sentences,
        "Number of Error sentence": scores.with_status(Status.ERROR),
        "Number of Skip  sentence": scores.with_status(Status.SKIPPED),
        "Number of Valid sentence": scores.with_status(Status.VALID),
    }
    figures = {
        "Bracketing Recall": recall,
        "Bracketing Precision": precision,
        # evalb's order of operations, so that a half rounds the same way.
        "Bracketing FMeasure": divide(2 * precision * recall, precision + recall),
        "Complete match": scores.figure("complete_match"),
        "Average crossing": scores.crossings,
        "No crossing": scores.figure("no_crossing"),
        "2 or less crossing": scores.figure("two_or_less_crossing"),
        "Tagging accuracy": scores.figure("tagging_accuracy"),
    }
    yield from ("", f"-- {title} --")
    yield from (f"{name:25} = {count:6}" for name, count in counts.items())
    yield from (f"{name:25} = {figure:6.2f}" for name, figure in figures.items())


def _debug_lines(comparison: EvalbComparison, parameters: EvalbParameters) -> Iterator[str]:
    """Yield what DEBUG adds: the two trees' tokens side by side, and then their brackets."""
    gold, test = comparison.gold, comparison.test
    valid = comparison.tally.status == Status.VALID
    tag_results = [NOT_COMPARED] * max(len(gold.words), len(test.words))
    if valid:
        tag_results = list(map(int, map(parameters.same_label, gold.tags, test.tags)))

    def tokens(side: EvalbTree) -> Iterator[str]:
        for index, (tag, word) in enumerate(zip(side.tags, side.words, strict=True)):
            yield f"{index:3} : {tag_results[index]} : {tag:6}  {word:16}"

    def brackets(side: EvalbTree) -> Iterator[str]:
        results = {index: int(index in side.matched) for index in side.counted}
        for index, (start, end) in enumerate(side.spans):
            result = results.get(index, DELETED) if valid else NOT_COMPARED
            label = (side if valid and start < end else side.tree).brackets[index].label
            yield f"{index:3} : {result} : {start:3}  {end:3}  {label:6}"

    yield (
        f"-<1>---(wn1={len(gold.words):3}, bn1={len(gold.spans):3})-{'':11}"
        f"-<2>---(wn2={len(test.words):3}, bn2={len(test.spans):3})-"
    )
    yield from _side_by_side(tokens(gold), tokens(test), 40)
    yield from _side_by_side(brackets(gold), brackets(test), 32)
    yield "========"


def _side_by_side(left: Iterator[str], right: Iterator[str], blank_width: int) -> Iterator[str]:
    for one, other in zip_longest(left, right, fillvalue=""):
        yield (one + " " * 6 if one else " " * blank_width) + other
    yield ""
