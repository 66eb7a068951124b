import random
import zipfile

import pytest

from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import format_tree
from cagc.model.loading import load_model
from cagc.support.errors import CagcError, CagcWarning
from cagc.workbench.check.pcfg import check_pcfg
from cagc.workbench.sampling import sample_sentences

pytestmark = pytest.mark.filterwarnings("ignore:.*(empty rule|no bound|never defined)")

AGREEMENT = """
% start S
S -> NP[AGR=?a, -OBJ] VP[AGR=?a]
NP[AGR=?a] -> Det[AGR=?a] N[AGR=?a]
NP[AGR=[NUM=pl]] -> NP 'and' NP
NP[AGR=[NUM=sg, PER=1], -OBJ] -> 'I'
NP[+OBJ] -> 'me'
VP[AGR=?a] -> V[AGR=?a, +TR] NP[+OBJ] | V[AGR=?a, -TR]
Det[AGR=[PER=3]] -> 'the'
Det[AGR=[NUM=pl]] ->
N[AGR=[NUM=sg]] -> 'owl'
N[AGR=[NUM='pl', PER=3]] -> 'owls'
V[AGR=[NUM=sg, PER=3]] -> 'calls'
V[AGR=[NUM=pl], -TR] -> 'hoot'
V[AGR=[PER=1], +TR] -> 'hear'
"""
GAPS = """
Q -> XP[CAT=n] S/NP | XP[CAT=p] S/PP
XP[CAT=n] -> 'what'
XP[CAT=p] -> 'where'
S -> NP VP
S/?x -> NP VP/?x
VP -> 'put' NP PP | 'think' S
VP/?x -> 'put' NP/?x PP | 'put' NP PP/?x | 'think' S/?x
PP -> 'on' NP
PP/?x -> 'on' NP/?x
NP -> 'we'
NP/NP ->
PP/PP ->
"""
SHARING = """
S -> V[ARGS=nil] | Pair[L=[F=a], R=[F=?f]] W[F=?f]
V[ARGS=?rest] -> V[ARGS=[FIRST=?c, REST=?rest]] W[F=?c]
V[ARGS=[FIRST=a, REST=[FIRST=b, REST=nil]]] -> 'v'
Pair[L=?x, R=?x] -> 'same'
Pair[L=(1)[G=1], R->(1)] -> 'linked'
Pair[L=?x, R=?y] -> 'free'
W[F=?f] -> W[F=?f, K=[a, ?k]] W[K=[?k, b]]
W[F=a, K=[a, b]] -> 'a'
W[F=b, K=[b, b]] -> 'b'
"""


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "g.fcfg").write_text(text, encoding="utf-8")
        return load_model(tmp_path / "g.fcfg")

    return load


@pytest.fixture
def nltk_grammars(shared):
    texts = {}
    for path in (shared / "nltk_data/grammars").glob("*.zip"):
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name.endswith(".fcfg")]
            texts |= {name.split("/")[-1][:-5]: archive.read(name).decode() for name in names}
    return texts


def untagged(words):
    return Sentence(tuple(words), ("",) * len(words))


def tree_of(model, text, **options):
    parser = model.parser(model.options.model_copy(update=options))
    return format_tree(parser.parse([untagged(text.split())])[0].tree)


def assert_agrees_with_nltk(model, text):
    """Try sentences of the grammar without its features, of the expansion, and near misses."""
    import nltk

    theirs, draw = nltk.grammar.FeatureGrammar.fromstring(text), random.Random(0)

    def ignoring_features(symbol, depth=0):
        if isinstance(symbol, str):
            return [symbol]
        right = draw.choice(theirs.productions(lhs=symbol)).rhs() if depth < 6 else ()
        return [word for child in right for word in ignoring_features(child, depth + 1)]

    sentences = {s.words for s in sample_sentences(model.grammar, 30, 0, 7)}
    for words in sorted(sentences):
        at = draw.randrange(len(words))
        sentences.add((*words[:at], draw.choice(model.grammar.terminals), *words[at + 1 :]))
    sentences |= {tuple(ignoring_features(theirs.start())) for _ in range(40)}
    sentences = sorted(words for words in sentences if 0 < len(words) <= 7)
    parser = nltk.FeatureChartParser(theirs)
    expected = [any(True for _ in parser.parse(words)) for words in sentences]
    counts = model.parser().count(list(map(untagged, sentences)))
    assert dict(zip(sentences, map(bool, counts), strict=True)) == dict(
        zip(sentences, expected, strict=True)
    )
    assert 5 <= sum(expected) <= len(expected) - 5


@pytest.mark.parametrize("text", [AGREEMENT, GAPS, SHARING], ids=["agreement", "gaps", "sharing"])
def test_it_accepts_what_nltk_accepts(load, text):
    assert_agrees_with_nltk(load(text), text)


@pytest.mark.parametrize("name", ["feat0", "feat1", "german", "np"])
def test_it_accepts_what_nltk_accepts_with_nltks_grammars(load, nltk_grammars, name):
    assert_agrees_with_nltk(load(nltk_grammars[name]), nltk_grammars[name])


