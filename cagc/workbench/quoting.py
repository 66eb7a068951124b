"""Quote a sentence's words briefly, for examples in reports."""

from collections.abc import Sequence


def in_context(words: Sequence[str], bracket: tuple[int, int, str], margin: int = 2) -> str:
    """Write a bracket and its words, with `margin` more words on each side."""
    start, end, label = bracket
    inside = abridged(words[start:end])
    phrase = f"({label} {inside})" if label else f"({inside})"
    return " ".join([*words[max(0, start - margin) : start], phrase, *words[end : end + margin]])


def nested_in_context(
    words: Sequence[str], outer: tuple[int, int, str], inner: tuple[int, int, str]
) -> str:
    """Do as `in_context` for the outer bracket, and also write a bracket that is inside it."""
    (start, end, label), (left, right, _) = outer, inner
    parts = abridged(words[start:left]), in_context(words, inner, 0), abridged(words[right:end])
    joined = [*words[:start], " ".join(filter(None, parts)), *words[end:]]
    return in_context(joined, (start, start + 1, label))


def abridged(words: Sequence[str]) -> str:
    """Join the words, with `...` in place of the middle if there are more than six."""
    return " ".join(words if len(words) <= 6 else [*words[:3], "...", *words[-2:]])
