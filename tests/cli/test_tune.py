"""The loop as a user goes round it: review, correct, tune, apply."""

import shutil
import subprocess

import pytest

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.readers.read import parse_lines
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.review import review_run
from cagc.pipeline.run import run
from cagc.pipeline.stages.corpus import load_corpus
from cagc.pipeline.store.run_folder import write_trees
from cagc.pipeline.tune import ProposedEdits
from cagc.report import tune as report
from cagc.runners.runner import ThreadRunner
from cagc.support import packaged
from cagc.support.errors import CagcWarning
from cagc.workbench.tune.tuning import Tuning, split_held_out
from tests.in_process import cagc
from tests.running import COMMAND, DEMO, ROOT, environment, written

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
    to_do = b"The edits are made by --apply, or by giving this to `patch -p1`."
    done = b"These edits have been made. To undo them, give this to `patch -R -p1`."
    assert to_do in diff and tune(folders[0], "2", "--apply") == diff.replace(to_do, done)
    after = contents(folders[0])
    assert b"      # bad: NP! PP  # mine\r\n" in after["nomination.yaml"]
    assert after["nomination.yaml"].count(b"\n") == after["nomination.yaml"].count(b"\r\n")
    tools = ["patch", "-p1", "--binary"], ["git", "-c", "core.autocrlf=false", "apply"]
    for folder, tool in zip(folders[1:], tools, strict=True):
        if shutil.which(tool[0]):
            subprocess.run(tool, input=diff, cwd=folder.parent, check=True, capture_output=True)
            assert contents(folder) == after


NAMES = [first + last for first in "BDFGHJKLMNPRST" for last in ("ea", "o")]


def test_apply_changes_nothing_when_the_estimate_is_a_loss(tmp_path):
    folder = shutil.copytree(RULES, tmp_path / "rules")
    lines = [f"{name}/NNP mended/VBD the/DT roof/NN of/IN it/PRP ./." for name in NAMES]
    right = load_bracketer(folder).bracket_all(parse_lines(lines, "gold"))
    text = (folder / "nomination.yaml").read_text("utf-8")
    written(
        folder / "nomination.yaml", text.replace("    for-to:", "    bad: NP! PP\n      for-to:")
    )
    damaged, held_out = load_bracketer(folder), split_held_out(right, 0)[1]
    write_trees(tmp_path / "gold.mrg", [damaged.bracket(t) if t in held_out else t for t in right])
    before = contents(folder)
    done = cagc("tune", "gold.mrg", "--rules", "rules", "--apply", cwd=tmp_path)
    assert contents(folder) == before and "-      bad: NP! PP" in done.stdout
    assert "No file was changed, since the edits lower AUTO's labelled F1" in done.stderr


def test_tuning_a_run_edits_its_rules_and_grammar_and_the_next_run_bears_it_out(tmp_path):
    tagged = [f"{n}/PROPN walks/VERB to/ADP the/DET mill/NOUN ./PUNCT\n" for n in NAMES * 2]
    tagged = [line.replace("mill", f"mill{number}") for number, line in enumerate(tagged)]
    written(tmp_path / "text.txt", "".join(tagged))
    tree = "(C (NP (PROPN {})) (VERB walks) (PP (ADP to) (NP (DET the) (NOUN mill{}))) (PUNCT .))\n"
    written(tmp_path / "gold.mrg", "".join(tree.format(n, i) for i, n in enumerate(NAMES * 2)))
    cagc("init", "mine", "--from", "text.txt", "--order", "svo", cwd=tmp_path)
    settings = [f"corpus.gold={tmp_path / 'gold.mrg'}", "report.profiles=[unlabelled, evalb]"]
    settings += ["parsing.auto_vote=0", "parsing.learn_vote=false"]

    def scores():
        config = load_config(tmp_path / "mine" / "configs" / "my-corpus.yaml", settings)
        done = run(config, tmp_path / "run", Progress(), lambda run: None, jobs=1)
        gold = list(parse_lines([tree.format("Bea", 0)], "gold"))
        parse = done.model.parser().parse([gold[0].with_brackets(())])[0]
        return done.metrics.auto_corrected, parse.tree.brackets == gold[0].brackets

    assert not scores()[1]
    rules = contents(tmp_path / "mine" / "rules")
    written(tmp_path / "run" / "tune.diff", "an earlier one")
    done = cagc("tune", "run", "--apply", cwd=tmp_path)
    assert "Edited mine/grammars/core.yaml, mine/rules/" in done.stderr
    assert "+  - P2[pform=?pform] -> P0[pform=?pform] N2*" in done.stdout
    assert "+  S: C\n" in done.stdout and "+  V2: C\n" in done.stdout
    assert "in AUTO's unlabelled sentence F1, from 66.67 to 100.00" in done.stderr
    assert "On the 34 trees searched" in done.stdout  # of the 42 that are not test sentences
    assert "not the model's" not in done.stderr  # it has no learned vote
    undo = "patch -R -p1 -i run/tune-2.diff"
    assert done.stderr.splitlines()[-4:-1] == [
        f"To undo that: {undo}",
        "Next: cagc run run/config.yaml --out tuned",
        "Then: cagc compare run tuned",
    ]
    corrected, grammar_is_right = scores()
    assert corrected["f1"] == 100 and grammar_is_right
    assert "a run is given alone" in cagc("tune", "run", "gold.mrg", cwd=tmp_path, status=2).stderr
    if shutil.which("patch"):
        subprocess.run(undo.split(), cwd=tmp_path, check=True, capture_output=True)
        assert contents(tmp_path / "mine" / "rules") == rules


def test_the_summary_warns_of_a_learned_vote_and_can_be_left_out_of_the_diff(tmp_path):
    files = {tmp_path / "words.yaml": (b"old\n", b"new\n")}
    edits = ProposedEdits(False, Tuning({}, [], 0, 0), files, has_learned_vote=True)
    assert b"These figures are not the model's" in report.diff(edits)
    assert b"not the model's" not in report.diff(edits, with_summary=False)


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
