from pathlib import Path

import pytest

from tests.bracketer.helpers import drawn, english, tagged

LINES = Path(__file__).with_name("constructions.txt").read_text("utf-8").splitlines()
TREES = dict(line.split(": ", 1) for line in LINES if line and not line.startswith("#"))


@pytest.mark.parametrize("construction", TREES)
def test_construction(construction):
    expected = TREES[construction]
    assert drawn(english().bracket(tagged(expected))) == expected


def test_the_first_treebanks_tags_and_lower_case_give_the_same_brackets():
    old, new = (
        english().bracket(tagged(text)).brackets
        for text in ("She/PP met/vbd his/PP$ Ann/NP", "She/PRP met/VBD his/PRP$ Ann/NNP")
    )
    assert old == new
