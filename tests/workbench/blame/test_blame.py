"""Planted mistakes must be found, and correct rules left alone."""

import json
import re
from pathlib import Path

import pytest

from cagc import run as run_config
from cagc.bracketer.auto import load_bracketer
from cagc.bracketer.item_row import RuleUse
from cagc.cli.app import app
from cagc.corpus.named_corpora import load_demo
from cagc.corpus.readers.read import parse_lines
from cagc.report.blame import _ranking_lines, _unused_lines
from cagc.report.console import make_console
from cagc.support.errors import CagcError, CagcWarning
from cagc.workbench.blame.ranking import blame_auto
from cagc.workbench.partial_scoring import PartialScorer
from tests.in_process import cagc
from tests.running import DEMO, ROOT, written

RULES = ROOT / "tests" / "releases" / "format-1" / "rules"
PHRASES = "      # ---- Prepositional phrases ----\n"
PLANTS = {
    "bracketing": ("nomination.yaml", PHRASES, "      planted: (NP NP VP[VBD])\n"),
    "using a mark": ("nomination.yaml", PHRASES, "      planted: (NP NP[subject] VP)\n"),
    "blocking": ("nomination.yaml", PHRASES, '      planted: NP! PP["of"]\n'),
    "retagging": (
        "segmentation.yaml",
        "      # Quantities.\n",
        "      planted: DT JJ=VBZ NN\n",
    ),
    "distituent": ("segmentation.yaml", "\ndistituents:\n", "  - JJ NN\n"),
}


def rules_with(folder, name="", below="", text=""):
    for path in RULES.glob("*.yaml"):
        content = path.read_text("utf-8")
        assert path.name != name or below in content
        written(folder / path.name, content.replace(below, below + text * (path.name == name), 1))
    return folder


def blamed(gold, folder=RULES, **options):
    bracketer = load_bracketer(folder)
    gold = list(parse_lines([gold], "gold")) if isinstance(gold, str) else gold
    return blame_auto(
        bracketer, gold, PartialScorer(bracketer.tagset.punctuation, **options), jobs=1
    )


def wrong_counts(blame):
    return {culprit.source.name: culprit.wrong for culprit in blame.ranked_rules if culprit.wrong}


@pytest.mark.parametrize("kind", PLANTS)
def test_a_planted_rule_comes_first(kind, tmp_path):
    name, below, text = PLANTS[kind]
    worst = blamed(load_demo()[::2], rules_with(tmp_path, name, below, text)).ranked_rules[0]
    lines = (tmp_path / worst.source.file).read_text("utf-8").splitlines(keepends=True)
    assert (worst.source.file, lines[worst.source.line - 1]) == (name, text)
    assert 5 < worst.wrong <= worst.made


def test_a_planted_mark_is_near_the_top_though_it_acts_through_other_rules(tmp_path):
    below = "      # Adjectives and adverbs.\n"
    folder = rules_with(tmp_path, "segmentation.yaml", below, "      planted: NP=+when\n")
    assert "planted" in list(wrong_counts(blamed(load_demo()[::2], folder)))[:3]


def test_a_word_in_the_wrong_class_is_blamed_on_the_class(tmp_path):
    gold = (
        "(S (NP (PRP We)) (VP (VBD read) (NP (NP (DT a) (NN book)) (PP (IN on) (NP (NNS bees))))))"
    )
    others = [gold, "(S (NP (PRP We)) (VP (VBD slept) (PP (IN on) (NP (NNP Monday)))))"] * 3
    others += ["(S (NP (PRP We)) (VP (VBD ate) (NP (NN soup)) (PP (IN on) (NP (NNP Monday)))))"] * 9
    trees = list(parse_lines(others, "gold"))
    assert not wrong_counts(blamed(trees))
    folder = rules_with(tmp_path, "words.yaml", "\n  time: >\n", "    bee\n")
    assert wrong_counts(blamed(trees, folder)) == {"time": 3}


def test_a_rule_does_not_answer_for_what_it_inherits():
    # AUTO joins "town halls"; the PP, the VP and the clause above are then wrong too.
    gold = "(S (S (NP (PRP They)) (VP (VBD sang) (PP (IN in) (NP (NN town))))) (NP (NNS halls)))"
    blame = blamed(gold)
    assert wrong_counts(blame) == {"noun-phrase": 1} and not blame.gaps


def test_a_missing_bracket_is_traced_to_the_step_that_ruled_it_out():
    gold = "(S (NP (NML (NN steel) (NN bridge)) (NNS cables)) (VP (VBP rust)))"
    blame = blamed(gold)
    ((excluder, case),) = blame.gaps["NML -> NN NN"]
    assert (excluder.name, case.bracket, wrong_counts(blame)) == ("noun-phrase", (0, 2, "NML"), {})


def test_a_gap_has_the_daughters_of_the_innermost_bracket_if_only_spans_count():
    gold = "(S (NP (X (NML (NN steel) (NN bridge))) (NNS cables)) (VP (VBP rust)))"
    assert list(blamed(gold, profile="unlabelled").gaps) == ["NML -> NN NN"]


def test_a_class_that_is_tested_only_in_a_context_is_not_called_unused(tmp_path):
    folder = rules_with(tmp_path, "nomination.yaml", PHRASES, "      planted: VERB[pal] NP! PP\n")
    words = (folder / "words.yaml").read_text("utf-8")
    classes = "\nclasses:\n  pal: read\n  idle: read\n"
    written(folder / "words.yaml", words.replace("\nclasses:\n", classes))
    tree = "(S (NP (PRP We)) (VP (VBP read) (NP (NNS books)) (PP (IN in) (NP (NN bed)))))"
    shown = " ".join(map(str, _unused_lines(blamed(tree, folder), load_bracketer(folder), True)))
    unused = shown.partition("words.yaml: ")[2].replace(",", " ").split()
    assert "idle" in unused and "pal" not in unused


