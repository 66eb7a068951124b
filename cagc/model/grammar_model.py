"""This module defines the model that is one PCFG, and its layout in a model file."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from cagc.bracketer.auto import Bracketer
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Tagset
from cagc.grammar.core import CoreGrammar
from cagc.grammar.formats import json_data
from cagc.grammar.labels import NonterminalLabels
from cagc.grammar.pcfg import PCFG
from cagc.model.interface import ModelData, TrainedModel
from cagc.parsing.decoder import Details
from cagc.parsing.options import ParseOptions
from cagc.parsing.parser import GrammarParser
from cagc.parsing.stream import parse_stream
from cagc.parsing.vote.model import LearnedVote
from cagc.parsing.vote.training import learn_vote
from cagc.runners.runner import Runner
from cagc.support.defaults import language_defaults
from cagc.support.errors import warn
from cagc.training.em import TrainingJob
from cagc.training.history import Fit, TrainingStep
from cagc.training.options import ReductionOptions, TrainingOptions
from cagc.training.reduction import rules_to_keep
from cagc.training.train import measure_fit, train_pcfg

Reads = Literal["tags", "words", "either"]

# The defaults for ordinary text. `auto_vote` acts only where the model carries a bracketer.
_ROBUST_PARSING = ParseOptions(
    trees="treebank",
    decode="consensus",
    fallbacks=("unpruned", "smoothed", "fragments"),
    auto_vote=0.4,
)
_CORE_PRUNE = 1e-6
_LABELLED_TRAINING = {"label_weight": 5.0, "backoff": 30.0}


class _StoredGrammarModel(ModelData):
    grammar: Any
    unpruned: Any
    reads: Reads
    tagset: Any
    labels: dict[str, str]
    fragment: str = ""  # not in format 1
    options: ParseOptions
    bracketer: Any
    vote: Any = None  # from format 3


@dataclass(eq=False, kw_only=True)
class GrammarModel(TrainedModel):
    """Holds a PCFG with all that is needed to train it and parse with it.

    `GrammarModel(pcfg)` wraps a grammar from another program, and `from_core` a core grammar.
    """

    unpruned: PCFG | None = None  # the grammar before pruning, for the fallback of that name
    reads: Reads = "either"  # what its terminals are; "either" is decided for each sentence
    fragment: str = ""  # the label over a sentence that parses only in pieces

    def __post_init__(self) -> None:
        self.fragment = self.fragment or language_defaults().fragment

    @classmethod
    def from_core(cls, core: CoreGrammar, grammar: PCFG) -> Self:
        """Return the untrained model of a core grammar and its expansion."""
        labels = {
            name: label for name in grammar.nonterminals if (label := core.labels.label(name))
        }
        return cls(
            grammar,
            reads="tags" if core.tagset else "either",
            tagset=core.tagset,
            upos=bool(core.tagset and core.tagset.upos),
            labels=labels,
            fragment=core.fragment,
            options=_ROBUST_PARSING
            if labels
            else ParseOptions(fallbacks=_ROBUST_PARSING.fallbacks),
        )

    def symbols(self, sentence: Sentence) -> tuple[str, ...]:
        """Return the refined tags or the words, as `reads` says. An untagged token is its word."""
        if self.reads == "words" or not any(sentence.tags):
            return sentence.words
        tags = self.tagset.refine(sentence) if self.tagset else sentence.tags
        tags = tuple(tag or word for tag, word in zip(tags, sentence.words, strict=True))
        if self.reads == "tags":
            return tags
        known = self.grammar.terminal_ids
        return max(tags, sentence.words, key=lambda symbols: sum(s in known for s in symbols))

    def marks(self, sentence: Sentence, symbols: Sequence[str]) -> list[bool]:
        """Return whether each token is punctuation."""
        if self.tagset:
            return [symbol in self.tagset.punctuation for symbol in symbols]
        return [tag in language_defaults().punctuation for tag in sentence.tags]

    def with_training_defaults(self, options: TrainingOptions) -> TrainingOptions:
        """Add pruning, label evidence and backoff to the options of an untrained core grammar.

        With no pruning and no tolerance the user wants plain EM, so the last two are left off.
        """
        if not self.grammar.is_from_core or self.counts is not None:
            return options
        if "prune" not in options.model_fields_set:
            options = options.model_copy(update={"prune": _CORE_PRUNE})
        if self.labels and options.iterations and (options.prune or options.tolerance):
            return options.model_copy(update=_LABELLED_TRAINING)
        return options

    def trained(
        self,
        sentences: Iterable[Sentence],
        options: TrainingOptions,
        job: TrainingJob[TrainedModel],
    ) -> tuple[Self, tuple[TrainingStep, ...]]:
        """Return the model re-estimated by inside-outside, and the history of its training."""
        if self.vote:
            warn(
                "the new model will lack this one's learned vote, which fits the old "
                "probabilities; 'cagc run' learns one, from corrected trees in 'corpus.gold'"
            )
        found = train_pcfg(
            self.grammar,
            sentences,
            self.symbols,
            options,
            job.for_part(lambda grammar: replace(self, grammar=grammar)),
            self.labels,
            self.tagset.punctuation if self.tagset else frozenset(),
        )
        was_pruned = options.prune and len(found.grammar) < len(self.grammar)
        # An earlier fallback has the rules that this training never started from.
        unpruned = self.unpruned or (found.unpruned if was_pruned else None)
        model = replace(self, grammar=found.grammar, unpruned=unpruned, counts=found.counts)
        return replace(model, bracketer=None, vote=None), found.history

    def reduced(self, options: ReductionOptions) -> Self:
        """Return the model with only its likeliest rules, renormalised."""
        assert self.counts is not None
        keep = rules_to_keep(self.grammar, options, self.counts)
        grammar, unpruned = self.grammar.keeping(keep).normalised(), self.unpruned or self.grammar
        return replace(self, grammar=grammar, unpruned=unpruned, counts=self.counts[keep])

    def fit(self, sentences: Iterable[Sentence], runner: Runner) -> Fit:
        """Measure how likely the sentences are, within any brackets that they have."""
        return measure_fit(self.grammar, sentences, self.symbols, runner)

    def over_tags(self) -> Self:
        """Return the model as one that ignores head words, which a PCFG already is."""
        return self

    def _parser(self, options: ParseOptions, details: Details) -> GrammarParser:
        is_learned = options.learn_vote and options.allows_votes and self.bracketer
        return GrammarParser(self, options, details, self.vote if is_learned else None)

    def with_learned_vote(
        self,
        trees: Sequence[Sentence],
        runner: Runner,
        are_partial: bool = False,
        floor: float = 0.0,
    ) -> Self:
        """Return the model with a vote learned from these trees, if there are any and it can vote.

        `are_partial` says that even the trees that look whole lack some of their brackets.
        A `floor` makes the vote quicker, but blind to phrases that the fixed vote rules out.
        """
        if not (trees and self.can_vote):
            return replace(self, vote=None)
        options = self.options.model_copy(update={"learn_vote": True})
        labels = NonterminalLabels(self.unpruned or self.grammar, self.labels).labels
        start = LearnedVote(1, options.auto_vote, options.threshold, tuple(labels), floor)
        trees = random.Random(0).sample(trees, len(trees))  # a corpus may run through genres
        tables = parse_stream(
            GrammarParser(self, options, Details(), start).span_tables, trees, runner
        )
        return replace(self, options=options, vote=learn_vote(start, trees, tables, are_partial))

    def to_data(self) -> dict[str, Any]:
        """Return the JSON data for the `model` key of a model file."""
        return {
            "grammar": json_data.to_data(self.grammar),
            "unpruned": None if self.unpruned is None else json_data.to_data(self.unpruned),
            "reads": self.reads,
            "tagset": self.tagset.to_data() if self.tagset else None,
            "labels": self.labels,
            "fragment": self.fragment,
            "options": self.options.model_dump(mode="json"),
            "bracketer": self.bracketer.to_data() if self.bracketer else None,
            "vote": self.vote and self.vote.to_data(),
        }

    @classmethod
    def from_data(cls, data: Any) -> Self:
        """Rebuild a model from what `to_data` returned."""
        stored = _StoredGrammarModel.read(data)
        return cls(
            json_data.from_data(stored.grammar),
            unpruned=None if stored.unpruned is None else json_data.from_data(stored.unpruned),
            reads=stored.reads,
            tagset=None if stored.tagset is None else Tagset.from_data(stored.tagset),
            labels=stored.labels,
            fragment=stored.fragment,
            options=stored.options,
            bracketer=None if stored.bracketer is None else Bracketer.from_data(stored.bracketer),
            vote=None if stored.vote is None else LearnedVote.from_data(stored.vote),
        )
