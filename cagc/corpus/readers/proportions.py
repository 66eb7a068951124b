"""The four proportions by which a file's contents are judged. Each is false of no items."""

from collections.abc import Iterable


def many(items: Iterable[object]) -> bool:
    """Tell whether at least a quarter of the items are true."""
    return _share(items) >= 0.25


def half(items: Iterable[object]) -> bool:
    """Tell whether at least half of the items are true."""
    return _share(items) >= 0.5


def most(items: Iterable[object]) -> bool:
    """Tell whether more than half of the items are true."""
    return _share(items) > 0.5


def nearly_all(items: Iterable[object]) -> bool:
    """Tell whether more than seven in ten of the items are true."""
    return _share(items) > 0.7


def _share(items: Iterable[object]) -> float:
    truths = list(map(bool, items))
    return sum(truths) / max(1, len(truths))
