"""Scores test trees against gold trees under one of the profiles."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

from cagc.corpus.dependencies import has_heads, universal_tags
from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.readers.trees import has_root
from cagc.corpus.sentence import NO_PARSE, Sentence
from cagc.scoring.alignment import align_tokens, count_mismatch
from cagc.scoring.evalb import tally_evalb
from cagc.scoring.evalb_parameters import EvalbParameters, collins_parameters
from cagc.scoring.punctuation import (
    PENN_PUNCTUATION,
    corpus_punctuation,
    format_tags,
    other_punctuation,
)
from cagc.scoring.scores import USUAL_SCOPE, Scores
from cagc.scoring.span_profiles import kept_tokens, tally_spans
from cagc.scoring.tally import Tally
from cagc.support.errors import CagcError, Problem, did_you_mean, warn

PROFILES = tuple(USUAL_SCOPE)
_ENOUGH_TREES = 5  # to tell a root by its standing over every one


def score(
    gold: Sequence[Sentence],
    test: Sequence[Sentence],
    profile: str = "geig",
    parameters: EvalbParameters | None = None,
    *,
    punctuation: Collection[str] | None = None,
    known: Mapping[int, Tally] | None = None,
) -> Scores:
    """Score each test tree against its gold tree under a profile, and pool the results.

    `punctuation` is the tags to erase, by default those found in the gold trees. evalb's
    `parameters` take its place. `known` has, by index, tallies that need not be made again.
    """
    if profile not in PROFILES:
        hint = did_you_mean(profile, PROFILES) or f"; choose from {', '.join(PROFILES)}"
        raise CagcError(f"unknown scoring profile '{profile}'{hint}")
    if parameters is not None and profile != "evalb":
        raise CagcError(f"a parameter file is for the evalb profile, not for '{profile}'")
    if punctuation is None:
        needs_none = parameters or profile == "compatible"
        if profile == "subtrees":
            needs_none = any(s and UNIVERSAL_TAGS.issuperset(universal_tags(s)) for s in gold)
        punctuation = () if needs_none else corpus_punctuation(gold)
    if profile != "subtrees" and any(map(has_heads, gold)) and not any(s.brackets for s in gold):
        cause = "has dependencies and no phrases; score against it with the profile 'subtrees'"
        raise CagcError(Problem(cause, gold[0].path))
    if (
        profile == "subtrees"
        and gold
        and all(s.annotation and not (s.brackets or has_heads(s)) for s in gold)
    ):
        raise CagcError(Problem("the gold sentences have no heads to score against", gold[0].path))
    known = known or {}
    if profile == "evalb":
        tallies = _evalb_tallies(gold, test, parameters, set(punctuation) - PENN_PUNCTUATION, known)
    else:
        trees = align_tokens(
            gold, test, partial(kept_tokens, profile=profile, punctuation=punctuation)
        )
        tallies = [
            known.get(index) or tally_spans(*pair, profile, punctuation)
            for index, pair in enumerate(zip(gold, trees, strict=True))
        ]
    return Scores(profile, tuple(tallies), USUAL_SCOPE[profile])


def _evalb_tallies(
    gold: Sequence[Sentence],
    test: Sequence[Sentence],
    parameters: EvalbParameters | None,
    marks: set[str],
    known: Mapping[int, Tally],
) -> list[Tally]:
    """Tally the pairs under evalb, warning of what would skew the scores.

    `marks` are the punctuation tags that are not Penn's.
    """
    if len(gold) != len(test):
        warn(count_mismatch(gold, test))
    if parameters is None:
        parameters = collins_parameters(marks)
    elif left := other_punctuation(gold) - parameters.delete_label:
        warn(
            f"no DELETE_LABEL names these punctuation tags, so they are scored: {format_tags(left)}"
        )
    if marks or any("" in tree.tags for tree in test):
        test = [
            _with_gold_punctuation(*pair, parameters.delete_label)
            for pair in zip(gold, test, strict=False)
        ]
    for trees, others in ((gold, test), (test, gold)):
        if root := _unknown_root(trees, others, parameters):
            cause = (
                f"every tree has the root {root}, which counts as a bracket; "
                f"to leave it out, put DELETE_LABEL {root} in a parameter file"
            )
            warn(Problem(cause, trees[0].path))
    return tally_evalb(gold, test, parameters, known)


def _with_gold_punctuation(gold: Sentence, test: Sentence, deleted: Collection[str]) -> Sentence:
    """Retag the test tree so that the same tokens are deleted from it as from the gold tree."""
    if gold.words != test.words:
        return test
    pairs = zip(gold.tags, test.tags, strict=True)
    return replace(test, tags=tuple(t if (g in deleted) == (t in deleted) else g for g, t in pairs))


def _unknown_root(
    trees: Sequence[Sentence], others: Sequence[Sentence], parameters: EvalbParameters
) -> str:
    """Return a label that acts as a root but would be scored as a bracket, or "" if none does.

    Such a label spans every whole tree, mostly over another label, and occurs nowhere else.
    """
    parsed = [tree for tree in trees if tree.brackets and tree.brackets[0].label != NO_PARSE]
    if not parsed or has_root(parsed[0]):
        return ""
    root = parsed[0].brackets[0].label
    for tree in parsed:
        whole = (0, len(tree))
        if tree.brackets[0] != (*whole, root) or any(b.label == root for b in tree.brackets[1:]):
            return ""
    if any(bracket.label == root for tree in others for bracket in tree.brackets[1:]):
        return ""  # to the other side it is an ordinary label
    wrapping = sum(tree.brackets[1][:2] == (0, len(tree)) for tree in parsed if tree.brackets[1:])
    is_shared = any(bracket.label == root for tree in others for bracket in tree.brackets)
    is_sure = 2 * wrapping > len(parsed) and (len(parsed) >= _ENOUGH_TREES or not is_shared)
    return root if is_sure and root not in parameters.delete_label else ""
