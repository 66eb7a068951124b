import io
import os
import sys
from pathlib import Path

import pytest

from cagc.cli.pipes import with_pipes_copied
from cagc.cli.train import _read_training_text
from cagc.corpus.readers.options import ReadOptions
from cagc.model.loading import load_model
from cagc.support.errors import CagcError
from tests.running import written

TREES = "(S (N Ana))\n(S (N Inés))\n# TEST SENTENCE\n(S (N Ana))\n"
PIPE = [Path("-")]


def pipe_in(monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))


@pytest.mark.parametrize("encoding", [None, "latin-1", "utf-16"])
def test_train_skips_the_test_sentences_in_a_pipe(encoding, monkeypatch, tmp_path, capsys):
    model = load_model(written(tmp_path / "g.pcfg", "S -> 'N' [1.0]\n"))
    pipe_in(monkeypatch, TREES.encode(encoding or "utf-8"))
    (kept,) = _read_training_text(model, PIPE, ReadOptions(encoding=encoding), None)
    assert (kept.words, kept.path, kept.line) == (("Inés",), "standard input", 2)
    assert "Skipped 2 trees" in capsys.readouterr().err


def test_only_pipes_are_copied_and_the_copies_are_removed(monkeypatch, tmp_path):
    pipe_in(monkeypatch, b"a/N\n")
    with with_pipes_copied([tmp_path, *PIPE], None) as (folder, copy):
        assert folder == tmp_path and os.path.isfile(copy)
    assert not os.path.exists(copy)


def test_an_unknown_encoding_is_refused(monkeypatch):
    pipe_in(monkeypatch, b"a/N\n")
    with pytest.raises(CagcError, match="unknown encoding"), with_pipes_copied(PIPE, "klingon"):
        pass
