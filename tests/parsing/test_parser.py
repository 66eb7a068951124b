import json
import math
import pickle
from dataclasses import replace

import nltk
import numpy as np
import pytest

from cagc.corpus.sentence import Bracket, Sentence
from cagc.corpus.writers import format_tree
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.model.grammar_model import GrammarModel
from cagc.parsing.decoder import Details
from cagc.parsing.options import ParseOptions
from cagc.support.errors import CagcError

RULES = [
    ("S", "NP VP", 1.0, 1),
    ("NP", "dt nn", 0.5, 1),
    ("NP", "nn", 0.3, 0),
    ("NP", "NP PP", 0.2, 0),
    ("VP", "vb NP", 0.7, 0),
    ("VP", "VP PP", 0.3, 0),
    ("PP", "in NP", 1.0, 0),
]
AMBIGUOUS = "cats/nn see/vb the/dt dog/nn in/in town/nn"
HIGH = [(0, 6, "S"), (0, 1, "NP"), (1, 6, "VP"), (1, 4, "VP"), (2, 4, "NP"), (4, 6, "PP")]
LOW = [(0, 6, "S"), (0, 1, "NP"), (1, 6, "VP"), (2, 6, "NP"), (2, 4, "NP"), (4, 6, "PP")]
HIGH, LOW = (*HIGH, (5, 6, "NP")), (*LOW, (5, 6, "NP"))


def grammar(rules=RULES):
    return PCFG.from_rules(
        "S",
        (
            Rule(parent, tuple(Terminal(c) if c.islower() else c for c in rest.split()), p, head)
            for parent, rest, p, head in rules
        ),
    )


def tagged(text):
    pairs = [token.rsplit("/", 1) for token in text.split()]
    return Sentence(tuple(word for word, _ in pairs), tuple(tag for _, tag in pairs))


def parse(text, model=None, details=None, **options):
    return (
        (model or GrammarModel(grammar()))
        .parser(ParseOptions(**options), details)
        .parse([tagged(text)])[0]
    )


def test_the_k_best_and_the_total_agree_with_nltk():
    productions = [
        nltk.ProbabilisticProduction(
            nltk.Nonterminal(parent),
            [c if c.islower() else nltk.Nonterminal(c) for c in rest.split()],
            prob=p,
        )
        for parent, rest, p, _ in RULES
    ]
    text = AMBIGUOUS + " at/in night/nn"
    reference = nltk.InsideChartParser(nltk.PCFG(nltk.Nonterminal("S"), productions))
    expected = sorted((tree.prob() for tree in reference.parse(tagged(text).tags)), reverse=True)
    found = parse(text, details=Details(probability=True, best=20))
    assert [math.exp(tree.log_probability) for tree in found.alternatives] == pytest.approx(
        expected
    )
    assert math.exp(found.log_probability) == pytest.approx(sum(expected))
    assert GrammarModel(grammar()).parser().count([tagged(text), tagged("see/vb")]) == [
        len(expected),
        0,
    ]


def test_viterbi_gives_the_tree_its_rules_and_its_heads():
    found = parse(AMBIGUOUS)
    assert found.tree.brackets == HIGH
    assert found.rules == (0, 2, 5, 4, 1, 6, 2)
    assert found.heads == (1, -1, 3, 1, 1, 4)


def test_span_posteriors_share_out_the_ambiguity():
    spans = {span[:3]: span.posterior for span in parse(AMBIGUOUS, None, Details(spans=True)).spans}
    assert spans[1, 4, "VP"] == pytest.approx(0.6)
    assert spans[2, 6, "NP"] == pytest.approx(0.4)
    assert spans[4, 6, "PP"] == pytest.approx(1)


def test_the_threshold_drops_doubtful_brackets():
    assert parse(AMBIGUOUS, decode="consensus", threshold=0.3).tree.brackets == HIGH
    sure = parse(AMBIGUOUS, decode="consensus", threshold=0.7).tree.brackets
    assert set(sure) == set(HIGH) & set(LOW)


def test_treebank_trees_rename_and_hide():
    model = GrammarModel(grammar(), labels={"S": "CLAUSE", "PP": "PP"})
    assert parse(AMBIGUOUS, model, trees="treebank").tree.brackets == (
        (0, 6, "CLAUSE"),
        (4, 6, "PP"),
    )


def test_a_bracketers_vote_tips_the_choice_but_not_the_probabilities():
    class LowAttacher:
        def bracket_all(self, sentences):
            return [sentence.with_brackets(Bracket(*b) for b in LOW) for sentence in sentences]

    labels = {name: name for name in grammar().nonterminals}
    model = GrammarModel(grammar(), labels=labels, bracketer=LowAttacher())
    options = {"trees": "treebank", "decode": "consensus"}
    weak = parse(AMBIGUOUS, model, Details(spans=True), auto_vote=0.1, **options)
    strong = parse(AMBIGUOUS, model, Details(spans=True), auto_vote=0.2, **options)
    assert (weak.tree.brackets, strong.tree.brackets) == (HIGH, LOW)
    assert (weak.log_probability, weak.spans) == (strong.log_probability, strong.spans)


def test_brackets_that_come_with_the_input_are_ignored():
    model = GrammarModel(grammar(), labels={name: name for name in grammar().nonterminals})
    options = ParseOptions(trees="treebank", decode="consensus", auto_vote=0.9)
    given = tagged(AMBIGUOUS).with_brackets(Bracket(*bracket) for bracket in LOW)
    assert model.parser(options).parse([given])[0].tree.brackets == HIGH


