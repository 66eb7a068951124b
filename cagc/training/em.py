"""Runs the EM loop, for any model whose parameters are one flat vector."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from cagc.chart.jit import working_seconds
from cagc.grammar.pcfg import Floats, Ints
from cagc.runners.runner import ClusterError, Countable, Runner
from cagc.support.errors import CagcError, warn
from cagc.training import m_step
from cagc.training.blocks import EncodedCorpus, LeftOut
from cagc.training.checkpoint import Checkpoint, RestartState, TrainingState, fingerprint
from cagc.training.history import Fit, TrainingStep
from cagc.training.options import TrainingOptions
from cagc.version import __version__

Model = TypeVar("Model")
Part = TypeVar("Part")


@dataclass(frozen=True)
class TrainingJob(Generic[Model]):
    """Says where a training runs, where it saves its state, and which callbacks hear of it.

    The iterations from before a resume are not reported again.
    """

    runner: Runner
    checkpoint: Checkpoint | None = None
    # Is given each iteration's model. The figures that it returns are kept in the history.
    observer: Callable[[TrainingStep, Model], Mapping[str, float]] | None = None
    # Is given the passes over the corpus that are done, and their total, after each block.
    on_progress: Callable[[float, float], None] | None = None
    # Is told at the end why each unused sentence was left out, by its index in the corpus.
    on_left_out: Callable[[dict[int, str]], None] | None = None

    def for_part(self, to_model: Callable[[Part], Model]) -> "TrainingJob[Part]":
        """Return a job that trains a part of a model, while the observer still sees the whole."""
        whole = self.observer
        observer = (lambda step, part: whole(step, to_model(part))) if whole else None
        return TrainingJob(
            self.runner, self.checkpoint, observer, self.on_progress, self.on_left_out
        )


@dataclass(frozen=True)
class EMProblem(Generic[Model]):
    """Describes the model to estimate. Parameters with one number in `groups` sum to one."""

    structure: Countable
    initial: Floats
    groups: Ints
    to_model: Callable[[Floats], Model]  # builds the model from parameters, for the observer
    identity: object = None  # whatever else a checkpoint must match; see `fingerprint`
    pseudocounts: Floats | None = None  # NaN leaves one to the options
    rules: int | None = None  # how many of the first parameters are rules, if not all


@dataclass(frozen=True)
class EMResult:
    """Holds the result of the best restart. Pruned parameters are 0."""

    parameters: Floats
    unpruned: Floats
    counts: Floats
    history: tuple[TrainingStep, ...]


def run_em(
    estimation: EMProblem[Model],
    corpus: EncodedCorpus,
    options: TrainingOptions,
    job: TrainingJob[Model],
) -> EMResult:
    """Run EM from each starting point, and return the best result.

    Warn once for each cause of unused sentences.
    """
    if not corpus.blocks:
        skipped = [group.problem() for group in corpus.skipped.values()]
        raise CagcError("there are no sentences to train on", *skipped)
    loop, checkpoint = _Loop(estimation, corpus, options, job), job.checkpoint
    fingerprints = _fingerprints(estimation, corpus, options) if checkpoint else {}
    state = checkpoint.load(fingerprints) if checkpoint else None
    while True:
        if state is None:
            state = TrainingState(loop.begin(0))
        elif not _has_stopped(state.current.history, options):
            state = replace(state, current=loop.advance(state.current))
        else:
            runs = filter(None, (state.best, state.current))
            best = min(runs, key=lambda run: run.history[-1].rank)
            finished = state.current.history[-1].restart + 1
            if finished == options.restarts:
                break
            state = TrainingState(loop.begin(finished), best)
        if checkpoint:
            checkpoint.save(state, fingerprints)
    for group in _left_out(corpus, best.underived):
        warn(group.problem())
    if job.on_left_out:
        underived = {corpus.numbers[index]: "no derivation" for index in best.underived}
        job.on_left_out(dict(sorted((corpus.causes | underived).items())))
    unpruned = m_step.unpruned(
        best.parameters, best.pruned_at, estimation.initial, estimation.groups
    )
    return EMResult(best.parameters, unpruned, best.counts, best.history)


def add_blocks(results: Iterable[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """Add the counts of one pass's blocks in order, and join their log probabilities."""
    total = np.zeros(0)
    log_probabilities = [np.zeros(0)]
    for number, (counts, logs) in enumerate(results):
        if number == 0:
            total = np.zeros(len(counts))
        total += counts
        log_probabilities.append(logs)
    return total, np.concatenate(log_probabilities)


