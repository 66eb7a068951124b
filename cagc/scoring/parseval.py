"""Score test trees against gold trees under one of the profiles."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from cagc.corpus.dependencies import has_heads, universal_tags
from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.readers.trees import has_root
from cagc.corpus.sentence import NO_PARSE, Sentence
from cagc.scoring.alignment import aligned, count_mismatch
from cagc.scoring.evalb import tally_evalb
from cagc.scoring.evalb_parameters import EvalbParameters, collins_erasing
from cagc.scoring.punctuation import PENN_PUNCTUATION, corpus_punctuation, listed, other_punctuation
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
) -> Scores:
    """`punctuation` is a set of tags, by default the gold trees'. `parameters` take its place."""
    if profile not in PROFILES:
        hint = did_you_mean(profile, PROFILES) or f"; choose from {', '.join(PROFILES)}"
        raise CagcError(f"unknown scoring profile '{profile}'{hint}")
    if parameters is not None and profile != "evalb":
        raise CagcError(f"a parameter file is for the evalb profile, not for '{profile}'")
    if punctuation is None:
        is_settled = parameters or profile == "compatible"
        if profile == "subtrees":
            is_settled = any(s and UNIVERSAL_TAGS.issuperset(universal_tags(s)) for s in gold)
        punctuation = () if is_settled else corpus_punctuation(gold)
    if profile != "subtrees" and any(map(has_heads, gold)) and not any(s.brackets for s in gold):
        cause = "has dependencies and no phrases; score against it with the profile 'subtrees'"
        raise CagcError(Problem(cause, gold[0].path))
    if (
        profile == "subtrees"
        and gold
        and all(s.annotation and not (s.brackets or has_heads(s)) for s in gold)
    ):
        raise CagcError(Problem("the gold sentences have no heads to score against", gold[0].path))
    if profile == "evalb":
        tallies = _evalb(gold, test, parameters, set(punctuation) - PENN_PUNCTUATION)
    else:
        trees = aligned(gold, test, partial(kept_tokens, profile=profile, punctuation=punctuation))
        tallies = [
            tally_spans(expected, given, profile, punctuation)
            for expected, given in zip(gold, trees, strict=True)
        ]
    return Scores(profile, tuple(tallies), USUAL_SCOPE[profile])


def _evalb(
    gold: Sequence[Sentence],
    test: Sequence[Sentence],
    parameters: EvalbParameters | None,
    marks: set[str],
) -> list[Tally]:
    """`marks` are the punctuation tags that are not Penn's."""
    if len(gold) != len(test):
        warn(count_mismatch(gold, test))
    if parameters is None:
        parameters = collins_erasing(marks)
    elif left := other_punctuation(gold) - parameters.delete_label:
        warn(f"no DELETE_LABEL names these punctuation tags, so they are scored: {listed(left)}")
    if marks or any("" in tree.tags for tree in test):
        test = [
            _erasing_alike(*pair, parameters.delete_label) for pair in zip(gold, test, strict=False)
        ]
    for trees, others in ((gold, test), (test, gold)):
        if root := _unknown_root(trees, others, parameters):
            cause = (
                f"every tree has the root {root}, which counts as a bracket; "
                f"to leave it out, put DELETE_LABEL {root} in a parameter file"
            )
            warn(Problem(cause, trees[0].path))
    return tally_evalb(gold, test, parameters)


def _erasing_alike(gold: Sentence, test: Sentence, deleted: Collection[str]) -> Sentence:
    """The gold tags decide what is punctuation, whatever tags the parser used, if any."""
    if gold.words != test.words:
        return test
    pairs = zip(gold.tags, test.tags, strict=True)
    return replace(test, tags=tuple(t if (g in deleted) == (t in deleted) else g for g, t in pairs))


def _unknown_root(
    trees: Sequence[Sentence], others: Sequence[Sentence], parameters: EvalbParameters
) -> str:
    """A label that stands over every whole tree, over another label, and nowhere else."""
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
