from cagc.grammar.expansion import ExpansionOptions, expand
from cagc.workbench.check.core_grammar import check_core, expansion_sizes
from tests.grammar.small_grammars import TOY, load

WRITTEN = TOY[: TOY.index("implicit:")]


def test_features_are_ranked_by_what_leaving_them_out_saves(tmp_path):
    core = load(tmp_path, WRITTEN)
    without = expand(core, ExpansionOptions(without_features=("plu",)))
    made_start_rules = 1
    assert expansion_sizes(core).without_feature[0] == ("plu", len(without) - made_start_rules)


def test_a_grammar_over_the_limit_still_shows_where_its_size_comes_from(tmp_path, monkeypatch):
    monkeypatch.setenv("CAGC_MAX_GRAMMAR_RULES", "1000")
    core = load(tmp_path, WRITTEN + "  - N1 -> N1" + " DET" * 10)
    assert "CAGC_MAX_GRAMMAR_RULES" in check_core(core).obstacle.cause
    costs = expansion_sizes(core)
    source, size = costs.by_rule[0]
    assert (source.line, size) == (31, 2**11)
    assert costs.without_feature[0][0] == "plu"
