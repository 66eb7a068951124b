"""Lists the daughters of each phrase of a tree."""

from collections.abc import Iterator, Sequence

from cagc.corpus.sentence import Bracket

Daughter = Bracket | int  # a phrase, or the position of a token


def with_daughters(brackets: Sequence[Bracket]) -> Iterator[tuple[Bracket, list[Daughter]]]:
    """Yield each bracket with its daughters from left to right, after the brackets inside it.

    The brackets must be in pre-order, as a `Sentence` has them.
    """
    waiting = list(reversed(brackets))
    open_phrases: list[tuple[Bracket, list[Daughter]]] = []
    for position in range(max((bracket.end for bracket in brackets), default=0)):
        while waiting and waiting[-1].start == position:
            if open_phrases:
                open_phrases[-1][1].append(waiting[-1])
            open_phrases.append((waiting.pop(), []))
        if open_phrases:
            open_phrases[-1][1].append(position)
        while open_phrases and open_phrases[-1][0].end == position + 1:
            yield open_phrases.pop()
