import numpy as np
import pytest

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.model.grammar_model import GrammarModel
from cagc.workbench.rule_usage import rule_usage
from tests.grammar.small_grammars import TOY
from tests.workbench.toy_run import LINES, trained


@pytest.fixture(scope="module")
def usage(tmp_path_factory):
    rows = rule_usage(*trained(tmp_path_factory.mktemp("toy"), TOY))
    return {row.source.text: row for row in rows}


def test_counts_are_summed_over_a_rules_expansions(usage):
    clause = usage["V2 -> N2[plu=?n] V1[plu=?n]"]
    assert clause.count == pytest.approx(len(LINES), abs=0.01)
    assert usage["DET -> DT"].count == pytest.approx(" ".join(LINES).count("/DT"))


def test_examples_show_the_daughters_of_real_phrases(usage):
    assert set(usage["V1 -> V0[-aux] N2"].examples) == {
        "[chases] [the cats]",
        "[feed] [a cat]",
        "[chase] [the birds]",
    }
    assert usage["DET[plu=sg] -> AT"].examples == ("a",)
    assert all(row.examples for row in usage.values() if not row.is_unused)


def test_a_rule_that_was_pruned_away_is_listed_as_unused(usage):
    row = usage["N2[plu=pl] -> N2* 'CC' N2"]
    assert (row.is_unused, row.examples, row.source.line) == (True, (), 29)


def test_a_rule_that_wins_no_parse_still_gets_an_example_and_is_its_own_source():
    a = Terminal("a")
    rules = [Rule("S", ("X", a), 0.7), Rule("S", (a, "X"), 0.3), Rule("X", (a,))]
    sentences = list(parse_lines(["one/a two/a"], "test", ReadOptions("tagged")))
    rows = rule_usage(GrammarModel(PCFG.from_rules("S", rules)), np.array([0.7, 0.3, 1]), sentences)
    assert (rows[1].source.text, rows[1].examples) == ("S -> a X", ("[one] [two]",))
