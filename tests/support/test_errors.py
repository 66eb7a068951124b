"""Each front spells the setting that mends a fault its own way, in warnings too."""

import pytest

import cagc as api
from tests.in_process import cagc
from tests.running import written

SHIFT_JIS = "\u732b/NN \u304c/IN\n".encode("shift-jis") * 8 + b"\x81\n"
WINDOWS = "caf\xe9/NN opens/VBZ\n".encode("cp1252") * 8


def config_for(folder, content):
    (folder / "text.txt").write_bytes(content)
    settings = "grammar: {kind: random, nonterminals: 2}\nbrackets: none\n"
    return written(folder / "c.yaml", "corpus: {path: text.txt}\n" + settings)


def test_a_command_advises_its_flag(tmp_path):
    config_for(tmp_path, SHIFT_JIS)
    assert "with --encoding" in cagc("bracket", tmp_path / "text.txt", status=2).stderr


def test_a_config_is_advised_its_key(tmp_path):
    told = cagc("run", config_for(tmp_path, SHIFT_JIS), cwd=tmp_path, status=2).stderr
    assert "with 'corpus.encoding'" in told and "--encoding" not in told


def test_a_warning_is_spelled_too(tmp_path):
    with pytest.warns(api.CagcWarning, match="give 'corpus.encoding'"):
        api.run(config_for(tmp_path, WINDOWS), out=tmp_path / "out")
    with pytest.warns(api.CagcWarning, match="give encoding="):
        api.read(tmp_path / "text.txt")


def test_a_run_from_the_api_is_advised_its_argument(tmp_path):
    with pytest.raises(api.CagcError, match="choose another out="):
        api.run(config_for(tmp_path, b"a/A b/B\n" * 8), out=tmp_path)


def test_the_api_advises_the_function_that_has_the_setting():
    with pytest.raises(api.CagcError, match=r"cagc.read\(..., format='text'\)"):
        api.bracket([["some", "bare", "words"]])


def test_advice_that_cannot_be_followed_is_left_out(tmp_path):
    (tmp_path / "c.yaml").write_bytes(b"title: \x81\n")
    told = cagc("run", tmp_path / "c.yaml", status=2).stderr
    assert "c.yaml:1" in told and "name the encoding" not in told
