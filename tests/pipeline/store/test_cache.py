"""A rerun does only what an edit touched, and gives what a fresh run gives."""

import json
import shutil
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

from cagc.bracketer.auto import load_bracketer
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.pipeline.store.cache import Cache
from cagc.report.web.page import write_page
from cagc.scoring import parseval
from cagc.scoring.span_profiles import tally_spans
from cagc.support.errors import CagcError
from cagc.support.files import write_atomically
from cagc.support.files_read import record_files_read
from tests.running import COMMAND, DEMO, ROOT, environment, written

RELEASED = ROOT / "tests" / "releases" / "format-1"
CONFIG = """\
corpus: {path: trees.mrg, map_tags: rules/universal/from-penn.yaml}
rules: rules/universal
grammar: {file: grammars/universal.yaml, implicit: false}
training: {iterations: 1, backoff: 30, label_weight: 5}
parsing: {trees: treebank, decode: consensus, auto_vote: 0.4, fallbacks: [fragments]}
report: {profiles: [evalb], count_parses: false}
"""
DISTITUENT = "rules/universal/segmentation.yaml", "\ndistituents:\n", "\ndistituents:\n  - DET N\n"
needs_links = pytest.mark.skipif(sys.platform == "win32", reason="it makes symbolic links")


@pytest.fixture
def project(tmp_path):
    for name in ("rules", "grammars"):
        shutil.copytree(RELEASED / name, tmp_path / name)
    lines = [line for line in DEMO.read_text("utf-8").splitlines() if line.startswith("(")]
    written(tmp_path / "trees.mrg", "\n".join(lines[:48]))
    written(tmp_path / "config.yaml", CONFIG)
    return tmp_path


def edit(project, name, old, new, write=written):
    text = (project / name).read_text("utf-8")
    assert old in text
    write(project / name, text.replace(old, new, 1))


class Tasks(Progress):
    def __init__(self):
        self.done = set()

    def advance(self, task, done, total):
        self.done.add(task.split()[0])


def rerun(project, *settings, out="out"):
    """The kinds of work that were done, and all that the run gave but its timings."""
    tasks, cache = Tasks(), Cache(project / out)
    with warnings.catch_warnings(record=True, action="always") as heard:
        config = load_config(project / "config.yaml", settings)
        run(config, project / out, tasks, write_page, cache=cache, jobs=1)
    files = {p.name: p.read_bytes() for p in (project / out).glob("[!.]*") if p.suffix != ".html"}
    files["metrics.json"] = json.loads(
        files["metrics.json"],
        object_pairs_hook=lambda pairs: [pair for pair in pairs if "seconds" not in pair[0]],
    )
    return tasks.done & {"Bracketing", "Training", "Parsing"}, (
        files,
        [str(w.message) for w in heard],
    )


def test_each_edit_costs_only_its_own_stages_and_equals_a_fresh_run(project):
    everything = {"Bracketing", "Training", "Parsing"}
    work, first = rerun(project)
    assert work == everything and rerun(project) == (set(), first)
    edits = [
        (DISTITUENT, everything),
        (("rules/universal/words.yaml", "classes:", "classes:  # why"), {"Bracketing", "Parsing"}),
        (
            ("grammars/universal.yaml", "\nrules:\n", "\nrules:\n  - N2 -> N2 N2\n"),
            {"Training", "Parsing"},
        ),
        (("config.yaml", "auto_vote: 0.4", "auto_vote: 0.9"), {"Parsing"}),
        (("rules/universal/from-penn.yaml", "to: PROPN", "to: NOUN"), everything),
        (("trees.mrg", "(DT The)", "(DT Any)"), everything),
    ]
    for number, (change, expected) in enumerate(edits):
        edit(project, *change)
        work, results = rerun(project)
        assert work == expected, change
        if number % 2 == 0:
            assert results == rerun(project, out=f"fresh{number}")[1] != first


