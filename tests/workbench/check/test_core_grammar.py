import pytest

from cagc.grammar.core import load_core_grammar
from cagc.grammar.expansion import expand
from cagc.support.packaged import ROOT
from cagc.workbench.check.core_grammar import check_core
from cagc.workbench.check.findings import FindingKind
from tests.grammar.small_grammars import TOY, load

NEW_LINE = 33


def checked(folder, *rules):
    """The toy grammar with one more category, X, and more rules at its end."""
    text = TOY.replace("categories:\n", "categories:\n  X: {features: [plu]}\n")
    text = text[: text.index("implicit:")] + "  - N1 -> 'ONE'\n"
    return check_core(load(folder, text + "".join(f"  - {rule}\n" for rule in rules)))


def test_a_sound_grammar_has_no_findings(tmp_path):
    check = check_core(load(tmp_path, TOY))
    assert (check.findings, check.obstacle) == ((), None)
    assert check.sizes["expanded rules"] == len(expand(load(tmp_path, TOY)))


@pytest.mark.parametrize(
    ("rules", "kind", "detail"),
    [
        (["N1 -> X N1"], FindingKind.UNDEFINED, "give it a rule"),
        (["N1 -> X N1", "X -> X N0"], FindingKind.UNPRODUCTIVE, "cannot be built"),
        (["X -> N0"], FindingKind.UNREACHABLE, "no rule uses it"),
    ],
)
def test_a_faulty_category_is_reported_once(tmp_path, rules, kind, detail):
    (finding,) = checked(tmp_path, *rules).findings
    assert (finding.kind, finding.subject, finding.line) == (kind, "X", 7)
    assert detail in finding.detail


@pytest.mark.parametrize(
    ("rule", "kind", "detail"),
    [
        ("V1 -> V0[+aux, plu=pl] N1", FindingKind.NEVER_UNIFIES, "nothing builds V0[+aux, plu=pl]"),
        (
            "V1 -> V0[+aux, plu=?n] X[plu=?n]",
            FindingKind.NEVER_UNIFIES,
            "?n is always sg on V0, but pl on X",
        ),
        ("V2[vform=ing] -> V1", FindingKind.UNREACHABLE, "nothing asks for V2"),
        ("N2 -> DET[plu=?x] N1[plu=?x]", FindingKind.DUPLICATE, "adds nothing to line 28"),
        ("N1 -> N0[plu=sg]", FindingKind.DUPLICATE, "adds nothing to line 31"),
        ("N1 -> N0[plu=?m] N1", FindingKind.LONE_VARIABLE, "?m"),
    ],
)
def test_a_faulty_rule_is_reported_with_its_line(tmp_path, rule, kind, detail):
    (finding,) = checked(tmp_path, rule, "X[plu=pl] -> 'x'", "N1 -> X N1").findings
    assert (finding.kind, finding.subject, finding.line) == (kind, rule, NEW_LINE)
    assert detail in finding.detail


def test_implicit_rules_do_not_hide_a_missing_rule(tmp_path):
    check = check_core(load(tmp_path, TOY.replace("  - N1 -> N0\n", "")))
    assert (FindingKind.UNDEFINED, "N1") in [(f.kind, f.subject) for f in check.findings]
    assert check.obstacle is None


def test_a_unary_cycle_is_named_once_for_all_its_variants(tmp_path):
    (finding,) = checked(tmp_path, "N1 -> X", "X -> N1").findings
    assert finding.kind is FindingKind.CYCLE
    assert finding.subject in ("N1 -> X -> N1", "X -> N1 -> X")


@pytest.mark.parametrize("path", sorted((ROOT / "grammars").glob("*.yaml")), ids=lambda p: p.name)
def test_the_shipped_grammars_are_free_of_faults(path):
    check = check_core(load_core_grammar(path))
    assert (check.findings, check.obstacle) == ((), None)
