import shutil

import pytest

from cagc.corpus.named_corpora import load_demo
from tests.browser import browser  # noqa: F401
from tests.in_process import cagc
from tests.running import written

CONFIG = """\
extends: configs/wsj-full.yaml
tagger: false
corpus: {path: ../text.conllu}
training: {iterations: 1}
report: {count_parses: false}
"""
# Every sentence ends with words that a tree file must escape, or a page might take for markup.
ENDING = [("(", "("), ("New York", "NNP"), ("<b>&amp;</b>", "NN"), ("a\\", "NN"), (")", ")")]


def as_conllu(tokens):
    rows = (f"{n}\t{word}\t_\t_\t{tag}\t_\t_\t_\t_\t_\n" for n, (word, tag) in enumerate(tokens, 1))
    return "".join(rows) + "\n"


@pytest.fixture(scope="session")
def first_project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first") / "project"
    short = [s for s in load_demo() if 5 <= len(s) <= 9][:40]
    text = (as_conllu([*zip(s.words[:-1], s.tags[:-1], strict=True), *ENDING]) for s in short)
    written(folder / "text.conllu", "".join(text))
    cagc("run", written(folder / "configs" / "mine.yaml", CONFIG), "--jobs", 1, cwd=folder)
    return folder


@pytest.fixture
def project(first_project, tmp_path):
    """A project with a run in runs/mine. Its text has no trees, and its config no gold file."""
    return shutil.copytree(first_project, tmp_path / "project")
