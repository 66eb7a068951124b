"""This module defines the `parsing` section of a config."""

from typing import Literal

from pydantic import Field

from cagc.support.yaml import Schema

Fallback = Literal["unpruned", "smoothed", "any-start", "fragments"]


class ParseOptions(Schema):
    """Says how trees are chosen and shaped. A model carries its own as defaults."""

    trees: Literal["derivation", "treebank"] = "derivation"
    decode: Literal["viterbi", "consensus"] = "viterbi"
    threshold: float = Field(default=0.45, ge=0, lt=1)
    fallbacks: tuple[Fallback, ...] = ()
    auto_vote: float = Field(default=0.0, ge=0, le=1)
    learn_vote: bool = False  # corrected trees replace `auto_vote` and `threshold`
    beam: float = Field(default=0.0, ge=0, lt=1)  # 0 parses exactly

    @property
    def allows_votes(self) -> bool:
        """Say whether trees are chosen in the one way in which AUTO can have a say."""
        return (self.trees, self.decode) == ("treebank", "consensus")
