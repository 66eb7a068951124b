"""The EM loop, for any model whose parameters are one flat vector."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Generic

import numpy as np

from cagc.chart.jit.clock import working_seconds
from cagc.grammar.pcfg import Floats, Ints
from cagc.runners.threads import ClusterError, Countable, Runner
from cagc.support.errors import CagcError, warn
from cagc.training import m_step
from cagc.training.blocks import Blocks, Failure
from cagc.training.checkpoint import Checkpoint, Run, State, fingerprint
from cagc.training.history import Fit, Model, Observer, Part, Relay, Step
from cagc.training.options import TrainingOptions
from cagc.version import __version__


@dataclass(frozen=True)
class Job(Generic[Model]):
    """Where one training runs, where it saves its state, and who watches it."""

    runner: Runner
    checkpoint: Checkpoint | None = None
    observer: Observer[Model] | None = None

    def showing(self, present: Callable[[Part], Model]) -> "Job[Part]":
        """For training a part of a model, while the observer sees the whole."""
        watcher = Relay(self.observer, present) if self.observer else None
        return Job(self.runner, self.checkpoint, watcher)


@dataclass(frozen=True)
class Estimation(Generic[Model]):
    """What to estimate. Parameters with the same number in `groups` sum to one."""

    structure: Countable
    initial: Floats
    groups: Ints
    present: Callable[[Floats], Model]  # builds what the observer sees
    identity: object = None  # whatever else a checkpoint must match; see `fingerprint`
    pseudocounts: Floats | None = None  # NaN leaves one to the options
    rules: int | None = None  # how many of the first parameters are rules, if not all


@dataclass(frozen=True)
class Estimate:
    """The result of the best restart. Pruned parameters are 0."""

    parameters: Floats
    unpruned: Floats
    counts: Floats
    history: tuple[Step, ...]


def run_em(
    estimation: Estimation[Model], corpus: Blocks, options: TrainingOptions, job: Job[Model]
) -> Estimate:
    """Train, and warn once for each cause that kept sentences out."""
    if not corpus.blocks:
        skipped = [failure.problem() for failure in corpus.skipped.values()]
        raise CagcError("there are no sentences to train on", *skipped)
    loop, checkpoint = _Loop(estimation, corpus, options, job.runner, job.observer), job.checkpoint
    fingerprints = _fingerprints(estimation, corpus, options) if checkpoint else {}
    state = checkpoint.load(fingerprints) if checkpoint else None
    while True:
        if state is None:
            state = State(loop.begin(0))
        elif not _has_stopped(state.current.history, options):
            state = replace(state, current=loop.advance(state.current))
        else:
            runs = filter(None, (state.best, state.current))
            best = min(runs, key=lambda run: run.history[-1].badness)
            finished = state.current.history[-1].restart + 1
            if finished == options.restarts:
                break
            state = State(loop.begin(finished), best)
        if checkpoint:
            checkpoint.save(state, fingerprints)
    for failure in _failures(corpus, best.underived):
        warn(failure.problem())
    if job.observer:
        underived = {corpus.numbers[index]: "no derivation" for index in best.underived}
        job.observer.left_out(dict(sorted((corpus.causes | underived).items())))
    unpruned = m_step.unpruned(
        best.parameters, best.pruned_at, estimation.initial, estimation.groups
    )
    return Estimate(best.parameters, unpruned, best.counts, best.history)


def add_blocks(results: Iterable[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """The counts of one pass, added in order, and all of its log probabilities."""
    total = np.zeros(0)
    log_probabilities = [np.zeros(0)]
    for number, (counts, logs) in enumerate(results):
        if number == 0:
            total = np.zeros(len(counts))
        total += counts
        log_probabilities.append(logs)
    return total, np.concatenate(log_probabilities)


class _Loop(Generic[Model]):
    def __init__(
        self,
        estimation: Estimation[Model],
        corpus: Blocks,
        options: TrainingOptions,
        runner: Runner,
        observer: Observer[Model] | None,
    ) -> None:
        self.estimation = estimation
        self.corpus = corpus
        self.options = options
        self.observer = observer
        self.counting = runner.counting(estimation.structure, corpus.blocks)

    def begin(self, restart: int) -> Run:
        started = working_seconds()
        initial, groups = self.estimation.initial, self.estimation.groups
        parameters = m_step.starting_point(initial, groups, self.options, restart)
        pruned_at = np.full(len(parameters), m_step.NOT_PRUNED)
        return self._evaluate(parameters, pruned_at, (), restart, started)

    def advance(self, run: Run) -> Run:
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

    def _tempered_counts(self, run: Run, temperature: float) -> Floats:
        """A pass of its own, so that the history holds true likelihoods."""
        place = run.history[-1].restart, len(run.history)
        tempered = run.parameters ** (1 / temperature)
        try:
            return self._count(tempered, *place)[0]
        except ClusterError:
            raise
        except CagcError:  # heat can make a sum over unary cycles diverge; a normalised one cannot
            return self._count(m_step.normalised(tempered, self.estimation.groups), *place)[0]

    def _evaluate(
        self,
        parameters: Floats,
        pruned_at: Floats,
        history: tuple[Step, ...],
        restart: int,
        started: float,
    ) -> Run:
        iteration = len(history)
        counts, log_probabilities = self._count(parameters, restart, iteration)
        fit = Fit.of(self.corpus, log_probabilities)
        underived = np.flatnonzero(~np.isfinite(log_probabilities)).tolist()
        if fit.cross_entropy == np.inf:
            failures = _failures(self.corpus, underived)
            cause = self._why_nothing_parses(iteration, fit)
            raise CagcError(cause, *(failure.problem() for failure in failures))
        rules = int(np.count_nonzero(parameters[: self.estimation.rules]))
        step = Step(restart, iteration, *fit, rules, working_seconds() - started)
        if self.observer:
            figures = self.observer.iteration_done(step, self.estimation.present(parameters))
            step = replace(step, observed={name: float(x) for name, x in figures.items()})
        return Run(parameters, pruned_at, counts, (*history, step), underived)

    def _count(self, parameters: Floats, restart: int, iteration: int) -> tuple[Floats, Floats]:
        def watched() -> Iterable[tuple[Floats, Floats]]:
            for done, result in enumerate(self.counting(parameters), 1):
                yield result
                if self.observer:
                    self.observer.block_done(restart, iteration, done, len(self.corpus.blocks))

        return add_blocks(watched())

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


def _has_stopped(history: tuple[Step, ...], options: TrainingOptions) -> bool:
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


def _failures(corpus: Blocks, underived: list[int]) -> tuple[Failure, ...]:
    skipped = tuple(corpus.skipped.values())
    if not underived:
        return skipped
    detail = "none that fits the brackets" if corpus.bracketed else ""
    return (*skipped, Failure("no derivation", len(underived), detail, *corpus.place(underived[0])))


def _fingerprints(
    estimation: Estimation[Model], corpus: Blocks, options: TrainingOptions
) -> dict[str, str]:
    model = estimation.initial, estimation.groups, estimation.pseudocounts, estimation.identity
    return {
        "the version of cagc": __version__,
        "the grammar": fingerprint(model),
        "the corpus or its brackets": fingerprint(corpus.blocks, corpus.weights, corpus.sentences),
        **{f"the option {name}": repr(value) for name, value in options},
    }
