"""What grammars/english.yaml derives, and what a model trained from it makes of other fields."""

import re
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from cagc.bracketer.auto import load_bracketer
from cagc.chart.block import Guide, make_block
from cagc.chart.engine import GrammarStructure
from cagc.corpus.named_corpora import load_demo
from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.expansion import ExpansionOptions
from cagc.grammar.labels import NonterminalLabels
from cagc.model.loading import load_model
from cagc.runners.runner import ThreadRunner
from cagc.training.em import TrainingJob
from cagc.training.options import TrainingOptions

ROOT = Path(__file__).resolve().parents[2]
ENGLISH = ROOT / "grammars" / "english.yaml"
LINES = Path(__file__).with_name("constructions.txt").read_text().splitlines()
CONSTRUCTIONS = dict(line.split(": ", 1) for line in LINES if line and line[0] != "#")


def tree(text):
    tokens, brackets, path = [], [], []
    for piece in re.findall(r"\([A-Z]+|\)|[^\s()]+", text):
        if piece[0] == "(":
            path.append(len(brackets))
            brackets.append(Bracket(len(tokens), -1, piece[1:]))
        elif piece == ")":
            brackets[path[-1]] = brackets[path[-1]]._replace(end=len(tokens))
            path.pop()
        else:
            tokens.append(piece.rsplit("/", 1))
    return Sentence(*zip(*tokens, strict=True), tuple(brackets))


@pytest.fixture(scope="module")
def derives():
    """Whether the written rules give exactly this tree, without the catch-all for run-ons."""
    model = load_model(ENGLISH, ExpansionOptions(implicit=False))
    grammar = model.grammar
    naming = NonterminalLabels(grammar, model.labels)
    is_run_on = grammar.parents == grammar.nonterminals.index("RUNON")
    engine = GrammarStructure(*grammar.shape, naming.classes).engine(
        np.where(is_run_on, 0, grammar.probabilities)
    )

    def check(sentence):
        wanted = [(i, j, naming.class_ids[label], 1e9) for i, j, label in sentence.brackets]
        only_these = Guide([0.0] * len(naming.labels), wanted)
        tokens = [grammar.terminal_ids[symbol] for symbol in model.symbols(sentence)]
        [best] = engine.viterbi(make_block([tokens], guides=[only_these]))
        if best is None:
            return False
        names = [naming.names[grammar.parents[rule]] for rule in best.rules]
        nodes = zip(best.starts, best.ends, names, strict=True)
        return tuple(node for node in nodes if node[2]) == sentence.brackets

    return check


@pytest.fixture(scope="module")
def parser():
    bracketer = load_bracketer(ROOT / "rules")
    sentences = bracketer.bracket_all([s.with_brackets(()) for s in load_demo()])
    training = TrainingOptions(iterations=2, prune=1e-5, label_weight=5, backoff=30)
    with warnings.catch_warnings(action="ignore"):  # a few of AUTO's trees have no derivation
        model, _ = load_model(ENGLISH).trained(sentences, training, TrainingJob(ThreadRunner(1)))
    return replace(model, bracketer=bracketer).parser()


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_the_written_rules_derive(derives, name):
    assert derives(tree(CONSTRUCTIONS[name]))


@pytest.mark.parametrize(
    "text",
    [
        "(S (NP It/PRP) (VP may/MD (VP works/VBZ)) ./.)",
        "(S (NP It/PRP) (VP has/VBZ (VP work/VB)) ./.)",
        "(S (NP She/PRP) (VP (VP sang/VBD) and/CC (VP playing/VBG)) ./.)",
        "(S (NP We/PRP) (VP met/VBD (PP with/IN (NP they/PRP))) ./.)",
        "(S (NP kettle/NN the/DT) (VP whistles/VBZ) ./.)",
    ],
)
def test_the_written_rules_refuse(derives, text):
    assert not derives(tree(text))


def test_every_refined_tag_has_a_rule():
    model = load_model(ENGLISH)
    assert set(model.tagset.terminals) <= set(model.grammar.terminals)


def test_a_trained_model_finds_nearly_all_of_these_brackets(parser):
    gold = [tree(text) for text in CONSTRUCTIONS.values()]
    parses = parser.parse(gold)
    assert {parse.route for parse in parses} == {"grammar"}
    found = sum(len({*g.brackets} & {*p.tree.brackets}) for g, p in zip(gold, parses, strict=True))
    assert found > 0.9 * sum(len(sentence.brackets) for sentence in gold)
    assert found > 0.9 * sum(len(parse.tree.brackets) for parse in parses)


def test_any_tags_at_all_get_one_labelled_tree(parser):
    random = np.random.default_rng(0)
    tags = parser.model.tagset.tags
    drawn = (tuple(random.choice(tags, random.integers(1, 15)).tolist()) for _ in range(150))
    sentences = [Sentence(tags, tags) for tags in drawn]
    for sentence, parse in zip(sentences, parser.parse(sentences), strict=True):
        assert parse.tree.words == sentence.words
        assert parse.tree.brackets[0][:2] == (0, len(sentence))
        assert {bracket.label for bracket in parse.tree.brackets} <= {*parser.model.labels.values()}


def test_labels_over_one_span_nest_as_the_grammar_has_them(parser):
    gold = tree("(NP (NP a/DT way/NN) (SBAR (S (VP to/TO (VP win/VB)))))")
    assert parser.parse([gold])[0].tree == gold
