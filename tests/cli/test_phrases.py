import json

import pytest

from tests.running import cagc, written

PROSE = "The tide turned.\n\nBo’s well-fed “ship’s cat” didn’t eat the govern-\nment's $4.50."


def records(*arguments, **options):
    done = cagc("parse", "english", *arguments, "--to", "jsonl", **options)
    return list(map(json.loads, done.stdout.splitlines()))


def test_phrases_point_into_each_file(tmp_path):
    texts = {
        str(written(tmp_path / "a.txt", PROSE * 40)): PROSE * 40,
        str(
            written(tmp_path / "b.md", "# Oars\nWe lost **the oar**.")
        ): "# Oars\nWe lost **the oar**.",
        "-": "Geese are loud.",
    }
    found = records(*texts, "--format", "text", "--phrases", "NP", "--jobs", 2, stdin=texts["-"])
    assert all(texts[r["file"]][r["start"] : r["end"]] == r["text"] for r in found)
    assert list(found[0].items())[:2] == [("label", "NP"), ("text", "The tide")]
    places = [(r["text"], r["sentence"], r["start"], r["end"]) for r in found[-2:]]
    assert places == [("the oar", 1, 17, 24), ("Geese", 0, 0, 5)]


def test_text_has_a_phrase_a_line_as_it_was_written():
    arguments = "parse", "english", "-", "--format", "text", "--phrases", "NP", "--jobs", 1
    text = "My aunt’s well-fed\n  cat slept."
    assert cagc(*arguments, "--to", "text", stdin=text).stdout.startswith(
        "My aunt’s well-fed cat\n"
    )
    assert cagc(*arguments, stdin=text).stdout.startswith("My aunt 's well - fed cat\n")


def test_each_token_of_prose_has_offsets():
    (record,) = records("-", "--format", "lines", stdin=" It isn’t.")
    assert record["offsets"] == [[1, 3], [4, 6], [6, 9], [9, 10]]


def test_tagged_text_has_phrases_but_no_offsets():
    first = records("-", "--phrases", "NP", stdin="The/DT tide/NN turned/VBD")[0]
    assert (first["text"], first["start"], first["end"]) == ("The tide", None, None)


@pytest.mark.parametrize("flags", ["--to text", "--phrases NP --to drawn"])
def test_flags_that_do_not_go_together(flags):
    assert "--phrases" in cagc("parse", "english", "-", *flags.split(), status=2).stderr
