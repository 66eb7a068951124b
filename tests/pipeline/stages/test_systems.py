"""A project with no treebank, before and after its trees are corrected."""

import io
import re
import shutil

import pytest
from rich.console import Console

from cagc.corpus.named_corpora import load_demo
from cagc.corpus.writers import format_tree
from cagc.pipeline.compare import compare_runs
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.review import review_run, sentences_to_offer
from cagc.pipeline.run import run
from cagc.pipeline.store.metrics import ALONE, AUTO, FIXED_VOTE, MODEL
from cagc.pipeline.store.run_folder import Run
from cagc.report.review import review_lines
from cagc.report.run import run_report
from cagc.report.score_tables import training_note
from cagc.report.web.page import write_page
from cagc.runners.runner import ThreadRunner
from cagc.scoring.parseval import score
from tests.grammar.small_grammars import TOY
from tests.report.runs import PLAIN, run_of
from tests.running import ROOT, written

CONFIG = """\
extends: configs/demo.yaml
corpus: {path: text.txt}
rules: my-rules
parsing: {learn_vote: true}
report: {count_parses: false}
"""
OFFERED = 48
TOY_CONFIG = "corpus: {path: train.txt, test: held.txt}\ngrammar: {file: toy.yaml}\n"
WITH_PREPOSITION = (
    "(S (NP (DT the) (NNS dogs)) (VP (VBP sleep) (PP (IN in) (NP (DT the) (NNS parks)))))"
)


def ran(folder, name, gold=None, *settings):
    if gold:
        settings += (f"corpus.gold={written(folder / f'{name}.mrg', gold)}",)
    config = load_config(folder / "config.yaml", settings)
    return run(config, folder / name, Progress(), write_page, jobs=1)


def printed(finished):
    console = Console(file=io.StringIO(), width=200)
    for part in run_report(finished, 200, details=False):
        console.print(part)
    return console.file.getvalue()


def relabelled(dispute, label):
    """Stand in for a user whose name for a noun phrase is not the rules'."""
    brackets = (b._replace(label=label) if b.label == "NP" else b for b in dispute.tree.brackets)
    return dispute._replace(tree=dispute.tree.with_brackets(brackets))


def as_file(disputes):
    return re.sub("# offered as.*\n", "", "\n".join(review_lines(disputes)))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    short = [s for s in load_demo() if len(s) < 14][:80]
    lines = (" ".join(map("/".join, zip(s.words, s.tags, strict=True))) for s in short)
    written(folder / "text.txt", "\n".join(lines))
    written(folder / "config.yaml", CONFIG)
    shutil.copytree(ROOT / "rules", folder / "my-rules")
    first = ran(folder, "first")
    disputes = review_run(first, Project(first, None, Progress()), OFFERED, ThreadRunner(1))
    second = ran(folder, "second", as_file([relabelled(one, "GN") for one in disputes]))
    return folder, first, disputes, second


def test_with_no_trees_the_report_leads_with_what_to_do(project):
    report = printed(project[1])
    assert report.index("no score yet") < report.index("cagc review") < report.index("Agreement")
    page = (project[1].path / "report.html").read_text(encoding="utf-8")
    assert "F1" not in page[page.index("<header>") : page.index("</header>")]
    assert page.index('id="blame"') < page.index('id="sentences"') < page.index('id="agreement"')
    assert "disbelieves. Choose" in " ".join(page.split())


def test_the_scores_are_those_of_the_stored_trees(project):
    second = project[3]
    assert len(second.corrected) == OFFERED // 4
    for name, trees in ((MODEL, second.parses), (AUTO, second.auto)):
        by_words = {tree.words: tree for tree in trees}
        own = [by_words[tree.words] for tree in second.corrected]
        for profile, figures in second.metrics.systems.scores[name].items():
            assert figures["f1"] == pytest.approx(score(second.corrected, own, profile).f1)
            assert figures["interval"][0] <= figures["f1"] <= figures["interval"][1]


