import json
from dataclasses import fields

import numpy as np
import pytest

from cagc.grammar.formats.json_data import from_data, to_data
from cagc.grammar.pcfg import PCFG, Rule, Source, Terminal
from cagc.grammar.random_and_treebank import random_grammar
from cagc.support.errors import CagcError

FULL = PCFG.from_rules(
    "S",
    [Rule("S", ("S", Terminal("S")), 1 / 3, 1, 0, 0.5), Rule("S", (Terminal("a"),), 2 / 3)],
    [Source("S -> S 'S'", "explicit", 4)],
)


@pytest.mark.parametrize(
    "grammar", [FULL, random_grammar(3, "ab"), FULL.keeping(np.zeros(2, bool))]
)
def test_strict_json_round_trip_is_exact(grammar):
    again = from_data(json.loads(json.dumps(to_data(grammar), allow_nan=False)))
    for field in fields(PCFG):
        ours, theirs = getattr(again, field.name), getattr(grammar, field.name)
        np.testing.assert_equal(ours, theirs)
        assert getattr(ours, "dtype", None) == getattr(theirs, "dtype", None)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *((key, bad) for key in to_data(FULL) for bad in (None, "x", [[]], [10**400] * 2)),
        ("nonterminals", []),
        ("terminals", ["a", "a"]),
        ("parents", [0, 1]),
        ("parents", [0, 0.0]),
        ("children", [0, 1, 3]),
        ("children", [0, 1, -1]),
        ("lengths", [3, 0]),
        ("lengths", [2, 2]),
        ("probabilities", [0.5]),
        ("probabilities", [0.5, None]),
        ("probabilities", [0.5, float("nan")]),
        ("probabilities", [2, -1]),
        ("heads", [0, 1]),
        ("source_ids", [0, 1]),
        ("sources", [["text", "novel", 1]]),
    ],
)
def test_damage_is_named(key, value):
    with pytest.raises(CagcError, match=f"damaged: '{key}'"):
        from_data({**to_data(FULL), key: value})
