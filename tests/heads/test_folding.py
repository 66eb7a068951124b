import json
import shutil

import pytest

from cagc.corpus.sentence import Sentence
from cagc.heads.rule_set import head_driven_grammar
from cagc.heads.tag_folding import Folding, load_folding
from cagc.support.errors import CagcError
from tests.running import ROOT, written


def tagged(text):
    return Sentence(*zip(*(token.rsplit("/", 1) for token in text.split()), strict=True))


@pytest.fixture(scope="module")
def folding():
    return load_folding(ROOT / "rules" / "heads.yaml")


def test_25_categories_give_the_papers_2550_rules(folding):
    categories = folding.categories
    expected = set()
    for z in categories:
        expected |= {("S", f"{z}P"), (f"{z}P", z)}
        for y in categories:
            expected |= {(f"{z}P", head, f"{y}P") for head in (z, f"{z}P")}
            expected |= {(f"{z}P", f"{y}P", head) for head in (z, f"{z}P")}
    rules = list(head_driven_grammar(categories).rules())
    assert (len(categories), len(rules)) == (25, 2550)
    names = ((rule.parent, *rule.children) for rule in rules)
    assert {tuple(name.replace("_", "") for name in own) for own in names} == expected


@pytest.mark.parametrize(
    "forms",
    [
        "car/NN Cars/NNS CAR/NN",
        "ferry/NN ferries/NNS",
        "box/NN boxes/NNS",
        "glass/NN glasses/NNS",
        "child/NN children/NNS",
        "make/VB makes/VBZ making/VBG made/VBD",
        "stop/VB stops/VBZ stopping/VBG stopped/VBN",
        "carry/VBP carries/VBZ carrying/VBG carried/VBD",
        "agree/VB agrees/VBZ agreeing/VBG agreed/VBD",
        "pass/VB passes/VBZ passed/VBD",
        "be/VB is/VBZ were/VBD being/VBG been/VBN",
        "go/VB goes/VBZ going/VBG went/VBD",
        "need/VB needs/VBZ needed/VBD",
        "3/CD 1,000/CD seven/CD",
    ],
)
def test_the_forms_of_a_word_share_one_feature(folding, forms):
    assert len(set(folding.words(tagged(forms)))) == 1


def test_other_words_stay_apart(folding):
    sentence = tagged("news/NN new/JJ as/IN a/DT Banks/NNP bank/NN red/JJ king/NN 3/CD")
    assert len(set(folding.words(sentence))) == len(sentence)


def test_a_stored_folding_reads_text_as_the_file_does(folding):
    stored = Folding.from_data(json.loads(json.dumps(folding.to_data())))
    sentence = tagged("She/PRP has/VBZ sold/VBN 3/CD ferries/NNS to/TO us/PRP ./.")
    assert stored.words(sentence) == folding.words(sentence)
    assert " ".join(stored.tagset.refine(sentence)) == "PRON AUX VEN NUM N P PRON STOP"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("tags: absent.yaml", 1, "does not exist"),
        ("tags: tags.yaml\ncategory: {}", 2, "categories"),
        ("tags: tags.yaml\ncategories:\n  N: NN NNZ", 3, "unknown tag 'NNZ'"),
        ("tags: tags.yaml\ncategories:\n  N: NN\n  M: NN", 4, "already in the category N"),
        ("tags: tags.yaml\ncategories:\n  N: []", 3, "has no tags"),
        ("tags: tags.yaml\nfolding:\n  - {tags: CD}", 3, "needs either"),
        ("tags: tags.yaml\nfolding:\n  - {tags: CD, to: x, endings: {s: t}}", 3, "needs either"),
        ("tags: tags.yaml\nfolding:\n  - {tags: BEZ, to: be}", 3, "not an unrefined tag"),
    ],
)
def test_a_fault_is_reported_with_its_line(tmp_path, text, line, cause):
    shutil.copy(ROOT / "rules" / "tags.yaml", tmp_path)
    with pytest.raises(CagcError, match=cause) as raised:
        load_folding(written(tmp_path / "heads.yaml", text + "\n"))
    assert f"heads.yaml:{line}" in str(raised.value)