class _Loop(Generic[Model]):
    """Carries out single iterations of EM on one corpus."""

    def __init__(
        self,
        estimation: EMProblem[Model],
        corpus: EncodedCorpus,
        options: TrainingOptions,
        job: TrainingJob[Model],
    ) -> None:
        self.estimation = estimation
        self.corpus = corpus
        self.options = options
        self.job = job
        self.counting = job.runner.counting(estimation.structure, corpus.blocks)

    def begin(self, restart: int) -> RestartState:
        """Choose a restart's initial parameters, and run the first E-step."""
        started = working_seconds()
        initial, groups = self.estimation.initial, self.estimation.groups
        parameters = m_step.starting_point(initial, groups, self.options, restart)
        pruned_at = np.full(len(parameters), m_step.NOT_PRUNED)
        return self._evaluate(parameters, pruned_at, (), restart, started)

    def advance(self, run: RestartState) -> RestartState:
        """Run one M-step, and then the E-step under the new parameters."""
        started = working_seconds()
        last, estimation = run.history[-1], self.estimation
        temperature = self.options.temperature(last.iteration)
        counts = run.counts if temperature == 1 else self._tempered_counts(run, temperature)
        parameters, pruned_at = m_step.update(
            counts,
            run.parameters,
            run.pruned_at,
            estimation.groups,
            estimation.pseudocounts,
            self.options,
        )
        return self._evaluate(parameters, pruned_at, run.history, last.restart, started)

    def _tempered_counts(self, run: RestartState, temperature: float) -> Floats:
        """Count at an annealing temperature, in a pass of its own.

        The history thus holds true likelihoods.
        """
        place = run.history[-1].restart, len(run.history)
        tempered = run.parameters ** (1 / temperature)
        try:
            return self._count(tempered, *place)[0]
        except ClusterError:
            raise
        except CagcError:
            # A high temperature can make unary cycles diverge, unless the weights are normalised.
            return self._count(m_step.normalised(tempered, self.estimation.groups), *place)[0]

    def _evaluate(
        self,
        parameters: Floats,
        pruned_at: Floats,
        history: tuple[TrainingStep, ...],
        restart: int,
        started: float,
    ) -> RestartState:
        """Run the E-step under `parameters`, and add the iteration to the history."""
        iteration = len(history)
        counts, log_probabilities = self._count(parameters, restart, iteration)
        fit = Fit.of(self.corpus, log_probabilities)
        underived = np.flatnonzero(~np.isfinite(log_probabilities)).tolist()
        if fit.cross_entropy == np.inf:
            groups = _left_out(self.corpus, underived)
            cause = self._why_nothing_parses(iteration, fit)
            raise CagcError(cause, *(group.problem() for group in groups))
        rules = int(np.count_nonzero(parameters[: self.estimation.rules]))
        step = TrainingStep(restart, iteration, *fit, rules, working_seconds() - started)
        if self.job.observer:
            figures = self.job.observer(step, self.estimation.to_model(parameters))
            step = replace(step, observed={name: float(x) for name, x in figures.items()})
        return RestartState(parameters, pruned_at, counts, (*history, step), underived)

    def _count(self, parameters: Floats, restart: int, iteration: int) -> tuple[Floats, Floats]:
        """Return the expected counts and each sentence's log probability, reporting progress."""
        passes = self.options.iterations + 1  # of each restart

        def results() -> Iterable[tuple[Floats, Floats]]:
            for blocks_done, result in enumerate(self.counting(parameters), 1):
                yield result
                if self.job.on_progress:
                    done = restart * passes + iteration + blocks_done / len(self.corpus.blocks)
                    self.job.on_progress(done, passes * self.options.restarts)

        return add_blocks(results())

    def _why_nothing_parses(self, iteration: int, fit: Fit) -> str:
        if fit.unparsed < self.corpus.sentences:
            return "every training sentence that the grammar parses has weight 0"
        if iteration == 0:
            return "the grammar parses none of the training sentences"
        setting = "prune" if self.options.prune else "pseudocount"
        return (
            f"after iteration {iteration} the grammar parses none of the training sentences; "
            f"set {setting} nearer to 0"
        )


def _has_stopped(history: tuple[TrainingStep, ...], options: TrainingOptions) -> bool:
    """Say whether a restart has used all its iterations, or has converged."""
    last = history[-1]
    if last.iteration >= options.iterations:
        return True
    if last.iteration <= options.anneal_iterations:
        return False
    before = history[-2]
    change = abs(before.negative_log_probability - last.negative_log_probability)
    # Likelihoods over different sentences cannot be compared.
    comparable = before.unparsed == last.unparsed
    scale = abs(last.negative_log_probability) or 1.0
    return comparable and change < options.tolerance * scale


def _left_out(corpus: EncodedCorpus, underived: list[int]) -> tuple[LeftOut, ...]:
    """Group by cause the sentences that were skipped or had no derivation."""
    skipped = tuple(corpus.skipped.values())
    if not underived:
        return skipped
    detail = "none that fits the brackets" if corpus.bracketed else ""
    return (*skipped, LeftOut("no derivation", len(underived), detail, *corpus.place(underived[0])))


def _fingerprints(
    estimation: EMProblem[Model], corpus: EncodedCorpus, options: TrainingOptions
) -> dict[str, str]:
    """Return what a checkpoint must match, under the names that an error gives them."""
    model = estimation.initial, estimation.groups, estimation.pseudocounts, estimation.identity
    return {
        "the version of cagc": __version__,
        "the grammar": fingerprint(model),
        "the corpus or its brackets": fingerprint(corpus.blocks, corpus.weights, corpus.sentences),
        **{f"the option {name}": repr(value) for name, value in options},
    }
