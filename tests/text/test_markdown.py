import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cagc.support.errors import CagcWarning
from cagc.text.markdown import passages
from cagc.text.prose import ProseReader


def read(text, name="notes.md"):
    return list(ProseReader(None).text(text.split("\n"), name))


def cut(text, name="notes.md"):
    return "|".join(" ".join(sentence.words) for sentence in read(text, name))


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("## Tides ##\nThey turn\n\nOars\n====\nrow", "Tides|They turn|Oars|row"),
        ("Run:\n~~~\nrow --fast\n~~~\n\n    row.stop()\n\nDone", "Run :|Done"),
        ("A *very* __old__ ~~new~~ un**load**ed keel", "A very old new unloaded keel"),
        ("See [it](http://a.example/. 'x.'). ![An oar](o.png) Go", "See it .|Go"),
        ("See [the map][m].\n\n[m]: http://a.example", "See the map ."),
        ("Type `row --to A. B` now. ``a`b``", "Type row --to A. B now .|a`b"),
        (
            "> It sank\n> fast. We\nswam\n\n1. 1 oar\n   each\n- tar",
            "It sank fast .|We swam|1 oar each|tar",
        ),
        ("- [ ] Buy tar\n- [x] Row\n- Tick [x] here", "Buy tar|Row|Tick [ x ] here"),
        ("[^a]: It is tar.\n[^12]: So is this.", "It is tar .|So is this ."),
        ("a | b\n--|--\nb \\| a | a\n| | c", "a|b|b | a|a|c"),
        ("Tar &amp; <b>rope</b><br>\\*now <!-- no -->", "Tar & rope * now"),
        ("---\ntitle: Oars\n---\nAt <http://a.example/%41>", "At http://a.example/A"),
    ],
)
def test_only_the_prose_is_read(text, expected, end):
    assert cut(text.replace("\n", end)) == expected


def test_each_token_points_at_the_document():
    text = "# A a\r\n\r\n> - a [a](a 'a') a\r\n>   `a` &amp; mo-\r\n>   ment\r\n\r\n|a|a|\r\n|-|-|"
    sentences = read(text)
    marked = list(text)
    for start, end in (span for sentence in sentences for span in sentence.source.offsets):
        marked[start:end] = "^" * (end - start)
    assert "".join(marked) == (
        "# ^ ^\r\n\r\n> - ^ [^](a 'a') ^\r\n>   `^` ^^^^^ ^^^^^^^^^^^^^\r\n\r\n|^|^|\r\n|-|-|"
    )
    assert [sentence.line for sentence in sentences] == [1, 3, 7, 7]


MARKS = [
    *"ab *_`[]()<>|-#!\\\n\t",
    "\n\n",
    "\r\n",
    "**",
    "](a)",
    "\n> ",
    "\n1. ",
    "\n-|-\n",
    "\xa0",
]


@given(st.lists(st.sampled_from(MARKS), max_size=30), st.booleans())
def test_every_letter_is_where_it_is_said_to_be(pieces, is_sure):
    text = "".join(pieces)
    found = [p for one in passages(text, is_sure) for p in zip(one.text, one.spans, strict=True)]
    letters = [(letter, span) for letter, span in found if letter.isalpha()]
    assert all(text[start:end] == letter for letter, (start, end) in letters)
    assert [span for _, span in letters] == sorted({span for _, span in letters})


def test_markdown_by_another_name_is_told_by_its_marks_and_keeps_indented_text():
    with pytest.warns(CagcWarning, match="read as Markdown"):
        assert cut("# Tides\nThey turn\n\n    At <noon>", "") == "Tides|They turn|At < noon >"
    assert cut("#tides 2 * 3 * 4", "") == "#tides 2 * 3 * 4"


def test_plain_prose_does_not_import_markdown_it():
    code = "import sys, cagc.text.prose as p; list(p.ProseReader(None).text(['We row.'], 'a.txt'))"
    check = "; sys.exit('markdown_it' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code + check], check=False).returncode == 0