def test_an_edit_rescores_only_the_trees_that_it_changed(project, monkeypatch):
    compared = []
    monkeypatch.setattr(
        parseval, "tally_spans", lambda *given: compared.append(given) or tally_spans(*given)
    )
    profiles = "report.profiles=[unlabelled, evalb, geig]"
    rerun(project, profiles)
    at_first = len(compared)
    edit(project, DISTITUENT[0], DISTITUENT[1], DISTITUENT[1] + "  - NUM N\n")
    results = rerun(project, profiles)[1]
    assert 0 < len(compared) - at_first < at_first / 3
    assert results == rerun(project, profiles, out="fresh")[1]


def test_a_new_file_that_hides_a_shipped_one_is_seen(project):
    edit(
        project,
        "grammars/universal.yaml",
        "../rules/universal/tags.yaml",
        "rules/universal/tags.yaml",
    )
    _, (first, _) = rerun(project)
    own = (project / "rules/universal/tags.yaml").read_text("utf-8")
    written(project / "grammars/rules/universal/tags.yaml", f"name: Mine\n{own}")
    assert b"Mine" in rerun(project)[1][0]["model.json"] and b"Mine" not in first["model.json"]


def test_a_rerun_warns_no_more_than_the_first_run(project):
    for number in range(8):
        written(project / "sheets" / f"{number}.csv", "Owls,NNS\nhoot,VBP\n")
    first, again = (rerun(project, f"corpus.path={project / 'sheets'}")[1][1] for _ in "12")
    assert again == first and sum("read with" in told for told in first) == 3


def test_a_run_that_needs_trees_names_each_setting_that_wants_them(project):
    text = written(project / "text", "Owls/NNS hoot/VBP\n" * 4)
    with pytest.raises(CagcError, match=r"set 'grammar.kind: file' and 'relabel: false'$"):
        rerun(project, f"corpus.path={text}", "grammar.kind=treebank", "relabel=true")


def test_a_damaged_cache_is_a_miss(project):
    _, first = rerun(project)
    entries = sorted((project / "out" / ".cache").iterdir())
    assert len(entries) > 5
    for number, path in enumerate(entries):
        data = path.read_bytes()
        path.write_bytes([data[:-9], data.replace(b"1,", b"2,"), b"", b"\x80"][number % 4])
    assert rerun(project)[1] == first


def test_the_cache_is_bounded(project, monkeypatch):
    for tenths in range(1, 7):
        rerun(project, f"parsing.threshold=0.{tenths}")
    folder = project / "out" / ".cache"
    assert len(list(folder.glob("parses*"))) == 3
    monkeypatch.setenv("CAGC_MAX_CACHE_BYTES", "40000")
    rerun(project)
    assert 0 < sum(path.stat().st_size for path in folder.iterdir()) <= 40000


def test_corrected_trees_replace_autos_but_never_those_of_test_sentences(project):
    lines = (project / "trees.mrg").read_text("utf-8").splitlines()
    mine = lines[0].replace("(VP", "(MINE", 1)
    written(project / "gold.mrg", f"{mine}\n{lines[3].replace('(VP', '(HELD', 1)}")
    _, (files, told) = rerun(project, f"corpus.gold={project / 'gold.mrg'}")
    trees = files["train.trees"].decode().splitlines()
    assert len(trees) == 36 and "(MINE " in trees[0] and b"HELD" not in files["train.trees"]
    assert any(
        "gold.mrg:2: left out 1 corrected tree of the treebank's test" in one for one in told
    )


