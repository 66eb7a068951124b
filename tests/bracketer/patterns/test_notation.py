"""The notation, on a rules folder for a made-up tagset."""

import random
import re

import pytest

from cagc.bracketer.auto import load_bracketer
from tests.bracketer.helpers import drawn, tagged

FILES = {
    "tags": "tags: A B C",
    "words": """
inflection: [{tags: A, endings: {s: "-"}, irregular: {ox: oxen}}]
classes: {beast: ox cow, digits: {spelling: '\\d+$'}}""",
    "categories": """
phrases: {X: X, Y: Y, ROOT: ROOT}
hidden: H
unfinished: ROOT
marks: {m: a mark}
groups: {AB: A|B, PAIR: A B}""",
    "segmentation": "distituents: []",
    "conjuncts": "report: {conjunction: C}\npasses: {none: {sweep: leftward}}",
    "clauses": "report: {verb_group: X, clause: X, relative: X}",
    "nomination": """
report: {verb_group: X, sentence: X, subject: X, predicate: X, object: X}
passes: {none: {sweep: leftward}}""",
    "rebracketing": "report: {noun_phrase: X, moved: X}\npasses:\n",
}


def bracketer(folder, sweep, rules):
    files = dict(FILES)
    files["rebracketing"] += f"  only:\n    sweep: {sweep}\n    rules:\n"
    files["rebracketing"] += "".join(f"      r{n}: {rule}\n" for n, rule in enumerate(rules))
    for name, text in files.items():
        (folder / f"{name}.yaml").write_text(text, "utf-8")
    return load_bracketer(folder)


def result(rules, words):
    """A word is tagged B or C if it is that letter, and otherwise A."""
    sentence = tagged(" ".join(f"{w}/{w.upper() if w in 'bc' else 'A'}" for w in words))
    return re.sub(r"^\(ROOT (.*)\)$", r"\1", drawn(rules.bracket(sentence), tags=False))


@pytest.mark.parametrize(
    ("sweep", "rules", "expected"),
    [
        ("rightward", ["(X A+ B?)"], "(X a a b) b (X a)"),
        ("rightward", ["B (X A) ~B"], "a b a b (X a) c b (X a)"),
        ("rightward", ["START (X A)", "(Y A) END"], "(X a) a (Y a)"),
        ("rightward", ["(X <PAIR / C>+)"], "(X a b c a b) a"),
        ("rightward", ["(X (Y A B) C)"], "(X (Y a b) c)"),
        ("rightward", ["(X AB[beast])"], "(X cows) (X oxen) (X Ox) pig"),
        ("rightward", ['(X A["cow"])', "(Y A[digits])"], "(X cow) cows (Y 12) 1a"),
        ("rightward", ["(X A)", "(Y A B)"], "(X a) b"),
        ("rightward", ["A! B", "(X A)"], "a b (X a)"),
        ("rightward", ["(X A A)"], "(X a a) a"),
        ("leftward", ["(X A A)"], "a (X a a)"),
        ("leftward", ["(X A A|X)"], "(X a (X a a))"),
        ("leftward", ["(X A A)", "(X A &X)"], "(X a a a)"),
        ("leftward", ["(X B ^A)", "(Y X[beast] C)"], "(Y (X b ox) c) (X b a) c"),
        ("leftward", ["A=+m B", "(X A[m] B)"], "(X a b)"),
        ("leftward", ["(X+m A)", "(Y~m X[m] B)", "(X Y[~m] C)"], "(X (Y (X a) b) c)"),
        ("leftward", ["A=B C", "(X B C)"], "(X a c)"),
        ("leftward", ["(H A B)", "(X H C)"], "(X a b c)"),
        ("leftward", ["{for: [X A, Y B], rule: (%1 %2 C)}"], "(X a c) (Y b c)"),
    ],
)
def test_notation(tmp_path, sweep, rules, expected):
    words = re.sub(r"\(\w+|\)", "", expected).split()
    assert result(bracketer(tmp_path, sweep, rules), words) == expected


def random_elements(draw):
    """The same sequence in the notation and as a regular expression."""
    tests = {"A": "a", "B": "b", "C": "c", "A|B": "[ab]", "<A B / C>": "(?:ab|c)"}
    pairs = [(draw.choice(list(tests)), draw.choice(["", "?", "*", "+"])) for _ in range(2)]
    return " ".join(t + r for t, r in pairs), "".join(tests[t] + r for t, r in pairs)


@pytest.mark.parametrize("seed", range(25))
def test_a_rule_matches_what_a_regular_expression_does(tmp_path, seed):
    draw = random.Random(seed)
    (focus, inside), (context, after) = random_elements(draw), random_elements(draw)
    rules = bracketer(tmp_path, "rightward", [f"(X AB {focus}) {context}"])
    for _ in range(30):
        letters = "".join(draw.choices("abc", k=12))
        expected = re.sub(f"[ab]{inside}(?={after})", r"(X\g<0>)", letters)
        assert result(rules, letters).replace(" ", "") == expected
