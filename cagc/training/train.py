"""Inside-outside training of a PCFG."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from cagc.chart.engine import Structure
from cagc.grammar.pcfg import PCFG, Floats, Ints
from cagc.training.blocks import Blocks
from cagc.training.checkpoint import Checkpoint
from cagc.training.em import Estimation, run_em
from cagc.training.history import Fit, Observer, Step
from cagc.training.options import TrainingOptions
from cagc.training.runners import Runner


@dataclass(frozen=True)
class Trained:
    """Both grammars number their symbols as the initial one did."""

    grammar: PCFG  # the rules that are left
    unpruned: PCFG  # every initial rule, in order, none at probability 0
    counts: Floats  # expected uses of each rule of `grammar`
    history: tuple[Step, ...]
    kept: NDArray[np.bool_]  # which rules of `unpruned` are in `grammar`


def train_pcfg(
    grammar: PCFG,
    blocks: Blocks,
    options: TrainingOptions,
    *,
    runner: Runner,
    classes: Ints | None = None,
    checkpoint: Checkpoint | None = None,
    observer: Observer[PCFG] | None = None,
) -> Trained:
    def surviving(probabilities: Floats) -> PCFG:
        return replace(grammar, probabilities=probabilities).keeping(probabilities > 0)

    estimation = Estimation(
        structure=structure_of(grammar, classes),
        initial=grammar.probabilities,
        groups=grammar.parents,
        present=surviving,
        identity=(
            grammar.nonterminals,
            grammar.terminals,
            grammar.offsets,
            grammar.children,
            classes,
        ),
        pseudocounts=grammar.pseudocounts,
    )
    estimate = run_em(
        estimation, blocks, options, runner=runner, checkpoint=checkpoint, observer=observer
    )
    kept = estimate.parameters > 0
    return Trained(
        grammar=surviving(estimate.parameters),
        unpruned=replace(grammar, probabilities=estimate.unpruned),
        counts=estimate.counts[kept],
        history=estimate.history,
        kept=kept,
    )


def measure(grammar: PCFG, blocks: Blocks, *, runner: Runner, classes: Ints | None = None) -> Fit:
    """The fit to any corpus, such as a held-out one, from inside probabilities alone."""
    engine = structure_of(grammar, classes).engine(grammar.probabilities)
    logs = runner.map(engine.log_probabilities, blocks.blocks)
    return Fit.of(blocks, np.concatenate([np.zeros(0), *logs]))


def structure_of(grammar: PCFG, classes: Ints | None = None) -> Structure:
    return Structure(
        len(grammar.nonterminals),
        len(grammar.terminals),
        grammar.parents,
        grammar.offsets,
        grammar.children,
        classes,
    )