def test_nothing_that_a_user_reads_for_errors_is_a_test_sentence(project):
    _, (files, _) = rerun(project)
    shown = set(map(" ".join, json.loads(files["examples.json"])["words"]))
    test = run(load_config(project / "config.yaml"), project / "out", Progress(), write_page).gold
    assert len(shown) == 36 and shown.isdisjoint(" ".join(tree.words) for tree in test)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_watching_shows_each_change_and_outlives_a_mistake(project):
    process = subprocess.Popen(
        [*COMMAND, "run", "config.yaml", "--watch", "--jobs", "1"],
        cwd=project,
        env=environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        preexec_fn=lambda: signal.alarm(300),
    )

    def save(*change):
        edit(project, *change, write=write_atomically)  # or the watcher might read it half written

    def until(wanted):
        said = ""
        while wanted not in said:
            said += (line := process.stdout.readline())
            assert line, said
        return said

    try:
        assert "Rules most to blame" in until("Watching")
        save(DISTITUENT[0], DISTITUENT[1], DISTITUENT[2].replace("DET", "DETT"))
        assert "did you mean 'DET'" in until("Watching")
        save(DISTITUENT[0], "DETT N", "DET N")
        said = until("Watching")
        assert said.index("AUTO: Labelled F1") < said.index("Most hurt") < said.index("grammar: ")
        assert "(-" in said.partition("AUTO: ")[2].splitlines()[0]
        save("config.yaml", "iterations: 1", "iterations: 1000000, tolerance: 0")
        until("AUTO: ")
        save("config.yaml", "iterations: 1000000", "iterations: 2")
        assert "abandoned" in until("grammar: ")
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    finally:
        process.kill()
        process.stdout.close()


def test_a_head_driven_model_is_scored_on_its_own_sentences_beside_corrected_ones(project):
    written(project / "gold.mrg", "(S (NP (DET The) (NOUN mill)) (VP (VERB turns)))")
    settings = "grammar.kind=lexicalised", "heads.fold=false", "parsing.decode=viterbi"
    _, (files, told) = rerun(project, f"corpus.gold={project / 'gold.mrg'}", *settings)
    assert files["train.trees"].count(b"\n") == 37
    metrics = json.loads((project / "out" / "metrics.json").read_text("utf-8"))
    assert metrics["variants"]["grammar"]["heads"]["train"]["bracketing_accuracy"] > 50
    assert not any("root" in one for one in told)


def linked_away(project, name):
    """Move a folder into `elsewhere`, beside a copy of the rules, and link it back."""
    shutil.copytree(project / "rules", project / "elsewhere" / "rules")
    (project / name).rename(project / "elsewhere" / name)
    (project / name).symlink_to(project / "elsewhere" / name)


@needs_links
def test_an_edit_behind_a_link_is_seen_and_so_is_a_link_pointed_elsewhere(project):
    linked_away(project, "grammars")
    shutil.copytree(project / "elsewhere", project / "other")
    assert b"Mine" not in rerun(project)[1][0]["model.json"]
    tags = project / "elsewhere/rules/universal/tags.yaml"
    written(tags, f"name: Mine\n{tags.read_text('utf-8')}")
    assert b"Mine" in rerun(project)[1][0]["model.json"]
    (project / "grammars").unlink()
    (project / "grammars").symlink_to(project / "other" / "grammars")
    assert b"Mine" not in rerun(project)[1][0]["model.json"]


@needs_links
def test_watching_waits_for_a_real_edit_when_the_configs_are_a_link(project):
    written(project / "configs" / "mine.yaml", "corpus: {name: demo}\nrules: ../rules/universal\n")
    linked_away(project, "configs")
    with record_files_read() as read:
        load_bracketer(load_config(project / "configs" / "mine.yaml").variants["grammar"].rules)
    assert read.changed() == []
    edit(project, "elsewhere/rules/universal/words.yaml", "classes:", "classes:  # why")
    assert [Path(path).name for path in read.changed()] == ["words.yaml"]


def test_watching_sees_a_gold_file_appear(project):
    with record_files_read() as read:
        load_config(project / "config.yaml", [f"corpus.gold={project / 'gold.mrg'}"])
    assert read.changed() == []
    gold = written(project / "gold.mrg", "(S (NOUN Owls) (VERB hoot))")
    assert read.changed() == [str(gold)]
