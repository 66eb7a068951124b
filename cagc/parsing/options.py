"""The config sections that steer parsing and learning."""

from typing import Literal

from pydantic import Field

from cagc.yamlfile import Schema

Fallback = Literal["unpruned", "smoothed", "any-start", "fragments"]


class ParseOptions(Schema):
    """How trees are chosen and shaped. A model carries its own as defaults."""

    trees: Literal["derivation", "treebank"] = "derivation"
    decode: Literal["viterbi", "consensus"] = "viterbi"
    threshold: float = Field(default=0.45, ge=0, lt=1)
    fallbacks: tuple[Fallback, ...] = ()
    auto_vote: float = Field(default=0.0, ge=0, le=1)


class LearningOptions(Schema):
    """The levers beyond plain bracketed re-estimation. The defaults leave them all off."""

    label_weight: float = Field(default=1.0, ge=1, le=1000)
    backoff: float = Field(default=0.0, ge=0)
