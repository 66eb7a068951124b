import ast
import random
import re
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from cagc.bracketer.auto import load_bracketer
from cagc.bracketer.patterns import lazy_dfa
from cagc.corpus import tagset
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.sentence import Sentence
from tests.bracketer.helpers import english, tagged
from tests.running import DEMO, ROOT

TREES = list(read_sentences([DEMO]))


def scrambled(seed, count):
    """Real sentences with tokens swapped in, and sheer noise."""
    draw = random.Random(seed)
    tokens = [token for tree in TREES for token in zip(tree.words, tree.tags, strict=True)]
    tokens += [("x", tag) for tag in (*english().tagset.tags, "UNKNOWN")] * 20
    for tree in draw.sample(TREES, count):
        noise, kept = draw.choice([0.1, 0.3, 1]), draw.randint(1, len(tree))
        own = list(zip(tree.words, tree.tags, strict=True))[:kept]
        mixed = [draw.choice(tokens) if draw.random() < noise else token for token in own]
        yield Sentence(*zip(*mixed, strict=True))


@pytest.mark.parametrize("classic", [False, True])
def test_any_tokens_come_back_under_one_tree(classic):
    for sentence in [*scrambled(1, 300), *scrambled(2, 300), tagged("``/`` ''/''")]:
        tree = english(classic).bracket(sentence)
        assert (tree.words, tree.tags) == (sentence.words, sentence.tags)
        assert tree.brackets[0][:2] == (0, len(sentence))
        around = [tree.brackets[0]]
        for bracket in tree.brackets[1:]:
            while around[-1].end <= bracket.start:
                around.pop()
            assert around[-1].start <= bracket.start < bracket.end <= around[-1].end
            around.append(bracket)


def test_a_sentence_of_no_tokens_has_no_brackets():
    assert english().bracket(Sentence((), ())).brackets == ()


def test_gold_brackets_and_other_sentences_make_no_difference():
    alone = [english().bracket(replace(tree, brackets=())) for tree in TREES]
    assert english().bracket_all(TREES) == alone


def test_forgetting_learnt_steps_changes_nothing(monkeypatch):
    expected = english().bracket_all(TREES[:40])
    monkeypatch.setattr(lazy_dfa, "_MOST_TRANSITIONS", 30)
    assert load_bracketer(ROOT / "rules").bracket_all(TREES[:40]) == expected


def lines_run(work):
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    earlier = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(earlier)
    return count


@pytest.mark.parametrize(
    "piece",
    [
        "of/IN the/DT dog/NN",
        "cats/NNS ,/,",
        "we/PRP think/VBP that/IN",
        "dogs/NNS which/WDT bark/VBP and/CC",
        "-LRB-/-LRB- ``/`` big/JJ",
    ],
)
def test_work_is_linear_in_the_length_of_a_sentence(piece):
    def work(repeats):
        sentence = tagged(f"{piece} " * repeats)
        english().bracket(sentence)  # the machines learn their steps
        return lines_run(lambda: english().bracket(sentence))

    assert work(400) < 11 * work(40)


def test_the_python_names_no_tag_phrase_or_word_class():
    names = set(english().tagset.terminals) | {"NP", "VP", "PP", "S", "SBAR", "the", "of", "and"}
    names = {name for name in names if re.match(r"\w", name)}
    for path in [*(ROOT / "cagc/bracketer").rglob("*.py"), Path(tagset.__file__)]:
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        assert not names & {node.value for node in nodes if isinstance(node, ast.Constant)}, path
