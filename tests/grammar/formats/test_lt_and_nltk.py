"""The .lt and NLTK formats."""

import math
import random
import re
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cagc.corpus.sentence import Sentence
from cagc.grammar.formats.lt import format_lt, read_lt
from cagc.grammar.formats.nltk_cfg import format_nltk, read_nltk
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.model.grammar_model import GrammarModel
from cagc.support.errors import CagcError, CagcWarning
from cagc.workbench.check.coverage import GrammarTester

FORMATS = {"lt": (read_lt, format_lt), "pcfg": (read_nltk, format_nltk)}
AWKWARD = [
    *[
        "PRP$",
        "-LRB-",
        ",",
        "#",
        "''",
        "``",
        "|",
        "-->",
        "->",
        "%start",
        "1",
        "1e5",
        "[0.5]",
        "\\",
        "a'b\"c",
        "N2[plu=sg]",
        "_x0041_",
        "é",
        "𝔸",
    ],
    *["NP|<DT-NN>", "two words", "line\nbreak", "%cagc%x", "no\u00a0break", "S", "_x0053_", "'S'"],
]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grammars")

    def read(text, suffix):
        path = folder / f"g.{suffix}"
        path.write_text(text, encoding="utf-8")
        return FORMATS[suffix][0](path)

    return read


def table(grammar):
    """Terminals are shown in angle brackets."""
    return {
        (rule.parent, *(f"<{c}>" if isinstance(c, Terminal) else c for c in rule.children)): (
            rule.probability
        )
        for rule in grammar.rules()
    }


def test_lt_weights_and_pseudocounts_are_optional(read):
    with pytest.warns(CagcWarning, match="weights of 'S' sum to 4, not to 1; normalised"):
        grammar = read("# a comment\n3 0.5 S --> S x\n\nS --> 7\n1e0\t7 --> #\n", "lt")
    assert table(grammar) == {("S", "S", "<x>"): 0.75, ("S", "7"): 0.25, ("7", "<#>"): 1}
    np.testing.assert_equal(grammar.pseudocounts, [0.5, math.nan, math.nan])


@pytest.mark.filterwarnings("error")
def test_nltk_notation(read):
    text = """
        # a comment
        %start S
        NP -> 'a' NP "it's" [1e-05]|'|' '#' [.99999]  # another
        S->NP \\
            NP [1.0]
    """
    grammar = read(text, "pcfg")
    assert grammar.start == "S"
    assert table(grammar) == {
        ("NP", "<a>", "NP", "<it's>"): 1e-5,
        ("NP", "<|>", "<#>"): 0.99999,
        ("S", "NP", "NP"): 1,
    }


@pytest.mark.filterwarnings("error")
def test_a_grammar_without_probabilities_is_uniform(read):
    assert table(read("S -> 'a' | 'b'", "pcfg")) == {("S", "<a>"): 0.5, ("S", "<b>"): 0.5}


def test_what_nltk_prints_for_a_treebank_grammar_reads_back(read):
    import nltk

    tree = nltk.Tree.fromstring("(S (NP (PRP$ my) (# #) (CD 5)) (, ,) ('' '') (-LRB- x))")
    tree.chomsky_normal_form()
    theirs = nltk.induce_pcfg(nltk.Nonterminal("S"), tree.productions())
    assert table(read(str(theirs), "pcfg")) == {
        (str(p.lhs()), *(f"<{c}>" if isinstance(c, str) else str(c) for c in p.rhs())): p.prob()
        for p in theirs.productions()
    }


def test_an_undefined_nonterminal_gets_a_warning(read):
    with pytest.warns(CagcWarning, match=r"g.pcfg:2: .*'Nuon' is used but never.*'Noun'"):
        read("Noun -> 'a'\nS -> Nuon", "pcfg")