def test_all_of_nltks_grammars_load_but_one_that_nltk_refuses(load, nltk_grammars):
    with pytest.raises(CagcError, match="no includes"):
        load(nltk_grammars.pop("chat80"))
    for text in nltk_grammars.values():
        assert not check_pcfg(load(text).grammar).obstacle


def test_labels_show_the_features_and_slashes_and_no_empty_node(load):
    assert tree_of(load(AGREEMENT), "owls hoot") == (
        "(TOP (S (NP[AGR=[NUM=pl,PER=3]] (N[AGR=[NUM=pl,PER=3]] owls)) "
        "(VP[AGR=[NUM=pl]] (V[AGR=[NUM=pl],-TR] hoot))))"
    )
    assert tree_of(load(GAPS), "where we put we") == (
        "(TOP (Q (XP[CAT=p] where) (S/PP (NP we) (VP/PP put (NP we)))))"
    )


def test_variants_share_their_source_and_are_equally_likely(load):
    grammar = load("S->N[n=?n] V[n=?n] # agree\nN[n=1] -> 'i'\nN[n=2] -> 'u'\nV -> 'go'|ε").grammar
    rules = [rule for rule in grammar.rules() if rule.parent == "S"]
    assert [rule.probability for rule in rules] == [0.25] * 4
    assert {rule.source for rule in rules} == {0}
    assert grammar.sources[0] == ("S -> N[n=?n] V[n=?n]", "explicit", 1)
    assert [source.text for source in grammar.sources[2:]] == ["N[n=2] -> 'u'", "V -> 'go'"]


@pytest.mark.parametrize(
    "rules",
    [
        "A[M=<\\x.(p(x) -> q(x))>, n=1] -> 'a'",
        "A[M=(?x + ?y), n=1] -> A[M=?x] A[M=?y] | 'a'",
        "A[M=[ONE=?x], n=1] -> A[M=?x] 'a'\nA[M=z, n=1] -> 'a'",
        "A[M=[L=?x, R=?y], n=1] -> A[M=?x] A[M=?y]\nA[M=z, n=1] -> 'a'",
    ],
)
def test_values_without_bound_are_dropped(load, rules):
    with pytest.warns(CagcWarning, match="dropped M, .* may now accept more"):
        assert load(f"S -> A\n{rules}").grammar.nonterminals == ("S", "A[n=1]")


@pytest.mark.filterwarnings("error")
def test_deep_values_with_a_bound_are_kept(load):
    model = load("A[v=[a=?x]] -> B[v=?x]\nB[v=[b=?x]] -> C[v=?x]\nC[v=[c='x (y)']] -> 'c'")
    assert model.grammar.start == "A[v=[a=[b=[c='x%20%28y%29']]]]"


def test_a_variable_may_stand_for_the_category(load):
    model = load("S -> A B\n?c[+and] -> ?c[-and] 'and' ?c[-and]\nA[-and] -> 'a'\nB[-and] -> 'b'")
    sentences = [untagged(text.split()) for text in ("a and a b and b", "a and b b")]
    assert model.parser().count(sentences) == [1, 0]


def test_a_free_slash_is_another_symbol_than_no_slash(load):
    model = load("S -> A/B\nA/?x -> 'gap'\nA -> 'whole'")
    assert model.parser().count([untagged(["gap"]), untagged(["whole"])]) == [1, 0]


def test_a_rule_that_never_unifies_gets_a_warning(load):
    with pytest.warns(CagcWarning, match=r"g.fcfg:2: 'S -> A\[-x\]' asks for features"):
        load("S -> A\nS -> A[-x]\nA[+x] -> 'a'")


def test_an_unreachable_variant_is_a_fault_only_if_its_rule_is_never_reached(load):
    model = load("S -> A[n=1] B\nA[n=?n] -> B[n=?n]\nB[n=1] -> 'b'\nB[n=2] -> 'c'\nA[n=3] -> 'd'")
    assert [finding.subject for finding in check_pcfg(model.grammar).findings] == ["A[n=3]"]


def test_the_limit_is_checked_before_the_rules_are_listed(load):
    words = "".join(f"A[n={n}] -> 'a'\n" for n in range(10))
    with pytest.raises(CagcError, match=r"fcfg:1: .*1,000,000,010 rules.*CAGC_MAX_GRAMMAR_RULES"):
        load(f"S -> {'A ' * 9}\n{words}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no rules"),
        ("S -> A[n=1 'a'", "1:11: cannot read these features; NLTK expects: comma"),
        ("S -> 'a", "1:6: this ' has no partner"),
        ("S -> 'a' [0.5]", "no probabilities"),
        ("S -> (A) 'a'", "cannot be optional"),
        ("S -> A[+x]* 'a'", "cannot be optional"),
        ("S -> ‘a’", "curly quotes"),
        ("S -> 'a', 'b'", "alternatives with"),
        ("S -> A -> 'a'", "second arrow"),
        ("'a' -> S", "terminal cannot be a parent"),
        ("S A", "expected a rule"),
        ("% start s\nS -> 'a'", "1: the start symbol 's' has no rules"),
        ("% start S[+x]\nS[-x] -> 'a'", r"1: the start category S\[\+x\] derives no sentence"),
    ],
)
def test_faults(load, text, message):
    with pytest.raises(CagcError, match=message):
        load(text)
