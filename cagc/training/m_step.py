"""Runs the M-step, on a flat vector of probabilities in groups that each sum to one."""

import numpy as np
from numpy.typing import NDArray

from cagc.grammar.pcfg import Floats, Ints
from cagc.training.options import TrainingOptions

NOT_PRUNED = -1.0
_UNPRUNED_SHARE = 1e-6


def group_totals(weights: Floats, groups: Ints) -> Floats:
    """Return, for each weight, the total of its group."""
    return np.bincount(groups, weights).astype(np.float64)[groups]


def normalised(weights: Floats, groups: Ints) -> Floats:
    """Scale each group to sum to one. A group of zeros stays so."""
    totals = group_totals(weights, groups)
    return np.divide(weights, totals, out=np.zeros(len(weights)), where=totals > 0)


def starting_point(initial: Floats, groups: Ints, options: TrainingOptions, restart: int) -> Floats:
    """Return a restart's initial parameters, with seeded noise where it needs any."""
    random = np.random.default_rng([options.seed, restart])
    if options.jitter:
        return normalised(initial * (1 + options.jitter * random.random(len(initial))), groups)
    if restart:  # without noise every run would repeat the first
        return normalised(initial * random.exponential(size=len(initial)), groups)
    return initial


def update(
    counts: Floats,
    previous: Floats,
    pruned_at: Floats,
    groups: Ints,
    pseudocounts: Floats | None,
    options: TrainingOptions,
) -> tuple[Floats, Floats]:
    """Run one M-step with pruning, and return the new probabilities and the new `pruned_at`.

    `pruned_at` holds the estimate at which each parameter was pruned, or `NOT_PRUNED`.
    """
    alive = pruned_at == NOT_PRUNED
    prior: Floats | float = options.pseudocount
    if pseudocounts is not None:
        prior = np.where(np.isnan(pseudocounts), prior, pseudocounts)
    evidence = np.where(alive, np.maximum(counts + prior, 0), 0)
    estimate = (_variational if options.variational_bayes else normalised)(evidence, groups)
    unused = group_totals(counts + evidence, groups) == 0
    estimate = np.where(unused, previous, estimate)
    if options.prune:
        # Only a floor can lead a derivation back into a group that nothing uses now.
        falls = alive & ((estimate < options.prune) | (unused & (options.floor == 0)))
        pruned_at = np.where(falls, estimate, pruned_at)
        alive &= ~falls
    if options.prune or options.floor or options.variational_bayes:
        estimate = normalised(np.where(alive, np.maximum(estimate, options.floor), 0), groups)
    return estimate, pruned_at


def unpruned(final: Floats, pruned_at: Floats, initial: Floats, groups: Ints) -> Floats:
    """Return the final probabilities, with each pruned parameter back at a small value."""
    uniform = normalised(np.ones(len(initial)), groups)
    least = _UNPRUNED_SHARE * (initial + _UNPRUNED_SHARE * uniform)
    return normalised(np.maximum(np.maximum(final, pruned_at), least), groups)


def _variational(evidence: Floats, groups: Ints) -> Floats:
    """Return mean-field weights under a Dirichlet prior (Kurihara and Sato 2006)."""
    seen: NDArray[np.bool_] = evidence > 1e-300  # the reciprocal of less would overflow
    weights = np.zeros(len(evidence))
    totals = group_totals(evidence, groups)
    weights[seen] = np.exp(digamma(evidence[seen]) - digamma(totals[seen]))
    return weights


def digamma(x: Floats) -> Floats:
    """Return digamma of positive x, by ten steps of the recurrence and the asymptotic series."""
    steps = sum(1 / (x + step) for step in range(10))
    x = x + 10
    s = (1 / x) ** 2
    series = s * (1 / 12 - s * (1 / 120 - s * (1 / 252 - s * (1 / 240 - s / 132))))
    return np.log(x) - 0.5 / x - series - steps
