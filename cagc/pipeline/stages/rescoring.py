"""Scores a run's trees, comparing with the reference only those that changed since the last run."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any

from cagc.corpus.sentence import Sentence, flattened
from cagc.pipeline.stages.context import RunContext
from cagc.pipeline.stages.scoring import RunScorer
from cagc.pipeline.store.metrics import Evaluation
from cagc.scoring.tally import TallySizes
from cagc.support.hashing import digest

# The figures; a digest of the reference and how it was used; a digest of each tree; and by profile,
# the fields of each tree's `TallySizes` in turn.
_Stored = tuple[Evaluation, str, list[str], dict[str, list[Any]]]


def evaluate(
    context: RunContext, name: str, scorer: RunScorer, trees: Sequence[Sentence], source: str
) -> Evaluation:
    """Score trees as `scorer.evaluate` does, reusing the stage `name`'s work on unchanged trees.

    `source` is a digest of what made the trees.
    """
    work = partial(_evaluate, context, name, scorer, trees)
    figures = context.cached(name, _inputs(context, source), work)[0]
    return figures.model_copy(deep=True)  # the caller may add to them


def start_evaluating(
    context: RunContext, name: str, scorer: RunScorer, trees: Sequence[Sentence], source: str
) -> Callable[[], Evaluation]:
    """Do as `evaluate` in the background, and return the function that waits for the result."""
    inputs = _inputs(context, source)
    stored = context.start(name, inputs, lambda _: _evaluate(context, name, scorer, trees))
    return lambda: stored()[0]


def _inputs(context: RunContext, source: str) -> tuple[str, ...]:
    return source, context.fingerprints["rules"], context.config.report.model_dump_json()


def _evaluate(
    context: RunContext, name: str, scorer: RunScorer, trees: Sequence[Sentence]
) -> _Stored:
    # With no treebank the reference trees are AUTO's, which any edit to the rules may change.
    reference = context.corpus.facts.has_trees or context.fingerprints["rules"]
    basis = digest(context.with_corpus(reference), sorted(scorer.punctuation or ()))
    digests = [digest(flattened(tree.brackets)) for tree in trees]
    known: dict[str, dict[int, TallySizes]] = {}
    if (last := context.cache.last_result(name)) and last[1] == basis:
        same = [place for place, old in enumerate(last[2]) if old == digests[place]]
        width = len(TallySizes._fields)
        for profile, fields in last[3].items():
            known[profile] = {i: TallySizes(*fields[i * width : (i + 1) * width]) for i in same}
    scores = {p: scorer.scores(trees, p, known.get(p)) for p in scorer.profiles}
    sizes = {
        profile: list(chain.from_iterable(map(TallySizes.of, own.tallies)))
        for profile, own in scores.items()
    }
    return scorer.summarised(scores), basis, digests, sizes
