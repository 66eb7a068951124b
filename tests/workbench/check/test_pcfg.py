import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.workbench.check.findings import FindingKind, cycles
from cagc.workbench.check.pcfg import check_pcfg


def grammar_of(*lines):
    rules = (line.split() for line in lines)
    return PCFG.from_rules(
        "S", [Rule(p, tuple(Terminal(c) if c.islower() else c for c in cs)) for p, *cs in rules]
    )


def test_each_kind_of_fault_is_found():
    check = check_pcfg(
        grammar_of("S a", "S a", "S GONE", "S LOOP", "LOOP LOOP a", "FAR a", "S T", "T S")
    )
    assert [(finding.kind, finding.subject) for finding in check.findings] == [
        (FindingKind.UNDEFINED, "GONE"),
        (FindingKind.UNPRODUCTIVE, "LOOP"),
        (FindingKind.UNREACHABLE, "FAR"),
        (FindingKind.DUPLICATE, "S -> a"),
        (FindingKind.CYCLE, "S -> T -> S"),
    ]
    assert check.obstacle is None


def test_a_start_that_derives_nothing_makes_it_unusable():
    assert "derives no sentence" in check_pcfg(grammar_of("S S a", "T a")).obstacle.cause


def test_symbols_left_behind_by_pruning_are_no_fault():
    pruned = grammar_of("S a", "S T", "T b").keeping(np.array([True, False, False]))
    check = check_pcfg(pruned)
    assert check.findings == ()
    assert check.sizes == {"rules": 1, "nonterminals": 1, "terminals": 1}


@given(st.sets(st.tuples(st.integers(0, 5), st.integers(0, 5)), max_size=9))
def test_cycles_are_real_and_found_whenever_there_is_one(edges):
    adjacent = np.zeros((6, 6))
    for edge in edges:
        adjacent[edge] = 1
    found = list(cycles(sorted(edges)))
    assert bool(found) == np.linalg.matrix_power(adjacent, 6).any()
    for cycle in found:
        assert cycle[0] == cycle[-1]
        assert set(zip(cycle, cycle[1:], strict=False)) <= edges


def test_rules_with_different_heads_are_no_duplicates():
    rules = [Rule("S", ("S", "S"), 0.2, head) for head in (0, 1)] + [Rule("S", (Terminal("a"),))]
    assert check_pcfg(PCFG.from_rules("S", rules)).findings == ()
