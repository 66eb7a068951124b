"""This module lists the calls that every model answers, whether it is a PCFG or head-driven."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Self

from pydantic import ValidationError

from cagc.bracketer.auto import Bracketer
from cagc.corpus.maps import with_unmapped_tags_mapped
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Tagset
from cagc.corpus.tagset_check import check_tags
from cagc.grammar.pcfg import PCFG, Floats
from cagc.heads.lexicon import HeadLexicon
from cagc.parsing.any_parser import AnyParser, LabellingParser
from cagc.parsing.decoder import Details
from cagc.parsing.labelling import Labeller
from cagc.parsing.options import ParseOptions
from cagc.parsing.vote.model import LearnedVote
from cagc.runners.runner import Runner
from cagc.support.errors import CagcError
from cagc.support.yaml import Schema
from cagc.text.conventions import WordConventions
from cagc.text.morphology import Morphology
from cagc.text.tagger.model import Tagger
from cagc.training.em import TrainingJob
from cagc.training.history import Fit, TrainingStep
from cagc.training.options import ReductionOptions, TrainingOptions


@dataclass(eq=False)
class TrainedModel(ABC):
    """Holds a grammar with all that is needed to parse with it. No call changes a model."""

    grammar: PCFG  # the rules that are left after pruning
    _: KW_ONLY
    tagset: Tagset | None = None
    labels: dict[str, str] = field(default_factory=dict)  # of the nonterminals that are shown
    options: ParseOptions = field(default_factory=ParseOptions)
    counts: Floats | None = None  # expected uses of each rule in the training text
    bracketer: Bracketer | None = None  # its brackets vote in consensus decoding
    vote: LearnedVote | None = None  # takes the place of the fixed vote
    tagger: Tagger | None = None
    labeller: Labeller | None = None
    upos: bool = False  # it reads CoNLL-U's UPOS column, and not XPOS
    tag_map: Tagset | None = None  # from its corpus's own tags to those that it reads
    maps_upos: bool = False  # its corpus's own tags were in the UPOS column
    conventions: WordConventions | None = None  # for dividing prose that is not English
    morphology: Morphology | None = None  # adds FEATS and lemmas to what the tagger gives

    @abstractmethod
    def symbols(self, sentence: Sentence) -> tuple[str, ...]:
        """Return the terminal that the grammar sees for each token."""

    @abstractmethod
    def trained(
        self,
        sentences: Iterable[Sentence],
        options: TrainingOptions,
        job: TrainingJob["TrainedModel"],
    ) -> tuple[Self, tuple[TrainingStep, ...]]:
        """Return the model re-estimated within the sentences' brackets, and its history."""

    @abstractmethod
    def reduced(self, options: ReductionOptions) -> Self:
        """Return a trained model with only its likeliest rules."""

    @abstractmethod
    def fit(self, sentences: Iterable[Sentence], runner: Runner) -> Fit:
        """Measure how likely the sentences are, within any brackets that they have."""

    @abstractmethod
    def over_tags(self) -> Any:
        """Return the rules alone, as a `GrammarModel`, which knows no head words."""

    @abstractmethod
    def _parser(self, options: ParseOptions, details: Details) -> AnyParser:
        """Return this kind of model's parser, without the labeller."""

    @abstractmethod
    def to_data(self) -> dict[str, Any]:
        """Return the JSON data for the `model` key of a model file."""

    @property
    def lexicon(self) -> HeadLexicon | None:
        """Return the probabilities of words, or None if the model has none."""
        return None

    @property
    def auto_vote(self) -> float:
        """Return AUTO's weight in the fixed vote, or 0 if AUTO does not vote."""
        return self.options.auto_vote if self.can_vote else 0.0

    @property
    def can_vote(self) -> bool:
        """Say whether the model has all that a vote needs, fixed or learned."""
        return bool(self.bracketer and self.labels and self.options.allows_votes)

    def with_learned_vote(
        self, trees: Sequence[Sentence], runner: Runner, are_partial: bool = False
    ) -> Self:
        """Return the model with a vote learned from these trees, if there are any and it can vote.

        `are_partial` says that even the trees that look whole lack some of their brackets.
        """
        return self

    def without_votes(self) -> Self:
        """Return the model in which the grammar alone chooses the trees."""
        options = self.options.model_copy(update={"auto_vote": 0.0, "learn_vote": False})
        return replace(self, options=options, vote=None)

    @property
    def has_head_words(self) -> bool:
        """Say whether head words affect the trees, so that `grammar` alone would choose others."""
        return False

    def words(self, sentence: Sentence) -> Sequence[str]:
        """Return the sentence's words as the lexicon spells them."""
        return sentence.words

    def with_training_defaults(self, options: TrainingOptions) -> TrainingOptions:
        """Return the options with this model's own defaults added, for training with no config."""
        return options

    def parser(
        self, options: ParseOptions | None = None, details: Details | None = None
    ) -> AnyParser:
        """Return a parser, which uses the model's own options unless others are given."""
        options, details = options or self.options, details or Details()
        if self.labeller and options.trees == "treebank":
            parser = self._parser(options, replace(details, postprocess=self.labeller.label))
            return LabellingParser(parser, self.labeller)
        return self._parser(options, details)

    def mapped(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Yield the sentences, with the model's map applied to those in its corpus's own tags."""
        if self.tag_map:
            return with_unmapped_tags_mapped(sentences, self.tag_map)
        return iter(sentences)

    def checked(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Yield the sentences, but raise an error on untagged words or another tagset's tags."""
        return (
            check_tags(sentences, self.tagset, of_grammar=True) if self.tagset else iter(sentences)
        )


class ModelData(Schema):
    """Describes a model's layout in a model file. Each kind of model has a subclass."""

    @classmethod
    def read(cls, data: Any) -> Self:
        """Validate stored data, and raise an error that names the first damaged part."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            fault = error.errors()[0]
            raise damaged(
                ".".join(map(str, fault["loc"])) or "its top level", fault["msg"]
            ) from None


def damaged(place: str, cause: str) -> CagcError:
    """Return the error for a stored model that is damaged at `place`."""
    return CagcError(f"the model is damaged at {place}: {cause}")