def test_a_partial_tree_counts_for_what_it_says():
    assert not wrong_counts(blamed("(The/DT dog/NN) chased/VBD a/DT cat/NN"))
    assert wrong_counts(blamed("(They/PRP sang/VBD in/IN town/NN) halls/NNS")) == {"noun-phrase": 1}


def test_trees_with_a_root_and_little_else_are_taken_as_partial():
    bracketer, whole = load_bracketer(RULES), load_demo()[:40]
    thin = [tree.with_brackets(tree.brackets[:2]) for tree in whole]
    scorer, trees = PartialScorer(bracketer.tagset.punctuation), bracketer.bracket_all(whole)
    assert not scorer.adapted_to(whole, trees).all_are_partial
    with pytest.warns(CagcWarning, match="partly bracketed"):
        assert scorer.adapted_to(thin, trees).all_are_partial


def test_leaving_out_every_use_of_a_rule_is_the_same_as_deleting_it(tmp_path):
    planted = load_bracketer(rules_with(tmp_path, *PLANTS["blocking"]))
    (source,) = (source for source in planted.rules if source.name == "planted")
    sentences, plain = load_demo()[:120], load_bracketer(RULES)
    muted = [planted.without(RuleUse(source, 0, len(s)), s) for s in sentences]
    assert muted == plain.bracket_all(sentences) != planted.bracket_all(sentences)


def test_the_command_lists_every_rule_and_shows_cases(tmp_path):
    folder = rules_with(tmp_path, *PLANTS["blocking"])
    rules = json.loads(cagc("blame", DEMO, "--rules", folder, "--json").stdout)["rules"]
    first = rules[0]
    assert "planted" in Path(first["file"]).read_text("utf-8").splitlines()[first["line"] - 1]
    assert [rule["wrong"] for rule in rules] == sorted((r["wrong"] for r in rules), reverse=True)
    assert rules[-1]["made"] == 0
    shown = cagc("blame", DEMO, "--rules", folder, "--rule", "planted").stdout
    assert 'planted: NP! PP["of"]' in shown and "  AUTO  " in shown and "  gold  " in shown


def test_a_run_is_blamed_alone_and_only_by_rules_for_its_tags(tmp_path):
    config = "corpus: {name: abc, train_size: 4, test_size: 2}\nbrackets: none\n"
    config += "grammar: {kind: random, nonterminals: 2}\ntraining: {iterations: 1}\n"
    run_config(written(tmp_path / "abc.yaml", config), out=tmp_path / "runs" / "abc")
    with pytest.raises(CagcError, match=r"try: cagc blame .*abc'?$"):
        app(["blame", str(tmp_path / "runs")], standalone_mode=False)
    with pytest.raises(CagcError, match=r"another tagset.*'corpus\.map_tags'"):
        app(["blame", str(tmp_path / "runs" / "abc")], standalone_mode=False)


def test_edited_rules_that_are_not_used_are_pointed_out(tmp_path):
    rules_with(tmp_path / "rules", *PLANTS["blocking"])
    done = cagc("bracket", "-", stdin="Dogs/NNS bark/VBP", cwd=tmp_path)
    assert "--rules rules" in done.stderr and done.stdout.startswith("(TOP (S")


def test_a_rule_with_several_fillings_bears_on_the_classes_of_them_all(tmp_path):
    planted = "      planted: {for: [time, month], rule: '(NP NP PP[%1])'}\n"
    bracketer = load_bracketer(rules_with(tmp_path, "nomination.yaml", PHRASES, planted))
    (bearing,) = (one for source, one in bracketer.rules.items() if source.name == "planted")
    assert {"time", "month"} <= bearing.tested


def test_unused_rules_are_counted_listed_on_request_and_never_one_that_fires(tmp_path):
    rules = "      undoer: '&NP VP'\n      idle: (NP UH UH UH)\n"
    folder = rules_with(tmp_path, "nomination.yaml", PHRASES, rules)
    blame = blamed("(S (DT The) (NN owl) (VP (VBD slept)))", folder)
    made = {one.source.name: one.made for one in blame.ranked_rules}
    assert (made["undoer"], made["idle"]) == (1, 0)
    brief, listed = (
        " ".join(map(str, _unused_lines(blame, load_bracketer(folder), is_listed)))
        for is_listed in (False, True)
    )
    names = re.findall(r"[\w-]+", listed)
    assert "idle" in names and "undoer" not in names
    assert brief.strip() == re.search(r"Rules that never fire here: \d+", listed)[0] + (
        ". To list them, add: --unused"
    )


def test_a_rule_is_shown_by_a_typical_case_and_a_wrong_label_by_the_right_one():
    odd = "(S (NP (PRP We)) (VP (VBD won) (DT the) (NN cup)))"
    usual = "(S (NP (PRP We)) (VP (VBD won) (DP-OBJ (DT the) (NN {}))))"
    gold = list(parse_lines([odd, usual.format("race"), usual.format("game")], "gold"))
    rules = load_bracketer(ROOT / "rules")
    blame = blame_auto(rules, gold, PartialScorer(rules.tagset.punctuation), jobs=1)
    assert blame.ranked_rules[0].wrong == 3
    with (console := make_console()).capture() as capture:
        console.print(*_ranking_lines(blame, "Rules", 1))
    assert "should be DP: We won (NP the race)" in capture.get()
