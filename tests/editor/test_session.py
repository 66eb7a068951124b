import json
import re
import time
from contextlib import closing, contextmanager
from dataclasses import replace

import pytest

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.sentence import Bracket
from cagc.editor.journal import PageTree
from cagc.editor.proposals import Learner
from cagc.editor.session import _usual_labels, open_session
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.store.run_folder import Run
from cagc.runners.runner import ThreadRunner
from cagc.support.errors import CagcError
from cagc.text.read_input import read_input
from cagc.workbench.review import FEWEST_TREES
from tests.editor.serving import as_sent
from tests.in_process import cagc
from tests.running import RANDOM_CONFIG, written


def opened(folder):
    run = Run(folder / "runs" / "mine")
    return run, Project(run, None, Progress())


@contextmanager
def editing(folder):
    with open_session(*opened(folder), ThreadRunner(1)) as session:
        yield session


def send(session, sentence, event="accepted", **changes):
    return session.record(PageTree(**as_sent(sentence, event, **changes)))


def with_own_label(sentence):
    """Return the offered brackets, with a phrase of the user's own over 'New York'."""
    at = list(sentence["words"]).index("New York")
    offered = as_sent(sentence)["brackets"]
    return [b for b in offered if b[:2] != [at, at + 1]] + [[at, at + 1, "CITY"]]


def test_it_resumes_and_offers_no_sentence_twice(project):
    seen = []
    for event in ("accepted", "skipped", "accepted"):
        with editing(project) as session:
            seen.append(sentence := session.show()["sentence"])
            send(session, sentence, event, actions=len(seen))
    assert len({sentence["words"] for sentence in seen}) == 3
    with editing(project) as session:
        earlier = session.show()["progress"]["earlier"]
    assert [(one["id"], one["actions"]) for one in earlier] == [
        (sentence["id"], actions) for sentence, actions in zip(seen, (1, None, 3), strict=True)
    ]
    assert (project / "gold.mrg").read_text().count("(TOP ") == 2


def test_a_tree_that_another_program_wiped_out_comes_back(project):
    with editing(project) as session:
        first = session.show()["sentence"]
        send(session, first, brackets=[[0, 2, "MINE"]], actions=4)
        written(project / "gold.mrg", "# an older copy\n")
        again = session.show()["sentence"]
    assert (again["id"], again["draft"]["brackets"]) == (first["id"], ((0, 2, "MINE"),))


def test_a_malformed_tree_is_refused(project):
    malformed = [[[0, 2, "A"], [1, 3, "B"]], [[0, 99, "A"]], [[1, 1, "A"]], [[0, 1, ""]], []]
    with editing(project) as session:
        sentence = session.show()["sentence"]
        for brackets in malformed:
            with pytest.raises(CagcError, match="bracket"):
                send(session, sentence, brackets=brackets)
        with pytest.raises(CagcError, match="one tag"):
            send(session, sentence, tags=["NN"])
    assert not (project / "gold.mrg").exists()


def test_it_learns_a_convention_but_not_from_test_sentences(project):
    with editing(project) as session:
        answer, are_tests = session.show(), []
        for _ in range(8):
            sentence = answer["sentence"]
            are_tests.append(sentence["isTest"])
            answer = send(session, sentence, brackets=with_own_label(sentence))
        assert are_tests == [False, False, False, True] * 2
        assert (answer["progress"]["training"], answer["progress"]["needed"]) == (6, FEWEST_TREES)
        deadline = time.monotonic() + 300  # the thread may have kernels to compile
        while (answer := session.show())["progress"]["learned"] < 4:
            assert time.monotonic() < deadline, answer["progress"]["learningFailure"]
            time.sleep(0.05)
    assert answer["progress"]["learned"] <= 6
    with editing(project) as session:
        answer = session.show()
    assert answer["progress"]["learned"] == 6
    at = answer["sentence"]["words"].index("New York")
    assert [at, at + 1, "CITY"] in as_sent(answer["sentence"])["brackets"]


