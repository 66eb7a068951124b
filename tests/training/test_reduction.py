import numpy as np
import pytest

from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.training.options import ReductionOptions
from cagc.training.reduction import rules_to_keep

A, B = Terminal("a"), Terminal("b")
GRAMMAR = PCFG.from_rules(
    "S",
    [
        Rule("S", ("S", "T"), 0.1),
        Rule("T", (A,), 0.5),
        Rule("S", (A, "T"), 0.4),
        Rule("S", (A,), 0.2),
        Rule("T", (B,), 0.5),
        Rule("S", (B,), 0.3),
    ],
)


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ({}, [0, 1, 2, 3, 4, 5]),
        ({"threshold": 0.3}, [1, 2, 4, 5]),
        ({"top": 3}, [1, 2, 4]),
        ({"top_phrasal": 1}, [1, 2, 3, 4, 5]),
        ({"top_phrasal": 1, "top_lexical": 1}, [1, 2, 5]),
    ],
)
def test_which_rules_stay(options, kept):
    assert np.flatnonzero(rules_to_keep(GRAMMAR, ReductionOptions(**options))).tolist() == kept


def test_top_ranks_by_counts():
    counts = np.array([10, 1, 40, 20, 1, 30.0])
    keep = rules_to_keep(GRAMMAR, ReductionOptions(top=2), counts)
    assert np.flatnonzero(keep).tolist() == [2, 5]
