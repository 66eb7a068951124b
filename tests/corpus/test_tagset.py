import pytest

from cagc.corpus.tagset import Tagset, load_tagset
from cagc.corpus.tagset_check import check_tags
from cagc.support.errors import CagcError, CagcWarning
from tests.bracketer.helpers import tagged
from tests.running import ROOT, written

PENN = load_tagset(ROOT / "rules" / "tags.yaml")
# Table 4 of Shih & Young (1994), and for each old tag a word that keeps it.
TABLE_4 = """
    both/CC:CC2 either/CC:CC2 neither/CC:CC2 and/CC:CC a/DT:AT An/DT:AT the/DT:DT
    although/IN:CS until/IN:CSIN than/IN:INA as/IN:INA of/IN:INO in/IN:IN
    today/NN:TMP Monday/NN:TMP dog/NN:NN she/PP:PPI he/PP:PPI it/PRP:PPI we/PP:PRP
    not/RB:NT soon/RB:RB have/VB:HV do/VB:DO be/VB:BE go/VB:VB are/VBP:BEP am/VBP:BEP go/VBP:VBP
    has/VBZ:HVZ does/VBZ:DOZ is/VBZ:BEZ goes/VBZ:VBZ had/VBD:HVD did/VBD:DOD were/VBD:BED
    was/VBD:BEDZ went/VBD:VBD being/VBG:BEG going/VBG:VBG been/VBN:BEN gone/VBN:VBN
"""


def test_table_4():
    expected = dict(entry.split(":") for entry in TABLE_4.split())
    assert {token: PENN.refine(tagged(token))[0] for token in expected} == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("to/TO go/VB", "TO VB"),
        ("to/TO boldly/RB go/VB", "TO RB VB"),
        ("to/TO Rome/NNP", "IN NNP"),
        ("want/VBP to/TO ./.", "VBP TO ."),
        ("'s/VBZ already/RB been/VBN", "HVZ RB BEN"),
        ("\u2019s/VBZ late/JJ", "BEZ JJ"),
        ("Ann/NP his/PP$ {/-LCB- hiking/VBG|NN is/vbz x/ODD", "NNP PRP$ -LRB- VBG BEZ NN"),
    ],
)
def test_neighbours_and_other_spellings(text, expected):
    assert " ".join(PENN.refine(tagged(text))) == expected
    assert " ".join(Tagset.from_data(PENN.to_data()).refine(tagged(text))) == expected


def test_a_file_refines_the_tags_of_the_one_that_it_extends(tmp_path):
    written(tmp_path / "base.yaml", "tags: A B\nrefine: [{tag: A, to: C, words: no on 010}]")
    finer = "extends: base.yaml\nrefine: [{tag: C, to: D, previous: B}]"
    tagset = load_tagset(written(tmp_path / "finer.yaml", finer))
    assert tagset.refine(tagged("no/A x/B 010/A x/B 8/A")) == ("C", "B", "D", "B", "A")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("extends: tags.yaml", "extends this file in turn"),
        ("extends: absent.yaml", "does not exist"),
        ("unknown: A", "no tags are listed"),
        ("tags: NOUN\naliases: {N: NUON}", r"tags.yaml:2:14: unknown tag 'NUON'; did you mean"),
    ],
)
def test_mistakes(tmp_path, text, cause):
    with pytest.raises(CagcError, match=cause):
        load_tagset(written(tmp_path / "tags.yaml", text))


def test_a_few_unknown_tags_give_one_warning_with_counts():
    sentences = [tagged("the/DT dog/ODD ran/VBD")] * 3
    with pytest.warns(CagcWarning, match=r"3 of 9 tokens: ODD \(3\).*read as NN") as caught:
        assert list(check_tags(sentences, PENN)) == sentences
    assert len(caught) == 1


def test_another_tagset_stops_before_any_result():
    with pytest.raises(CagcError, match="the rules are for another tagset"):
        next(check_tags([tagged("the/DET dog/NOUN ran/VERB ./.")] * 200, PENN))
