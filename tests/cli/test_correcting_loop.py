"""What the commands say at each turn of the correcting loop."""

import shutil
import warnings

import pytest

from cagc.corpus.named_corpora import load_demo
from cagc.corpus.writers import format_tree
from cagc.editor.session import open_session
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.corrected.default_file import unused_trees_notice
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.stages.corpus import load_corpus
from cagc.pipeline.store.run_folder import Run
from cagc.runners.runner import ThreadRunner
from cagc.support.errors import CagcWarning
from cagc.support.files_read import record_files_read
from tests.in_process import cagc
from tests.running import ROOT, written

TREES = [tree for tree in load_demo() if len(tree) < 9][:40]
CONFIG = """\
rules: ../rules
grammar: {kind: random, nonterminals: 2}
training: {iterations: 1}
report: {count_parses: false}
corpus:
  path: ../text.txt
"""
RUN = "run", "configs/mine.yaml", "--jobs", 1


def said(folder, *arguments):
    done = cagc(*arguments, cwd=folder)
    return " ".join(f"{done.stdout} {done.stderr}".split())


def correct(folder, trees):
    written(folder / "gold.mrg", "".join(f"{format_tree(tree)}\n" for tree in trees))


@pytest.fixture
def project(tmp_path):
    lines = (" ".join(map("/".join, zip(t.words, t.tags, strict=True))) for t in TREES)
    written(tmp_path / "text.txt", "\n".join(lines))
    written(tmp_path / "configs" / "mine.yaml", CONFIG)
    shutil.copytree(ROOT / "rules", tmp_path / "rules")
    return tmp_path


def test_each_command_tells_of_trees_that_the_config_does_not_name(project):
    correct(project, TREES[:6])
    notice = "gold.mrg has 6 trees, which this run does not use. To use these trees, add 'gold: ../"
    report = said(project, *RUN)
    assert notice in report and "Next:" not in report
    assert " in configs/mine.yaml, and run it again." in report
    for command in ("blame", "tune", "review"):
        assert notice in said(project, command, "runs/mine")
    written(project / "gold.mrg", "(S (NP (NNS Others)) (VP (VBP differ)))")
    assert not unused_trees_notice(Run(project / "runs" / "mine"))


def test_a_gold_file_may_be_named_first_and_tuning_leads_back_to_review(project):
    written(project / "configs" / "mine.yaml", CONFIG + "  gold: ../gold.mrg\n")
    assert "gold.mrg: this file of 'corpus.gold' does not exist yet" in said(project, *RUN)
    run = Run(project / "runs" / "mine")
    with pytest.warns(CagcWarning, match="does not exist yet"):
        opened = Project(run, None, Progress())
    with open_session(run, opened, ThreadRunner(1)) as session:
        assert session.gold.path.resolve() == project / "gold.mrg" and not session.advice
    correct(project, TREES)
    report = said(project, *RUN)
    assert "Next: cagc tune" in report and "not use" not in report
    tuning = said(project, "tune", "runs/mine", "--apply")
    assert "No core rule is proposed, since the run has no core grammar in YAML" in tuning
    assert "Next: cagc review" in said(project, *RUN, "--out", "runs/tuned")


def test_a_new_project_uses_its_gold_file_with_no_edit(project):
    said(project, "init", "new", "--from", "text.txt")
    folder = project / "new"
    corpus = load_config(folder / "configs" / "my-corpus.yaml").corpus
    with warnings.catch_warnings(action="error"), record_files_read() as read:
        assert not load_corpus(corpus, print).corrected
    assert str(folder / "gold.mrg") in read.files  # or a cached run would miss the first trees
    correct(folder, TREES[:3])
    said(project, "init", "new")
    assert len(load_corpus(corpus, print).corrected) == 3


@pytest.mark.parametrize("more", [["b.txt"], ["--from", "b.txt"]])
def test_init_does_not_drop_a_second_text(tmp_path, more):
    done = cagc("init", "new", "--from", "a.txt", *more, cwd=tmp_path, status=2)
    assert "put several files in a folder" in done.stderr and not (tmp_path / "new").exists()


def test_compare_says_how_to_get_a_second_run():
    assert "cagc run CONFIG --out runs/other" in cagc("compare", "runs/mine", status=2).stderr


def test_a_run_says_when_its_config_is_the_packaged_one(tmp_path):
    done = cagc("run", "configs/my-corpus.yaml", "--set", "no=such", cwd=tmp_path, status=2)
    assert "no configs/my-corpus.yaml in this folder, so the one that comes with" in done.stderr
