import pytest

from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.support.errors import CagcError
from tests.bracketer.helpers import edited_rules, english, tagged

RULE = "(PP PREP NP)"
# The file, a text in it, the same with a mistake, the part that is pointed at, and the cause.
MISTAKES = [
    ("nomination.yaml", RULE, "(PP PERP NP)", "PERP", "unknown tag, phrase or group 'PERP'; did"),
    ("nomination.yaml", RULE, "(PP PREP NP[tiem])", "tiem", "did you mean 'time'?"),
    ("nomination.yaml", RULE, "(PP+ful PREP NP)", "ful", "did you mean 'full'?"),
    ("nomination.yaml", RULE, "(PP PREP NP", "(", "this '(' has no ')'"),
    ("nomination.yaml", RULE, "(PP PREP IN[time)", "[", "needs a ']'"),
    ("nomination.yaml", RULE, "(PP PREP , NP)", ",", "write COMMA"),
    ("nomination.yaml", RULE, "PREP NP", "PREP", "the rule does nothing"),
    ("nomination.yaml", RULE, "(PP NP?)", "(", "all of it is optional"),
    ("nomination.yaml", RULE, "PREP ^NP (PP NP)", "^", "marks a head"),
    ("clauses.yaml", "wh_word:", "wh_wrod:", "wh_wrod", "did you mean 'wh_word'?"),
    ("conjuncts.yaml", "sweep: rightward", "sweep: rihgtward", "rihgt", "rightward"),
    ("distituents.yaml", "- NN DET|PDT", "- NN DETT|PDT", "DETT", "did you mean 'DET'?"),
    ("words.yaml", "year: {tags: CD NN", "year: {tags: CDD NN", "CDD", "did you mean 'CD'?"),
    ("words.yaml", "'(?i).*ly$'", "'(.*ly$'", "(", "not a regular expression"),
    ("categories.yaml", "  COMMON:", "  NP: NN\n  COMMON:", "NP", "already the name of a tag"),
    ("tags.yaml", "{tag: DT, to: AT", "{tag: DTT, to: AT", "DTT", "did you mean 'DT'?"),
]


def problems(folder, *edits):
    with pytest.raises(CagcError) as caught:
        load_bracketer(edited_rules(folder, *edits))
    return caught.value.problems


@pytest.mark.parametrize(("name", "old", "new", "culprit", "cause"), MISTAKES)
def test_a_mistake_gives_its_place_and_cause(tmp_path, name, old, new, culprit, cause):
    (problem,) = problems(tmp_path, (name, old, new))
    assert problem.path == str(tmp_path / name)
    assert cause in problem.cause
    line = (tmp_path / name).read_text("utf-8").splitlines()[problem.line - 1]
    assert new.splitlines()[0] in line
    assert line[problem.column - 1 :].lstrip("'").startswith(culprit)


def test_a_mistake_in_a_folded_rule_is_placed_on_its_own_line(tmp_path):
    (problem,) = problems(tmp_path, ("nomination.yaml", RULE, ">\n        (PP PREP\n        NPP)"))
    assert (problem.excerpt, problem.column) == ("        NPP)", 9)


def test_all_mistakes_are_reported_at_once(tmp_path):
    found = problems(
        tmp_path,
        ("nomination.yaml", RULE, "(PP PERP NP[tiem])"),
        ("distituents.yaml", "- NN DET|PDT", "- NN DETT|PDT"),
        ("clauses.yaml", "wh_word:", "wh_wrod:"),
    )
    assert [problem.cause.split("'")[1] for problem in found] == ["wh_wrod", "DETT", "PERP", "tiem"]


def test_a_missing_file_or_folder_is_named(tmp_path):
    (edited_rules(tmp_path) / "words.yaml").unlink()
    with pytest.raises(CagcError, match=r"lacks words\.yaml"):
        load_bracketer(tmp_path)
    with pytest.raises(CagcError, match="does not exist"):
        load_bracketer(tmp_path / "absent")


def test_stored_rules_bracket_alike_and_damaged_ones_are_refused():
    sentence = tagged("Owls/NNS hunt/VBP mice/NNS at/IN night/NN ./.")
    restored = Bracketer.from_data(english().to_data())
    assert restored.bracket(sentence) == english().bracket(sentence)
    with pytest.raises(CagcError, match="damaged"):
        Bracketer.from_data(english().to_data() | {"files": {}})
