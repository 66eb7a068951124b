import math

import pytest

from cagc.scoring.bootstrap import paired_bootstrap
from cagc.scoring.parseval import PROFILES, score
from cagc.support.errors import CagcError
from tests.scoring.trees import bracketed

RIGHT, WRONG = bracketed(3, (0, 2)), bracketed(3, (1, 3))


def scored(test, profile="unlabelled"):
    return score([RIGHT] * len(test), test, profile)


def test_the_interval_agrees_with_the_normal_approximation():
    before = scored([RIGHT] * 240 + [WRONG] * 160)
    after = scored([RIGHT] * 320 + [WRONG] * 80)
    change = paired_bootstrap(before, after)["recall"]
    margin = 196 * math.sqrt(0.2 * 0.8 / 400)
    assert (change.before, change.after, change.change) == (60, 80, 20)
    assert (change.low, change.high) == pytest.approx((20 - margin, 20 + margin), abs=0.4)
    assert change.significant


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("test", [[], [RIGHT, WRONG, RIGHT.unparsed()]])
def test_the_same_parses_never_differ(profile, test):
    scores = scored(test, profile)
    changes = paired_bootstrap(scores, scores, samples=50)
    assert list(changes) == ["coverage", *scores.figures()]
    assert {(c.change, c.low, c.high, c.significant) for c in changes.values()} == {
        (0, 0, 0, False)
    }


def test_the_seed_fixes_the_result():
    pair = scored([RIGHT, WRONG] * 20), scored([WRONG, RIGHT, RIGHT, RIGHT] * 10)
    assert paired_bootstrap(*pair, 20, seed=1) == paired_bootstrap(*pair, 20, seed=1)
    assert paired_bootstrap(*pair, 20, seed=1) != paired_bootstrap(*pair, 20, seed=2)


@pytest.mark.parametrize("other", [scored([RIGHT] * 2), scored([RIGHT], "geig")])
def test_only_like_scores_are_compared(other):
    with pytest.raises(CagcError, match="cannot be compared"):
        paired_bootstrap(scored([RIGHT]), other)
