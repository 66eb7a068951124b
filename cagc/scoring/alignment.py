"""Aligns test trees with gold trees that have extra tokens, such as erased punctuation."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import zip_longest

from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.writers import escape
from cagc.support.errors import CagcError, Problem


def align_tokens(
    gold: Sequence[Sentence], test: Sequence[Sentence], kept: Callable[[Sentence], list[bool]]
) -> list[Sentence]:
    """Return the test trees over the gold trees' tokens, or raise an error where words differ.

    `kept` tells which tokens of a gold tree are scored. Only those must be in its test tree.
    """
    problems = [count_mismatch(gold, test)] if len(gold) != len(test) else []
    trees = []
    for number, (expected, given) in enumerate(zip(gold, test, strict=False), 1):
        if given.words and given.words != expected.words:
            places = _gold_positions(expected, given, kept(expected))
            if isinstance(places, str):
                place = f" ({expected.path}:{expected.line})" if expected.path else ""
                cause = f"sentence {number} differs from its gold tree{place}: {places}"
                raise CagcError(Problem(cause, given.path, given.line), *problems)
            given = _over_gold_tokens(given, places, expected)
        trees.append(given)
    if problems:
        raise CagcError(*problems)
    return trees


def _gold_positions(gold: Sentence, test: Sentence, kept: list[bool]) -> list[int] | str:
    """Return where each test token stands in the gold tree, or a message saying how they differ."""
    # A tree file has parentheses escaped, and the text that was parsed may not.
    expected, given = (list(map(escape, tree.words)) for tree in (gold, test))

    def fits(number: int, place: int) -> bool:
        """Grammars are often induced from words in lower case, or from tags."""
        spellings = expected[place], expected[place].lower(), escape(gold.tags[place])
        return number < len(given) and given[number] in spellings

    used = [{0}]  # how many test tokens may lie before each gold token
    for place, keep in enumerate(kept):
        following = {n + 1 for n in used[-1] if fits(n, place)}
        if not (following := following if keep else following | used[-1]):
            break
        used.append(following)
    if len(used) <= len(expected) or len(given) not in used[-1]:
        count = max(used[-1])
        here, there = next(zip_longest(given[count:], expected[len(used) - 1 :]))
        shown = ["missing" if word is None else f"'{word}'" for word in (here, there)]
        return f"token {count + 1} is {shown[0]} here and {shown[1]} there"
    places: list[int] = []
    for place in reversed(range(len(expected))):
        left = len(given) - len(places)
        if left - 1 in used[place] and fits(left - 1, place):
            places.append(place)
    return places[::-1]


def _over_gold_tokens(test: Sentence, places: list[int], gold: Sentence) -> Sentence:
    """Return the test tree with the gold words, its own tokens standing at `places`."""
    own = dict(zip(places, test.tags, strict=True))
    return replace(
        test,
        words=gold.words,
        tags=tuple(own.get(place, tag) for place, tag in enumerate(gold.tags)),
        brackets=tuple(
            Bracket(places[start], places[end - 1] + 1, label)
            for start, end, label in test.brackets
            if start < end
        ),
    )


def count_mismatch(gold: Sequence[Sentence], test: Sequence[Sentence]) -> Problem:
    """Return the problem to report when there are more gold trees than test trees, or fewer."""
    paired = min(len(gold), len(test))
    extra, lacking = (gold[paired], "test") if len(gold) > paired else (test[paired], "gold")
    cause = (
        f"sentence {paired + 1} has no {lacking} tree: "
        f"there are {len(gold)} gold and {len(test)} test sentences"
    )
    return Problem(cause, extra.path, extra.line)
