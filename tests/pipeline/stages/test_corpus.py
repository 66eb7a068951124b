"""What `corpus.gold` makes of a user's own trees."""

import pytest

from cagc.corpus.writers import format_tree
from cagc.pipeline.config.schema import CorpusConfig
from cagc.pipeline.stages.corpus import load_corpus
from cagc.support.errors import CagcWarning

TEXT = "Cafés/NNS shut/VBD ./.\nOwls/NNS hoot/VBP ./.\nIce/NN melts/VBZ ./.\nWe/PRP left/VBD ./.\n"
UNIVERSAL = "rules/universal/from-penn.yaml"


def corrected(folder, gold, written_in="utf-8", **keys):
    (folder / "text").write_text(TEXT, keys.get("encoding", "utf-8"))
    (folder / "gold").write_text(gold, written_in)
    config = CorpusConfig(path=str(folder / "text"), gold=str(folder / "gold"), **keys)
    return list(map(format_tree, load_corpus(config, print).corrected))


@pytest.mark.parametrize("word", ["Owls", "Bats"])
@pytest.mark.parametrize("tags", [("NNP", "VBP", "."), ("PROPN", "VERB", "PUNCT")])
def test_a_retagged_tree_may_be_in_either_tagset(tmp_path, word, tags):
    gold = f"(S (NP ({tags[0]} {word})) ({tags[1]} hoot) ({tags[2]} .))"
    expected = f"(TOP (S (NP (PROPN {word})) (VERB hoot) (PUNCT .)))"
    assert corrected(tmp_path, gold, map_tags=UNIVERSAL) == [expected]


def test_bare_words_take_their_tags_before_the_protocol_filters_them(tmp_path):
    gold = "((Owls hoot) .)\n((We left) .)\n((Bats fly) .)\n"
    with pytest.warns(CagcWarning) as told:
        trees = corrected(tmp_path, gold, protocol="report")
    assert trees == ["(TOP ( ( (NNS Owls) (VBP hoot))))"]
    assert "gold:3: left out 1 corrected tree with no tags" in str(told[0].message)


@pytest.mark.parametrize("written_in", ["utf-8", "mac-roman"])
def test_they_are_in_utf8_or_in_the_encoding_of_the_corpus(tmp_path, written_in):
    gold = "(TOP (S (NNS Cafés) (VBD shut) (. .)))"
    assert corrected(tmp_path, gold, written_in, encoding="mac-roman") == [gold]
