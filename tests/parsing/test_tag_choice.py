"""The grammar's choice among a tagger's tags, on grammars small enough to work by hand."""

from dataclasses import replace

import numpy as np
import pytest

from cagc.corpus.sentence import Sentence, TagAlternative
from cagc.model.loading import load_model
from cagc.parsing.decoder import Details
from cagc.parsing.options import ParseOptions

GIVEN = Sentence(("one", "two"), ("a", "d"))
DOUBTS = (TagAlternative(0.0, 0, "c"), TagAlternative(0.0, 0, "e"), TagAlternative(0.0, 1, "b"))


def parsed(tmp_path, rules, details=None, **options):
    path = tmp_path / "tiny.pcfg"
    path.write_text(rules, encoding="utf-8")
    model = load_model(path)
    model = replace(model, reads="tags", counts=np.zeros(len(model.grammar)))
    parser = model.parser(ParseOptions(**options), details)
    return parser.parse([replace(GIVEN, doubts=DOUBTS)])[0]


@pytest.mark.parametrize("beam", [0, 1e-6])
@pytest.mark.parametrize("decode", ["viterbi", "consensus"])
def test_two_tags_change_together_and_the_probability_is_theirs(tmp_path, beam, decode):
    rules = "S -> 'c' 'b' [0.8] | 'a' 'd' [0.2]"
    details = Details(probability=True, bound=True)
    parse = parsed(tmp_path, rules, details, beam=beam, decode=decode)
    assert (parse.route, parse.tree.tags) == ("grammar", ("c", "b"))
    assert parse.log_probability == pytest.approx(np.log(0.8))


def test_chosen_tags_with_no_derivation_fall_back_if_one_is_wanted(tmp_path):
    rules = "S -> 'a' 'b' [0.4] | 'c' 'd' [0.3] | 'e' 'd' [0.3]"
    options = {"beam": 1e-6, "decode": "consensus", "fallbacks": ("fragments",)}
    alone, derived = (parsed(tmp_path, rules, Details(best=k), **options) for k in (0, 1))
    assert alone.tree.tags == derived.tree.tags == ("a", "d")
    assert (alone.route, derived.route) == ("grammar", "fragments")