def test_the_report_says_what_the_corrected_trees_gave(project):
    systems, report = project[3].metrics.systems, printed(project[3])
    assert list(systems.scores) == [AUTO, ALONE, FIXED_VOTE, MODEL]
    assert systems.scores[AUTO]["unlabelled"]["f1"] == 100
    gain = systems.scores[MODEL]["evalb"]["f1"] - systems.scores[FIXED_VOTE]["evalb"]["f1"]
    assert gain > 20 and f", labelled F1 {gain:+.2f}" in report
    assert "relabels NP as GN" in report and "learn_vote" not in report
    assert "Agreement with AUTO" not in report


def test_no_test_tree_reaches_the_model(project):
    folder, _, disputes, second = project
    gold = as_file([relabelled(one, "SECRET" if one.is_test else "GN") for one in disputes])
    third = ran(folder, "third", gold)
    assert third.model.to_data() == second.model.to_data()
    assert third.metrics.systems != second.metrics.systems
    assert "SECRET" not in "".join(map(format_tree, Project(third, None, Progress()).gold))


def test_the_key_is_suggested_when_it_is_off(project):
    gold = as_file(project[2])
    finished = ran(project[0], "off", gold, "parsing.learn_vote=false")
    assert "Set 'parsing.learn_vote: true'" in printed(finished)
    assert finished.metrics.systems.scores[AUTO]["evalb"]["f1"] == 100


def test_compare_scores_an_earlier_run_on_the_later_run_s_test_trees(project):
    _, first, _, second = project
    comparison = compare_runs(first, second)
    assert (comparison.against, comparison.scored) == ("corrected", OFFERED // 4)
    after = second.metrics.systems.scores[MODEL]["evalb"]["f1"]
    assert comparison.scores["evalb"]["f1"].after == pytest.approx(after)
    assert comparison.scores["evalb"]["f1"].significant


def test_a_run_opens_its_own_files_after_the_project_moves(project, tmp_path):
    moved = shutil.copytree(project[0], tmp_path / "elsewhere")
    opened = Project(Run(moved / "second"), None, Progress())
    assert opened.folder.resolve() == (moved / "my-rules").resolve()
    assert opened.corrected[0].path.startswith(str(moved))
    offers = sentences_to_offer(opened)
    assert offers and not {o.sentence.words for o in offers} & {d.tree.words for d in project[2]}


def test_a_grammar_that_trails_auto_has_its_missing_phrases_named(tmp_path):
    written(tmp_path / "toy.yaml", TOY + "labels: {N2: NP, V1: VP, V2: S}\n")
    written(tmp_path / "train.txt", "\n".join([PLAIN, WITH_PREPOSITION] * 3))
    written(tmp_path / "held.txt", WITH_PREPOSITION)
    finished = run_of(tmp_path, TOY_CONFIG)
    assert finished.metrics.grammar_gap.points > 10
    report = printed(finished)
    assert "The grammar alone trails AUTO" in report
    assert 'PP -> IN NP, as in "in the parks" (3)' in report
    assert "on the test sentences, geig (held.txt)" in report
    rare = [("PP", ("IN", "NP"), 2, "in the parks")]
    gap = finished.metrics.grammar_gap.model_copy(update={"missing": rare})
    finished.metrics = finished.metrics.model_copy(update={"grammar_gap": gap})
    assert "trails AUTO" in printed(finished) and "cannot build" not in printed(finished)


def test_what_the_vote_seldom_overrules_is_not_listed(project):
    finished = Run(project[3].path)
    variant = finished.metrics.variants[finished.metrics.main]
    variant.overruled[:] = [one.model_copy(update={"count": 2}) for one in variant.overruled]
    assert variant.overruled and "write these rules" not in printed(finished)


def test_a_row_with_a_vote_is_not_taken_for_the_grammar_alone(project):
    note = training_note(project[3].metrics)
    assert "'grammar' is the model with the learned vote, not the grammar alone" in note
