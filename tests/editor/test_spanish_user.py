import pytest

from cagc.corpus.named_corpora import load_nltk_corpus
from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.store.run_folder import Run, write_trees
from tests.editor.serving import User, serving
from tests.running import cagc, written

CONFIG = """\
extends: configs/spanish.yaml
corpus: {path: cess.mrg, gold: gold.mrg}
training: {iterations: 1}
"""


@pytest.mark.filterwarnings("ignore:.*gold.mrg. (holds )?no sentence")
def test_a_user_corrects_fifty_sentences_with_less_and_less_work(
    browser, shared, tmp_path, monkeypatch
):
    monkeypatch.setenv("NLTK_DATA", str(shared / "nltk_data"))
    monkeypatch.setattr("nltk.data.path", [str(shared / "nltk_data")])
    short = [tree for tree in load_nltk_corpus("cess_esp") if 5 <= len(tree) <= 20]
    write_trees(tmp_path / "cess.mrg", short[:160])
    written(tmp_path / "gold.mrg", "# My trees\n")
    run = tmp_path / "run"
    cagc("run", written(tmp_path / "es.yaml", CONFIG), "--out", run, "--jobs", 1)
    treebank = {tree.words: tree for tree in Project(Run(run), None, Progress()).text}
    done, actions = [], []
    with serving(run) as server:
        user = User(browser, server.address)
        for count in range(50):
            assert user.page.is_visible("#next-step") == (count >= 20)
            done.append(treebank[user.words()])
            actions.append(user.correct_to(list(done[-1].brackets)))
            user.press("Control+Enter")
        plotted = user.page.locator("#plot rect").all_text_contents()
    assert [int(text.split()[0]) for text in plotted] == actions
    read = Project(Run(run), None, Progress()).corrected
    assert [(t.words, t.tags, t.brackets) for t in read] == [
        (t.words, t.tags, t.brackets) for t in done
    ]
    first, last = (
        sum(actions[part]) / sum(map(len, done[part])) for part in (slice(20), slice(30, 50))
    )
    print(f"Actions a word: {first:.3f} in the first 20, {last:.3f} in the last 20")
    assert last < first