@pytest.mark.parametrize(
    ("right", "hint"),
    [
        *((right, "cannot be optional or repeated") for right in ("(A) A", "(A A)", "A?", "A+")),
        *((right, "curly quotes") for right in ("‘go’", "“go”", "„geh“", "‘go on’", "‘.’")),
        *((right, r"alternatives with \|") for right in ("'x', 'y'", "A, A", "'x' / 'y'")),
        *((right, r"as in \[0.5\]") for right in ("A 0.25", "A (0.25)", "A 1", "A .5")),
        ("A | epsilon", "write ε or nothing"),
    ],
)
def test_the_notation_of_another_formalism_is_named(read, right, hint):
    with pytest.warns(CagcWarning) as caught:
        read(f"S -> {right}\nA -> 'a'", "pcfg")
    assert all(re.search(f"g.pcfg:1: .*{hint}", str(warning.message)) for warning in caught)


def test_repeated_rules_are_merged(read):
    with pytest.warns(CagcWarning, match="g.lt:3: this rule repeats"):
        grammar = read("0.25 S --> a\n0.5 S --> b\n0.25 S --> a", "lt")
    assert table(grammar) == {("S", "<a>"): 0.5, ("S", "<b>"): 0.5}


@pytest.mark.parametrize(
    ("suffix", "text", "message"),
    [
        ("lt", "", "has no rules"),
        ("lt", "S --> a\nS -->", "2:3: empty rules"),
        ("lt", "S -> a", "1:3: expected '-->'"),
        ("lt", "S\u00a0--> a", "no-break space"),
        ("lt", "--> a", "one parent"),
        ("lt", "-1 S --> a", "negative"),
        ("lt", "nan S --> a", "'nan' is not a number"),
        ("lt", "0,5 S --> a", "decimal point"),
        ("lt", "1 x S --> a", "1:3: the pseudocount"),
        ("lt", "S --> a S --> b", "second arrow"),
        ("lt", "0 S --> a", "start symbol 'S' has weight 0"),
        ("lt", "1e308 S --> a\n1e308 S --> b", "too large"),
        ("lt", "S --> _x0053_\n_x0053_ --> a", "with and without escapes"),
        ("pcfg", "S ->", "'S' derives no words"),
        ("pcfg", "S -> A A\nA -> ''", "'S' derives no words"),
        ("pcfg", "S -> [Adv] 'a'", "cannot be optional"),
        ("pcfg", "S -> A[n=?n] B[n=?n]", "1:8: a grammar with features must be named .fcfg"),
        ("pcfg", "A[+x, n=1] -> 'a'", "must be named .fcfg"),
        ("pcfg", "S -> 'a", "1:6: this ' has no partner"),
        ("pcfg", "S -> 'a' [0.5] 'b'", "after a probability"),
        ("pcfg", "S -> 'a' [0.5] | 'b'", "no .probability., though others do"),
        ("pcfg", "S -> 'a' [x]", "1:11: 'x' is not a number"),
        ("pcfg", "S --> a", "must be named .lt"),
        ("pcfg", "'a' -> S", "terminal cannot be a parent"),
        ("pcfg", "S[n=?n] -> 'a'", "must be named .fcfg"),
        ("pcfg", "%begin S\nS -> 'a'", "only directive"),
        ("pcfg", "%start s\nS -> 'a'", "1: the start symbol 's' has no rules; did you mean 'S'"),
        ("pcfg", "S NP VP", "expected a rule"),
    ],
)
def test_faults(read, suffix, text, message):
    with pytest.raises(CagcError, match=message):
        read(text, suffix)


@pytest.mark.parametrize(("suffix", "arrow"), [("lt", "-->"), ("pcfg", "->")])
def test_every_fault_is_reported_at_once(read, suffix, arrow):
    with pytest.raises(CagcError) as caught:
        read(f"S {arrow} {arrow} \nS {arrow} S S\nwhat\n{arrow} S", suffix)
    assert [problem.line for problem in caught.value.problems] == [1, 3, 4]


@pytest.mark.parametrize(("suffix", "text"), [("lt", "S --> a\n" * 3), ("pcfg", "S -> A|B|C")])
def test_the_rule_limit(read, monkeypatch, suffix, text):
    monkeypatch.setenv("CAGC_MAX_GRAMMAR_RULES", "2")
    with pytest.raises(CagcError, match="CAGC_MAX_GRAMMAR_RULES"):
        read(text, suffix)


