"""A bracketer's labelled brackets as soft evidence for the chart."""

from collections.abc import Iterable, Mapping

from cagc.chart.block import Guide
from cagc.corpus.sentence import Bracket


def guide(brackets: Iterable[Bracket], class_ids: Mapping[str, int], weight: float) -> Guide:
    """Each node that the brackets have gains `weight`, and each that they lack loses it.

    A node over the right span under another label does neither.
    """
    weights: dict[tuple[int, int, int], float] = {}
    for start, end, label in brackets:
        for name, class_id in class_ids.items():
            if name == label or not label:
                weights[start, end, class_id] = weight
            else:
                weights.setdefault((start, end, class_id), 1.0)
    return Guide([1 / weight] * len(class_ids), [(*node, w) for node, w in weights.items()])
