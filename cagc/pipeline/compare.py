"""Loads two run folders and works out how their scores, rules and trees differ."""

from collections.abc import Iterable, Sequence

import numpy as np

from cagc.corpus.sentence import Sentence
from cagc.grammar.pcfg import PCFG, Floats
from cagc.pipeline.stages.scoring import CorrectedScorer, RunScorer
from cagc.pipeline.store.metrics import GRAMMAR, Examples
from cagc.pipeline.store.run_folder import Run
from cagc.scoring.bootstrap import paired_bootstrap
from cagc.scoring.scores import Scores
from cagc.support.errors import CagcError, warn
from cagc.workbench.compare import (
    Comparison,
    SentenceChange,
    better_and_worse,
    changed_trees,
    rule_changes,
    sentence_changes,
    shared_sentences,
)


def compare_runs(before: Run, after: Run) -> Comparison:
    """Compare the main variants of two runs on the test sentences that they share.

    Both are scored afresh, against the same reference trees: corrected ones if either has any.
    """
    runs = before, after
    places = _shared_places(before, after)

    def shared(trees: Sequence[list[Sentence] | None]) -> list[list[Sentence]]:
        return [[own[i] for i in at] if own else [] for own, at in zip(trees, places, strict=True)]

    old, new = shared([run.parses for run in runs])
    gold, auto = shared([run.gold for run in runs]), shared([run.auto for run in runs])
    against, references = ("treebank", gold) if any(gold) else ("AUTO", auto)
    profiles = list(dict.fromkeys([*after.metrics.profiles, *before.metrics.profiles]))
    erased = (after if references[1] else before).metrics.punctuation
    scorer: RunScorer | CorrectedScorer
    scorer = RunScorer(references[1] or references[0], profiles, {}, frozenset(erased or ()))
    scored: Sequence[int] = range(len(new))
    if corrected := _corrected_scorer(after, new) or _corrected_scorer(before, new):
        (scorer, scored), against = corrected, "corrected"
    elif changed_trees(*references):
        whose = "the gold trees" if any(gold) else "AUTO's trees"
        warn(f"{whose} differ between the runs; both are scored against those of {after.path}")

    def score(trees: list[Sentence], profile: str) -> Scores:
        return scorer.scores([trees[i] for i in scored], profile)

    scores, auto_scores = {}, {}
    changes: Iterable[SentenceChange] = ()
    if scorer.reference:
        pairs = {p: (score(old, p), score(new, p)) for p in scorer.profiles}
        scores = {profile: paired_bootstrap(*pair) for profile, pair in pairs.items()}
        first = scorer.profiles[0]
        changes = (
            SentenceChange(places[1][i] + 1, new[i].words, then, now, first)
            for i, then, now in zip(scored, *(own.tallies for own in pairs[first]), strict=True)
        )
    listed = "Test sentences"  # a run of format 1 has no others
    if before.examples and after.examples:
        listed = "By the grammar alone, sampled training sentences"
        changes = _sample_changes(before.examples, after.examples)
    better, worse = better_and_worse(changes)
    if against != "AUTO" and changed_trees(*auto):
        auto_scores = {
            p: paired_bootstrap(score(auto[0], p), score(auto[1], p)) for p in scorer.profiles
        }
    totals = [_totals(run) for run in runs]
    corpora = [run.metrics.corpus for run in runs]
    return Comparison(
        names=(_display_name(before), _display_name(after)),
        corpus=" and ".join(dict.fromkeys(corpus.test_name or corpus.name for corpus in corpora)),
        sentences=len(new),
        changed_trees=len(changed_trees(old, new)),
        against=against if scorer.reference else "",
        scored=len(scored),
        scores=scores,
        auto=auto_scores,
        totals={
            key: (totals[0][key], totals[1][key]) for key in _comparable_totals(runs, len(new))
        },
        rules=rule_changes(_counted_rules(before), _counted_rules(after)),
        listed=listed,
        better=better,
        worse=worse,
    )


def _corrected_scorer(run: Run, trees: list[Sentence]) -> tuple[CorrectedScorer, list[int]] | None:
    """Return a scorer against the run's corrected test trees, and their indices in `trees`."""
    pairs = shared_sentences(run.corrected, trees)
    if not (pairs and run.metrics.systems):
        return None
    reference = [run.corrected[i].self_tagged() for i, _ in pairs]
    scorer = CorrectedScorer(reference, frozenset(run.metrics.systems.punctuation))
    return scorer, [j for _, j in pairs]


def _sample_changes(before: Examples, after: Examples) -> Iterable[SentenceChange]:
    """Score the changed trees among the runs' samples of training sentences.

    Those are listed, and not test sentences, so that nobody mends rules by looking at test data.
    """
    name = next(iter(after.trees))
    if name == GRAMMAR:
        return ()
    gold = dict(enumerate(after.sentences(name)))
    return sentence_changes(gold, before.sentences(GRAMMAR), after.sentences(GRAMMAR), after.scorer)


def _shared_places(before: Run, after: Run) -> list[tuple[int, ...]]:
    """Return, for each run, the indices of the test sentences that both have."""
    pairs = shared_sentences(before.parses, after.parses)
    if not pairs:
        raise CagcError(
            f"{before.path} and {after.path} have no test sentence in common, so their scores "
            "cannot be compared; run both with the same 'corpus' section"
        )
    if len(pairs) < max(len(before.parses), len(after.parses)):
        warn(
            f"the runs have different test sentences ({len(before.parses):,} and "
            f"{len(after.parses):,}); only the {len(pairs):,} that they share are compared"
        )
    return list(zip(*pairs, strict=True))


def _display_name(run: Run) -> str:
    return f"{run.path} ({run.metrics.main})" if len(run.metrics.variants) > 1 else str(run.path)


def _totals(run: Run) -> dict[str, float | None]:
    """Return the figures that describe a whole run, such as its number of rules."""
    variant = run.metrics.variants[run.metrics.main]
    return {
        "rules": len(run.model.grammar),
        "derived": 100 * variant.routes.get("grammar", 0) / len(run.parses),
        "train_bits": variant.history[-1].cross_entropy,
        "test_bits": variant.test_cross_entropy,
    }


def _comparable_totals(runs: Sequence[Run], shared: int) -> list[str]:
    """Return the keys of the totals that mean the same in both runs.

    All but the number of rules need the same text, and bits of words are not bits of tags.
    """
    if any(len(run.parses) != shared for run in runs):
        return ["rules"]
    if len({run.model.lexicon is None for run in runs}) > 1:
        return ["rules", "derived"]
    return ["rules", "derived", "train_bits", "test_bits"]


def _counted_rules(run: Run) -> tuple[PCFG, Floats]:
    """Return the run's grammar and its rules' expected counts, which are 0 if none are stored."""
    grammar, counts = run.model.grammar, run.model.counts
    return grammar, np.zeros(len(grammar)) if counts is None else counts
