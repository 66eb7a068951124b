import math
import random
from collections import defaultdict
from itertools import product

import pytest

from cagc.chart.block import make_block
from cagc.chart.engine import GrammarStructure
from cagc.grammar.empty_rules import without_empty_rules
from cagc.grammar.formats.nltk_cfg import format_nltk, read_nltk
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.support.errors import CagcError, CagcWarning

SENTENCES = [words for size in (1, 2, 3) for words in product("ab", repeat=size)]


def probabilities(grammar, sentences=SENTENCES):
    block = make_block([[grammar.terminal_ids.get(w, -1) for w in words] for words in sentences])
    engine = GrammarStructure(*grammar.shape).engine(grammar.probabilities)
    return [math.exp(log) for log in engine.log_probabilities(block)]


def by_brute_force(rules):
    """Sum the derivations of every short string, empty nodes included, by growing depth."""
    strings = defaultdict(dict)
    for _ in range(60):
        deeper = defaultdict(lambda: defaultdict(float))
        for rule in rules:
            partial = {(): rule.probability}
            for child in rule.children:
                ends = {(child,): 1} if isinstance(child, Terminal) else strings[child]
                longer = defaultdict(float)
                for (left, p), (right, q) in product(partial.items(), ends.items()):
                    if len(left + right) <= 3:
                        longer[left + right] += p * q
                partial = longer
            for words, p in partial.items():
                deeper[rule.parent][words] += p
        strings = deeper
    return [strings["S"][words] for words in SENTENCES]


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "g.pcfg").write_text(text, encoding="utf-8")
        with pytest.warns(CagcWarning, match="removed this empty rule.*counts are those of the"):
            return read_nltk(tmp_path / "g.pcfg")

    return read


@pytest.mark.parametrize("seed", range(25))
def test_every_sentence_keeps_its_probability(seed):
    draw = random.Random(seed)
    symbols = ["S", "A", "a", "E", Terminal("a"), Terminal("b")]  # `a` is a nonterminal too
    rules = [Rule("E", ()), Rule("S", ("A", Terminal("b")), 0.1)]
    for parent in ("S", "A", "a"):
        rules.append(Rule(parent, draw.choice([(), (), (Terminal("a"),)]), 2))
        for _ in range(3):
            rules.append(Rule(parent, tuple(draw.choices(symbols, k=draw.randint(1, 3))), 0.4))
    grammar = PCFG.from_rules("S", rules).normalised()
    rewritten = without_empty_rules(grammar)
    assert rewritten.lengths.min() > 0
    assert probabilities(rewritten) == pytest.approx(by_brute_force(list(grammar.rules())), 1e-8)
    others = rewritten.parents != 0
    assert rewritten.parent_totals(rewritten.probabilities)[others] == pytest.approx(1)


def test_a_grammar_that_is_nearly_always_empty(read):
    grammar = read("S -> S S [0.5] | [0.499999] | 'a' [0.000001]")
    empty = 1 - 0.000002**0.5  # the lesser root of e = e * e / 2 + 0.499999
    assert probabilities(grammar, ["a"]) == pytest.approx([0.000001 / (1 - empty)], 1e-8)


@pytest.mark.parametrize("empty", ["", "ε", "''"])
def test_each_spelling_of_an_empty_rule(read, empty):
    grammar = read(f"S -> A 'b' [1]\nA -> {empty} [0.25] | 'a' [0.75]")
    assert probabilities(grammar, ["b", "ab"]) == pytest.approx([0.25, 0.75])


@pytest.mark.filterwarnings("error")
def test_epsilon_in_quotes_or_with_rules_is_a_symbol(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> ε\nε -> 'ε'", encoding="utf-8")
    assert probabilities(read_nltk(tmp_path / "g.cfg"), ["ε"]) == [1]


def test_an_export_keeps_the_share_of_the_empty_sentence(read):
    import nltk

    text = format_nltk(read("S -> 'a' S [0.25] | [0.75]"))
    assert len(nltk.PCFG.fromstring(text).productions(empty=True)) == 1
    assert probabilities(read(text), ["a", "aa"]) == pytest.approx([3 / 16, 3 / 64])


def test_the_limit_is_checked_before_the_rules_are_listed():
    rules = [Rule("S", ("A",) * 60), Rule("A", (), 0.5), Rule("A", (Terminal("a"),), 0.5)]
    with pytest.raises(CagcError, match="without its empty rules.*CAGC_MAX_GRAMMAR_RULES"):
        without_empty_rules(PCFG.from_rules("S", rules))
