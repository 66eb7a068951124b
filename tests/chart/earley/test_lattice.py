"""Parsing a lattice, against listing every derivation of every path through it."""

import math
import random
from itertools import product

import numpy as np
import pytest

from cagc.chart.earley.beam_parser import BeamParser
from cagc.chart.earley.lattice import Lattice
from tests.chart.brute_force import TooMany, enumerator, random_grammar, written


def by_enumeration(grammar, choices):
    """The total weight, and the weight of each span and of each arc."""
    size, classes = len(choices), grammar.engine().structure.classes
    total, spans = 0.0, np.zeros((size + 1, size + 1, classes.max() + 1))
    arcs = {(place, terminal): 0.0 for place, choice in enumerate(choices) for terminal in choice}
    for path in product(*choices):
        factor = math.prod(choice[terminal] for choice, terminal in zip(choices, path, strict=True))
        for weight, steps in enumerator(grammar, path)(0, 0, size):
            total += factor * weight
            for arc in enumerate(path):
                arcs[arc] += factor * weight
            for rule, start, end in steps:
                if (label := classes[grammar.rules[rule][0]]) >= 0:
                    spans[start, end, label] += factor * weight
    return total, spans, np.array(list(arcs.values()))


def test_a_very_wide_beam_sums_over_every_path():
    ambiguous = 0
    for seed in range(300):
        rng = random.Random(seed)
        grammar = random_grammar(rng)
        terminals = range(grammar.terminals)
        choices = [
            {t: rng.uniform(0.01, 9) for t in rng.sample(terminals, rng.randint(1, len(terminals)))}
            for _ in range(rng.randint(1, 4))
        ]
        try:
            total, spans, arcs = by_enumeration(grammar, choices)
        except TooMany:
            continue
        (found,) = BeamParser(grammar.engine(), 1e-100).lattice_posteriors([Lattice.of(choices)])
        assert (found is None) == (total == 0)
        if found:
            ambiguous += np.count_nonzero(arcs) > len(choices)
            assert found.log_weight == pytest.approx(math.log(total))
            np.testing.assert_allclose(found.spans, spans / total, atol=1e-9)
            np.testing.assert_allclose(found.arcs, arcs / total, atol=1e-9)
    assert ambiguous > 30


def test_a_lattice_is_checked():
    search = BeamParser(written("S a b 1").engine(), 1e-6)
    assert search.lattice_posteriors([Lattice.of([{0: 1.0}, {}])]) == [None]
    with pytest.raises(ValueError, match="terminals"):
        search.lattice_posteriors([Lattice.of([{0: 1.0}, {99: 1.0}])])
