"""Trains a PCFG: inside-outside within the brackets, guided by their labels, then backoff."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cagc.chart.engine import GrammarStructure
from cagc.corpus.sentence import Sentence
from cagc.grammar.labels import NonterminalLabels
from cagc.grammar.pcfg import PCFG, Floats
from cagc.grammar.useful_rules import reachable_terminals, rules_with, useful_rules
from cagc.runners.runner import Runner
from cagc.training.backoff import backed_off
from cagc.training.em import EMProblem, TrainingJob, run_em
from cagc.training.encoding import Example, encode
from cagc.training.history import Fit, TrainingStep
from cagc.training.label_evidence import GuidedRunner, guide
from cagc.training.options import TrainingOptions

Symbols = Callable[[Sentence], Sequence[str]]


@dataclass(frozen=True)
class TrainedPCFG:
    """Holds a trained PCFG. Both grammars number their symbols as the initial one did."""

    grammar: PCFG  # the rules that are left
    unpruned: PCFG  # every initial rule, in order, none at probability 0
    counts: Floats  # expected uses of each rule of `grammar`
    history: tuple[TrainingStep, ...]


def train_pcfg(
    grammar: PCFG,
    sentences: Iterable[Sentence],
    symbols: Symbols,
    options: TrainingOptions,
    job: TrainingJob[PCFG],
    labels: Mapping[str, str] | None = None,
    punctuation: frozenset[str] = frozenset(),
) -> TrainedPCFG:
    """Train a grammar on the sentences, which are read once. `symbols` gives their terminals."""
    naming = NonterminalLabels(grammar, labels or {})
    class_ids = naming.class_ids if options.label_weight > 1 else {}
    classes = naming.classes if class_ids else None

    def example(sentence: Sentence) -> Example:
        is_guided = class_ids and any(bracket.label for bracket in sentence.brackets)
        evidence = guide(sentence.brackets, class_ids, options.label_weight) if is_guided else None
        return Example(sentence, symbols(sentence), evidence)

    def surviving(probabilities: Floats) -> PCFG:
        return replace(grammar, probabilities=probabilities).keeping(probabilities > 0)

    blocks = encode(map(example, sentences), grammar.terminal_ids)
    estimation = EMProblem(
        structure=GrammarStructure(*grammar.shape, classes),
        initial=grammar.probabilities,
        groups=grammar.parents,
        to_model=surviving,
        identity=(grammar.symbols, grammar.shape, classes),
        pseudocounts=grammar.pseudocounts,
    )
    if class_ids:
        job = replace(job, runner=GuidedRunner(job.runner))
    estimate = run_em(estimation, blocks, options, job)
    kept, pruned = estimate.parameters > 0, surviving(estimate.parameters)
    counts, unpruned = estimate.counts * kept, replace(grammar, probabilities=estimate.unpruned)
    if options.backoff:  # pruned afresh, so a rule that training dropped can come back
        unpruned = backed_off(unpruned, counts, options.backoff)
        # Punctuation that training never saw is better set aside than parsed by guesswork.
        unseen = punctuation - reachable_terminals(pruned.keeping(counts[kept] > 0))
        likely = unpruned.probabilities > options.prune
        kept = useful_rules(unpruned, likely & ~rules_with(unpruned, unseen))
        pruned = unpruned.keeping(kept).normalised()
    return TrainedPCFG(pruned, unpruned, counts[kept], estimate.history)


def measure_fit(
    grammar: PCFG, sentences: Iterable[Sentence], symbols: Symbols, runner: Runner
) -> Fit:
    """Measure how likely a grammar finds any sentences, such as held-out ones."""
    blocks = encode((Example(s, symbols(s)) for s in sentences), grammar.terminal_ids)
    engine = GrammarStructure(*grammar.shape).engine(grammar.probabilities)
    logs = runner.map(engine.log_probabilities, blocks.blocks)
    return Fit.of(blocks, np.concatenate([np.zeros(0), *logs]))
