"""Matches the punctuation that comes in pairs, such as quotation marks and parentheses."""

from collections.abc import Iterable


def partners_of(opens: Iterable[bool], closes: Iterable[bool]) -> dict[int, int]:
    """Map each paired mark's position to its partner's, given which tokens open and which close.

    A closing mark pairs with the nearest opening one that is still unclosed.
    """
    partners, unclosed = {}, []
    for position, (is_opening, is_closing) in enumerate(zip(opens, closes, strict=True)):
        if is_opening:
            unclosed.append(position)
        elif is_closing and unclosed:
            partners[position] = opening = unclosed.pop()
            partners[opening] = position
    return partners
