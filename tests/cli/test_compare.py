import re

import pytest

from cagc.pipeline.compare import compare_runs
from cagc.report.compare import comparison_lines
from cagc.report.console import make_console
from cagc.report.web.page import write_page
from cagc.support.errors import CagcError, CagcWarning
from cagc.workbench.compare import better_and_worse, sentence_changes
from cagc.workbench.partial_scoring import PartialScorer
from tests import running
from tests.in_process import cagc
from tests.report.runs import COMPOUND, COMPOUND_RULE, CROSSED, PLAIN, SHORT, run_of, toy_run
from tests.running import DEMO, ROOT, written
from tests.scoring.trees import bracketed

WRITTEN_ONLY = "grammar.implicit=false"
TRAIN = (PLAIN, SHORT, COMPOUND) * 3
TEST = (PLAIN, COMPOUND) * 10
ABC = (
    "corpus: {name: abc, train_size: 40, test_size: 8}\nbrackets: none\ntraining: {iterations: 3}\n"
)

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")


@pytest.fixture(scope="module")
def before(tmp_path_factory):
    folder = tmp_path_factory.mktemp("before")
    return toy_run(folder, WRITTEN_ONLY, "parsing.fallbacks=[]", train=TRAIN, test=TEST)


@pytest.fixture(scope="module")
def after(tmp_path_factory):
    folder = tmp_path_factory.mktemp("after")
    return toy_run(folder, WRITTEN_ONLY, rules=[COMPOUND_RULE], train=TRAIN, test=TEST)


def shown(comparison):
    console = make_console()
    with console.capture() as capture:
        for line in comparison_lines(comparison, 5, 80):
            console.print(line)
    return capture.get()


def test_a_pasted_rule_shows_with_what_it_gained(before, after):
    output = cagc("compare", before.path, after.path, "--top", 2).stdout
    assert re.search(r"Coverage +50.00 +100.00 +\+50.00 +\+\d\d.00 to \+\d\d.00 +better", output)
    assert re.search(
        rf"Rules gained: \d\n.*\n.*\n{re.escape(COMPOUND_RULE)} +- +3.0 +added", output
    )
    assert "Rules lost: 0" in output  # though every other rule moved down a line
    assert "Sentence 3: geig F1 no parse -> 100" in output and "and 1 more" in output
    assert "By the grammar alone, sampled training sentences that got better: 3" in output
    assert output.endswith("In short. Scores: geig F1 0.00, Coverage +50.00 (better)\n")
    assert "gained right (NX cat flaps)" in output
    assert all(len(line) <= 80 for line in output.splitlines()[2:])
    assert output == running.cagc("compare", before.path, after.path, "--top", 2).stdout


def test_the_other_way_round_is_the_mirror_image(before, after):
    forwards, backwards = compare_runs(before, after), compare_runs(after, before)
    one, other = forwards.scores["geig"]["coverage"], backwards.scores["geig"]["coverage"]
    assert (one.low, one.high) == pytest.approx((-other.high, -other.low))
    assert [s.number for s in backwards.worse] == [3, 6, 9] and not backwards.better
    assert re.search(re.escape(COMPOUND_RULE) + r" +3.0 +- +removed", shown(backwards))
    assert re.search(r"Coverage .* worse", shown(backwards))


def test_a_pasted_rule_takes_over_from_implicit_ones(tmp_path):
    old = toy_run(tmp_path / "old", train=TRAIN)
    new = toy_run(tmp_path / "new", rules=[COMPOUND_RULE], train=TRAIN)
    rules = compare_runs(old, new).rules
    assert rules.gained[0].source.text == COMPOUND_RULE and rules.gained[0].is_edit
    assert rules.lost and all(rule.source.kind == "implicit" for rule in rules.lost)


def test_a_run_does_not_differ_from_itself(after):
    output = shown(compare_runs(after, after))
    assert "Trees changed in 0 of 20" in output and "use the same rules" in output
    assert not re.search(r"(better|worse) *\n", output)


def test_fewer_crossings_are_better(tmp_path):
    test = (CROSSED,) * 10
    old = toy_run(tmp_path / "old", test=test)
    settings = "grammar.kind=treebank", "training.iterations=0"
    new = toy_run(tmp_path / "new", *settings, train=test, test=test)
    assert re.search(r"Crossings +2.00 +0.00 +-2.00 .* better", shown(compare_runs(old, new)))


def test_only_shared_sentences_are_compared_under_the_profiles_of_both(tmp_path, before):
    settings = WRITTEN_ONLY, "report.profiles=[evalb]"
    other = toy_run(tmp_path, *settings, rules=[COMPOUND_RULE], train=TRAIN, test=(SHORT, COMPOUND))
    with pytest.warns(CagcWarning, match=r"\(20 and 2\); only the 1 that they share"):
        comparison = compare_runs(before, other)
    assert list(comparison.scores) == ["evalb", "geig"]
    assert comparison.scores["geig"]["coverage"].change == 100
    assert list(comparison.totals) == ["rules"]
    assert "too few" in shown(comparison) and not re.search("Coverage.*better", shown(comparison))


