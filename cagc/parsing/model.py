"""A grammar with all that is needed to parse with it."""

from dataclasses import dataclass, field
from typing import Any, Literal, Self

from pydantic import ValidationError

from cagc.bracketer.auto import Bracketer
from cagc.corpus.refine import Tagset
from cagc.corpus.sentence import Sentence
from cagc.errors import CagcError
from cagc.grammar import pcfg_data
from cagc.grammar.core import CoreGrammar
from cagc.grammar.pcfg import PCFG
from cagc.parsing.options import ParseOptions
from cagc.yamlfile import Schema

Reads = Literal["tags", "words", "either"]

# For ordinary text. `auto_vote` acts only where the model carries a bracketer.
ROBUST = ParseOptions(
    trees="treebank",
    decode="consensus",
    fallbacks=("unpruned", "smoothed", "fragments"),
    auto_vote=0.4,
)


class ModelData(Schema):
    """The layout of a model in a model file."""

    @classmethod
    def read(cls, data: Any) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            fault = error.errors()[0]
            raise damaged(
                ".".join(map(str, fault["loc"])) or "its top level", fault["msg"]
            ) from None


def damaged(place: str, cause: str) -> CagcError:
    return CagcError(f"the model is damaged at {place}: {cause}")


class _StoredModel(ModelData):
    grammar: Any
    unpruned: Any
    reads: Reads
    tagset: Any
    labels: dict[str, str]
    options: ParseOptions
    bracketer: Any


@dataclass(frozen=True, eq=False)
class Model:
    """`Model(pcfg)` serves a grammar from elsewhere; `Model.from_core` serves one of ours."""

    grammar: PCFG
    unpruned: PCFG | None = None
    reads: Reads = "either"
    tagset: Tagset | None = None
    labels: dict[str, str] = field(default_factory=dict)  # of the nonterminals that are shown
    options: ParseOptions = field(default_factory=ParseOptions)
    bracketer: Bracketer | None = None  # its brackets vote in consensus decoding

    @classmethod
    def from_core(cls, core: CoreGrammar, grammar: PCFG) -> "Model":
        """The untrained model of a core grammar and its expansion."""
        labels = {
            name: label for name in grammar.nonterminals if (label := core.labels.label(name))
        }
        options = ROBUST if labels else ParseOptions(fallbacks=ROBUST.fallbacks)
        reads: Reads = "tags" if core.tagset else "either"
        return cls(grammar, None, reads, core.tagset, labels, options)

    def symbols(self, sentence: Sentence) -> tuple[str, ...]:
        """The terminals that the grammar sees. A token with no tag is read as it stands."""
        if self.reads == "words" or not any(sentence.tags):
            return sentence.words
        tags = self.tagset.refine(sentence) if self.tagset else sentence.tags
        tags = tuple(tag or word for tag, word in zip(tags, sentence.words, strict=True))
        if self.reads == "tags":
            return tags
        known = self.grammar.terminal_ids
        return max(tags, sentence.words, key=lambda symbols: sum(s in known for s in symbols))

    @property
    def has_heads(self) -> bool:
        return self.grammar.has_heads

    def to_data(self) -> dict[str, Any]:
        return {
            "grammar": pcfg_data.to_data(self.grammar),
            "unpruned": None if self.unpruned is None else pcfg_data.to_data(self.unpruned),
            "reads": self.reads,
            "tagset": self.tagset.to_data() if self.tagset else None,
            "labels": self.labels,
            "options": self.options.model_dump(mode="json"),
            "bracketer": self.bracketer.to_data() if self.bracketer else None,
        }

    @classmethod
    def from_data(cls, data: Any) -> "Model":
        stored = _StoredModel.read(data)
        return cls(
            pcfg_data.from_data(stored.grammar),
            None if stored.unpruned is None else pcfg_data.from_data(stored.unpruned),
            stored.reads,
            None if stored.tagset is None else Tagset.from_data(stored.tagset),
            stored.labels,
            stored.options,
            None if stored.bracketer is None else Bracketer.from_data(stored.bracketer),
        )
