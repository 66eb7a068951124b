import pytest

from tests.in_process import cagc


@pytest.mark.parametrize(
    ("name", "rule", "encoding"),
    [
        ("g.lt", "S --> да нет", "koi8-r"),
        ("g.cfg", "S -> 'да' 'нет'", "koi8-r"),
        ("g.cfg", "S -> 'да' 'нет'", "utf-8"),
    ],
)
def test_a_grammar_is_utf8_or_in_the_encoding_of_the_text(tmp_path, name, rule, encoding):
    (tmp_path / name).write_text(rule, encoding)
    (tmp_path / "text").write_text("да нет\n", "koi8-r")
    options = "--encoding", "koi8-r", "--format", "symbols"
    done = cagc("parse", name, "text", *options, cwd=tmp_path)
    messages = [line for line in done.stderr.splitlines() if not line.startswith("Compiling")]
    assert (done.stdout, messages) == ("(TOP (S да нет))\n", [])
    cagc("train", name, "text", "--out", "model.json", *options, cwd=tmp_path)