def test_runs_with_no_sentence_in_common_are_refused(tmp_path, before):
    with pytest.raises(CagcError, match="no test sentence in common"):
        compare_runs(before, toy_run(tmp_path, test=(SHORT,)))


def test_a_folder_that_is_no_run_is_refused(tmp_path, before):
    assert "not a cagc run folder" in cagc("compare", before.path, tmp_path, status=2).stderr


def test_changed_gold_trees_are_not_taken_for_changed_parses(tmp_path):
    flat = "(S (DT the) (NNS birds) (VBP sing))"
    old, new = toy_run(tmp_path / "old", test=(flat,)), toy_run(tmp_path / "new", test=(SHORT,))
    with pytest.warns(CagcWarning, match="the gold trees differ"):
        precision = compare_runs(old, new).scores["geig"]["precision"]
    assert precision.before == precision.after == 100


def test_without_trees_it_is_agreement_with_auto_and_with_them_auto_is_scored(tmp_path):
    config = f"rules: {ROOT / 'rules'}\ngrammar: {{kind: random, nonterminals: 3}}\n"
    config += "training: {iterations: 1}\nreport: {count_parses: false}\n"
    config += f"corpus: {{path: {DEMO}, longest: 9}}\n"
    usual = run_of(tmp_path / "usual", config)
    classic = run_of(tmp_path / "classic", config, "classic=true")
    both = run_of(tmp_path / "both", config, "report.profiles=[unlabelled, evalb]")
    assert re.search(
        r"AUTO's own scores\n.*\n.*\nUnlabelled F1 .*\nLabelled F1 ",
        shown(compare_runs(classic, both)),
    )
    f1 = compare_runs(classic, usual).auto["geig"]["f1"]
    assert [f1.before, f1.after] == [r.metrics.auto.scores["geig"]["f1"] for r in (classic, usual)]

    lines = (" ".join(map("/".join, zip(s.words, s.tags, strict=True))) for s in usual.gold)
    text = written(tmp_path / "tagged.txt", "\n".join(lines))
    tagged = run_of(tmp_path / "tagged", config, f"corpus.path={text}")
    comparison = compare_runs(tagged, tagged)
    assert "Agreement with AUTO, geig" in shown(comparison)
    pages = [(one.path / "report.html").read_text("utf-8") for one in (tagged, usual)]
    assert ["only show agreement with AUTO" in page for page in pages] == [True, False]
    stored = tagged.metrics.variants[tagged.metrics.main].test.scores["geig"]
    assert comparison.scores["geig"]["f1"].after == stored["f1"]


def test_bits_of_words_are_not_set_beside_bits_of_tags(tmp_path):
    heads = run_of(tmp_path / "heads", ABC + "grammar: {kind: lexicalised}\nheads: {fold: false}")
    plain = run_of(tmp_path / "plain", ABC + "grammar: {kind: random, nonterminals: 3}")
    assert "Test cross-entropy" in shown(compare_runs(heads, heads))
    mixed = shown(compare_runs(plain, heads))
    assert "there are no scores" in mixed and "cross-entropy" not in mixed


def test_words_are_neither_markup_nor_control_characters(tmp_path):
    test = (COMPOUND.replace("cat", "[/bold]").replace("flaps", "\x1b[2J:smile:"),)
    old = toy_run(
        tmp_path / "old", WRITTEN_ONLY, "parsing.fallbacks=[]", train=TRAIN + test, test=test
    )
    new = toy_run(
        tmp_path / "new", WRITTEN_ONLY, rules=[COMPOUND_RULE], train=TRAIN + test, test=test
    )
    output = shown(compare_runs(old, new))
    assert r"the [/bold] \x1b[2J:smile: creak" in output and "\x1b[2J" not in output


def test_a_run_under_subtrees_needs_no_heads_to_be_reported_and_compared(tmp_path):
    run = toy_run(tmp_path, "report.profiles=[subtrees]", train=TRAIN, test=TEST)
    assert "Bracketing accuracy" in write_page(run).read_text("utf-8")
    assert "Bracketing accuracy" in shown(compare_runs(run, run))


def test_runs_on_other_training_text_still_list_no_test_sentence(tmp_path, before):
    other = toy_run(tmp_path, WRITTEN_ONLY, rules=[COMPOUND_RULE], train=TRAIN[1:], test=TEST)
    comparison = compare_runs(before, other)
    assert comparison.listed.endswith("sampled training sentences") and len(comparison.better) == 3


def test_the_sentences_that_changed_most_come_first():
    flat, right, wrong = (
        bracketed(3, (0, 3, "S"), *inner) for inner in ([], [(0, 2, "A")], [(1, 3, "A")])
    )
    old, new = [flat, right, wrong, right, wrong], [right, right, right, right.unparsed(), right]
    gold = dict.fromkeys(range(4), right)  # the last sentence has no gold tree
    better, worse = better_and_worse(
        sentence_changes(gold, old, new, PartialScorer(frozenset(), "geig"))
    )
    assert [(one.number, round(one.gain)) for one in better] == [(3, 50), (1, 33)]
    assert [(one.number, one.gain) for one in worse] == [(4, -100)]
