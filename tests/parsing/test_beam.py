"""The beam as users meet it: in the packaged model, on the demo corpus."""

import subprocess
import sys
from itertools import islice
from pathlib import Path

import pytest

import cagc
from cagc.corpus.readers.read import read_sentences
from cagc.corpus.writers import format_tree
from cagc.model.loading import load_model
from cagc.parsing.decoder import Details

DEMO = Path(cagc.__file__).parent / "corpus/demo.mrg"


@pytest.fixture(scope="module")
def model():
    return load_model("english")


@pytest.fixture(scope="module")
def sentences():
    return list(islice(read_sentences([DEMO]), 0, None, 6))


def parses(model, sentences, beam, **details):
    options = model.options.model_copy(update={"beam": beam})
    return model.parser(options, Details(**details)).parse(sentences)


def test_the_shipped_beam_changes_hardly_a_tree(model, sentences):
    assert model.options.beam
    pruned, exact = (parses(model, sentences, beam) for beam in (model.options.beam, 0))
    assert sum(a.tree != b.tree for a, b in zip(pruned, exact, strict=True)) <= 2


def test_probabilities_stay_exact_unless_a_bound_will_do(model, sentences):
    wanted = {"probability": True, "best": 2, "spans": True}
    narrow, exact = (parses(model, sentences[:8], beam, **wanted) for beam in (0.01, 0))
    for ours, theirs in zip(narrow, exact, strict=True):
        assert (ours.log_probability, ours.spans) == (theirs.log_probability, theirs.spans)
        assert ours.alternatives == theirs.alternatives
        assert not ours.is_pruned
    bounds = parses(model, sentences[:8], 0.01, probability=True, bound=True)
    assert [parse.tree for parse in bounds] == [parse.tree for parse in narrow]
    losses = [b.log_probability - a.log_probability for a, b in zip(bounds, exact, strict=True)]
    assert min(losses) >= 0 < max(losses)
    assert all(parse.is_pruned for parse in bounds)


def command(path, *options):
    """The trees, and whether numba was loaded."""
    call = [sys.executable, "-X", "importtime", "-m", "cagc", "parse", "english", path, *options]
    done = subprocess.run(call, capture_output=True, text=True, check=True)
    return done.stdout.splitlines(), " numba\n" in done.stderr


def test_a_few_sentences_need_no_numba_and_get_the_same_trees(model, sentences, tmp_path):
    (tmp_path / "few.mrg").write_text("\n".join(map(format_tree, sentences[:5])))
    expected = [format_tree(parse.tree) for parse in model.parser().parse(sentences[:5])]
    assert command(tmp_path / "few.mrg") == (expected, False)


def test_two_processes_give_the_trees_of_one(model):
    expected = model.parser().parse(list(read_sentences([DEMO])))
    assert command(DEMO, "--jobs", "2") == ([format_tree(parse.tree) for parse in expected], True)