@st.composite
def grammars(draw):
    """Some nonterminals have no rules, and some terminals are spelled like nonterminals."""
    name = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=3)
    names = draw(st.lists(name, min_size=1, max_size=5, unique=True))
    child = st.sampled_from(names) | (st.sampled_from(names) | name).map(Terminal)
    right = st.lists(child, min_size=1, max_size=3).map(tuple)
    shapes = [*draw(st.lists(st.tuples(st.sampled_from(names), right))), (names[0], draw(right))]
    rules = [Rule(*shape, draw(st.floats(1e-30, 1))) for shape in dict.fromkeys(shapes)]
    grammar = PCFG.from_rules(names[0], rules)
    return grammar.with_weights(grammar.probabilities)


@pytest.mark.filterwarnings("ignore:.*never defined")
@pytest.mark.parametrize("suffix", FORMATS)
@given(grammar=grammars())
def test_exports_read_back_exactly(read, suffix, grammar):
    again = read(FORMATS[suffix][1](grammar), suffix)
    assert (again.start, table(again)) == (grammar.start, table(grammar))


def test_lt_export_keeps_pseudocounts(read):
    text = "0.25 -0.5\tS --> a\n0.75\tS --> b\n"
    assert format_lt(read(text, "lt")) == text


def test_nltk_loads_the_export_and_finds_the_same_probability():
    import nltk

    words = [name for name in AWKWARD if name not in ("a'b\"c", "line\nbreak", "%cagc%x")]
    rules = [Rule(name, (Terminal(word),)) for name, word in zip(AWKWARD, words * 2, strict=False)]
    rules += [Rule("T$", (name, "T$"), 1e-7) for name in AWKWARD]
    rules += [Rule("T$", (Terminal("end"),), 1 - 1e-7 * len(AWKWARD))]
    theirs = nltk.PCFG.fromstring(format_nltk(PCFG.from_rules("T$", rules)))
    assert [p.prob() for p in theirs.productions()] == [rule.probability for rule in rules]
    for word in words:
        (tree,) = nltk.ViterbiParser(theirs).parse([word, "end"])
        assert tree.prob() == pytest.approx(1e-7 * rules[-1].probability)


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
def test_atis_reads_as_nltk_reads_it(shared):
    import nltk

    path = shared / "reference/atis/atis.cfg"
    theirs = nltk.CFG.fromstring(path.read_text("latin-1"))
    ours = read_nltk(path)
    assert ours.start == str(theirs.start())
    assert list(table(ours)) == [
        (str(p.lhs()), *(f"<{c}>" if isinstance(c, str) else str(c) for c in p.rhs()))
        for p in theirs.productions()
    ]


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        ("lt", "0.5 1 S --> S A\n5e-1 S --> a\nA --> b c\n"),
        ("pcfg", "%start S\nS -> S A [0.5] | 'a' \\\n [5e-1]\nA -> \"b\" 'c' [1]\n"),
    ],
)
def test_mutated_files_raise_only_our_error(read, suffix, text):
    chance = random.Random(0)
    refused = 0
    for _ in range(400):
        characters = list(text)
        for _ in range(chance.randint(1, 4)):
            characters[chance.randrange(len(text))] = chance.choice([*text, *"#|\\\0\u2028", ""])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", CagcWarning)
            try:
                assert np.isfinite(read("".join(characters), suffix).probabilities).all()
            except CagcError:
                refused += 1
    assert 0 < refused < 400


@pytest.mark.parametrize(
    ("terminal", "words"), [("ice cream", "eat ice cream"), ("can't", "eat ca n't")]
)
def test_a_terminal_of_several_tokens_is_named(read, terminal, words):
    tester = GrammarTester(GrammarModel(read(f"S -> 'eat' \"{terminal}\"", "pcfg")))
    split, other = (Sentence(tuple(w.split()), ("",) * 3) for w in (words, "eat ice lollies"))
    assert f"the terminal '{terminal}' matches one token only" in tester.try_sentence(split).hint
    assert "terminal" not in tester.try_sentence(other).hint
