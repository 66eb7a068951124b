from collections import Counter

import pytest

from cagc.grammar.implicit import implicit_rules
from tests.grammar.small_grammars import TOY, load

# The categories of Shih & Young (1994), section 3.3.
PHRASAL = ["V2", "V1", "N2", "N1", "P1", "A1", "H2", "H1"]
LEXICAL = ["V0", "N0", "A0", "P0", "H0", "DET", "CSS", "PT", "CJ", "IJ", "NG", "PDET"]


def report_grammar(folder, extra="", entry="{}"):
    return load(
        folder,
        f"""
        start: V2
        categories: {{{", ".join(name + ": " + entry for name in PHRASAL + LEXICAL)}}}
        rules: [V2 -> V1]
        implicit:
          phrasal: [{", ".join(PHRASAL)}]
          lexical: [{", ".join(LEXICAL)}]
          {extra}
        """,
    )


def rules_of(core):
    return list(implicit_rules(core.templates, core.inventory))


def test_the_templates_give_3200_rules_where_anything_can_be_a_head(tmp_path):
    core = report_grammar(tmp_path, "bar_difference: [0]", entry="{family: X, bar: 0}")
    assert len({rule.source.text for rule in rules_of(core)}) == 3200


def test_headedness_gives_the_counts_of_the_report(tmp_path):
    core = report_grammar(tmp_path)
    per_mother = Counter(rule.mother.name for rule in rules_of(core))
    assert per_mother == dict.fromkeys(PHRASAL, 39)
    assert per_mother.total() == 312
    assert sum(per_mother[name] for name in PHRASAL[:6]) == 234


@pytest.mark.parametrize(
    ("text", "head"),
    [("V1 -> V0 N2", 0), ("V1 -> N2 V0", 1), ("V1 -> V0 V0", 1), ("V1 -> V0* V2", 0)],
)
def test_the_head_is_one_bar_down_and_marked_when_not_the_default(tmp_path, text, head):
    heads = {rule.source.text: rule.head for rule in rules_of(report_grammar(tmp_path))}
    assert heads[text] == head


def test_a_bar_difference_of_zero_allows_adjunction(tmp_path):
    rules = rules_of(report_grammar(tmp_path, "bar_difference: [0, 1]"))
    assert "N2 -> N2 P1" in {rule.source.text for rule in rules}
    assert len(rules) == 8 * (20 * 20 - 18 * 18)


def test_default_features_restrict_daughters_and_the_mothers_head(tmp_path):
    text = TOY.replace("phrasal: [V2, V1, N2, N1]", 'phrasal: [V1, "N2[plu=pl]", N1]')
    texts = {rule.source.text for rule in rules_of(load(tmp_path, text))}
    assert {"V1 -> V0 N2[plu=pl]", "N2 -> DET N1[plu=pl]"} <= texts
