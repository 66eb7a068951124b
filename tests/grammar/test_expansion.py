import random
import re
from collections import defaultdict
from functools import cache
from itertools import product

import numpy as np
import pytest
from pydantic import ValidationError

from cagc.grammar.expansion import ExpansionOptions, Priors, expand
from cagc.grammar.pcfg import Terminal
from cagc.grammar.symbols import category_of, features_of
from cagc.support.errors import CagcError
from tests.grammar.small_grammars import TOY, load, rule_lines

EXPLICIT = ExpansionOptions(implicit=False)


def skeletons(grammar, tags):
    """Every parse as nested categories, by brute force. The grammar has no unary cycle."""
    by_parent = defaultdict(list)
    for rule in grammar.rules():
        by_parent[rule.parent].append(rule.children)

    @cache
    def trees(symbol, terminal, span):
        if terminal:
            return {str(symbol)} if span == (symbol,) else set()
        rows = (row for children in by_parent[symbol] for row in sequences(children, span))
        return {(category_of(symbol), *row) for row in rows}

    def sequences(children, span):
        first, rest = children[0], children[1:]
        cuts = range(1, len(span) - len(rest) + 1) if rest else [len(span)]
        for cut in cuts:
            for tree in trees(first, isinstance(first, Terminal), span[:cut]):
                for row in sequences(rest, span[cut:]) if rest else [()]:
                    yield (tree, *row)

    return trees(grammar.start, False, tuple(tags))


@pytest.mark.parametrize(
    ("tags", "accepted"),
    [
        ("AT NN VBZ", True),
        ("AT NN VBP", False),
        ("AT NNS VBP", False),
        ("DT NNS VBP AT NN", True),
        ("AT NN CC AT NN VBP", True),
        ("AT NN CC AT NN VBZ", False),
        ("DT NN BEZ VBG NNS", True),
        ("DT NN BEZ VBZ", False),
        ("DT NN VBZ VBG", False),
        ("NNS VBG", False),
    ],
)
def test_features_agree_and_pass_up_from_the_head(tmp_path, tags, accepted):
    grammar = expand(load(tmp_path, TOY), EXPLICIT)
    assert bool(skeletons(grammar, tags.split())) == accepted


def random_rules(rng):
    """Every feature is written on each mother, so that NLTK needs no head passing."""

    def symbol(name, chance):
        features = [f for f in "fg" if rng.random() < chance]
        inside = ", ".join(f"{f}={rng.choice(['a', 'b', '?x', '?x', '?y'])}" for f in features)
        return f"{name}[{inside}]" if inside else name

    rules = [f"S -> {symbol('A', 0.5)}* {symbol('B', 0.5)}"]
    rules += [f"{symbol(name, 1)} -> '{tag}'" for name in "AB" for tag in rng.sample("pqpq", 2)]
    for _ in range(3):
        first, *rest = (symbol(rng.choice("AB"), 0.6) for _ in range(rng.choice([2, 2, 3])))
        rules.append(f"{symbol(rng.choice('AB'), 1)} -> {first}* {' '.join(rest)}")
    return rules


@pytest.mark.parametrize("seed", range(16))
def test_parses_equal_those_of_nltks_feature_parser(tmp_path, seed):
    from nltk.featstruct import TYPE
    from nltk.grammar import FeatureGrammar
    from nltk.parse import FeatureChartParser

    def skeleton(tree):
        return tree if isinstance(tree, str) else (tree.label()[TYPE], *map(skeleton, tree))

    rules = random_rules(random.Random(seed))
    parser = FeatureChartParser(FeatureGrammar.fromstring("\n".join(rules).replace("*", "")))
    core = load(
        tmp_path,
        "start: S\nfeatures: {f: [a, b], g: [a, b]}\n"
        "categories: {S: {}, A: {features: [f, g]}, B: {features: [f, g]}}\n"
        "rules:\n" + "".join(f"  - {rule}\n" for rule in rules),
    )
    known = sorted(set(re.findall("'(.)'", " ".join(rules))))
    strings = [tags for length in (2, 3, 4) for tags in product(known, repeat=length)]
    expected = [{skeleton(tree) for tree in parser.parse(tags)} for tags in strings]
    try:
        grammar = expand(core)
    except CagcError:
        assert not any(expected)
    else:
        assert [skeletons(grammar, tags) for tags in strings] == expected


