"""Training a model: bracketed re-estimation, then whichever levers the options turn on."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.grammar.labels import HIDDEN
from cagc.grammar.pcfg import PCFG, Floats
from cagc.parsing.backoff import backed_off
from cagc.parsing.evidence import GuidedRunner, guide
from cagc.parsing.model import Model
from cagc.parsing.naming import Naming
from cagc.parsing.options import LearningOptions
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
    initial = model.grammar
    naming = Naming(initial, [model.labels.get(name, HIDDEN) for name in initial.nonterminals])
    class_ids = naming.class_ids if levers.label_weight > 1 else {}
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
    trained = train_pcfg(
        initial,
        encode(examples, initial.terminal_ids),
        training,
        runner=GuidedRunner(runner) if class_ids else runner,
        classes=naming.classes if class_ids else None,
        checkpoint=checkpoint,
        observer=observer,
    )
    if levers.backoff:
        punctuation = model.tagset.punctuation if model.tagset else frozenset()
        trained = _smoothed(trained, levers.backoff, training.prune, punctuation)
    was_pruned = training.prune and len(trained.grammar) < len(initial)
    model = replace(
        model,
        grammar=trained.grammar,
        # An earlier fallback has the rules that this training never started from.
        unpruned=model.unpruned or (trained.unpruned if was_pruned else None),
        bracketer=bracketer if model.labels and model.options.auto_vote else None,
    )
    return Learned(model, trained.counts, trained.history)


def _smoothed(
    trained: Trained, strength: float, prune: float, punctuation: frozenset[str]
) -> Trained:
    """Pruned afresh, so a rule that training dropped can come back."""
    counts = np.zeros(len(trained.unpruned))
    counts[trained.kept] = trained.counts
    whole = backed_off(trained.unpruned, counts, strength)
    # Punctuation that training never saw is better set aside than parsed by guesswork.
    unseen = punctuation - reachable_terminals(trained.grammar.keeping(trained.counts > 0))
    keep = useful_rules(whole, (whole.probabilities > prune) & ~rules_with(whole, unseen))
    pruned = whole.keeping(keep).normalised()
    return replace(trained, grammar=pruned, unpruned=whole, counts=counts[keep], kept=keep)
