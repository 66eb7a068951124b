import json
import math
from itertools import pairwise, product

import numpy as np
import pytest

from cagc.corpus.named_corpora import load_demo
from cagc.corpus.sentence import Sentence
from cagc.model.file import read_model
from cagc.support.errors import CagcError
from cagc.support.packed_arrays import pack_array
from cagc.text.tagger import crf_tagging as crf
from cagc.text.tagger import crf_training
from cagc.text.tagger.model import Tagger, train_tagger
from tests.corpus.reading_helpers import read
from tests.running import ROOT

DEMO = load_demo()


@pytest.fixture(scope="module")
def tagger():
    return train_tagger(DEMO[:200], "the demo")


def accuracy(tagger, sentences):
    right = [
        a == b for s in sentences for a, b in zip(s.tags, tagger.tag(s.words).tags, strict=True)
    ]
    return sum(right) / len(right)


def test_it_learns_more_than_each_words_commonest_tag(tagger):
    known = {word: tag for s in DEMO[:200] for word, tag in zip(s.words, s.tags, strict=True)}
    tokens = [pair for s in DEMO[200:] for pair in zip(s.words, s.tags, strict=True)]
    baseline = sum(known.get(word, "NN") == tag for word, tag in tokens) / len(tokens)
    assert accuracy(tagger, DEMO[200:]) > baseline + 0.1


def test_a_step_of_training_follows_the_gradient_found_by_enumeration():
    generator = np.random.RandomState(1)
    rows, gold = np.array([[1, 0], [2, 0], [3, 0]], np.uint32), np.array([2, 0, 1])
    weights, steps = (generator.randn(n, 3).astype(np.float32) for n in (4, 3))
    weights[0] = 0
    slopes = np.zeros((3, 3))
    for path in product(range(3), repeat=3):
        score = weights[[1, 2, 3], path].sum() + sum(steps[pair] for pair in pairwise(path))
        slopes[range(3), path] += math.exp(score)
    slopes = slopes / slopes[0].sum() - np.eye(3)[gold]
    slopes *= abs(slopes) > 0.01
    expected = weights[1:] - 0.5 * slopes / np.sqrt(0.1 + slopes**2)
    order, squares = np.array([0]), (np.zeros_like(weights), np.zeros_like(steps))
    crf_training.adagrad_pass(
        rows, gold, np.array([0, 3]), order, weights, squares[0], steps, squares[1], 0.5, 0.0
    )
    assert weights[1:] == pytest.approx(expected, abs=1e-4)


def test_the_tags_and_the_doubts_are_those_found_by_enumeration(tagger):
    model, words = tagger.model, ["Zorps", "blick", "frew"]
    own, steps = model.scores([words]), model._steps
    first, second = own[0][:, None] + steps + own[1], steps + own[2]
    scores = first[:, :, None] + second
    found = tagger.tag(words, with_doubts=True)
    sums = np.log([np.exp(scores).sum(others) for others in ((1, 2), (0, 2), (0, 1))])
    assert found.tags == tuple(model.tags[tag] for tag in sums.argmax(1))
    close = {
        (place, model.tags[tag]): cost
        for (place, tag), cost in np.ndenumerate(sums.max(1, keepdims=True) - sums)
        if 0 < cost < crf._MAX_ALTERNATIVE_COST
    }
    assert len(close) > 3 and list(found.doubts) == sorted(found.doubts)
    assert {(place, tag): cost for cost, place, tag in found.doubts} == pytest.approx(close)


def test_a_batch_is_tagged_as_its_sentences_are_alone(tagger):
    batch = [s.words for s in DEMO[220:230]] + [(), ("Zorps",), ("blick", "frew")]
    for words, found in zip(batch, tagger.tag_all(batch, with_doubts=True), strict=True):
        alone = tagger.tag(words, with_doubts=True)
        assert (found.words, found.tags) == (words, alone.tags)
        costs = [{doubt[1:]: doubt.cost for doubt in s.doubts} for s in (found, alone)]
        assert costs[0] == pytest.approx(costs[1])


def test_weights_are_found_for_known_keys_only():
    keys = np.array([0, 5, 6, 7, 2**31, 2**32 - 1], np.uint32)
    table = crf._WeightTable(keys, pack_array(np.array([1, 2, 4, 8, 16, 32]), "i1"), 1)
    wanted = np.array([[7, 0], [4, 2**32 - 1], [2**31, 2**31 + 1], [8, 6]], np.uint32)
    assert table.sums(wanted).tolist() == [[9], [32], [16], [4]]


def test_training_is_repeatable(tagger):
    assert train_tagger(DEMO[:200], "the demo") == tagger


def test_it_takes_any_tagset_and_any_amount_of_text():
    tagger = train_tagger([Sentence(("(", "which", "犬"), ("x", "y", "z"))], "one line")
    assert set(tagger.tag(["which", "(", ":)", "猫"]).tags) <= set("xyz")
    assert tagger.tag([]).tags == ()
    with pytest.raises(CagcError, match="no tagged text"):
        train_tagger(read("a b"), "symbols")


def test_it_notes_whether_its_text_splits_at_hyphens():
    assert train_tagger(read("a/DT well/RB -/HYPH fed/VBN cat/NN"), "new").newer_tokens
    assert not train_tagger(read("a/DT well-fed/JJ cat/NN"), "old").newer_tokens


def test_rare_names_addresses_and_handles_are_not_kept():
    line = "Quillfeather/NNP mailed/VBD zed@mail.example/NN and/CC @zedq/NN 555-0142/CD ./."
    tagger = train_tagger(read(line) * 3 + DEMO[:60], "a letter")
    stored = json.dumps(tagger.to_data() | dict.fromkeys(("keys", "weights", "steps"))).lower()
    assert "mailed" in stored
    assert not any(secret in stored for secret in ("quillfeather", "zed@", "zedq", "0142"))


def test_a_tagger_survives_json(tagger):
    back = Tagger.from_data(json.loads(json.dumps(tagger.to_data())))
    assert back == tagger
    assert back.tag(DEMO[220].words) == tagger.tag(DEMO[220].words)


@pytest.mark.parametrize(
    "damage",
    [
        {"tags": []},
        {"tags": ["NN"]},
        {"weights": "AAAA"},
        {"keys": None},
        {"features": 2},
        {"lexicon": {"a": [{"DT": 0}, {}]}},
    ],
)
def test_a_damaged_tagger_is_refused(tagger, damage):
    with pytest.raises(CagcError, match="tagger is damaged"):
        Tagger.from_data(tagger.to_data() | damage)


def test_a_format_1_tagger_still_tags():
    old = read_model(ROOT / "tests/releases/format-1/run/model.json").tagger
    assert not old.newer_tokens
    assert old.tag(["The", "ferry", "(", "."]).tags == ("DT", "NN", "-LRB-", ".")
    with pytest.raises(CagcError, match="tagger is damaged"):
        Tagger.from_data(old.to_data() | {"tags": []})


@pytest.mark.parametrize("number, kind", [(1, "a perceptron tagger"), (2, "a tagger")])
def test_a_tagger_stored_without_a_weakness_takes_it_from_its_description(number, kind):
    old = read_model(ROOT / f"tests/releases/format-{number}/run/model.json").tagger
    cause = "trained on 80 sentences of demo corpus, which is too little for good tags"
    assert old.weakness == f"{kind} {cause}"
    data = old.to_data() | {"description": "a tagger"}
    assert Tagger.from_data(data).weakness == old.weakness
    del data["weakness"]
    assert Tagger.from_data(data).weakness == ""