def test_an_unmentioned_feature_comes_from_the_head_then_the_default_then_is_free(tmp_path):
    core = load(
        tmp_path,
        """
        start: X1
        features: {h: [a, b], d: [a, b], f: [a, b]}
        categories:
          X1: {features: [h, d, f], defaults: {h: a, d: a}}
          X0: {features: [h]}
        lexicon: {x: "X0[h=b]"}
        rules: [X1 -> X0]
        """,
    )
    assert rule_lines(expand(core)) == {
        "TOP -> X1[d=a,f=a,h=b]",
        "TOP -> X1[d=a,f=b,h=b]",
        "X1[d=a,f=a,h=b] -> X0[h=b]",
        "X1[d=a,f=b,h=b] -> X0[h=b]",
        "X0[h=b] -> x",
    }


def test_unreachable_and_underivable_variants_are_trimmed(tmp_path):
    grammar = expand(load(tmp_path, TOY), EXPLICIT)
    assert "V2[vform=ing]" not in grammar.nonterminals
    assert "V0[aux=+,plu=pl,vform=fin]" not in grammar.nonterminals
    assert set(grammar.parents.tolist()) == set(range(len(grammar.nonterminals)))


def test_every_rule_keeps_its_source_and_head(tmp_path):
    grammar = expand(load(tmp_path, TOY))
    by_daughters = {(rule.parent, *rule.children): rule for rule in grammar.rules()}
    assert len(by_daughters) == len(grammar)
    rule = by_daughters["N2[plu=pl]", "N2[plu=sg]", "CC", "N2[plu=sg]"]
    assert rule.head == 0
    assert grammar.sources[rule.source] == ("N2[plu=pl] -> N2* 'CC' N2", "explicit", 29)
    agreeing = by_daughters["N2[plu=sg]", "DET[plu=sg]", "N1[plu=sg]"]
    clashing = by_daughters["N2[plu=sg]", "DET[plu=pl]", "N1[plu=sg]"]
    assert grammar.sources[agreeing.source].kind == "explicit"
    assert grammar.sources[clashing.source] == ("N2 -> DET N1", "implicit", 0)
    assert clashing.head == 1


@pytest.mark.parametrize("share", [0.9, 0.6])
def test_priors_are_shared_evenly_within_each_kind(tmp_path, share):
    priors = Priors(explicit=share, implicit=1 - share)
    grammar = expand(load(tmp_path, TOY), ExpansionOptions(priors=priors))
    kinds = defaultdict(lambda: ([], []))
    for rule in grammar.rules():
        kinds[rule.parent][grammar.sources[rule.source].kind == "implicit"].append(rule.probability)
    assert any(implicit for _, implicit in kinds.values())
    for explicit, implicit in kinds.values():
        totals = (share, 1 - share) if explicit and implicit else (1, 1)
        for probabilities, total in zip((explicit, implicit), totals, strict=True):
            assert np.allclose(np.array(probabilities) * len(probabilities), total)


def test_priors_must_sum_to_one():
    with pytest.raises(ValidationError, match="sum to 1"):
        Priors(explicit=0.9, implicit=0.2)


def test_a_feature_left_out_constrains_nothing(tmp_path):
    core = load(tmp_path, TOY)
    grammar = expand(core, ExpansionOptions(implicit=False, without_features=("plu",)))
    assert not any("plu" in features_of(name) for name in grammar.nonterminals)
    assert skeletons(grammar, ["AT", "NN", "VBP"])
    with pytest.raises(CagcError, match="did you mean 'plu'"):
        expand(core, ExpansionOptions(without_features=("plur",)))


def test_a_start_that_derives_nothing_is_refused(tmp_path):
    core = load(tmp_path, "start: S\ncategories: {S: {}}\nrules: [S -> S 'a']")
    with pytest.raises(CagcError, match="grammar.yaml:1: the start category S derives no"):
        expand(core)


@pytest.mark.parametrize(("features", "daughters"), [(3, 12), (30, 1)])
def test_a_vast_expansion_is_refused_without_being_listed(tmp_path, features, daughters):
    names = [f"f{number}" for number in range(features)]
    core = load(
        tmp_path,
        f"""
        start: S
        features: {{{", ".join(name + ": [a, b, c, d]" for name in names)}}}
        categories: {{S: {{}}, X: {{features: [{", ".join(names)}]}}}}
        lexicon: {{x: X}}
        rules:
          - S -> X* {" X" * daughters}
        """,
    )
    with pytest.raises(CagcError, match=r"grammar.yaml:\d.*CAGC_MAX_GRAMMAR_RULES"):
        expand(core)
