import re

import pytest

from cagc.corpus.readers.read import read_sentences
from tests.bracketer.helpers import english
from tests.in_process import cagc
from tests.running import DEMO, ROOT


@pytest.mark.parametrize("classic", [False, True])
def test_explaining_ends_in_the_same_tree_and_names_real_rules(classic):
    files = {path.name: path.read_text("utf-8").splitlines() for path in ROOT.glob("rules/*.yaml")}
    for sentence in list(read_sentences([DEMO]))[::5]:
        stages = english(classic).explain(sentence)
        assert stages[-1].sentence == english(classic).bracket(sentence)
        for step in (step for stage in stages for step in stage.steps):
            name, line = step.source.place.split(":")
            assert step.source.name + ":" * (step.kind != "part") in files[name][int(line) - 1]
            assert 0 <= step.start < step.end <= len(sentence)


def test_the_command_shows_each_stage_with_its_rules():
    shown = cagc("bracket", "-", "--explain", stdin="The/DT dog/NN barked/VBD ./.\n").stdout
    assert re.findall(r"^\d", shown, re.MULTILINE) == list("12345")
    assert re.search(
        r"NP\+definite  The dog +definite-noun-phrase \(segmentation.yaml:\d+\)", shown
    )
    assert "=> (NP The dog) barked .\n" in shown
    assert "(TOP (S (NP (DT The) (NN dog)) (VP (VBD barked)) (. .)))" in shown
