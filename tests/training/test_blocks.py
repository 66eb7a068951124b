import random

import pytest

from cagc.training.blocks import Unusable, cut_blocks
from tests.training.cases import sentence


def test_blocks_keep_the_order_and_share_the_work():
    chance = random.Random(0)
    lengths = sorted(chance.randint(2, 35) for _ in range(1266))
    blocks = cut_blocks(((sentence("a" * n), n) for n in lengths), list).blocks
    assert [n for block in blocks for n in block] == lengths
    work = [sum(n**3 for n in block) for block in blocks]
    assert max(work) < sum(work) / 20


def test_blocks_are_built_while_the_stream_is_read():
    read = 0

    def stream():
        nonlocal read
        for read in range(1, 10_001):
            yield sentence("a" * 100), read

    corpus = cut_blocks(stream(), lambda items: read - items[0])
    assert max(corpus.blocks) <= 2000
    assert (corpus.sentences, corpus.tokens) == (10_000, 1_000_000)


@pytest.mark.parametrize(
    ("words", "item", "message"),
    [
        ("", 0, "no tokens"),
        ("aaaa", 0, "CAGC_MAX_SENTENCE_TOKENS"),
        ("a", Unusable("odd", "very"), "odd (very)"),
    ],
)
def test_skipped_sentences_are_counted_with_cause_and_place(monkeypatch, words, item, message):
    monkeypatch.setenv("CAGC_MAX_SENTENCE_TOKENS", "3")
    bad = [(sentence(words, path="f.txt", line=line), item) for line in (4, 9)]
    corpus = cut_blocks([(sentence("abc"), 1), *bad], list)
    (failure,) = corpus.skipped.values()
    assert str(failure.problem()).startswith("f.txt:4: 2 sentences left out")
    assert message in str(failure.problem())
    assert (corpus.blocks, corpus.sentences) == ([[1]], 3)
