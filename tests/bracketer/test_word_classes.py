import shutil

import pytest

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import load_tagset
from cagc.pipeline.stages.bracketing import auto_lines
from cagc.support.errors import CagcError
from tests.bracketer.helpers import english
from tests.corpus.reading_helpers import conllu, read
from tests.running import ROOT, written

TEXT = conllu(
    "a/NOUN/_/Case=Dat,Gen|Number=Sing b/NOUN/_/Case=Gen c/NOUN/_/Number[psor]=Plur was/AUX/_/_/be"
)
TAGS = """\
tags: NOUN AUX
refine:
  - {tag: NOUN, to: ONE, feats: 'Case=Gen,Abl Number=Sing'}
  - {tag: NOUN, to: BARE, lemmas: c}
  - {tag: AUX, to: COP, lemmas: be}
"""


def test_feats_and_lemmas_refine_tags(tmp_path):
    tagset = load_tagset(written(tmp_path / "tags.yaml", TAGS))
    assert tagset.refine(read(TEXT, upos=True)[0]) == ("ONE", "NOUN", "BARE", "COP")
    assert tagset.refine(read("c/NOUN was/AUX")[0]) == ("BARE", "AUX")
    with pytest.raises(CagcError, match=r"tags\.yaml:3:.*Case=Gen or"):
        load_tagset(written(tmp_path / "tags.yaml", TAGS.replace("Number=Sing", "Sing")))


@pytest.mark.parametrize(
    ("test", "places"),
    [
        ("NOUN[Case=Gen, ~Number=Sing]", [1]),
        ("WORD[Case=Dat|Number[psor]=Plur]", [0, 2]),
        ('WORD[lemma="b be"]', [1, 3]),
        ("WORD[nonfinite]", [3]),  # the class lists "be"
    ],
)
def test_patterns_see_feats_and_lemmas(tmp_path, test, places):
    rules = shutil.copytree(ROOT / "rules" / "universal", tmp_path / "rules")
    passes = f"before:\n  own:\n    sweep: rightward\n    rules:\n      own: (PRT {test})\n"
    written(rules / "segmentation.yaml", passes + "constituents: {np: {phrase: NP, key: PRON}}")
    tree = load_bracketer(rules).bracket(read(TEXT, upos=True)[0])
    assert [bracket.start for bracket in tree.brackets if bracket.label == "PRT"] == places


@pytest.mark.parametrize("word", ["fog\nhorn", "\n", "horn\r\n"])
def test_a_word_may_hold_a_line_break(word):
    tags = "DT", "NN", "VBD"
    tree = english().bracket(Sentence(("The", word, "blew"), tags))
    assert tree.words[1] == word
    assert tree.brackets == english().bracket(Sentence(("The", "horn", "blew"), tags)).brackets


def test_a_word_with_a_line_break_reaches_a_worker_whole():
    (line,) = auto_lines([Sentence(("fog\nhorns", "blew"), ("NNS", "VBD"))], english(), 1)
    assert "(NNS fog_horns)" in line and "(VBD blew)" in line
