import numpy as np
import pytest

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.grammar.expansion import expand
from cagc.model.grammar_model import GrammarModel
from cagc.report.grammar import suggestions_yaml
from cagc.runners.runner import ThreadRunner
from cagc.support.yaml import load_yaml
from cagc.training.em import TrainingJob
from cagc.training.options import TrainingOptions
from cagc.workbench.check.core_grammar import check_core
from cagc.workbench.check.coverage import GrammarTester
from cagc.workbench.rule_usage import rule_usage
from cagc.workbench.suggest import Suggestion, suggest_rules
from tests.grammar.small_grammars import TOY, load, write
from tests.workbench.toy_run import trained


def suggested(folder, text):
    model, counts, sentences = trained(folder, text)
    return suggest_rules(model, counts, rule_usage(model, counts, sentences)), sentences


def test_the_missing_rules_come_ranked_with_their_telling_features(tmp_path):
    suggestions, _ = suggested(tmp_path, TOY)
    counts = {suggestion.rule: suggestion.count for suggestion in suggestions}
    assert list(counts.values()) == sorted(counts.values(), reverse=True)
    assert {"N1 -> N0[plu=sg] N0", "N1 -> V0[vform=ing] N0"} <= set(counts)
    assert sum(counts.values()) == pytest.approx(5, abs=0.5)  # the corpus has five such phrases
    assert any("[sleeping] [cat]" in suggestion.examples for suggestion in suggestions)


def test_a_rule_that_the_written_ones_already_imply_is_a_shortcut(tmp_path):
    grammar = expand(load(tmp_path, TOY))
    model, counts = GrammarModel(grammar), np.ones(len(grammar))
    suggestions = suggest_rules(model, counts, rule_usage(model, counts, []))
    shortcuts = {suggestion.rule: suggestion.is_shortcut for suggestion in suggestions}
    assert not shortcuts["N1 -> V0 N0"]
    counts *= [rule.children[-1] == "N0[plu=pl]" for rule in grammar.rules()]
    suggestions = suggest_rules(model, counts, rule_usage(model, counts, []))
    assert [s.rule for s in suggestions if s.is_shortcut] == ["V1 -> V0 N0"]


@pytest.mark.filterwarnings("error")
def test_pasting_the_output_makes_the_core_grammar_cover_the_corpus(tmp_path):
    suggestions, sentences = suggested(tmp_path, TOY)
    assert GrammarTester(load(tmp_path, TOY)).coverage(sentences).accepted == 2
    pasted = TOY.replace("implicit:", "\n".join(suggestions_yaml(suggestions, 10)) + "\nimplicit:")
    core = load(tmp_path, pasted)
    assert GrammarTester(core).coverage(sentences).accepted == len(sentences)
    assert check_core(core).findings == ()
    assert suggested(tmp_path, pasted)[0] == []


@pytest.mark.parametrize("rule", ["@X -> Y", "X -> Y: Z", "X -> Y #Z", "X -> Y* 'a:'"])
def test_any_rule_and_example_leave_the_output_valid_yaml(tmp_path, rule):
    lines = list(suggestions_yaml([Suggestion(rule, 1, ("a\u2028b \x1b[0m " * 20,))], 1))
    assert max(map(len, lines)) <= 80
    assert load_yaml(write(tmp_path, "\n".join(["rules:", *lines]))).data == {"rules": [rule]}


def test_a_rule_that_only_fits_the_brackets_is_left_out(tmp_path):
    grammar = expand(load(tmp_path, TOY))
    model = GrammarModel(grammar)
    # No written rule joins the subject to the verb, nor would the parser if it were left free.
    lines = ["(((the/DT dogs/NNS) chase/VBP) (the/DT cats/NNS))"] * 20
    text = list(parse_lines(lines, "text", ReadOptions("brackets")))
    options = TrainingOptions(iterations=0)
    counts = model.trained(text, options, TrainingJob(ThreadRunner(1)))[0].counts
    usage = rule_usage(model, counts, text)
    assert suggest_rules(model, counts, usage)
    assert not suggest_rules(model, counts, usage, text)
