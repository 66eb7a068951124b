"""Score test trees against gold trees under one of the four profiles."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import zip_longest

from cagc.corpus.sentence import Sentence
from cagc.corpus.writing import escape
from cagc.errors import CagcError, Problem, did_you_mean, warn
from cagc.scoring.evalb import tally_evalb
from cagc.scoring.evalb_parameters import COLLINS, EvalbParameters
from cagc.scoring.scores import USUAL_SCOPE, Scores
from cagc.scoring.spans import PENN_PUNCTUATION, tally_spans

PROFILES = tuple(USUAL_SCOPE)


def score(
    gold: Sequence[Sentence],
    test: Sequence[Sentence],
    profile: str = "geig",
    parameters: EvalbParameters | None = None,
    *,
    punctuation: Collection[str] = PENN_PUNCTUATION,
) -> Scores:
    """`punctuation` is a set of tags. For the evalb profile, `parameters` take its place."""
    if profile not in PROFILES:
        hint = did_you_mean(profile, PROFILES) or f"; choose from {', '.join(PROFILES)}"
        raise CagcError(f"unknown scoring profile '{profile}'{hint}")
    if profile == "evalb":
        if len(gold) != len(test):
            warn(_count_mismatch(gold, test))
        # COLLINS.prm has its own view of Penn's punctuation, and none of any other tagset's.
        deleted = COLLINS.delete_label | (set(punctuation) - PENN_PUNCTUATION)
        tallies = tally_evalb(gold, test, parameters or replace(COLLINS, delete_label=deleted))
    elif parameters is not None:
        raise CagcError(f"a parameter file is for the evalb profile, not for '{profile}'")
    else:
        _check_alignment(gold, test)
        tallies = [
            tally_spans(expected, given, profile, punctuation)
            for expected, given in zip(gold, test, strict=True)
        ]
    return Scores(profile, tuple(tallies), USUAL_SCOPE[profile])


def _check_alignment(gold: Sequence[Sentence], test: Sequence[Sentence]) -> None:
    problems = [_count_mismatch(gold, test)] if len(gold) != len(test) else []
    for number, (expected, given) in enumerate(zip(gold, test, strict=False), 1):
        if given.words and (difference := _token_mismatch(expected, given)):
            place = f" ({expected.path}:{expected.line})" if expected.path else ""
            cause = f"sentence {number} differs from its gold tree{place}: {difference}"
            raise CagcError(Problem(cause, given.path, given.line), *problems)
    if problems:
        raise CagcError(*problems)


def _token_mismatch(gold: Sentence, test: Sentence) -> str:
    if gold.words == test.words:
        return ""
    # A tree file has parentheses escaped, and the text that was parsed may not.
    written = ([f"'{escape(word)}'" for word in tree.words] for tree in (gold, test))
    for number, (expected, given) in enumerate(zip_longest(*written, fillvalue="missing"), 1):
        if expected != given:
            return f"token {number} is {given} here and {expected} there"
    return ""


def _count_mismatch(gold: Sequence[Sentence], test: Sequence[Sentence]) -> Problem:
    paired = min(len(gold), len(test))
    extra, lacking = (gold[paired], "test") if len(gold) > paired else (test[paired], "gold")
    cause = (
        f"sentence {paired + 1} has no {lacking} tree: "
        f"there are {len(gold)} gold and {len(test)} test sentences"
    )
    return Problem(cause, extra.path, extra.line)
