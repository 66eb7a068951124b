"""A bracketer's labelled brackets as soft evidence for the chart."""

from collections.abc import Mapping, Sequence

from cagc.chart.block import EVERY_CLASS, Guide
from cagc.corpus.sentence import Bracket


def guide(brackets: Sequence[Bracket], class_ids: Mapping[str, int], weight: float) -> Guide:
    """Each node that the brackets have gains `weight`, and each that they lack loses it.

    A node over the right span under another label does neither.
    """
    spans = [(start, end, EVERY_CLASS, 1.0 if label else weight) for start, end, label in brackets]
    nodes = [(i, j, class_ids[label], weight) for i, j, label in brackets if label in class_ids]
    return Guide([1 / weight] * len(class_ids), spans + nodes)