def test_unknown_punctuation_is_set_aside_and_put_back():
    found = parse("``/`` cats/nn ,/, see/vb the/dt --/: dog/nn ./.")
    assert format_tree(found.tree) == (
        "(TOP (S (`` ``) (NP (nn cats)) (, ,) (VP (vb see) (NP (dt the) (: --) (nn dog))) (. .)))"
    )
    assert found.heads == (3, 3, 3, -1, 6, 3, 3, 3)


def test_a_grammar_over_words_reads_the_words_and_keeps_the_tags():
    model = GrammarModel(grammar([("S", "N sleep", 1.0, -1), ("N", "cats", 1.0, -1)]))
    found = parse("cats/NNS sleep/VBP", model)
    assert format_tree(found.tree) == "(TOP (S (N (NNS cats)) (VBP sleep)))"
    assert found.heads == ()
    assert format_tree(parse("cats/ sleep/", model).tree) == "(TOP (S (N cats) sleep))"


def test_each_failure_has_its_cause_and_the_rest_go_on(monkeypatch):
    monkeypatch.setenv("CAGC_MAX_SENTENCE_TOKENS", "6")
    texts = ["cats/nn purr/xx", "see/vb cats/nn", "", "./.", AMBIGUOUS + " ./.", AMBIGUOUS]
    parser = GrammarModel(grammar()).parser()
    *failed, last = parser.parse([tagged(text) for text in texts])
    causes = ["terminal 'xx'", "no derivation", "empty", "punctuation", "CAGC_MAX_SENTENCE_TOKENS"]
    for found, text, cause in zip(failed, texts, causes, strict=False):
        assert found.tree == tagged(text).unparsed()
        assert found.route == "none"
        assert cause in found.cause
    assert last.tree.brackets == HIGH
    assert parser.count([tagged(text) for text in texts]) == [0, 0, 0, 0, 0, 2]


@pytest.mark.parametrize(
    ("text", "route", "root"),
    [
        ("cats/nn see/vb dogs/nn", "grammar", "S"),
        ("cats/nn see/vb dogs/xx", "smoothed", "S"),
        ("see/vb dogs/xx", "any-start", "VP"),
        (AMBIGUOUS, "unpruned", "S"),
        ("dogs/nn see/vb", "fragments", "FRAG"),
        ("./.", "fragments", "FRAG"),
    ],
)
def test_fallbacks_are_tried_in_order(text, route, root):
    whole = grammar()
    pruned = whole.keeping(np.array([rest.count("PP") == 0 for _, rest, _, _ in RULES]))
    fallbacks = ("smoothed", "any-start", "unpruned", "fragments")
    if route == "unpruned":
        fallbacks = fallbacks[2:]
    found = parse(text, GrammarModel(pruned, unpruned=whole), fallbacks=fallbacks)
    assert (found.route, found.tree.brackets[0]) == (route, (0, len(tagged(text)), root))
    assert bool(found.cause) == (route != "grammar") == (not found.rules)


def test_fragments_have_one_root_among_their_heads():
    found = parse("the/dt dog/nn xx/xx in/in the/dt town/nn", fallbacks=("fragments",))
    assert found.heads == (1, 3, 3, -1, 5, 3)


def test_a_model_survives_json_and_a_parser_survives_pickling():
    model = GrammarModel(
        grammar(), unpruned=grammar(), labels={"S": "S"}, options=ParseOptions(trees="treebank")
    )
    restored = GrammarModel.from_data(json.loads(json.dumps(model.to_data())))
    assert restored.to_data() == model.to_data()
    parser = pickle.loads(pickle.dumps(restored.parser()))
    assert parser.parse([tagged(AMBIGUOUS)])[0].tree.brackets == ((0, 6, "S"),)


@pytest.mark.parametrize("key", GrammarModel(grammar()).to_data())
def test_a_damaged_model_is_refused(key):
    with pytest.raises(CagcError, match="damaged"):
        GrammarModel.from_data(GrammarModel(grammar()).to_data() | {key: [7]})


def test_a_deep_tree_needs_no_recursion():
    model = GrammarModel(grammar([("S", "a S", 0.5, 0), ("S", "a", 0.5, 0)]))
    found = parse("a/a " * 400, replace(model, reads="tags"), Details(probability=True))
    assert found.heads == tuple(range(-1, 399))
    assert found.log_probability == pytest.approx(400 * math.log(0.5))


def test_punctuation_heads_no_word():
    model = GrammarModel(grammar([("S", "comma nn", 1.0, 0)]), reads="words")
    assert parse("comma/, nn/nn", model).heads == (1, -1)


@pytest.mark.parametrize(
    ("start", "expected"),
    [("S", ["S", "TOP", "X"]), ("TOP", ["X"])],
)
def test_only_a_root_named_top_is_left_to_the_writer(start, expected):
    rules = [Rule("S", ("TOP",)), Rule("TOP", ("X",)), Rule("X", (Terminal("a"), Terminal("b")))]
    model = GrammarModel(PCFG.from_rules(start, rules[start == "TOP" :]))
    (found,) = model.parser().parse([tagged("a/a b/b")])
    assert [bracket.label for bracket in found.tree.brackets] == expected
