import tracemalloc
from typing import Literal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import Field

from cagc.support.errors import CagcError
from cagc.support.yaml import Schema, load_yaml


class Inner(Schema):
    prune: float = Field(0.0, ge=0, lt=1)
    mode: Literal["auto", "given"] = "auto"


class Outer(Schema):
    words: list[str] = []
    inner: Inner = Inner()
    items: list[str | Inner] = []


def load(folder, text):
    path = folder / "file.yaml"
    path.write_text(text, encoding="utf-8")
    return load_yaml(path).validate(Outer)


def test_bare_words_stay_text_and_exponents_are_numbers(tmp_path):
    loaded = load(tmp_path, "words: [NO, on, yes, null, +, -, 010, ~]\ninner: {prune: 1e-5}")
    assert loaded.words == ["NO", "on", "yes", "null", "+", "-", "010", "~"]
    assert loaded.inner.prune == 0.00001


def test_a_key_whose_entries_are_commented_out_takes_its_default(tmp_path):
    assert load(tmp_path, "words:\n\t# - a\n").words == []


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("words: []\nwords: []", 2, 1, "duplicate key 'words', first given on line 1"),
        ("inner:\n\tprune: 0", 2, 1, "tab"),
        ("inner:\n  prun: 0", 2, 3, "did you mean 'prune'"),
        ("items:\n  - {mod: auto}", 2, 6, "did you mean 'mode'"),
        ("inner: {mode: atuo}", 1, 15, "did you mean 'auto'"),
        ("inner: {prune: 2}", 1, 16, "less than 1"),
        ("inner: {prune: nan}", 1, 16, "finite"),
        ("words: [a, ,, b]", 1, 12, "COMMA"),
        ("words: [a, ``]", 1, 12, "LQUOTE"),
        ("words: [a, '']", 1, 12, "RQUOTE"),
        ("words: [a, #, b]\ninner: {}", 1, 8, "HASH"),
        ("words:\n  - #", 2, 4, "HASH"),
        ("words:\n  - S -> A : B", 2, 5, "COLON"),
        ("words: !!python/object/apply:os.getcwd []", 1, 8, "type tags"),
        ("words:\n  - a\n  b\ninner: {}", 3, 3, "'- '"),
        ("words: [N2[plu=sg], V1]", 1, 11, "one item a line"),
        ("words: []\n---\nwords: []", 3, 1, "second YAML document"),
    ],
)
def test_faults_have_a_position_and_a_cause(tmp_path, text, line, column, words):
    with pytest.raises(CagcError) as raised:
        load(tmp_path, text)
    first = raised.value.problems[0]
    assert (first.line, first.column) == (line, column)
    assert words in first.cause
    assert first.path.endswith("file.yaml")


def test_all_faults_come_at_once(tmp_path):
    with pytest.raises(CagcError) as raised:
        load(tmp_path, "word: []\ninner:\n  prune: x\n  mode: y\n  mode: auto\n")
    assert [problem.line for problem in raised.value.problems] == [1, 3, 4, 5]


def test_alias_bombs_and_deep_nesting_are_refused(tmp_path):
    bomb = "a0: &a0 [x]\n" + "".join(
        f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 10)}]\n" for i in range(1, 12)
    )
    with pytest.raises(CagcError, match="CAGC_MAX_YAML_NODES"):
        load(tmp_path, bomb)
    with pytest.raises(CagcError, match="CAGC_MAX_YAML_DEPTH"):
        load(tmp_path, "words: " + "[" * 500 + "]" * 500)


@given(st.lists(st.tuples(st.integers(0, 70), st.sampled_from("\t\n :#,[]{}&*!'\"-?|>%@\x00é"))))
def test_mutated_yaml_loads_or_raises_our_error(tmp_path_factory, edits):
    text = "words: [a, b]\ninner:\n  prune: 0.5\nitems:\n  - x\n  - {mode: given}\n"
    for position, character in edits:
        text = text[:position] + character + text[position + 1 :]
    try:
        assert isinstance(load(tmp_path_factory.mktemp("yaml"), text), Outer)
    except CagcError as error:
        assert all(problem.line for problem in error.problems)


def test_a_no_break_space_after_a_key_is_named(tmp_path):
    with pytest.raises(CagcError, match=":1:7: this is a no-break space"):
        load(tmp_path, "words:\xa0a\ninner:\n  prune: 0.5\n")


def test_a_list_on_one_line_takes_memory_by_its_length(tmp_path):
    (tmp_path / "long.yaml").write_text(f"words: [{'word, ' * 5000}last]  # all of them\n")
    tracemalloc.start()
    try:
        document = load_yaml(tmp_path / "long.yaml")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(document.data["words"]) == 5001
    assert peak < 5001 * 1000


def test_too_many_values_are_refused_before_the_rest_is_read(tmp_path, monkeypatch):
    monkeypatch.setenv("CAGC_MAX_YAML_NODES", "10")
    (tmp_path / "long.yaml").write_text("- a\n" * 20 + "- [never closed")
    with pytest.raises(CagcError, match="long.yaml:10: .*CAGC_MAX_YAML_NODES"):
        load_yaml(tmp_path / "long.yaml")
