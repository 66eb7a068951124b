"""Training a model: bracketed re-estimation, then whichever levers the options turn on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.grammar.labels import HIDDEN
from cagc.grammar.latent import split_symbols, unsplit
from cagc.grammar.pcfg import PCFG, Floats
from cagc.parsing.backoff import backed_off
from cagc.parsing.evidence import GuidedRunner, guide
from cagc.parsing.model import Model
from cagc.parsing.naming import Naming
from cagc.parsing.options import Latent, LearningOptions
from cagc.parsing.useful import reachable_terminals, rules_with, useful_rules
from cagc.training.checkpoint import Checkpoint
from cagc.training.encoding import Example, encode
from cagc.training.history import Observer, Step
from cagc.training.options import TrainingOptions
from cagc.training.runners import Runner
from cagc.training.train import Trained, train_pcfg

# For a core grammar with labels, trained on labelled brackets.
ROBUST_LEARNING = LearningOptions(label_weight=5, backoff=30)


@dataclass(frozen=True)
class Learned:
    model: Model
    counts: Floats  # expected uses of each rule of `model.grammar`
    history: tuple[Step, ...]
    restarts: tuple[Step, ...]  # the last step of each


def learn(
    model: Model,
    sentences: Iterable[Sentence],
    training: TrainingOptions,
    levers: LearningOptions,
    *,
    runner: Runner,
    bracketer: Bracketer | None = None,
    checkpoint: Checkpoint | None = None,
    observer: Observer[PCFG] | None = None,
) -> Learned:
    """The sentences are read once. Their brackets constrain training; their labels guide it."""
    class_ids = _naming(model.grammar, model.labels).class_ids if levers.label_weight > 1 else {}
    examples = (
        Example(
            sentence,
            model.symbols(sentence),
            guide(sentence.brackets, class_ids, levers.label_weight)
            if class_ids and any(bracket.label for bracket in sentence.brackets)
            else None,
        )
        for sentence in sentences
    )
    blocks = encode(examples, model.grammar.terminal_ids)

    def train(grammar: PCFG, options: TrainingOptions, saving: Checkpoint | None) -> Trained:
        names = _naming(grammar, model.labels).names
        classes = np.array([class_ids.get(name, -1) for name in names], np.int32)
        return train_pcfg(
            grammar,
            blocks,
            options,
            runner=GuidedRunner(runner) if class_ids else runner,
            classes=classes if class_ids else None,
            checkpoint=saving,
            observer=observer,
        )

    trained = train(model.grammar, training, checkpoint)
    grammar, counts, history = trained.grammar, trained.counts, trained.history
    if levers.backoff:
        punctuation = model.tagset.punctuation if model.tagset else frozenset()
        grammar, counts = _smoothed(trained, levers.backoff, training.prune, punctuation)
    if levers.latent:
        for number in range(levers.latent.rounds):
            split = split_symbols(grammar, counts, levers.latent.symbols, levers.latent.smoothing)
            saving = checkpoint and replace(
                checkpoint, path=checkpoint.path.with_name(f"{checkpoint.path.name}.split{number}")
            )
            refined = train(split, _latent_training(training, levers.latent), saving)
            grammar, counts = refined.grammar, refined.counts
    naming = _naming(grammar, model.labels)
    model = replace(
        model,
        grammar=grammar,
        unpruned=trained.unpruned
        if training.prune and len(grammar) != len(model.grammar)
        else None,
        labels=model.labels
        | {s: name for s, name in zip(grammar.nonterminals, naming.names, strict=True) if name},
        bracketer=bracketer if model.labels and model.options.auto_vote else None,
    )
    return Learned(model, counts, history, trained.restarts)


def _naming(grammar: PCFG, labels: Mapping[str, str]) -> Naming:
    return Naming(grammar, [labels.get(unsplit(name), HIDDEN) for name in grammar.nonterminals])


def _smoothed(
    trained: Trained, strength: float, prune: float, punctuation: frozenset[str]
) -> tuple[PCFG, Floats]:
    counts = np.zeros(len(trained.unpruned))
    counts[trained.kept] = trained.counts
    grammar = backed_off(trained.unpruned, counts, strength)
    # Punctuation that training never saw is better set aside than parsed by guesswork.
    unseen = punctuation - reachable_terminals(trained.grammar.keeping(trained.counts > 0))
    keep = useful_rules(grammar, (grammar.probabilities > prune) & ~rules_with(grammar, unseen))
    grammar = grammar.keeping(keep)
    return grammar.with_weights(grammar.probabilities), counts[keep]


def _latent_training(training: TrainingOptions, latent: Latent) -> TrainingOptions:
    # Identical halves would stay identical, so noise must tell them apart.
    return TrainingOptions(
        iterations=latent.iterations,
        tolerance=0,
        prune=training.prune,
        seed=training.seed,
        jitter=2,
    )
