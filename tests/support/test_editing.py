"""Edits to a user's files change what was meant and nothing else."""

import os

import pytest

from cagc.support.errors import CagcError
from cagc.support.file_edits import Original, write_together
from cagc.support.yaml.editing import Editor, Uneditable

LONG = " ".join(["word"] * 19)


@pytest.mark.parametrize(
    ("before", "edit", "after"),
    [
        ("a:   x y  # é\n", ("replace", ["a"], "x y z"), "a:   x y z  # é\n"),
        ("a: >\n  x y\n  z w\nb: c\n", ("replace", ["a"], "x z w"), "a: >\n  x\n  z w\nb: c\n"),
        ('a: "x y"\n', ("replace", ["a"], "x y 's"), 'a: "x y \'s"\n'),
        ("a: x # n\n", ("replace", ["a"], "x #tag"), 'a: "x #tag" # n\n'),
        ("a: []  # n\n", ("replace", ["a"], "x"), "a: x  # n\n"),
        ("a:\nb: c\n", ("replace", ["a"], "x"), "a: x\nb: c\n"),
        ("a: x\n", ("replace", ["a"], ""), "a:\n"),
        (f"a: {LONG}\n", ("replace", ["a"], f"{LONG} more"), f"a: >\n  {LONG}\n  more\n"),
        ("a: {b: x, c: y}\n", ("replace", ["a", "b"], "x[1]"), 'a: {b: "x[1]", c: y}\n'),
        ("a:\n- x\n\n# n\nb: c\n", ("insert", ["a"], ["y"]), "a:\n- x\n- y\n\n# n\nb: c\n"),
        ("a: [x,\n  y]\n", ("insert", ["a"], ["z[1]"]), 'a: [x,\n  y, "z[1]"]\n'),
        ("a: []  # n\n", ("insert", ["a"], ["x"]), "a:  # n\n  - x\n"),
        ("a:\nb: c\n", ("insert", ["a"], ["x"]), "a:\n  - x\nb: c\n"),
        ("# n\n", ("insert", ["a"], ["x"]), "# n\na:\n  - x\n"),
        ("a: {b: c}\n", ("insert", ["a"], {"d": "e"}, "b"), "a: {d: e, b: c}\n"),
        (
            "a:\n    # on b\n    b: c\n",
            ("insert", ["a"], {"d": '&X["y"]'}, "b", "why"),
            "a:\n    # why\n    d: '&X[\"y\"]'\n    # on b\n    b: c\n",
        ),
        ("a:\n  b: >\n    x\n\n  c: y\n", ("remove", ["a", "b"]), "a:\n\n  c: y\n"),
        ("a:\n  - x  # n\n  - y\n", ("remove", ["a", 0]), "a:\n  # - x  # n\n  - y\n"),
        ("a:\n  - x\nb: c\n", ("remove", ["a", 0]), "a: []\nb: c\n"),
        ("a: [x, y]\n", ("remove", ["a", 1]), "a: [x]\n"),
        ("a: x\nb: y # n\nc: z\n", ("move", ["b"], "a"), "b: y # n\na: x\nc: z\n"),
        ("a: {b: x, c: y}\n", ("move", ["a", "c"], "b"), "a: {c: y, b: x}\n"),
    ],
)
def test_an_edit_keeps_comments_and_layout(before, edit, after):
    editor = Editor(before)
    getattr(editor, edit[0])(*edit[1:])
    assert editor.text == after


@pytest.mark.parametrize("key", "ab")
def test_what_an_alias_shares_is_not_edited(key):
    with pytest.raises(Uneditable):
        Editor("a: &same [x]\nb: *same\n").insert([key], ["y"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("last", [True, False])
def test_a_file_keeps_its_encoding_and_line_ends(encoding, end, last):
    def saved(*lines):
        return (end.join(lines) + end * last).encode(encoding)

    assert Original(saved("é", "b")).revised("é\nx\nb\ny\n") == saved("é", "x", "b", "y")


def test_mixed_line_ends_stay_mixed():
    assert Original(b"a\nb\r\nc\r\n").revised("a\nb\nx\n") == b"a\nb\r\nx\r\n"


@pytest.mark.parametrize("fault", [OSError(28, "No space left"), KeyboardInterrupt()])
def test_files_change_together_or_not_at_all(fault, tmp_path, monkeypatch):
    files = {tmp_path / name: (b"old", b"new") for name in "abc"}
    for path in files:
        path.write_bytes(b"old")
    replace, faults = os.replace, [fault, None, None]

    def failing(source, target):
        if faults and (error := faults.pop()):
            raise error
        replace(source, target)

    monkeypatch.setattr(os, "replace", failing)
    with pytest.raises((CagcError, KeyboardInterrupt)):
        write_together(files)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"] * 3
    write_together(files)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"] * 3
    with pytest.raises(CagcError, match="changed in the meantime"):
        write_together(files)
