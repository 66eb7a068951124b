"""The loop as a user goes round it: review, correct, tune, apply."""

import shutil
import subprocess

import pytest

from cagc.corpus.readers.read import parse_lines
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.review import review_run
from cagc.pipeline.run import run
from cagc.pipeline.stages.corpus import load_corpus
from cagc.pipeline.store.run_folder import write_trees
from cagc.runners.runner import ThreadRunner
from cagc.support import packaged
from cagc.support.errors import CagcWarning
from tests.running import COMMAND, DEMO, ROOT, cagc, environment, written

RULES = ROOT / "tests" / "releases" / "format-1" / "rules"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_the_diff_is_repeatable_and_is_what_apply_does(tmp_path):
    gold = tmp_path / "gold.mrg"
    write_trees(gold, list(parse_lines(DEMO.read_text("utf-8").splitlines(), "demo"))[:25])
    folders = [tmp_path / name / "my rules" for name in ("apply", "patch", "git")]
    for folder in folders:
        shutil.copytree(RULES, folder)
        text = (RULES / "nomination.yaml").read_bytes().replace(b"\r\n", b"\n")
        text = text.replace(b"      for-to:", b"      bad: NP! PP  # mine\n      for-to:")
        (folder / "nomination.yaml").write_bytes(text.rstrip().replace(b"\n", b"\r\n"))
    before = contents(folders[0])

    def tune(folder, hashing, *flags):
        command = [*COMMAND, "tune", gold, "--rules", folder.name, *flags]
        options = {"cwd": folder.parent, "env": environment(PYTHONHASHSEED=hashing)}
        return subprocess.run(command, capture_output=True, check=True, **options).stdout

    diff = tune(folders[1], "1")
    assert b"nomination.yaml: remove the rule bad" in diff and b"Estimated gain: +" in diff
    assert contents(folders[1]) == before
    assert tune(folders[0], "2", "--apply") == diff
    after = contents(folders[0])
    assert b"      # bad: NP! PP  # mine\r\n" in after["nomination.yaml"]
    assert after["nomination.yaml"].count(b"\n") == after["nomination.yaml"].count(b"\r\n")
    tools = ["patch", "-p1", "--binary"], ["git", "-c", "core.autocrlf=false", "apply"]
    for folder, tool in zip(folders[1:], tools, strict=True):
        if shutil.which(tool[0]):
            subprocess.run(tool, input=diff, cwd=folder.parent, check=True, capture_output=True)
            assert contents(folder) == after


def test_too_few_trees_give_no_edit_and_a_reason(tmp_path):
    done = cagc("tune", written(tmp_path / "one.mrg", "(S (NP (PRP We)) (VP (VBD won)))\n" * 30))
    assert done.stdout == "" and "too few trees: 1 different" in done.stderr


@pytest.mark.parametrize("flags", [[], ["--rules", "rules"]])
def test_the_shipped_rules_are_never_edited(flags, tmp_path):
    done = cagc("tune", DEMO, "--apply", *flags, cwd=tmp_path, status=2)
    assert "cagc init" in done.stderr


def test_an_installed_file_is_known_by_any_path(tmp_path):
    assert packaged.is_installed(tmp_path.joinpath(*[".."] * 20, *DEMO.parts[1:]))
    assert not packaged.is_installed(tmp_path)


def test_review_offers_new_training_sentences_and_its_file_reads_back(tmp_path):
    gold = written(tmp_path / "gold.mrg", "(S (NP (PRP We)) (VP (VBD won)))\n")
    text = "extends: configs/demo.yaml\ncorpus: {train_size: 20, test_size: 2, gold: gold.mrg}\n"
    config = load_config(written(tmp_path / "small.yaml", text), [])
    finished = run(config, tmp_path / "run", Progress(), lambda run: None, jobs=1)
    output = cagc("review", finished.path, "--count", 10, "--jobs", 1).stdout
    assert "#   doubtful: " in output and "\n  (S\n" in output

    def corrected(text):
        written(gold, text)
        return load_corpus(config.corpus, print).corrected

    assert len(first := corrected(output)) == 10
    rest = review_run(finished, Project(finished, None, Progress()), 999, ThreadRunner(1))
    offered = [tree.words for tree in (*first, *(doubt.tree for doubt in rest))]
    assert sorted(offered) == sorted(s.words for s in load_corpus(config.corpus, print).train)

    marker = output.splitlines()[-1]
    with pytest.warns(CagcWarning, match="unread"):
        read = corrected(output.replace("# 4. ", f"{marker}\n# 4. "))
    assert [tree.words for tree in read] == offered[:3]
