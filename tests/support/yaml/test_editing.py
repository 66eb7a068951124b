"""An edit to a YAML file changes what was meant and nothing else."""

import pytest

from cagc.support.yaml.editing import Uneditable, YamlEditor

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
    editor = YamlEditor(before)
    getattr(editor, edit[0])(*edit[1:])
    assert editor.text == after


@pytest.mark.parametrize("key", "ab")
def test_what_an_alias_shares_is_not_edited(key):
    with pytest.raises(Uneditable):
        YamlEditor("a: &same [x]\nb: *same\n").insert([key], ["y"])


@pytest.mark.parametrize(
    ("text", "path", "line"),
    [
        ("z: y\na: &same x\nb: *same\n", ["a"], 2),
        ("a: &same x\nb: *same\n", ["b"], 2),
        ("a: &same {k: x}\nb: {<<: *same}\n", ["b", "k"], 1),
    ],
)
def test_the_error_blames_the_alias_and_gives_a_line(text, path, line):
    with pytest.raises(Uneditable) as caught:
        YamlEditor(text).replace(path, "x w")
    assert "alias" in caught.value.cause and caught.value.line == line


def test_an_alias_elsewhere_is_not_blamed():
    with pytest.raises(Uneditable) as caught:
        YamlEditor("a: &same x\nb: *same\nc:\n  ? d\n  : e\n").insert(["c"], {"f": "g"}, "d")
    assert "layout" in caught.value.cause


@pytest.mark.parametrize(
    ("odd", "escaped"), [("\x92", r"\x92"), ("\x1b", r"\x1b"), ("\u2028", r"\u2028"), ("\n", r"\n")]
)
def test_a_comment_may_have_any_character(odd, escaped):
    editor = YamlEditor("a:\n  b: c\n")
    editor.insert(["a"], {"d": "e"}, comment=f"né{odd}x")
    assert editor.text == f"a:\n  b: c\n  # né{escaped}x\n  d: e\n"