def test_the_next_run_reads_exactly_what_was_accepted(project):
    written(project / "trees" / "old.mrg", old := "(TOP (odd (NN Rain) (VBZ falls)))\n")
    settings = "--set", "corpus.gold=trees/old.mrg", "--set", 'corpus.map_labels={"?*": XP}'
    cagc("run", "configs/mine.yaml", "--jobs", 1, *settings, cwd=project)
    accepted = {}
    with editing(project) as session:
        assert not session.advice
        for _ in range(4):
            sentence = session.show()["sentence"]
            tags = ("OWN", *sentence["tree"]["tags"][1:])
            brackets = [(0, len(tags), "S"), (0, 1, "NP"), (0, 1, "NOM"), (1, 3, "mía.x")]
            send(session, sentence, tags=tags, brackets=brackets)
            accepted[sentence["words"]] = (tags, tuple(brackets), sentence["isTest"])
    assert (project / "trees" / "old.mrg").read_text("utf-8").startswith(old)
    _, read = opened(project)  # which loads the corpus as a run does
    assert read.corrected[0].brackets == ((0, 2, "XP"),)
    parts = (read.corrected[1:], False), (read.corrected_test, True)
    assert {t.words: (t.tags, t.brackets, test) for part, test in parts for t in part} == accepted
    with editing(project) as session:
        assert session.show()["sentence"]["words"] not in accepted


def test_a_grammar_with_no_labels_still_offers_trees(tmp_path):
    config = written(tmp_path / "mine.yaml", RANDOM_CONFIG)
    cagc("run", config, "--set", "corpus.train_size=20", "--jobs", 1, cwd=tmp_path)
    with editing(tmp_path) as session:
        progress = send(session, session.show()["sentence"])["progress"]
    assert progress["accepted"] == 1 and "core grammar" in progress["learningFailure"]
    assert (tmp_path / "gold.mrg").exists()


def test_prose_is_offered_with_the_tags_that_parse_chooses(project):
    text = "Others leave long pauses between their sentences."
    (sentence,) = read_input([written(project / "prose.txt", text)], ReadOptions("text"))
    run, of_prose = opened(project)
    corpus = of_prose.config.corpus.model_copy(update={"format": "text"})
    of_prose.config = replace(of_prose.config, corpus=corpus)
    with closing(Learner(run.model, of_prose, [], ThreadRunner(1))) as learner:
        tags = learner.propose(sentence).tree.tags
    parsed = cagc("parse", run.path, project / "prose.txt", "--format", "text", "--jobs", 1).stdout
    assert list(tags) == re.findall(r"\((\S+) [^()]+\)", parsed) and tags != sentence.tags


def test_labels_go_by_all_the_runs_trees(project):
    run, opened_project = opened(project)
    run.training = [tree.with_brackets([Bracket(0, 2, "SBAR")] * 20) for tree in run.training]
    assert _usual_labels(run, opened_project)[0] == "SBAR"


def test_the_symbols_of_derivations_are_not_offered_as_labels(project):
    path = project / "runs" / "mine"
    written(path / "test.parsed", "(TOP (N2[plu=sg] (N1[plu=sg] (NN Rain))))\n")
    model = json.loads((path / "model.json").read_text("utf-8"))
    model["model"]["options"]["trees"] = "derivation"
    written(path / "model.json", json.dumps(model))
    labels = _usual_labels(*opened(project))
    assert labels[0] == "NP" and "N2[plu=sg]" not in labels


def test_a_changed_tag_is_not_mapped_again(project):
    written(project / "gold.mrg", "(TOP (NP (NN Rain)))\n")
    text = (project / "text.conllu").read_text()  # with no tag that the map changes
    written(project / "text.conllu", text.replace("_\t(", "_\t-LRB-").replace("_\t)", "_\t-RRB-"))
    settings = (
        "--set",
        "corpus.gold=gold.mrg",
        "--set",
        "corpus.map_tags=rules/maps/treetagger.yaml",
    )
    cagc("run", "configs/mine.yaml", "--jobs", 1, *settings, cwd=project)
    with editing(project) as session:
        sentence = session.show()["sentence"]
        send(session, sentence, tags=(tags := ("NP", *sentence["tree"]["tags"][1:])))
    assert opened(project)[1].corrected[-1].tags == tags
