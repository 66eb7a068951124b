import pytest

from cagc.corpus.sentence import Sentence
from cagc.model.loading import load_model
from cagc.workbench.check import feature_clashes
from cagc.workbench.check.coverage import GrammarTester
from cagc.workbench.check.findings import FindingKind
from cagc.workbench.check.pcfg import check_pcfg

pytestmark = pytest.mark.filterwarnings("ignore::cagc.CagcWarning")

OWLS = """% start S[+FIN]
S[FIN=?f] -> NP[AGR=?a] VP[AGR=?a, FIN=?f]
NP[AGR=?a, CASE=?c] -> Det[AGR=?a] N[AGR=?a, CASE=?c]
VP[AGR=?a, FIN=?f] -> V[AGR=?a, FIN=?f, OBJ=no] | V[AGR=?a, FIN=?f, OBJ=?c] NP[CASE=?c]
Det[AGR=[NUM=sg]] -> 'an'
Det[AGR=[NUM=pl]] ->
N[AGR=[NUM=sg]] -> 'owl'
N[AGR=[NUM=pl]] -> 'owls'
N[AGR=[NUM=pl], CASE=nom] -> 'they'
V[AGR=[NUM=pl], +FIN, OBJ=no] -> 'hoot'
V[AGR=[NUM=pl], +FIN, OBJ=acc] -> 'see'
V[-FIN, OBJ=no] -> 'hooting'
"""


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "g.fcfg").write_text(text)
        return load_model(tmp_path / "g.fcfg")

    return load


def verdict(model, text):
    words = tuple(text.split())
    return GrammarTester(model).try_sentence(Sentence(words, ("",) * len(words)))


def causes(diagnosis):
    return [(clash.source.line, clash.cause) for one in diagnosis.readings for clash in one]


def test_faults_are_given_by_written_rule_without_what_follows_from_them(load):
    model = load(
        "S -> A[n=?n] A[n=?m, k=?n] | Gone B | Loop | A[n=2]\n"
        "A[n=1] -> 'a'\n"
        "A[n=1] -> 'a'\n"
        "B -> 'b'\n"
        "Loop -> Loop 'a'\n"
        "Far -> 'a'"
    )
    assert {(f.kind, f.subject, f.line) for f in check_pcfg(model.grammar).findings} == {
        (FindingKind.UNDEFINED, "Gone", 1),
        (FindingKind.UNPRODUCTIVE, "Loop", 5),
        (FindingKind.NEVER_UNIFIES, "S -> A[n=2]", 1),
        (FindingKind.LONE_VARIABLE, "S -> A[n=?n] A[n=?m, k=?n]", 1),
        (FindingKind.DUPLICATE, "A[n=1] -> 'a'", 3),
        (FindingKind.UNREACHABLE, "Far", 6),
    }


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("an owl hoot", 2, 'NP "an owl" has AGR.NUM=sg, but VP "hoot" has AGR.NUM=pl'),
        ("an owls hoot", 3, 'Det "an" has AGR.NUM=sg, but N "owls" has AGR.NUM=pl'),
        ("owl hoot", 3, 'the empty Det has AGR.NUM=pl, but N "owl" has AGR.NUM=sg'),
        ("owls see", 4, 'V "see" has OBJ=acc, but the rule needs OBJ=no'),
        ("owls see they", 4, 'NP "they" has CASE=nom, but after V "see" the rule needs CASE=acc'),
        ("owls hooting", 1, 'S "owls hooting" has FIN=-, but the rule needs FIN=+'),
    ],
)
def test_the_one_clash_is_named(load, text, line, cause):
    diagnosis = verdict(load(OWLS), text).diagnosis
    assert causes(diagnosis) == [(line, cause)]
    assert not diagnosis.rule_is_missing


def test_a_missing_rule_is_told_apart_from_a_clash_within_a_part(load):
    result = verdict(load(OWLS), "an owls loudly")
    assert result.unknown_tags == ("loudly",)
    assert "each word needs a rule" in result.hint
    assert (result.diagnosis.blocked, result.diagnosis.rule_is_missing) == ((0, 2), True)


def test_a_search_that_is_cut_short_blames_nothing(load, monkeypatch):
    monkeypatch.setattr(feature_clashes, "_MOST_STEPS", 5)
    diagnosis = verdict(load(OWLS), "an owl hoot").diagnosis
    assert (diagnosis.readings, diagnosis.rule_is_missing) == ((), False)
